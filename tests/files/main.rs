//! Reading and writing files, through the library.
#![cfg(feature = "files")]

#[path = "../common/mod.rs"]
mod common;

mod cases;
mod damaged;
mod formats;
mod poses;
mod readers;
mod reading;
mod round_trip;
mod tables;
mod writing;
