//! The promises of docs/guarantees.md about misuse, memory and limits.

#[path = "../common/mod.rs"]
mod common;
mod limits;
mod memory;
#[cfg(target_os = "linux")]
mod misuse;

use common::allocator::Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;
