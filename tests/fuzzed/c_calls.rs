//! Sequences of C calls, good and bad. A Rust scene takes only the changes that C accepted, and a
//! fresh copy of it answers each query, so a failed call that changed something shows, as does
//! anything stale.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use gpci::{BodyPair, Contact, EdgeId, Gap, Intersections, Method, Movement, Point, Pose};
use gpci::{Scene, Shape, Waypoint};

use crate::draw::{Draw, Plane};

type Handle = *mut c_void;
type Record = (i32, EdgeId, EdgeId, Point, Point);

#[repr(C)]
struct CRecord(i32, EdgeId, EdgeId, u32, Point, Point);

const PANIC: i32 = 9;
const BUDGET: u64 = 3000;

#[allow(improper_ctypes, reason = "the structs are final in C, though open to growth in Rust")]
unsafe extern "C" {
    fn gpci_last_error() -> *const c_char;
    fn gpci_shape_new_polygon(vertices: *const Point, count: usize, out: &mut Handle) -> i32;
    fn gpci_shape_new_polyline(vertices: *const Point, count: usize, out: &mut Handle) -> i32;
    fn gpci_shape_free(shape: Handle);
    fn gpci_scene_new(tolerance: f64, out: &mut Handle) -> i32;
    fn gpci_scene_clone(scene: Handle, out: &mut Handle) -> i32;
    fn gpci_scene_free(scene: Handle);
    fn gpci_scene_add_body(scene: Handle, shape: Handle, out: &mut u32) -> i32;
    fn gpci_scene_set_shape(scene: Handle, body: u32, shape: Handle) -> i32;
    fn gpci_scene_set_vertices(scene: Handle, body: u32, all: *const Point, count: usize) -> i32;
    fn gpci_scene_set_poses(scene: Handle, first: u32, all: *const Pose, count: usize) -> i32;
    fn gpci_scene_set_margin(scene: Handle, body: u32, margin: f64) -> i32;
    fn gpci_scene_set_parent(scene: Handle, body: u32, parent: u32) -> i32;
    fn gpci_scene_set_mount(scene: Handle, body: u32, mount: Pose) -> i32;
    fn gpci_scene_set_group(scene: Handle, body: u32, group: u32) -> i32;
    fn gpci_scene_set_fixed(scene: Handle, body: u32, on: bool) -> i32;
    fn gpci_scene_set_enabled(scene: Handle, body: u32, on: bool) -> i32;
    fn gpci_scene_set_filter(scene: Handle, body: u32, category: u64, mask: u64) -> i32;
    fn gpci_scene_set_tolerance(scene: Handle, tolerance: f64) -> i32;
    fn gpci_scene_set_self_intersections(scene: Handle, on: bool) -> i32;
    fn gpci_scene_set_max_records(scene: Handle, limit: usize) -> i32;
    fn gpci_scene_limit_instruction_set(scene: Handle, limit: i32) -> i32;
    fn gpci_scene_reserve(scene: Handle, records: usize) -> i32;
    fn gpci_scene_collides(scene: Handle, out: &mut bool) -> i32;
    fn gpci_scene_would_collide(scene: Handle, body: u32, pose: Pose, out: &mut bool) -> i32;
    fn gpci_scene_collides_batch(
        scene: Handle,
        all: *const Pose,
        count: usize,
        options: &[usize; 5],
        out: &mut bool,
    ) -> i32;
    fn gpci_scene_clearance(scene: Handle, out: *mut Gap) -> i32;
    fn gpci_scene_collisions(scene: Handle, out: Handle) -> i32;
    fn gpci_scene_intersect(scene: Handle, method: i32, out: Handle) -> i32;
    fn gpci_scene_first_contact(
        scene: Handle,
        movement: Handle,
        collides: &mut bool,
        out: *mut Contact,
    ) -> i32;
    fn gpci_pairs_new(out: &mut Handle) -> i32;
    fn gpci_pairs_view(list: Handle, out: &mut *const BodyPair, count: &mut usize) -> i32;
    fn gpci_pairs_free(list: Handle);
    fn gpci_intersections_new(out: &mut Handle) -> i32;
    fn gpci_intersections_view(list: Handle, out: &mut *const CRecord, count: &mut usize) -> i32;
    fn gpci_intersections_free(list: Handle);
    fn gpci_movement_new(out: &mut Handle) -> i32;
    fn gpci_movement_set_path(own: Handle, body: u32, path: *const Waypoint, count: usize) -> i32;
    fn gpci_movement_set_deviation(own: Handle, body: u32, distance: f64, angle: f64) -> i32;
    fn gpci_movement_set_resolution(own: Handle, resolution: f64) -> i32;
    fn gpci_movement_set_may_part(own: Handle, on: bool) -> i32;
    fn gpci_movement_set_budget(own: Handle, steps: u64) -> i32;
    fn gpci_movement_free(own: Handle);
}

/// Makes a C call, and says whether it worked.
macro_rules! works {
    ($function:ident($($argument:expr),*)) => {
        // SAFETY: handles are live or null, and each array is as long as its count.
        is_ok(unsafe { $function($($argument),*) })
    };
}

fn is_ok(status: i32) -> bool {
    // SAFETY: the message is a C string that lasts until the next failure.
    let message = unsafe { CStr::from_ptr(gpci_last_error()) };
    assert!(status == 0 || (status != PANIC && !message.is_empty()), "{status}: {message:?}");
    status == 0
}

/// Makes a change to `twin` if C made it. Where C refused, Rust must refuse too.
fn follow<T: Clone, R>(worked: bool, twin: &mut T, change: impl Fn(&mut T) -> gpci::Result<R>) {
    let changed = if worked { change(twin) } else { change(&mut twin.clone()) };
    assert_eq!(changed.is_ok(), worked);
}

struct Session<'a> {
    draw: Draw<'a>,
    plane: Plane,
    scene: (Handle, Scene),
    movement: (Handle, Movement),
    pairs: Handle,
    records: Handle,
}

pub fn check(bytes: &[u8]) {
    let mut draw = Draw(bytes);
    let [mut scene, mut movement, mut pairs, mut records] = [null_mut(); 4];
    assert!(works!(gpci_scene_new(0.0, &mut scene)) && works!(gpci_movement_new(&mut movement)));
    assert!(works!(gpci_pairs_new(&mut pairs)) && works!(gpci_intersections_new(&mut records)));
    assert!(works!(gpci_movement_set_budget(movement, BUDGET)));
    let (scene, mut movement) = ((scene, Scene::new(0.0).unwrap()), (movement, Movement::new()));
    movement.1.set_budget(Some(BUDGET));
    let mut session =
        Session { plane: Plane::new(&mut draw), draw, scene, movement, pairs, records };
    while !session.draw.0.is_empty() {
        match session.draw.below(8) {
            0 | 1 => session.change_shapes(),
            2..=4 => session.change_scene(),
            5 => session.change_movement(),
            _ => session.ask(),
        }
    }
    // SAFETY: each is live, and is not used again.
    unsafe {
        gpci_scene_free(session.scene.0);
        gpci_movement_free(session.movement.0);
        gpci_pairs_free(pairs);
        gpci_intersections_free(records);
    }
}

impl Session<'_> {
    fn spoilt(&mut self, value: f64) -> f64 {
        let odd = [f64::NAN, f64::INFINITY, -1e30, 1e30, 2e30, 5e-324, -0.0, -1.0];
        if self.draw.one_in(64) { self.draw.pick(&odd) } else { value }
    }

    fn length(&mut self) -> f64 {
        let length = self.plane.length(&mut self.draw);
        self.spoilt(length)
    }

    fn body(&mut self) -> u32 {
        let body = self.draw.below(self.scene.1.bodies().len() + 1) as u32;
        if self.draw.one_in(32) { u32::MAX } else { body }
    }

    fn pose(&mut self) -> Pose {
        let pose = self.plane.pose(&mut self.draw, 4.0);
        Pose::new(self.spoilt(pose.x), pose.y, self.spoilt(pose.angle))
    }

    fn change_shapes(&mut self) {
        let vertex = |own: &mut Self| {
            let point = own.plane.point(&mut own.draw);
            Point::new(point.x, own.spoilt(point.y))
        };
        let points: Vec<_> = (0..self.draw.pick(&[3, 2, 4, 10, 0])).map(|_| vertex(self)).collect();
        let (all, count, body, mut made) = (points.as_ptr(), points.len(), self.body(), null_mut());
        let (worked, shape) = if self.draw.one_in(2) {
            (works!(gpci_shape_new_polyline(all, count, &mut made)), Shape::polyline(&points))
        } else {
            (works!(gpci_shape_new_polygon(all, count, &mut made)), Shape::polygon(&points))
        };
        assert_eq!([worked, !made.is_null()], [shape.is_ok(); 2]);
        let (c, twin) = (self.scene.0, &mut self.scene.1);
        match self.draw.below(4) {
            0 => follow(works!(gpci_scene_set_vertices(c, body, all, count)), twin, |twin| {
                twin.set_vertices(body, &points)
            }),
            1 => follow(works!(gpci_scene_set_shape(c, body, made)), twin, |twin| {
                twin.set_shape(body, &shape.clone()?)
            }),
            // Many bodies are kept up to date in another way than few.
            _ => {
                let copies = if twin.bodies().len() < 40 && self.draw.one_in(8) { 33 } else { 1 };
                for _ in 0..copies {
                    let (pose, mut body) = (self.plane.pose(&mut self.draw, 9.0), 0);
                    let worked = works!(gpci_scene_add_body(c, made, &mut body));
                    follow(worked, twin, |twin| twin.add_body(&shape.clone()?));
                    if worked && works!(gpci_scene_set_poses(c, body, &pose, 1)) {
                        twin.set_pose(body, pose).unwrap();
                    }
                }
            }
        }
        // SAFETY: it is null or live, and is not used again.
        unsafe { gpci_shape_free(made) };
    }

    fn change_scene(&mut self) {
        let (body, other, length, pose) = (self.body(), self.body(), self.length(), self.pose());
        let (on, small) = (self.draw.one_in(2), self.draw.below(4));
        let (optional, count) = (Some(other).filter(|&other| other != u32::MAX), small % 3);
        let (c, twin) = (self.scene.0, &mut self.scene.1);
        macro_rules! both {
            ($function:ident($($argument:expr),*), $method:ident($($own:expr),*)) => {
                follow(works!($function(c, $($argument),*)), twin, |twin| twin.$method($($own),*))
            };
        }
        let (bits, tolerance) = (small as u64, if on { length } else { 0.0 });
        match self.draw.below(16) {
            0 => both!(gpci_scene_set_margin(body, length), set_margin(body, length)),
            1 | 2 => both!(gpci_scene_set_parent(body, other), set_parent(body, optional)),
            3 => both!(gpci_scene_set_mount(body, pose), set_mount(body, pose)),
            4 => both!(gpci_scene_set_group(body, other), set_group(body, optional)),
            5 => both!(gpci_scene_set_fixed(body, on), set_fixed(body, on)),
            6 => both!(gpci_scene_set_enabled(body, on), set_enabled(body, on)),
            7 => both!(gpci_scene_set_filter(body, bits, 1), set_filter(body, bits, 1)),
            8 => both!(gpci_scene_set_tolerance(tolerance), set_tolerance(tolerance)),
            9 => {
                let limit = [usize::MAX, 100, 3, 0][small];
                assert!(works!(gpci_scene_set_self_intersections(c, on)));
                assert!(works!(gpci_scene_set_max_records(c, limit)));
                twin.set_self_intersections(on);
                twin.set_max_records(limit);
            }
            10 => {
                assert_eq!(works!(gpci_scene_limit_instruction_set(c, small as i32)), small < 3);
                both!(gpci_scene_reserve(small), reserve(small));
                assert!(!works!(gpci_scene_set_poses(c, body, null(), 1)));
            }
            11 => {
                assert!(works!(gpci_scene_clone(c, &mut self.scene.0)));
                // SAFETY: the copy has taken its place.
                unsafe { gpci_scene_free(c) };
            }
            _ => both!(
                gpci_scene_set_poses(body, [pose; 2].as_ptr(), count),
                set_poses(body, &[pose; 2][..count])
            ),
        }
    }

    fn change_movement(&mut self) {
        let (body, length, on) = (self.body(), self.length(), self.draw.one_in(2));
        let waypoint = |index| Waypoint::new(self.spoilt(index as f64), self.pose());
        let path: Vec<_> = (0..body as usize % 3 + usize::from(on)).map(waypoint).collect();
        let (c, twin) = (self.movement.0, &mut self.movement.1);
        match self.draw.below(6) {
            0 => follow(works!(gpci_movement_set_resolution(c, length)), twin, |twin| {
                twin.set_resolution(length)
            }),
            1 => follow(works!(gpci_movement_set_deviation(c, body, length, 0.1)), twin, |twin| {
                twin.set_deviation(body, length, 0.1)
            }),
            2 => {
                assert!(works!(gpci_movement_set_may_part(c, on)));
                twin.set_may_part(on);
            }
            _ => {
                let worked = works!(gpci_movement_set_path(c, body, path.as_ptr(), path.len()));
                follow(worked, twin, |twin| twin.set_path(body, &path));
            }
        }
    }

    fn ask(&mut self) {
        let (c, mut fresh, mut says) = (self.scene.0, self.scene.1.clone(), false);
        let (worked, expected) = match self.draw.below(7) {
            0 => (works!(gpci_scene_collides(c, &mut says)), fresh.collides()),
            1 => {
                let (body, pose) = (self.body(), self.pose());
                let worked = works!(gpci_scene_would_collide(c, body, pose, &mut says));
                (worked, fresh.would_collide(body, pose))
            }
            2 if !fresh.bodies().is_empty() => {
                let mut poses = fresh.poses().to_vec();
                poses[0] = self.pose();
                // The options are all 0 but for their size.
                let (all, options) = (poses.as_ptr(), &[size_of::<[usize; 5]>(), 0, 0, 0, 0]);
                let worked = works!(gpci_scene_collides_batch(c, all, 1, options, &mut says));
                (worked, fresh.set_poses(0, &poses).and_then(|()| fresh.collides()))
            }
            3 => {
                let (movement, out) = (self.movement.0, &mut MaybeUninit::uninit());
                let worked =
                    works!(gpci_scene_first_contact(c, movement, &mut says, out.as_mut_ptr()));
                (worked, fresh.first_contact(&self.movement.1).map(|first| first.is_some()))
            }
            4 => return self.ask_pairs(&mut fresh),
            _ => return self.ask_records(&mut fresh),
        };
        assert_eq!((worked, says), (expected.is_ok(), expected.unwrap_or(true)), "{fresh:?}");
    }

    fn ask_pairs(&mut self, fresh: &mut Scene) {
        let (c, mut gap, mut expected) = (self.scene.0, MaybeUninit::uninit(), Vec::new());
        let (worked, least) =
            (works!(gpci_scene_clearance(c, gap.as_mut_ptr())), fresh.clearance());
        assert_eq!(worked, least.is_ok());
        if let Ok(Some(least)) = least {
            // SAFETY: a call that works writes its answer.
            assert_eq!(unsafe { gap.assume_init() }, least);
        }
        let worked = works!(gpci_scene_collisions(c, self.pairs));
        let expected = fresh.collisions(&mut expected).is_ok().then_some(expected);
        assert_eq!(worked, expected.is_some());
        assert_eq!(viewed(gpci_pairs_view, self.pairs, |&pair| pair), expected, "{fresh:?}");
    }

    fn ask_records(&mut self, fresh: &mut Scene) {
        let (method, mut found) = (self.draw.pick(&[0, 1, 2, 0, 1, 3, -1]), Intersections::new());
        let worked = works!(gpci_scene_intersect(self.scene.0, method, self.records));
        let is_valid =
            (0..3).contains(&method) && fresh.intersect(Method::Auto, &mut found).is_ok();
        let expected = found.iter().map(|r| (r.kind as i32, r.a, r.b, r.point, r.end));
        let expected: Option<Vec<Record>> = is_valid.then(|| expected.collect());
        assert_eq!(worked, is_valid);
        let record = |r: &CRecord| (r.0, r.1, r.2, r.4, r.5);
        assert_eq!(viewed(gpci_intersections_view, self.records, record), expected, "{fresh:?}");
    }
}

fn viewed<T, U>(
    view: unsafe extern "C" fn(Handle, &mut *const T, &mut usize) -> i32,
    list: Handle,
    convert: impl Fn(&T) -> U,
) -> Option<Vec<U>> {
    let (mut items, mut count) = (null(), 0);
    // SAFETY: the view holds `count` items, and lasts until the list is next used.
    let item = |items: *const T, index| convert(unsafe { &*items.add(index) });
    works!(view(list, &mut items, &mut count)).then(|| (0..count).map(|i| item(items, i)).collect())
}
