//! The raw offset: every edge moved sideways, every corner joined, and local invalid loops cut.
//!
//! Each loop stays closed, and winds round a point once more for each edge or join that sweeps
//! over it. So the true offset is where the winding number is positive (Chen and McMains).

use super::Join;
use super::curve::Curve;
use super::loops::{Edge, Loops, Tag, is_near, with_ends};
use crate::geometry::larger;
use crate::interrupt;
use crate::memory::TryGrow;
use crate::{Point, Result};

/// A longer mitre would cost the rest of the outline its accuracy.
pub(super) const LONGEST_MITRE: f64 = 1000.0;

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    /// To the right of each loop, which is away from its solid.
    pub distance: f64,
    pub join: Join,
    pub tolerance: f64,
    /// The value of [`Tag::BACKWARD`] on the side that must win where two sides coincide.
    pub favoured: Option<bool>,
    /// Whether each edge is there in both directions, and it matters not which goes round a cusp.
    pub is_all_round: bool,
}

/// What kinds of corner a raw offset met.
#[derive(Clone, Copy, Default)]
pub(super) struct Corners {
    /// Some corner or arc bends towards the offset.
    pub concave: bool,
    /// Some invalid loop was left in, or may have been.
    pub linked: bool,
}

/// An edge that is being offset.
#[derive(Clone, Copy)]
struct Leg<'a> {
    edge: &'a Edge,
    base: u32,
    curve: Curve,
    tangents: [Point; 2],
    distance: f64,
    /// An arc that is offset past its centre.
    collapsed: bool,
}

struct Pen<'a> {
    stroke: Stroke,
    out: &'a mut Loops,
    corners: Corners,
}

#[inline(always)]
fn right_of(tangent: Point) -> Point {
    Point::new(tangent.y, -tangent.x)
}

impl Stroke {
    pub fn round(distance: f64, tolerance: f64) -> Stroke {
        Stroke { distance, join: Join::Round, tolerance, favoured: None, is_all_round: false }
    }

    /// Writes the raw offset of `loops` to `out`.
    pub fn draw(self, loops: &Loops, out: &mut Loops) -> Result<Corners> {
        out.clear();
        let mut pen = Pen { stroke: self, out, corners: Corners::default() };
        for index in 0..loops.len() {
            let (edges, first) = (loops.get(index), loops.range(index).start);
            let last = edges.len() - 1;
            let mut before = self.leg(&edges[last], edges[0].start, first + last);
            if last == 0 {
                pen.go_round_point(&before)?;
            } else {
                for (index, (edge, end)) in with_ends(edges).enumerate() {
                    interrupt::poll_at(first + index)?;
                    let leg = self.leg(edge, end, first + index);
                    pen.corner(&before, &leg)?;
                    before = leg;
                }
            }
            pen.out.close()?;
        }
        Ok(pen.corners)
    }

    #[inline(always)]
    fn leg(self, edge: &Edge, end: Point, base: usize) -> Leg<'_> {
        let curve = Curve::new(edge.start, end, edge.bulge);
        let yields = self.favoured == Some(!edge.source.has(Tag::BACKWARD));
        let distance = if yields { self.distance - 0.5 * self.tolerance } else { self.distance };
        let collapsed = curve.curvature * distance <= -1.0;
        Leg { edge, base: base as u32, curve, tangents: curve.end_tangents(), distance, collapsed }
    }
}

impl Leg<'_> {
    #[inline(always)]
    fn raw_edge(&self, start: Point, bulge: f64, source: Tag) -> Edge {
        Edge { start, bulge, source, corner: self.edge.corner, base: self.base, is_join: false }
    }
}

impl Pen<'_> {
    #[inline(always)]
    fn push(&mut self, leg: &Leg, start: Point, bulge: f64, source: Tag) -> Result<()> {
        self.out.edges.try_push(leg.raw_edge(start, bulge, source))
    }

    fn link(&mut self, leg: &Leg, start: Point) -> Result<()> {
        self.corners.linked = true;
        self.push(leg, start, 0.0, leg.edge.source.with(Tag::LINK))
    }

    /// Starts the offset of `leg`. That of a collapsed arc only passes through its centre.
    #[inline(always)]
    fn begin(&mut self, leg: &Leg, start: Option<Point>) -> Result<()> {
        self.corners.concave |= leg.curve.curvature * leg.distance < 0.0;
        match start {
            Some(start) if !leg.collapsed => {
                return self.push(leg, start, leg.curve.bulge, leg.edge.source);
            }
            Some(start) => self.link(leg, start)?,
            None => {}
        }
        self.link(leg, leg.curve.middle + leg.curve.tangent.perp() * (1.0 / leg.curve.curvature))
    }

    /// Ends the offset of `before`, goes round the corner, and starts the offset of `leg`.
    #[inline(always)]
    fn corner(&mut self, before: &Leg, leg: &Leg) -> Result<()> {
        let Stroke { distance, tolerance, .. } = self.stroke;
        let (vertex, arriving, leaving) = (leg.edge.start, before.tangents[1], leg.tangents[0]);
        let from = vertex + right_of(arriving) * before.distance;
        let to = vertex + right_of(leaving) * leg.distance;
        let (sine, cosine) = (arriving.cross(leaving) * distance.signum(), arriving.dot(leaving));
        if cosine > 0.0 && is_near(from, to, tolerance) {
            self.corners.concave |= sine < -1e-12;
            return self.begin(leg, (!(before.collapsed && leg.collapsed)).then_some(to));
        }
        let straight = [before.curve.is_line(), leg.curve.is_line()];
        // Rounding decides which way a cusp seems to turn, and going round it is never wrong.
        let bend = larger(before.curve.curvature.abs(), leg.curve.curvature.abs());
        let is_cusp = cosine < 0.0 && sine * sine < 64.0 * tolerance * bend;
        self.corners.linked |= is_cusp;
        // A cusp that opens towards the offset is gone round only in case, so it belongs to no side.
        let opens = is_cusp && (before.curve.curvature + leg.curve.curvature) * distance > 0.0;
        let source = leg.edge.corner.with(if opens { Tag::CAP } else { 0 });
        // A path that doubles back has its tip on either side, whichever way it was rounded.
        let one_sided = self.stroke.favoured.map_or(0.0, |_| 0.125 * tolerance / distance);
        if sine > 0.0 || (cosine < 0.0 && sine > -larger(4.0 * f64::EPSILON, one_sided)) {
            let resume = self.join(leg, source, [from, to], [arriving, leaving], straight)?;
            return self.begin(leg, Some(resume));
        }
        self.corners.concave = true;
        if is_cusp && !self.stroke.is_all_round {
            let (tip, across) = (vertex + arriving * distance.abs(), arriving.perp());
            let across = across * distance.signum();
            let tip = self.join(leg, source, [from, tip], [arriving, across], [false; 2])?;
            self.join(leg, source, [tip, to], [across, leaving], [false; 2])?;
            return self.begin(leg, Some(to));
        }
        // The local invalid loop can go if both edges sweep over all of it.
        let (reach, shorter) = (leg.distance.abs(), before.curve.chord.min(leg.curve.chord));
        let setback = reach * -sine / (1.0 + cosine);
        let fits = 2.0 * (setback + tolerance) <= shorter && reach * -sine <= shorter;
        if straight == [true; 2] && cosine > -0.99 && fits {
            return self.begin(leg, Some(to + leaving * setback));
        }
        if !before.collapsed {
            self.link(leg, from)?;
        }
        self.link(leg, vertex)?;
        self.begin(leg, (!leg.collapsed).then_some(to))
    }

    fn go_round_point(&mut self, leg: &Leg) -> Result<()> {
        let (up, step) = (Point::new(0.0, 1.0), Point::new(self.stroke.distance, 0.0));
        let (east, west) = (leg.edge.start + step, leg.edge.start - step);
        if self.stroke.distance > 0.0 {
            let source = leg.edge.corner.with(Tag::CAP);
            for (ends, up) in [([east, west], up), ([west, east], -up)] {
                let resume = self.join(leg, source, ends, [up, -up], [true; 2])?;
                if self.stroke.join != Join::Round && resume != ends[1] {
                    self.push(leg, resume, 0.0, source)?;
                }
            }
        }
        Ok(())
    }

    /// An offset to one side leaves out the caps, so they must hide nothing that keeps its distance.
    /// They are round whatever the join, and stand a hair inside any curve that they would touch.
    fn yielding_cap(
        &mut self,
        leg: &Leg,
        source: Tag,
        [from, to]: [Point; 2],
        tangents: [Point; 2],
        bulge: f64,
    ) -> Result<Point> {
        let radius = self.stroke.distance - 0.5 * self.stroke.tolerance;
        let [first, last] = tangents.map(|tangent| leg.edge.start + right_of(tangent) * radius);
        for (start, bulge, end) in [(from, 0.0, first), (first, bulge, last), (last, 0.0, to)] {
            if start != end {
                self.push(leg, start, bulge, source)?;
            }
        }
        Ok(to)
    }

    /// Joins two points round a convex corner of at most half a turn. A straight neighbour is
    /// drawn on to the tip. Gives the point at which the next edge starts.
    #[inline(always)]
    fn join(
        &mut self,
        leg: &Leg,
        source: Tag,
        [from, to]: [Point; 2],
        [arriving, leaving]: [Point; 2],
        straight: [bool; 2],
    ) -> Result<Point> {
        let distance = self.stroke.distance;
        let half_sine = 0.5 * (leaving - arriving).length();
        let half_cosine = 0.5 * (leaving + arriving).length();
        let bulge = (half_sine / (1.0 + half_cosine)).min(1.0);
        let limit = match self.stroke.join {
            _ if self.stroke.favoured.is_some() && source.has(Tag::CAP) => {
                return self.yielding_cap(leg, source, [from, to], [arriving, leaving], bulge);
            }
            Join::Round => {
                let arc = leg.raw_edge(from, bulge.copysign(distance), source);
                self.out.edges.try_push(Edge { is_join: true, ..arc })?;
                return Ok(to);
            }
            Join::Mitre { limit } if !source.has(Tag::CAP) => limit.min(LONGEST_MITRE),
            Join::Mitre { .. } | Join::Bevel => 1.0,
        };
        if !straight[0] {
            self.push(leg, from, 0.0, source)?;
        }
        let to_tip = half_sine / half_cosine;
        let to_cut = bulge + (limit - 1.0) / half_sine;
        let is_cut = (to_tip - to_cut) * half_cosine * distance.abs() > self.stroke.tolerance
            || half_cosine * limit < 0.5;
        let run_on = leg.distance.abs() * if is_cut { to_cut } else { to_tip };
        if is_cut {
            self.push(leg, from + arriving * run_on, 0.0, source)?;
        }
        let resume = to - leaving * run_on;
        if straight[1] {
            return Ok(resume);
        }
        self.push(leg, resume, 0.0, source)?;
        Ok(to)
    }
}
