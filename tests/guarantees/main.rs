//! The promises of docs/guarantees.md about misuse, memory and limits.

mod assignments;
#[path = "../common/mod.rs"]
mod common;
mod limits;
mod memory;
#[cfg(target_os = "linux")]
mod misuse;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod modes;

use common::allocator::Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;
