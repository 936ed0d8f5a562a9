//! The pictures in docs/images, which docs/images/update draws again.

use gpci::{Drawing, Pose};

use crate::common::c::root;
use crate::common::shapes::scene;
use crate::{diagrams, drawn};

fn clearance() -> String {
    let bodies = [
        ("capsule", "LINESTRING (0 0, 16 9)", 3.0),
        ("disc", "POINT (25 14)", 4.0),
        ("plate", "POLYGON ((24 -14, 48 -14, 48 6, 36 6, 36 -3, 24 -3))", 1.5),
        ("frame", "POLYGON ((-4 -24, 17 -24, 17 -7, -4 -7), (0 -21, 13 -21, 13 -12, 0 -12))", 0.0),
        ("in a hole", "POLYGON ((2 -19, 11 -19, 11 -14, 2 -14))", 0.0),
        ("inside", "POLYGON ((27 -12, 34 -12, 34 -7, 27 -7))", 0.0),
    ];
    let (mut scene, mut drawing) = (scene(0.0, &bodies.map(|body| body.1)), Drawing::new());
    for ((name, _, margin), body) in bodies.into_iter().zip(0..) {
        scene.set_margin(body, margin).unwrap();
        drawing.set_name(body, name).unwrap();
    }
    drawing.set_title("No outlines meet, but polygons are solid.").unwrap();
    let inside = drawing.check(&mut scene).unwrap().to_owned();
    scene.set_pose(5, Pose::new(12.0, 23.0, 0.0)).unwrap();
    drawing.set_name(5, "outside").unwrap();
    drawing.set_title("A gap is measured between margins. A body in a hole is clear.").unwrap();
    diagrams::stacked(&[drawing.check(&mut scene).unwrap(), &inside])
}

#[test]
fn pictures_are_up_to_date() {
    let arms = "Twelve MIRADAS probe arms (their dimensions are made up)";
    let batch = "check examples/miradas.json --poses examples/miradas-poses.csv --unit mm";
    let moving = "move examples/desi.json --unit mm --repeat";
    let offset = "offset examples/bracket.dxf --distance=1.5 --unit mm";
    let plan = "plan examples/robots/sdss.json --from examples/robots/sdss-field-1.csv \
                --to examples/robots/sdss-field-2.csv --repeat";
    let assignment = "assign examples/robots/miradas.json examples/robots/miradas-targets.csv \
                      --plan --window -150,-150,150,150 --repeat";
    let pictures = [
        ("plan.svg", drawn("plan.svg", plan, "SDSS-V robots go from one field to the next", 0)),
        ("assignment.svg", drawn("assignment.svg", assignment, arms, 0)),
        ("miradas.svg", drawn("miradas.svg", batch, arms, 1)),
        ("movement.svg", drawn("movement.svg", moving, "Seven DESI positioners", 1)),
        ("offset.svg", drawn("offset.svg", offset, "", 0)),
        ("types.svg", diagrams::types()),
        ("tolerance.svg", diagrams::tolerance()),
        ("clearance.svg", clearance()),
    ];
    for (name, svg) in pictures {
        let path = root().join("docs/images").join(name);
        if std::env::var_os("GPCI_UPDATE_PICTURES").is_some() {
            std::fs::write(&path, &svg).unwrap();
        }
        let is_fresh = std::fs::read_to_string(path).is_ok_and(|old| old == svg);
        assert!(is_fresh, "{name} is stale: run docs/images/update");
    }
}
