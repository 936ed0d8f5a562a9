//! Tracing the boundary between the winding numbers that are inside and those that are not.

use super::sweep::{Event, Flow, GO_ON, STOP, Strand, Sweep, Watcher};
use crate::geometry::Frame;
use crate::interrupt;
use crate::memory::TryGrow;
use crate::offset::curve::Curve;
use crate::offset::loops::{Edge, Loops};
use crate::{Point, Result};

const NONE: u32 = u32::MAX;

/// A part of a piece that lies on the boundary.
#[derive(Clone, Copy, Debug)]
struct Fragment {
    /// Where the boundary enters it.
    start: Point,
    edge: u32,
    ring: u32,
    /// Whether the boundary runs the way its edge does.
    along: bool,
    next: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Fragments {
    all: Vec<Fragment>,
    /// For each piece, its fragment on the sweep line.
    open: Vec<u32>,
}

/// Which winding numbers are inside.
#[derive(Clone, Copy)]
pub(in crate::offset) enum Fill {
    Positive,
    NonZero,
}

impl Fill {
    #[inline(always)]
    fn holds(self, winding: i32) -> bool {
        match self {
            Fill::Positive => winding > 0,
            Fill::NonZero => winding != 0,
        }
    }
}

pub(super) struct Tracer<'a> {
    pub fragments: &'a mut Fragments,
    pub loops: &'a Loops,
    pub frame: Frame,
    pub fill: Fill,
    pub tolerance: f64,
}

impl Watcher for Tracer<'_> {
    #[inline]
    fn see(&mut self, sweep: &Sweep, event: &Event) -> Flow {
        let fill = self.fill;
        let bounds = |strand: &&Strand| fill.holds(strand.below) != fill.holds(strand.above);
        // Round an event, the boundary arrives as often as it leaves.
        let (mut ends, mut counts) = ([[NONE; 2]; 2], [0; 2]);
        for (is_new, strands) in [(false, event.ended), (true, event.begun)] {
            for strand in strands.iter().filter(bounds) {
                let (piece, rightward) = (sweep.piece(strand.piece), fill.holds(strand.above));
                if event.vertex.is_none() && piece.curve.distance(event.place) > self.tolerance {
                    return STOP;
                }
                let Fragments { all, open } = &mut *self.fragments;
                if is_new {
                    open[strand.piece as usize] = all.len() as u32;
                    let (edge, ring, along) =
                        (piece.edge, piece.ring, rightward == piece.rightward);
                    all.try_push(Fragment { start: Point::ZERO, edge, ring, along, next: NONE })?;
                }
                let leaves = usize::from(rightward == is_new);
                ends[leaves][counts[leaves]] = open[strand.piece as usize];
                counts[leaves] += 1;
            }
        }
        for (&arriving, &leaving) in ends[0].iter().zip(&ends[1]).take(counts[0]) {
            let start = match event.vertex {
                Some(piece) => sweep.piece(piece).entry,
                None => self.crossing(event.place, [arriving, leaving]),
            };
            self.fragments.all[arriving as usize].next = leaving;
            self.fragments.all[leaving as usize].start = start;
        }
        GO_ON
    }
}

impl Tracer<'_> {
    /// Replaces `out` by the boundary, unless some crossing is not on its curves.
    pub fn trace(&mut self, sweep: &mut Sweep, out: &mut Loops) -> Result<bool> {
        self.fragments.all.clear();
        self.fragments.open.try_refill(sweep.pieces.len(), NONE)?;
        out.clear();
        if !sweep.run(self)? {
            return Ok(false);
        }
        for first in 0..self.fragments.all.len() as u32 {
            if self.fragments.all[first as usize].next != NONE {
                self.write_loop(first, out)?;
            }
        }
        Ok(true)
    }

    /// A crossing in the loops' frame. Level and upright edges stay exactly so.
    fn crossing(&self, place: Point, fragments: [u32; 2]) -> Point {
        let mut point = self.frame.turn(place);
        for fragment in fragments {
            let (edge, next) = self.edge_and_next(&self.fragments.all[fragment as usize]);
            if edge.bulge == 0.0 && edge.start.x == next.start.x {
                point.x = edge.start.x;
            } else if edge.bulge == 0.0 && edge.start.y == next.start.y {
                point.y = edge.start.y;
            }
        }
        point
    }

    fn edge_and_next(&self, fragment: &Fragment) -> (&Edge, &Edge) {
        let (range, edge) = (self.loops.range(fragment.ring as usize), fragment.edge as usize);
        let next = if edge + 1 == range.end { range.start } else { edge + 1 };
        (&self.loops.edges[edge], &self.loops.edges[next])
    }

    /// The first fragment after `from` that is of another edge, or `from` if there is none.
    fn next_edge(&self, from: u32) -> u32 {
        let all = &self.fragments.all;
        let own = all[from as usize];
        let mut at = own.next;
        while at != from && (all[at as usize].edge, all[at as usize].along) == (own.edge, own.along)
        {
            at = all[at as usize].next;
        }
        at
    }

    fn write_loop(&mut self, member: u32, out: &mut Loops) -> Result<()> {
        let first = self.next_edge(member);
        let mut at = first;
        loop {
            interrupt::poll()?;
            let (fragment, following) = (self.fragments.all[at as usize], self.next_edge(at));
            let (start, end) = (fragment.start, self.fragments.all[following as usize].start);
            let (edge, next) = self.edge_and_next(&fragment);
            let (whole, whole_end) = match fragment.along {
                true => (*edge, next.start),
                false => (edge.reversed(next), edge.start),
            };
            let bulge = Curve::new(whole.start, whole_end, whole.bulge).bulge_between(start, end);
            let corner = if start == whole.start { whole.corner } else { whole.source };
            out.edges.try_push(Edge { start, bulge, corner, ..whole })?;
            at = following;
            if at == first {
                break;
            }
        }
        while at != NONE {
            at = std::mem::replace(&mut self.fragments.all[at as usize].next, NONE);
        }
        out.close()
    }
}
