//! The numbers of groups. One that a file gives by number keeps it, and the others take free ones.

use std::collections::{HashMap, HashSet};

use super::schema::{Label, Whole};
use crate::files::names;

pub struct Groups {
    /// The numbers that the file itself uses.
    taken: HashSet<u32>,
    given: HashMap<Label, u32>,
    next: u32,
}

impl Groups {
    pub fn new<'a>(labels: impl Iterator<Item = &'a Label>) -> Groups {
        Groups { taken: labels.filter_map(own_number).collect(), given: HashMap::new(), next: 0 }
    }

    pub fn number(&mut self, label: &Label) -> u32 {
        let key = match label {
            Label::Name(name) => Label::Name(names::key(name).into()),
            number => number.clone(),
        };
        own_number(label).or(self.given.get(&key).copied()).unwrap_or_else(|| {
            let number = self.unused();
            self.given.insert(key, number);
            number
        })
    }

    /// A group that no other call gives.
    fn unused(&mut self) -> u32 {
        while self.taken.contains(&self.next) {
            self.next += 1;
        }
        self.next += 1;
        self.next - 1
    }
}

fn own_number(label: &Label) -> Option<u32> {
    match *label {
        Label::Number(Whole(number)) if number < u32::MAX.into() => Some(number as u32),
        _ => None,
    }
}
