//! Seeded scenes that aim at the error bounds of the filters in single precision: gaps of every size from
//! a last bit to a thousandth, far from the origin, at huge and tiny scales, down chains of links.

use gpci::{Batch, Grouped, Intersections, Method, Point, Pose, Scene, Shape};

use super::random::Random;
use super::shapes::{INSTRUCTION_SETS, scene_of, shape_of, star};

pub struct Grazes {
    pub scene: Scene,
    /// About the size of a shape.
    pub scale: f64,
    /// Each body's shape is about here in its own frame.
    middles: Vec<Point>,
    centre: Point,
    largest_angle: f64,
}

fn outline(random: &mut Random) -> Shape {
    let count = 3 + random.below(6);
    match random.below(10) {
        0 => star(random, 4 * count, 1.0, 1.0),
        1 => star(random, 3 * count, 0.9, 1.0),
        2 => star(random, 2 * count, 0.3, 1.0),
        3 => Shape::polyline(&[Point::new(-1.0, 0.0), Point::new(1.0, 0.2)]).unwrap(),
        4 => Shape::point(Point::new(0.1, 0.0)).unwrap(),
        _ => star(random, count, 1.0, 1.0),
    }
}

impl Grazes {
    pub fn new(random: &mut Random) -> Grazes {
        let scale = random.pick(&[1.0, 1.0, 1.0, 1e-22, 1e-3, 3e4, 1e10, 1e21]);
        let (count, mut middles) = (2 + random.below(4), Vec::new());
        let shape = |_| {
            let middle = Point::new(random.pick(&[0.0, 0.0, 1.0, 40.0, 3e3]), 0.0) * scale;
            let (flat, turn) = (
                random.pick(&[1.0, 1.0, 0.1, 1e-5]),
                Pose::new(middle.x, 0.0, random.between(-3.0, 3.0)),
            );
            let place = |point: &Point| turn.place(Point::new(point.x, point.y * flat) * scale);
            let plain = outline(random);
            middles.push(middle);
            shape_of(
                &plain
                    .rings()
                    .map(|ring| (ring.kind, ring.vertices.iter().map(place).collect()))
                    .collect::<Vec<_>>(),
            )
        };
        let mut scene = scene_of(0.0, (0..count).map(shape).collect::<Vec<_>>());
        scene.set_tolerance(random.pick(&[0.0, 0.0, 1e-4]) * scale).unwrap();
        for body in 0..count as u32 {
            if body > 0 && random.chance(0.3) {
                scene.set_parent(body, Some(body - 1)).unwrap();
            }
            if random.chance(0.2) {
                let [x, y, angle] = [scale, scale, 3.0].map(|most| random.between(-most, most));
                scene.set_mount(body, Pose::new(x, y, angle)).unwrap();
            }
            scene.set_margin(body, random.pick(&[0.0, 0.0, 0.0, 1e-6, 0.1]) * scale).unwrap();
        }
        let centre = Point::new(1.0, -0.7) * (random.pick(&[0.0, 0.0, 300.0, 1e5, 1e8]) * scale);
        Grazes {
            scene,
            scale,
            middles,
            centre,
            largest_angle: random.pick(&[4.0, 4.0, 4.0, 9e5, 1e9]),
        }
    }

    /// Moves a body, and its descendants with it, by a vector of the scene.
    pub fn shift(&mut self, body: u32, by: Point) {
        let (own, mut pose) = (self.scene.body(body).unwrap(), self.scene.poses()[body as usize]);
        let above = own.parent().map_or(0.0, |parent| self.scene.world_pose(parent).unwrap().angle);
        let by = Pose::new(0.0, 0.0, -above - own.mount().angle).place(by);
        (pose.x, pose.y) = (pose.x + by.x, pose.y + by.y);
        self.scene.set_pose(body, pose).unwrap();
    }

    /// Poses the bodies at random, within `span` shapes of the centre.
    pub fn scatter(&mut self, random: &mut Random, span: f64) {
        for (body, middle) in (0..).zip(self.middles.clone()) {
            let angle = random.between(-self.largest_angle, self.largest_angle);
            self.scene.set_pose(body, Pose::new(0.0, 0.0, angle)).unwrap();
            let goal =
                Point::new(random.between(-span, span), random.between(-span, span)) * self.scale;
            self.shift(
                body,
                self.centre + goal - self.scene.world_pose(body).unwrap().place(middle),
            );
        }
    }

    /// A configuration in which the last body misses another by a hair, or is a hair into it.
    pub fn configuration(&mut self, random: &mut Random) -> Vec<Pose> {
        self.scatter(random, 6.0);
        let last = self.middles.len() as u32 - 1;
        let other = random.below(last as usize) as u32;
        let gap = self.scene.gap(other, last).unwrap().unwrap();
        let way = gap.point_a - gap.point_b;
        if gap.gap > 0.0 && way.length() > 0.0 {
            self.shift(last, way * (1.0 + self.hair(random) / way.length()));
        }
        self.scene.poses().to_vec()
    }

    /// Most are about as long as the error of a single.
    pub fn hair(&self, random: &mut Random) -> f64 {
        let exponent = if random.chance(0.7) {
            random.between(-8.5, -3.0)
        } else {
            random.between(-16.0, -1.0)
        };
        random.pick(&[-1.0, 1.0]) * 10f64.powf(exponent) * self.scale
    }
}

/// Each kind of batch gives, on every instruction set, the very bits that the calls give one by one, and
/// for intersections those of the naive method, which has no filter.
pub fn check_batches(scene: &mut Scene, poses: &[Pose]) {
    let width = scene.bodies().len();
    let one_by_one = |configuration: &[Pose]| {
        let (mut pairs, mut records) = (Vec::new(), Intersections::new());
        scene.set_poses(0, configuration).unwrap();
        scene.collisions(&mut pairs).unwrap();
        scene.intersect(Method::Naive, &mut records).unwrap();
        (pairs, records)
    };
    let expected: Vec<_> = poses.chunks(width).map(one_by_one).collect();
    compare_batches(scene, poses, &expected);
}

/// The same, given each configuration's colliding pairs and its records.
pub fn compare_batches(
    scene: &mut Scene,
    poses: &[Pose],
    expected: &[(Vec<gpci::BodyPair>, Intersections)],
) {
    let (mut collides, mut pairs, mut records) =
        (vec![true; expected.len()], Grouped::new(), Grouped::new());
    for set in INSTRUCTION_SETS {
        scene.limit_instruction_set(set);
        if scene.instruction_set() != set {
            continue;
        }
        scene.collides_batch(Batch::new(poses), &mut collides).unwrap();
        scene.collisions_batch(Batch::new(poses), &mut pairs).unwrap();
        scene.intersect_batch(Batch::new(poses), Method::Auto, &mut records).unwrap();
        for (index, (own_pairs, own_records)) in expected.iter().enumerate() {
            let is_same = collides[index] != own_pairs.is_empty()
                && pairs[index] == own_pairs[..]
                && records[index].iter().map(bits).eq(own_records.iter().map(bits));
            assert!(is_same, "{set:?}, configuration {index} of {poses:?} in {scene:?}");
        }
    }
}

pub fn bits(record: &gpci::Intersection) -> impl PartialEq + use<> {
    let numbers = [record.point.x, record.point.y, record.end.x, record.end.y];
    (record.kind, record.a, record.b, numbers.map(f64::to_bits))
}
