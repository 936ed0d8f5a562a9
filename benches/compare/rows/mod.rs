//! Every row, by the name that a filter matches. A row's inputs are made only if it is run.

mod arms;
mod large;

use crate::contenders::native::Native;
use crate::contenders::ours::{self, Limit};
use crate::inputs::Input;
use crate::row::{Role, Row, Work};

pub type Recipe = (String, Box<dyn Fn() -> Row>);

fn recipe(name: impl Into<String>, make: impl Fn() -> Row + 'static) -> Recipe {
    (name.into(), Box::new(make))
}

/// The rows that have a lead to reach, or a goal.
pub fn main() -> Vec<Recipe> {
    arms::miradas().into_iter().chain(large::all()).collect()
}

pub fn all() -> Vec<Recipe> {
    main().into_iter().chain(arms::others()).collect()
}

impl Row {
    /// Adds gpci on each instruction set that the processor has.
    fn ours(self, start: impl Fn(Limit) -> Work + Copy + 'static) -> Row {
        let lower = [("gpci portable", Limit::Portable), ("gpci AVX2", Limit::Avx2)];
        let row = self.with("gpci", Role::Ours, move || start(Limit::Widest));
        let paths = lower.into_iter().take(ours::widest());
        paths.fold(row, |row, (name, limit)| row.with(name, Role::Path, move || start(limit)))
    }

    fn peer(
        self,
        name: &'static str,
        start: fn(&'static Input) -> Work,
        input: &'static Input,
    ) -> Row {
        self.with(name, Role::Peer, move || start(input))
    }

    fn native(self, name: &'static str, constructor: &str, input: &'static Input) -> Row {
        match Native::load(constructor) {
            Some(peer) => self.with(name, Role::Peer, move || peer.start(input)),
            None => self,
        }
    }
}
