//! Which column each joint has. Joints of one name share one, whatever their models.

use std::collections::HashMap;

use crate::files::error::{Result, ensure};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::table::role::{Holds, Role};
use crate::files::table::title::words;
use crate::{JointKind, Robots};

pub(crate) const ROBOT: usize = 0;
pub(crate) const FIRST_JOINT: usize = 1;

pub struct Columns<'a> {
    pub list: Vec<Column<'a>>,
    /// For each joint of a configuration, its place in `list`.
    pub places: Vec<usize>,
}

pub struct Column<'a> {
    pub name: &'a str,
    pub has_turns: bool,
    pub has_slides: bool,
}

impl<'a> Columns<'a> {
    pub fn new(robots: &'a Robots) -> Result<Self> {
        ensure!(!robots.is_empty(), "the scene has no robots");
        let mut columns = Columns { list: Vec::new(), places: Vec::new() };
        let (mut by_name, mut by_letters) = (HashMap::new(), HashMap::new());
        for robot in robots.iter() {
            let first = columns.places.len();
            for joint in &robot.joints {
                let (name, next) = (joint.name.as_str(), columns.list.len());
                let place = *(by_name.entry(name))
                    .or_insert_with(|| *by_letters.entry(letters(name)).or_insert(next));
                if place == next {
                    columns.list.push(Column { name, has_turns: false, has_slides: false });
                }
                let column = &mut columns.list[place];
                column.has_turns |= joint.kind == JointKind::Turn;
                column.has_slides |= joint.kind == JointKind::Slide;
                ensure!(
                    !columns.places[first..].contains(&place),
                    "titles cannot tell joint {} of robot {} from another of its joints",
                    quoted(name),
                    quoted(&robot.name)
                );
                columns.places.push(place);
            }
        }
        for title in ["robot", "time"] {
            ensure!(
                !columns.has(title),
                "a table has a column {title:?}, so no joint can have one"
            );
        }
        Ok(columns)
    }

    pub fn has(&self, title: &str) -> bool {
        self.list.iter().any(|column| letters(column.name) == title)
    }

    /// The robot, the joints, the time and, so that it passes without a note, the target.
    pub fn roles(&self) -> Vec<Role<'a>> {
        let mut roles = vec![Role::new(&["robot", "name"], Holds::Text)];
        roles.extend(self.list.iter().map(|column| {
            Role::new(&[column.name], if column.has_turns { Holds::Angle } else { Holds::Length })
        }));
        roles.push(Role::new(&["time", "t"], Holds::Time).optional());
        roles.push(Role::new(&["target"], Holds::Text).optional());
        roles
    }

    pub fn time(&self) -> usize {
        FIRST_JOINT + self.list.len()
    }
}

/// What is left of a name where letter case and punctuation do not count, as in a title.
fn letters(name: &str) -> String {
    Some(words(name).concat()).filter(|all| !all.is_empty()).unwrap_or(names::key(name).into())
}
