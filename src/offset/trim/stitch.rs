//! Joining the parts that survive trimming into loops, and refusing if they do not fit exactly.

use crate::interrupt;
use crate::memory::TryGrow;
use crate::offset::curve::Curve;
use crate::offset::loops::{Edge, Loops, is_near};
use crate::offset::raw::Stroke;
use crate::{Point, Result};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Part {
    start: Point,
    end: Point,
    /// The raw edge, and where that ends.
    whole: Edge,
    whole_end: Point,
    next: u32,
    is_followed_into: bool,
}

impl Part {
    fn curve(&self) -> Curve {
        Curve::new(self.whole.start, self.whole_end, self.whole.bulge)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Parts {
    parts: Vec<Part>,
    /// The parts that no other leads to yet, by their place along an odd direction.
    loose: Vec<(f64, u32)>,
    /// Whether some join was less than exact.
    pub slid: bool,
}

fn place(point: Point) -> f64 {
    point.dot(Point::new(0.817_263, 0.576_264))
}

impl Parts {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.slid = false;
    }

    pub fn add(
        &mut self,
        whole: &Edge,
        whole_end: Point,
        ends: [Point; 2],
        tolerance: f64,
    ) -> Result<()> {
        let ([start, end], index) = (ends, self.parts.len() as u32);
        if is_near(start, end, 0.25 * tolerance) {
            return Ok(());
        }
        let last = self.parts.last_mut().filter(|last| is_near(last.end, start, 0.5 * tolerance));
        let is_followed_into = last.map(|last| last.next = index).is_some();
        self.parts.try_push(Part {
            start,
            end,
            whole: *whole,
            whole_end,
            next: NONE,
            is_followed_into,
        })
    }

    /// Writes the loops, if every part ends where just one other starts.
    pub fn stitch(&mut self, stroke: Stroke, out: &mut Loops) -> Result<bool> {
        // Curves that cross at a fine angle may disagree about the place, but only along themselves.
        let (tolerance, slide) =
            (stroke.tolerance, (stroke.tolerance * stroke.distance.abs()).sqrt());
        let loose = self.parts.iter().zip(0..).filter(|(part, _)| !part.is_followed_into);
        self.loose.clear();
        self.loose.try_extend(loose.map(|(part, index)| (place(part.start), index)))?;
        interrupt::sort_by(&mut self.loose, |a, b| a.0.total_cmp(&b.0))?;
        for index in 0..self.parts.len() {
            interrupt::poll_at(index)?;
            if self.parts[index].next == NONE && self.lead_on(index, tolerance, slide).is_none() {
                return Ok(false);
            }
        }
        out.clear();
        for mut at in 0..self.parts.len() {
            while self.parts[at].next != NONE {
                interrupt::poll_at(at)?;
                let part = self.parts[at];
                self.parts[at].next = NONE;
                at = part.next as usize;
                let end = self.parts[at].start;
                let is_whole = part.start == part.whole.start && end == part.whole_end;
                let mut edge = Edge { start: part.start, ..part.whole };
                if edge.bulge != 0.0 && !is_whole {
                    edge.bulge = part.curve().bulge_between(part.start, end);
                }
                out.edges.try_push(edge)?;
            }
            if out.edges.len() > out.open_start() {
                out.close()?;
            }
        }
        Ok(true)
    }

    /// Leads a part on to the nearest start, if that is free and lies on the part's own curve.
    fn lead_on(&mut self, index: usize, tolerance: f64, slide: f64) -> Option<()> {
        let part = self.parts[index];
        let (next, gap) = [tolerance, slide].into_iter().find_map(|radius| {
            let first = self.loose.partition_point(|start| start.0 < place(part.end) - radius);
            let near = self.loose[first..].iter().take_while(|s| s.0 <= place(part.end) + radius);
            let gap = |next: u32| (self.parts[next as usize].start - part.end).length();
            let gaps = near.take(256).map(|&(_, next)| (next, gap(next)));
            gaps.filter(|&(_, gap)| gap <= radius).min_by(|a, b| a.1.total_cmp(&b.1))
        })?;
        let following = &mut self.parts[next as usize];
        if following.is_followed_into {
            return None;
        }
        if gap > tolerance {
            self.slid = true;
            let on_both = part.curve().level(following.start).abs() <= tolerance
                && following.curve().level(part.end).abs() <= tolerance;
            on_both.then_some(())?;
        }
        following.is_followed_into = true;
        self.parts[index].next = next;
        Some(())
    }
}
