//! The entities that a CAD program shows, with blocks inserted, as pieces in the plane.

use std::collections::{BTreeMap, HashMap};

use super::affine::Affine;
use super::content::{Content, Hatch, Insert, Line};
use super::drawing::{Block, Drawing, Item, Layer};
use super::entity::key;
use super::join::close_up;
use super::linetype::Stroke;
use super::piece::{Origin, Piece};
use super::sheet::{Shading, Sheet};
use crate::files::error::{Context, Result, bail, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::interrupt;
use crate::limits::{MAX_COORDINATE, MAX_DEPTH};
use crate::memory::TryGrow;

/// What an entity takes from the inserts above it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Within<'a> {
    /// What layer 0 stands for: the layer of the insert.
    layer: Option<&'a Layer>,
    /// What the linetype `BYBLOCK` stands for.
    stroke: Stroke,
    /// Whether an insert above was on a chosen layer.
    is_chosen: bool,
    depth: usize,
}

/// What there is to say of some entities.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Remark {
    Read,
    Doubted,
    Skipped,
}

struct Expansion<'a> {
    drawing: &'a Drawing<'a>,
    chosen: Vec<String>,
    skipped_kinds: &'a [String],
    costs: HashMap<(&'a str, Within<'a>), usize>,
    /// The names of the layers in use, by their keys.
    layers: BTreeMap<&'a str, &'a str>,
    /// How many entities of each kind have a remark, and its reason.
    tally: BTreeMap<(Remark, &'a str, &'static str), usize>,
    /// How many copies of blocks the model has had so far.
    inserts: usize,
    sheet: Sheet,
}

/// Places model space or, if that draws nothing, a layout. Lengths are multiplied by `scale`.
pub fn sheet(drawing: &Drawing, scale: f64, source: Source) -> Result<Sheet> {
    let mut expansion = Expansion {
        drawing,
        chosen: source.options.layers.iter().map(|layer| key(layer)).collect(),
        skipped_kinds: &source.options.skip,
        costs: HashMap::new(),
        layers: BTreeMap::new(),
        tally: BTreeMap::new(),
        inserts: 0,
        sheet: Sheet::default(),
    };
    let spaces = || [&drawing.model].into_iter().chain(&drawing.layouts).enumerate();
    let draws = |item: &Item| !matches!(item.content, Content::Annotation(_));
    let (shown, items) =
        spaces().find(|(_, items)| items.iter().any(draws)).unwrap_or((0, &drawing.model));
    if shown > 0 {
        source.assumed("nothing is drawn in model space: paper space was read, at its own scale");
    }
    for (space, unseen) in spaces().filter(|&(space, _)| space != shown) {
        let reason = if space == 0 { "" } else { "in paper space" };
        unseen.iter().for_each(|item| expansion.count(Remark::Skipped, item, reason));
    }
    let is_chosen = expansion.chosen.is_empty();
    let top = Within { layer: None, stroke: Stroke::Continuous, is_chosen, depth: 0 };
    expansion.cost(items, top)?;
    expansion.place(items, &Affine::scaling([scale; 3]), top)?;
    expansion.report(source)?;
    Ok(expansion.sheet)
}

fn layer_of<'a>(item: &'a Item, outer: Within<'a>) -> &'a Layer {
    outer.layer.filter(|_| item.layer.key == "0").unwrap_or(&item.layer)
}

impl<'a> Expansion<'a> {
    /// What `item` is drawn under, or why it is not drawn.
    fn enter(&self, item: &'a Item, outer: Within<'a>) -> Result<Within<'a>, &'static str> {
        let layer = layer_of(item, outer);
        let is_named = self.chosen.contains(&layer.key);
        let is_chosen = outer.is_chosen || is_named;
        let is_insert = matches!(item.content, Content::Insert(_));
        // A layer that is only off does not hide what its inserts draw on other layers.
        let style = self.drawing.layers.get(&layer.key);
        let is_hidden = style.is_some_and(|style| style.is_frozen || (style.is_off && !is_insert));
        if !is_chosen && !is_insert {
            Err("on other layers")
        } else if item.is_invisible {
            Err("invisible")
        } else if self.skipped_kinds.iter().any(|kind| kind.eq_ignore_ascii_case(&item.kind)) {
            Err("as asked")
        } else if is_hidden && !is_named {
            Err("on layers that are off or frozen")
        } else {
            let stroke = self.drawing.stroke(item, layer, outer.stroke);
            Ok(Within { layer: Some(layer), stroke, is_chosen, depth: outer.depth + 1 })
        }
    }

    fn block(&self, insert: &Insert) -> Result<&'a Block> {
        let name = || quoted(&insert.block);
        let block = self.drawing.blocks.get(&insert.block);
        let block = block.with_context(|| format!("there is no block {}", name()))?;
        ensure!(!block.is_external, "block {} is in another file: bind it to the drawing", name());
        Ok(block)
    }

    /// Counts the vertices before any is placed, since a few nested arrays can ask for billions.
    /// Each entity and each copy of a block counts at least one.
    fn cost(&mut self, items: &'a [Item], outer: Within<'a>) -> Result<usize> {
        let mut total = 0_usize;
        for item in items {
            let describe = || self.drawing.describe(item);
            let cost = match (&item.content, self.enter(item, outer)) {
                (_, Err(_)) => 1,
                (Content::Line(line) | Content::Face(line), _) => line.vertex_count(),
                (Content::Hatch(hatch), _) => {
                    1 + hatch.boundaries.iter().flatten().map(Line::vertex_count).sum::<usize>()
                }
                (Content::Insert(insert), Ok(within)) => {
                    ensure!(
                        within.depth <= MAX_DEPTH,
                        Limit: "{}: blocks are nested past the limit of {MAX_DEPTH} deep, or in a circle",
                        describe()
                    );
                    let block = self.block(insert).with_context(describe)?;
                    let key = (insert.block.as_str(), within);
                    let each = match self.costs.get(&key) {
                        Some(&known) => known,
                        None => self.cost(&block.items, within)?,
                    };
                    self.costs.insert(key, each);
                    insert.counts.into_iter().fold(each.max(1), usize::saturating_mul)
                }
                _ => 1,
            };
            total = total.saturating_add(cost);
            check_vertex_count(total).with_context(|| self.drawing.describe(item))?;
        }
        Ok(total)
    }

    fn place(&mut self, items: &'a [Item], map: &Affine, outer: Within<'a>) -> Result<()> {
        for item in items {
            interrupt::poll()?;
            let layer = layer_of(item, outer);
            self.layers.insert(&layer.key, &layer.name);
            match (&item.content, self.enter(item, outer)) {
                (_, Err(reason)) => self.count(Remark::Skipped, item, reason),
                (Content::Insert(insert), Ok(within)) => self.insert(insert, map, within)?,
                (_, Ok(within)) => {
                    let origin = Origin {
                        layer: layer.name.clone(),
                        stroke: within.stroke,
                        order: self.sheet.pieces.len() + self.sheet.shadings.len(),
                        insert: if outer.depth == 0 { 0 } else { self.inserts },
                        height: 0.0,
                    };
                    self.draw(item, map, origin).with_context(|| self.drawing.describe(item))?
                }
            }
        }
        Ok(())
    }

    fn insert(&mut self, insert: &Insert, map: &Affine, within: Within<'a>) -> Result<()> {
        let block = self.block(insert)?;
        let grid = map.after(&insert.grid);
        let copy = Affine::scaling(insert.scales).after(&Affine::shift(block.base.map(|v| -v)));
        let [columns, rows] = insert.counts;
        for cell in 0..columns * rows {
            let (column, row) = ((cell % columns) as f64, (cell / columns) as f64);
            let step = Affine::shift([column * insert.spacing[0], row * insert.spacing[1], 0.0]);
            self.inserts += usize::from(within.depth == 1);
            self.place(&block.items, &grid.after(&step).after(&copy), within)?;
        }
        Ok(())
    }

    fn draw(&mut self, item: &'a Item, map: &Affine, origin: Origin) -> Result<()> {
        let refuse = |cause: &str| -> Result<()> {
            let kind = quoted(&item.kind);
            let kind = kind.trim_matches('"');
            bail!(
                "{cause}. Redraw it as polylines, choose other layers, or leave it out with --skip {kind}"
            )
        };
        item.doubt.inspect(|doubt| self.count(Remark::Doubted, item, doubt));
        let filled = Origin { stroke: Stroke::Continuous, ..origin.clone() };
        match &item.content {
            Content::Line(line) => {
                let piece = self.piece(item, line, map, &origin)?;
                self.sheet.pieces.try_push(piece)?
            }
            Content::Face(line) => {
                let piece = self.piece(item, line, map, &filled)?;
                self.sheet.pieces.try_push(Piece { is_filled: true, ..piece })?
            }
            Content::Hatch(hatch) => self.shade(item, hatch, map, &filled)?,
            Content::Point(point) => self.sheet.points.try_push(map.project(*point))?,
            Content::Unreadable(cause) => refuse(cause)?,
            Content::Faulty { value, .. } => refuse(&format!("{value} is not a finite number"))?,
            Content::Annotation(place) => {
                self.sheet.dimensions.try_extend(place.map(|place| map.project(place)))?;
                self.count(Remark::Skipped, item, "");
            }
            Content::Insert(_) => {}
        }
        Ok(())
    }

    fn piece(
        &mut self,
        item: &'a Item,
        line: &Line,
        map: &Affine,
        origin: &Origin,
    ) -> Result<Piece> {
        if let Line::Flat { plane, bands, .. } = line {
            let [x, y, z] = map.after(plane).axes[2];
            if libm::hypot(x, y) > 1e-9 * z.abs() {
                let reason = "in tilted planes from above, without any thickness";
                self.count(Remark::Doubted, item, reason);
            }
            if !bands.is_empty() {
                self.count(Remark::Read, item, "as wide as drawn");
            }
        }
        let piece = Piece::of(line, map, origin);
        ensure!(piece.is_in_range(), Limit: "it reaches past the limit of {MAX_COORDINATE:e}");
        Ok(piece)
    }

    fn shade(
        &mut self,
        item: &'a Item,
        hatch: &Hatch,
        map: &Affine,
        origin: &Origin,
    ) -> Result<()> {
        let (map, mut loops) = (map.after(&hatch.plane), Vec::new());
        for boundary in &hatch.boundaries {
            let edges = boundary.iter().map(|edge| self.piece(item, edge, &map, origin));
            if close_up(edges.collect::<Result<_>>()?, &mut loops)? {
                self.count(Remark::Doubted, item, "with the gaps in its boundary closed by lines");
            }
        }
        if loops.is_empty() {
            self.count(Remark::Skipped, item, "with no boundary");
            return Ok(());
        }
        let Hatch { is_associative, fills_islands, .. } = *hatch;
        Ok(self.sheet.shadings.try_push(Shading { loops, is_associative, fills_islands })?)
    }

    fn count(&mut self, remark: Remark, item: &'a Item, reason: &'static str) {
        *self.tally.entry((remark, &item.kind, reason)).or_default() += 1;
    }

    fn report(&self, source: Source) -> Result<()> {
        for (layer, key) in source.options.layers.iter().zip(&self.chosen) {
            if !self.layers.contains_key(key.as_str()) {
                let known: Vec<String> = self.layers.values().take(50).map(|l| quoted(l)).collect();
                let (layer, known) = (quoted(layer), known.join(", "));
                bail!("nothing is on layer {layer}. The layers in use are {known}");
            }
        }
        for ((remark, kind, reason), count) in &self.tally {
            let what = format!("{count} {} {reason}", quoted(kind).trim_matches('"'));
            match remark {
                Remark::Read => source.converted(format_args!("read {what}")),
                Remark::Doubted => source.assumed(format_args!("read {what}")),
                Remark::Skipped => source.skipped(format_args!("skipped {}", what.trim_end())),
            }
        }
        Ok(())
    }
}
