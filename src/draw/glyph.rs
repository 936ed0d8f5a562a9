//! The signs that mark places. They differ in shape, so that none depends on colour.

/// Path data that follows a move to the sign's centre, for X, T with a, T with b and V. A point
/// has the filled sign, and an overlap the hollow one.
pub(super) const GLYPHS: [&str; 4] = [
    "m0-2.4l4-4 2.4 2.4-4 4 4 4-2.4 2.4-4-4-4 4-2.4-2.4 4-4-4-4 2.4-2.4z",
    "m0-7l6.1 10.5h-12.2z",
    "m0 7l6.1-10.5h-12.2z",
    "m0-6.5l6.5 6.5-6.5 6.5-6.5-6.5z",
];
