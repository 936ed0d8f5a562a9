//! Batches with one answer to each configuration.

use super::job::each_item;
use super::sifted::Question;
use crate::{Batch, Gap, Result, Scene};

impl Scene {
    /// [`Scene::collides`] for each configuration. After an error, every answer is `true`.
    pub fn collides_batch(&mut self, batch: Batch, out: &mut [bool]) -> Result<()> {
        let answered = batch.checked(self).and_then(|job| {
            let (count, configurations) = (job.len(), job.configurations);
            job.run(self, count, out, &mut (), |scene, (), first, slots| {
                let sifted =
                    scene.sift(configurations, (first, slots.len()), Question::AnyCollision)?;
                each_item(first, slots, |index, slot| {
                    let lane = index - first;
                    let Some(sifted) = sifted else {
                        configurations.pose(scene, index);
                        return scene.collides().map(|collides| *slot = collides);
                    };
                    *slot = sifted.colliding >> lane & 1 != 0;
                    if !*slot && sifted.doubtful >> lane & 1 != 0 {
                        configurations.pose(scene, index);
                        scene.collisions_in_lane(sifted, lane, |_| {
                            *slot = true;
                            Ok(true)
                        })?;
                    }
                    Ok(())
                })
            })
        });
        answered.inspect_err(|_| out.fill(true))
    }

    /// [`Scene::clearance`] for each configuration. After an error, every answer collides, with
    /// a gap of minus infinity.
    pub fn clearance_batch(&mut self, batch: Batch, out: &mut [Option<Gap>]) -> Result<()> {
        self.answer_each(batch, out, Scene::clearance).inspect_err(|_| out.fill(Some(Gap::FAILED)))
    }

    pub(crate) fn answer_each<T: Send>(
        &mut self,
        batch: Batch,
        out: &mut [T],
        question: impl Fn(&mut Scene) -> Result<T> + Sync,
    ) -> Result<()> {
        let job = batch.checked(self)?;
        let (count, configurations) = (job.len(), job.configurations);
        job.run(self, count, out, &mut (), |scene, (), first, slots| {
            each_item(first, slots, |index, slot| {
                configurations.pose(scene, index);
                question(scene).map(|answer| *slot = answer)
            })
        })
    }
}
