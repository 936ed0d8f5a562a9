//! Which robot a cell names.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::Robots;
use crate::files::error::{Context, Result};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::source::Source;
use crate::files::table::sheet::unescaped;

pub struct Roster<'a> {
    robots: &'a Robots,
    by_key: HashMap<Cow<'a, str>, u32>,
    /// By the bits of the number that a name looks like. `None` where several look the same.
    by_number: HashMap<u64, Option<u32>>,
    has_guessed: bool,
}

impl<'a> Roster<'a> {
    pub fn new(robots: &'a Robots) -> Self {
        let (mut by_key, mut by_number) = (HashMap::new(), HashMap::new());
        for (robot, number) in robots.iter().zip(0..) {
            by_key.insert(names::key(&robot.name), number);
            if let Some(bits) = as_number(&robot.name) {
                by_number.entry(bits).and_modify(|only| *only = None).or_insert(Some(number));
            }
        }
        Roster { robots, by_key, by_number, has_guessed: false }
    }

    pub fn find(&mut self, cell: &str, source: Source) -> Result<u32> {
        let named = |name: &str| self.by_key.get(&*names::key(name)).copied();
        if let Some(robot) = named(&unescaped(cell)).or_else(|| named(cell)) {
            return Ok(robot);
        }
        // Spreadsheets and scripts turn "007" into 7, and 7 into 7.0.
        let robot = as_number(cell).and_then(|bits| *self.by_number.get(&bits)?);
        let robot = robot.with_context(|| format!("no robot is called {}", quoted(cell)))?;
        if !std::mem::replace(&mut self.has_guessed, true) {
            let (cell, name) = (quoted(cell), quoted(&self.robots[robot as usize].name));
            source.assumed(format_args!("names are matched as numbers: {cell} is robot {name}"));
        }
        Ok(robot)
    }
}

/// Long ids have more digits than a double.
fn as_number(name: &str) -> Option<u64> {
    name.parse().ok().filter(|number: &f64| number.abs() < 1e15).map(f64::to_bits)
}
