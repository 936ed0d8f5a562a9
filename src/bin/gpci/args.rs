//! The commands, their options and their help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gpci::{AngleUnit, Document, FileError, ReadOptions, Scene, Unit};

/// Exact collision detection in the plane, for the robotic arms of telescope instruments
#[derive(Parser)]
#[command(
    name = "gpci",
    version,
    after_help = "\
Examples:
  gpci intersect examples/miradas.wkt
  gpci check examples/desi.json --svg desi.svg
  gpci move examples/sdss.json
  gpci offset examples/miradas-arm.wkt --distance=2

Every command reads WKT, GeoJSON, DXF, tables of vertices and scene files.
The exit status is 0, or 1 where check or move finds a collision, or 2 for an error."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List where the outlines of bodies meet, and how
    #[command(after_help = "\
Examples:
  gpci intersect examples/miradas.wkt
  gpci intersect examples/miradas.wkt --method sweep --tolerance 1e-4 --json")]
    Intersect(Intersect),
    /// List the bodies that collide or, if none do, give the least gap
    #[command(after_help = "\
Examples:
  gpci check examples/desi.json
  gpci check examples/miradas.json --poses examples/miradas-poses.csv

The exit status is 0 if all is clear, 1 for a collision and 2 for an error.")]
    Check(Check),
    /// Prove a movement clear, or find its first contact
    #[command(after_help = "\
Examples:
  gpci move examples/sdss.json
  gpci move examples/miradas.json --poses examples/miradas-poses.csv

The exit status is 0 if all is clear, 1 for a contact and 2 for an error.")]
    Move(Move),
    /// Grow or shrink each body, and write it as a line of WKT
    #[command(after_help = "\
Examples:
  gpci offset examples/miradas-arm.wkt --distance=2 --join mitre
  gpci offset examples/bracket.dxf --distance=-0.5 --arcs")]
    Offset(Offset),
}

impl Command {
    pub fn common(&self) -> &Common {
        match self {
            Command::Intersect(Intersect { common, .. })
            | Command::Check(Check { common, .. })
            | Command::Move(Move { common, .. })
            | Command::Offset(Offset { common, .. }) => common,
        }
    }

    /// Whether a table is read after the file.
    pub fn has_table(&self) -> bool {
        match self {
            Command::Check(Check { batch, .. }) | Command::Move(Move { batch, .. }) => {
                batch.poses.is_some()
            }
            Command::Intersect(_) | Command::Offset(_) => false,
        }
    }
}

/// What every command takes.
#[derive(Args)]
pub struct Common {
    /// WKT, GeoJSON, DXF, a table of vertices or a scene file; - is standard input
    pub file: PathBuf,
    /// Write JSON in place of the report
    #[arg(long)]
    pub json: bool,
    /// List every item in the report, however many there are
    #[arg(long)]
    pub all: bool,
    /// Also draw a picture, into this file
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    /// A line of text for the picture
    #[arg(long, value_name = "TEXT", requires = "svg")]
    pub title: Option<String>,
    /// Play the picture of a movement again and again
    #[arg(long, requires = "svg")]
    pub repeat: bool,
    #[command(flatten)]
    pub read: Reading,
}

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

#[derive(Args)]
pub struct Tolerance {
    /// Count outlines this close as meeting; 0 is exact [default: the scene's, or 0]
    #[arg(long, value_name = "E", value_parser = not_negative, allow_hyphen_values = true)]
    pub tolerance: Option<f64>,
}

impl Tolerance {
    /// The document's scene, at this tolerance.
    pub fn scene(&self, document: &Document) -> Result<Scene, FileError> {
        let mut scene = document.scene()?;
        scene.set_tolerance(self.tolerance.unwrap_or(scene.tolerance()))?;
        Ok(scene)
    }
}

#[derive(Args)]
pub struct Batch {
    /// Run through a table of poses (configuration,body,x,y,angle), and write a row for each
    /// configuration
    #[arg(long, value_name = "TABLE")]
    pub poses: Option<PathBuf>,
    /// How many threads work through the table [default: one for each core]
    #[arg(long, value_name = "N", requires = "poses", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct Intersect {
    /// How to search; all three find the same
    #[arg(long, value_name = "M", default_value = "auto", ignore_case = true)]
    pub method: Method,
    #[command(flatten)]
    pub tolerance: Tolerance,
    /// Also pair the edges of each body with each other
    #[arg(long = "self")]
    pub with_self: bool,
    /// Refuse to find more intersections than this [default: the scene's, or 10000000]
    #[arg(long, value_name = "N")]
    pub max_records: Option<usize>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    Auto,
    Sweep,
    Naive,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub tolerance: Tolerance,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Move {
    #[command(flatten)]
    pub tolerance: Tolerance,
    /// A gap this small may count as a contact [default: the scene's, or 1e-4]
    #[arg(long, value_name = "R", value_parser = positive, allow_hyphen_values = true)]
    pub resolution: Option<f64>,
    /// Let bodies that start in contact move apart
    #[arg(long)]
    pub may_part: bool,
    /// Also list the first contact of every pair
    #[arg(long, conflicts_with = "poses")]
    pub contacts: bool,
    /// Also give the least gap of the whole movement, and its time
    #[arg(long, conflicts_with = "poses")]
    pub clearance: bool,
    /// Give up on a movement, with an error, after this many steps of about 0.1 microseconds
    /// [default: the scene's, or 1e9]
    #[arg(long, value_name = "STEPS", value_parser = positive)]
    pub budget: Option<f64>,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Offset {
    /// How far to grow each body; a negative distance shrinks it
    #[arg(long, value_name = "D", value_parser = finite, allow_hyphen_values = true)]
    pub distance: f64,
    /// Write true arcs (CURVEPOLYGON) in place of a polygon that covers them
    #[arg(long)]
    pub arcs: bool,
    /// How to go round corners
    #[arg(long, default_value = "round", ignore_case = true)]
    pub join: Join,
    /// Cut a mitre off at this many distances from its corner
    #[arg(long, value_name = "L", default_value = "4", value_parser = positive)]
    pub mitre_limit: f64,
    /// Which side of an open line to offset
    #[arg(long, default_value = "both", ignore_case = true)]
    pub side: Side,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Join {
    Round,
    Bevel,
    #[value(alias = "miter")]
    Mitre,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Side {
    Both,
    Left,
    Right,
}

fn finite(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or("expected a finite number, such as 0.5 or 1e-4")
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&number| number >= 0.0).ok_or("it must not be negative")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&number| number > 0.0).ok_or("it must be more than 0")
}

fn two_parts(text: &str) -> Result<(String, String), &'static str> {
    let (left, right) = text.split_once('=').ok_or("expected two parts with = between them")?;
    Ok((left.trim().into(), right.trim().into()))
}
