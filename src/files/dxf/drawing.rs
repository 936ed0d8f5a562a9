//! What a drawing holds: its unit, layers, linetypes, blocks and entities.

use std::collections::HashMap;
use std::rc::Rc;

use super::affine::Vector;
use super::code_page::CodePage;
use super::content::Content;
use super::entity::{self, GEOMETRY, key};
use super::linetype::Stroke;
use super::pairs::place;
use super::polyline;
use super::record::{self, Record};
use super::width::Vertex;
use crate::files::error::{Context, FileErrorKind, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::memory::TryGrow;

/// Names are held by their keys.
#[derive(Default)]
pub struct Drawing<'a> {
    file: &'a [u8],
    /// `$INSUNITS`.
    pub unit_code: usize,
    /// Whether `$MEASUREMENT` says that its patterns are meant for inches.
    pub is_imperial: bool,
    pub layers: HashMap<String, LayerStyle>,
    linetypes: HashMap<String, Stroke>,
    pub blocks: HashMap<String, Block>,
    pub model: Vec<Item>,
    /// Paper space: the layout that was last shown, and then the others.
    pub layouts: Vec<Vec<Item>>,
    spellings: HashMap<String, Rc<Layer>>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Layer {
    /// As its first entity spells it.
    pub name: Rc<str>,
    pub key: String,
}

#[derive(Default)]
pub struct LayerStyle {
    pub is_frozen: bool,
    pub is_off: bool,
    linetype: String,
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
    pub layer: Rc<Layer>,
    linetype: String,
    at: usize,
    pub is_invisible: bool,
    pub content: Content,
    /// What has to be assumed to read it.
    pub doubt: Option<&'static str>,
}

/// Where in the file the reader is.
#[derive(Default)]
struct Position {
    section: Option<String>,
    block: Option<(String, Block)>,
    /// A `POLYLINE`, and its vertices so far.
    polyline: Option<(Record, Vec<Vertex>)>,
}

impl<'a> Drawing<'a> {
    pub fn read(file: &'a [u8], source: Source) -> Result<Drawing<'a>> {
        let mut drawing = Drawing { file, layouts: vec![Vec::new()], ..Drawing::default() };
        let (mut position, mut code_page) = (Position::default(), CodePage::default());
        code_page.chosen = source.options.code_page()?;
        record::for_each(file, &mut code_page, |record| drawing.add(record, &mut position))?;
        if let Some(section) = position.section {
            bail!("the file is cut short: its section {} does not end", quoted(&section));
        }
        if let Some(name) = code_page.guessed {
            source.assumed(format_args!(
                "the drawing names no code page: {} was read as Windows-1252. --encoding names another",
                quoted(&name)
            ));
        }
        Ok(drawing)
    }

    /// "line 120: SPLINE on layer "0"", for a message.
    pub fn describe(&self, item: &Item) -> String {
        let kind = quoted(&item.kind);
        let at = if let Content::Faulty { at, .. } = item.content { at } else { item.at };
        let (place, layer) = (place(self.file, at), quoted(&item.layer.name));
        format!("{place}: {} on layer {layer}", kind.trim_matches('"'))
    }

    /// How an entity is drawn on this layer, in a block that was inserted with `by_block`.
    pub fn stroke(&self, item: &Item, layer: &Layer, by_block: Stroke) -> Stroke {
        let name = match item.linetype.as_str() {
            "BYBLOCK" => return by_block,
            "" | "BYLAYER" => self.layers.get(&layer.key).map_or("", |style| &style.linetype),
            own => own,
        };
        self.linetypes.get(name).copied().unwrap_or_else(|| Stroke::of(name, &[]))
    }

    fn add(&mut self, record: Record, position: &mut Position) -> Result<()> {
        let fields = record.fields();
        if record.kind == "VERTEX" {
            let (line, vertices) =
                position.polyline.as_mut().context("a VERTEX has no POLYLINE")?;
            if line.fault.is_none() && !line.fields().has_flag(70, 16 | 64) {
                fields.need(&[10]).context("VERTEX")?;
                line.fault = record.fault.clone();
            }
            return Ok(vertices.try_extend(polyline::heavy_vertex(fields, line.fields()))?);
        }
        if let Some((polyline, vertices)) = position.polyline.take() {
            self.push(polyline, vertices, position)?;
        }
        match (record.kind.as_str(), position.section.as_deref()) {
            ("SECTION", _) => position.section = Some(record.name.to_ascii_uppercase()),
            ("$INSUNITS", _) => self.unit_code = fields.number(70) as usize,
            ("$MEASUREMENT", _) => self.is_imperial = fields.number(70) == 0.0,
            ("ENDSEC", _) => {
                self.finish_block(position)?;
                position.section = None;
            }
            ("ENDBLK", _) => self.finish_block(position)?,
            ("SEQEND", _) => {}
            ("LAYER", Some("TABLES")) => {
                let (is_frozen, is_off) = (fields.has_flag(70, 1), fields.number(62) < 0.0);
                let style = LayerStyle { is_frozen, is_off, linetype: key(&record.linetype) };
                self.layers.insert(key(&record.name), style);
            }
            ("LTYPE", Some("TABLES")) => {
                let (name, pattern) = (key(&record.name), Vec::from_iter(fields.all(49)));
                self.linetypes.insert(name.clone(), Stroke::of(&name, &pattern));
            }
            ("BLOCK", Some("BLOCKS")) => {
                self.finish_block(position)?;
                if let Some((_, value)) = &record.fault {
                    bail!("{value} is not a finite number");
                }
                let (base, is_external) = (fields.vector(10), fields.has_flag(70, 4));
                let block = Block { base, is_external, items: Vec::new() };
                position.block = Some((key(&record.name), block));
            }
            ("POLYLINE", Some("ENTITIES" | "BLOCKS")) => {
                position.polyline = Some((record, Vec::new()))
            }
            (_, Some("ENTITIES" | "BLOCKS")) => self.push(record, Vec::new(), position)?,
            (kind, _) => {
                ensure!(!GEOMETRY.contains(&kind), "a {kind} is outside the section ENTITIES")
            }
        }
        Ok(())
    }

    fn push(
        &mut self,
        record: Record,
        vertices: Vec<Vertex>,
        position: &mut Position,
    ) -> Result<()> {
        let fault = record.fault.clone().filter(|_| GEOMETRY.contains(&record.kind.as_str()));
        let content = match (fault, entity::content(&record, vertices)) {
            (None, Ok(content)) => content,
            (_, Err(error)) if error.kind() == FileErrorKind::OutOfMemory => return Err(error),
            (Some((at, value)), _) => Content::Faulty { at, value },
            (_, Err(error)) => Content::Unreadable(error.to_string()),
        };
        let (fields, name) = (record.fields(), &record.layer);
        let name = if name.is_empty() { "0" } else { name };
        let layer = self.spellings.entry(key(name));
        let layer =
            layer.or_insert_with_key(|key| Rc::new(Layer { name: name.into(), key: key.clone() }));
        let layer = layer.clone();
        let items = match &mut position.block {
            Some((_, block)) => &mut block.items,
            None if fields.has_flag(67, 1) => &mut self.layouts[0],
            None => &mut self.model,
        };
        Ok(items.try_push(Item {
            layer,
            linetype: key(&record.linetype),
            at: record.at,
            is_invisible: fields.has_flag(60, 1),
            content,
            doubt: entity::doubt(&record),
            kind: record.kind,
        })?)
    }

    fn finish_block(&mut self, position: &mut Position) -> Result<()> {
        let Some((name, block)) = position.block.take() else { return Ok(()) };
        match name.strip_prefix(['*', '$']).unwrap_or_default() {
            "MODEL_SPACE" => self.model.extend(block.items),
            "PAPER_SPACE" => self.layouts[0].extend(block.items),
            other if other.starts_with("PAPER_SPACE") => self.layouts.push(block.items),
            _ => {
                let earlier = self.blocks.insert(name.clone(), block);
                let is_new = earlier.is_none_or(|block| block.items.is_empty());
                ensure!(is_new, "two blocks are called {}", quoted(&name));
            }
        }
        Ok(())
    }
}
