//! One file for each command. Each turns a document into a report, which keeps the document and the
//! library's answer.

mod batch;
pub mod check;
pub mod intersect;
pub mod movement;
pub mod offset;
