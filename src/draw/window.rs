//! Which part of the scene the overview shows.

use super::animation::Film;
use super::figure::Figure;
use super::layer::Layer;
use super::settings::{Settings, Window};
use super::view::Extent;
use crate::Result;
use crate::error::invalid;
use crate::interrupt::poll;

pub(super) fn extent(layer: &Layer, film: Option<&Film>, settings: &Settings) -> Result<Extent> {
    let names = match &settings.window {
        Window::Place(extent) => return Ok(*extent),
        Window::Around(names) if names.is_empty() => return extent_of(None, layer, film, settings),
        Window::Around(names) => names,
    };
    let mut all = Extent::EMPTY;
    for name in names {
        let own = extent_of(Some(name), layer, film, settings)?;
        if own.is_empty() {
            return Err(invalid!("no body, robot or target in the picture is called {name:?}"));
        }
        all = all.with(own);
    }
    // Room for the neighbours, which a point needs as much as a body does.
    let usual = Some(layer.usual_size()).filter(|size| size.is_finite()).unwrap_or(0.0);
    let room = (all.size() / 8.0).max(usual - all.size() / 4.0);
    Ok(all.grown(room, room))
}

/// The box round all that has this name, wherever it goes, or with none round everything.
fn extent_of(
    name: Option<&str>,
    layer: &Layer,
    film: Option<&Film>,
    settings: &Settings,
) -> Result<Extent> {
    let is_meant = |figure: &&Figure| {
        name.is_none_or(|name| {
            settings.name(figure.body).is(name) || settings.label(figure.body).is(name)
        })
    };
    let mut all = Extent::EMPTY;
    for figure in layer.figures.iter().filter(is_meant) {
        poll()?;
        all =
            all.with(figure.extent()).with(film.map_or(Extent::EMPTY, |film| film.extent(figure)));
    }
    let targets = layer.targets.iter().flat_map(|targets| targets.list);
    let meant = targets.filter(|target| name.is_none_or(|name| name == target.name));
    Ok(all.with(Extent::of(meant.map(|target| target.position))))
}
