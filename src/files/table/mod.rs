//! Tables as spreadsheets, scripts and instruments save them.
//!
//! A caller lists the `role`s that it wants filled, and the `reader` gives it rows. On the way,
//! `search` finds the `title`s, `assign` says which holds what, `measure` settles their units, and
//! `choice` picks the rows.

mod assign;
mod cells;
mod choice;
mod doubts;
mod ecsv;
mod header;
mod joints;
mod measure;
mod number;
mod polygons;
pub mod pose_table;
mod poses;
mod preamble;
mod reader;
mod role;
mod seams;
mod search;
mod sheet;
mod targets;
mod title;
pub mod vertices;

pub use reader::{Row, Table};
pub use role::{Holds, Role};
pub use sheet::unescaped;
pub use title::words;
