//! The layout of a picture: the verdict on top, the overview on the left, and on the right the
//! inset over the legend.

use std::fmt::Display;

use super::animation::Film;
use super::layer::Layer;
use super::legend::{self, ROW_HEIGHT, Row};
use super::marks::{shows_specks, shows_tolerance};
use super::settings::Settings;
use super::svg::{At, Px, Svg};
use super::text::{Escaped, Length, resolved, rounded};
use super::view::{Extent, PADDING, View};
use super::{panel, window};
use crate::memory::TryGrow;
use crate::{Point, Result};

const STYLE: &str = include_str!("style.css");
const WIDTH: f64 = 960.0;
const BORDER: f64 = 16.0;
const OVERVIEW: f64 = 620.0;
const LEAST_HEIGHT: f64 = 280.0;
const INSET: f64 = 280.0;
const COLUMN: f64 = WIDTH - BORDER - INSET;
const LINE: f64 = 18.0;
/// The strip under a panel, for its scale bar.
const FOOT: f64 = 30.0;
/// An inset magnifies at least this much, or is left out.
const LEAST_MAGNIFICATION: f64 = 1.5;

pub(super) struct Page<'a> {
    /// One escaped sentence.
    pub verdict: &'a dyn Display,
    pub layer: Layer<'a>,
    pub film: Option<&'a Film<'a>>,
    pub inset: Option<Inset<'a>>,
    pub legend: Vec<Row<'a>>,
}

pub(super) struct Inset<'a> {
    pub layer: Layer<'a>,
    pub centre: Point,
    /// The width that shows what there is to see, or infinity if any will do.
    pub span: f64,
    /// A few escaped words.
    pub caption: &'a dyn Display,
}

impl<'a> Page<'a> {
    pub fn draw(self, svg: &mut Svg, settings: &'a Settings) -> Result<()> {
        self.draw_with(None, svg, settings)
    }

    /// `remark` is an escaped sentence to go under the verdict.
    pub fn draw_with(
        mut self,
        remark: Option<&dyn Display>,
        svg: &mut Svg,
        settings: &'a Settings,
    ) -> Result<()> {
        let view = overview(window::extent(&self.layer, self.film, settings)?);
        let inset = self.inset.take().and_then(|inset| Some((inset.view(view)?, inset)));
        self.legend.try_extend(shows_specks(&self.layer, view)?.then_some(Row::Speck))?;
        let mut views = inset.iter().map(|(view, _)| *view).chain([view]);
        if views.any(|view| shows_tolerance(&self.layer, view)) {
            self.legend.try_push(Row::Tolerance(Length(self.layer.tolerance, &settings.unit)))?;
        }
        let title = Escaped { text: &settings.title, width: 76.0 };
        let notes = [remark, (!title.text.is_empty()).then_some(&title as &dyn Display)];
        let top = 46.0 + LINE * notes.iter().flatten().count() as f64;
        let legend_top = top + if inset.is_some() { INSET + FOOT + 44.0 } else { 0.0 };
        let clock = if self.film.is_some() { FOOT } else { 0.0 };
        let legend_bottom = legend_top + ROW_HEIGHT * self.legend.len() as f64;
        let height = (top + view.sides.y + FOOT + clock).max(legend_bottom) + BORDER / 2.0;
        self.head(svg, height, notes.into_iter().flatten())?;

        let corner = Point::new(BORDER, top);
        panel(svg, "overview", corner, view, settings, |svg| {
            panel::paint(&self.layer, svg, view, settings, self.film)
        })?;
        let foot = corner + Point::new(OVERVIEW, view.sides.y + 19.0);
        let [x, y] = [view.centre.x, view.centre.y].map(|value| resolved(value, view.span()));
        svg.label("note end", foot, format_args!("centre ({x}, {y}); x to the right, y upwards"))?;
        if let Some(film) = self.film {
            draw_clock(svg, film, foot + Point::new(-OVERVIEW, FOOT - 4.0))?;
        }
        if let Some((close, inset)) = inset {
            inset.draw(svg, corner, [view, close], settings)?;
        }
        legend::draw(svg, &self.legend, Point::new(COLUMN, legend_top))?;
        svg.put("</svg>\n")
    }

    fn head(
        &self,
        svg: &mut Svg,
        height: f64,
        notes: impl Iterator<Item = impl Display>,
    ) -> Result<()> {
        write!(svg, r#"<svg xmlns="http://www.w3.org/2000/svg" class="gpci" role="img" "#)?;
        writeln!(svg, r#"viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}">"#)?;
        writeln!(svg, "<title>{}</title>\n<style>\n{STYLE}</style>", self.verdict)?;
        writeln!(svg, r#"<rect class="paper" width="{WIDTH}" height="{height}" rx="6"/>"#)?;
        svg.label("verdict", Point::new(BORDER, 30.0), self.verdict)?;
        for (note, line) in notes.zip(0..) {
            svg.label("note", Point::new(BORDER, 50.0 + LINE * f64::from(line)), note)?;
        }
        Ok(())
    }
}

/// A wide scene gets a lower panel.
fn overview(extent: Extent) -> View {
    let shape = extent.sides().y / extent.sides().x;
    let height = (OVERVIEW - 2.0 * PADDING) * shape + 2.0 * PADDING;
    // `max` also takes the place of the NaN of a scene with no size.
    let height = f64::min(height.max(LEAST_HEIGHT), OVERVIEW).ceil();
    View::fitting(extent, Point::new(OVERVIEW, height))
}

impl Inset<'_> {
    fn view(&self, overview: View) -> Option<View> {
        let widest = INSET / overview.scale / LEAST_MAGNIFICATION;
        let line = self.layer.measure.map_or(0.0, |line| (line.to - line.from).length());
        let span = self.span.min(self.layer.neighbourhood()).min(widest / 2.0).max(2.5 * line);
        let view = overview.magnified(self.centre, span, INSET);
        (view.span() <= widest).then_some(view)
    }

    /// `corner` is the overview's.
    fn draw(
        &self,
        svg: &mut Svg,
        corner: Point,
        [overview, view]: [View; 2],
        settings: &Settings,
    ) -> Result<()> {
        let own = Point::new(COLUMN, corner.y);
        let half = (view.span() * overview.scale / 2.0).max(9.0);
        let square = Extent::at(overview.pixel(self.centre)).grown(half, half);
        let [a, b, c, d] = square.corners().map(|at| At(corner + overview.panel(0.0).clamp(at)));
        let bottom = At(own + Point::new(0.0, INSET));
        if square.meets(overview.panel(0.0)) {
            svg.path("leader", |svg| write!(svg, "M{b}L{}M{c}L{bottom}", At(own)))?;
            svg.path("locator", |svg| write!(svg, "M{a}L{b}L{c}L{d}Z"))?;
        }
        panel(svg, "inset", own, view, settings, |svg| {
            panel::paint(&self.layer, svg, view, settings, None)
        })?;

        let foot = own + Point::new(0.0, INSET + 19.0);
        let times = rounded(view.scale / overview.scale, 2);
        svg.label("note end", foot + Point::new(INSET, 0.0), format_args!("× {times}"))?;
        svg.label("key", foot + Point::new(0.0, 21.0), self.caption)?;
        let [x, y] = [self.centre.x, self.centre.y].map(|value| resolved(value, view.span()));
        svg.label("note", foot + Point::new(0.0, 38.0), format_args!("centre ({x}, {y})"))
    }
}

/// A frame that clips what `paint` draws, and a scale bar under it.
fn panel(
    svg: &mut Svg,
    class: &str,
    corner: Point,
    view: View,
    settings: &Settings,
    paint: impl FnOnce(&mut Svg) -> Result<()>,
) -> Result<()> {
    let [x, y, width, height] = [corner.x, corner.y, view.sides.x, view.sides.y].map(Px);
    let place = format_args!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#);
    writeln!(svg, r#"<svg class="{class}" {place}>"#)?;
    paint(svg)?;
    writeln!(svg, "</svg>\n<rect class=\"frame\" {place}/>")?;

    let most = view.span() * if view.is_inset { 0.3 } else { 0.2 };
    let power = libm::pow(10.0, libm::log10(most).floor());
    let length = [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&length| length <= most);
    let length = length.unwrap_or(power);
    let (start, pixels) = (corner + Point::new(1.0, view.sides.y + 11.0), length * view.scale);
    svg.path("scale", |svg| write!(svg, "M{}v7h{}v-7", At(start), Px(pixels)))?;
    svg.label("key", start + Point::new(pixels + 7.0, 8.0), Length(length, &settings.unit))
}

/// The times shown, at the ends of a bar that fills as they pass.
fn draw_clock(svg: &mut Svg, film: &Film, at: Point) -> Result<()> {
    let times = [film.during.start, film.during.end];
    let [start, end] = times.map(|time| resolved(time, (times[1] - times[0]) / 10.0));
    svg.label("key", at, format_args!("time {start} to {end}"))?;
    let bar = at + Point::new(OVERVIEW / 2.0, -6.0);
    svg.path("frame", |svg| write!(svg, "M{}h{}v4H{}z", At(bar), OVERVIEW / 2.0, Px(bar.x)))?;
    film.clock(svg, bar, OVERVIEW / 2.0)
}
