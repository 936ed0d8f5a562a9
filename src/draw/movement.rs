//! The picture of a movement.

use std::fmt;

use super::animation::Film;
use super::figure::{Role, figures};
use super::layer::Layer;
use super::legend::{self, Row};
use super::page::{Inset, Page};
use super::settings::{Moment, Settings};
use super::still;
use super::svg::Svg;
use super::text::{Lazy, Length, counted, resolved, rounded};
use crate::memory::TryGrow;
use crate::motion::Replay;
use crate::scene::lineage;
use crate::{Contact, Error, Interval, Movement, Result, Scene, TimedGap};

/// The least gap can cost far more than the proof, and is only drawn if this many steps find it.
const GAP_BUDGET: u64 = 20_000_000;

pub(super) fn draw(
    svg: &mut Svg,
    settings: &Settings,
    scene: &mut Scene,
    movement: &Movement,
) -> Result<()> {
    let contact = scene.first_contact(movement)?;
    if let Moment::At(time) = settings.moment {
        return instant(svg, settings, scene, movement, contact, time);
    }
    let least = if contact.is_none() { least_gap(scene, movement)? } else { None };
    let replay = Replay::new(scene, movement);
    let whole = replay.duration()?;
    let closest = least.filter(|_| settings.moment == Moment::Contact).map(|least| least.time);
    let end = contact.map(|contact| contact.time).or(closest).unwrap_or(whole.end);
    let during = Interval { end, ..whole };
    let film = Film::new(replay, during, settings);
    let film = film.as_ref();
    let at = |time| figures(scene, settings, |body| replay.frame(body, time));
    let time = |time| resolved(time, (whole.end - whole.start) / 10.0);

    let pair = contact.map(|contact| [contact.a, contact.b]);
    let mut last = at(during.end)?;
    pair.iter().flatten().for_each(|&body| last[body as usize].role = Role::Hit);
    let point = contact.map(|contact| contact.point);
    let layer = Layer { figures: &last, contacts: point.as_slice(), ..Layer::default() };
    let mut legend = legend::rows(&layer, "body that collides")?;
    legend.try_extend(film.map(|_| legend::trail(&layer)))?;

    if let Some(contact) = contact {
        let layer = Layer { pair: &[contact.a, contact.b], ..layer };
        let [a, b] = [contact.a, contact.b].map(|body| settings.name(body));
        let verdict = &format_args!("Collision: first {a} and {b}, at time {}", time(contact.time));
        let (centre, span) = (contact.point, layer.neighbourhood() / 2.0);
        let inset = Some(Inset { layer, centre, span, caption: &"The first contact" });
        let strays = |body| movement.deviation(body) != (0.0, 0.0);
        let may_stray =
            layer.pair.iter().flat_map(|&body| lineage(scene.bodies(), body)).any(strays);
        let remark =
            &"They are drawn on their paths. Lag or deviation may close the gap that is left.";
        Page { verdict, layer, film, inset, legend }.draw_with(
            may_stray.then_some(remark),
            svg,
            settings,
        )
    } else if let Some(TimedGap { time: when, gap }) = least {
        legend.try_push(Row::Measure("least gap"))?;
        let (pair, then) = (&[gap.a, gap.b], at(when)?);
        let ([a, b], length) =
            (pair.map(|body| settings.name(body)), Length(gap.gap, &settings.unit));
        let verdict =
            &format_args!("Clear throughout: the least gap is {length}, between {a} and {b}");
        let caption = &format_args!("The least gap, at time {}", time(when));
        let inset = Some(Inset::of_gap(Layer { figures: &then, pair, ..layer }, gap, caption));
        let measure = closest.map(|_| gap.into());
        Page { verdict, layer: Layer { pair, measure, ..layer }, film, inset, legend }
            .draw(svg, settings)
    } else {
        let among = counted(last.len(), "body", "bodies");
        let verdict = &format_args!("Clear throughout: no collision among {among}");
        Page { verdict, layer, film, inset: None, legend }.draw(svg, settings)
    }
}

/// A check of the bodies where they are at `time`, under the verdict on the whole movement.
fn instant(
    svg: &mut Svg,
    settings: &Settings,
    scene: &Scene,
    movement: &Movement,
    contact: Option<Contact>,
    time: f64,
) -> Result<()> {
    let (replay, mut posed) = (Replay::new(scene, movement), scene.try_clone()?);
    for body in movement.bodies().filter(|&body| !movement.path(body).is_empty()) {
        posed.set_pose(body, replay.pose(body, time))?;
    }
    let heading = Lazy(|out: &mut fmt::Formatter| {
        write!(out, "Time {} of a movement that ", rounded(time, 9))?;
        let Some(contact) = contact else { return out.write_str("is clear throughout") };
        let [a, b] = [contact.a, contact.b].map(|body| settings.name(body));
        write!(out, "collides: first {a} and {b}, at time {}", rounded(contact.time, 6))
    });
    still::check(svg, settings, &mut posed, Some(&heading))
}

/// `None` also for bodies that start in contact and may part, whose least gap would only confuse.
fn least_gap(scene: &mut Scene, movement: &Movement) -> Result<Option<TimedGap>> {
    match scene.least_clearance(&movement.with_budget_of_at_most(GAP_BUDGET)?) {
        Err(Error::BudgetSpent) => Ok(None),
        least => Ok(least?.filter(|least| least.gap.gap > 0.0)),
    }
}
