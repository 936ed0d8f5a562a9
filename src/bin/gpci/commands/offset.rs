//! `gpci offset`.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use gpci::limits::MAX_VERTICES;
use gpci::{Document, Drawing, Join, Offset, OffsetOptions, Outline, Side};
use serde_json::json;

use crate::args;
use crate::read::file_name;
use crate::report::Report;
use crate::write::{self, Named, Names};

pub struct Offsets {
    document: Document,
    /// The WKT of each body.
    lines: Vec<String>,
    distance: f64,
    options: OffsetOptions,
}

pub fn run(args: &args::Offset, document: Document) -> Result<Box<dyn Report>> {
    let sources = document.placed_outlines()?;
    let bodies =
        offsets(args, &document, &sources).with_context(|| file_name(&args.common.file))?;
    let had_points = sources.iter().map(|outline| !outline.is_empty());
    let gone = had_points.zip(&bodies).filter(|(had, body)| *had && body.is_empty()).count();
    if gone > 0 {
        let file = file_name(&args.common.file);
        write::note(format_args!("{file}: bodies of which no area is left: {gone}"));
    }
    let lines = bodies.iter().map(Outline::to_wkt).collect::<Result<_, _>>()?;
    Ok(Box::new(Offsets { document, lines, distance: args.distance, options: options(args) }))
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

fn offsets(args: &args::Offset, document: &Document, sources: &[Outline]) -> Result<Vec<Outline>> {
    let options = options(args);
    let (mut offset, mut vertices) = (Offset::new(), 0);
    let mut one = |outline: &Outline| {
        outline.offset_into(args.distance, options, &mut offset)?;
        let mut result = offset.outline().clone();
        if !args.arcs && options.side == Side::Both && result.has_arcs() {
            let shape = result.flatten(document.offset_error(&result, args.distance))?;
            result = Outline::from_shape(&shape)?;
        }
        vertices += result.vertices().len();
        ensure!(vertices <= MAX_VERTICES, "past the limit of 20 million vertices");
        Ok(result)
    };
    let outlines = sources.iter().zip(0..);
    outlines.map(|(outline, body)| one(outline).with_context(|| document.label(body))).collect()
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
        self.lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let answer = json!({"offsets": self.lines});
        write::json(out, &Named { answer, names: Names::of(&self.document) })
    }
}
