//! `gpci offset`.

use std::io::{self, Write};

use anyhow::{Context, Result};
use gpci::{Drawing, Join, Offset, OffsetOptions, Outline, Side};
use serde_json::json;

use super::Report;
use crate::args;
use crate::model::{Extent, Model};
use crate::read::{check_vertex_count, file_name};
use crate::write::wkt::Wkt;
use crate::write::{self, Each, Named, Names};

/// By default, the polygon stands outside the true offset by at most this share of the distance.
const DISTANCE_SHARE: f64 = 1e-3;

pub struct Offsets {
    model: Model,
    bodies: Vec<BodyOffset>,
    distance: f64,
    options: OffsetOptions,
}

struct BodyOffset {
    /// Lines and true arcs.
    exact: Outline,
    /// The polygon that covers it, unless it has no arcs or they are to be kept.
    polygon: Option<Outline>,
}

pub fn run(args: &args::Offset, model: Model) -> Result<Box<dyn Report>> {
    let bodies = offsets(args, &model).with_context(|| file_name(&args.common.file))?;
    let had_points = model.bodies.iter().map(|body| !model.outlines[body.outline].is_empty());
    let gone = had_points.zip(&bodies).filter(|(had, body)| *had && body.exact.is_empty()).count();
    if gone > 0 {
        let file = file_name(&args.common.file);
        write::note(format_args!("{file}: bodies of which no area is left: {gone}"));
    }
    Ok(Box::new(Offsets { model, bodies, distance: args.distance, options: options(args) }))
}

fn options(args: &args::Offset) -> OffsetOptions {
    OffsetOptions::default()
        .with_join(match args.join {
            args::Join::Round => Join::Round,
            args::Join::Bevel => Join::Bevel,
            args::Join::Mitre => Join::Mitre { limit: args.mitre_limit },
        })
        .with_side(match args.side {
            args::Side::Both => Side::Both,
            args::Side::Left => Side::Left,
            args::Side::Right => Side::Right,
        })
}

fn offsets(args: &args::Offset, model: &Model) -> Result<Vec<BodyOffset>> {
    let options = options(args);
    let (mut offset, mut vertices) = (Offset::new(), 0);
    let mut one = |outline: Result<Outline>| {
        outline?.offset_into(args.distance, options, &mut offset)?;
        let exact = offset.outline().clone();
        let mut polygon = None;
        if !args.arcs && options.side == Side::Both && exact.has_arcs() {
            let shape = exact.flatten(max_error(model, &exact, args.distance))?;
            polygon = Some(Outline::from_shape(&shape)?);
        }
        vertices += polygon.as_ref().unwrap_or(&exact).vertices().len();
        check_vertex_count(vertices)?;
        anyhow::Ok(BodyOffset { exact, polygon })
    };
    let outlines = model.placed_outlines()?.zip(0..);
    outlines.map(|(outline, body)| one(outline).with_context(|| model.label(body))).collect()
}

fn max_error(model: &Model, offset: &Outline, distance: f64) -> f64 {
    match model.max_error {
        Some(error) if model.is_flattened => error / 2.0,
        Some(error) => error,
        None => {
            let extent = Extent::of(offset);
            let by_size = extent.default_error();
            // A tiny distance must not ask for millions of vertices on the body's own arcs.
            let floor = if distance == 0.0 { by_size } else { by_size / 100.0 };
            by_size.min(DISTANCE_SHARE * distance.abs()).max(floor).max(extent.finest_error())
        }
    }
}

impl BodyOffset {
    fn wkt(&self) -> Wkt<'_> {
        Wkt(self.polygon.as_ref().unwrap_or(&self.exact))
    }
}

impl Report for Offsets {
    fn model(&self) -> &Model {
        &self.model
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        let sources: Vec<_> = self.model.placed_outlines()?.collect::<Result<_>>()?;
        Ok(drawing.offset(&sources, self.distance, self.options)?)
    }

    fn text(&self, out: &mut dyn Write, _all: bool) -> io::Result<()> {
        self.bodies.iter().try_for_each(|body| writeln!(out, "{}", body.wkt()))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let offsets = || self.bodies.iter().map(|body| body.wkt().to_string());
        let answer = json!({"offsets": Each(offsets)});
        write::json(out, &Named { answer, names: Names::of(&self.model) })
    }
}
