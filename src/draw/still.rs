//! Pictures of a scene as it stands: its intersections, and a check.

use std::fmt::Display;

use super::figure::{Figure, Role, figures};
use super::layer::{Layer, Measure};
use super::legend::{self, Row};
use super::marks::middle;
use super::page::{Inset, Page};
use super::settings::Settings;
use super::svg::Svg;
use super::text::{Length, counted};
use crate::memory::TryGrow;
use crate::{
    BodyPair, Error, Gap, Intersection, IntersectionKind, Intersections, Method, Point, Result,
    Scene,
};

/// A check marks no intersections if there are more than this. They could not be told apart.
const MOST_CHECK_RECORDS: usize = 200_000;

pub(super) fn intersections(svg: &mut Svg, settings: &Settings, scene: &mut Scene) -> Result<()> {
    let mut records = Intersections::new();
    scene.intersect(Method::Auto, &mut records)?;
    let figures = marked(scene, settings, records.iter().map(bodies))?;
    let tolerance = scene.world.tolerance.step;
    let layer = Layer { figures: &figures, records: &records, tolerance, ..Layer::default() };
    let legend = legend::rows(&layer, "body with an intersection")?;
    let among = counted(figures.len(), "body", "bodies");
    let Some(first) = records.first() else {
        let verdict = &format_args!("No outlines meet among {among}");
        return Page { verdict, layer, film: None, inset: None, legend }.draw(svg, settings);
    };
    let layer = Layer { pair: &[first.a.body, first.b.body], ..layer };
    let (centre, span) = close_up(&records, tolerance);
    let [a, b] = [first.a.body, first.b.body].map(|body| settings.name(body));
    let found = counted(records.len(), "intersection", "intersections");
    let verdict = &format_args!("{found} among {among}: first {a} and {b}");
    let inset = Some(Inset { layer, centre, span, caption: &"The first intersection" });
    Page { verdict, layer, film: None, inset, legend }.draw(svg, settings)
}

/// For an instant of a movement, `heading` is the verdict on the whole, and the check's goes under it.
pub(super) fn check(
    svg: &mut Svg,
    settings: &Settings,
    scene: &mut Scene,
    heading: Option<&dyn Display>,
) -> Result<()> {
    let mut pairs = Vec::new();
    scene.collisions(&mut pairs)?;
    let Some(&first) = pairs.first() else { return clear(svg, settings, scene, heading) };
    let records = records_between_bodies(scene)?;
    let own = |pair| &records[records.partition_point(|record| bodies(record) < pair)..];
    let has_record = |pair| own(pair).first().is_some_and(|record| bodies(record) == pair);
    let mut contacts = Vec::new();
    for &pair in pairs.iter().filter(|&&pair| !has_record(pair)) {
        contacts.try_extend(scene.gap(pair.a, pair.b)?.map(midway))?;
    }
    let tolerance = scene.world.tolerance.step;
    let (centre, span) = match scene.gap(first.a, first.b)? {
        Some(gap) if !has_record(first) => {
            let is_shallow = gap.gap != 0.0 && gap.point_a != gap.point_b;
            (midway(gap), if is_shallow { 16.0 * gap.gap.abs() } else { f64::INFINITY })
        }
        _ => close_up(own(first), tolerance),
    };

    let figures = marked(scene, settings, pairs.iter().copied())?;
    let (pair, contacts) = (&[first.a, first.b], &contacts);
    let layer = Layer {
        figures: &figures,
        records: &records,
        contacts,
        tolerance,
        pair,
        ..Layer::default()
    };
    let [a, b] = pair.map(|body| settings.name(body));
    let (found, among) =
        (counted(pairs.len(), "pair", "pairs"), counted(figures.len(), "body", "bodies"));
    let order = if pairs.len() > 1 { "first " } else { "" };
    let verdict = &format_args!("Collision: {found} among {among}, {order}{a} and {b}");
    let inset = Some(Inset { layer, centre, span, caption: &"The first contact" });
    let legend = legend::rows(&layer, "body that collides")?;
    under(heading, Page { verdict, layer, film: None, inset, legend }, svg, settings)
}

fn clear(
    svg: &mut Svg,
    settings: &Settings,
    scene: &mut Scene,
    heading: Option<&dyn Display>,
) -> Result<()> {
    let gap = scene.clearance()?;
    let figures = marked(scene, settings, [])?;
    let layer = Layer { figures: &figures, measure: gap.map(Measure::from), ..Layer::default() };
    let mut legend = legend::rows(&layer, "")?;
    let Some(gap) = gap else {
        let among = counted(figures.len(), "body", "bodies");
        let verdict = &format_args!("Clear, but no pair was tested among {among}");
        return under(
            heading,
            Page { verdict, layer, film: None, inset: None, legend },
            svg,
            settings,
        );
    };
    legend.try_push(Row::Measure("least gap"))?;
    let layer = Layer { pair: &[gap.a, gap.b], ..layer };
    let ([a, b], length) =
        ([gap.a, gap.b].map(|body| settings.name(body)), Length(gap.gap, &settings.unit));
    let verdict = &format_args!("Clear: the least gap is {length}, between {a} and {b}");
    let inset = Some(Inset::of_gap(layer, gap, &"The least gap"));
    under(heading, Page { verdict, layer, film: None, inset, legend }, svg, settings)
}

fn under(
    heading: Option<&dyn Display>,
    page: Page,
    svg: &mut Svg,
    settings: &Settings,
) -> Result<()> {
    let Some(verdict) = heading else { return page.draw(svg, settings) };
    let remark = &format_args!("A check of this instant alone gives: {}", page.verdict);
    Page { verdict, ..page }.draw_with(Some(remark), svg, settings)
}

impl<'a> Inset<'a> {
    pub fn of_gap(layer: Layer<'a>, gap: Gap, caption: &'a dyn Display) -> Self {
        let layer = Layer { measure: Some(gap.into()), ..layer };
        Inset { layer, centre: midway(gap), span: 8.0 * gap.gap.abs(), caption }
    }
}

fn bodies(record: &Intersection) -> BodyPair {
    BodyPair { a: record.a.body, b: record.b.body }
}

fn midway(gap: Gap) -> Point {
    (gap.point_a + gap.point_b) * 0.5
}

fn marked<'a>(
    scene: &'a Scene,
    settings: &Settings,
    pairs: impl IntoIterator<Item = BodyPair>,
) -> Result<Vec<Figure<'a>>> {
    let mut figures = figures(scene, settings, |body| scene.world.fresh_frame(body))?;
    for body in pairs.into_iter().flat_map(|pair| [pair.a, pair.b]) {
        figures[body as usize].role = Role::Hit;
    }
    Ok(figures)
}

fn records_between_bodies(scene: &mut Scene) -> Result<Intersections> {
    let (own, mut records) = (scene.settings, Intersections::new());
    scene.set_self_intersections(false);
    scene.set_max_records(MOST_CHECK_RECORDS);
    let found = scene.intersect(Method::Auto, &mut records);
    scene.settings = own;
    match found {
        Ok(()) | Err(Error::LimitExceeded(_)) => Ok(records),
        Err(error) => Err(error),
    }
}

/// The centre and width of a view of the first record: with the tolerance round it if that may have
/// decided its type, or else with the nearest record of the same two bodies.
fn close_up(records: &[Intersection], tolerance: f64) -> (Point, f64) {
    let Some(first) = records.first() else { return (Point::ZERO, f64::INFINITY) };
    let at = middle(first);
    if first.kind.is_overlap() {
        return (at, 2.0 * (first.end - first.point).length());
    } else if first.kind != IntersectionKind::XIntersection && tolerance > 0.0 {
        return (at, 8.0 * tolerance);
    }
    let others = records.iter().take_while(|record| bodies(record) == bodies(first));
    let distances = others.map(|record| (middle(record) - at).length());
    (at, 5.0 * distances.filter(|&distance| distance > 0.0).fold(f64::INFINITY, f64::min))
}
