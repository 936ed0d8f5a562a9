//! From a scene file to a document.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::groups::Groups;
use super::schema::{BodyEntry, Deviation, Label, SceneFile, Whole};
use super::shapes;
use crate::Waypoint;
use crate::files::document::{Body, Document, Settings};
use crate::files::error::{Context, Result, bail, check_vertex_count, ensure};
use crate::files::figure::Figure;
use crate::files::json::{fault, parse};
use crate::files::message::quoted;
use crate::files::names;
use crate::files::options::ReadOptions;
use crate::files::source::Source;
use crate::files::text::place;
use crate::files::unit::{AngleUnit, DOUBTFUL_RADIANS};
use crate::interrupt::poll;
use crate::limits::DEFAULT_MAX_RECORDS;

pub fn read(text: &str, source: Source) -> Result<Document> {
    let file: SceneFile = serde_json::from_str(text).map_err(fault)?;
    let mut document = settings(&file, source)?;
    let options = ReadOptions {
        max_error: document.max_error,
        unit: document.unit,
        ..source.options.clone()
    };
    let place_of =
        |json: &RawValue| place(text, json.get().as_ptr() as usize - text.as_ptr() as usize);

    let (mut links, mut vertices) = (Links::default(), 0);
    for (name, json) in &file.shapes.0 {
        let part = shapes::read(json.get(), Source { options: &options, ..source })
            .with_context(|| format!("{}: shape {}", place_of(json), quoted(name)))?;
        vertices += part.outline.vertices().len();
        check_vertex_count(vertices)?;
        links.shapes.insert(names::key(name).into(), document.figures.len());
        document.is_flattened |= part.is_flattened;
        document.figures.push(Figure::new(Some(name.clone()), part.outline));
    }
    document.bodies.try_reserve_exact(file.bodies.len())?;
    for (number, json) in file.bodies.iter().enumerate() {
        poll()?;
        let body = links.body(json.get(), number, file.angle_unit.unwrap_or_default());
        document.bodies.push(body.with_context(|| format!("{}: body {number}", place_of(json)))?);
    }
    let mut groups = Groups::new(links.groups.iter().map(|(_, group)| group));
    for (number, label) in &links.groups {
        let group = *document.bodies[*number].group.insert(groups.number(label));
        if let Label::Name(name) = label {
            document.group_names.entry(group).or_insert_with(|| name.clone());
        }
    }
    for (number, parent) in &links.parents {
        let parent = links.parent(parent, document.bodies.len()).with_context(|| {
            format!("{}: {}", place_of(file.bodies[*number]), document.label(*number as u32))
        })?;
        document.bodies[*number].parent = Some(parent as u32);
    }
    if file.angle_unit.is_none() {
        doubt_radians(&document, source);
    }
    document.frames()?;
    document.movement()?;
    Ok(document)
}

/// A forgotten `angle_unit` would turn every body the wrong way.
fn doubt_radians(document: &Document, source: Source) {
    let poses = document
        .bodies
        .iter()
        .flat_map(|body| body.path.iter().map(|row| row.pose).chain([body.pose]).chain(body.mount));
    let largest = poses.map(|pose| pose.angle.abs()).fold(0.0, f64::max);
    if largest > DOUBTFUL_RADIANS {
        source.assumed(format_args!(
            "angles are read as radians, but {largest} looks like degrees. Give the scene an \
             \"angle_unit\""
        ));
    }
}

/// A document with all but the shapes and bodies.
fn settings(file: &SceneFile, source: Source) -> Result<Document> {
    if let Some(version) = file.version.filter(|&version| version != 1.0) {
        bail!("the scene is of version {version}, and this gpci reads version 1");
    }
    for (key, value) in [("resolution", file.resolution), ("max_error", file.max_error)] {
        ensure!(value.is_none_or(|value| value > 0.0), "\"{key}\" is not positive");
    }
    let options = source.options;
    let unit = file.length_unit.or(options.unit);
    if let Some(asked) = options.unit.filter(|_| unit != options.unit) {
        let own = unit.unwrap_or_default();
        source.assumed(format_args!("the scene is in its own unit, {own}, not in {asked}"));
    }
    if let Some(given) =
        options.file_unit.filter(|&given| unit.is_none() && given != Default::default())
    {
        source.assumed(format_args!(
            "the scene's own numbers are taken as mm, and only the files that it names as {given}. \
             Give it a \"length_unit\""
        ));
    }
    let max_records = file.max_records.map(|max| usize::try_from(max.0).unwrap_or(usize::MAX));
    Ok(Document {
        description: file.description.clone(),
        settings: Settings {
            tolerance: file.tolerance,
            self_intersections: file.self_intersections,
            max_records: max_records.unwrap_or(DEFAULT_MAX_RECORDS),
            resolution: file.resolution,
            may_part: file.may_part,
            budget: file.budget.map(|steps| steps.0),
        },
        is_flattened: file.flattened,
        angle_unit: file.table_angle_unit.or(file.angle_unit).unwrap_or_default(),
        is_scene: true,
        ..Document::new(options.max_error.or(file.max_error), unit)
    })
}

/// The names by which the entries of a scene refer to each other, each as its [`names::key`].
#[derive(Default)]
struct Links {
    shapes: HashMap<String, usize>,
    bodies: HashMap<String, usize>,
    /// By body. These two are looked up at the end, since later entries bear on them.
    groups: Vec<(usize, Label)>,
    parents: Vec<(usize, Label)>,
}

impl Links {
    fn body(&mut self, json: &str, number: usize, unit: AngleUnit) -> Result<Body> {
        ensure!(json.starts_with('{'), "expected an object, such as {{\"shape\": \"arm\"}}");
        let entry: BodyEntry = parse(json)?;
        let figure = self.shape(&entry.shape)?;
        if let Some(name) = &entry.name {
            ensure!(entry.label.is_none(), "a body has a \"name\" or a \"label\", not both");
            let is_new = self.bodies.insert(names::key(name).into(), number).is_none();
            ensure!(is_new, "two bodies are called {}", quoted(name));
        }
        if let Some(path) = &entry.path {
            ensure!(entry.pose.is_none(), "a body has a \"pose\" or a \"path\", not both");
            ensure!(!entry.fixed, "a fixed body has no \"path\"");
            ensure!(!path.is_empty(), "the \"path\" has no rows");
            if let Some(row) = path.windows(2).position(|rows| rows[0].0[0] >= rows[1].0[0]) {
                bail!("the times of the \"path\" do not increase at row {}", row + 1);
            }
        } else {
            ensure!(
                entry.rest.is_none(),
                "only a body with a \"path\" has a \"rest\": use \"pose\""
            );
        }
        let deviation = match entry.deviation.unwrap_or(Deviation::Distance(0.0)) {
            Deviation::Distance(distance) => [distance, 0.0],
            Deviation::WithAngle([distance, angle]) => [distance, unit.radians(angle)],
        };
        ensure!(deviation.iter().all(|&part| part >= 0.0), "the \"deviation\" is negative");
        self.parents.extend(entry.parent.map(|parent| (number, parent)));
        self.groups.extend(entry.group.map(|group| (number, group)));
        let rows = entry.path.iter().flatten().map(|row| row.0);
        let path: Vec<_> =
            rows.map(|[time, x, y, angle]| Waypoint::new(time, unit.pose([x, y, angle]))).collect();
        let pose = entry.pose.or(entry.rest).map(|pose| unit.pose(pose.0));
        Ok(Body {
            name: entry.name.or(entry.label),
            figure,
            pose: pose.or(path.first().map(|row| row.pose)).unwrap_or_default(),
            path,
            mount: entry.mount.map(|mount| unit.pose(mount.0)),
            parent: None,
            group: None,
            margin: entry.margin,
            deviation,
            is_fixed: entry.fixed,
            is_off: !entry.enabled,
            category: entry.category.map(|whole| whole.0),
            mask: entry.mask.map(|whole| whole.0),
            tag: entry.tag.map(|whole| whole.0),
        })
    }

    fn shape(&self, name: &str) -> Result<usize> {
        let figure = self.shapes.get(&*names::key(name)).copied();
        figure.with_context(|| format!("no shape is called {}", quoted(name)))
    }

    fn parent(&self, parent: &Label, count: usize) -> Result<usize> {
        match parent {
            &Label::Number(Whole(number)) if number < count as u64 => Ok(number as usize),
            Label::Number(Whole(number)) => bail!("its parent, body {number}, does not exist"),
            Label::Name(name) => (self.bodies.get(&*names::key(name)).copied())
                .with_context(|| format!("its parent, {}, does not exist", quoted(name))),
        }
    }
}
