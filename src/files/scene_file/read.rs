//! The scene file: named shapes, and bodies that place them.

use std::collections::HashMap;
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::schema::{BodyEntry, Deviation, Label, SceneFile, ShapeFile, Whole};
use crate::files::document::{Body, Document};
use crate::files::error::{Context, Result, bail, check_vertex_count, ensure};
use crate::files::format::{Contents, contents};
use crate::files::geojson;
use crate::files::json::{fault, parse};
use crate::files::message::quoted;
use crate::files::options::ReadOptions;
use crate::files::source::Source;
use crate::files::text::{load, place};
use crate::files::wkt;
use crate::{Outline, OutlineBuilder, Waypoint};

pub fn read(text: &str, source: Source) -> Result<Document> {
    let file: SceneFile = serde_json::from_str(text).map_err(fault)?;
    if let Some(version) = file.version.filter(|&version| version != 1.0) {
        bail!("the scene is of version {version}, and this gpci reads version 1");
    }
    for (key, value) in [("resolution", file.resolution), ("max_error", file.max_error)] {
        ensure!(value.is_none_or(|value| value > 0.0), "\"{key}\" is not positive");
    }
    let options = ReadOptions {
        max_error: source.options.max_error.or(file.max_error),
        unit: file.length_unit.or(source.options.unit),
        ..source.options.clone()
    };
    let mut document = Document::new(options.max_error, options.unit);
    (document.tolerance, document.resolution) = (file.tolerance, file.resolution);
    (document.angle_unit, document.is_scene) = (file.angle_unit, true);
    let place_of =
        |json: &RawValue| place(text, json.get().as_ptr() as usize - text.as_ptr() as usize);

    let (mut links, mut vertices) = (Links::default(), 0);
    for (name, json) in &file.shapes.0 {
        let outline = shape(json.get(), Source { options: &options, ..source }, &mut document)
            .with_context(|| format!("{}: shape {}", place_of(json), quoted(name)))?;
        vertices += outline.vertices().len();
        check_vertex_count(vertices)?;
        links.shapes.insert(name, document.outlines.len());
        document.outlines.push(outline);
    }
    for (number, json) in file.bodies.iter().enumerate() {
        let body = links.body(json.get(), &document);
        document.bodies.push(body.with_context(|| format!("{}: body {number}", place_of(json)))?);
    }
    for (number, parent) in &links.parents {
        let parent = links.parent(parent, document.bodies.len()).with_context(|| {
            format!("{}: {}", place_of(file.bodies[*number]), document.label(*number as u32))
        })?;
        document.bodies[*number].parent = Some(parent as u32);
    }
    Ok(document)
}

/// The names by which the entries of a scene refer to each other.
#[derive(Default)]
struct Links<'a> {
    shapes: HashMap<&'a str, usize>,
    bodies: HashMap<String, usize>,
    groups: HashMap<Label, u32>,
    /// Looked up at the end, since a parent may come after its child.
    parents: Vec<(usize, Label)>,
}

impl Links<'_> {
    fn body(&mut self, json: &str, document: &Document) -> Result<Body> {
        ensure!(json.starts_with('{'), "expected an object, such as {{\"shape\": \"arm\"}}");
        let entry: BodyEntry = parse(json)?;
        let number = document.bodies.len();
        let outline = self.shapes.get(entry.shape.as_str());
        let outline =
            *outline.with_context(|| format!("no shape is called {}", quoted(&entry.shape)))?;
        if let Some(name) = &entry.name {
            let is_new = self.bodies.insert(name.clone(), number).is_none();
            ensure!(is_new, "two bodies are called {}", quoted(name));
        }
        if let Some(path) = &entry.path {
            ensure!(entry.pose.is_none(), "a body has a \"pose\" or a \"path\", not both");
            ensure!(!entry.fixed, "a fixed body has no \"path\"");
            ensure!(!path.is_empty(), "the \"path\" has no rows");
            if let Some(row) = path.windows(2).position(|rows| rows[0].0[0] >= rows[1].0[0]) {
                bail!("the times of the \"path\" do not increase at row {}", row + 1);
            }
        }
        let deviation = match entry.deviation.unwrap_or(Deviation::Distance(0.0)) {
            Deviation::Distance(distance) => [distance, 0.0],
            Deviation::WithAngle([distance, angle]) => {
                [distance, document.angle_unit.radians(angle)]
            }
        };
        ensure!(deviation.iter().all(|&part| part >= 0.0), "the \"deviation\" is negative");
        self.parents.extend(entry.parent.map(|parent| (number, parent)));
        let next_group = self.groups.len() as u32;
        let unit = document.angle_unit;
        let rows = entry.path.iter().flatten().map(|row| row.0);
        let path: Vec<_> =
            rows.map(|[time, x, y, angle]| Waypoint::new(time, unit.pose([x, y, angle]))).collect();
        let pose = entry.pose.map(|pose| unit.pose(pose.0)).or(path.first().map(|row| row.pose));
        Ok(Body {
            name: entry.name,
            outline,
            pose: pose.unwrap_or_default(),
            path,
            mount: entry.mount.map(|mount| unit.pose(mount.0)),
            parent: None,
            group: entry.group.map(|group| *self.groups.entry(group).or_insert(next_group)),
            margin: entry.margin,
            deviation,
            is_fixed: entry.fixed,
            is_off: !entry.enabled,
            category: entry.category.map(|whole| whole.0),
            mask: entry.mask.map(|whole| whole.0),
            tag: entry.tag.map(|whole| whole.0),
        })
    }

    fn parent(&self, parent: &Label, count: usize) -> Result<usize> {
        match parent {
            &Label::Number(Whole(number)) if number < count as u64 => Ok(number as usize),
            Label::Number(Whole(number)) => bail!("its parent, body {number}, does not exist"),
            Label::Name(name) => (self.bodies.get(name).copied())
                .with_context(|| format!("its parent, {}, does not exist", quoted(name))),
        }
    }
}

/// WKT, a GeoJSON geometry, or a file.
fn shape(json: &str, scene: Source, document: &mut Document) -> Result<Outline> {
    #[derive(Deserialize)]
    struct Keys {
        r#type: Option<IgnoredAny>,
    }
    let entry = if json.starts_with('"') {
        let text: String = parse(json)?;
        let is_file = wkt::first_geometry(&text).is_none()
            && (!text.contains('(') || folder(scene).join(&text).exists());
        if !is_file {
            return wkt::outline(&text);
        }
        ShapeFile { file: text.into(), ..ShapeFile::default() }
    } else if !json.starts_with('{') {
        bail!("expected WKT, a file's name, {{\"file\": ...}} or a GeoJSON geometry");
    } else if parse::<Keys>(json)?.r#type.is_some() {
        return geojson::outline(json);
    } else {
        parse(json)?
    };
    let path = folder(scene).join(&entry.file);
    shape_file(&path, entry, scene, document).map_err(|error| error.in_file(&path))
}

/// What a scene's files are relative to.
fn folder<'a>(scene: Source<'a>) -> &'a Path {
    scene.path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// All that a file holds, as one shape.
fn shape_file(
    path: &Path,
    entry: ShapeFile,
    scene: Source,
    document: &mut Document,
) -> Result<Outline> {
    // A pipe or a device could keep us waiting for ever.
    match path.metadata() {
        Ok(kind) => ensure!(kind.is_file(), "this is not WKT, nor a regular file"),
        Err(error) => bail!(Io: "this is not WKT, nor a file that can be read: {error}"),
    }
    let options = entry.options(scene.options);
    options.check()?;
    let source = Source { path, options: &options, ..scene };
    let Contents::Parts(parts) = contents(load(path)?, source)? else {
        bail!("a shape cannot be a scene");
    };
    ensure!(!parts.is_empty(), "the file has no outlines");
    let mut builder = OutlineBuilder::new();
    for part in parts {
        document.is_flattened |= part.is_flattened;
        for ring in part.outline.rings() {
            builder.ring(ring.kind, ring.vertices)?;
        }
    }
    Ok(builder.build()?)
}
