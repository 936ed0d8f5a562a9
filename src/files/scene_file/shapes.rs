//! The entries of `shapes`: WKT, a GeoJSON geometry, rings, or a file.

use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::schema::{Rings, ShapeFile};
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::format::{Contents, contents};
use crate::files::json::parse;
use crate::files::source::{Part, Source};
use crate::files::text::load;
use crate::files::{geojson, holes, wkt};
use crate::{ArcVertex, Outline, OutlineBuilder};

pub fn read(json: &str, scene: Source) -> Result<Part> {
    #[derive(Deserialize)]
    struct Keys {
        r#type: Option<IgnoredAny>,
        rings: Option<IgnoredAny>,
    }
    let inline = |mut outline| {
        holes::mend([&mut outline].into_iter(), scene)?;
        Ok(Part::new(None, outline))
    };
    let entry = if json.starts_with('"') {
        let text: String = parse(json)?;
        let is_file = wkt::first_geometry(&text).is_none()
            && (!text.contains('(') || folder(scene).join(&text).exists());
        if !is_file {
            return inline(wkt::outline(&text)?);
        }
        ShapeFile { file: text.into(), ..ShapeFile::default() }
    } else {
        ensure!(
            json.starts_with('{'),
            "expected WKT, a file's name, {{\"file\": ...}}, {{\"rings\": ...}} or a GeoJSON geometry"
        );
        match parse(json)? {
            Keys { r#type: Some(_), .. } => return inline(geojson::outline(json)?),
            Keys { rings: Some(_), .. } => return Ok(Part::new(None, of_rings(parse(json)?)?)),
            _ => parse(json)?,
        }
    };
    let path = folder(scene).join(&entry.file);
    of_file(&path, entry, scene).map_err(|error| error.in_file(&path))
}

/// These are an outline's own numbers, so they are taken at their word.
fn of_rings(rings: Rings) -> Result<Outline> {
    let mut builder = OutlineBuilder::new();
    for (index, ring) in rings.rings.iter().enumerate() {
        let vertex = |numbers: &Vec<f64>| match numbers[..] {
            [x, y] => Some(ArcVertex::new(x, y, 0.0)),
            [x, y, bulge] => Some(ArcVertex::new(x, y, bulge)),
            _ => None,
        };
        let vertices: Option<Vec<_>> = ring.coordinates.iter().map(vertex).collect();
        let vertices = vertices
            .with_context(|| format!("a vertex of ring {index} is not [x, y] or [x, y, bulge]"))?;
        builder.ring(ring.kind, &vertices)?;
    }
    Ok(builder.finish())
}

/// What a scene's files are relative to.
pub fn folder<'a>(scene: Source<'a>) -> &'a Path {
    scene.path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// All that a file holds, as one shape.
fn of_file(path: &Path, entry: ShapeFile, scene: Source) -> Result<Part> {
    // A pipe or a device could keep us waiting for ever.
    match path.metadata() {
        Ok(kind) => ensure!(kind.is_file(), "this is not WKT, nor a regular file"),
        Err(error) => bail!(Io: "this is not WKT, nor a file that can be read: {error}"),
    }
    let own_titles = entry.titles();
    let options = entry.options(scene.options);
    options.check()?;
    let source = Source { path, options: &options, ..scene };
    let Contents::Parts(parts) = source.needing(own_titles, || contents(load(path)?, source))?
    else {
        bail!("a shape cannot be a scene");
    };
    ensure!(!parts.is_empty(), "the file has no outlines");
    let mut builder = OutlineBuilder::new();
    for ring in parts.iter().flat_map(|part| part.outline.rings()) {
        builder.ring(ring.kind, ring.vertices)?;
    }
    let is_flattened = parts.iter().any(|part| part.is_flattened);
    Ok(Part { name: None, outline: builder.finish(), is_flattened })
}
