//! Tables as spreadsheets, scripts and instruments save them.
//!
//! A caller lists the `role`s that it wants filled, and the `reader` gives it rows. On the way,
//! `header` finds the `title`s, `assign` says which holds what, `measure` settles their units, and
//! `choice` picks the rows.

mod assign;
mod cells;
mod choice;
mod ecsv;
mod header;
mod measure;
mod number;
mod polygons;
pub mod pose_table;
mod poses;
mod preamble;
mod reader;
mod role;
mod seams;
mod title;
pub mod vertices;

#[allow(unused_imports)]
pub use {reader::Table, role::Holds, role::Role};
