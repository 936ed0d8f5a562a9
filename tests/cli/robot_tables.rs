//! Tables of joints, routes and targets.

use gpci::{AngleUnit, Point, ReadOptions, Target};
use serde_json::json;

use crate::common::random::Random;
use crate::common::robots::random_values;
use crate::robots::{document, mixed, pair, pair_with};
use crate::run::{Run, assert_near, file, gpci};

/// Runs a command on a scene, with a table from standard input.
pub fn with_table(command: &str, scene: &serde_json::Value, options: &str, table: &str) -> Run {
    let thread = std::thread::current();
    let path = file(&format!("robots/{}.json", thread.name().unwrap()), scene.to_string());
    gpci(&format!("{command} {path} {options} -"), table)
}

const AWKWARD: [&str; 14] = [
    "007",
    "7",
    "1e3",
    "=1+1",
    "'=1+1",
    "-5",
    "@a",
    "a,b",
    "a;=b",
    "say \"hi\"",
    "#1",
    "nan",
    "星 é",
    "two\nlines",
];

#[test]
fn check_poses_the_robots_in_any_units_and_order() {
    let check = |options: &str, table| {
        with_table("check", &pair(), &format!("--json {options} --joints"), table)
    };
    let ecsv = "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: robot, datatype: string}\n\
                # - {name: alpha, unit: arcmin, datatype: float64}\n# - {name: beta, unit: deg, datatype: float64}\n\
                robot alpha beta\nR1 10800 0\nR2 10800 0\n";
    let pi = "robot,alpha [rad],beta [rad]\nR1,3.141592653589793,0\nR2,3.141592653589793,0";
    for (options, table) in [
        ("", "robot,alpha,beta\nR1,180,0\nR2,180,0"),
        ("", "beta;Robot;ALPHA\n0,0;R2;180,0\n0;R1;180"),
        ("", pi),
        ("", ecsv),
        ("--angle-unit rad", &pi.replace(" [rad]", "")),
        (
            "--column robot=id --column alpha=a --rows night=2",
            "night,id,a,beta\n1,R1,90,0\n2,R1,180,0\n2,R2,180,0",
        ),
    ] {
        assert_near(check(options, table).gap(), 18.4, 1e-9);
    }
    let report = with_table("check", &pair(), "--joints", "robot,alpha,beta\nR1,90,0\nR2,10,170");
    assert!(report.ends(1).out.contains("R1 beta and R2 beta"));
}

#[test]
fn bad_tables_of_joints_are_refused() {
    for (table, words) in [
        ("robot,alpha,beta\nR1,0,0", &["missing", "\"R2\""][..]),
        ("robot,alpha,beta\nR1,0,0\nR3,0,0", &["line 3", "no robot is called \"R3\""]),
        ("robot,alpha,beta\nR1,0,0\nR2,0,0\nR1,1,1", &["line 4", "R1", "already"]),
        (
            "robot,alpha,beta\nR1,0,0\nR2,0,360.00000000000006",
            &["line 3", "R2", "beta", "0 to 360"],
        ),
        (
            "robot,alpha [rad],beta\nR1,7,0\nR2,0,0",
            &["line 2", "R1", "alpha", "outside the limits"],
        ),
        ("robot,alpha,beta\nR1,0,\nR2,0,0", &["line 2", "R1", "beta"]),
        ("robot,alpha,beta\nR1,0,nan\nR2,0,0", &["line 2", "R1", "beta"]),
        ("robot,alpha,gamma\nR1,0,0\nR2,0,0", &["no column \"beta\""]),
        ("robot,alpha [mm],beta\nR1,0,0\nR2,0,0", &["not a unit of angle"]),
        ("robot,time,alpha,beta\nR1,0,0,0\nR2,0,0,0", &["routes"]),
        ("robot,alpha,beta\nR1,0.17453,2.96706\nR2,0.17453,2.96706", &["look like radians"]),
    ] {
        with_table("check", &pair(), "--strict --joints", table).refuses(words);
    }
    let stray = "robot,alpha,beta,slide\nR1,0,0,\nR2,0,0,5\nP,0,,5";
    with_table("check", &mixed("slide"), "--joints", stray)
        .refuses(&["line 3", "no joint called \"slide\""]);
    gpci("check examples/desi.json --joints -", "robot,a\nR,1").refuses(&["no robots"]);
}

#[test]
fn move_proves_routes_and_checks_their_limits_and_speeds() {
    let table = |rows: &str| format!("robot,time,alpha,beta\nR1,0,0,0\nR2,0,10,170\n{rows}");
    let run = |scene, rows| with_table("move", scene, "--json --routes", &table(rows));
    let (plain, lagging) = (&pair(), &pair_with("/models/sdss/joints/0/lag", json!(20)));
    // Both ends are clear.
    let contact = run(plain, "R1,15,180,0").ends(1).json();
    assert_eq!([&contact["a"], &contact["b"]], [1, 3]);
    assert!((5.0..7.5).contains(&contact["time"].as_f64().unwrap()));
    run(plain, "R1,5,40,0").ends(0);
    run(lagging, "R1,5,40,0").ends(1);
    run(plain, "R1,3,40,0").refuses(&["R1", "alpha", "speed"]);
    run(plain, "R1,5,-1,0").refuses(&["line 4", "R1", "alpha", "limits"]);
    run(plain, "R1,0,0,0").refuses(&["R1", "times must increase"]);
    with_table("move", plain, "--routes", "robot,time,alpha,beta\nR1,0,0,0").refuses(&["R2"]);
    with_table("move", plain, "--routes", "robot,time,alpha,beta\nR1,1,0,0\nR2,0,0,0")
        .refuses(&["time 0"]);
    with_table("move", plain, "--routes", "robot,alpha,beta\nR1,0,0\nR2,0,0").refuses(&["time"]);
}

#[test]
fn a_turn_with_a_slide_is_exact() {
    let table = "robot,time,alpha,slide\nP,0,-24,40\nP,48,24,60";
    // The tip follows a spiral, which passes a post far from the chord between its ends.
    let distance = |step: i32| {
        let share = f64::from(step) / 1e4;
        let (angle, slide) = ((48.0 * share - 24.0).to_radians(), 40.0 + 20.0 * share);
        (slide * angle.cos() - 51.0).hypot(slide * angle.sin())
    };
    let nearest = (0..=10_000).map(distance).fold(f64::INFINITY, f64::min);
    for (margin, status) in [(nearest + 1e-5, 1), (nearest - 2e-4, 0)] {
        let mut scene = mixed("slide");
        scene["robots"] = json!([scene["robots"][2]]);
        scene["bodies"] = json!([{"shape": "pin", "margin": margin, "pose": [49, 0, 0]}]);
        with_table("move", &scene, "--routes", table).ends(status);
    }
}

#[test]
fn tables_of_joints_and_routes_read_back_to_the_same_bits() {
    let (mut random, options) = (Random(1), ReadOptions::default());
    // With "beta", one column holds both angles and lengths.
    for slide in ["slide", "beta", "t"] {
        let mut scene = mixed(slide);
        let more = AWKWARD.map(|name| json!({"name": name, "model": "sdss"}));
        scene["robots"].as_array_mut().unwrap().extend(more);
        let mut document = document(&scene);
        let (robots, path) = (document.robots().unwrap(), file("robots/written.csv", ""));
        let mut values =
            || Vec::from_iter(robots.iter().map(|robot| random_values(&mut random, robot)));
        let (from, to) = (values(), values());
        for (configuration, unit) in [(from.concat(), " [rad],"), (robots.parked().unwrap(), ",")] {
            document.write_joints(&path, &configuration, &[]).unwrap();
            assert!(
                std::fs::read_to_string(&path).unwrap().starts_with(&format!("robot,alpha{unit}"))
            );
            assert_eq!(document.read_joints(&path, &options).unwrap(), configuration);
        }
        let routes =
            from.iter().zip(&to).map(|(from, to)| [&[0.0], &**from, &[1e3 / 3.0], &**to].concat());
        let routes = Vec::from_iter(routes);
        document.write_routes(&path, &routes).unwrap();
        assert_eq!(document.read_routes(&path, &options).unwrap(), routes);
        assert!(document.write_joints(&path, &[0.0], &[]).is_err());
        assert_eq!(document.read_routes(&path, &options).unwrap(), routes);
        assert_eq!(document.notes(), []);
    }
}

#[test]
fn a_table_states_its_units_where_an_option_would_misread_it() {
    let (mut document, mut options) = (document(&pair()), ReadOptions::default());
    options.angle_unit = Some(AngleUnit::Rad);
    let table = "robot,alpha,beta\nR1,0,0.017453292519943295\nR2,0,0".as_bytes();
    let configuration = document.read_joints_from(table, "", &options).unwrap();
    let path = file("robots/stated.csv", "");
    document.write_joints(&path, &configuration, &[]).unwrap();
    assert_eq!(document.read_joints(&path, &options).unwrap(), configuration);
}

#[test]
fn a_name_that_a_spreadsheet_made_a_number_is_found_with_a_note() {
    let scene = pair_with("/robots/0/name", "007".into());
    let table = "robot,alpha,beta\n7,10,170\nR2,10,170";
    with_table("check", &scene, "--joints", table).ends(0).notes(&["\"7\" is robot \"007\""]);
}

#[test]
fn targets_read_back_and_their_names_stay_text() {
    let (mut document, mut random) = (document(&pair()), Random(2));
    let targets = AWKWARD.map(|name| {
        let mut target =
            Target::new(Point::new(random.between(-9.0, 9.0), 1e-9), random.between(0.0, 1e20));
        (target.name, target.class) = (name.into(), random.pick(&AWKWARD).into());
        (target.fibre, target.robot) =
            (random.pick(&["", "-ir"]).into(), random.pick(&[None, Some(1)]));
        target
    });
    let path = file("robots/targets.csv", "");
    document.write_targets(&path, &targets).unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(text.contains("\n\"007\",") && text.contains("\n\"'=1+1\","), "{text}");
    let mut cells = text.split([',', ';', '\n']).map(|cell| cell.trim_start_matches('"'));
    assert!(
        cells.all(|cell| !cell.starts_with(['=', '+', '-', '@']) || cell.parse::<f64>().is_ok())
    );

    let mut padded = targets.clone();
    padded[0].name = " 007".into();
    assert!(document.write_targets(&path, &padded).unwrap_err().to_string().contains("space"));
    assert_eq!(document.read_targets(&path, &ReadOptions::default()).unwrap(), targets);
}

#[test]
fn bad_targets_are_refused_with_their_rows() {
    for (table, words) in [
        ("name,x,y\nA,1,1\nB,2,2\nA,3,3", &["line 4", "\"A\" is given twice"][..]),
        ("name,x,y,weight\nA,1,1,1\nB,2,2,-1", &["line 3", "\"B\"", "negative"]),
        ("name,x,y,weight\nA,1,1,nan", &["line 2", "weight"]),
        ("name,x,y,weight\nA,1,1,inf", &["line 2", "weight"]),
        ("name,x,y,weight\nA,1,1,high", &["line 2", "weight", "high"]),
        ("name,x,y,weight\nA,1,1,", &["line 2", "weight"]),
        ("name,x,y\n,1,1", &["line 2", "names no target"]),
        ("name,x,y\nA,1e31,1", &["line 2", "\"A\""]),
        ("name,x,y,robot\nA,1,1,R9", &["line 2", "R9"]),
        ("name,ra,dec\nA,150.1,2.2", &["focal plane"]),
        ("name,x [deg],y [deg]\nA,1,2", &["focal plane"]),
    ] {
        with_table("assign", &pair(), "", table).refuses(words);
    }
}
