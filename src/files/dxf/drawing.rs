//! What a drawing holds: its unit, layers, blocks and entities.

use std::collections::HashMap;

use super::affine::Vector;
use super::entity::{self, Content};
use super::pairs::place;
use super::records::{self, Record};
use crate::files::error::{Context, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::unit::StatedUnit;

#[derive(Default)]
pub struct Drawing<'a> {
    file: &'a [u8],
    pub unit: Option<StatedUnit>,
    /// Whether each is frozen, or just off. These names and those of blocks are in upper case.
    pub hidden_layers: HashMap<String, bool>,
    pub blocks: HashMap<String, Block>,
    pub items: Vec<Item>,
}

#[derive(Default)]
pub struct Block {
    pub base: Vector,
    /// Whether its entities are in another file.
    pub is_external: bool,
    pub items: Vec<Item>,
}

/// An entity.
pub struct Item {
    pub kind: String,
    pub layer: String,
    pub at: usize,
    /// Why a CAD program does not show it in the model.
    pub unseen: Option<&'static str>,
    pub content: Content,
}

/// Where in the file the reader is.
#[derive(Default)]
struct Position {
    section: Option<String>,
    block: Option<(String, Block)>,
    /// A `POLYLINE`, and its vertices so far.
    polyline: Option<(Record, Vec<entity::Vertex>)>,
}

impl<'a> Drawing<'a> {
    pub fn read(file: &'a [u8]) -> Result<Drawing<'a>> {
        let mut drawing = Drawing { file, ..Drawing::default() };
        let mut position = Position::default();
        records::for_each(file, |record| drawing.add(record, &mut position))?;
        if let Some(section) = position.section {
            bail!("the file is cut short: its section {} does not end", quoted(&section));
        }
        Ok(drawing)
    }

    /// "line 120: SPLINE on layer "0"", for a message.
    pub fn describe(&self, item: &Item) -> String {
        let kind = quoted(&item.kind);
        let (place, layer) = (place(self.file, item.at), quoted(&item.layer));
        format!("{place}: {} on layer {layer}", kind.trim_matches('"'))
    }

    fn add(&mut self, record: Record, position: &mut Position) -> Result<()> {
        if record.kind == "VERTEX" {
            let (polyline, vertices) =
                position.polyline.as_mut().context("a VERTEX has no POLYLINE")?;
            vertices.extend(entity::Vertex::of(&record, polyline));
            return Ok(());
        }
        if let Some((polyline, vertices)) = position.polyline.take() {
            self.push(polyline, &vertices, position);
        }
        match (record.kind.as_str(), position.section.as_deref()) {
            ("SECTION", _) => {
                self.unit = record.unit_code.and_then(StatedUnit::from_dxf).or(self.unit);
                position.section = Some(record.name.to_ascii_uppercase());
            }
            ("ENDSEC", _) => {
                self.finish_block(position)?;
                position.section = None;
            }
            ("ENDBLK", _) => self.finish_block(position)?,
            ("EOF" | "SEQEND", _) => {}
            ("LAYER", Some("TABLES")) => {
                let (is_frozen, is_off) =
                    (record.number(70) as i32 & 1 != 0, record.number(62) < 0.0);
                if is_frozen || is_off {
                    self.hidden_layers.insert(record.name.to_uppercase(), is_frozen);
                }
            }
            ("BLOCK", Some("BLOCKS")) => {
                self.finish_block(position)?;
                let base = [10, 20, 30].map(|code| record.number(code));
                let is_external = record.number(70) as i32 & 4 != 0;
                let block = Block { base, is_external, items: Vec::new() };
                position.block = Some((record.name.to_uppercase(), block));
            }
            ("POLYLINE", Some("ENTITIES" | "BLOCKS")) => {
                position.polyline = Some((record, Vec::new()))
            }
            (_, Some("ENTITIES" | "BLOCKS")) => self.push(record, &[], position),
            (kind, _) => {
                ensure!(record.entity.is_none(), "a {kind} is outside the section ENTITIES")
            }
        }
        Ok(())
    }

    fn push(&mut self, record: Record, vertices: &[entity::Vertex], position: &mut Position) {
        let content = entity::content(&record, vertices);
        let reasons = [(67, "in paper space"), (60, "invisible")];
        let unseen = reasons.iter().find(|(code, _)| record.number(*code) != 0.0).map(|r| r.1);
        let item = Item { kind: record.kind, layer: record.layer, at: record.at, unseen, content };
        match &mut position.block {
            Some((_, block)) => block.items.push(item),
            None => self.items.push(item),
        }
    }

    fn finish_block(&mut self, position: &mut Position) -> Result<()> {
        let Some((name, block)) = position.block.take() else { return Ok(()) };
        if name == "*MODEL_SPACE" || name == "$MODEL_SPACE" {
            self.items.extend(block.items);
        } else {
            let earlier = self.blocks.insert(name.clone(), block);
            let is_new = earlier.is_none_or(|block| block.items.is_empty());
            ensure!(is_new, "two blocks are called {}", quoted(&name));
        }
        Ok(())
    }
}
