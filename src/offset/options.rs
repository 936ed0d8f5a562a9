//! The choices that an offset takes, and what it says about each edge that it makes.

use crate::Result;
use crate::error::invalid;
use crate::limits::check_number;

/// How the offset goes round a corner, the end of a path, or a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Join {
    /// A true arc: the exact offset.
    #[default]
    Round,
    /// The corner is cut off by a line that touches the round join at its middle.
    Bevel,
    /// The two edges run on until they meet.
    Mitre {
        /// A tip further than `limit` × the distance from its corner is cut off there. It must be
        /// at least 1, and counts as at most 1000.
        limit: f64,
    },
}

impl Join {
    pub(crate) fn checked(self) -> Result<Join> {
        match self {
            Join::Mitre { limit } if check_number(limit, "the mitre limit")? < 1.0 => {
                Err(invalid!("the mitre limit is {limit}, but must be at least 1"))
            }
            _ => Ok(self),
        }
    }
}

/// Which side of a path is offset, looking along it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// All round. The result is a solid.
    #[default]
    Both,
    /// The result is the curve at that distance on the left, as paths. A negative distance
    /// changes sides.
    Left,
    /// As [`Side::Left`], on the right.
    Right,
}

/// How to offset. The default is the exact offset, all round.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct OffsetOptions {
    /// How to go round corners.
    pub join: Join,
    /// Which side to offset.
    pub side: Side,
}

impl OffsetOptions {
    /// The same options with another join.
    #[must_use]
    pub fn with_join(self, join: Join) -> Self {
        OffsetOptions { join, ..self }
    }

    /// The same options with another side.
    #[must_use]
    pub fn with_side(self, side: Side) -> Self {
        OffsetOptions { side, ..self }
    }
}

/// The edge or corner of the input that an edge of an offset came from.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct EdgeSource {
    /// The input's ring, counting every ring, path and point from 0.
    pub ring: u32,
    /// The vertex within that ring: the corner itself, or the start of the edge.
    pub vertex: u32,
    /// Whether it came from the corner rather than from the edge. A corner that is not a vertex,
    /// but a crossing of two edges, counts as one of those edges.
    pub is_corner: bool,
}
