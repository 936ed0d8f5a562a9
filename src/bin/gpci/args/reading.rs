//! The options that say how to read a file.

use clap::Args;
use gpci::{AngleUnit, ReadOptions, Unit};

use super::values::{positive, two_parts};

/// The library's options for reading.
#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// How far a polygon may stand outside the curve that it replaces
    /// [default: 1e-5 of the shape's size]
    #[arg(long, value_name = "E", value_parser = positive, allow_hyphen_values = true)]
    max_error: Option<f64>,
    /// The unit of length to work in: um, mm, cm, m, in or ft. Drawings and tables that state theirs
    /// are converted to it, unless it is "file" [default: mm]
    #[arg(long)]
    unit: Option<Unit>,
    /// The unit of length of a file that states none
    #[arg(long, value_name = "UNIT")]
    file_unit: Option<Unit>,
    /// The code page of text that is not Unicode, such as shift_jis or windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Make an assumption an error, and so too a check that tests no pair
    #[arg(long)]
    strict: bool,
    /// Tables: which column holds what, such as x=xWok (may be repeated)
    #[arg(long = "column", value_name = "ROLE=TITLE", value_parser = two_parts)]
    columns: Vec<(String, String)>,
    /// Tables: read only the rows with this value, such as device_type=POS (may be repeated)
    #[arg(long, visible_alias = "where", value_name = "TITLE=VALUE", value_parser = two_parts)]
    rows: Vec<(String, String)>,
    /// Tables: the unit of angles that state none, rad or deg [default: the scene's, or rad]
    #[arg(long, value_name = "UNIT")]
    angle_unit: Option<AngleUnit>,
    /// DXF: read only this layer (may be repeated)
    #[arg(long = "layer", value_name = "NAME")]
    layers: Vec<String>,
    /// DXF: read each layer by itself, so that no loop is a hole in one of another layer
    #[arg(long)]
    by_layer: bool,
    /// DXF: leave out entities of this type, such as HATCH (may be repeated)
    #[arg(long, value_name = "TYPE")]
    skip: Vec<String>,
    /// DXF: make all that the lines enclose solid, whatever inner edges, forks and crossings there are
    #[arg(long)]
    silhouette: bool,
    /// DXF: keep outlines that do not close as open lines, which have no inside
    #[arg(long)]
    open: bool,
    /// DXF: join ends that are at most this far apart [default: 1e-5 of the drawing's size]
    #[arg(long, value_name = "D", value_parser = positive, allow_hyphen_values = true)]
    snap: Option<f64>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.max_error = self.max_error;
        options.unit = self.unit;
        options.file_unit = self.file_unit;
        options.encoding = self.encoding.clone();
        options.strict = self.strict;
        options.columns = self.columns.clone();
        options.rows = self.rows.clone();
        options.angle_unit = self.angle_unit;
        options.layers = self.layers.clone();
        options.by_layer = self.by_layer;
        options.skip = self.skip.clone();
        options.silhouette = self.silhouette;
        options.open = self.open;
        options.snap = self.snap;
        options
    }
}
