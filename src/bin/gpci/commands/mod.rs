//! One file for each command. Each turns a document into a report, which keeps the document and the
//! library's answer.

pub mod assign;
mod batch;
pub mod check;
mod instrument;
pub mod intersect;
pub mod movement;
pub mod offset;
pub mod plan;
