//! `gpci move`.

use std::io::{self, Write};

use anyhow::{Context, Result, anyhow};
use gpci::{
    Batch, Contact, Document, Drawing, Error, Movement, PoseTable, RunOptions, Scene, TimedGap,
};
use serde::Serialize;

use super::batch::{self, Answer, Rows};
use crate::args;
use crate::progress::Progress;
use crate::read::{self, file_name};
use crate::report::Report;
use crate::write::{
    self, Named, Names, counted, note, pair_label, printable, short, short_point, xy,
};

const DEFAULT_BUDGET: u64 = 1_000_000_000;

pub struct Move {
    document: Document,
    scene: Scene,
    movement: Movement,
    first: Option<Contact>,
    /// These two only on request.
    contacts: Option<Vec<Contact>>,
    clearance: Option<Option<TimedGap>>,
}

pub fn run(args: &args::Move, mut document: Document) -> Result<Box<dyn Report>> {
    let table = batch::table(&args.batch, &args.common, &mut document)?;
    let file = || file_name(&args.common.file);
    let mut scene = args.tolerance.scene(&document)?;
    let mut movement = movement(args, &document)?;
    if let Some(path) = &args.routes {
        let routes = read::routes(path, &mut document, &args.common.read.options())?;
        movement.set_routes(&document.robots()?, &routes).with_context(|| file_name(path))?;
    }
    let has_paths = (0..document.body_count() as u32).any(|body| movement.path(body).len() > 1);
    if let (Some(table), Some(path)) = (table, &args.batch.poses) {
        if has_paths && !table.is_timed() {
            note(format_args!("{}: its paths are not followed, as the table has no times", file()));
        }
        let answers = first_contacts(&mut scene, &movement, &table, args.batch.threads.count());
        let draw = move |drawing: &mut Drawing, table: &PoseTable, row: usize| {
            let movement = movement_of_row(&mut scene, &movement, table, row)?;
            Ok(drawing.movement(&mut scene, &movement).map(drop)?)
        };
        let answers = answers.with_context(|| file_name(path))?;
        return Ok(Box::new(Rows::new(document, table, answers, Box::new(draw))));
    }
    if !has_paths && args.routes.is_none() {
        let advice = if document.robots()?.is_empty() { "" } else { ". Give the robots --routes" };
        note(format_args!("{}: nothing moves, as no body has a path of two rows{advice}", file()));
    }
    let mut report =
        Move { document, scene, movement, first: None, contacts: None, clearance: None };
    report.search(args).map_err(with_advice).with_context(file)?;
    Ok(Box::new(report))
}

fn movement(args: &args::Move, document: &Document) -> Result<Movement> {
    let mut movement = document.movement()?;
    movement.set_resolution(args.resolution.unwrap_or(movement.resolution()))?;
    let budget = args.budget.map(|steps| steps as u64).or(movement.budget());
    movement.set_budget(budget.or(Some(DEFAULT_BUDGET)));
    movement.set_may_part(args.may_part || movement.may_part());
    Ok(movement)
}

fn with_advice(error: Error) -> anyhow::Error {
    match error {
        Error::BudgetSpent => anyhow!("{error}: raise --budget, or --resolution"),
        _ => error.into(),
    }
}

fn first_contacts(
    scene: &mut Scene,
    movement: &Movement,
    table: &PoseTable,
    threads: usize,
) -> Result<Vec<Option<Contact>>> {
    let (bodies, all) = (scene.bodies().len(), Vec::from_iter(0..table.names().len()));
    let (mut answers, progress) = (vec![None; all.len()], Progress::new(all.len()));
    let waypoints: usize = (0..bodies as u32).map(|body| movement.path(body).len()).sum();
    let size = batch::chunk_size(8 * bodies + waypoints, threads);
    for (chunk, out) in all.chunks(size).zip(answers.chunks_mut(size)) {
        let searched = if table.is_timed() {
            let movements = chunk.iter().map(|&row| table.movement(row, movement));
            scene.first_contact_of_each(
                &movements.collect::<Result<Vec<_>, _>>()?,
                threads,
                None,
                out,
            )
        } else {
            let stops = [chunk[0].saturating_sub(1)].into_iter().chain(chunk.iter().copied());
            let poses = batch::poses(table, stops)?;
            let (from, to) = (&poses[..poses.len() - bodies], &poses[bodies..]);
            scene.first_contact_batch(movement, Batch::new(from).threads(threads), to, out)
        };
        let place = || {
            format!(
                "counting from \"{}\"",
                printable(table.names().nth(chunk[0]).unwrap_or_default())
            )
        };
        searched.map_err(with_advice).with_context(place)?;
        progress.advance(chunk.len());
    }
    Ok(answers)
}

/// What one row of a batch answers for.
fn movement_of_row(
    scene: &mut Scene,
    movement: &Movement,
    table: &PoseTable,
    row: usize,
) -> Result<Movement> {
    if table.is_timed() {
        return Ok(table.movement(row, movement)?);
    }
    let (from, to) = (table.poses(row.saturating_sub(1))?, table.poses(row)?);
    let mut movement = movement.clone();
    movement.set_between(0, &from, &to)?;
    // A fixed body may have no path, so the scene holds its pose.
    scene.set_poses(0, &to)?;
    for (_, body) in scene.bodies().iter().zip(0..).filter(|(body, _)| body.is_fixed()) {
        movement.set_path(body, &[])?;
    }
    Ok(movement)
}

impl Move {
    fn search(&mut self, args: &args::Move) -> gpci::Result<()> {
        let (Move { scene, movement, .. }, progress) = (&mut *self, Progress::new(1));
        let (threads, mut report) = (args.batch.threads.count(), progress.follower());
        let first = scene.first_contact_with(
            movement,
            RunOptions::new().threads(threads).progress(&mut report),
        )?;
        let mut contacts = args.contacts.then(Vec::new);
        if let Some(contacts) = &mut contacts {
            scene.contacts_with(
                movement,
                RunOptions::new().threads(threads).progress(&mut report),
                contacts,
            )?;
        }
        if args.clearance {
            self.clearance = Some(scene.least_clearance_with(
                movement,
                RunOptions::new().threads(threads).progress(&mut report),
            )?);
        }
        (self.first, self.contacts) = (first, contacts);
        Ok(())
    }

    fn describe(&self, contact: &Contact) -> String {
        let (pair, point) =
            (pair_label(&self.document, contact.a, contact.b), short_point(contact.point));
        format!("{pair} at time {}, at {point}", short(contact.time))
    }
}

impl Report for Move {
    fn document(&self) -> &Document {
        &self.document
    }

    fn draw<'a>(&mut self, drawing: &'a mut Drawing) -> Result<&'a str> {
        Ok(drawing.movement(&mut self.scene, &self.movement)?)
    }

    fn text(&self, out: &mut dyn Write, all: bool) -> io::Result<()> {
        let bodies = counted(self.scene.bodies().len(), "body", "bodies");
        match &self.first {
            Some(contact) => writeln!(out, "Collision: first {}", self.describe(contact))?,
            None => writeln!(out, "Clear: no collision at any instant among {bodies}")?,
        }
        let contacts = self.contacts.as_deref().unwrap_or_default();
        write::list(out, contacts.iter().map(|contact| self.describe(contact)), all)?;
        if let Some(Some(TimedGap { time, gap, .. })) = self.clearance {
            let (pair, gap) = (pair_label(&self.document, gap.a, gap.b), short(gap.gap));
            writeln!(out, "  The least gap is {gap}, between {pair}, at time {}", short(time))?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let least = |TimedGap { time, gap, .. }| Least { gap: gap.gap, time, a: gap.a, b: gap.b };
        let answer = Keys {
            contacts: self
                .contacts
                .as_ref()
                .map(|all| all.iter().copied().map(Touch::from).collect()),
            clearance: self.clearance.map(|found| found.map(least)),
            ..Keys::from(self.first)
        };
        write::json(out, &Named { answer, names: Names::of(&self.document) })
    }

    fn falls_short(&self) -> bool {
        self.first.is_some()
    }
}

impl Answer for Option<Contact> {
    const COLUMNS: &[&str] = &["time", "a", "b", "x", "y"];

    fn collides(&self) -> bool {
        self.is_some()
    }

    fn cells(&self, name: &dyn Fn(u32) -> String) -> Vec<String> {
        let cells = self.map(|Contact { time, a, b, point, .. }| {
            [time.to_string(), name(a), name(b), point.x.to_string(), point.y.to_string()]
        });
        cells.unwrap_or_default().into()
    }

    fn json(&self) -> impl Serialize {
        Keys::from(*self)
    }
}

#[derive(Serialize)]
struct Keys {
    clear: bool,
    #[serde(flatten)]
    first: Option<Touch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    contacts: Option<Vec<Touch>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clearance: Option<Option<Least>>,
}

#[derive(Serialize)]
struct Touch {
    time: f64,
    a: u32,
    b: u32,
    point: [f64; 2],
    normal: [f64; 2],
}

#[derive(Serialize)]
struct Least {
    gap: f64,
    time: f64,
    a: u32,
    b: u32,
}

impl From<Option<Contact>> for Keys {
    fn from(first: Option<Contact>) -> Keys {
        Keys {
            clear: first.is_none(),
            first: first.map(Touch::from),
            contacts: None,
            clearance: None,
        }
    }
}

impl From<Contact> for Touch {
    fn from(Contact { time, a, b, point, normal, .. }: Contact) -> Touch {
        Touch { time, a, b, point: xy(point), normal: xy(normal) }
    }
}
