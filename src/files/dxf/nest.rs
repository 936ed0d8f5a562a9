//! Loops as bodies: a loop wholly inside another is a hole in it, and one inside a hole is a body
//! again. Loops that cross or touch are each solid.

use std::collections::{HashMap, HashSet};

use super::piece::{Cover, Piece};
use crate::files::error::{Result, ensure};
use crate::files::source::{Part, Source};
use crate::{ArcVertex, Intersections, Method, OutlineBuilder, Point, RingKind, Scene, Shape};

/// Loops are compared as polygons within this share of their size; coarser if they are many.
const FINE: f64 = 2e-5;
const COARSE: f64 = 2e-3;
const MANY_LOOPS: usize = 1000;

#[derive(Clone, Copy, Default)]
struct Place {
    /// Positive if counter-clockwise.
    area: f64,
    crosses_itself: bool,
    /// The loop that this one is a hole in.
    outer: Option<usize>,
}

pub fn bodies(chains: Vec<Piece>, source: Source) -> Result<Vec<Part>> {
    let places = places(&chains, source)?;
    let mut members: Vec<Vec<usize>> = (0..chains.len()).map(|chain| vec![chain]).collect();
    for (hole, place) in places.iter().enumerate() {
        if let Some(outer) = place.outer {
            members[hole].clear();
            members[outer].push(hole);
        }
    }
    members.retain(|members| !members.is_empty());

    let (mut spent, mut per_layer) = (0, HashMap::new());
    let body = |members: &Vec<usize>| {
        let mut body = Body { builder: OutlineBuilder::new(), source, spent: &mut spent };
        for &chain in members {
            body.add_ring(&chains[chain], places[chain])?;
        }
        for &chain in members {
            body.add_covers(&chains[chain], places[chain])?;
        }
        let layer = &chains[members[0]].layer;
        let count = *per_layer.entry(layer).and_modify(|count| *count += 1).or_insert(1);
        let pieces = members.iter().flat_map(|&c| chains[c].bands.iter().chain([&chains[c]]));
        Ok(Part {
            name: (**layer != *"0").then(|| format!("{layer} {count}")),
            outline: body.builder.build()?,
            is_flattened: pieces.into_iter().any(Piece::has_curves),
        })
    };
    members.iter().map(body).collect()
}

fn is_loop(chain: &Piece) -> bool {
    let has_room = chain.bends.len() > 2 || !chain.is_straight();
    chain.is_closed() && has_room
}

fn places(chains: &[Piece], source: Source) -> Result<Vec<Place>> {
    let mut places = vec![Place::default(); chains.len()];
    let loops: Vec<usize> = (0..chains.len()).filter(|&chain| is_loop(&chains[chain])).collect();
    let share = if loops.len() > MANY_LOOPS { COARSE } else { FINE };
    let (mut shapes, mut spent) = (Vec::new(), 0);
    for &index in &loops {
        let (chain, extent) = (&chains[index], chains[index].extent());
        let error = (share * extent.size()).max(extent.finest_error());
        let vertices = chain.without_arcs().vertices(Cover::Chords, error, &mut spent)?;
        let mut points: Vec<Point> = vertices.iter().map(|vertex| vertex.point).collect();
        let arms = points.windows(2).map(|edge| (edge[0] - points[0]).cross(edge[1] - points[0]));
        places[index].area = arms.sum::<f64>() / 2.0;
        points.resize(points.len().max(3), points[0]);
        shapes.push(Shape::polygon(&points)?);
    }

    let (meeting, overlapping) = relations(&shapes)?;
    let mut smallest_around: Vec<Option<usize>> = vec![None; chains.len()];
    let size = |chain: usize| places[chain].area.abs();
    let mut crossing = 0;
    for (a, b) in overlapping {
        let (first, second) = (loops[a], loops[b]);
        let (inner, outer) =
            if size(first) < size(second) { (first, second) } else { (second, first) };
        if meeting.contains(&(a, b)) {
            crossing += 1;
        } else if !chains[inner].is_filled
            && !chains[outer].is_filled
            && !meeting.contains(&(a, a))
            && !meeting.contains(&(b, b))
            && smallest_around[inner].is_none_or(|known| size(outer) < size(known))
        {
            smallest_around[inner] = Some(outer);
        }
    }
    if crossing > 0 {
        source.assumed(format_args!(
            "pairs of loops that meet, so neither is a hole in the other: {crossing}"
        ));
    }

    let mut largest_first: Vec<(usize, usize)> = loops.into_iter().enumerate().collect();
    largest_first.sort_by(|a, b| size(b.1).total_cmp(&size(a.1)));
    for (shape, chain) in largest_first {
        places[chain].crosses_itself = meeting.contains(&(shape, shape));
        places[chain].outer = smallest_around[chain].filter(|&outer| places[outer].outer.is_none());
    }
    Ok(places)
}

type Pairs = HashSet<(usize, usize)>;

/// The pairs whose outlines meet, a shape and itself included, and the pairs that overlap.
fn relations(shapes: &[Shape]) -> Result<(Pairs, Vec<(usize, usize)>)> {
    let mut scene = Scene::new(0.0)?;
    for shape in shapes {
        scene.add_body(shape)?;
    }
    scene.set_self_intersections(true);
    let (mut records, mut pairs) = (Intersections::new(), Vec::new());
    scene.intersect(Method::Auto, &mut records)?;
    scene.collisions(&mut pairs)?;
    let meeting = records.iter().map(|record| (record.a.body as usize, record.b.body as usize));
    Ok((meeting.collect(), pairs.iter().map(|pair| (pair.a as usize, pair.b as usize)).collect()))
}

/// The outline of one body.
struct Body<'a> {
    builder: OutlineBuilder,
    source: Source<'a>,
    /// The vertices of all bodies so far.
    spent: &'a mut usize,
}

impl Body<'_> {
    /// Half of the error that is allowed, so that `gpci offset` can spend the other half.
    fn error(&self, chain: &Piece) -> Result<f64> {
        let extent = chain.extent();
        let Some(error) = self.source.options.max_error else { return Ok(extent.default_error()) };
        ensure!(
            error >= extent.finest_error() || !chain.has_curves(),
            Limit: "a max_error of {error:e} is finer than the limit of {:.1e} at these coordinates",
            extent.finest_error()
        );
        Ok(error / 2.0)
    }

    fn add_ring(&mut self, chain: &Piece, place: Place) -> Result<()> {
        let (kind, outside) = match place.outer {
            _ if !is_loop(chain) => (RingKind::Polyline, 0.0),
            None => (RingKind::Outer, -place.area.signum()),
            Some(_) => (RingKind::Hole, place.area.signum()),
        };
        let has_outside = kind.is_solid() && !place.crosses_itself;
        let cover = if has_outside { Cover::Side(outside) } else { Cover::Chords };
        let vertices: Vec<ArcVertex> = chain.vertices(cover, self.error(chain)?, self.spent)?;
        self.builder.ring(if vertices.len() < 3 { RingKind::Polyline } else { kind }, &vertices)?;
        Ok(())
    }

    /// What the ring itself does not cover: its width, and curves that have no one outside.
    fn add_covers(&mut self, chain: &Piece, place: Place) -> Result<()> {
        if !is_loop(chain) || place.crosses_itself {
            for hull in chain.hulls(self.error(chain)?, self.spent)? {
                self.builder.ring(RingKind::Outer, &hull)?;
            }
        }
        for band in chain.bands.iter().filter(|band| is_loop(band)) {
            let marks: Vec<Point> = band.landmarks().collect();
            let area =
                marks.windows(2).map(|edge| (edge[0] - marks[0]).cross(edge[1] - marks[0])).sum();
            self.add_ring(band, Place { area, ..Place::default() })?;
        }
        Ok(())
    }
}
