//! Many configurations in one call, on as many threads as the caller asks for.

use std::mem::take;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Buffers;
use crate::error::{invalid, text};
use crate::geometry::simd::LANES;
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::scene::check_poses;
use crate::threads::{MOST_THREADS, together};
use crate::{Error, Pose, Result, Scene};

/// Is told how many items of a batch are done and how many there are, and may cancel it. It is only
/// called on the thread that started the batch.
pub type Progress<'a> = &'a mut dyn FnMut(usize, usize) -> ControlFlow<()>;

/// Threads take their work in pieces of about this many poses.
const POSES_PER_PIECE: usize = 2048;

/// Configurations of a scene: one after another, the poses of a range of its bodies. The other bodies
/// keep their poses, and the scene is left as it was.
///
/// ```
/// # use gpci::{Batch, Point, Pose, Scene, Shape};
/// let mut scene = Scene::new(0.0)?;
/// let bar = Shape::polyline(&[Point::new(0.0, 0.0), Point::new(2.0, 0.0)])?;
/// scene.add_body(&bar)?;
/// scene.add_body(&bar)?;
///
/// // Two configurations of body 1 alone.
/// let poses = [Pose::new(0.0, 1.0, 0.0), Pose::new(0.0, 1.0, -1.0)];
/// let mut collides = [true; 2];
/// scene.collides_batch(Batch::new(&poses).bodies(1, 1).threads(2), &mut collides)?;
/// assert_eq!(collides, [false, true]);
/// # Ok::<(), gpci::Error>(())
/// ```
pub struct Batch<'a> {
    poses: &'a [Pose],
    bodies: Option<(u32, usize)>,
    threads: usize,
    progress: Option<Progress<'a>>,
}

impl<'a> Batch<'a> {
    /// Configurations of all the scene's bodies, to be run on the calling thread alone.
    pub fn new(poses: &'a [Pose]) -> Self {
        Batch { poses, bodies: None, threads: 1, progress: None }
    }

    /// Says that each configuration poses only `count` bodies, from `first` on.
    pub fn bodies(self, first: u32, count: usize) -> Self {
        Batch { bodies: Some((first, count)), ..self }
    }

    /// Uses up to this many threads, the caller's among them. The answers do not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Batch { threads, ..self }
    }

    /// Reports progress now and then, and once at the end.
    pub fn progress(self, progress: Progress<'a>) -> Self {
        Batch { progress: Some(progress), ..self }
    }

    pub(crate) fn checked(self, scene: &Scene) -> Result<Job<'a>> {
        let Batch { poses, bodies, threads, progress } = self;
        let (first, width) = bodies.unwrap_or((0, scene.bodies().len()));
        scene.world.check_range(first, width)?;
        if width == 0 || !poses.len().is_multiple_of(width) {
            return Err(invalid!(
                "{} poses are not whole configurations of {width} bodies",
                poses.len()
            ));
        }
        let name = |index| {
            text!(
                "the pose of body {} in configuration {}",
                first as usize + index % width,
                index / width
            )
        };
        check_poses(poses, name)?;
        Ok(Job { configurations: Configurations { poses, first, width }, threads, progress })
    }
}

/// One after another, the poses of `width` bodies from `first` on.
#[derive(Clone, Copy, Default)]
pub(crate) struct Configurations<'a> {
    pub poses: &'a [Pose],
    pub first: u32,
    pub width: usize,
}

impl<'a> Configurations<'a> {
    #[inline(always)]
    pub fn get(self, index: usize) -> &'a [Pose] {
        &self.poses[index * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn pose(self, scene: &mut Scene, index: usize) {
        scene.set_checked_poses(self.first, self.get(index));
    }
}

/// Answers the items from `first` on, and names the one that fails.
#[inline(always)]
pub(crate) fn each_item<T>(
    first: usize,
    slots: &mut [T],
    mut answer: impl FnMut(usize, &mut T) -> Result<()>,
) -> Result<()> {
    (first..).zip(slots).try_for_each(|(index, slot)| {
        poll()?;
        answer(index, slot).map_err(|error| error.at(format_args!("item {index} of the batch")))
    })
}

/// A batch that has passed its checks.
pub(crate) struct Job<'a> {
    pub configurations: Configurations<'a>,
    threads: usize,
    progress: Option<Progress<'a>>,
}

impl<'a> Job<'a> {
    /// A job whose items are not configurations, and so leave the poses alone.
    pub fn without_poses(threads: usize, progress: Option<Progress<'a>>) -> Self {
        Job { configurations: Configurations::default(), threads, progress }
    }

    pub fn len(&self) -> usize {
        self.configurations.poses.len() / self.configurations.width
    }

    /// Calls `answer` for the first `count` items, up to eight at a time, with a scene that it may pose,
    /// some state of the thread's own, the first item's number and the items' places in `out`. The
    /// calling thread's state is `kept`, so that a batch on that thread alone need not allocate.
    pub fn run<T: Send, State: Default>(
        mut self,
        scene: &mut Scene,
        count: usize,
        out: &mut [T],
        kept: &mut State,
        answer: impl Fn(&mut Scene, &mut State, usize, &mut [T]) -> Result<()> + Sync,
    ) -> Result<()> {
        if out.len() != count {
            return Err(invalid!(
                "the batch has {count} answers, but there is room for {}",
                out.len()
            ));
        }
        let Configurations { first, width, .. } = self.configurations;
        let threads = self.threads.clamp(1, count.clamp(1, MOST_THREADS));
        let piece = (POSES_PER_PIECE / scene.bodies().len().max(1))
            .clamp(1, count.div_ceil(4 * threads).max(1));
        let piece = if piece > LANES { piece.next_multiple_of(LANES) } else { piece };
        let pieces = Mutex::new(out.chunks_mut(piece).enumerate());
        let (done, stopped) = (AtomicUsize::new(0), AtomicBool::new(false));

        let work =
            |scene: &mut Scene, state: &mut State, report: &mut dyn FnMut(_) -> Result<()>| {
                let mut run_piece = |number: usize, slots: &mut [T]| {
                    for (group, own) in slots.chunks_mut(LANES).enumerate() {
                        answer(scene, state, number * piece + group * LANES, own)?;
                    }
                    report(done.fetch_add(slots.len(), Relaxed) + slots.len())
                };
                let next = || {
                    pieces
                        .lock()
                        .unwrap_or_else(PoisonError::into_inner)
                        .next()
                        .filter(|_| !stopped.load(Relaxed))
                };
                let finished = std::iter::from_fn(next)
                    .try_for_each(|(number, slots)| run_piece(number, slots));
                finished.inspect_err(|_| stopped.store(true, Relaxed))
            };
        let mut report = |done| match self.progress.as_mut().map(|progress| progress(done, count)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        };
        let mut report_unfinished = |done| if done < count { report(done) } else { Ok(()) };

        let borrowed = Borrowed::new(scene, first, width)?;
        // With too little memory for every copy, the threads that have one do the work.
        let mut copies = Vec::new();
        copies.try_extend((1..threads).map_while(|_| borrowed.scene.try_clone().ok()))?;
        together(
            copies,
            |mut copy| work(&mut copy, &mut State::default(), &mut |_| Ok(())),
            || work(borrowed.scene, kept, &mut report_unfinished),
        )?;
        report(count)
    }
}

/// Gives a scene its poses back, however the batch ends.
struct Borrowed<'a> {
    scene: &'a mut Scene,
    first: u32,
    saved: Vec<Pose>,
}

impl<'a> Borrowed<'a> {
    fn new(scene: &'a mut Scene, first: u32, width: usize) -> Result<Self> {
        let kept = &mut scene.workspaces.get::<Buffers>()?.saved_poses;
        kept.clear();
        kept.try_extend(scene.world.poses[first as usize..][..width].iter().copied())?;
        Ok(Borrowed { saved: take(kept), scene, first })
    }
}

impl Drop for Borrowed<'_> {
    fn drop(&mut self) {
        self.scene.set_checked_poses(self.first, &self.saved);
        if let Ok(buffers) = self.scene.workspaces.get::<Buffers>() {
            buffers.saved_poses = take(&mut self.saved);
        }
    }
}
