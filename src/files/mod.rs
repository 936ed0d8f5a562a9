//! Reading and writing files, round one type: the [`Document`].
//!
//! `read` loads a file, `format` hands it to the folder of its format, and what comes back fills a
//! `document`, which `scene` turns into the library's own types and `capture` makes from them. Each reader is given a `source`:
//! the options, and a place for its notes. Nothing here prints.

mod capture;
mod document;
mod dxf;
mod error;
mod extent;
mod figure;
mod foreign;
mod format;
mod geojson;
mod holes;
mod joint_values;
mod json;
mod message;
mod names;
mod note;
mod options;
mod read;
mod remarks;
mod replace;
mod robots;
mod scene;
mod scene_file;
mod source;
mod spellings;
mod table;
mod text;
mod unit;
mod wkb;
mod wkt;

pub use document::Document;
pub use error::{FileError, FileErrorKind};
pub use note::{Note, NoteKind};
pub use options::ReadOptions;
pub use replace::replace_file;
pub use table::pose_table::PoseTable;
pub use unit::{AngleUnit, Unit};
