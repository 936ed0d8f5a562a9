//! What may part and is called clear keeps the rule, and a penetration is no shorter than the depth.

use gpci::{Error, Movement, Point, Pose, Scene, Waypoint};

use crate::common::depth::{Couple, Figure, fault_of_parting, instants};
use crate::common::shapes::{scene_of, shape_of};
use crate::draw::{Draw, Plane, extent};

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let plane = &mut Plane::new(draw);
    let tolerance = draw.pick(&[0.0, 0.0, 0.0, plane.hair]);
    let scene = &mut scene_of(tolerance, [(); 2].map(|()| shape_of(&plane.rings(draw))));
    let poses = [(); 2].map(|()| plane.pose(draw, 1.0));
    scene.set_poses(0, &poses).unwrap();
    plane.add_margins(draw, scene);
    let vertices: usize = scene.bodies().iter().map(|body| body.shape().vertices().len()).sum();
    if vertices > 40 || scene.bodies().iter().any(|body| body.shape().is_empty()) {
        return;
    }
    // The oracle works in doubles, and the library takes what is below 1e-30 for 0.
    let rounding = 1e-13 * (extent(scene) + 40.0 * plane.unit) + 1e-28;
    match judge(scene, plane, rounding, draw) {
        Ok(()) | Err(Error::BudgetSpent | Error::LimitExceeded(_)) => {}
        Err(error) => panic!("{error}"),
    }
}

fn judge(scene: &mut Scene, plane: &Plane, rounding: f64, draw: &mut Draw) -> gpci::Result<()> {
    let shifted =
        |pose: Pose, shift: Point| Pose::new(pose.x + shift.x, pose.y + shift.y, pose.angle);
    let mut way_out = Point::new(1.0, 0.0);
    if let Some(found) = scene.penetration(0, 1)? {
        let margins = scene.bodies()[0].margin() + scene.bodies()[1].margin();
        let depth = Couple::of(scene, 0, 1).depth(8) + margins;
        let most =
            if found.is_least { depth + scene.tolerance() + rounding } else { f64::INFINITY };
        assert!(
            (depth - rounding..=most).contains(&found.depth),
            "{found:?}, not {depth}: {scene:?}"
        );

        // Backing nearly all the way out leaves a touch, or a shallow overlap.
        let left = draw.pick(&[0.0, plane.hair, found.depth / 64.0, found.depth, margins]);
        way_out = found.direction;
        scene.set_pose(1, shifted(scene.poses()[1], way_out * (found.depth - left)))?;
    } else {
        let [own, other] =
            [0, 1].map(|body| draw.pick(&Figure::of(scene, body).edges().collect::<Vec<_>>()));
        let on_edge = own[0] + (own[1] - own[0]) * draw.pick(&[0.5, 0.0, 0.3]);
        scene.set_pose(1, shifted(scene.poses()[1], on_edge - other[0]))?;
    }

    let (mut path, mut movement) = (vec![Waypoint::new(0.0, scene.poses()[1])], Movement::new());
    for leg in 1..=1 + draw.below(3) {
        let way = Pose::new(0.0, 0.0, draw.angle()).place(way_out) * draw.pick(&[1.0, 1.0, -1.0]);
        let length = plane.length(draw) * draw.pick(&[1.0, 9.0]);
        let mut pose = shifted(path[leg - 1].pose, way * length);
        pose.angle += draw.pick(&[0.0, 0.0, 0.01, 0.3]) * draw.fraction();
        path.push(Waypoint::new(leg as f64, pose));
    }
    movement.set_path(1, &path)?;
    movement.set_may_part(true);
    movement.set_budget(Some(100_000));
    movement.set_resolution(plane.hair.max(100.0 * rounding))?;
    if scene.first_contact(&movement)?.is_none() {
        let times = instants((path.len() - 1) as f64, 36);
        let fault = fault_of_parting(scene, &movement, [0, 1], &times, rounding);
        assert_eq!(fault, None, "{movement:?} in {scene:?}");
    }
    Ok(())
}
