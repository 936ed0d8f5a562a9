//! All that one panel shows, and how it is painted.

use super::animation::Film;
use super::figure::{Figure, Role};
use super::svg::Svg;
use super::view::{Extent, View};
use super::{Settings, labels, marks};
use crate::memory::try_collect;
use crate::{Gap, Intersection, Point, Result};

/// With more bodies than this in view, their strokes are thinner.
const CROWD: usize = 400;

/// The figures and marks of one instant.
#[derive(Clone, Copy, Default)]
pub(super) struct Layer<'a> {
    pub figures: &'a [Figure<'a>],
    pub records: &'a [Intersection],
    /// A point for each collision that has no record.
    pub contacts: &'a [Point],
    pub measure: Option<Measure>,
    /// The scene's t.
    pub tolerance: f64,
    /// The bodies that the picture is about, which are named first.
    pub pair: &'a [u32],
}

#[derive(Clone, Copy)]
pub(super) struct Measure {
    pub from: Point,
    pub to: Point,
    pub length: f64,
}

impl From<Gap> for Measure {
    fn from(gap: Gap) -> Self {
        Measure { from: gap.point_a, to: gap.point_b, length: gap.gap }
    }
}

impl Layer<'_> {
    pub fn extent(&self) -> Extent {
        self.figures.iter().fold(Extent::EMPTY, |all, figure| all.with(figure.extent()))
    }

    /// A width of view that shows the smaller of the pair whole, and something round it.
    pub fn neighbourhood(&self) -> f64 {
        let sizes = self.pair.iter().map(|&body| self.figures[body as usize].extent().size());
        2.0 * sizes.filter(|&size| size > 0.0).fold(f64::INFINITY, f64::min)
    }

    /// With a `film`, the bodies move into their places, and only then do the marks appear.
    pub fn paint(
        &self,
        svg: &mut Svg,
        view: View,
        settings: &Settings,
        film: Option<&Film>,
    ) -> Result<()> {
        let is_shown = |figure: &&Figure| view.pixels(figure.extent()).meets(view.panel(4.0));
        let shown = try_collect(self.figures.iter().filter(is_shown))?;
        let with = |role| shown.iter().filter(move |figure| figure.role == role);
        svg.put(if shown.len() > CROWD { "<g class=\"crowd\">\n" } else { "<g>\n" })?;
        if let Some(film) = film {
            film.trails(svg, &shown, view)?;
        }
        for role in Role::ALL {
            for figure in with(role) {
                let role = if role == Role::Hit && film.is_some() { Role::Plain } else { role };
                let name = settings.name(figure.body).in_full();
                writeln!(svg, r#"<g class="{}"><title>{name}</title>"#, role.class())?;
                film.map_or(Ok(()), |film| film.carry(svg, figure, view))?;
                figure.paint(svg, view)?;
                svg.put("</g>\n")?;
            }
        }
        svg.put("<g class=\"marks\">\n")?;
        if let Some(film) = film {
            film.reveal(svg)?;
            svg.put("<g class=\"hit\">\n")?;
            with(Role::Hit).try_for_each(|figure| figure.paint(svg, view))?;
            svg.put("</g>\n")?;
        }
        let mut taken = Vec::new();
        marks::draw(svg, self, view, &settings.unit, &mut taken)?;
        svg.put("</g>\n")?;
        for (figure, at) in labels::place(&shown, self.pair, view, settings, taken)? {
            svg.put("<g>")?;
            film.map_or(Ok(()), |film| film.carry_name(svg, figure, at, view))?;
            let class = if figure.role == Role::Hit { "name strong" } else { "name" };
            svg.label(class, at + Point::new(0.0, 4.3), settings.name(figure.body).label())?;
            svg.put("</g>")?;
        }
        svg.put("</g>\n")
    }
}
