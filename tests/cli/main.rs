//! The `gpci` command, run as a user runs it.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod assignments;
mod batches;
mod commands;
mod drawings;
mod forms;
mod limits;
mod movements;
mod offsets;
mod plans;
mod reference;
mod robot_files;
mod robot_tables;
mod robots;
mod run;
mod scenes;
