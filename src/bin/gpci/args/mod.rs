//! The commands, their options and their help.

mod common;
mod picture;
mod reading;
mod robots;
mod values;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

pub use common::{Common, Threads, Tolerance};
pub use robots::{Assign, Plan, Planning};
use values::{finite, positive};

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
  gpci plan examples/robots/sdss.json --to examples/robots/sdss-field-1.csv
  gpci assign examples/robots/miradas.json examples/robots/miradas-targets.csv --plan

Every command reads WKT, GeoJSON, DXF, tables of vertices and scene files.
The exit status is 0, or 1 for a collision in check or move or a stuck robot in plan, or 2 for an error."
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
  gpci check examples/robots/sdss.json --joints examples/robots/sdss-field-1.csv

The exit status is 0 if all is clear, 1 for a collision and 2 for an error.")]
    Check(Check),
    /// Prove a movement clear, or find its first contact
    #[command(after_help = "\
Examples:
  gpci move examples/sdss.json
  gpci move examples/miradas.json --poses examples/miradas-poses.csv
  gpci move examples/robots/miradas.json --routes examples/robots/miradas-routes.csv

The exit status is 0 if all is clear, 1 for a contact and 2 for an error.")]
    Move(Move),
    /// Grow or shrink each body, and write it as a line of WKT
    #[command(after_help = "\
Examples:
  gpci offset examples/miradas-arm.wkt --distance=2 --join mitre
  gpci offset examples/bracket.dxf --distance=-0.5 --arcs")]
    Offset(Offset),
    /// Plan routes that take the robots from one configuration to another, and prove them clear
    #[command(after_help = "\
Examples:
  gpci plan examples/robots/sdss.json --to examples/robots/sdss-field-1.csv --out routes.csv
  gpci plan examples/robots/sdss.json --from examples/robots/sdss-field-1.csv --svg plan.svg

The exit status is 0 if every robot arrives, 1 if any is stuck and 2 for an error.")]
    Plan(Plan),
    /// Choose which robot takes which target, for the greatest total weight
    #[command(after_help = "\
Examples:
  gpci assign examples/robots/miradas.json examples/robots/miradas-targets.csv --out joints.csv
  gpci assign examples/robots/miradas.json examples/robots/miradas-targets.csv --least sky=2 --plan

A target's x and y are lengths in the focal plane, in the scene's frame: not angles on the sky.
The exit status is 0, or 2 for an error.")]
    Assign(Assign),
}

impl Command {
    pub fn common(&self) -> &Common {
        match self {
            Command::Intersect(Intersect { common, .. })
            | Command::Check(Check { common, .. })
            | Command::Move(Move { common, .. })
            | Command::Offset(Offset { common, .. })
            | Command::Plan(Plan { common, .. })
            | Command::Assign(Assign { common, .. }) => common,
        }
    }

    /// Whether a table is read after the file.
    pub fn has_table(&self) -> bool {
        match self {
            Command::Check(Check { batch, joints: table, .. })
            | Command::Move(Move { batch, routes: table, .. }) => {
                batch.poses.is_some() || table.is_some()
            }
            Command::Plan(Plan { from, to, .. }) => from.is_some() || to.is_some(),
            Command::Assign(_) => true,
            Command::Intersect(_) | Command::Offset(_) => false,
        }
    }
}

#[derive(Args)]
pub struct Batch {
    /// Run through a table of poses (configuration,body,x,y,angle), and write a row for each
    /// configuration
    #[arg(long, value_name = "TABLE")]
    pub poses: Option<PathBuf>,
    #[command(flatten)]
    pub threads: Threads,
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
    /// Pose the robots by a table of joints (robot, and a column for each joint)
    #[arg(long, value_name = "TABLE", conflicts_with = "poses")]
    pub joints: Option<PathBuf>,
    #[command(flatten)]
    pub tolerance: Tolerance,
    #[command(flatten)]
    pub batch: Batch,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Move {
    /// Move the robots along a table of routes (robot, time, and a column for each joint)
    #[arg(long, value_name = "TABLE", conflicts_with = "poses")]
    pub routes: Option<PathBuf>,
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
