//! GeoJSON (RFC 7946): one body for each feature or bare geometry.

use std::fmt;

use geojson::{Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::error::{Context, Result, bail, ensure};
use super::json::{fault, parse};
use super::message::quoted;
use super::source::{Part, Source};
use super::text::place;
use crate::{ArcVertex, Outline, OutlineBuilder, RingKind};

/// What any GeoJSON object may hold. The parts stay text until their turn, which keeps memory low
/// and gives each fault a place.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    #[serde(borrow, default, deserialize_with = "present")]
    geometry: Option<&'a RawValue>,
    coordinates: Option<IgnoredAny>,
    geometries: Option<IgnoredAny>,
    #[serde(borrow)]
    properties: Option<&'a RawValue>,
    #[serde(borrow)]
    id: Option<&'a RawValue>,
}

/// Tells `null` from a missing key.
fn present<'de, D: Deserializer<'de>>(json: D) -> Result<Option<&'de RawValue>, D::Error> {
    Deserialize::deserialize(json).map(Some)
}

pub fn read(text: &str, source: Source) -> Result<Vec<Part>> {
    let mut reader = Reader { text, parts: Vec::new(), unplaced: 0 };
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value.map_err(fault)?.get();
        if value.starts_with('[') {
            let list: Vec<&RawValue> = parse(value)?;
            list.iter().try_for_each(|item| reader.object(item.get()))?;
        } else {
            reader.object(value)?;
        }
    }
    if reader.unplaced > 0 {
        let count = reader.unplaced;
        source
            .skipped(format_args!("features with a null geometry, kept as empty bodies: {count}"));
    }
    Ok(reader.parts)
}

struct Reader<'a> {
    text: &'a str,
    parts: Vec<Part>,
    unplaced: usize,
}

impl<'a> Reader<'a> {
    /// `json` is a slice of the file.
    fn object(&mut self, json: &'a str) -> Result<()> {
        let (text, body) = (self.text, self.parts.len());
        let at = json.as_ptr() as usize - text.as_ptr() as usize;
        let members =
            self.add(json).with_context(|| format!("{}: body {body}", place(text, at)))?;
        members.iter().try_for_each(|member| self.object(member.get()))
    }

    /// Adds a feature or a geometry, or returns the members of a collection.
    fn add(&mut self, json: &'a str) -> Result<Vec<&'a RawValue>> {
        let object: Object = parse(json)?;
        let holders = [
            object.features.is_some(),
            object.geometry.is_some(),
            object.coordinates.is_some(),
            object.geometries.is_some(),
        ];
        ensure!(
            holders.iter().filter(|&&held| held).count() <= 1,
            "a {} has more than one of features, geometry, coordinates and geometries",
            quoted(&object.kind)
        );
        let geometry = match object.kind.as_str() {
            "FeatureCollection" => return object.features.context("\"features\" is missing"),
            "Feature" => object.geometry.context("\"geometry\" is missing")?.get(),
            "Topology" => bail!("this is TopoJSON: convert it to GeoJSON"),
            _ => json,
        };
        self.unplaced += usize::from(geometry == "null");
        let named = object.properties.and_then(|raw| parse::<Name>(raw.get()).ok()?.0);
        let name = named.or_else(|| label(object.id?));
        let outline = if geometry == "null" { Outline::default() } else { outline(geometry)? };
        self.parts.push(Part::new(name, outline));
        Ok(Vec::new())
    }
}

/// The outline of one GeoJSON geometry.
pub fn outline(json: &str) -> Result<Outline> {
    let mut builder = OutlineBuilder::new();
    add_geometry(&mut builder, &parse(json)?)?;
    Ok(builder.build()?)
}

fn add_geometry(builder: &mut OutlineBuilder, geometry: &Geometry) -> Result<()> {
    use {GeometryValue as Value, RingKind::Point, RingKind::Polyline, std::slice::from_ref};
    match &geometry.value {
        Value::Point { coordinates } => add_ring(builder, Point, from_ref(coordinates)),
        Value::MultiPoint { coordinates } => {
            coordinates.iter().try_for_each(|point| add_ring(builder, Point, from_ref(point)))
        }
        Value::LineString { coordinates } => add_ring(builder, Polyline, coordinates),
        Value::MultiLineString { coordinates } => {
            coordinates.iter().try_for_each(|line| add_ring(builder, Polyline, line))
        }
        Value::Polygon { coordinates } => add_polygon(builder, coordinates),
        Value::MultiPolygon { coordinates } => {
            coordinates.iter().try_for_each(|rings| add_polygon(builder, rings))
        }
        Value::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|member| add_geometry(builder, member))
        }
    }
}

fn add_polygon(builder: &mut OutlineBuilder, rings: &[Vec<Position>]) -> Result<()> {
    let Some((outer, holes)) = rings.split_first() else { return Ok(()) };
    ensure!(!outer.is_empty() || holes.is_empty(), "a polygon has holes but no outer ring");
    add_ring(builder, RingKind::Outer, outer)?;
    holes.iter().try_for_each(|hole| add_ring(builder, RingKind::Hole, hole))
}

fn add_ring(builder: &mut OutlineBuilder, kind: RingKind, positions: &[Position]) -> Result<()> {
    let mut vertices = Vec::with_capacity(positions.len());
    for (index, position) in positions.iter().enumerate() {
        match *position.as_slice() {
            [x, y] | [x, y, _] | [x, y, _, _] => vertices.push(ArcVertex::new(x, y, 0.0)),
            _ => bail!("vertex {index} has {} numbers, not 2 to 4", position.len()),
        }
    }
    if !vertices.is_empty() {
        builder.ring(kind, &vertices)?;
    }
    Ok(())
}

/// A string or a number, as text.
fn label(json: &RawValue) -> Option<String> {
    let json = json.get();
    let number = json.parse::<f64>().ok().map(|_| json.to_owned());
    number.or_else(|| parse(json).ok()).filter(|name| !name.is_empty())
}

/// The property `name`, in any case. The other properties are passed over unbuilt.
struct Name(Option<String>);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Name, D::Error> {
        json.deserialize_map(Name(None))
    }
}

impl<'de> Visitor<'de> for Name {
    type Value = Name;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("properties")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<Name, M::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            if self.0.is_none() && key.eq_ignore_ascii_case("name") {
                self.0 = label(value);
            }
        }
        Ok(self)
    }
}
