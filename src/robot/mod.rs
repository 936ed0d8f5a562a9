//! Robots: chains of joints with limits, speeds and calibration, as a layer on the scene.

mod configuration;
mod description;
mod inverse;
mod reach;
mod robots;
mod routes;
mod trial;

pub use description::{Joint, JointKind, Robot};
pub use reach::Solution;
pub use robots::Robots;
