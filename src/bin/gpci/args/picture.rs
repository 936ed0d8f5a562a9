//! The options of `--svg`.

use std::path::PathBuf;

use clap::Args;

use super::values::{corners, finite};

#[derive(Args)]
#[command(next_help_heading = "Pictures")]
pub struct Picture {
    /// Also draw a picture, into this file
    #[arg(long, value_name = "OUT")]
    pub svg: Option<PathBuf>,
    /// A line of text for the picture
    #[arg(long, value_name = "TEXT", requires = "svg")]
    pub title: Option<String>,
    /// Show only the box with these opposite corners
    #[arg(long, value_name = "X0,Y0,X1,Y1", requires = "svg", value_parser = corners, allow_hyphen_values = true)]
    pub window: Option<[f64; 4]>,
    /// Show only this body, robot or target, and what is round it (may be repeated)
    #[arg(long, value_name = "NAME", requires = "svg", conflicts_with = "window")]
    pub around: Vec<String>,
    /// Play the picture of a movement again and again
    #[arg(long, requires = "svg")]
    pub repeat: bool,
    /// Draw a still of a movement: its first contact, or else its least gap, or a plan's end
    #[arg(long, requires = "svg", conflicts_with = "repeat")]
    pub still: bool,
    /// Draw a still of a movement at this time
    #[arg(long, value_name = "TIME", requires = "svg", conflicts_with = "repeat", value_parser = finite, allow_hyphen_values = true)]
    pub at: Option<f64>,
}
