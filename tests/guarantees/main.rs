//! The promises of docs/guarantees.md about misuse, memory, threads and limits.

mod assignments;
#[cfg(target_os = "linux")]
mod calls;
#[path = "../common/mod.rs"]
mod common;
mod limits;
mod memory;
#[cfg(target_os = "linux")]
mod misuse;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod modes;
#[cfg(target_os = "linux")]
mod outputs;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod threads;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod wrappers;

use common::allocator::Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;
