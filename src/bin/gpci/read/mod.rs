//! From a file of any format to a [`Model`].

mod dxf;
mod format;
mod geojson;
mod json;
mod scene_file;
mod table;
mod text;
mod unit;
mod wkt;

use std::fmt::Display;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use gpci::Outline;
use gpci::limits::MAX_VERTICES;

use crate::model::{Body, Model};
use crate::write::{note, printable};
use format::Format;
pub use table::poses::{Configuration, PoseTable};
pub use unit::Unit;

/// How to read a file, where the file itself does not say.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading files")]
pub struct ReadOptions {
    /// How far a polygon may stand outside the curve that it replaces
    /// [default: 1e-5 of the shape's size]
    #[arg(long, value_name = "E", value_parser = crate::args::positive, allow_hyphen_values = true)]
    pub max_error: Option<f64>,
    /// The unit of length to work in. Drawings and tables that state theirs are converted to it,
    /// unless it is "file" [default: mm]
    #[arg(long, ignore_case = true)]
    pub unit: Option<Unit>,
    /// DXF: read only this layer (may be repeated)
    #[arg(long = "layer", value_name = "NAME")]
    pub layers: Vec<String>,
    /// DXF: leave out entities of this type, such as HATCH (may be repeated)
    #[arg(long, value_name = "TYPE")]
    pub skip: Vec<String>,
    /// DXF: keep outlines that do not close as open lines, which have no inside
    #[arg(long)]
    pub open: bool,
    /// DXF: join ends that are at most this far apart [default: 1e-5 of the drawing's size]
    #[arg(long, value_name = "D", value_parser = crate::args::positive, allow_hyphen_values = true)]
    pub snap: Option<f64>,
}

/// The file being read.
#[derive(Clone, Copy)]
struct Source<'a> {
    /// `-` is standard input.
    path: &'a Path,
    options: &'a ReadOptions,
}

/// An outline that a file holds, which becomes a body or a part of a scene's shape.
struct Part {
    name: Option<String>,
    outline: Outline,
    /// Whether lines already stand in for some curve, which has used up half of `max_error`.
    is_flattened: bool,
}

impl Part {
    fn new(name: Option<String>, outline: Outline) -> Part {
        Part { name, outline, is_flattened: false }
    }
}

enum Contents {
    Parts(Vec<Part>),
    /// The text of a scene file.
    Scene(String),
}

/// Reads the bodies of a file of any format.
pub fn model(path: &Path, options: &ReadOptions) -> Result<Model> {
    let source = Source { path, options };
    let read = || {
        let model = match source.contents()? {
            Contents::Scene(text) => scene_file::read(&text, source)?,
            Contents::Parts(parts) => {
                let mut model = Model::new(options.max_error, options.unit);
                for Part { name, outline, is_flattened } in parts {
                    model.bodies.push(Body {
                        name,
                        outline: model.outlines.len(),
                        ..Body::default()
                    });
                    model.outlines.push(outline);
                    model.is_flattened |= is_flattened;
                }
                model
            }
        };
        ensure!(!model.bodies.is_empty(), "the file has no bodies");
        check_vertex_count(model.vertex_count())?;
        Ok(model)
    };
    read().with_context(|| file_name(path))
}

/// Reads a table of poses for the bodies of `model`. A model of one body gains a copy of it for
/// each body of the table.
pub fn poses(path: &Path, model: &mut Model) -> Result<PoseTable> {
    let options = ReadOptions { unit: model.unit, ..ReadOptions::default() };
    let source = Source { path, options: &options };
    let mut read = || {
        let text = text::decode(text::load(path)?, source)?;
        let table = table::poses::read(&text, source, model)?;
        check_vertex_count(model.vertex_count())?;
        anyhow::Ok(table)
    };
    read().with_context(|| file_name(path))
}

/// What messages call a file.
pub fn file_name(path: &Path) -> String {
    if text::is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}

impl Source<'_> {
    fn contents(self) -> Result<Contents> {
        let bytes = text::load(self.path)?;
        if bytes.starts_with(dxf::BINARY_SIGNATURE) {
            return Ok(Contents::Parts(dxf::read(&bytes, self)?));
        }
        let text = text::decode(bytes, self)?;
        let format = Format::of(&text, self.path);
        if format != Format::Dxf && format != Format::Json {
            self.refuse_layers()?;
        }
        Ok(Contents::Parts(match format {
            Format::Empty => bail!("the file has no bodies: it is empty"),
            Format::Dxf => dxf::read(text.as_bytes(), self)?,
            Format::Wkt => wkt::read(&text, self)?,
            Format::Table => table::vertices::read(&text, self)?,
            Format::Json => match json::prepare(text)? {
                json::Json::Scene(text) => return Ok(Contents::Scene(text)),
                json::Json::Geo(text) => {
                    self.refuse_layers()?;
                    geojson::read(&text, self)?
                }
            },
        }))
    }

    fn refuse_layers(self) -> Result<()> {
        ensure!(self.options.layers.is_empty(), "a layer was chosen, but only DXF has layers");
        Ok(())
    }

    /// Tells the user what was left out, converted or assumed.
    fn note(self, message: impl Display) {
        note(format_args!("{}: {message}", file_name(self.path)));
    }
}

pub fn check_vertex_count(count: usize) -> Result<()> {
    ensure!(count <= MAX_VERTICES, "past the limit of 20 million vertices");
    Ok(())
}

/// The start of a piece of a file, for a message.
fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("\"{}...\"", printable(&text[..cut])),
        None => format!("\"{}\"", printable(text)),
    }
}
