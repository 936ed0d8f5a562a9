//! `gpci check`.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use gpci::{Batch, BodyPair, Document, Drawing, Gap, Grouped, PoseTable, Scene};
use serde::Serialize;

use super::batch::{self, Answer, Rows};
use crate::args;
use crate::progress::Progress;
use crate::read::{self, file_name};
use crate::report::Report;
use crate::write::{self, Each, Named, Names, counted, pair_label, short, short_point, xy};

pub struct Check {
    document: Document,
    scene: Scene,
    verdict: Verdict,
}

struct Verdict {
    collisions: Vec<BodyPair>,
    /// Only if nothing collides, and some pair is tested.
    clearance: Option<Gap>,
}

pub fn run(args: &args::Check, mut document: Document) -> Result<Box<dyn Report>> {
    let table = batch::table(&args.batch, &args.common, &mut document)?;
    let mut scene = args.tolerance.scene(&document)?;
    if let (Some(table), Some(path)) = (table, &args.batch.poses) {
        let answers = verdicts(&mut scene, &table, args.batch.threads.count());
        let draw = move |drawing: &mut Drawing, table: &PoseTable, row: usize| {
            scene.set_poses(0, &table.poses(row)?)?;
            Ok(drawing.check(&mut scene).map(drop)?)
        };
        let answers = answers.with_context(|| file_name(path))?;
        return Ok(Box::new(Rows::new(document, table, answers, Box::new(draw))));
    }
    if let Some(path) = &args.joints {
        let configuration = read::joints(path, &mut document, &args.common.read.options())?;
        scene.set_joints(&document.robots()?, &configuration)?;
    }
    let verdict = verdict(&mut scene).with_context(|| file_name(&args.common.file))?;
    Ok(Box::new(Check { document, scene, verdict }))
}

fn verdict(scene: &mut Scene) -> Result<Verdict> {
    let mut collisions = Vec::new();
    scene.collisions(&mut collisions)?;
    let clearance = if collisions.is_empty() { scene.clearance()? } else { None };
    Ok(Verdict { collisions, clearance })
}

fn verdicts(scene: &mut Scene, table: &PoseTable, threads: usize) -> Result<Vec<Verdict>> {
    ensure!(!table.is_timed(), "the table has times, so it holds movements: use gpci move");
    let (bodies, rows) = (scene.bodies().len(), Vec::from_iter(0..table.names().len()));
    let progress = Progress::new(rows.len());
    let (mut verdicts, mut pairs) = (Vec::new(), Grouped::new());
    for chunk in rows.chunks(batch::chunk_size(bodies, threads)) {
        let poses = batch::poses(table, chunk.iter().copied())?;
        scene.collisions_batch(Batch::new(&poses).threads(threads), &mut pairs)?;
        let clear = poses.chunks(bodies).zip(pairs.iter()).filter(|(_, pairs)| pairs.is_empty());
        let clear: Vec<_> = clear.flat_map(|(poses, _)| poses).copied().collect();
        let mut gaps = vec![None; clear.len() / bodies];
        scene.clearance_batch(Batch::new(&clear).threads(threads), &mut gaps)?;
        let mut gaps = gaps.into_iter();
        verdicts.extend(pairs.iter().map(|pairs| Verdict {
            collisions: pairs.to_vec(),
            clearance: if pairs.is_empty() { gaps.next().flatten() } else { None },
        }));
        progress.advance(chunk.len());
    }
    Ok(verdicts)
}

impl Report for Check {
    fn document(&self) -> &Document {
        &self.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        Ok(drawing.check(&mut self.scene)?)
    }

    fn text(&self, out: &mut dyn Write, all: bool) -> io::Result<()> {
        let bodies = counted(self.scene.bodies().len(), "body", "bodies");
        let Verdict { collisions, clearance } = &self.verdict;
        if !collisions.is_empty() {
            writeln!(
                out,
                "Collision: {} among {bodies}",
                counted(collisions.len(), "pair", "pairs")
            )?;
            return write::list(
                out,
                collisions.iter().map(|pair| pair_label(&self.document, pair.a, pair.b)),
                all,
            );
        }
        match clearance {
            None => writeln!(out, "Clear, but no pair was tested among {bodies}"),
            Some(Gap { gap, a, b, point_a, point_b, .. }) => {
                let (pair, from, to) = (
                    pair_label(&self.document, *a, *b),
                    short_point(*point_a),
                    short_point(*point_b),
                );
                writeln!(out, "Clear: no collision among {bodies}")?;
                writeln!(
                    out,
                    "  The least gap is {}, between {pair}, from {from} to {to}",
                    short(*gap)
                )
            }
        }
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        write::json(out, &Named { answer: self.verdict.json(), names: Names::of(&self.document) })
    }

    fn falls_short(&self) -> bool {
        self.verdict.collides()
    }
}

impl Answer for Verdict {
    const COLUMNS: &[&str] = &["collisions", "gap", "a", "b"];

    fn collides(&self) -> bool {
        !self.collisions.is_empty()
    }

    fn gap(&self) -> Option<f64> {
        self.clearance.map(|least| least.gap)
    }

    fn cells(&self, name: &dyn Fn(u32) -> String) -> Vec<String> {
        let first = self.collisions.first().map(|pair| [pair.a, pair.b]);
        let [a, b] = first
            .or(self.clearance.map(|gap| [gap.a, gap.b]))
            .map(|pair| pair.map(name))
            .unwrap_or_default();
        let gap = self.clearance.map(|gap| gap.gap.to_string()).unwrap_or_default();
        vec![self.collisions.len().to_string(), gap, a, b]
    }

    fn json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct Keys<Pairs> {
            collisions: Pairs,
            clearance: Option<Clearance>,
        }
        #[derive(Serialize)]
        struct Pair {
            a: u32,
            b: u32,
        }
        #[derive(Serialize)]
        struct Clearance {
            gap: f64,
            a: u32,
            b: u32,
            point_a: [f64; 2],
            point_b: [f64; 2],
        }
        Keys {
            collisions: Each(|| self.collisions.iter().map(|&BodyPair { a, b }| Pair { a, b })),
            clearance: self.clearance.map(|Gap { gap, a, b, point_a, point_b, .. }| Clearance {
                gap,
                a,
                b,
                point_a: xy(point_a),
                point_b: xy(point_b),
            }),
        }
    }
}
