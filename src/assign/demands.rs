//! The checks of a list of targets, and its fibres, classes and pins as numbers.

use std::fmt;

use super::lists::{Lists, NONE, filled};
use super::{AssignOptions, Target};
use crate::error::{invalid, over_limit};
use crate::interrupt::sort_by;
use crate::limits::{MAX_VERTICES, check_length};
use crate::memory::{TryGrow, try_collect};
use crate::{Result, Robots};

pub(super) struct Demands<'a> {
    pub targets: &'a [Target],
    pub weights: Vec<f64>,
    /// The classes of which some targets must be taken, in the order of their names.
    pub least: Vec<(&'a str, usize)>,
    /// Each target's place in `least`.
    pub classes: Vec<u32>,
    /// The target that is pinned to each robot.
    pub pins: Vec<u32>,
    /// Each target's list in `carriers`.
    fibres: Vec<u32>,
    /// For each kind of fibre, its robots in order.
    carriers: Lists<u32>,
}

/// "target NAME" or, for one with no name, "target NUMBER".
pub(super) struct Named<'a>(pub &'a [Target], pub u32);

impl fmt::Display for Named<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0[self.1 as usize].name.as_str() {
            "" => write!(formatter, "target {}", self.1),
            name => write!(formatter, "target {name}"),
        }
    }
}

impl<'a> Demands<'a> {
    pub fn new(robots: &Robots, targets: &'a [Target], options: &'a AssignOptions) -> Result<Self> {
        check_targets(targets)?;
        let mut least = sorted_by_name(options.least, "class")?;
        if least.first().is_some_and(|(class, _)| class.is_empty()) {
            return Err(invalid!("a least number is asked of a class with no name"));
        }
        least.retain(|&(_, count)| count > 0);
        let classes = try_collect(targets.iter().map(|target| {
            let place = least.binary_search_by_key(&target.class.as_str(), |demand| demand.0);
            place.map_or(NONE, |place| place as u32)
        }))?;
        let mut demands = Demands {
            targets,
            weights: try_collect(targets.iter().map(|target| target.weight + 0.0))?,
            least,
            classes,
            pins: filled(robots.len(), NONE)?,
            fibres: filled(targets.len(), NONE)?,
            carriers: Lists::new()?,
        };
        demands.read_fibres(robots, options.fibres)?;
        demands.read_pins(robots)?;
        Ok(demands)
    }

    pub fn name(&self, target: u32) -> Named<'a> {
        Named(self.targets, target)
    }

    pub fn has_fibre(&self, robot: u32, target: u32) -> bool {
        let fibre = self.fibres[target as usize];
        fibre == NONE || self.carriers[fibre].binary_search(&robot).is_ok()
    }

    /// Whether no pin ties either of them to another.
    pub fn pins_allow(&self, robot: u32, target: u32) -> bool {
        match self.pins[robot as usize] {
            NONE => self.targets[target as usize].robot.is_none(),
            pinned => pinned == target,
        }
    }

    /// How many of these targets are of each class.
    pub fn counts(&self, targets: impl Iterator<Item = u32>) -> Result<Vec<usize>> {
        let mut counts = filled(self.least.len(), 0)?;
        let classes = targets.map(|target| self.classes[target as usize]);
        classes.filter(|&class| class != NONE).for_each(|class| counts[class as usize] += 1);
        Ok(counts)
    }

    /// Refuses the first class that is short, saying of its targets what `counts` counts.
    pub fn check_counts(&self, counts: &[usize], counted: &str) -> Result<()> {
        match self.least.iter().zip(counts).find(|((_, least), count)| least > count) {
            None => Ok(()),
            Some(((class, least), count)) => Err(invalid!(
                "the demand for at least {least} of class {class} is not met: only {count} {counted}"
            )),
        }
    }

    fn read_fibres(&mut self, robots: &Robots, listed: &[(&str, &[u32])]) -> Result<()> {
        let listed = sorted_by_name(listed, "fibre")?;
        for (fibre, carriers) in &listed {
            for &robot in *carriers {
                robots.robot(robot).map_err(|error| error.at(format_args!("fibre {fibre}")))?;
            }
            self.carriers.items.try_extend(carriers.iter().copied())?;
            self.carriers.end_list()?;
            self.carriers.list_mut(self.carriers.len() as u32 - 1).sort_unstable();
        }
        if self.targets.iter().all(|target| target.fibre.is_empty()) {
            return Ok(());
        }
        let mut by_model = try_collect(robots.iter().map(|robot| robot.model.as_str()).zip(0..))?;
        by_model.sort_unstable();
        let mut models = Vec::new();
        for alike in by_model.chunk_by(|a, b| a.0 == b.0) {
            models.try_push(alike[0].0)?;
            self.carriers.items.try_extend(alike.iter().map(|&(_, robot)| robot))?;
            self.carriers.end_list()?;
        }
        for (number, target) in (0..).zip(self.targets).filter(|(_, own)| !own.fibre.is_empty()) {
            let fibre = target.fibre.as_str();
            let Ok(list) = (listed.binary_search_by_key(&fibre, |kind| kind.0))
                .or_else(|_| models.binary_search(&fibre).map(|model| listed.len() + model))
            else {
                return Err(invalid!(
                    "{} needs the fibre {fibre}, which is neither a listed kind of fibre nor a robot's model",
                    self.name(number)
                ));
            };
            self.fibres[number as usize] = list as u32;
        }
        Ok(())
    }

    fn read_pins(&mut self, robots: &Robots) -> Result<()> {
        for (number, target) in (0..).zip(self.targets) {
            let (Some(robot), name) = (target.robot, self.name(number)) else { continue };
            let own = &robots.robot(robot).map_err(|error| error.at(&name))?.name;
            let earlier = std::mem::replace(&mut self.pins[robot as usize], number);
            if earlier != NONE {
                let earlier = self.name(earlier);
                return Err(invalid!("{earlier} and {name} are both pinned to robot {own}"));
            }
            if !self.has_fibre(robot, number) {
                let fibre = &target.fibre;
                return Err(invalid!(
                    "{name} is pinned to robot {own}, which has no fibre {fibre}"
                ));
            }
        }
        Ok(())
    }
}

fn sorted_by_name<'a, T: Copy>(list: &[(&'a str, T)], what: &str) -> Result<Vec<(&'a str, T)>> {
    let mut sorted = try_collect(list.iter().copied())?;
    sorted.sort_unstable_by_key(|entry| entry.0);
    match sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(twins) => Err(invalid!("the {what} {} is listed twice", twins[0].0)),
        None => Ok(sorted),
    }
}

fn check_targets(targets: &[Target]) -> Result<()> {
    if targets.len() > MAX_VERTICES {
        return Err(over_limit!("{} targets are past the limit of 20 million", targets.len()));
    }
    for (number, target) in (0..).zip(targets) {
        target.position.checked(Named(targets, number))?;
        check_length(target.weight, format_args!("the weight of {}", Named(targets, number)))?;
    }
    // A hash spares nearly every comparison of two texts.
    let hash =
        |name: &str| name.bytes().fold(0_u64, |sum, byte| sum.wrapping_mul(131) ^ byte as u64);
    let named = (0_u32..).zip(targets).filter(|(_, target)| !target.name.is_empty());
    let mut names = try_collect(named.map(|(number, own)| (hash(&own.name), &own.name, number)))?;
    sort_by(&mut names, Ord::cmp)?;
    match names.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
        Some(&[(_, name, first), (_, _, second)]) => {
            Err(invalid!("targets {first} and {second} are both named {name}"))
        }
        _ => Ok(()),
    }
}
