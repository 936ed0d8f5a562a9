//! Guard buffers: offsets and flattening.

mod allocation;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod known;
mod notches;
mod one_side;
mod oracle;
mod properties;
mod reference;
