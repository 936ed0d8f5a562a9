//! The picture of an assignment.

use std::fmt;

use super::figure::Role;
use super::layer::Layer;
use super::legend;
use super::page::{Inset, Page};
use super::plan::{Stage, instant};
use super::settings::Settings;
use super::svg::Svg;
use super::targets::{Fate, Outcome, Targets};
use super::text::{Lazy, counted, rounded};
use crate::error::invalid;
use crate::limits::check_number;
use crate::memory::{TryGrow, try_collect};
use crate::{Assignment, Movement, Result, Robots, Scene, Target};

pub(super) fn draw(
    svg: &mut Svg,
    settings: &Settings,
    scene: &Scene,
    routes: &Movement,
    list: &[Target],
    assignment: &Assignment,
) -> Result<()> {
    let outcomes = outcomes(&settings.robots, list, assignment)?;
    let mut stage = Stage::new(scene, routes, settings)?;
    for (robot, _) in (0..).zip(&assignment.targets).filter(|(_, target)| target.is_none()) {
        stage.cast(robot, Role::Idle, settings)?;
    }
    let (targets, film) = (Targets { list, outcomes: &outcomes }, stage.film.as_ref());
    let layer = Layer { figures: &stage.figures, targets: Some(targets), ..Layer::default() };
    let mut legend = legend::rows(&layer, "")?;
    legend.try_extend(film.map(|_| legend::trail(&layer)))?;

    let verdict = &Lazy(|out: &mut fmt::Formatter| {
        let (when, taken) = (instant(settings), targets.with(Fate::Taken).count());
        let (all, weight) =
            (counted(list.len(), "target", "targets"), rounded(assignment.weight, 7));
        write!(out, "{when}{taken} of {all} taken: the weight is {weight}, ")?;
        if assignment.weight < assignment.bound {
            write!(out, "of at most {}", rounded(assignment.bound, 7))?;
        } else {
            out.write_str("the greatest there is")?;
        }
        if stage.duration > 0.0 {
            write!(out, ". The routes take {} s", rounded(stage.duration, 4))?;
        }
        Ok(())
    });
    let weight = |target: &u32| list[*target as usize].weight;
    let heaviest = targets.with(Fate::Left).min_by(|a, b| weight(b).total_cmp(&weight(a)));
    let Some(heaviest) = heaviest else {
        return Page { verdict, layer, film, inset: None, legend }.draw(svg, settings);
    };
    let inset = Some(Inset {
        layer,
        centre: list[heaviest as usize].position,
        span: 3.5 * layer.usual_size(),
        caption: &format_args!("{}, the heaviest left", targets.called(heaviest)),
    });
    let remark = &targets.story(heaviest, settings);
    Page { verdict, layer, film, inset, legend }.draw_with(Some(remark), svg, settings)
}

fn outcomes<'a>(
    robots: &Robots,
    targets: &[Target],
    assignment: &'a Assignment,
) -> Result<Vec<Outcome<'a>>> {
    for target in targets {
        target.position.checked("a target")?;
        check_number(target.weight, "a target's weight")?;
    }
    let taken = (0..).zip(&assignment.targets);
    let taken = taken.filter_map(|(robot, target)| Some(((*target)?, Outcome::TakenBy(robot))));
    let left = assignment.left_out.iter().map(|left| (left.target, Outcome::Left(left)));
    let mut all = try_collect(taken.chain(left))?;
    all.sort_unstable_by_key(|&(target, _)| target);
    let numbers = all.iter().map(|&(target, _)| target as usize);
    if assignment.targets.len() != robots.len() || !numbers.eq(0..targets.len()) {
        return Err(invalid!("the assignment is of other robots or targets"));
    }
    try_collect(all.into_iter().map(|(_, outcome)| outcome))
}

/// Those of the plan, or else each robot stands where it is assigned.
pub(super) fn routes(robots: &Robots, assignment: &Assignment) -> Result<Movement> {
    let mut movement = Movement::new();
    if let Some(plan) = &assignment.plan {
        return movement.set_routes(robots, &plan.routes).map(|()| movement);
    }
    robots.check_configuration(&assignment.configuration)?;
    let mut routes = Vec::new();
    for robot in 0..robots.len() as u32 {
        let values = &assignment.configuration[robots.values_of(robot)?];
        routes.try_push(try_collect([0.0].iter().chain(values).copied())?)?;
    }
    movement.set_routes(robots, &routes).map(|()| movement)
}
