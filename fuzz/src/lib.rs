//! What the targets share with the seeded tests.

#[path = "../../tests/common"]
pub mod common {
    pub mod depth;
    pub mod gaps;
    pub mod oracle;
    pub mod paths;
    pub mod polygons;
    pub mod random;
    pub mod records;
    pub mod shapes;
}
#[path = "../../tests/fuzzed/draw.rs"]
pub mod draw;
