//! GeoJSON (RFC 7946): one body for each feature or bare geometry.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::error::{Context, Result, bail, ensure};
use super::json::{fault, parse};
use super::message::quoted;
use super::source::{Part, Source};
use super::text::place;
use crate::interrupt::poll;
use crate::memory::{TryGrow, try_collect};
use crate::{ArcVertex, Outline, OutlineBuilder, Point, RingKind};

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
        self.parts.try_push(Part::new(name, outline))?;
        Ok(Vec::new())
    }
}

/// The outline of one GeoJSON geometry.
pub fn outline(json: &str) -> Result<Outline> {
    let mut builder = OutlineBuilder::new();
    add_geometry(&mut builder, json)?;
    Ok(builder.finish())
}

fn add_geometry(builder: &mut OutlineBuilder, json: &str) -> Result<()> {
    #[derive(Deserialize)]
    #[serde(expecting = "a GeoJSON geometry")]
    struct Geometry<'a> {
        r#type: String,
        #[serde(borrow)]
        coordinates: Option<&'a RawValue>,
        #[serde(borrow)]
        geometries: Option<Vec<&'a RawValue>>,
    }
    type Ring = Vec<Position>;
    poll()?;
    let Geometry { r#type, coordinates, geometries } = parse(json)?;
    let json = coordinates.map(RawValue::get).context("\"coordinates\" is missing");
    match r#type.as_str() {
        "Point" => add_point(builder, parse(json?)?),
        "MultiPoint" => {
            parse::<Ring>(json?)?.into_iter().try_for_each(|one| add_point(builder, one))
        }
        "LineString" => add_ring(builder, RingKind::Polyline, &parse::<Ring>(json?)?),
        "MultiLineString" => parse::<Vec<Ring>>(json?)?
            .iter()
            .try_for_each(|line| add_ring(builder, RingKind::Polyline, line)),
        "Polygon" => add_polygon(builder, &parse::<Vec<Ring>>(json?)?),
        "MultiPolygon" => {
            parse::<Vec<Vec<Ring>>>(json?)?.iter().try_for_each(|rings| add_polygon(builder, rings))
        }
        "GeometryCollection" => {
            let members = geometries.context("\"geometries\" is missing")?;
            members.iter().try_for_each(|member| add_geometry(builder, member.get()))
        }
        other => bail!("{} is not a type of geometry", quoted(other)),
    }
}

fn add_point(builder: &mut OutlineBuilder, position: Position) -> Result<()> {
    if position.numbers == 0 { Ok(()) } else { add_ring(builder, RingKind::Point, &[position]) }
}

fn add_polygon(builder: &mut OutlineBuilder, rings: &[Vec<Position>]) -> Result<()> {
    let Some((outer, holes)) = rings.split_first() else { return Ok(()) };
    ensure!(!outer.is_empty() || holes.is_empty(), "a polygon has holes but no outer ring");
    add_ring(builder, RingKind::Outer, outer)?;
    holes.iter().try_for_each(|hole| add_ring(builder, RingKind::Hole, hole))
}

fn add_ring(builder: &mut OutlineBuilder, kind: RingKind, positions: &[Position]) -> Result<()> {
    if let Some(index) = positions.iter().position(|one| !(2..=4).contains(&one.numbers)) {
        bail!("vertex {index} has {} numbers, not 2 to 4", positions[index].numbers);
    }
    if !positions.is_empty() {
        builder
            .ring(kind, &try_collect(positions.iter().map(|one| ArcVertex::from(one.point)))?)?;
    }
    Ok(())
}

/// Its height and its measure are only counted, so a fault in them does no harm.
#[derive(Default)]
struct Position {
    point: Point,
    numbers: usize,
}

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Position, D::Error> {
        json.deserialize_seq(Position::default())
    }
}

impl<'de> Visitor<'de> for Position {
    type Value = Position;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a position, as [x, y]")
    }

    fn visit_seq<S: SeqAccess<'de>>(mut self, mut numbers: S) -> Result<Position, S::Error> {
        let fault = |_| {
            Error::custom(
                "a coordinate is NaN, infinite or not a number, or its brackets are too deep",
            )
        };
        let mut place = [0.0; 2];
        for slot in &mut place {
            let Some(number) = numbers.next_element().map_err(fault)? else { return Ok(self) };
            *slot = number;
            self.numbers += 1;
        }
        self.point = Point::new(place[0], place[1]);
        while let Some(other) = numbers.next_element::<&RawValue>()? {
            if other.get().starts_with('[') {
                return Err(Error::custom("a position holds another"));
            }
            self.numbers += 1;
        }
        Ok(self)
    }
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
