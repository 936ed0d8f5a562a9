//! An assignment, for people and as JSON.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use gpci::{Assignment, Document, Drawing, LeftOut, Target};
use serde::Serialize;

use crate::commands::instrument::{Instrument, Route, keyword};
use crate::commands::plan::summary;
use crate::report::Report;
use crate::write::{self, Named, Names, counted, printable, short};

pub struct Assigned {
    pub instrument: Instrument,
    pub targets: Vec<Target>,
    pub assignment: Assignment,
    pub out: Option<PathBuf>,
    pub out_routes: Option<PathBuf>,
}

/// What one robot does.
#[derive(Serialize)]
struct Task<'a> {
    robot: &'a str,
    target: Option<&'a str>,
    joints: Vec<f64>,
}

impl Assigned {
    fn target_name(&self, target: u32) -> &str {
        &self.targets[target as usize].name
    }

    fn tasks(&self) -> impl ExactSizeIterator<Item = Task<'_>> {
        let Assigned { instrument, assignment, .. } = self;
        (0..instrument.robots.len() as u32).zip(&assignment.targets).map(|(robot, target)| {
            let own = instrument.robots.values_of(robot).unwrap_or_default();
            Task {
                robot: instrument.robot_name(robot),
                target: target.map(|target| self.target_name(target)),
                joints: instrument.numbers(robot, &assignment.configuration[own]),
            }
        })
    }

    fn reason(&self, left: &LeftOut) -> String {
        left.explain(|target| self.target_name(target), |body| self.document().label(body))
    }

    fn list_left_out(&self, out: &mut dyn Write, all: bool) -> io::Result<()> {
        let mut left = Vec::from_iter(&self.assignment.left_out);
        if left.is_empty() {
            return Ok(());
        }
        let mut counts = BTreeMap::new();
        left.iter().for_each(|one| *counts.entry(keyword(one.reason)).or_insert(0) += 1);
        let counts = counts.iter().map(|(kind, n)| format!("{}: {n}", kind.replace('_', " ")));
        let targets = counted(left.len(), "target", "targets");
        writeln!(
            out,
            "Left out: {targets} ({}), the heaviest first",
            Vec::from_iter(counts).join(", ")
        )?;
        let weight = |one: &LeftOut| self.targets[one.target as usize].weight;
        left.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let line = |one: &LeftOut| {
            let (name, weight) = (self.target_name(one.target), short(weight(one)));
            printable(&format!("{name}, of weight {weight}: {}", self.reason(one))).into_owned()
        };
        write::list(out, left.into_iter().map(line), all)
    }
}

impl Report for Assigned {
    fn document(&self) -> &Document {
        &self.instrument.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        let Instrument { scene, robots, .. } = &self.instrument;
        Ok(drawing.assignment(scene, robots, &self.targets, &self.assignment)?)
    }

    fn save(&self) -> Result<()> {
        if let Some(path) = &self.out {
            let names = Vec::from_iter(self.tasks().map(|task| task.target.unwrap_or_default()));
            self.document().write_joints(path, &self.assignment.configuration, &names)?;
        }
        if let (Some(path), Some(plan)) = (&self.out_routes, &self.assignment.plan) {
            self.document().write_routes(path, &plan.routes)?;
        }
        Ok(())
    }

    fn text(&self, out: &mut dyn Write, all: bool) -> io::Result<()> {
        let Assigned { instrument, assignment, .. } = self;
        writeln!(
            out,
            "Assigned: {} of {}, at their x and y in the focal plane, among {}",
            assignment.targets.iter().flatten().count(),
            counted(self.targets.len(), "target", "targets"),
            counted(instrument.robots.len(), "robot", "robots")
        )?;
        let (weight, bound) = (short(assignment.weight), short(assignment.bound));
        writeln!(out, "  The weight is {weight}, and the upper bound is {bound}")?;
        if let Some(plan) = &assignment.plan {
            writeln!(out, "  {}", summary(instrument, plan))?;
        }
        let line = |(task, robot): (Task, &gpci::Robot)| {
            let values = robot.joints.iter().zip(task.joints);
            let values = values.map(|(joint, number)| format!("{} {}", joint.name, short(number)));
            let does = task.target.map_or("is idle".into(), |target| format!("takes {target}"));
            printable(&format!("{} {does}: {}", task.robot, Vec::from_iter(values).join(", ")))
                .into_owned()
        };
        write::list(out, self.tasks().zip(instrument.robots.iter()).map(line), all)?;
        self.list_left_out(out, all)
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Keys<'a> {
            weight: f64,
            bound: f64,
            robots: Vec<Task<'a>>,
            left_out: Vec<Left<'a>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            duration: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            routes: Option<Vec<Route<'a>>>,
        }
        #[derive(Serialize)]
        struct Left<'a> {
            target: &'a str,
            reason: String,
            kind: String,
            bodies: &'a [u32],
            rivals: Vec<&'a str>,
        }
        let Assignment { weight, bound, left_out, plan, .. } = &self.assignment;
        let left_out = left_out.iter().map(|left| Left {
            target: self.target_name(left.target),
            reason: self.reason(left),
            kind: keyword(left.reason),
            bodies: &left.bodies,
            rivals: left.rivals.iter().map(|&rival| self.target_name(rival)).collect(),
        });
        let answer = Keys {
            weight: *weight,
            bound: *bound,
            robots: self.tasks().collect(),
            left_out: left_out.collect(),
            duration: plan.as_ref().map(|plan| plan.duration),
            routes: plan.as_ref().map(|plan| self.instrument.routes(&plan.routes)),
        };
        write::json(out, &Named { answer, names: Names::of(self.document()) })
    }
}
