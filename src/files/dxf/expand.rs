//! The entities that a CAD program shows, with blocks inserted, as pieces in the plane.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use dxf::entities::Insert;

use super::affine::Affine;
use super::bezier::Bezier;
use super::drawing::{Block, Drawing, Item};
use super::entity::{Content, along, xyz};
use super::piece::{Bend, Piece};
use crate::Point;
use crate::files::error::{Context, Result, bail, check_vertex_count, ensure};
use crate::files::message::quoted;
use crate::files::note::NoteKind;
use crate::files::source::Source;
use crate::limits::{MAX_COORDINATE, MAX_DEPTH};

#[derive(Default)]
pub struct Found {
    pub pieces: Vec<Piece>,
    pub points: Vec<Point>,
}

/// The layers that an entity is drawn under.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Within<'a> {
    /// What layer 0 stands for: the layer of the insert.
    layer: &'a str,
    /// Whether an insert above was on a chosen layer.
    is_chosen: bool,
    depth: usize,
}

struct Expansion<'a> {
    drawing: &'a Drawing<'a>,
    chosen: Vec<String>,
    skipped_kinds: &'a [String],
    costs: HashMap<(&'a str, Within<'a>), usize>,
    layers: BTreeSet<&'a str>,
    /// How many entities of each kind something is to be said of: a verb, the kind, a reason.
    tally: BTreeMap<(&'static str, &'a str, &'static str), usize>,
    found: Found,
}

pub fn pieces(drawing: &Drawing, source: Source) -> Result<Found> {
    let mut expansion = Expansion {
        drawing,
        chosen: source.options.layers.iter().map(|layer| layer.to_uppercase()).collect(),
        skipped_kinds: &source.options.skip,
        costs: HashMap::new(),
        layers: BTreeSet::new(),
        tally: BTreeMap::new(),
        found: Found::default(),
    };
    let top = Within { layer: "0", is_chosen: expansion.chosen.is_empty(), depth: 0 };
    expansion.cost(&drawing.items, top)?;
    let scale =
        drawing.unit.or(source.file_unit()).map_or(1.0, |unit| source.scale("the drawing", unit));
    expansion.place(&drawing.items, &Affine::scaling([scale; 3]), top)?;

    for layer in &source.options.layers {
        if !expansion.layers.iter().any(|known| known.to_uppercase() == layer.to_uppercase()) {
            let known: Vec<String> = expansion.layers.iter().take(50).map(|l| quoted(l)).collect();
            bail!(
                "nothing is on layer {}. The layers in use are {}",
                quoted(layer),
                known.join(", ")
            );
        }
    }
    for ((verb, kind, reason), count) in &expansion.tally {
        let kind = quoted(kind);
        let note = if *verb == "skipped" { NoteKind::Skipped } else { NoteKind::Converted };
        source.note(note, format!("{verb} {count} {} {reason}", kind.trim_matches('"')).trim_end());
    }
    Ok(expansion.found)
}

impl<'a> Expansion<'a> {
    /// The layers that `item` is drawn under, or why it is not drawn.
    fn enter(&self, item: &'a Item, outer: Within<'a>) -> Result<Within<'a>, &'static str> {
        let layer = if item.layer == "0" { outer.layer } else { &item.layer };
        let upper = layer.to_uppercase();
        let is_named = self.chosen.contains(&upper);
        let within =
            Within { layer, is_chosen: outer.is_chosen || is_named, depth: outer.depth + 1 };
        let is_insert = matches!(item.content, Content::Insert(_));
        // A layer that is only off does not hide what its inserts draw on other layers.
        let is_hidden =
            self.drawing.hidden_layers.get(&upper).is_some_and(|&frozen| frozen || !is_insert);
        if !within.is_chosen && !is_insert {
            Err("on other layers")
        } else if let Some(reason) = item.unseen {
            Err(reason)
        } else if self.skipped_kinds.iter().any(|kind| kind.eq_ignore_ascii_case(&item.kind)) {
            Err("as asked")
        } else if is_hidden && !is_named {
            Err("on layers that are off or frozen")
        } else {
            Ok(within)
        }
    }

    fn block(&self, insert: &Insert) -> Result<&'a Block> {
        let name = || quoted(&insert.name);
        let block = self.drawing.blocks.get(&insert.name);
        let block = block.with_context(|| format!("there is no block {}", name()))?;
        ensure!(!block.is_external, "block {} is in another file: bind it to the drawing", name());
        Ok(block)
    }

    /// Counts the vertices before any is placed, since a few nested arrays can ask for billions.
    /// Each entity and each copy of a block counts at least one.
    fn cost(&mut self, items: &'a [Item], outer: Within<'a>) -> Result<usize> {
        let mut total = 0_usize;
        for item in items {
            let cost = match (&item.content, self.enter(item, outer)) {
                (_, Err(_)) => 1,
                (Content::Flat { path, bands, .. }, _) => path.len() + 5 * bands.len(),
                (Content::Lines { path, .. }, _) => path.len(),
                (Content::Curves(curves, _), _) => curves.iter().map(Vec::len).sum(),
                (Content::Insert(insert), Ok(within)) => {
                    let describe = || self.drawing.describe(item);
                    ensure!(
                        within.depth <= MAX_DEPTH,
                        Limit: "{}: blocks are nested past the limit of {MAX_DEPTH} deep, or in a circle",
                        describe()
                    );
                    let block = self.block(insert).with_context(describe)?;
                    let key = (insert.name.as_str(), within);
                    let each = match self.costs.get(&key) {
                        Some(&known) => known,
                        None => self.cost(&block.items, within)?,
                    };
                    self.costs.insert(key, each);
                    let [columns, rows] = array_size(insert);
                    each.max(1).saturating_mul(columns * rows)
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
            self.layers.insert(if item.layer == "0" { outer.layer } else { &item.layer });
            match (&item.content, self.enter(item, outer)) {
                (_, Err(reason)) => self.count("skipped", item, reason),
                (Content::Insert(insert), Ok(within)) => self.insert(insert, map, within)?,
                (_, Ok(within)) => self
                    .draw(item, map, within.layer)
                    .with_context(|| self.drawing.describe(item))?,
            }
        }
        Ok(())
    }

    fn insert(&mut self, insert: &Insert, map: &Affine, within: Within<'a>) -> Result<()> {
        let block = self.block(insert)?;
        let grid = map
            .after(&Affine::plane(along(&insert.extrusion_direction), 0.0))
            .after(&Affine::shift(xyz(&insert.location)))
            .after(&Affine::turn(insert.rotation));
        let scales = [insert.x_scale_factor, insert.y_scale_factor, insert.z_scale_factor];
        let copy = Affine::scaling(scales).after(&Affine::shift(block.base.map(|part| -part)));
        let [columns, rows] = array_size(insert);
        for cell in 0..columns * rows {
            let (column, row) = ((cell % columns) as f64, (cell / columns) as f64);
            let step =
                Affine::shift([column * insert.column_spacing, row * insert.row_spacing, 0.0]);
            self.place(&block.items, &grid.after(&step).after(&copy), within)?;
        }
        Ok(())
    }

    fn draw(&mut self, item: &'a Item, map: &Affine, layer: &str) -> Result<()> {
        let last_layer = self.found.pieces.last().map(|piece| &piece.layer);
        let layer =
            last_layer.filter(|last| ***last == *layer).map_or_else(|| layer.into(), Rc::clone);
        let piece = match &item.content {
            Content::Flat { plane, path, bands } => {
                let map = map.after(plane);
                if map.axes[2][0].hypot(map.axes[2][1]) > 1e-9 * map.axes[2][2].abs() {
                    self.count("read", item, "in tilted planes from above, without any thickness");
                }
                if !bands.is_empty() {
                    self.count("read", item, "as wide as drawn");
                }
                let bands = bands.iter().map(|band| Piece::flat(band, &map, &layer)).collect();
                Piece { bands, ..Piece::flat(path, &map, &layer) }
            }
            Content::Lines { path, is_filled } => {
                let mut points: Vec<Point> = path.iter().map(|&point| map.project(point)).collect();
                points.dedup();
                Piece { is_filled: *is_filled, ..Piece::lines(points, &layer) }
            }
            Content::Curves(curves, remark) => {
                remark.inspect(|remark| self.count("read", item, remark));
                let mut piece = Piece::lines(vec![map.project(curves[0][0].0)], &layer);
                for curve in curves {
                    piece.push_curve(Bezier(
                        curve.iter().map(|c| (map.project(c.0), c.1)).collect(),
                    ));
                }
                piece
            }
            Content::Point(point) => {
                self.found.points.push(map.project(*point));
                return Ok(());
            }
            Content::Unreadable(cause) => bail!(
                "{cause}. Redraw it as polylines, choose other layers, or leave it out with --skip {}",
                quoted(&item.kind).trim_matches('"')
            ),
            Content::Annotation | Content::Insert(_) => {
                self.count("skipped", item, "");
                return Ok(());
            }
        };
        ensure!(is_in_range(&piece), Limit: "it reaches past the limit of {MAX_COORDINATE:e}");
        self.found.pieces.push(piece);
        Ok(())
    }

    fn count(&mut self, verb: &'static str, item: &'a Item, reason: &'static str) {
        *self.tally.entry((verb, &item.kind, reason)).or_default() += 1;
    }
}

/// Columns and rows. Copies that would lie on each other count once.
fn array_size(insert: &Insert) -> [usize; 2] {
    [(insert.column_count, insert.column_spacing), (insert.row_count, insert.row_spacing)]
        .map(|(count, spacing)| if spacing == 0.0 { 1 } else { count.max(1) as usize })
}

/// False for NaN too, which overflow in the maps can make.
fn is_in_range(piece: &Piece) -> bool {
    let fits = |point: Point| point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE;
    let weighs = |weight: f64| (MAX_COORDINATE.recip()..=MAX_COORDINATE).contains(&weight);
    let is_sound = |bend: &Bend| match bend {
        Bend::Arc(bulge) => bulge.abs() <= MAX_COORDINATE,
        Bend::Curve(curve) => curve.0.iter().all(|&(point, weight)| fits(point) && weighs(weight)),
    };
    piece.bends.iter().all(is_sound)
        && piece.landmarks().all(fits)
        && piece.bands.iter().all(is_in_range)
}
