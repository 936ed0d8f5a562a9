//! Guard buffers: offsets and flattening.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod oracle;
mod properties;
