//! `gpci plan`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use gpci::{Document, Drawing, Plan, PlanOptions, Stuck};
use serde::Serialize;

use super::instrument::{Instrument, Route, keyword};
use crate::args;
use crate::progress::Progress;
use crate::read::{self, file_name};
use crate::report::Report;
use crate::write::{self, Named, Names, counted, printable, short};

struct Planned {
    instrument: Instrument,
    plan: Plan,
    out: Option<PathBuf>,
}

pub fn run(args: &args::Plan, document: Document) -> Result<Box<dyn Report>> {
    let mut instrument = Instrument::new(document, &args.planning, &args.common)?;
    let mut reading = args.common.read.options();
    reading.more_tables = args.to.is_some();
    let from = instrument.start(args.from.as_deref(), &reading)?;
    reading.more_tables = false;
    let to = match &args.to {
        Some(path) => read::joints(path, &mut instrument.document, &reading)?,
        None => instrument.robots.parked()?,
    };
    let mut plan =
        plan(args, &instrument, &from, &to).with_context(|| file_name(&args.common.file))?;
    instrument.settle(&mut plan.routes)?;
    Ok(Box::new(Planned { instrument, plan, out: args.out.clone() }))
}

fn plan(args: &args::Plan, instrument: &Instrument, from: &[f64], to: &[f64]) -> Result<Plan> {
    let (Instrument { scene, robots, movement, .. }, planning) = (instrument, &args.planning);
    let progress = Progress::new(robots.len());
    let mut follower = progress.follower();
    let mut options = PlanOptions::default();
    options.movement = Some(movement);
    options.max_waypoints = planning.max_waypoints.map_or(options.max_waypoints, |n| n as usize);
    options.max_duration = planning.max_duration.unwrap_or(options.max_duration);
    options.step_aside = !args.no_step_aside;
    options.effort = planning.effort;
    options.seed = planning.seed;
    options.threads = instrument.threads;
    options.progress = Some(&mut follower);
    scene.plan(robots, from, to, options).map_err(|error| instrument.named(error))
}

/// A sentence on what the routes ask of the robots.
pub fn summary(instrument: &Instrument, plan: &Plan) -> String {
    let routes = instrument.robots.iter().zip(&plan.routes);
    let waypoints = routes.map(|(robot, route)| route.len() / (1 + robot.joints.len()));
    match waypoints.clone().filter(|&count| count > 1).count() {
        0 => "No robot moves".into(),
        moving => format!(
            "{} for {} s, with at most {} waypoints each, proved clear at every instant",
            counted(moving, "robot moves", "robots move"),
            short(plan.duration),
            waypoints.max().unwrap_or(0)
        ),
    }
}

impl Planned {
    fn reason(&self, stuck: &Stuck) -> String {
        stuck.explain(|body| self.instrument.document.label(body)).to_string()
    }
}

impl Report for Planned {
    fn document(&self) -> &Document {
        &self.instrument.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        Ok(drawing.plan(&self.instrument.scene, &self.instrument.robots, &self.plan)?)
    }

    fn save(&self) -> Result<()> {
        let write = |path| self.document().write_routes(path, &self.plan.routes);
        Ok(self.out.iter().try_for_each(write)?)
    }

    fn text(&self, out: &mut dyn Write, all: bool) -> io::Result<()> {
        let Planned { instrument, plan, .. } = self;
        let robots = counted(instrument.robots.len(), "robot", "robots");
        match plan.stuck.len() {
            0 => writeln!(out, "Planned: every robot arrives, of {robots}")?,
            stuck => writeln!(out, "Stuck: {stuck} of {robots} cannot arrive")?,
        }
        let line = |stuck: &Stuck| {
            format!("{}: {}", printable(instrument.robot_name(stuck.robot)), self.reason(stuck))
        };
        write::list(out, plan.stuck.iter().map(line), all)?;
        writeln!(out, "  {}", summary(instrument, plan))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Keys<'a> {
            duration: f64,
            stuck: Vec<Halt<'a>>,
            routes: Vec<Route<'a>>,
        }
        #[derive(Serialize)]
        struct Halt<'a> {
            robot: &'a str,
            reason: String,
            kind: String,
            bodies: &'a [u32],
        }
        let Planned { instrument, plan, .. } = self;
        let stuck = plan.stuck.iter().map(|stuck| Halt {
            robot: instrument.robot_name(stuck.robot),
            reason: self.reason(stuck),
            kind: keyword(stuck.reason),
            bodies: &stuck.bodies,
        });
        let routes = instrument.routes(&plan.routes);
        let answer = Keys { duration: plan.duration, stuck: stuck.collect(), routes };
        write::json(out, &Named { answer, names: Names::of(self.document()) })
    }

    fn falls_short(&self) -> bool {
        !self.plan.stuck.is_empty()
    }
}
