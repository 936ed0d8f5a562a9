//! The options of `plan` and `assign`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::common::{Common, Threads, Tolerance};
use super::values::{class_and_count, not_negative, positive, two_parts};

#[derive(Args)]
pub struct Plan {
    /// The table of joints to start from [default: parked]
    #[arg(long, value_name = "TABLE")]
    pub from: Option<PathBuf>,
    /// The table of joints to go to [default: parked]
    #[arg(long, value_name = "TABLE")]
    pub to: Option<PathBuf>,
    /// Write the routes, as a table for move --routes
    #[arg(long, value_name = "TABLE")]
    pub out: Option<PathBuf>,
    /// Keep a robot still if its goal is its start, even where others need the room
    #[arg(long)]
    pub no_step_aside: bool,
    #[command(flatten)]
    pub planning: Planning,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(group = ArgGroup::new("start").args(["from", "plan"]).multiple(true))]
pub struct Assign {
    /// Write the configuration, as a table for check --joints and plan --to
    #[arg(long, value_name = "TABLE")]
    pub out: Option<PathBuf>,
    /// Go on to plan the routes, from parked unless --from is given
    #[arg(long)]
    pub plan: bool,
    /// Go on to plan the routes from this table of joints
    #[arg(long, value_name = "TABLE")]
    pub from: Option<PathBuf>,
    /// Write the routes, as a table for move --routes
    #[arg(long, value_name = "TABLE", requires = "start")]
    pub out_routes: Option<PathBuf>,
    /// The robots, or the models, that carry a kind of fibre, such as infrared=R1,R4 (may be
    /// repeated) [default: those whose model has the fibre's name]
    #[arg(long = "fibre", alias = "fiber", value_name = "KIND=NAMES", value_parser = two_parts)]
    pub fibres: Vec<(String, String)>,
    /// This robot must take this target (may be repeated)
    #[arg(long = "pin", value_name = "TARGET=ROBOT", value_parser = two_parts)]
    pub pins: Vec<(String, String)>,
    /// Take at least so many targets of a class, such as sky=20 (may be repeated)
    #[arg(long, value_name = "CLASS=N", value_parser = class_and_count)]
    pub least: Vec<(String, usize)>,
    #[command(flatten)]
    pub planning: Planning,
    #[command(flatten)]
    pub common: Common,
    /// A table of targets: name, x and y in the focal plane, and any of weight, class, fibre and robot
    #[arg(help_heading = None)]
    pub targets: PathBuf,
}

/// What the two share.
#[derive(Args)]
pub struct Planning {
    /// The most waypoints in a robot's route [default: 64]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..))]
    pub max_waypoints: Option<u32>,
    /// The most seconds that the routes may take
    #[arg(long, value_name = "SECONDS", value_parser = not_negative, allow_hyphen_values = true)]
    pub max_duration: Option<f64>,
    /// How much to search before giving up, as a multiple of the default. It counts work, not time
    #[arg(long, value_name = "E", default_value = "1", value_parser = not_negative, allow_hyphen_values = true)]
    pub effort: f64,
    /// Another seed may give another answer; one seed always gives the same
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
    #[command(flatten)]
    pub threads: Threads,
    /// A gap this small may count as a contact [default: the scene's, or 1e-4]
    #[arg(long, value_name = "R", value_parser = positive, allow_hyphen_values = true)]
    pub resolution: Option<f64>,
    #[command(flatten)]
    pub tolerance: Tolerance,
}
