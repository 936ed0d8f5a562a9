//! Loops as bodies: a loop wholly inside another is a hole in it, and one inside a hole is a body
//! again. Loops that cross or touch are each solid, and so are broken ones.

use std::collections::HashSet;

use super::body::{Body, Ring};
use crate::files::dxf::linetype::Stroke;
use crate::files::dxf::piece::{Piece, shown};
use crate::files::error::Result;
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::{Intersections, Method, RingKind, Scene, Shape, interrupt};

/// Loops are compared as polygons within this share of their size; coarser if they are many.
const FINE: f64 = 2e-5;
const COARSE: f64 = 2e-3;
const MANY_LOOPS: usize = 1000;

/// How a ring lies among the others.
#[derive(Clone, Default)]
struct Place {
    /// The loops that could have it as a hole.
    around: Vec<usize>,
    /// The loops that it crosses or touches.
    met: Vec<usize>,
    /// The nearest of those around it.
    parent: Option<usize>,
    /// Whether it is a part in its own right, although it has a parent.
    is_part: bool,
}

pub struct Nesting {
    rings: Vec<Ring>,
    places: Vec<Place>,
    meetings: usize,
}

impl Nesting {
    pub fn new(chains: Vec<Piece>) -> Result<Nesting> {
        let places = vec![Place::default(); chains.len()];
        let rings = chains.into_iter().map(Ring::line).collect();
        let mut nesting = Nesting { rings, places, meetings: 0 };
        nesting.relate()?;
        for ring in 0..nesting.rings.len() {
            interrupt::poll()?;
            nesting.places[ring].parent = nesting.parent(ring);
        }
        nesting.find_holes();
        Ok(nesting)
    }

    /// In the order of their outer rings.
    pub fn bodies(self) -> Vec<Body> {
        let mut bodies: Vec<Body> = self.rings.iter().map(|_| Body { rings: Vec::new() }).collect();
        for (index, ring) in self.rings.into_iter().enumerate() {
            match self.places[index].parent.filter(|_| ring.kind == RingKind::Hole) {
                Some(outer) => bodies[outer].rings.push(ring),
                None => bodies[index].rings.insert(0, ring),
            }
        }
        bodies.retain(|body| !body.rings.is_empty());
        bodies
    }

    fn size(&self, ring: usize) -> f64 {
        self.rings[ring].area.abs()
    }

    fn piece(&self, ring: usize) -> &Piece {
        &self.rings[ring].piece
    }

    fn share_a_layer(&self, a: usize, b: usize) -> bool {
        self.piece(a).origin.layer == self.piece(b).origin.layer
    }

    /// Whether the inner loop is of another layer than the outer, or outside its block.
    fn is_foreign(&self, inner: usize, outer: usize) -> bool {
        let [own, block] = [inner, outer].map(|ring| self.piece(ring).origin.insert);
        !self.share_a_layer(inner, outer) || (block != 0 && own != block)
    }

    /// Finds which loops are inside which, and which meet.
    fn relate(&mut self) -> Result<()> {
        let loops: Vec<usize> =
            (0..self.rings.len()).filter(|&i| self.piece(i).is_loop()).collect();
        let share = if loops.len() > MANY_LOOPS { COARSE } else { FINE };
        let (mut scene, mut spent) = (Scene::new(0.0)?, 0);
        for &index in &loops {
            let ring = &mut self.rings[index];
            let mut points = ring.piece.chords(share * ring.piece.extent().size(), &mut spent)?;
            ring.make_solid(&points);
            points.resize(points.len().max(3), points[0]);
            scene.add_body(&Shape::polygon(&points)?)?;
        }
        scene.set_self_intersections(true);
        let (mut records, mut pairs) = (Intersections::new(), Vec::new());
        scene.intersect(Method::Auto, &mut records)?;
        scene.collisions(&mut pairs)?;
        let rings = |a: u32, b: u32| (loops[a as usize], loops[b as usize]);
        let meeting: HashSet<_> = records.iter().map(|r| rings(r.a.body, r.b.body)).collect();
        for &index in &loops {
            self.rings[index].crosses_itself = meeting.contains(&(index, index));
        }
        for (a, b) in pairs.iter().map(|pair| rings(pair.a, pair.b)) {
            let (inner, outer) = if self.size(a) < self.size(b) { (a, b) } else { (b, a) };
            let is_plain =
                |ring: usize| !self.piece(ring).is_filled && !self.rings[ring].crosses_itself;
            if meeting.contains(&(a, b)) {
                self.meetings += 1;
                if !self.piece(a).is_filled && !self.piece(b).is_filled {
                    self.places[a].met.push(b);
                    self.places[b].met.push(a);
                }
            } else if is_plain(a)
                && is_plain(b)
                && self.piece(inner).origin.stroke == Stroke::Continuous
                && !self.piece(outer).origin.stroke.is_broken()
            {
                self.places[inner].around.push(outer);
            }
        }
        self.places.iter_mut().for_each(|place| place.met.sort_unstable());
        Ok(())
    }

    fn meet(&self, a: usize, b: usize) -> bool {
        self.places[a].met.binary_search(&b).is_ok()
    }

    /// The smallest loop around a ring. Of two that cross, the one of its own layer.
    fn parent(&self, ring: usize) -> Option<usize> {
        let by_size = |a: &usize, b: &usize| self.size(*a).total_cmp(&self.size(*b));
        let around = self.places[ring].around.iter().copied();
        let smallest = around.clone().min_by(by_size)?;
        let is_rival = |&other: &usize| other == smallest || self.meet(smallest, other);
        let own = around.filter(is_rival).filter(|&other| !self.is_foreign(ring, other));
        own.min_by(by_size).or(Some(smallest))
    }

    fn find_holes(&mut self) {
        for ring in 0..self.rings.len() {
            let Some(parent) = self.places[ring].parent else { continue };
            // Something that lies across a part does not fill the part's own holes.
            let lies_across =
                |&other: &usize| !self.is_foreign(ring, parent) && self.meet(parent, other);
            self.places[ring].is_part |= !self.places[ring].met.iter().all(lies_across);
            // A stranger with holes of its own is a part on a sheet, and no hole in that.
            if let Some(sheet) = self.places[parent].parent {
                self.places[parent].is_part |=
                    self.is_foreign(parent, sheet) && self.is_foreign(ring, sheet);
            }
        }
        let mut largest_first: Vec<usize> = (0..self.rings.len()).collect();
        largest_first.sort_by(|&a, &b| self.size(b).total_cmp(&self.size(a)));
        for ring in largest_first {
            let Place { parent, is_part, .. } = self.places[ring];
            if !is_part && parent.is_some_and(|parent| !self.is_hole(parent)) {
                self.rings[ring].kind = RingKind::Hole;
            }
        }
    }

    fn is_hole(&self, ring: usize) -> bool {
        self.rings[ring].kind == RingKind::Hole
    }

    /// Notes each kind of choice that was made, with its count and its first case.
    pub fn report(&self, source: Source) {
        if self.meetings > 0 {
            let count = self.meetings;
            source.converted(format_args!(
                "pairs of loops that meet, so neither is a hole in the other: {count}"
            ));
        }
        let assume = |what: &str, advice: &str, is_so: &dyn Fn(usize, usize) -> bool| {
            let nested =
                self.places.iter().enumerate().filter_map(|(i, place)| Some((i, place.parent?)));
            let mut cases = nested.filter(|&(ring, parent)| is_so(ring, parent));
            let Some((ring, parent)) = cases.next() else { return };
            let [own, outer] = [ring, parent].map(|ring| quoted(&self.piece(ring).origin.layer));
            source.assumed(format_args!(
                "{what}: {}, the first at {} on layer {own}, in a loop on layer {outer}. {advice}",
                1 + cases.count(),
                shown(self.piece(ring).start())
            ));
        };
        let by_layer = "If they are parts, read them with --by-layer or --layer";
        let is_foreign_hole = |ring, parent| self.is_hole(ring) && self.is_foreign(ring, parent);
        assume("loops of another layer or block that became holes", by_layer, &is_foreign_hole);
        let is_raised = |ring: usize, parent: usize| {
            let rise = self.piece(ring).origin.height - self.piece(parent).origin.height;
            self.is_hole(ring) && rise.abs() > self.piece(parent).extent().default_error()
        };
        assume(
            "loops at another height that became holes",
            "If they stand proud, use --silhouette",
            &is_raised,
        );
        let border = "If the outermost loop is a border, leave it out with --layer. If they are \
                      steps or counterbores, use --silhouette";
        let is_part = |ring: usize, parent| self.places[ring].is_part && !self.is_hole(parent);
        assume("loops that are solid, not holes, as they cross or hold others", border, &is_part);
        assume("loops inside holes that became bodies", border, &|_, parent| self.is_hole(parent));
    }
}
