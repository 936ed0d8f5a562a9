//! What is written reads back to the same bits.

use gpci::{Document, Movement, Point, Pose, RingKind, Scene, Shape, ShapeBuilder, Waypoint};
use serde_json::json;

use crate::common::random::Random;
use crate::common::rounds;
use crate::reading::read;

/// Every bit of a document that a caller can see. A double's debug form keeps all of its own.
pub fn bits(document: &Document) -> Vec<String> {
    let (scene, movement) = (document.scene().unwrap(), document.movement().unwrap());
    let body =
        |body| format!("{:?}", (document.name(body), document.tag(body), document.outline(body)));
    let mut all = scene_bits(&scene, &movement);
    all.extend((0..document.body_count() as u32).map(body));
    all.push(format!(
        "{:?}",
        (document.unit(), document.angle_unit(), document.offset_error(&Default::default(), 1.0))
    ));
    all
}

fn scene_bits(scene: &Scene, movement: &Movement) -> Vec<String> {
    let settings = (scene.tolerance(), scene.self_intersections(), scene.max_records());
    let mut all = vec![format!(
        "{:?}",
        (settings, movement.resolution(), movement.budget(), movement.may_part())
    )];
    for (body, number) in scene.bodies().iter().zip(0..) {
        let track =
            (scene.poses()[number as usize], movement.path(number), movement.deviation(number));
        all.push(format!("{:?}", (body.shape(), body.properties(), track)));
    }
    all
}

fn number(random: &mut Random) -> f64 {
    match random.below(6) {
        0 => random.pick(&[0.0, -0.0, 5e-324, 1e-30, 1e25, 0.1 + 0.2]),
        1 => random.below(720) as f64 - 360.0,
        2 => random.between(-1.0, 1.0) * 10_f64.powi(random.below(40) as i32 - 20),
        _ => random.between(-9.0, 9.0),
    }
}

fn pose(random: &mut Random) -> Pose {
    Pose::new(number(random), number(random), number(random))
}

/// Any rings at all: open or closed, with repeats, and with holes anywhere.
fn shape(random: &mut Random) -> Shape {
    let mut builder = ShapeBuilder::new();
    for _ in 0..random.below(5) {
        let kind =
            random.pick(&[RingKind::Outer, RingKind::Hole, RingKind::Polyline, RingKind::Point]);
        let count = if kind == RingKind::Point { 1 } else { 3 + random.below(3) };
        let mut points =
            Vec::from_iter((0..count).map(|_| Point::new(number(random), number(random))));
        if count > 1 && random.chance(0.5) {
            points.push(points[random.pick(&[0, count - 1])]);
        }
        // A hole with no polygon before it is refused.
        _ = builder.ring(kind, &points);
    }
    builder.build().or_else(|_| Shape::empty()).unwrap()
}

fn scene_and_movement(random: &mut Random) -> (Scene, Movement) {
    let (mut scene, mut movement) =
        (Scene::new(number(random).abs()).unwrap_or(Scene::new(0.0).unwrap()), Movement::new());
    scene.set_self_intersections(random.chance(0.5));
    scene.set_max_records(random.pick(&[0, 77, 10_000_000, usize::MAX]));
    movement.set_resolution(random.pick(&[1e-4, 0.1 + 0.2])).unwrap();
    movement.set_budget(random.pick(&[None, Some(0), Some(u64::MAX - 1)]));
    movement.set_may_part(random.chance(0.5));
    let (shapes, count) =
        ([shape(random), shape(random), shape(random)], 1 + random.below(8) as u32);
    for _ in 0..count {
        scene.add_body(&shapes[random.below(3)]).unwrap();
    }
    for body in 0..count {
        scene.set_pose(body, pose(random)).unwrap();
        scene
            .set_mount(body, if random.chance(0.5) { pose(random) } else { Pose::default() })
            .unwrap();
        scene.set_margin(body, number(random).abs()).unwrap();
        scene.set_group(body, random.pick(&[None, Some(0), Some(7), Some(u32::MAX - 1)])).unwrap();
        let [category, mask, tag] =
            [(); 3].map(|()| [0, 1, u64::MAX, random.bits()][random.below(4)]);
        scene.set_filter(body, category, mask).unwrap();
        scene.set_tag(body, tag).unwrap();
        scene.set_enabled(body, random.chance(0.8)).unwrap();
        movement.set_deviation(body, random.pick(&[0.0, 0.3]), number(random).abs()).unwrap();
        // The scene refuses loops of parents, and fixed bodies on moving ones.
        _ = scene.set_parent(body, Some(random.below(2 * count as usize) as u32));
        if !(random.chance(0.3) && scene.set_fixed(body, true).is_ok()) {
            let start = random.between(-5.0, 5.0);
            let row = |row| Waypoint::new(start + row as f64 / 3.0, pose(random));
            let mut path = Vec::from_iter((0..3).map(row));
            path.truncate(random.below(4));
            movement.set_path(body, &path).unwrap();
        }
    }
    (scene, movement)
}

const NAMES: [&str; 8] = ["a", "a", "1", "é", "e\u{301}", "\"\\\n\0", "shape 1", "POINT (0 0)"];

#[test]
fn any_scene_reads_back_to_the_same_bits() {
    let degrees = r#"{"angle_unit": "deg", "shapes": {"a": "POINT (0 0)"}, "bodies": [{"shape": "a", "group": "g"}]}"#;
    for seed in rounds(300) {
        let random = &mut Random(seed);
        let (scene, movement) = scene_and_movement(random);
        let mut document = Document::from_scene(&scene, &movement).unwrap();
        if random.chance(0.5) {
            document = read(degrees, "");
            document.set_scene(&scene, &movement).unwrap();
        }
        for body in 0..document.body_count() as u32 {
            document
                .set_name(body, Some(random.pick(&NAMES)).filter(|_| random.chance(0.7)))
                .unwrap();
        }
        let text = document.to_json().unwrap();
        let again = read(&text, "strict");
        let (scene_again, movement_again) = (again.scene().unwrap(), again.movement().unwrap());
        assert_eq!(
            scene_bits(&scene_again, &movement_again),
            scene_bits(&scene, &movement),
            "seed {seed}"
        );
        assert_eq!(bits(&again), bits(&document), "seed {seed}");
        assert_eq!(again.to_json().unwrap(), text, "seed {seed}");
    }
}

#[test]
fn a_file_keeps_its_arcs_its_names_and_its_degrees() {
    for seed in rounds(100) {
        let random = &mut Random(seed);
        let [x, y, angle, turn] = [(); 4].map(|()| number(random));
        let via = random.between(0.1, 3.0);
        let file = json!({
            "angle_unit": "deg", "length_unit": "in", "max_error": 0.01, "flattened": random.chance(0.5),
            "description": "Two arms",
            "shapes": {"bow": format!("CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 {via}, 3 0), (3 0, 0 0)))")},
            "bodies": [
                {"name": "b", "shape": "bow", "group": "arm", "parent": "a", "mount": [x, y, angle], "tag": 0},
                {"name": "a", "shape": "bow", "group": 0, "path": [[0, x, y, turn], [1, 0, 0, 33.3]], "deviation": [0, 0.1]},
            ],
        });
        let mut document = read(file.to_string(), "strict");
        let before = bits(&document);
        document.set_scene(&document.scene().unwrap(), &document.movement().unwrap()).unwrap();
        let text = document.to_json().unwrap();
        assert_eq!(bits(&read(&text, "strict")), before, "seed {seed}");
        for words in ["\"bow\"", "\"arm\"", "33.3]", "Two arms", "\"angle_unit\": \"deg\""] {
            assert!(text.contains(words), "{words} in {text}");
        }
    }
}
