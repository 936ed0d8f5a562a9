//! The key to what a picture holds, and to nothing else.

use std::fmt::{self, Display};

use super::figure::Role;
use super::layer::Layer;
use super::marks::Sign;
use super::svg::{At, Svg};
use super::targets::Fate;
use super::text::{Lazy, Length};
use crate::memory::TryGrow;
use crate::{Point, Result};

pub(super) const ROW_HEIGHT: f64 = 21.0;
const BOX: &str = "m-11-6h22v12h-22z";
const LINE: &str = "m-11 0h22";

pub(super) enum Row<'a> {
    /// A role, and what it means here.
    Figure(Role, &'static str),
    Margin,
    Sign(Sign, usize),
    Tolerance(Length<'a>),
    Measure(&'static str),
    Trail(&'static str),
    Speck,
    Link,
    Tip,
    Target(Fate, usize),
}

/// The rows for the figures and signs of a layer. `hit` says what its marked bodies do.
pub(super) fn rows<'a>(layer: &Layer, hit: &'static str) -> Result<Vec<Row<'a>>> {
    let mut rows = Vec::new();
    let meanings = [
        (Role::Plain, if layer.targets.is_some() { "robot with a target" } else { "body" }),
        (Role::Idle, "idle robot"),
        (Role::Stuck, "robot that is stuck"),
        (Role::Hit, hit),
        (Role::Fixed, "fixed body"),
        (Role::Off, "body that is switched off"),
        (Role::Offset, "offset"),
    ];
    let has = |role| layer.figures.iter().any(|figure| figure.role == role);
    let present = meanings.into_iter().filter(|&(role, _)| has(role));
    rows.try_extend(present.map(|(role, meaning)| Row::Figure(role, meaning)))?;
    rows.try_extend(layer.figures.iter().any(|figure| figure.margin > 0.0).then_some(Row::Margin))?;
    rows.try_extend(
        layer
            .figures
            .iter()
            .any(|figure| figure.link().is_some_and(|end| end != Point::ZERO))
            .then_some(Row::Link),
    )?;
    rows.try_extend(layer.figures.iter().any(|figure| figure.tip().is_some()).then_some(Row::Tip))?;
    if let Some(targets) = layer.targets {
        let counts = Fate::ALL.map(|fate| (fate, targets.with(fate).count()));
        rows.try_extend(
            counts.iter().filter(|count| count.1 > 0).map(|&(fate, n)| Row::Target(fate, n)),
        )?;
    }
    let counts = Sign::all().map(|sign| (sign, sign.places(layer).count()));
    rows.try_extend(counts.filter(|&(_, count)| count > 0).map(|(sign, n)| Row::Sign(sign, n)))?;
    Ok(rows)
}

/// The row for the trails of a film of this layer.
pub(super) fn trail(layer: &Layer) -> Row<'static> {
    let has_robots = layer.figures.iter().any(|figure| figure.limb.is_some());
    Row::Trail(if has_robots { "track of a tip" } else { "track of a body's far end" })
}

pub(super) fn draw(svg: &mut Svg, rows: &[Row], corner: Point) -> Result<()> {
    svg.put("<g class=\"legend\">\n")?;
    for (row, index) in rows.iter().zip(0..) {
        let at = corner + Point::new(12.0, ROW_HEIGHT * (f64::from(index) + 0.5));
        row.sample(svg, at)?;
        svg.label("key", at + Point::new(21.0, 4.5), row.meaning())?;
    }
    svg.put("</g>\n")
}

impl Row<'_> {
    fn sample(&self, svg: &mut Svg, at: Point) -> Result<()> {
        let (role, class, data) = match *self {
            Row::Figure(role, _) => (role.class(), "solid", BOX),
            Row::Margin => (Role::Plain.class(), "margin", BOX),
            Row::Tolerance(_) => ("", "tolerance", "m-7 0a7 7 0 0 0 14 0a7 7 0 0 0-14 0"),
            Row::Measure(_) => ("", "measure", "m-10-5v10m0-5h20m0-5v10"),
            Row::Trail(_) => ("", "trail", LINE),
            Row::Speck => ("", "speck", "h.01"),
            Row::Link => (Role::Plain.class(), "link", LINE),
            Row::Tip => (Role::Plain.class(), "tip", "h0"),
            Row::Target(fate, _) => return fate.draw(svg, &[at], 1.0, None),
            Row::Sign(sign, _) => {
                if matches!(sign, Sign::Record(kind) if kind.is_overlap()) {
                    svg.path("band", |svg| write!(svg, "M{}{LINE}", At(at)))?;
                }
                return sign.draw(svg, &[at], 1.0);
            }
        };
        writeln!(svg, r#"<g class="{role}"><path class="{class}" d="M{}{data}"/></g>"#, At(at))
    }

    fn meaning(&self) -> impl Display {
        Lazy(move |out: &mut fmt::Formatter| match *self {
            Row::Figure(_, meaning) | Row::Measure(meaning) | Row::Trail(meaning) => {
                out.write_str(meaning)
            }
            Row::Margin => out.write_str("margin"),
            Row::Sign(Sign::Record(kind), count) => write!(out, "{} ({count})", kind.name()),
            Row::Sign(Sign::Contact, count) => write!(out, "point of contact ({count})"),
            Row::Tolerance(length) => write!(out, "within the tolerance, {length}"),
            Row::Sign(Sign::Stuck, count) => write!(out, "where it stops ({count})"),
            Row::Speck => out.write_str("any of these, on small bodies"),
            Row::Link => out.write_str("link that collides with nothing"),
            Row::Tip => out.write_str("tip"),
            Row::Target(fate, count) => write!(out, "{} ({count})", fate.meaning()),
        })
    }
}
