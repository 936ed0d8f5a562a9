//! Seeded outlines of every awkward kind. `GPCI_OFFSET_SEEDS=first..last` runs other seeds.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2, TAU};

use gpci::{ArcVertex, Join, Offset, OffsetOptions, Outline, Pose, RingKind, Side};

use crate::check::Case;
use crate::common::outlines::{comb, outline_of, radial, rectangle, straight};
use crate::common::random::Random;

type Rings = Vec<(RingKind, Vec<ArcVertex>)>;

/// Seeds that once found a fault.
const ONCE_FAILED: [u64; 7] = [836, 1676, 1731, 9677, 11467, 26222, 32487];

fn for_each_seed(test: impl Fn(&mut Random) + std::panic::RefUnwindSafe) {
    let seeds = std::env::var("GPCI_OFFSET_SEEDS").unwrap_or("0..400".into());
    let (first, last) = seeds.split_once("..").unwrap();
    let fails = |&seed: &u64| std::panic::catch_unwind(|| test(&mut Random(seed))).is_err();
    let failed: Vec<u64> =
        (first.parse().unwrap()..last.parse().unwrap()).chain(ONCE_FAILED).filter(fails).collect();
    assert!(
        failed.is_empty(),
        "{} seeds failed: {:?}",
        failed.len(),
        &failed[..failed.len().min(20)]
    );
}

/// A unit of length, and a place for an outline about 10 of those across.
struct Setting {
    unit: f64,
    pose: Pose,
}

impl Setting {
    fn new(random: &mut Random) -> Self {
        let unit = random.pick(&[1.0, 1.0, 1.0, 0.1, 1e-12, 3e14]);
        let far = unit * random.pick(&[0.0, 0.0, 0.0, 30.0, 1e4, 1e9]);
        let angle = random.between(0.0, TAU);
        let angle = random.pick(&[0.0, 0.0, FRAC_PI_2, FRAC_PI_4, 1e-9, angle, angle]);
        Setting { unit, pose: Pose::new(far, -0.7 * far, angle) }
    }

    fn place(&self, rings: &Rings) -> Outline {
        let mut rings = rings.clone();
        for vertex in rings.iter_mut().flat_map(|ring| &mut ring.1) {
            vertex.point = vertex.point * self.unit;
        }
        outline_of(&rings).placed(self.pose).unwrap()
    }

    fn case<'a>(&self, outline: &'a Outline, distance: f64, random: &mut Random) -> Case<'a> {
        let mitre = Join::Mitre { limit: random.pick(&[1.0, SQRT_2, 2.0, 10.0]) };
        let join = random.pick(&[Join::Round, Join::Round, Join::Round, Join::Bevel, mitre]);
        Case { join, ..Case::new(outline, distance * self.unit, 10.0 * self.unit) }
    }
}

fn signed(random: &mut Random, distance: f64) -> f64 {
    random.pick(&[distance, -distance])
}

/// Rings, paths and points that cross freely. On a grid, they also touch and overlap exactly.
fn scribble(random: &mut Random) -> Rings {
    let (on_grid, arcs) = (random.chance(0.6), random.pick(&[0.0, 0.3, 0.9]));
    let vertex = |random: &mut Random| {
        let [x, y, bulge] = [5.0, 5.0, 1.5].map(|size| random.between(-size, size));
        let round = random.pick(&[1.0, -1.0, SQRT_2 - 1.0, 1.0 - SQRT_2, SQRT_2 + 1.0, 1e-13]);
        let mut vertex = ArcVertex::new(x, y, bulge);
        if on_grid {
            vertex = ArcVertex::new((0.6 * x).round(), (0.6 * y).round(), round);
        }
        if random.chance(arcs) { vertex } else { vertex.point.into() }
    };
    let ring = |_| {
        let kind =
            random.pick(&[RingKind::Outer, RingKind::Outer, RingKind::Polyline, RingKind::Point]);
        let count = if kind == RingKind::Point { 1 } else { 3 + random.below(6) };
        (kind, (0..count).map(|_| vertex(random)).collect())
    };
    let mut rings: Rings = (0..3).map(ring).collect();
    rings.truncate(1 + random.below(3));
    rings
}

/// A simple polygon with a hole, with arcs and with near-repeated and near-collinear vertices.
fn blob(random: &mut Random) -> Rings {
    let count = 5 + random.below(30);
    let least = random.pick(&[3.0, 4.9, 5.0]);
    let radii: Vec<f64> = (0..count).map(|_| random.between(least, 5.0)).collect();
    let (corners, mut ring) = (radial(count, &radii), Vec::new());
    let bulge = random.pick(&[0.0, 0.0, 1e-12, 0.03]);
    for (index, corner) in corners.iter().enumerate() {
        ring.push(ArcVertex { bulge: bulge * random.between(-1.0, 1.0), ..*corner });
        if random.chance(0.3) {
            let along = corners[(index + 1) % count].point - corner.point;
            let tiny = 10f64.powf(random.between(-17.0, -6.0));
            let mut point = corner.point + along * random.pick(&[0.0, tiny, 0.5]);
            point = point * (1.0 + tiny * random.between(-1.0, 1.0));
            ring.push(point.into());
        }
    }
    let mut rings = vec![(RingKind::Outer, ring)];
    if random.chance(0.5) {
        let bulge = signed(random, 1.0);
        rings.push((RingKind::Hole, [-1.0, 1.0].map(|x| ArcVertex::new(x, 0.0, bulge)).to_vec()));
    }
    rings
}

/// Random cells of a grid, each a polygon of its own.
fn maze(random: &mut Random) -> Rings {
    let cells = (0..49).filter(|_| random.chance(0.62));
    let square = |cell: i32| rectangle(f64::from(cell % 7), f64::from(cell / 7), 1.0, 1.0);
    cells.map(|cell| (RingKind::Outer, square(cell))).collect()
}

#[test]
fn scribbles_grow() {
    for_each_seed(|random| {
        let setting = Setting::new(random);
        let outline = setting.place(&scribble(random));
        let any = 10f64.powf(random.between(-4.0, 2.0));
        let distance = random.pick(&[0.5, 1.0, 2.0, SQRT_2 / 2.0, any, any]);
        setting.case(&outline, distance, random).check(random);
    });
}

#[test]
fn scribbles_shrink_as_their_boundary_does() {
    for_each_seed(|random| {
        let (mut setting, mut rings) = (Setting::new(random), scribble(random));
        (setting.pose.x, setting.pose.y) = (0.0, 0.0);
        rings.retain(|ring| ring.0.is_solid());
        // A crack as wide as the tolerance may or may not count as outside.
        let vertices = rings.iter_mut().flat_map(|ring| &mut ring.1);
        vertices.filter(|vertex| vertex.bulge == 1e-13).for_each(|vertex| vertex.bulge = 1e-18);
        if let [_, second, ..] = &mut rings[..] {
            second.0 = random.pick(&[RingKind::Outer, RingKind::Hole]);
        }
        let outline = setting.place(&rings);
        let boundary = outline.offset(0.0).unwrap();
        let [given, resolved] = [&outline, &boundary].map(crate::oracle::Region::of);
        for _ in 0..100 {
            let probe = gpci::Point::new(random.between(-6.0, 6.0), random.between(-6.0, 6.0));
            let probe = probe * setting.unit;
            assert_eq!(given.is_solid_at(probe), resolved.is_solid_at(probe), "{outline:?}");
        }
        let distance = -random.pick(&[0.01, 0.2, 0.5, 1.0]);
        // Where arcs touch, the tip of the cusp between them is thinner than rounding for this long.
        let slack = 2e-5 * setting.unit;
        Case { boundary: &boundary, slack, ..setting.case(&outline, distance, random) }
            .check(random);
    });
}

#[test]
fn blobs_with_tiny_edges_grow_and_shrink() {
    for_each_seed(|random| {
        let setting = Setting::new(random);
        let outline = setting.place(&blob(random));
        let any = 10f64.powf(random.between(-3.0, 0.7));
        let distance = random.pick(&[0.0, 1.0, 2.0, any, any, any]);
        setting.case(&outline, signed(random, distance), random).check(random);
    });
}

#[test]
fn combs_whose_gaps_close_exactly() {
    for_each_seed(|random| {
        let setting = Setting::new(random);
        let outline = setting.place(&vec![(RingKind::Outer, comb(2 + random.below(6)))]);
        let nudge = random.pick(&[0.0, 0.0, 1.0, -1.0]) * 10f64.powf(random.between(-16.0, -9.0));
        let distance = random.pick(&[0.5, 1.0, 1.5, -1.0, -1.5]) + nudge;
        setting.case(&outline, distance, random).check(random);
    });
}

#[test]
fn mazes_whose_corridors_close_exactly() {
    for_each_seed(|random| {
        let (setting, cells) = (Setting::new(random), maze(random));
        // The boundary is the sides that belong to one cell only.
        let sides = |ring: &[ArcVertex]| [0, 1, 2, 3].map(|i| [ring[i], ring[(i + 1) % 4]]);
        let all: Vec<_> = cells.iter().flat_map(|cell| sides(&cell.1)).collect();
        let walls = all.iter().filter(|side| !all.contains(&[side[1], side[0]]));
        let walls: Rings = walls.map(|side| (RingKind::Polyline, side.to_vec())).collect();
        let (outline, walls) = (setting.place(&cells), setting.place(&walls));
        let distance = random.pick(&[0.25, 0.5, 0.5, SQRT_2 / 2.0, 1.0]);
        setting.case(&outline, distance, random).check(random);
        setting.case(&walls, distance, random).check(random);

        let united = outline.offset(0.0).unwrap();
        let [united_region, walls] = [&united, &walls].map(crate::oracle::Region::of);
        assert!((united_region.length() / walls.length() - 1.0).abs() < 1e-4);
        let area = cells.len() as f64 * setting.unit * setting.unit;
        assert!((united_region.area() / area - 1.0).abs() < 1e-4);
        Case { boundary: &united, ..setting.case(&outline, -distance, random) }.check(random);
    });
}

#[test]
fn offsets_of_offsets() {
    for_each_seed(|random| {
        let setting = Setting::new(random);
        let rings = random.pick(&[scribble, blob, maze])(random);
        let step = random.pick(&[0.25, 0.5, 1.0, 0.3]);
        let mut outline = setting.case(&setting.place(&rings), step, random).check(random);
        for _ in 0..3 {
            let distance = step * random.pick(&[-1.0, -1.0, 1.0, -2.0, 0.5, -0.5]);
            outline = setting.case(&outline, distance, random).check(random);
        }
    });
}

#[test]
fn regular_polygons_and_stars_shrink_to_their_centre() {
    for_each_seed(|random| {
        let (setting, count) = (Setting::new(random), 2 * (2 + random.below(30)));
        let inner = random.pick(&[5.0, 2.0]);
        let (mut ring, mut kind) = (radial(count, &[5.0, inner]), RingKind::Outer);
        let inradius = if inner == 5.0 { 5.0 * (TAU / 2.0 / count as f64).cos() } else { inner };
        let mut distance = -inradius * random.pick(&[1.0, 1.0 - 1e-12, 1.0 + 1e-12, 0.999, 1.1]);
        if random.chance(0.5) {
            ring.extend(straight([(5.0, 0.0)]));
            (kind, distance) = (RingKind::Polyline, -distance);
        }
        setting.case(&setting.place(&vec![(kind, ring)]), distance, random).check(random);
    });
}

/// Its raw offset crosses itself more often than the limit allows, so only trimming can do it.
#[test]
fn a_rough_disc_of_many_crossing_arcs() {
    let random = &mut Random(3);
    let radii: Vec<f64> = (0..40_000).map(|_| random.between(99.0, 100.0)).collect();
    let mut ring = radial(radii.len(), &radii);
    ring.iter_mut().for_each(|vertex| vertex.bulge = random.between(-0.3, 0.3));
    let outline = Outline::polygon(&ring).unwrap();
    Case { probes: 20, ..Case::new(&outline, 10.0, 200.0) }.check(random);
}

/// Sizes from across the whole range in one outline. A refusal is fine here; a panic is not, and nor
/// is a buffer that misses a vertex.
#[test]
fn wild_magnitudes_are_covered_or_refused() {
    for_each_seed(|random| {
        let sizes = [0.0, 1e-300, 1e-30, 3e-30, 1e-15, 1e-7, 1.0, 1.0, 1e9, 1e16, 1e29, 1e30];
        let sizes = [0; 3].map(|_| random.pick(&sizes));
        let number =
            |random: &mut Random| random.pick(&sizes) * random.pick(&[-1.0, -0.3, 0.7, 1.0]);
        let mut vertex = |_| ArcVertex::new(number(random), number(random), number(random));
        let vertices: Vec<ArcVertex> = (0..5).map(&mut vertex).collect();
        let make = random.pick(&[Outline::polygon, Outline::path]);
        let Ok(outline) = make(&vertices) else { return };
        let join = random.pick(&[Join::Round, Join::Bevel, Join::Mitre { limit: 1e30 }]);
        let side = random.pick(&[Side::Both, Side::Both, Side::Left]);
        let (options, distance) =
            (OffsetOptions::default().with_join(join).with_side(side), number(random));
        let mut result = Offset::new();
        if outline.offset_into(distance, options, &mut result).is_err() {
            return;
        }
        let edges = result.outline().rings().flat_map(|ring| ring.edges());
        let size = edges
            .map(|(start, end)| start.midpoint(end).length() + end.length())
            .fold(0.0, f64::max);
        let Ok(shape) = result.outline().flatten(1e-3 * size + 1e-27) else { return };
        let mut hits = Vec::new();
        for vertex in outline.vertices().iter().filter(|_| side == Side::Both && distance > 0.0) {
            shape.clip_segment(vertex.point, vertex.point, &mut hits).unwrap();
            assert!(
                !hits.is_empty(),
                "{vertex:?} is left out\nby {distance:?}, {join:?}: {outline:?}"
            );
        }
    });
}
