//! Removing global invalid loops by winding numbers, and checking that none is left.

mod active;
mod forecast;
mod piece;
mod survey;
mod sweep;
mod trace;

use super::loops::Loops;
use crate::geometry::Frame;
use crate::{Pose, Result};
use survey::Surveyor;
use sweep::Sweep;
pub(super) use trace::Fill;
use trace::{Fragments, Tracer};

#[derive(Clone, Debug, Default)]
pub(super) struct Winding {
    sweep: Sweep,
    fragments: Fragments,
    /// After a survey that passed, the outer loop of each loop's polygon.
    pub outers: Vec<u32>,
}

/// An edge along the sweep line has no height. Drawings favour certain directions, so the sweep
/// takes an odd one, and another at each attempt.
fn frame(attempt: u32) -> Frame {
    Pose::new(0.0, 0.0, 0.371_593_846_2 + 0.917_263_548_1 * f64::from(attempt)).into()
}

impl Winding {
    /// Writes the boundary of what `loops` fill to `out`, and says whether every vertex of it is
    /// within `tolerance` of its edges.
    pub fn resolve(
        &mut self,
        loops: &Loops,
        fill: Fill,
        tolerance: f64,
        attempt: u32,
        out: &mut Loops,
    ) -> Result<bool> {
        for frame in [attempt, attempt + 100].map(frame) {
            self.sweep.load(loops, frame)?;
            let fragments = &mut self.fragments;
            if (Tracer { fragments, loops, frame, fill, tolerance }).trace(&mut self.sweep, out)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the loops bound a solid on their left, and neither cross nor come within a quarter
    /// of `tolerance` of each other at a vertex.
    pub fn survey(&mut self, loops: &Loops, tolerance: f64, attempt: u32) -> Result<bool> {
        if loops.iter().any(|edges| edges.len() < 3 && edges.iter().all(|edge| edge.bulge == 0.0)) {
            return Ok(false);
        }
        // Not the direction that resolved the loops, which leaves vertices where arcs turn back.
        self.sweep.load(loops, frame(attempt + 50))?;
        let mut surveyor = Surveyor { outers: &mut self.outers, clearance: 0.25 * tolerance };
        surveyor.survey(&mut self.sweep, loops.len())
    }
}

#[cfg(test)]
mod tests {
    use super::forecast::Forecast;
    use super::frame;
    use super::sweep::{Event, Flow, GO_ON, Sweep, Watcher};
    use crate::offset::loops::{Edge, Loops};
    use crate::{Error, Point};

    /// Counts the crossings.
    struct Bystander(usize);

    impl Watcher for Bystander {
        fn see(&mut self, _: &Sweep, event: &Event) -> Flow {
            self.0 += usize::from(event.vertex.is_none());
            GO_ON
        }
    }

    /// A star whose edges each pass over `step` − 1 corners, and so cross twice as many others.
    fn star(corners: usize, step: usize) -> Sweep {
        let (mut loops, mut sweep) = (Loops::default(), Sweep::default());
        for corner in 0..corners {
            let angle = std::f64::consts::TAU * (corner * step % corners) as f64 / corners as f64;
            let start = Point::new(angle.cos(), angle.sin());
            loops.edges.push(Edge { start, ..Edge::default() });
        }
        loops.close().unwrap();
        sweep.load(&loops, frame(0)).unwrap();
        sweep
    }

    #[test]
    fn the_forecast_finds_most_of_the_crossings_and_no_more() {
        let Sweep { pieces, vertices, .. } = star(1001, 50);
        let (mut forecast, noise) = (Forecast::default(), 8.0 * f64::EPSILON);
        assert_eq!(forecast.exceeds(&pieces, &vertices, noise, 1001 * 49), Ok(false));
        assert_eq!(forecast.exceeds(&pieces, &vertices, noise, 1001 * 49 * 3 / 4), Ok(true));
    }

    #[test]
    fn a_sweep_of_twice_the_limit_is_refused_early() {
        let mut seen = Bystander(0);
        assert!(matches!(star(20_001, 1000).run(&mut seen), Err(Error::LimitExceeded(_))));
        assert!(seen.0 < 500_000, "{}", seen.0);
    }
}
