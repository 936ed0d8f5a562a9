//! The numbers that a file gave for its joints.

use std::collections::HashMap;

/// The degrees that files gave, where a shorter number would give the same radians. Each is under
/// its body and the bits of those radians.
#[derive(Clone, Debug, Default)]
pub(super) struct Spellings {
    pub limits: HashMap<(u32, u64), f64>,
    pub values: HashMap<(u32, u64), f64>,
}
