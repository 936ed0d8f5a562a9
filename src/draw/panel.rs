//! Painting one view of a layer: its bodies, then its marks, then their names.

use super::animation::Film;
use super::figure::Role;
use super::layer::Layer;
use super::settings::Settings;
use super::svg::Svg;
use super::view::View;
use super::{labels, marks};
use crate::interrupt::poll;
use crate::memory::TryGrow;
use crate::{Point, Result};

/// With more bodies than this in view, their strokes are thinner.
const CROWD: usize = 400;

/// With a `film`, the bodies move into their places, and only then do the marks appear.
pub(super) fn paint(
    layer: &Layer,
    svg: &mut Svg,
    view: View,
    settings: &Settings,
    film: Option<&Film>,
) -> Result<()> {
    let mut shown = Vec::new();
    for figure in layer.figures {
        poll()?;
        let meets = |extent| view.pixels(extent).meets(view.panel(4.0));
        if meets(figure.extent()) || film.is_some_and(|film| meets(film.extent(figure))) {
            shown.try_push(figure)?;
        }
    }
    let with = |role| shown.iter().filter(move |figure| figure.role == role);
    svg.put(if shown.len() > CROWD { "<g class=\"crowd\">\n" } else { "<g>\n" })?;
    if let Some(film) = film {
        film.trails(svg, &shown, view)?;
    }
    for role in Role::ALL {
        for figure in with(role) {
            poll()?;
            let role = if role == Role::Hit && film.is_some() { Role::Plain } else { role };
            let name = settings.name(figure.body).in_full();
            writeln!(svg, r#"<g class="{}"><title>{name}</title>"#, role.class())?;
            film.map_or(Ok(()), |film| film.carry(svg, figure, view))?;
            figure.paint(svg, film.map_or(view, |film| film.widened(figure, view)))?;
            svg.put("</g>\n")?;
        }
    }
    let mut taken = Vec::new();
    layer
        .targets
        .map_or(Ok(()), |all| all.draw(svg, view, layer.usual_size(), settings, &mut taken))?;
    svg.put("<g class=\"marks\">\n")?;
    if let Some(film) = film {
        film.reveal(svg)?;
        svg.put("<g class=\"hit\">\n")?;
        with(Role::Hit).try_for_each(|figure| figure.paint(svg, view))?;
        svg.put("</g>\n")?;
    }
    marks::draw(svg, layer, view, &settings.unit, &mut taken)?;
    svg.put("</g>\n")?;
    for (figure, at) in labels::place(&shown, layer.pair, view, settings, &mut taken)? {
        svg.put("<g>")?;
        film.map_or(Ok(()), |film| film.carry_name(svg, figure, at, view))?;
        let class = if figure.role.is_marked() { "name strong" } else { "name" };
        svg.label(class, at + Point::new(0.0, 4.3), settings.label(figure.body).label())?;
        svg.put("</g>")?;
    }
    layer.targets.map_or(Ok(()), |targets| targets.name(svg, view, &mut taken))?;
    svg.put("</g>\n")
}
