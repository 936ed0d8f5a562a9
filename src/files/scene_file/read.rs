//! From a scene file to a document.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::groups::Groups;
use super::links::Links;
use super::schema::{Label, SceneFile};
use super::{robots, shapes};
use crate::JointKind;
use crate::files::document::{Document, Settings};
use crate::files::error::{Context, FileError, Result, bail, check_vertex_count, ensure};
use crate::files::figure::Figure;
use crate::files::json::fault;
use crate::files::message::quoted;
use crate::files::names;
use crate::files::options::ReadOptions;
use crate::files::source::Source;
use crate::files::text::place;
use crate::files::unit::DOUBTFUL_RADIANS;
use crate::interrupt::poll;
use crate::limits::DEFAULT_MAX_RECORDS;

pub fn read<'a>(text: &'a str, source: Source) -> Result<Document> {
    let file: SceneFile<'a> = serde_json::from_str(text).map_err(fault)?;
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
    ensure!(
        file.bodies.is_some() || file.robots.is_some(),
        "the scene has neither \"bodies\" nor \"robots\""
    );
    let unit = file.angle_unit.unwrap_or_default();
    let drafts = robots::drafts(&file, &links, Source { options: &options, ..source }, &place_of)?;
    let mut entries = HashMap::new();
    let mut add = |list: &[&'a RawValue], document: &mut Document, links: &mut Links| {
        document.bodies.try_reserve_exact(list.len())?;
        list.iter().try_for_each(|&json| {
            poll()?;
            let number = document.bodies.len();
            let body = links.body(json.get(), number, unit);
            let body = body.with_context(|| format!("{}: body {number}", place_of(json)))?;
            entries.extend(links.has_parent(number).then_some((number, json)));
            document.bodies.push(body);
            Ok::<_, FileError>(())
        })
    };
    add(file.bodies.as_deref().unwrap_or_default(), &mut document, &mut links)?;
    let grouped = robots::add_bodies(drafts, &mut document, &mut links, unit)?;
    add(&file.later_bodies, &mut document, &mut links)?;

    let mut groups = Groups::new(links.groups.iter().map(|(_, group)| group));
    for (number, label) in &links.groups {
        let group = *document.bodies[*number].group.insert(groups.number(label));
        if let Label::Name(name) = label {
            document.group_names.entry(group).or_insert_with(|| name.clone());
        }
    }
    for (number, parent) in &links.parents {
        let parent = links.parent(parent, document.bodies.len()).with_context(|| {
            format!("{}: {}", place_of(entries[number]), document.label(*number as u32))
        })?;
        document.bodies[*number].parent = Some(parent as u32);
    }
    robots::settle(&mut document, &grouped)?;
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
    let turns = document.robots.joints().filter(|joint| joint.kind == JointKind::Turn);
    let angles = poses.map(|pose| pose.angle).chain(turns.flat_map(|joint| joint.limits));
    let largest = angles.map(f64::abs).fold(0.0, f64::max);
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
    let mut document = Document {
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
    };
    document.heed_unit_options(options);
    Ok(document)
}
