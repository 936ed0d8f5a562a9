//! `gpci assign`.

mod demands;
mod report;

use anyhow::{Context, Result};
use gpci::{AssignOptions, Assignment, Document, Target};

use super::instrument::Instrument;
use crate::args;
use crate::progress::Progress;
use crate::read::{self, file_name};
use crate::report::Report;
use report::Assigned;

pub fn run(args: &args::Assign, document: Document) -> Result<Box<dyn Report>> {
    let mut instrument = Instrument::new(document, &args.planning, &args.common)?;
    let mut reading = args.common.read.options();
    reading.more_tables = true;
    let plans = args.plan || args.from.is_some();
    let start = plans.then(|| instrument.start(args.from.as_deref(), &reading)).transpose()?;
    reading.more_tables = false;
    let mut targets = read::targets(&args.targets, &mut instrument.document, &reading)?;
    demands::pin(&args.pins, &instrument.robots, &mut targets)?;

    let mut assignment = assign(args, &instrument, &targets, start.as_deref())?;
    settle(&mut instrument, &mut assignment)?;
    let (out, out_routes) = (args.out.clone(), args.out_routes.clone());
    Ok(Box::new(Assigned { instrument, targets, assignment, out, out_routes }))
}

fn assign(
    args: &args::Assign,
    instrument: &Instrument,
    targets: &[Target],
    start: Option<&[f64]>,
) -> Result<Assignment> {
    let (Instrument { scene, robots, movement, .. }, planning) = (instrument, &args.planning);
    let fibres = demands::fibres(&args.fibres, robots)?;
    let fibres = Vec::from_iter(fibres.iter().map(|(&kind, robots)| (kind, robots.as_slice())));
    let least = Vec::from_iter(args.least.iter().map(|(class, count)| (class.as_str(), *count)));
    let progress = Progress::new(robots.len());
    let mut follower = progress.follower();
    let mut options = AssignOptions::default();
    options.fibres = &fibres;
    options.least = &least;
    options.start = start;
    options.movement = Some(movement);
    options.max_waypoints = planning.max_waypoints.map_or(options.max_waypoints, |n| n as usize);
    options.max_duration = planning.max_duration.unwrap_or(options.max_duration);
    options.effort = planning.effort;
    options.seed = planning.seed;
    options.threads = instrument.threads;
    options.progress = Some(&mut follower);
    let assignment =
        scene.assign(robots, targets, options).map_err(|error| instrument.named(error));
    assignment.with_context(|| file_name(&args.common.file))
}

/// See [`Instrument::settle`]. To it, a configuration is routes that stand still.
fn settle(instrument: &mut Instrument, assignment: &mut Assignment) -> Result<()> {
    let mut standing = Vec::new();
    for robot in 0..instrument.robots.len() as u32 {
        standing.push(
            [&[0.0], &assignment.configuration[instrument.robots.values_of(robot)?]].concat(),
        );
    }
    instrument.settle(&mut standing)?;
    assignment.configuration = standing.iter().flat_map(|route| &route[1..]).copied().collect();
    assignment.plan.iter_mut().try_for_each(|plan| instrument.settle(&mut plan.routes))
}
