//! What the caller has chosen for the next picture.

use super::text::Name;
use super::view::Extent;
use crate::Robots;

/// How much of a movement or a plan a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Moment {
    /// All of it is played, up to any contact.
    #[default]
    Whole,
    /// A still of the first contact. If there is none, of a movement's least gap, or a plan's end.
    Contact,
    /// A still of this time.
    At(f64),
}

#[derive(Clone, Debug)]
pub(super) enum Window {
    Place(Extent),
    /// With no names, all that there is.
    Around(Vec<String>),
}

impl Default for Window {
    fn default() -> Self {
        Window::Around(Vec::new())
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub names: Vec<String>,
    pub robots: Robots,
    pub title: String,
    pub unit: String,
    pub repeats: bool,
    pub moment: Moment,
    pub window: Window,
}

impl Settings {
    pub fn name(&self, body: u32) -> Name<'_> {
        let own =
            Name::new("body ", body, self.names.get(body as usize).map_or("", String::as_str));
        let Some((robot, joint)) = self.robots.owner(body).filter(|_| own.given.is_none()) else {
            return own;
        };
        Name { joint: Some(&self.robots[robot as usize].joints[joint].name), ..self.robot(robot) }
    }

    pub fn robot(&self, robot: u32) -> Name<'_> {
        Name::new("robot ", robot, &self.robots[robot as usize].name)
    }

    /// What is written on a body: its robot's name, or else its own.
    pub fn label(&self, body: u32) -> Name<'_> {
        self.robots.owner(body).map_or_else(|| self.name(body), |(robot, _)| self.robot(robot))
    }
}
