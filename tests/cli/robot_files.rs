//! Documents with robots are written, and read back to the same bits.

use gpci::{Document, JointKind, Movement, Point, Pose, ReadOptions, Robot, Robots, Scene, Shape};
use serde_json::json;

use crate::common::random::Random;
use crate::common::robots::{random_robot, random_values, scene_with, sdss_model};
use crate::robots::{document, mixed, pair_with};

/// All that a scene, its movement and its robots hold. `Debug` gives every bit of a double.
fn spelt(scene: &Scene, movement: &Movement, robots: &Robots) -> Vec<String> {
    let body = |(body, number): (&gpci::Body, u32)| {
        let place = (scene.poses()[number as usize], body.mount(), body.parent(), body.group());
        let filter = (body.category(), body.mask(), body.tag(), body.is_fixed(), body.is_enabled());
        let track = (movement.path(number), movement.deviation(number));
        format!("{:?} {} {place:?} {filter:?} {track:?}", body.shape().vertices(), body.margin())
    };
    let robot = |robot: &Robot| {
        let joints = robot.joints.iter();
        let joints = joints.map(|j| (&j.name, j.kind, j.limits, j.speed, j.park, j.lag, j.mount));
        format!("{:?}", (&robot.name, &robot.model, robot.mount, robot.tip, Vec::from_iter(joints)))
    };
    let bodies = scene.bodies().iter().zip(0..).map(body);
    bodies.chain(robots.iter().map(robot)).chain([format!("{:?}", robots.bodies())]).collect()
}

fn contents(document: &Document) -> Vec<String> {
    let (scene, movement) = (document.scene().unwrap(), document.movement().unwrap());
    spelt(&scene, &movement, &document.robots().unwrap())
}

/// Returns the text.
pub fn assert_reads_back(document: &Document) -> String {
    let text = document.to_json().unwrap();
    let back = Document::read_from(text.as_bytes(), "", &ReadOptions::default());
    let back = back.unwrap_or_else(|error| panic!("{error} in {text}"));
    assert_eq!(contents(&back), contents(document), "{text}");
    assert!((0..back.body_count() as u32).all(|body| back.name(body) == document.name(body)));
    assert_eq!(back.to_json().unwrap(), text);
    text
}

#[test]
fn a_file_keeps_its_models_its_calibration_and_its_degrees() {
    let mut scene = mixed("slide");
    scene["robots"][0]["joints"] = json!({"beta": {"lag": 0.1, "shape": null}});
    scene["robots"].as_array_mut().unwrap().push(json!({"name": "R3", "model": "sdss"}));
    let written: serde_json::Value = assert_reads_back(&document(&scene)).parse().unwrap();
    assert_eq!(written["robots"][0]["joints"], scene["robots"][0]["joints"]);
    assert_eq!(written["robots"][1].get("joints"), None);
    assert_eq!(written["models"]["sdss"]["joints"][1]["park"], 170.0);
    assert_eq!(written["shapes"].as_object().unwrap().len(), 2);
}

fn random_scene(random: &mut Random) -> (Scene, Movement, Robots) {
    let (mut scene, mut movement) = (Scene::new(0.0).unwrap(), Movement::new());
    let dot = Shape::point(Point::new(1.0, 2.0)).unwrap();
    (0..random.below(3)).for_each(|_| _ = scene.add_body(&dot).unwrap());
    let list = (0..1 + random.below(5)).map(|number| {
        let kinds =
            (0..1 + random.below(3)).map(|_| random.pick(&[JointKind::Turn, JointKind::Slide]));
        let kinds = Vec::from_iter(kinds);
        let mut robot = random_robot(random, &format!("robot {number}"), &kinds);
        robot.model = random.pick(&["", "a", "b"]).into();
        robot.joints[0].lag = random.pick(&[0.0, 0.01]);
        robot
    });
    let robots = scene.add_robots(list.collect()).unwrap();
    (0..random.below(3)).for_each(|_| _ = scene.add_body(&dot).unwrap());
    for (number, robot) in (0..).zip(robots.iter()) {
        let [here, from, to] = [(); 3].map(|()| random_values(random, robot));
        scene.set_robot_joints(&robots, number, &here).unwrap();
        let route =
            if random.chance(0.5) { [&[0.0], &*from, &[1e6], &*to].concat() } else { vec![] };
        movement.set_route(&robots, number, &route).unwrap();
    }
    let count = scene.bodies().len();
    for _ in 0..random.below(6) {
        let [body, other] = [(); 2].map(|()| random.below(count) as u32);
        match random.below(8) {
            0 => scene.set_margin(body, random.between(0.0, 1.0)),
            1 => scene.set_filter(body, random.bits(), random.bits()),
            2 => scene.set_enabled(body, false),
            3 => scene.set_tag(body, random.bits()),
            4 => scene.set_group(body, scene.bodies()[other as usize].group()),
            5 => scene.set_shape(body, &random.pick(&[&dot, &Shape::empty().unwrap()]).clone()),
            6 => movement.set_deviation(body, 0.5, 0.25),
            _ if robots.owner(body).is_some() => Ok(()),
            _ => scene.set_parent(body, Some(robots.bodies().start)),
        }
        .unwrap();
    }
    (scene, movement, robots)
}

#[test]
fn a_scene_with_robots_reads_back_whatever_was_done_to_it() {
    for seed in 0..200 {
        let (scene, movement, robots) = random_scene(&mut Random(seed));
        let mut document = Document::from_scene(&scene, &movement).unwrap();
        document.set_robots(&robots).unwrap();
        assert_eq!(contents(&document), spelt(&scene, &movement, &robots), "seed {seed}");
        for (robot, body) in
            document.robots().unwrap().iter().flat_map(|r| &r.joints).zip(robots.bodies())
        {
            assert_eq!(robot.margin, scene.bodies()[body as usize].margin());
        }
        if seed % 5 == 0 {
            document
                .set_name(robots.bodies().start, [None, Some("mine")][seed as usize % 2])
                .unwrap();
        }
        assert_reads_back(&document);
    }
}

#[test]
fn a_changed_scene_keeps_its_robots_and_their_lag() {
    let mut document = document(&pair_with("/models/sdss/joints/1/lag", json!(2)));
    let (mut scene, robots) = (document.scene().unwrap(), document.robots().unwrap());
    scene.set_joints(&robots, &[0.1, 0.2, 0.3, 0.4]).unwrap();
    document.set_scene(&scene, &Movement::new()).unwrap();
    assert_eq!(document.movement().unwrap().deviation(3), (0.0, 2f64.to_radians()));
    assert_eq!(document.scene().unwrap().poses(), scene.poses());
    let text = assert_reads_back(&document);

    scene.set_mount(2, Pose::default()).unwrap();
    let refusal = document.set_scene(&scene, &Movement::new()).unwrap_err().to_string();
    assert!(refusal.contains("body 2 is not R2 alpha"), "{refusal}");
    let (_, strangers) =
        scene_with(vec![sdss_model(1.0).copy_at("S", Pose::new(5.0, 0.0, 0.0)).unwrap()]);
    assert!(document.set_robots(&strangers).is_err());
    assert_eq!(document.to_json().unwrap(), text);
}
