//! What is written holds what it was given: to another parser, and when it is read back.

use std::fs;
use std::path::Path;

use gpci::{Document, FileError, Movement, ReadOptions, Robot, Robots, Scene, Target, Waypoint};
use serde_json::Value;

use crate::draw::{Draw, Plane};
use crate::instrument::{self, values};

/// What a writer must quote or escape, or a reader might take for something else.
const PIECES: [&str; 24] = [
    "a", "7", "007", "1e3", "-", "=", "'", "\"", ",", ";", "#", "\\", "é", "e\u{301}", "β", "x",
    "robot", "[mm]", "//", "{", "nan", " b ", "\n", "\t",
];

/// It writes its tables in `folder`.
pub fn check(bytes: &[u8], folder: &Path) {
    let draw = &mut Draw(bytes);
    let plane = &mut Plane::new(draw);
    let (in_degrees, has_robots, has_tables) = (draw.one_in(2), !draw.one_in(3), draw.one_in(4));
    let unit = plane.unit.clamp(1e-9, 1e12);
    let mut list = instrument::robots(draw, unit, &[2, 2, 1, 3]);
    list.truncate(if has_robots { usize::MAX } else { 0 });
    list.iter_mut().zip(0..).for_each(|(robot, number)| robot.name = name(draw, number));
    let mut scene = plane.scene(draw);
    plane.add_margins(draw, &mut scene);
    let mut movement = movement(draw, plane, &scene);
    let robots = scene.add_robots(list).unwrap();
    let routes = Vec::from_iter(robots.iter().map(|robot| route(draw, robot)));
    for (route, robot) in routes.iter().zip(0..) {
        movement.set_route(&robots, robot, if draw.one_in(2) { route } else { &[] }).unwrap();
    }

    let mut document = Document::from_scene(&scene, &movement).unwrap();
    if in_degrees {
        let text =
            r#"{"angle_unit": "deg", "shapes": {"a": "POINT (0 0)"}, "bodies": [{"shape": "a"}]}"#;
        document = read(text);
        document.set_scene(&scene, &movement).unwrap();
    }
    document.set_robots(&robots).unwrap();
    for body in 0..scene.bodies().len() as u32 {
        if draw.one_in(2) {
            let number = draw.pick(&[body, 0]);
            document.set_name(body, Some(&name(draw, number))).unwrap();
        }
    }
    let text = document.to_json().unwrap();
    check_json(&text.parse().unwrap(), &scene, &robots);
    let mut back = read(&text);
    let again = spelt(&back.scene().unwrap(), &back.movement().unwrap(), &back.robots().unwrap());
    assert_eq!(again, spelt(&scene, &movement, &robots), "{text}");
    assert!((0..scene.bodies().len() as u32).all(|body| back.name(body) == document.name(body)));
    assert_eq!(back.to_json().unwrap(), text);
    if has_robots && has_tables {
        check_tables(draw, &mut back, &routes, &folder.join("table.csv"));
    }
}

/// Names of two numbers differ, and none has a space at an end.
fn name(draw: &mut Draw, number: u32) -> String {
    let pieces: String = (0..draw.below(4)).map(|_| draw.pick(&PIECES)).collect();
    format!("{}{}{number}", pieces.trim_start(), if number < 10 { "" } else { "_" })
}

fn movement(draw: &mut Draw, plane: &Plane, scene: &Scene) -> Movement {
    let mut movement = Movement::new();
    movement.set_resolution(draw.pick(&[1e-4, 0.1 + 0.2, plane.hair])).unwrap();
    movement.set_may_part(draw.one_in(3));
    movement.set_budget(draw.pick(&[None, Some(0), Some(u64::MAX - 1)]));
    for body in 0..scene.bodies().len() as u32 {
        let (start, rows) = (draw.fraction(), 0..draw.pick(&[0, 0, 1, 3]));
        let row = |row| Waypoint::new(start + f64::from(row) / 3.0, plane.pose(draw, 1.0));
        movement.set_path(body, &Vec::from_iter(rows.map(row))).unwrap();
        if draw.one_in(4) {
            movement.set_deviation(body, plane.length(draw), draw.angle().abs()).unwrap();
        }
    }
    movement
}

fn route(draw: &mut Draw, robot: &Robot) -> Vec<f64> {
    // The slowest joint crosses its range in less.
    let step = 130.0 + 1.0 / 3.0;
    let rows = 0..draw.pick(&[2, 1, 4]);
    rows.flat_map(|row| [vec![step * f64::from(row)], values(draw, robot)].concat()).collect()
}

fn read(text: &str) -> Document {
    let mut options = ReadOptions::default();
    options.strict = true;
    let document = Document::read_from(text.as_bytes(), "", &options);
    document.unwrap_or_else(|error| panic!("{error} in {text}"))
}

/// `Debug` gives every bit of a double.
fn spelt(scene: &Scene, movement: &Movement, robots: &Robots) -> Vec<String> {
    let settings = (scene.tolerance(), movement.resolution(), movement.budget());
    let body = |(body, number): (&gpci::Body, u32)| {
        let track = (movement.path(number), movement.deviation(number));
        format!("{:?}", (body.shape(), body.properties(), scene.poses()[number as usize], track))
    };
    let robot = |robot: &Robot| {
        let joints = robot.joints.iter();
        let joints = joints.map(|j| (&j.name, j.kind, j.limits, j.speed, j.park, j.lag, j.mount));
        format!("{:?}", (&robot.name, &robot.model, robot.mount, robot.tip, Vec::from_iter(joints)))
    };
    let all = scene.bodies().iter().zip(0..).map(body).chain(robots.iter().map(robot));
    all.chain([format!("{settings:?} {}", movement.may_part())]).collect()
}

/// A fault that the writer and the reader share would cancel, so this goes by the manual alone.
fn check_json(file: &Value, scene: &Scene, robots: &Robots) {
    let number = |value: &Value| value.as_f64().unwrap_or(0.0);
    let place = |row: &Value| {
        let angle = number(&row[2]);
        let angle = if file["angle_unit"] == "deg" { angle.to_radians() } else { angle };
        gpci::Pose::new(number(&row[0]), number(&row[1]), angle)
    };
    assert_eq!(number(&file["tolerance"]), scene.tolerance());
    let others = scene.bodies().len() - robots.bodies().len();
    assert_eq!(file["bodies"].as_array().unwrap().len(), others);
    for (index, body) in scene.bodies()[..others].iter().enumerate() {
        let own = &file["bodies"][index];
        assert_eq!((number(&own["margin"]), place(&own["mount"])), (body.margin(), body.mount()));
        assert_eq!(own["enabled"].as_bool().unwrap_or(true), body.is_enabled());
        let first_row = Value::from(own["path"][0].as_array().map_or(&[][..], |row| &row[1..]));
        let pose = own.get("pose").or(own.get("rest")).unwrap_or(&first_row);
        assert_eq!(place(pose), scene.poses()[index], "{own}");
    }
    for (index, robot) in robots.iter().enumerate() {
        let own = &file["robots"][index];
        assert_eq!((own["name"].as_str(), place(&own["mount"])), (Some(&*robot.name), robot.mount));
    }
}

/// A table that would not read back is refused, which a line break in a name can bring about.
fn is_written<'a>(
    outcome: Result<(), FileError>,
    mut names: impl Iterator<Item = &'a String>,
) -> bool {
    assert!(outcome.is_ok() || names.any(|name| name.contains('\n')), "{outcome:?}");
    outcome.is_ok()
}

fn check_tables(draw: &mut Draw, document: &mut Document, routes: &[Vec<f64>], path: &Path) {
    let (robots, options) = (document.robots().unwrap(), ReadOptions::default());
    let configuration = Vec::from_iter(robots.iter().flat_map(|robot| values(draw, robot)));
    let names = || robots.iter().map(|robot| &robot.name);
    if is_written(document.write_joints(path, &configuration, &[]), names()) {
        assert_eq!(document.read_joints(path, &options).unwrap(), configuration);
    }
    if is_written(document.write_routes(path, routes), names()) {
        assert_eq!(document.read_routes(path, &options).unwrap(), routes);
    }

    let targets = Vec::from_iter((0..1 + draw.below(4) as u32).map(|number| {
        let unit = draw.pick(&[1.0, 1e-7, 1e21]);
        let mut target = Target::new(instrument::point(draw, unit), draw.fraction().abs());
        (target.name, target.robot) = (name(draw, number), draw.one_in(3).then_some(0));
        target.class = if draw.one_in(2) { name(draw, 0) } else { String::new() };
        target
    }));
    let texts = targets.iter().flat_map(|target| [&target.name, &target.class]);
    if !is_written(document.write_targets(path, &targets), texts.chain(names())) {
        return;
    }
    assert_eq!(document.read_targets(path, &options).unwrap(), targets);
    let rows = cells(&fs::read_to_string(path).unwrap());
    assert_eq!(rows.len(), 1 + targets.len());
    for (row, target) in rows[1..].iter().zip(&targets) {
        let numbers = Vec::from_iter(row[1..4].iter().map(|cell| cell.parse::<f64>().unwrap()));
        assert_eq!(numbers, [target.position.x, target.position.y, target.weight]);
        assert_eq!(row[0].replace('\'', ""), target.name.replace('\'', ""));
        assert!(!row[0].starts_with(['=', '+', '@']), "a spreadsheet would run {row:?}");
    }
}

/// The rows of a CSV file, by RFC 4180.
fn cells(text: &str) -> Vec<Vec<String>> {
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
    let (mut is_quoted, mut letters) = (false, text.chars().peekable());
    while let Some(letter) = letters.next() {
        match letter {
            '"' if is_quoted && letters.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' => is_quoted = !is_quoted,
            ',' | '\n' if !is_quoted => {
                row.push(std::mem::take(&mut cell));
                rows.extend((letter == '\n').then(|| std::mem::take(&mut row)));
            }
            _ => cell.push(letter),
        }
    }
    rows
}
