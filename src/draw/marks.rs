//! What is drawn over the bodies: intersections, contacts and a measured line.

use super::figure::Role;
use super::glyph::GLYPHS;
use super::layer::{Layer, Measure};
use super::pen::Pen;
use super::svg::{At, Px, Svg};
use super::text::Length;
use super::thinning::thinned;
use super::view::{Extent, View};
use crate::memory::TryGrow;
use crate::{Intersection, IntersectionKind, Point, Result};

/// Of the signs of one kind in a square of this many pixels, one is drawn.
const CELL: f64 = 3.0;
/// With more signs than this in a panel they are drawn smaller, and names do not avoid them.
const FEW: usize = 150;
/// So few signs stay large enough to be found, however small the bodies are.
const VERY_FEW: usize = 12;
/// Bodies of this many pixels take signs of the full size.
const ROOMY_BODY: f64 = 48.0;
/// Signs smaller than this share of the full size are plain dots, with no rim to hide a body.
const LEAST_SIZE: f64 = 0.28;
/// The tolerance is drawn once it is this many pixels, and so clear of the sign.
const LEAST_TOLERANCE: f64 = 9.0;
const RING: &str = "m-6 0a6 6 0 0 0 12 0a6 6 0 0 0-12 0z";
const SQUARE: &str = "m-6-6h12v12h-12z";

/// A kind of sign.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sign {
    Record(IntersectionKind),
    /// A collision that no record shows.
    Contact,
    /// The tip of a robot that does not arrive.
    Stuck,
}

impl Sign {
    pub fn all() -> impl Iterator<Item = Sign> {
        IntersectionKind::ALL.into_iter().map(Sign::Record).chain([Sign::Contact, Sign::Stuck])
    }

    /// Draws the sign at each place, `size` times as large as in the legend.
    pub fn draw(self, svg: &mut Svg, places: &[Point], size: f64) -> Result<()> {
        let glyph = |kind| GLYPHS[kind as usize % GLYPHS.len()];
        let (class, name, glyph) = match self {
            Sign::Record(kind) if kind.is_overlap() => ("hollow", kind.name(), glyph(kind)),
            Sign::Record(kind) => ("sign", kind.name(), glyph(kind)),
            Sign::Contact => ("contact", "contact", RING),
            Sign::Stuck => ("contact", "halt", SQUARE),
        };
        write!(svg, r#"<path class="{class} {name}" transform="scale({size})" d=""#)?;
        places.iter().try_for_each(|&at| write!(svg, "M{}{glyph}", At(at * size.recip())))?;
        svg.put("\"/>\n")
    }

    /// Where the layer has this sign, in the scene.
    pub fn places<'a>(self, layer: &'a Layer) -> impl Iterator<Item = Point> + 'a {
        let records = layer.records.iter().filter(move |record| self == Sign::Record(record.kind));
        let contacts = if self == Sign::Contact { layer.contacts } else { &[] };
        let figures = if self == Sign::Stuck { layer.figures } else { &[] };
        let stuck = figures.iter().filter(|figure| figure.role == Role::Stuck);
        let tips = stuck.filter_map(|figure| Some(figure.frame.place(figure.tip()?)));
        records.map(middle).chain(contacts.iter().copied()).chain(tips)
    }
}

pub(super) fn middle(record: &Intersection) -> Point {
    (record.point + record.end) * 0.5
}

pub(super) fn shows_tolerance(layer: &Layer, view: View) -> bool {
    let pixels = layer.tolerance * view.scale;
    !layer.records.is_empty() && (LEAST_TOLERANCE..view.sides.x).contains(&pixels)
}

/// Draws the marks of a layer, and adds to `taken` the boxes that names should keep off.
pub(super) fn draw(
    svg: &mut Svg,
    layer: &Layer,
    view: View,
    unit: &str,
    taken: &mut Vec<Extent>,
) -> Result<()> {
    bands(svg, layer.records, view)?;
    let mut signs = in_view(layer, view)?;
    let count = signs.iter().map(|(_, places)| places.len()).sum();
    let body = layer.usual_size() * view.scale;
    let size = sign_size(count, body);
    if size < LEAST_SIZE {
        specks(svg, layer, view, body)?;
        signs.clear();
    }
    for (sign, places) in signs.iter().filter(|(_, places)| !places.is_empty()) {
        if count <= FEW {
            taken.try_extend(places.iter().map(|&at| Extent::at(at).grown(7.0, 7.0)))?;
        }
        if count <= FEW && shows_tolerance(layer, view) {
            let radius = Px(layer.tolerance * view.scale);
            for at in places {
                let (x, y) = (Px(at.x), Px(at.y));
                writeln!(svg, r#"<circle class="tolerance" cx="{x}" cy="{y}" r="{radius}"/>"#)?;
            }
        }
        sign.draw(svg, places, size)?;
    }
    layer.measure.map_or(Ok(()), |line| measure(svg, line, view, unit, taken))
}

/// The pixels of each kind of sign.
fn in_view(layer: &Layer, view: View) -> Result<Vec<(Sign, Vec<Point>)>> {
    let mut signs = Vec::new();
    for sign in Sign::all() {
        signs.try_push((sign, thinned(sign.places(layer), view, CELL)?))?;
    }
    Ok(signs)
}

pub(super) fn shows_specks(layer: &Layer, view: View) -> Result<bool> {
    let count = in_view(layer, view)?.iter().map(|(_, places)| places.len()).sum();
    Ok(sign_size(count, layer.usual_size() * view.scale) < LEAST_SIZE)
}

/// The share of their full size at which `count` signs leave bodies of so many pixels to be seen.
fn sign_size(count: usize, body: f64) -> f64 {
    let by_count = [(FEW, 1.0), (10 * FEW, 0.5)].iter().find(|(most, _)| count <= *most);
    let by_body = (body / ROOMY_BODY).max(if count <= VERY_FEW { 0.7 } else { 0.0 });
    (20.0 * by_body.min(by_count.map_or(0.3, |(_, size)| *size))).round() / 20.0
}

/// One dot for all the signs on a body of so many pixels.
fn specks(svg: &mut Svg, layer: &Layer, view: View, body: f64) -> Result<()> {
    let places =
        thinned(Sign::all().flat_map(|sign| sign.places(layer)), view, body.max(2.0 * CELL))?;
    write!(svg, r#"<path class="speck" stroke-width="{}" d=""#, Px((body / 4.0).clamp(1.2, 3.0)))?;
    places.iter().try_for_each(|&at| write!(svg, "M{}h0", At(at)))?;
    svg.put("\"/>\n")
}

/// The stretches of the overlaps that are longer than their signs.
fn bands(svg: &mut Svg, records: &[Intersection], view: View) -> Result<()> {
    let shows = |record: &&Intersection| {
        let pixels = view.pixels(Extent::of([record.point, record.end]));
        pixels.size() > CELL && pixels.meets(view.panel(0.0))
    };
    let mut overlaps = records.iter().filter(shows).peekable();
    if overlaps.peek().is_none() {
        return Ok(());
    }
    svg.path("band", |svg| {
        let mut pen = Pen::new(svg, view);
        overlaps.try_for_each(|record| pen.segment(record.point, record.end))
    })
}

/// A line with a bar across each end, and its length beside it if it is long enough to see.
fn measure(
    svg: &mut Svg,
    Measure { from, to, length }: Measure,
    view: View,
    unit: &str,
    taken: &mut Vec<Extent>,
) -> Result<()> {
    let across =
        (to - from).unit().map_or(Point::new(0.0, 1.0), |along| Point::new(along.y, along.x));
    let ends = [from, to].map(|end| view.pixel(end));
    svg.path("measure", |svg| {
        Pen::new(svg, view).segment(from, to)?;
        let mut seen = ends.into_iter().filter(|&end| view.panel(0.0).holds(end));
        seen.try_for_each(|end| {
            write!(svg, "M{}L{}", At(end - across * 5.0), At(end + across * 5.0))
        })
    })?;
    taken.try_push(Extent::of(ends).grown(3.0, 3.0))?;
    if let Some(seen) = view.seen_part(ends).filter(|&seen| is_worth_a_number(seen, view)) {
        let half = Point::new(26.0 + 4.0 * unit.chars().count().min(12) as f64, 8.0);
        let clear = 6.0 + half.x * across.x.abs() + half.y * across.y.abs();
        let side = if across.y > 0.0 { -clear } else { clear };
        let room = view.panel(0.0).grown(-half.x, -half.y);
        let at = room.clamp((seen[0] + seen[1]) * 0.5 + across * side);
        svg.label("length", at + Point::new(0.0, 4.5), Length(length, unit))?;
        taken.try_push(Extent::at(at).grown(half.x, half.y))?;
    }
    Ok(())
}

/// A short line in an overview is read in the inset instead.
fn is_worth_a_number(ends: [Point; 2], view: View) -> bool {
    (ends[1] - ends[0]).length() >= 24.0 || view.is_inset
}
