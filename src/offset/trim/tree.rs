//! Turned boxes round runs of consecutive edges, as in Ballard's strip trees. On a finely drawn
//! curve they are far tighter than upright boxes.

use crate::geometry::{larger, smaller};
use crate::interrupt;
use crate::memory::TryGrow;
use crate::offset::curve::Curve;
use crate::offset::loops::{Loops, with_curves};
use crate::{Point, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Strip {
    pub centre: Point,
    /// The unit vector along its length.
    pub axis: Point,
    /// Half its length, and half its width.
    pub half: Point,
}

impl Strip {
    fn round_curve(curve: &Curve) -> Strip {
        let centre = ((curve.start + curve.end) * 0.5 + curve.middle) * 0.5;
        Strip { centre, axis: curve.tangent, half: Point::new(curve.chord, curve.sagitta()) * 0.5 }
    }

    /// Lies along `chord`, unless some strip is longer, as in a row of teeth.
    fn round_strips(strips: &[Strip], chord: Point) -> Strip {
        let longest =
            strips.iter().fold(&strips[0], |a, b| if b.half.x > a.half.x { b } else { a });
        let is_longer = chord.dot(chord) > 4.0 * longest.half.x * longest.half.x;
        let axis = chord.unit().filter(|_| is_longer).unwrap_or(longest.axis);
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for strip in strips {
            for (side, direction) in [axis, axis.perp()].into_iter().enumerate() {
                let (at, radius) = (direction.dot(strip.centre), strip.radius(direction));
                low[side] = smaller(low[side], at - radius);
                high[side] = larger(high[side], at + radius);
            }
        }
        let (low, high) = (Point::from(low) * 0.5, Point::from(high) * 0.5);
        let centre = axis * (low.x + high.x) + axis.perp() * (low.y + high.y);
        Strip { centre, axis, half: high - low }
    }

    /// How far it reaches from its centre along a unit vector.
    #[inline(always)]
    pub fn radius(&self, direction: Point) -> f64 {
        self.half.x * self.axis.dot(direction).abs()
            + self.half.y * self.axis.cross(direction).abs()
    }

    /// At most the square of its distance from a segment.
    #[inline(always)]
    pub fn square_gap(&self, middle: Point, half: Point) -> f64 {
        let (axis, step) = (self.axis, middle - self.centre);
        let along = larger(axis.dot(step).abs() - axis.dot(half).abs() - self.half.x, 0.0);
        let across = larger(axis.cross(step).abs() - axis.cross(half).abs() - self.half.y, 0.0);
        along * along + across * across
    }
}

/// Node `i` of a level holds the nodes `2i` and `2i + 1` of the level below. Level 0 is the edges.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub curves: Vec<Curve>,
    /// The place in `curves` of each of the loops' edges.
    pub places: Vec<u32>,
    strips: Vec<Strip>,
    /// Where each level starts among the strips, and where the last ends.
    levels: Vec<usize>,
    order: Vec<(u64, u32)>,
}

impl Tree {
    /// Makes level 0.
    pub fn plant(&mut self, loops: &Loops) -> Result<()> {
        self.sort(loops)?;
        self.curves.clear();
        self.curves.try_hold(loops.edges.len())?;
        self.places.try_refill(loops.edges.len(), 0)?;
        for &(_, index) in &self.order {
            let places = self.places[loops.range(index as usize)].iter_mut();
            places.zip(self.curves.len() as u32..).for_each(|(place, at)| *place = at);
            let curves = with_curves(loops.get(index as usize)).map(|(_, curve)| curve);
            interrupt::extend(&mut self.curves, curves)?;
        }
        let count = self.curves.len();
        self.strips.clear();
        self.strips.try_hold(2 * count + 32)?;
        interrupt::extend(&mut self.strips, self.curves.iter().map(Strip::round_curve))?;
        self.levels.clear();
        self.levels.try_extend([0, count])
    }

    /// Makes the other levels.
    pub fn grow(&mut self) -> Result<()> {
        let count = self.curves.len();
        for level in 1.. {
            if count <= 1 << level {
                break;
            }
            // Boxes round boxes grow loose, so each is fitted to its grandchildren.
            let fine = level - level.min(2);
            let (start, end) = (self.levels[fine], self.levels[fine + 1]);
            for (node, run) in self.curves.chunks(1 << level).enumerate() {
                interrupt::poll_at(node)?;
                let first = start + (node << (level - fine));
                let parts = &self.strips[first..end.min(first + (1 << (level - fine)))];
                self.strips.push(Strip::round_strips(parts, run[run.len() - 1].end - run[0].start));
            }
            self.levels.try_push(self.strips.len())?;
        }
        Ok(())
    }

    /// Orders the loops along Morton's curve, so that neighbours share boxes.
    fn sort(&mut self, loops: &Loops) -> Result<()> {
        let starts = || loops.iter().map(|edges| edges[0].start);
        let magnitude = starts().map(Point::magnitude).fold(f64::MIN_POSITIVE, larger);
        let spread = |value: f64| {
            let cell = ((value / magnitude + 1.0) * f64::from(1u32 << 23)) as u64;
            let masks = [
                0x0000_ffff_0000_ffff,
                0x00ff_00ff_00ff_00ff,
                0x0f0f_0f0f_0f0f_0f0f,
                0x3333_3333_3333_3333,
                0x5555_5555_5555_5555,
            ];
            masks
                .into_iter()
                .zip([16, 8, 4, 2, 1])
                .fold(cell, |bits, (mask, by)| (bits | bits << by) & mask)
        };
        self.order.clear();
        self.order.try_extend(starts().map(|at| spread(at.x) << 1 | spread(at.y)).zip(0..))?;
        interrupt::sort_by(&mut self.order, Ord::cmp)
    }

    /// The number of levels. The top one has at most two nodes.
    pub fn height(&self) -> u32 {
        self.levels.len() as u32 - 1
    }

    #[inline(always)]
    pub fn strip(&self, level: u32, node: u32) -> Option<&Strip> {
        let index = self.levels[level as usize] + node as usize;
        (index < self.levels[level as usize + 1]).then(|| &self.strips[index])
    }
}
