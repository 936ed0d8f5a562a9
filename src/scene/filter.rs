//! Which pairs of bodies count.

/// No group, or for a node of the index, no single one.
const NO_GROUP: u64 = u64::MAX;

/// What decides whether a body is tested against another. For several bodies it is a summary that
/// admits whatever any of them would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Filter {
    category: u64,
    mask: u64,
    group: u64,
    moves: bool,
    pub is_on: bool,
}

impl Filter {
    pub const OFF: Filter =
        Filter { category: 0, mask: 0, group: NO_GROUP, moves: false, is_on: false };

    pub fn new(category: u64, mask: u64, group: Option<u32>, is_fixed: bool) -> Self {
        Filter {
            category,
            mask,
            group: group.map_or(NO_GROUP, u64::from),
            moves: !is_fixed,
            is_on: true,
        }
    }

    #[inline(always)]
    pub fn admits(&self, other: &Filter) -> bool {
        (self.category & other.mask != 0)
            & (other.category & self.mask != 0)
            & (self.moves | other.moves)
            & ((self.group != other.group) | (self.group == NO_GROUP))
    }

    /// Whether a query for the categories in `mask` sees the body. A full mask sees every one.
    #[inline(always)]
    pub fn is_seen_by(&self, mask: u64) -> bool {
        self.is_on && (mask == u64::MAX || self.category & mask != 0)
    }

    /// The filter of one part of `body`. Its parts are not tested against each other.
    pub fn of_part(self, body: u32) -> Filter {
        let own_group = 1 << 32 | u64::from(body);
        Filter { group: if self.group == NO_GROUP { own_group } else { self.group }, ..self }
    }

    pub fn merged(self, other: Filter) -> Filter {
        if !self.is_on || !other.is_on {
            return if self.is_on { self } else { other };
        }
        Filter {
            category: self.category | other.category,
            mask: self.mask | other.mask,
            group: if self.group == other.group { self.group } else { NO_GROUP },
            moves: self.moves | other.moves,
            is_on: true,
        }
    }
}
