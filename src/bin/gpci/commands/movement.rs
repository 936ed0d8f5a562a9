//! `gpci move`.

use std::io::{self, Write};

use anyhow::{Context, Result, anyhow};
use gpci::{Batch, Contact, Drawing, Error, Movement, Scene, TimedGap, Waypoint};
use serde::Serialize;

use super::Report;
use super::batch::{self, Answer, Progress, Rows};
use crate::args;
use crate::model::Model;
use crate::read::{self, Configuration, PoseTable, file_name};
use crate::write::{self, Named, Names, counted, note, printable, short, short_point, xy};

pub struct Move {
    model: Model,
    scene: Scene,
    movement: Movement,
    first: Option<Contact>,
    /// These two only on request.
    contacts: Option<Vec<Contact>>,
    clearance: Option<Option<TimedGap>>,
}

pub fn run(args: &args::Move, mut model: Model) -> Result<Box<dyn Report>> {
    let table = args.batch.poses.as_ref().map(|path| read::poses(path, &mut model)).transpose()?;
    let file = || file_name(&args.common.file);
    let mut scene = model.scene(args.tolerance.tolerance).with_context(file)?;
    let movement = movement(args, &model).with_context(file)?;
    let has_paths = model.bodies.iter().any(|body| body.path.len() > 1);
    if let (Some(table), Some(path)) = (table, &args.batch.poses) {
        if has_paths && !table.is_timed {
            note(format_args!("{}: its paths are not followed, as the table has no times", file()));
        }
        let answers = first_contacts(&mut scene, &movement, &table, batch::threads(&args.batch));
        let draw = move |drawing: &mut Drawing, table: &PoseTable, row: usize| {
            let movement = movement_of_row(&mut scene, &movement, table, row)?;
            Ok(drawing.movement(&mut scene, &movement).map(drop)?)
        };
        let answers = answers.with_context(|| file_name(path))?;
        return Ok(Box::new(Rows::new(model, table, answers, Box::new(draw))));
    }
    if !has_paths {
        note(format_args!("{}: nothing moves, as no body has a path of two rows", file()));
    }
    let mut report = Move { model, scene, movement, first: None, contacts: None, clearance: None };
    report.search(args).map_err(with_advice).with_context(file)?;
    Ok(Box::new(report))
}

fn movement(args: &args::Move, model: &Model) -> Result<Movement> {
    let mut movement = Movement::new();
    if let Some(resolution) = args.resolution.or(model.resolution) {
        movement.set_resolution(resolution)?;
    }
    movement.set_budget(Some(args.budget as u64));
    movement.set_may_part(args.may_part);
    for (body, number) in model.bodies.iter().zip(0..) {
        let [distance, angle] = body.deviation;
        if !body.path.is_empty() {
            movement.set_path(number, &body.path).with_context(|| model.label(number))?;
        }
        if body.deviation != [0.0; 2] {
            movement.set_deviation(number, distance, angle).with_context(|| model.label(number))?;
        }
    }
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
    let (resting, all) = (scene.poses().to_vec(), &table.configurations);
    let (mut answers, progress) = (vec![None; all.len()], Progress::new(all.len()));
    let waypoints: usize = (0..resting.len() as u32).map(|body| movement.path(body).len()).sum();
    let size = batch::chunk_size(8 * resting.len() + waypoints, threads);
    for (index, (chunk, out)) in all.chunks(size).zip(answers.chunks_mut(size)).enumerate() {
        let searched = if table.is_timed {
            let movements = chunk.iter().map(|one| with_paths(movement, one));
            scene.first_contact_of_each(&movements.collect::<Result<Vec<_>>>()?, threads, None, out)
        } else {
            let before = &all[(index * size).saturating_sub(1)];
            let stops = std::iter::once(before).chain(chunk);
            let poses: Vec<_> = stops.flat_map(|one| batch::poses(one, &resting)).collect();
            let (from, to) = (&poses[..poses.len() - resting.len()], &poses[resting.len()..]);
            scene.first_contact_batch(movement, Batch::new(from).threads(threads), to, out)
        };
        let place = || format!("counting from \"{}\"", printable(&chunk[0].name));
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
    let all = &table.configurations;
    if table.is_timed {
        return with_paths(movement, &all[row]);
    }
    let [from, to] = [row.saturating_sub(1), row].map(|row| batch::poses(&all[row], scene.poses()));
    let mut movement = movement.clone();
    movement.set_between(0, &from, &to)?;
    // A fixed body may have no path, so the scene holds its pose.
    scene.set_poses(0, &to)?;
    for (_, body) in scene.bodies().iter().zip(0..).filter(|(body, _)| body.is_fixed()) {
        movement.set_path(body, &[])?;
    }
    Ok(movement)
}

/// The scene's movement, with the paths of one configuration in place of its own.
fn with_paths(movement: &Movement, configuration: &Configuration) -> Result<Movement> {
    let mut movement = movement.clone();
    for rows in configuration.rows.chunk_by(|a, b| a.body == b.body) {
        let path: Vec<Waypoint> =
            rows.iter().map(|row| Waypoint::new(row.time, row.pose)).collect();
        let place = || format!("configuration \"{}\"", printable(&configuration.name));
        movement.set_path(rows[0].body, &path).with_context(place)?;
    }
    Ok(movement)
}

impl Move {
    fn search(&mut self, args: &args::Move) -> gpci::Result<()> {
        self.first = self.scene.first_contact(&self.movement)?;
        if args.contacts {
            self.scene.contacts(&self.movement, self.contacts.insert(Vec::new()))?;
        }
        if args.clearance {
            self.clearance = Some(self.scene.least_clearance(&self.movement)?);
        }
        Ok(())
    }

    fn describe(&self, contact: &Contact) -> String {
        let (pair, point) = (self.model.pair(contact.a, contact.b), short_point(contact.point));
        format!("{pair} at time {}, at {point}", short(contact.time))
    }
}

impl Report for Move {
    fn model(&self) -> &Model {
        &self.model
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
            let (pair, gap) = (self.model.pair(gap.a, gap.b), short(gap.gap));
            writeln!(out, "  The least gap is {gap}, between {pair}, at time {}", short(time))?;
        }
        Ok(())
    }

    fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let least = |TimedGap { time, gap, .. }| Least { gap: gap.gap, time, a: gap.a, b: gap.b };
        let answer = Document {
            contacts: self
                .contacts
                .as_ref()
                .map(|all| all.iter().copied().map(Touch::from).collect()),
            clearance: self.clearance.map(|found| found.map(least)),
            ..Document::from(self.first)
        };
        write::json(out, &Named { answer, names: Names::of(&self.model) })
    }

    fn collides(&self) -> bool {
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
        Document::from(*self)
    }
}

#[derive(Serialize)]
struct Document {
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

impl From<Option<Contact>> for Document {
    fn from(first: Option<Contact>) -> Document {
        Document {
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
