//! Tables of poses.

use std::f64::consts::PI;

use gpci::{Document, Movement, NoteKind, Pose, PoseTable};

use crate::common::shared;
use crate::reading::{assumes, notes, options, read, says, try_poses};

const ROD: &str = "LINESTRING (0 0, 4 0)";

fn rods(angle_unit: &str) -> Document {
    let bodies = r#"[{"name": "é 1", "shape": "rod"}, {"shape": "rod"}, {"shape": "rod", "pose": [0, 9, 0]}]"#;
    read(
        format!(
            r#"{{"angle_unit": "{angle_unit}", "shapes": {{"rod": "{ROD}"}}, "bodies": {bodies}}}"#
        ),
        "",
    )
}

#[test]
fn every_unit_is_converted() {
    for (title, cell, flags) in [
        ("angle (°)", "90", ""),
        ("angleDeg", "90", ""),
        ("Rotation angle [arcmin]", "5400", ""),
        ("theta_mrad", "1570.7963267948966", ""),
        ("angle", "90", "; angle-unit=deg"),
        ("PA", "90", "; angle-unit=deg; column=angle=PA"),
    ] {
        let table = format!("body,t (ms),x (cm),y_in,{title}\n1,500,1,1,{cell}");
        let table = try_poses(&mut rods("rad"), &table, &format!("strict{flags}")).unwrap();
        let movement = table.movement(0, &Movement::new()).unwrap();
        let (time, pose) = (movement.path(1)[0].time, movement.path(1)[0].pose);
        assert!(
            (time, pose.x, pose.y) == (0.5, 10.0, 25.4) && (pose.angle - PI / 2.0).abs() < 1e-15,
            "{title}"
        );
    }
    for title in ["angle (mm)", "angle_steps", "angle [gon]"] {
        let table = format!("body,x,y,{title}\n1,0,0,0");
        says(&try_poses(&mut rods("rad"), &table, "").unwrap_err(), &["unit of angle", "--column"]);
    }
}

#[test]
fn a_doubtful_unit_or_numbering_is_an_assumption() {
    let inches = read("x (in),y (in)\n0,0\n1,0\n0,1", "");
    for (document, table, words) in [
        (rods("rad"), "body,x,y,angle\n1,0,0,-13", "13 looks like degrees"),
        (rods("deg"), "body,x,y,angle\n1,0,0,3.14159", "look like radians"),
        (rods("deg"), "body,x,y,angle\n1,0,0,9000", "far past a whole turn"),
        (rods("rad"), "# angles in degrees\nbody,x,y,angle\n1,0,0,3", "degrees"),
        (rods("rad"), "body,x,y,angle\n1,0,0,0\n2,0,5,0", "starts at 1"),
        (inches, "body,x,y,angle\na,0,0,0", "the shapes were in inches"),
    ] {
        let (mut lenient, mut strict) = (document.clone(), document.clone());
        try_poses(&mut lenient, table, "").unwrap();
        assumes(&lenient, words);
        says(&try_poses(&mut strict, table, "strict").unwrap_err(), &["strict", words]);
        assert_eq!((strict.notes(), strict.name(0)), (document.notes(), document.name(0)));
    }
    let mut document = rods("rad");
    try_poses(&mut document, "body,x,y,angle\n1,0,0,6.7", "").unwrap();
    assert!(document.notes().is_empty());
}

#[test]
fn names_that_look_the_same_are_one() {
    let table = "config,body,x,y,angle\nnuit d\u{2019}été,e\u{301}\u{202F}1,1,0,0\nnuit\u{A0}d\u{2019}e\u{301}te\u{301},1.0,2,0,0";
    let table = try_poses(&mut rods("rad"), table, "strict").unwrap();
    assert_eq!(Vec::from_iter(table.names()), ["nuit d\u{2019}été"]);
    assert_eq!(
        table.poses(0).unwrap(),
        [Pose::new(1.0, 0.0, 0.0), Pose::new(2.0, 0.0, 0.0), Pose::new(0.0, 9.0, 0.0)]
    );
    assert_eq!(rods("rad").find("e\u{301} 1"), Ok(0));
}

#[test]
fn one_set_of_options_serves_two_tables() {
    let (shape, poses) = ("u,v\n0,0\n1,0\n0,1", "body,xWok,yWok,xFP,yFP,angle\na,1,2,3,4,0");
    let flags = "column=x=u; column=y=v; column=x=xFP; column=y=yFP";
    let mut document = read(shape, &format!("{flags}; more-tables"));
    says(&try_poses(&mut document, poses, &format!("{flags}; rows=w=1")).unwrap_err(), &["\"w\""]);
    let table = try_poses(&mut document, poses, flags).unwrap();
    assert_eq!(table.poses(0).unwrap(), [Pose::new(3.0, 4.0, 0.0)]);
}

#[test]
fn a_table_of_centres_places_copies() {
    let mut document = read(ROD, "");
    says(&try_poses(&mut document, "x,y\n0,0\n0,3", "").unwrap_err(), &["--column body="]);
    let table = try_poses(&mut document, "x,y\n0,0\n0,3", "column=body=; column=angle=").unwrap();
    assert_eq!(
        (table.poses(0).unwrap()[1], document.name(1)),
        (Pose::new(0.0, 3.0, 0.0), Some("1"))
    );
}

#[test]
#[ignore = "reads ../shared"]
fn the_petal_as_published_holds_the_petal() {
    let centres = |name: &str, flags: &str| {
        let (mut document, path) = (read(ROD, ""), shared(&format!("data/desi/{name}")));
        let table = PoseTable::read(
            path,
            &mut document,
            &options(&format!("column=angle=; strict; {flags}")),
        );
        (table.unwrap().poses(0).unwrap(), notes(&document, NoteKind::Skipped))
    };
    let flags =
        "column=body=device_location_id; column=x=FLAT_X; column=y=FLAT_Y; rows=device_type=POS";
    let ((published, skipped), (rounded, _)) =
        (centres("petal-as-published.csv", flags), centres("petal.csv", "column=body="));
    assert!(published.len() == 500 && rounded.len() == 500 && skipped.contains("not chosen"));
    assert!(published.iter().zip(rounded).all(|(a, b)| (a.x - b.x).hypot(a.y - b.y) < 1e-4));
}
