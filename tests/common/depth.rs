//! How deep two bodies are in each other, by brute force, and whether a parting keeps the rule. It
//! shares no code with the library, and reads only the placed vertices.

use gpci::{Movement, Point, RingKind, Scene, Shape};

use super::paths::pose_at;

type Edge = [Point; 2];

fn distance_to([start, end]: Edge, point: Point) -> f64 {
    let along = end - start;
    let share = (point - start).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
    (start + along * share.clamp(0.0, 1.0) - point).length()
}

/// How far along `a` it crosses `b`.
fn crossing(a: Edge, b: Edge) -> Option<f64> {
    let heights = |line: Edge, ends: Edge| ends.map(|end| (line[1] - line[0]).cross(end - line[0]));
    let ([p, q], [r, s]) = (heights(b, a), heights(a, b));
    // For edges that lie apart on one line, the signs are noise.
    let noise = || 1e-14 * a.iter().chain(&b).map(|end| end.length()).fold(0.0, f64::max);
    let is_on_b = |share: &f64| distance_to(b, a[0] + (a[1] - a[0]) * *share) <= noise();
    (p * q < 0.0 && r * s < 0.0).then(|| p / (p - q)).filter(is_on_b)
}

fn end_distance(a: Edge, b: Edge) -> f64 {
    let all = a.map(|end| distance_to(b, end)).into_iter().chain(b.map(|end| distance_to(a, end)));
    all.fold(f64::INFINITY, f64::min)
}

/// A placed body.
pub struct Figure {
    pub rings: Vec<(RingKind, Vec<Edge>)>,
    /// Placing can dent a convex shape, by turning an edge that is a few last bits long.
    was_convex: bool,
}

impl Figure {
    pub fn of(scene: &Scene, body: u32) -> Figure {
        let shape = scene.body(body).unwrap().shape();
        let was_convex = Figure::through(shape, shape.vertices().iter().copied()).is_convex();
        Figure { was_convex, ..Figure::through(shape, scene.placed_vertices(body).unwrap()) }
    }

    fn through(shape: &Shape, mut placed: impl Iterator<Item = Point>) -> Figure {
        let ring = |ring: gpci::Ring| {
            let mut points: Vec<_> = placed.by_ref().take(ring.vertices.len()).collect();
            points.push(if ring.kind.is_solid() { points[0] } else { points[points.len() - 1] });
            (ring.kind, points.windows(2).map(|ends| [ends[0], ends[1]]).collect())
        };
        Figure { rings: shape.rings().map(ring).collect(), was_convex: false }
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        self.rings.iter().flat_map(|ring| ring.1.iter().copied())
    }

    fn covers(&self, point: Point) -> bool {
        let winding = |&[start, end]: &Edge| {
            let side = (end - start).cross(point - start);
            i32::from(start.y <= point.y && point.y < end.y && side > 0.0)
                - i32::from(end.y <= point.y && point.y < start.y && side < 0.0)
        };
        let winds = |ring: &(RingKind, Vec<Edge>)| ring.1.iter().map(winding).sum::<i32>() != 0;
        let mut parts = self.rings.chunk_by(|_, next| next.0 == RingKind::Hole);
        parts.any(|part| {
            part[0].0 == RingKind::Outer && winds(&part[0]) && !part[1..].iter().any(winds)
        })
    }

    fn depth_of(&self, point: Point) -> f64 {
        let nearest = || self.edges().map(|edge| distance_to(edge, point)).fold(f64::MAX, f64::min);
        if self.covers(point) { nearest() } else { 0.0 }
    }

    /// The furthest that a point of `guest`'s outline is inside, by samples between its crossings, each
    /// peak of which is then climbed.
    fn depth_of_outline(&self, guest: &Figure, samples: usize) -> f64 {
        let mut deepest: f64 = 0.0;
        for edge in guest.edges() {
            let depth = |share: f64| self.depth_of(edge[0] + (edge[1] - edge[0]) * share);
            let mut cuts: Vec<_> = self.edges().filter_map(|own| crossing(edge, own)).collect();
            // An edge can also enter through a vertex, which rounding may show as no crossing.
            let along = edge[1] - edge[0];
            let is_on = |own: &Edge| distance_to(edge, own[0]) < 1e-9 * along.length();
            let share =
                |own: Edge| ((own[0] - edge[0]).dot(along) / along.dot(along)).clamp(0.0, 1.0);
            cuts.extend(self.edges().filter(is_on).map(share).chain([0.0, 1.0]));
            cuts.sort_by(f64::total_cmp);
            for cut in cuts.windows(2).filter(|cut| depth((cut[0] + cut[1]) / 2.0) > 0.0) {
                let at =
                    |sample: usize| cut[0] + (cut[1] - cut[0]) * sample as f64 / samples as f64;
                let depths: Vec<_> = (0..=samples).map(|sample| depth(at(sample))).collect();
                for sample in 0..=samples {
                    let (before, after) = (sample.saturating_sub(1), samples.min(sample + 1));
                    if depths[sample] < depths[before].max(depths[after])
                        || depths[sample] <= deepest / 2.0
                    {
                        continue;
                    }
                    let (mut low, mut high) = (at(before), at(after));
                    for _ in 0..samples.min(40) {
                        let third = (high - low) / 3.0;
                        (low, high) = if depth(low + third) < depth(high - third) {
                            (low + third, high)
                        } else {
                            (low, high - third)
                        };
                    }
                    deepest = deepest.max(depths[sample]).max(depth(low));
                }
            }
        }
        deepest
    }

    fn is_convex(&self) -> bool {
        let [(kind, edges)] = &self.rings[..] else { return false };
        let real: Vec<_> = edges.iter().filter(|edge| edge[0] != edge[1]).collect();
        let is_all_on = |side: f64| {
            let holds = |line: &Edge, point: Point| {
                let (along, offset) = (line[1] - line[0], point - line[0]);
                side * along.cross(offset) >= -1e-12 * along.length() * offset.length()
            };
            real.iter().all(|line| edges.iter().all(|edge| holds(line, edge[0])))
        };
        self.was_convex
            || real.len() <= 1
            || (kind.is_solid() && (is_all_on(1.0) || is_all_on(-1.0)))
    }
}

/// Two placed bodies, without their margins.
pub struct Couple(pub Figure, pub Figure);

impl Couple {
    pub fn of(scene: &Scene, a: u32, b: u32) -> Couple {
        Couple(Figure::of(scene, a), Figure::of(scene, b))
    }

    fn edge_pairs(&self) -> impl Iterator<Item = (Edge, Edge)> {
        self.0.edges().flat_map(|a| self.1.edges().map(move |b| (a, b)))
    }

    pub fn is_convex(&self) -> bool {
        self.0.is_convex() && self.1.is_convex()
    }

    pub fn distance(&self) -> f64 {
        let is_in = |guest: &Figure, host: &Figure| guest.edges().any(|edge| host.covers(edge[0]));
        if is_in(&self.0, &self.1) || is_in(&self.1, &self.0) {
            return 0.0;
        }
        let of = |(a, b)| if crossing(a, b).is_some() { 0.0 } else { end_distance(a, b) };
        self.edge_pairs().map(of).fold(f64::INFINITY, f64::min)
    }

    /// How far the ends of any two edges that cross are, at least, from the other edge.
    fn crossing(&self) -> f64 {
        let crossed = self.edge_pairs().filter(|&(a, b)| crossing(a, b).is_some());
        crossed.map(|(a, b)| end_distance(a, b)).fold(0.0, f64::max)
    }

    /// For convex shapes that overlap, the direction and the length of the least shift of the second that
    /// frees it.
    pub fn least_translation(&self) -> (Point, f64) {
        let sides = self.0.edges().chain(self.1.edges()).map(|[start, end]| end - start);
        let normals = sides.filter(|side| side.length() > 0.0).flat_map(|side| {
            [1.0, -1.0].map(|sign| Point::new(side.y, -side.x) * (sign / side.length()))
        });
        let overlap = |normal: Point| {
            let heights = self.edge_pairs().map(|(a, b)| normal.dot(a[0] - b[0]));
            (normal, heights.fold(0.0, f64::max))
        };
        let least = normals.map(overlap).min_by(|x, y| x.1.total_cmp(&y.1));
        least.unwrap_or((Point::new(1.0, 0.0), 0.0))
    }

    /// The contract's depth, which is minus the distance for shapes that are apart.
    pub fn depth(&self, samples: usize) -> f64 {
        let longest =
            self.0.edges().chain(self.1.edges()).map(|[start, end]| (end - start).length());
        let distance = self.distance();
        if distance > 1e-9 * longest.fold(0.0, f64::max) {
            return -distance;
        }
        let depth = if self.is_convex() {
            self.least_translation().1
        } else {
            self.0.depth_of_outline(&self.1, samples).max(self.1.depth_of_outline(&self.0, samples))
        };
        if depth > distance { depth } else { -distance }
    }
}

/// Why bodies `a` and `b` may not be called clear under leave to part, if these instants show a reason.
/// They run in order from the start to the end. Lengths under `rounding` count as 0.
pub fn fault_of_parting(
    scene: &Scene,
    movement: &Movement,
    [a, b]: [u32; 2],
    times: &[f64],
    rounding: f64,
) -> Option<String> {
    let margins = scene.bodies()[a as usize].margin() + scene.bodies()[b as usize].margin();
    let (resolution, mut posed) = (movement.resolution().max(scene.tolerance()), scene.clone());
    let mut at = |time: f64| {
        pose_at(&mut posed, movement, time);
        Couple::of(&posed, a, b)
    };
    let start = at(times[0]);
    let first = start.depth(200);
    let only_touches = first <= rounding && start.crossing() <= rounding;
    let (mut has_parted, mut gap) = (-first - margins > rounding + scene.tolerance(), 0.0);
    for &time in times {
        let couple = at(time);
        let depth = couple.depth(8);
        gap = -depth - margins;
        if gap <= 0.0 && depth > first + 2.0 * resolution + rounding {
            return Some(format!("at {time} it is {depth} deep, from {first}"));
        } else if has_parted && gap < -rounding {
            return Some(format!("at {time} it collides again, by {gap}"));
        } else if first < -rounding && depth > rounding {
            return Some(format!("at {time} shapes that were apart overlap by {depth}"));
        } else if only_touches && couple.crossing() > 4.0 * resolution + rounding {
            return Some(format!("at {time} shapes that touched cross by {}", couple.crossing()));
        }
        has_parted |= gap > resolution + rounding;
    }
    (gap < -rounding).then(|| format!("it ends at a gap of {gap}"))
}

/// Instants from 0 to `end`: evenly spread, and ever closer to the start.
pub fn instants(end: f64, even: u32) -> Vec<f64> {
    let early = (0..24).map(|step| end * 0.6f64.powi(step) / f64::from(even));
    let mut all: Vec<_> =
        (0..=even).map(|at| end * f64::from(at) / f64::from(even)).chain(early).collect();
    all.sort_by(f64::total_cmp);
    all
}
