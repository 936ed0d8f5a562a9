//! The judge of the search: the movement proof, on the very routes that the caller will get.

use std::fmt::{self, Display};

use crate::error::invalid;
use crate::memory::try_collect;
use crate::{Contact, Movement, Result, Robots, RunOptions, Scene};

/// An error names this many pairs, and counts the rest.
const NAMED_PAIRS: usize = 8;

pub(crate) struct Judge<'a> {
    /// A copy of the caller's.
    pub scene: Scene,
    pub robots: &'a Robots,
    /// The caller's resolution and deviations, with every lag.
    pub movement: Movement,
}

impl<'a> Judge<'a> {
    pub fn new(scene: &Scene, robots: &'a Robots, settings: Option<&Movement>) -> Result<Self> {
        let mut movement = Movement::new();
        if let Some(settings) = settings {
            movement.set_resolution(settings.resolution())?;
            for body in settings.bodies() {
                if robots.owner(body).is_none() && !settings.path(body).is_empty() {
                    return Err(invalid!(
                        "body {body} has a path, but a plan only goes round bodies that stand still"
                    ));
                }
                let (distance, angle) = settings.deviation(body);
                movement.set_deviation(body, distance, angle)?;
            }
        }
        movement.set_routes(robots, &try_collect(robots.iter().map(|_| [0.0; 0]))?)?;
        let mut scene = scene.try_clone()?;
        scene.set_max_records(crate::limits::DEFAULT_MAX_RECORDS);
        Ok(Judge { scene, robots, movement })
    }

    /// Poses the scene so, and refuses a configuration in which even standing still is not proved
    /// clear. It must be called before any routes are judged.
    pub fn check_end(&mut self, configuration: &[f64], which: &str) -> Result<()> {
        self.scene.set_joints(self.robots, configuration).map_err(|error| error.at(which))?;
        let mut contacts = Vec::new();
        self.scene.contacts(&self.movement, &mut contacts)?;
        if contacts.is_empty() {
            return Ok(());
        }
        let mut collisions = Vec::new();
        self.scene.collisions(&mut collisions)?;
        if !collisions.is_empty() {
            let pairs = try_collect(collisions.iter().map(|pair| [pair.a, pair.b]))?;
            return Err(invalid!("{which} collides: {}", Pairs(self.robots, &pairs)));
        }
        let pairs = try_collect(contacts.iter().map(|contact| [contact.a, contact.b]))?;
        let (pairs, resolution) = (Pairs(self.robots, &pairs), self.movement.resolution());
        if contacts.iter().any(|contact| contact.gap <= 0.0) {
            return Err(invalid!("{which} is clear by less than lag and deviation take: {pairs}"));
        }
        Err(invalid!(
            "{which} is clear by less than the resolution ({resolution:e}), so no move can be proved; set a finer one: {pairs}"
        ))
    }

    /// Whether the routes keep their limits and speeds, and are clear at every instant.
    pub fn passes(&mut self, routes: &[Vec<f64>], threads: usize) -> Result<bool> {
        self.movement.set_routes(self.robots, routes)?;
        Ok(self
            .scene
            .first_contact_with(&self.movement, RunOptions::new().threads(threads))?
            .is_none())
    }

    /// The first contact of each pair. With none, the routes have passed.
    pub fn objections(&mut self, routes: &[Vec<f64>], threads: usize) -> Result<Vec<Contact>> {
        self.movement.set_routes(self.robots, routes)?;
        let mut contacts = Vec::new();
        self.scene
            .contacts_with(&self.movement, RunOptions::new().threads(threads), &mut contacts)
            .map(|()| contacts)
    }
}

struct Pairs<'a>(&'a Robots, &'a [[u32; 2]]);

impl Display for Pairs<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Pairs(robots, pairs) = self;
        for (index, pair) in pairs.iter().take(NAMED_PAIRS).enumerate() {
            let [a, b] = pair.map(|body| robots.body_name(body));
            write!(formatter, "{}{a} with {b}", if index == 0 { "" } else { ", " })?;
        }
        match pairs.len().saturating_sub(NAMED_PAIRS) {
            0 => Ok(()),
            more => write!(formatter, ", and {more} more pairs"),
        }
    }
}
