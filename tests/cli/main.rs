//! The `gpci` command, run as a user runs it.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod batches;
mod commands;
mod drawings;
mod forms;
mod limits;
mod movements;
mod offsets;
mod reference;
mod run;
mod scenes;
