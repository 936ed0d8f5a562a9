//! Robots in a scene file.

use gpci::{Document, Point, ReadOptions};
use serde_json::{Value, json};

use crate::common::{read_shared, shared};
use crate::run::{assert_near, file, gpci};

/// Two of SDSS-V's robots, side by side.
pub fn pair() -> Value {
    json!({
        "angle_unit": "deg",
        "shapes": {"beta": "LINESTRING (0 0, 15 0)", "pin": "POINT (0 0)"},
        "models": {"sdss": {
            "joints": [
                {"name": "alpha", "type": "turn", "limits": [0, 360], "speed": 12, "park": 10, "mount": [0, 0, -90]},
                {"name": "beta", "type": "turn", "limits": [0, 360], "speed": 12, "park": 170, "mount": [7.4, 0, 0], "shape": "beta", "margin": 2},
            ],
            "tip": [15, 0],
        }},
        "robots": [
            {"name": "R1", "model": "sdss", "mount": [0, 0, 0]},
            {"name": "R2", "model": "sdss", "mount": [22.4, 0, 0]},
        ],
    })
}

/// [`pair`] with a value at a JSON pointer, whose last key may be new.
pub fn pair_with(pointer: &str, value: Value) -> Value {
    let (mut scene, (parent, key)) = (pair(), pointer.rsplit_once('/').unwrap());
    scene.pointer_mut(parent).unwrap()[key] = value;
    scene
}

/// [`pair`], and a third robot that turns and slides.
pub fn mixed(slide: &str) -> Value {
    let mut scene = pair_with(
        "/models/probe",
        json!({"tip": [0, 0], "joints": [
            {"name": "alpha", "type": "turn", "limits": [-25, 25], "speed": 1, "park": 0},
            {"name": slide, "type": "slide", "limits": [0, 90], "speed": 3, "park": 5, "shape": "pin"},
        ]}),
    );
    let third = json!({"name": "P", "model": "probe", "mount": [100, 0, 180]});
    scene["robots"].as_array_mut().unwrap().push(third);
    scene
}

pub fn document(scene: &Value) -> Document {
    Document::read_from(scene.to_string().as_bytes(), "", &ReadOptions::default()).unwrap()
}

#[test]
fn a_robot_is_where_its_calibration_puts_it() {
    let mut scene =
        pair_with("/bodies", json!([{"name": "post", "shape": "pin", "pose": [60, 0, 0]}]));
    scene["robots"][1] = json!({"name": "R2", "model": "sdss", "mount": [22.4, 1, 90], "tip": [14, 0.5],
        "joints": {"beta": {"mount": [7, 0, 10], "park": 80, "margin": 1}, "alpha": {"limits": [0, 0], "park": 0}}});
    let document = document(&scene);
    let (robots, mut tips) = (document.robots().unwrap(), [Point::default(); 2]);
    document.scene().unwrap().tips(&robots, &mut tips).unwrap();
    assert!((tips[1] - Point::new(22.4 + 7.0 - 0.5, 1.0 + 14.0)).length() < 1e-12, "{tips:?}");
    assert!(robots[1].joints[0].is_dead() && robots[1].joints[0].shape.is_none());

    let run = gpci("check - --json", scene.to_string());
    assert_eq!(run.json()["names"], json!(["post", "R1 alpha", "R1 beta", "R2 alpha", "R2 beta"]));
    assert_near(run.gap(), 29.4 - 7.4 * 10f64.to_radians().sin() - 3.0, 1e-12);
}

#[test]
fn a_robots_bodies_are_one_group_which_no_other_body_joins_by_chance() {
    let mut scene = pair_with("/models/sdss/joints/0/shape", "beta".into());
    gpci("check -", scene.to_string()).ends(0);
    for group in [json!(0), json!("R1"), json!(u32::MAX - 1)] {
        scene["bodies"] = json!([{"shape": "pin", "group": group}]);
        gpci("check -", scene.to_string()).ends(1);
    }
}

#[test]
fn a_body_may_ride_on_a_robot() {
    let rider =
        json!([{"name": "lamp", "shape": "pin", "parent": "R1 beta", "pose": [0, -22.4, 0]}]);
    let report = gpci("check -", pair_with("/bodies", rider).to_string()).ends(1).out;
    assert!(report.contains("lamp and R2 beta"), "{report}");
}

#[test]
fn bad_robots_are_refused_with_their_causes() {
    let unused = json!({"joints": [{"name": "a", "type": "slide", "limits": [0, 1], "speed": 0, "park": 0}]});
    for (pointer, value, words) in [
        ("/robots/1/model", json!("sds"), &["R2", "no model is called \"sds\"", "\"sdss\""][..]),
        ("/robots/1/joints", json!({"gamma": {}}), &["R2", "no joint called \"gamma\""]),
        ("/robots/1/joints", json!({"beta": {"marign": 1}}), &["R2", "beta", "marign"]),
        (
            "/robots/1/joints",
            json!({"beta": {"limits": [9, 9]}}),
            &["R2", "beta", "parked", "outside"],
        ),
        ("/robots/1/name", json!("R1"), &["both named \"R1\""]),
        ("/robots/1/name", json!("R1\u{200b}"), &["both named"]),
        ("/robots/1/name", json!(" "), &["robot 1 has no name"]),
        ("/robots/1/mount", json!([1, 2]), &["robot 1", "[x, y, angle]"]),
        ("/robots/1/pose", json!([1, 2, 3]), &["robot 1", "pose"]),
        ("/models/sdss/joints/1/limits", json!([360, 0]), &["R1", "beta", "wrong way round"]),
        ("/models/sdss/joints/1/speed", json!(0), &["R1", "beta", "speed is 0"]),
        ("/models/sdss/joints/1/speed", json!(null), &["sdss", "beta", "\"speed\" is missing"]),
        ("/models/sdss/joints/1/park", json!(361), &["R1", "beta", "361°", "outside the limits"]),
        ("/models/sdss/joints/1/lag", json!(-1), &["beta", "lag"]),
        ("/models/sdss/joints/1/type", json!("bend"), &["sdss", "bend", "turn"]),
        ("/models/sdss/joints/1/shape", json!("arm"), &["beta", "no shape is called \"arm\""]),
        ("/models/sdss/joints/1/name", json!("alpha"), &["two joints named alpha"]),
        ("/models/sdss/joints", json!([]), &["no joints"]),
        ("/models/spare", unused, &["spare", "speed is 0"]),
        ("/bodies", json!([{"name": "R1 beta", "shape": "pin"}]), &["two bodies", "R1 beta"]),
        ("/robots", json!([]), &["no bodies"]),
        ("/robots", json!(3), &["expected an object"]),
        ("/robots", json!("nowhere.csv"), &["nowhere.csv"]),
    ] {
        gpci("check -", pair_with(pointer, value).to_string()).refuses(words);
    }
}

#[test]
fn a_forgotten_unit_or_tip_is_an_assumption() {
    for (pointer, word) in
        [("/angle_unit", "looks like degrees"), ("/models/sdss/tip", "no \"tip\"")]
    {
        gpci("check - --strict", pair_with(pointer, Value::Null).to_string()).refuses(&[word]);
    }
}

#[test]
fn a_table_of_robots_reads_as_the_same_list_does() {
    let mut listed = mixed("slide");
    listed["robots"][1] = json!({"name": "007", "model": "sdss", "mount": [20, 10, 45], "tip": [14.5, 0], "joints": {
        "alpha": {"limits": [5, 300], "speed": 6, "lag": 0.5, "mount": [0, 0.25, -89]},
        "beta": {"mount": [7.5, 0, 0], "park": 160, "margin": 3}}});
    listed["robots"][2]["joints"] = json!({"slide": {"limits": [0, 80]}});
    file(
        "robots/layout.csv",
        "hole,kind,model,X [cm],Y [cm],angle,tip_x,alpha_min,alpha_max,alpha_speed [deg/s],alpha_lag,\
         alpha_y,zero,length,beta_park,beta_margin,slide_max [cm]\n\
         R1,arm,,0,0,0\nF,fiducial,,1,1,0\n007,arm,,2,1,45,14.5,5,300,6,0.5,0.25,-89,7.5,160,3\n\
         P,arm,probe,10,0,180,,,,,,,,,,,8\n"
            .replace("tip_x,", "tip_x [mm],")
            .replace("alpha_y,zero,length", "alpha_y [mm],zero,length [mm]")
            .replace("beta_margin", "beta_margin [mm]"),
    );
    let mut tabled = listed.clone();
    tabled["robots"] = json!({"file": "layout.csv", "model": "sdss", "rows": {"kind": "arm"},
        "columns": {"name": "hole", "alpha_angle": "zero", "beta_x": "length"}});
    let read = |scene: &Value| {
        let path = file("robots/tabled.json", scene.to_string());
        Document::read(path, &ReadOptions::default()).map(|document| document.to_json().unwrap())
    };
    assert_eq!(read(&tabled).unwrap(), read(&listed).unwrap());

    for (key, value, words) in [
        ("columns", json!({"name": "hole", "beta_lenght": "length"}), "beta_lenght"),
        ("columns", json!({"name": "hole", "beta_x": "lenght"}), "lenght"),
        ("columns", json!({"name": "kind"}), "line 4: two robots are named \"arm\""),
        ("columns", json!({"alpha_park": "zero"}), "line 4: robot 1, joint alpha: the parked"),
        ("model", json!("probe"), "line 4: model \"probe\" has no joint called \"beta\""),
        ("model", json!(null), "line 2: give the table a \"model\""),
        ("rows", json!({"kind": "arms"}), "no row has \"arms\""),
    ] {
        let mut scene = tabled.clone();
        scene["robots"][key] = value;
        let message = read(&scene).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_robot_is_not_left_out_of_a_table_by_a_slip() {
    for kind in ["POS.", "ＰＯＳ"] {
        file(
            "robots/slip.csv",
            format!("name,kind,x,y\nA,POS,0,0\nB,{kind},1,0\nC,POS,50,0\nD,FIF,9,9"),
        );
        let scene = pair_with("/robots", json!({"file": "slip.csv", "rows": {"kind": "POS"}}));
        let path = file("robots/slip.json", scene.to_string());
        gpci(&format!("check {path} --strict"), "").refuses(&[kind, "left out"]);
    }
}

#[test]
fn the_examples_are_clear() {
    for line in [
        "check examples/robots/miradas.json",
        "check examples/robots/desi.json",
        "check examples/robots/sdss.json --joints examples/robots/sdss-field-1.csv",
        "move examples/robots/miradas.json --routes examples/robots/miradas-routes.csv",
    ] {
        gpci(&format!("{line} --strict"), "").ends(0);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_instruments_load_are_clear_when_parked_and_are_written_back() {
    for (name, count) in [("sdss", 500), ("desi-petal", 500), ("desi", 5000), ("miradas", 12)] {
        let path = shared(&format!("instruments/{name}.json"));
        let run = gpci(&format!("check {} --strict --json", path.display()), "");
        assert!(run.err.is_empty() && run.gap() > 2.0, "{name}");
        let document = Document::read(path, &ReadOptions::default()).unwrap();
        assert_eq!(document.robots().unwrap().len(), count);
        crate::robot_files::assert_reads_back(&document);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_petal_loads_as_it_is_published() {
    let mut scene: Value =
        serde_json::from_str(&read_shared("instruments/desi-petal.json")).unwrap();
    let listed = document(&scene).robots().unwrap();
    scene["robots"] = json!({
        "file": shared("data/desi/petal-as-published.csv"),
        "rows": {"device_type": "POS"},
        "columns": {"name": "device_location_id", "x": "FLAT_X", "y": "FLAT_Y"},
    });
    let published = document(&scene).robots().unwrap();
    assert_eq!((published.len(), &*published[499].name), (500, "526"));
    for (one, other) in published.iter().zip(listed.iter()) {
        assert!(
            (one.mount.x - other.mount.x).hypot(one.mount.y - other.mount.y) < 1e-4,
            "{}",
            one.name
        );
    }
    gpci("check - --strict", scene.to_string()).ends(0);
}
