//! A part of a raw edge that may yet be on the offset, and what one edge of the outline hides of it.

use super::tree::Strip;
use crate::Point;
use crate::geometry::{larger, smaller};
use crate::offset::curve::{Curve, Field};
use crate::offset::loops::is_near;

/// A raw edge, and what it is tested with.
pub(super) struct Candidate {
    pub curve: Curve,
    /// To the right of the outline.
    pub distance: f64,
    /// A part is hidden if it gets nearer than the distance by more than this.
    pub depth: f64,
    /// Whether it came from a line or a corner, so that nothing behind that can hide it.
    pub has_flat_base: bool,
    /// For a join, the places in the tree of the two edges that it joins.
    pub joined: Option<[u32; 2]>,
}

pub(super) struct Span {
    pub range: [f64; 2],
    pub ends: [Point; 2],
    middle: Point,
    half_chord: Point,
    normal: Point,
    sagitta: f64,
    /// Edges further than this from the chord hide nothing.
    reach: f64,
    /// Two half planes, as unit normals and levels. What lies behind both hides nothing.
    fronts: [(Point, f64); 2],
}

pub(super) enum Hidden {
    Nothing,
    /// Nothing for sure, but the span runs along the very rim of the edge's reach.
    Grazed,
    Range([f64; 2]),
}

impl Candidate {
    #[inline(always)]
    pub fn whole_span(&self) -> Span {
        let (curve, last) = (&self.curve, self.curve.last_parameter());
        self.span_of([-last, last], [curve.start, curve.end], curve.tangent, curve.sagitta())
    }

    #[inline(always)]
    pub fn span(&self, range: [f64; 2]) -> Span {
        let (curve, last) = (&self.curve, self.curve.last_parameter());
        let start = if range[0] == -last { curve.start } else { curve.at(range[0]) };
        let end = if range[1] == last { curve.end } else { curve.at(range[1]) };
        if curve.is_line() {
            return self.span_of(range, [start, end], curve.tangent, 0.0);
        }
        // The tangents at the ends add up to the chord's direction, unless they are near opposite.
        let sum = curve.tangent_at(start) + curve.tangent_at(end);
        let (length, chord) = (sum.length(), end - start);
        let direction =
            if length > 0.5 { sum * (1.0 / length) } else { chord * (1.0 / chord.length()) };
        let sagitta = chord.dot(chord) * curve.curvature.abs() / (4.0 + 2.0 * length);
        self.span_of(range, [start, end], direction, sagitta)
    }

    #[inline(always)]
    fn span_of(&self, range: [f64; 2], ends: [Point; 2], direction: Point, sagitta: f64) -> Span {
        let (radius, outward) = (self.distance.abs(), -self.distance.signum());
        let normals = ends.map(|end| self.curve.tangent_at(end).perp() * outward);
        let is_shielded = self.has_flat_base && normals[0].dot(normals[1]) > -0.9;
        let slack = if is_shielded { 0.25 * self.depth } else { f64::NEG_INFINITY };
        let half_chord = (ends[1] - ends[0]) * 0.5;
        Span {
            range,
            ends,
            middle: ends[0] + half_chord,
            half_chord,
            sagitta,
            normal: direction.perp(),
            reach: radius + sagitta + self.depth,
            fronts: [0, 1].map(|end| (normals[end], normals[end].dot(ends[end]) - radius + slack)),
        }
    }

    /// The first part of the span that is nearer to `edge` than the distance.
    #[inline(always)]
    pub fn hidden_by(&self, edge: &Curve, span: &Span) -> Hidden {
        if !edge.is_line() {
            return self.hidden_by_any(edge, span);
        }
        // What is near a line is convex, so the chord speaks for the span, to within its sagitta.
        let in_frame = |point: Point| {
            let step = point - edge.middle;
            Point::new(edge.tangent.dot(step), edge.tangent.cross(step))
        };
        let (ends, half) = (span.ends.map(in_frame), 0.5 * edge.chord);
        let square = |at: Point| larger(at.x.abs() - half, 0.0).powi(2) + at.y * at.y;
        let inner = larger(self.distance.abs() - self.depth - span.sagitta, 0.0);
        if larger(square(ends[0]), square(ends[1])) < inner * inner {
            return Hidden::Range(span.range);
        }
        if !self.curve.is_line() {
            return self.hidden_by_any(edge, span);
        }
        let (middle, radius) = (in_frame(self.curve.middle), self.distance.abs());
        let along = Point::new(
            edge.tangent.dot(self.curve.tangent),
            edge.tangent.cross(self.curve.tangent),
        );
        let [entry, exit] = line_in_capsule(middle, along, half, radius);
        let [entry, exit] = [larger(entry, span.range[0]), smaller(exit, span.range[1])];
        if entry < exit && square(middle + along * (0.5 * (entry + exit))) < inner * inner {
            return Hidden::Range([entry, exit]);
        }
        let is_parallel = along.y.abs() * radius <= (self.depth * radius).sqrt();
        if is_parallel { self.hidden_by_any(edge, span) } else { Hidden::Nothing }
    }

    fn hidden_by_any(&self, edge: &Curve, span: &Span) -> Hidden {
        let (curve, radius, [from, to]) = (&self.curve, self.distance.abs(), span.range);
        let depth_at = |point: Point| radius - edge.distance(point);
        let disc = |centre: Point| {
            let gradient = centre - curve.middle;
            Field { value: 0.5 * (radius * radius - gradient.dot(gradient)), gradient, bend: 1.0 }
        };

        let (mut cuts, mut count) = ([from; 10], 1);
        let mut cut_by = |rim: Field| {
            for root in curve.roots(rim) {
                cuts[count] = root;
                count += usize::from((root > from) & (root < to));
            }
        };
        // A join lies on the rim of its own corner, and crosses it nowhere.
        let corner = self.joined.map(|_| curve.middle + curve.tangent.perp() * self.distance);
        for end in [edge.start, edge.end] {
            if !corner.is_some_and(|corner| is_near(corner, end, self.depth)) {
                cut_by(disc(end));
            }
        }
        if let Some(corner) = corner.filter(|_| edge.is_line()) {
            // A join can only reach the side of a line that its corner is on.
            cut_by(edge.field(radius.copysign(edge.level(corner)), curve));
        } else {
            cut_by(edge.field(radius, curve));
            cut_by(edge.field(-radius, curve));
        }
        cuts[count] = to;
        for sorted in 2..count {
            for at in (2..=sorted).rev() {
                (cuts[at - 1], cuts[at]) =
                    (smaller(cuts[at - 1], cuts[at]), larger(cuts[at - 1], cuts[at]));
            }
        }

        let (mut entry, mut is_deep, mut outcome) = (from, false, Hidden::Nothing);
        for pair in cuts[..=count].windows(2) {
            let (length, depth) =
                (pair[1] - pair[0], depth_at(curve.at(0.5 * (pair[0] + pair[1]))));
            is_deep |= depth > self.depth;
            let grazes = depth.abs() <= self.depth && length * length > 64.0 * self.depth * radius;
            if grazes {
                outcome = Hidden::Grazed;
            }
            if grazes || (depth <= 0.0 && length > self.depth) {
                if is_deep {
                    return Hidden::Range([entry, pair[0]]);
                }
                entry = pair[1];
            }
        }
        if is_deep { Hidden::Range([entry, to]) } else { outcome }
    }
}

/// The range of t for which `point + along·t` is within `radius` of the x axis from `-half` to
/// `half`. It is empty if its start is past its end.
#[inline(always)]
fn line_in_capsule(point: Point, along: Point, half: f64, radius: f64) -> [f64; 2] {
    let between = |at: f64, rate: f64, limit: f64| {
        // A rate of 0 would make 0 × ∞.
        let inverse = 1.0 / if rate == 0.0 { 1e-200 } else { rate };
        let (first, second) = ((-limit - at) * inverse, (limit - at) * inverse);
        [smaller(first, second), larger(first, second)]
    };
    let (beside, across) = (between(point.x, along.x, half), between(point.y, along.y, radius));
    let band = [larger(beside[0], across[0]), smaller(beside[1], across[1])];
    let mut range = if band[0] < band[1] { band } else { [f64::INFINITY, f64::NEG_INFINITY] };
    for end in [-half, half] {
        let to_end = Point::new(end, 0.0) - point;
        let aside = along.cross(to_end);
        // Where the line misses the disc this is NaN, which fails both comparisons.
        let reach = ((radius - aside) * (radius + aside)).sqrt();
        let nearest = along.dot(to_end);
        range = [smaller(nearest - reach, range[0]), larger(nearest + reach, range[1])];
    }
    range
}

impl Span {
    /// If something in the strip might hide a part of the span, a measure of how near it is.
    #[inline(always)]
    pub fn nearness(&self, strip: &Strip) -> Option<f64> {
        let square_gap = strip.square_gap(self.middle, self.half_chord);
        if square_gap > self.reach * self.reach {
            return None;
        }
        let is_behind = |&(normal, level): &(Point, f64)| {
            normal.dot(strip.centre) + strip.radius(normal) <= level
        };
        let step = strip.centre - self.middle;
        let is_aside = self.normal.dot(step).abs() - strip.radius(self.normal) > self.reach;
        (!is_aside && !self.fronts.iter().all(is_behind)).then(|| step.dot(step))
    }
}
