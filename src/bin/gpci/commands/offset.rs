//! `gpci offset`.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use gpci::limits::MAX_VERTICES;
use gpci::{Document, Drawing, Join, Offset, OffsetOptions, Outline, Side};
use serde_json::json;

use crate::args;
use crate::read::file_name;
use crate::report::Report;
use crate::write::{self, Each, Named, Names};

pub struct Offsets {
    document: Document,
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

pub fn run(args: &args::Offset, document: Document) -> Result<Box<dyn Report>> {
    let sources = document.placed_outlines()?;
    let bodies =
        offsets(args, &document, &sources).with_context(|| file_name(&args.common.file))?;
    let had_points = sources.iter().map(|outline| !outline.is_empty());
    let gone = had_points.zip(&bodies).filter(|(had, body)| *had && body.exact.is_empty()).count();
    if gone > 0 {
        let file = file_name(&args.common.file);
        write::note(format_args!("{file}: bodies of which no area is left: {gone}"));
    }
    Ok(Box::new(Offsets { document, bodies, distance: args.distance, options: options(args) }))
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

fn offsets(
    args: &args::Offset,
    document: &Document,
    sources: &[Outline],
) -> Result<Vec<BodyOffset>> {
    let options = options(args);
    let (mut offset, mut vertices) = (Offset::new(), 0);
    let mut one = |outline: &Outline| {
        outline.offset_into(args.distance, options, &mut offset)?;
        let exact = offset.outline().clone();
        let mut polygon = None;
        if !args.arcs && options.side == Side::Both && exact.has_arcs() {
            let shape = exact.flatten(document.offset_error(&exact, args.distance))?;
            polygon = Some(Outline::from_shape(&shape)?);
        }
        vertices += polygon.as_ref().unwrap_or(&exact).vertices().len();
        ensure!(vertices <= MAX_VERTICES, "past the limit of 20 million vertices");
        Ok(BodyOffset { exact, polygon })
    };
    let outlines = sources.iter().zip(0..);
    outlines.map(|(outline, body)| one(outline).with_context(|| document.label(body))).collect()
}

impl BodyOffset {
    fn wkt(&self) -> String {
        self.polygon.as_ref().unwrap_or(&self.exact).to_wkt()
    }
}

impl Report for Offsets {
    fn document(&self) -> &Document {
        &self.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        let sources = self.document.placed_outlines()?;
        Ok(drawing.offset(&sources, self.distance, self.options)?)
    }

    fn text(&self, out: &mut dyn Write, _all: bool) -> io::Result<()> {
        self.bodies.iter().try_for_each(|body| writeln!(out, "{}", body.wkt()))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let offsets = || self.bodies.iter().map(BodyOffset::wkt);
        let answer = json!({"offsets": Each(offsets)});
        write::json(out, &Named { answer, names: Names::of(&self.document) })
    }
}
