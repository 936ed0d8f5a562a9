//! What `plan` and `assign` share: a document's robots in its scene, and their values in its units.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use gpci::{Document, Error, Movement, ReadOptions, Robots, RunOptions, Scene};
use serde::Serialize;

use crate::args::{Common, Planning};
use crate::read::{self, file_name};
use crate::write::printable;

pub struct Instrument {
    pub document: Document,
    pub scene: Scene,
    pub robots: Robots,
    pub movement: Movement,
    pub threads: usize,
}

/// One item of the JSON key `routes`.
#[derive(Serialize)]
pub struct Route<'a> {
    robot: &'a str,
    waypoints: Vec<Vec<f64>>,
}

impl Instrument {
    pub fn new(document: Document, planning: &Planning, common: &Common) -> Result<Instrument> {
        let robots = document.robots()?;
        ensure!(!robots.is_empty(), "{}: the scene has no robots", file_name(&common.file));
        let (scene, mut movement) = (planning.tolerance.scene(&document)?, document.movement()?);
        movement.set_resolution(planning.resolution.unwrap_or(movement.resolution()))?;
        Ok(Instrument { document, scene, robots, movement, threads: planning.threads.count() })
    }

    /// What the table says, or else where the scene has the robots.
    pub fn start(&mut self, table: Option<&Path>, options: &ReadOptions) -> Result<Vec<f64>> {
        if let Some(path) = table {
            return Ok(read::joints(path, &mut self.document, options)?);
        }
        let mut configuration = self.robots.parked()?;
        self.scene.joints(&self.robots, &mut configuration)?;
        Ok(configuration)
    }

    pub fn robot_name(&self, robot: u32) -> &str {
        &self.robots[robot as usize].name
    }

    /// The bodies of one robot's joints.
    fn bodies(&self, robot: u32) -> impl Iterator<Item = u32> + Clone + use<> {
        let (first, own) = (self.robots.bodies().start, self.robots.values_of(robot));
        own.unwrap_or_default().map(move |slot| first + slot as u32)
    }

    /// One robot's values in the file's units.
    pub fn numbers(&self, robot: u32, values: &[f64]) -> Vec<f64> {
        let number = |(body, &value)| self.document.value_in_file_unit(body, value);
        self.bodies(robot).zip(values).map(number).collect()
    }

    pub fn routes(&self, routes: &[Vec<f64>]) -> Vec<Route<'_>> {
        let route = |(robot, route): (u32, &Vec<f64>)| {
            let rows = route.chunks(1 + self.robots[robot as usize].joints.len());
            let row = |row: &[f64]| [vec![row[0]], self.numbers(robot, &row[1..])].concat();
            Route { robot: self.robot_name(robot), waypoints: rows.map(row).collect() }
        };
        (0..).zip(routes).map(route).collect()
    }

    /// Makes each value one that the file's unit can say. If that changes a bit, the routes that
    /// were proved are not the ones that will be read back, so these are proved in their turn.
    pub fn settle(&mut self, routes: &mut [Vec<f64>]) -> Result<()> {
        let mut has_changed = false;
        for (robot, route) in (0..).zip(routes.iter_mut()) {
            for row in route.chunks_mut(1 + self.robots[robot as usize].joints.len()) {
                for (body, value) in self.bodies(robot).zip(&mut row[1..]) {
                    let number = self.document.value_in_file_unit(body, *value);
                    let back = self.document.value_from_file_unit(body, number);
                    has_changed |= std::mem::replace(value, back) != back;
                }
            }
        }
        if !has_changed {
            return Ok(());
        }
        let mut movement = self.movement.try_clone()?;
        movement.set_may_part(false);
        movement.set_budget(None);
        let run = RunOptions::new().threads(self.threads);
        let proved = (movement.set_routes(&self.robots, routes))
            .and_then(|()| self.scene.first_contact_with(&movement, run));
        let contact = proved.context("the values, once rounded to degrees")?;
        ensure!(
            contact.is_none(),
            "once rounded to degrees, the answer is not proved clear: try another --seed"
        );
        Ok(())
    }

    /// The library's error, in which a body that is no robot's goes by its name too.
    pub fn named(&self, error: Error) -> anyhow::Error {
        let message = error.to_string();
        let mut parts = message.split("body ");
        let mut named = String::from(parts.next().unwrap_or_default());
        for part in parts {
            let digits = part.bytes().take_while(u8::is_ascii_digit).count();
            let name = part[..digits].parse().ok().and_then(|body| self.document.name(body));
            named += &format!("body {}", &part[..digits]);
            named.extend(name.map(|name| format!(" ({})", printable(name))));
            named += &part[digits..];
        }
        anyhow!(named)
    }
}

/// A reason of the library's as JSON has it: `WalledIn` is `walled_in`.
pub fn keyword(reason: impl std::fmt::Debug) -> String {
    let mut word = String::new();
    for letter in format!("{reason:?}").chars() {
        word.extend((letter.is_uppercase() && !word.is_empty()).then_some('_'));
        word.push(letter.to_ascii_lowercase());
    }
    word
}
