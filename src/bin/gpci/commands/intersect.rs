//! `gpci intersect`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::{Context, Result};
use gpci::{Document, Drawing, EdgeId, Intersection, MeetingPoints, Method, Scene};
use serde::Serialize;
use serde_json::{Value, json};

use crate::args;
use crate::read::file_name;
use crate::report::Report;
use crate::write::{self, Each, Names, counted, short_point, xy};

pub struct Meetings {
    document: Document,
    scene: Scene,
    points: MeetingPoints,
}

pub fn run(args: &args::Intersect, document: Document) -> Result<Box<dyn Report>> {
    let scene = args.tolerance.scene(&document)?;
    Ok(Box::new(find(args, document, scene).with_context(|| file_name(&args.common.file))?))
}

fn find(args: &args::Intersect, document: Document, mut scene: Scene) -> Result<Meetings> {
    scene.set_self_intersections(args.with_self || scene.self_intersections());
    scene.set_max_records(args.max_records.unwrap_or(scene.max_records()));
    let method = match args.method {
        args::Method::Auto => Method::Auto,
        args::Method::Sweep => Method::Sweep,
        args::Method::Naive => Method::Naive,
    };
    let mut points = MeetingPoints::new();
    scene.meeting_points(method, &mut points)?;
    Ok(Meetings { document, scene, points })
}

impl Meetings {
    fn describe(&self, record: &Intersection) -> String {
        let edge = |EdgeId { body, ring, edge }| {
            let ring = if ring > 0 { format!("ring {ring}, ") } else { String::new() };
            format!("{} ({ring}edge {edge})", self.document.label(body))
        };
        let place = match [record.point, record.end].map(short_point) {
            [start, end] if record.kind.is_overlap() => format!("from {start} to {end}"),
            [point, _] => format!("at {point}"),
        };
        format!("{} and {}: {} {place}", edge(record.a), edge(record.b), record.kind.name())
    }
}

impl Report for Meetings {
    fn document(&self) -> &Document {
        &self.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        Ok(drawing.intersections(&mut self.scene)?)
    }

    fn text(&self, out: &mut dyn Write, all: bool) -> io::Result<()> {
        let records = self.points.intersections();
        let mut kinds = BTreeMap::new();
        records.iter().for_each(|record| *kinds.entry(record.kind).or_insert(0) += 1);
        let kinds: Vec<_> = kinds.iter().map(|(kind, n)| format!("{n} {}", kind.name())).collect();
        if records.is_empty() {
            writeln!(out, "No outlines meet. (gpci check also finds a body inside another.)")?;
        } else {
            let found = counted(records.len(), "intersection", "intersections");
            let points = counted(self.points.len(), "distinct point", "distinct points");
            writeln!(out, "{found} at {points}: {}", kinds.join(", "))?;
        }
        write::list(out, records.iter().map(|record| self.describe(record)), all)?;
        let counts = records.counts();
        let work = [
            Some(counted(self.scene.bodies().len(), "body", "bodies")),
            Some(counted(counts.edges, "edge", "edges")),
            (counts.chains > 0).then(|| counted(counts.chains, "chain", "chains")),
            Some(counted(counts.edge_tests, "edge test", "edge tests")),
        ];
        writeln!(out, "{}", work.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let records = self.points.intersections();
        let counts = records.counts();
        let point =
            |found: gpci::MeetingPoint| json!({"point": xy(found.point), "bodies": found.bodies});
        let keys = Keys {
            intersections: Each(|| records.iter().map(Record::from)),
            points: Each(|| self.points.iter().map(point)),
            counts: json!({
                "bodies": self.scene.bodies().len(),
                "edges": counts.edges,
                "chains": counts.chains,
                "edge_tests": counts.edge_tests,
            }),
            names: Names::of(&self.document),
        };
        write::json(out, &keys)
    }
}

#[derive(Serialize)]
struct Keys<'a, Records, Points> {
    intersections: Records,
    points: Points,
    counts: Value,
    #[serde(flatten)]
    names: Names<'a>,
}

#[derive(Serialize)]
struct Record {
    r#type: &'static str,
    point: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<[f64; 2]>,
    #[serde(with = "Edge")]
    a: EdgeId,
    #[serde(with = "Edge")]
    b: EdgeId,
}

#[derive(Serialize)]
#[serde(remote = "EdgeId")]
struct Edge {
    body: u32,
    ring: u32,
    edge: u32,
}

impl From<&Intersection> for Record {
    fn from(record: &Intersection) -> Record {
        let end = record.kind.is_overlap().then_some(xy(record.end));
        Record {
            r#type: record.kind.name(),
            point: xy(record.point),
            end,
            a: record.a,
            b: record.b,
        }
    }
}
