//! Ends of edges that lie close together, which may never be on the sweep line at once.

use super::active::Token;
use super::chains::Chains;
use super::report::Report;
use crate::Result;
use crate::interrupt::poll_at;
use crate::memory::TryGrow;

#[derive(Default)]
pub(super) struct CloseEnds {
    strip_of_end: Vec<u32>,
    /// Where each strip starts in `by_strip` and, once that is filled, where it stops.
    strip_bounds: Vec<u32>,
    by_strip: Vec<u32>,
}

impl CloseEnds {
    pub fn reserve(&mut self, ends: usize) -> Result<()> {
        self.strip_of_end.try_hold(ends)?;
        self.strip_bounds.try_hold(ends)?;
        self.by_strip.try_hold(ends)
    }

    /// Reports the edges of any two distinct ends within `width` in both x and y. The two sweeps have
    /// sorted the ends already, so this takes linear time: it cuts the plane into upright strips of
    /// that width, and runs up each strip and the next.
    pub fn find(
        &mut self,
        chains: &Chains,
        [by_x, by_y]: [&[Token]; 2],
        width: f64,
        report: Report,
    ) -> Result<()> {
        let point = |end: u32| chains.point(end);
        self.strip_of_end.try_refill(by_x.len(), 0)?;
        self.by_strip.try_refill(by_x.len(), 0)?;
        self.strip_bounds.clear();
        let mut strip_x = f64::NEG_INFINITY;
        for (position, end) in by_x.iter().map(|token| token.stop()).enumerate() {
            poll_at(position)?;
            if point(end).x - strip_x > width {
                strip_x = point(end).x;
                self.strip_bounds.try_push(position as u32)?;
            }
            self.strip_of_end[end as usize] = self.strip_bounds.len() as u32 - 1;
        }
        for (turn, end) in by_y.iter().map(|token| token.stop()).enumerate() {
            poll_at(turn)?;
            let next = &mut self.strip_bounds[self.strip_of_end[end as usize] as usize];
            self.by_strip[*next as usize] = end;
            *next += 1;
        }

        let (mut previous, mut begin): (&[u32], _) = (&[], 0);
        for &stop in &self.strip_bounds {
            let strip = &self.by_strip[begin..stop as usize];
            for (position, &end) in strip.iter().enumerate() {
                poll_at(begin + position)?;
                let here = point(end);
                let too_low = previous.iter().take_while(|&&other| point(other).y < here.y - width);
                previous = &previous[too_low.count()..];
                for others in [previous, &strip[position + 1..]] {
                    for &other in
                        others.iter().take_while(|&&other| point(other).y <= here.y + width)
                    {
                        if point(other) != here && (point(other).x - here.x).abs() <= width {
                            for own in chains.ways(end) {
                                chains
                                    .ways(other)
                                    .try_for_each(|way| report(own.edge, way.edge))?;
                            }
                        }
                    }
                }
            }
            // A strip that starts far to the right is no neighbour, however many ends are level.
            let next_x = by_x.get(stop as usize).map_or(f64::INFINITY, |end| point(end.stop()).x);
            let is_next_close = next_x - point(by_x[stop as usize - 1].stop()).x <= width;
            (previous, begin) = (if is_next_close { strip } else { &[] }, stop as usize);
        }
        Ok(())
    }
}
