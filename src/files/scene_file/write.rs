//! A document as a scene file that stands alone, and reads back to the same bits.

use std::ops::Range;
use std::path::Path;

use super::object::{Object, list, numbers, tall_list};
use super::robots;
use super::writer::Writer;
use crate::files::document::Document;
use crate::files::error::{FileError, Result, ensure};
use crate::files::holes;
use crate::files::replace::replace_file;
use crate::files::text::check_size;
use crate::files::unit::AngleUnit;
use crate::files::wkt::Wkt;
use crate::interrupt::poll;
use crate::limits::DEFAULT_MAX_RECORDS;
use crate::{ArcVertex, Outline, Pose, RingKind};

impl Document {
    /// Writes a scene file that names no other file, and reads back to the same bits. The old file
    /// is replaced in one step.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        let path = path.as_ref();
        replace_file(path, self.to_json().map_err(|error| error.in_file(path))?)
    }

    /// The text that [`Document::write`] writes.
    pub fn to_json(&self) -> Result<String, FileError> {
        ensure!(!self.bodies.is_empty(), "the document has no bodies");
        let mut writer = Writer::new(self, self.angle_unit);
        let mut text = file(&writer)?;
        if !writer.is_exact.get() {
            writer.angle_unit = AngleUnit::Rad;
            text = file(&writer)?;
        }
        check_size(text.len() as u64)?;
        Ok(text)
    }
}

fn file(writer: &Writer) -> Result<String> {
    let Writer { document, angle_unit, .. } = *writer;
    let (settings, mut file) = (document.settings, Object::default());
    file.set("version", 1);
    file.set_some("description", document.description.as_deref());
    file.set_some("tolerance", unless_zero(settings.tolerance));
    file.set_some("resolution", settings.resolution);
    file.set_some("may_part", settings.may_part.then_some(true));
    file.set_some("budget", settings.budget);
    file.set_some("self_intersections", settings.self_intersections.then_some(true));
    file.set_some(
        "max_records",
        Some(settings.max_records).filter(|&max| max != DEFAULT_MAX_RECORDS),
    );
    file.set_some("max_error", document.max_error);
    file.set_some("flattened", document.max_error.filter(|_| document.is_flattened).map(|_| true));
    file.set_some("length_unit", document.unit.map(|unit| unit.to_string()));
    file.set("angle_unit", angle_unit.to_string());
    if angle_unit != document.angle_unit {
        file.set("table_angle_unit", document.angle_unit.to_string());
    }

    let mut shapes = Object::default();
    for (figure, name) in document.figures.iter().zip(&writer.shape_names) {
        poll()?;
        name.iter().try_for_each(|name| set_shape(&mut shapes, name, &figure.outline))?;
    }
    file.set_json("shapes", shapes.tall(1));
    let count = document.bodies.len() as u32;
    let own = if document.robots.is_empty() { count..count } else { document.robots.bodies() };
    if own.start > 0 {
        file.set_json("bodies", bodies(writer, 0..own.start)?);
    }
    if !own.is_empty() {
        let [models, robots] = robots::entries(writer)?;
        file.set_json("models", models);
        file.set_json("robots", robots);
    }
    if own.end < count {
        file.set_json("later_bodies", bodies(writer, own.end..count)?);
    }
    Ok(file.tall(0) + "\n")
}

fn bodies(writer: &Writer, numbers: Range<u32>) -> Result<String> {
    let entries = numbers.map(|number| {
        poll()?;
        Ok(body(writer, number as usize).to_string())
    });
    Ok(tall_list(&entries.collect::<Result<Vec<_>>>()?, 1))
}

fn body(writer: &Writer, number: usize) -> Object {
    let (body, mut entry) = (&writer.document.bodies[number], Object::default());
    entry.set_some(if writer.is_unique[number] { "name" } else { "label" }, body.name.as_deref());
    entry.set("shape", writer.shape_names[body.figure].as_deref());
    if let Some(parent) = body.parent {
        match writer.document.name(parent).filter(|_| writer.is_unique[parent as usize]) {
            Some(name) => entry.set("parent", name),
            None => entry.set("parent", parent),
        }
    }
    entry.set_some("group", body.group.map(|group| writer.group(group)));
    if let Some(mount) = body.mount {
        entry.set_json("mount", numbers(&writer.pose(mount)));
    }
    writer.set_pose(&mut entry, body, Pose::default());
    entry.set_some("margin", unless_zero(body.margin));
    if body.deviation != [0.0; 2] {
        writer.set_deviation(&mut entry, body);
    }
    entry.set_some("fixed", body.is_fixed.then_some(true));
    entry.set_some("enabled", body.is_off.then_some(false));
    entry.set_some("category", body.category);
    entry.set_some("mask", body.mask);
    entry.set_some("tag", body.tag);
    writer.set_path(&mut entry, body);
    entry
}

/// As WKT, unless that would change a bit: it has no bulges, and its reader mends stray holes.
fn set_shape(shapes: &mut Object, name: &str, outline: &Outline) -> Result<()> {
    let is_straight = |vertex: &ArcVertex| vertex.bulge.to_bits() == 0;
    if outline.vertices().iter().all(is_straight) && holes::strays(outline)?.is_empty() {
        shapes.set(name, Wkt { outline, is_verbatim: true }.to_string());
        return Ok(());
    }
    let vertex = |vertex: &ArcVertex| {
        let all = [vertex.point.x, vertex.point.y, vertex.bulge];
        numbers(&all[..if is_straight(vertex) { 2 } else { 3 }])
    };
    let rings = outline.rings().map(|ring| {
        let mut entry = Object::default();
        entry.set(
            "kind",
            match ring.kind {
                RingKind::Outer => "outer",
                RingKind::Hole => "hole",
                RingKind::Polyline => "polyline",
                RingKind::Point => "point",
            },
        );
        entry.set_json("coordinates", list(ring.vertices.iter().map(vertex)));
        entry.to_string()
    });
    shapes.set_json(name, format!("{{\"rings\": {}}}", tall_list(&Vec::from_iter(rings), 2)));
    Ok(())
}

fn unless_zero(number: f64) -> Option<f64> {
    (number.to_bits() != 0).then_some(number)
}
