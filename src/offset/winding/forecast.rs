//! Telling, in n log n, that a sweep has too many crossings ahead of it.

use super::piece::Piece;
use crate::Result;
use crate::interrupt::{extend, poll, poll_at, sort_by};
use crate::memory::TryGrow;

/// A slab holds one vertex for so many pieces on the line. So the slabs cut this many for each vertex.
const PIECES_PER_VERTEX: usize = 12;

/// Heights are counted in so many times the noise, so that pieces which coincide do not seem to cross.
const GRAIN: f64 = 1e6;

#[derive(Clone, Debug, Default)]
pub(super) struct Forecast {
    /// The pieces that run right across the present slab.
    spanning: Vec<u32>,
    /// Their places on its two sides.
    places: Vec<[i64; 2]>,
    /// A Fenwick tree that counts ranks.
    seen: Vec<u32>,
}

impl Forecast {
    /// Whether the pieces surely cross more than `limit` times. `vertices` is the order of the sweep.
    ///
    /// It cuts the plane into upright slabs. Two pieces cross within a slab if their order differs
    /// between its sides.
    pub fn exceeds(
        &mut self,
        pieces: &[Piece],
        vertices: &[(i64, i64, u32)],
        noise: f64,
        limit: usize,
    ) -> Result<bool> {
        let Forecast { spanning, places, seen } = self;
        let piece = |index: u32| &pieces[index as usize];
        let x = |vertex: usize| piece(vertices[vertex].2).swept_entry().x;
        let (mut passed, mut left, mut crossings) = (0, 0, 0);
        spanning.clear();
        while left + 1 < vertices.len() && crossings <= limit {
            poll()?;
            for &(_, _, leaving) in &vertices[passed..=left] {
                let arriving = piece(leaving).previous;
                spanning.try_extend(piece(leaving).rightward.then_some(leaving))?;
                spanning.try_extend((!piece(arriving).rightward).then_some(arriving))?;
            }
            let right = (left + 1 + spanning.len() / PIECES_PER_VERTEX).min(vertices.len() - 1);
            let sides = [x(left), x(right)];
            spanning.retain(|&own| piece(own).curve.end.x >= sides[1]);

            let heights =
                |&own: &u32| sides.map(|x| (piece(own).curve.height(x).0 / (GRAIN * noise)) as i64);
            places.clear();
            places.try_hold(spanning.len())?;
            extend(places, spanning.iter().map(heights))?;
            sort_by(places, Ord::cmp)?;
            places.iter_mut().zip(0..).for_each(|(place, rank)| *place = [place[1], rank]);
            sort_by(places, Ord::cmp)?;
            crossings += inversions(places.iter().map(|place| place[1] as usize), seen)?;
            (passed, left) = (left + 1, right);
        }
        Ok(crossings > limit)
    }
}

/// How many pairs of a permutation of 0, 1, 2… are out of order.
fn inversions(ranks: impl ExactSizeIterator<Item = usize>, seen: &mut Vec<u32>) -> Result<usize> {
    seen.try_refill(ranks.len() + 1, 0)?;
    let mut count = 0;
    for (earlier, rank) in ranks.enumerate() {
        poll_at(earlier)?;
        count += earlier;
        let (mut down, mut up) = (rank, rank + 1);
        while down > 0 {
            count -= seen[down] as usize;
            down &= down - 1;
        }
        while up < seen.len() {
            seen[up] += 1;
            up += up & up.wrapping_neg();
        }
    }
    Ok(count)
}
