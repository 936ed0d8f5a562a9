//! Every row, by the name that a filter matches. A row's inputs are made only if it is run.

mod arms;
mod large;
mod trials;

use crate::contenders::native::Native;
use crate::contenders::ours::Build;
use crate::inputs::Input;
use crate::row::{Role, Row, Work};

pub type Recipe = (String, Box<dyn Fn() -> Row>);

fn recipe(name: impl Into<String>, make: impl Fn() -> Row + 'static) -> Recipe {
    (name.into(), Box::new(make))
}

/// All but the rows of other instruments.
pub fn main() -> Vec<Recipe> {
    [arms::miradas(), trials::all(), large::all()].into_iter().flatten().collect()
}

pub fn all() -> Vec<Recipe> {
    main().into_iter().chain(arms::others()).collect()
}

impl Row {
    /// Adds gpci, in each library and on each instruction set that the processor has.
    fn ours(self, start: impl Fn(Build) -> Work + Copy + 'static) -> Row {
        self.ours_in(|_| true, start)
    }

    fn ours_in(
        self,
        is_wanted: fn(Build) -> bool,
        start: impl Fn(Build) -> Work + Copy + 'static,
    ) -> Row {
        let row = self.with("gpci", Role::Ours, move || start(Build::widest()));
        let twins = Build::twins().into_iter().filter(|twin| is_wanted(twin.1));
        twins.fold(row, |row, (name, build)| row.with(name, Role::Twin, move || start(build)))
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
