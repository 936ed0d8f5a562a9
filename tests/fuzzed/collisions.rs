//! Collisions, gaps and probes against the oracle, and the searches against each pair alone.

use gpci::{Gap, Point, Scene, Shape};

use crate::common::gaps::{check_searches, collisions, every_gap};
use crate::common::oracle::Body;
use crate::common::records::step_of;
use crate::draw::{Draw, Plane, extent, is_too_fine};

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let plane = &mut Plane::new(draw);
    let scene = &mut plane.scene(draw);
    plane.add_margins(draw, scene);
    if is_too_fine(scene) {
        return;
    }
    check_searches(scene, plane.length(draw));
    let gaps = every_gap(scene);
    if !gaps.is_empty() {
        let gap = draw.pick(&gaps);
        check_gap(scene, &gap);
        check_penetration(scene, &gap);
    }
    check_probes(scene, plane.point(draw), plane.point(draw));
    check_trial(scene, draw, plane);
}

fn check_gap(scene: &Scene, gap: &Gap) {
    let [a, b] = [gap.a, gap.b].map(|body| Body::of(scene, body));
    if a.pieces().count() * b.pieces().count() > 100 {
        return;
    }
    let margin = scene.body(gap.a).unwrap().margin() + scene.body(gap.b).unwrap().margin();
    let (distance, t) = (a.distance(&b), step_of(scene.tolerance()));
    let rounding = 1e-14 * extent(scene) + 4e-30;
    assert!((gap.gap - (distance - margin)).abs() <= rounding, "{distance}: {gap:?} in {scene:?}");
    let leeway = if margin == 0.0 || t > 0.0 { t } else { rounding };
    assert!(
        if gap.collides { distance - margin <= leeway } else { distance - margin > t / 2.0 },
        "{distance}: {gap:?} in {scene:?}"
    );
}

fn check_penetration(scene: &mut Scene, gap: &Gap) {
    let way_out = scene.penetration(gap.a, gap.b).unwrap();
    assert_eq!(way_out.is_some(), gap.collides, "{scene:?}");
    let is_sound = |way: gpci::Penetration| {
        (0.0..f64::INFINITY).contains(&way.depth) && (way.direction.length() - 1.0).abs() < 1e-9
    };
    assert!(way_out.is_none_or(is_sound), "{way_out:?} in {scene:?}");
}

/// A probe meets what a body of its shape would overlap, and nothing that is well clear of that.
fn check_probes(scene: &mut Scene, from: Point, to: Point) {
    for (shape, is_point) in [(Shape::point(from), true), (Shape::polyline(&[from, to]), false)] {
        let mut probed = scene.clone();
        let probe = probed.add_body(&shape.unwrap()).unwrap();
        if is_too_fine(&mut probed) {
            return;
        }
        let (t, mut met) = (step_of(scene.tolerance()), Vec::new());
        let rounding = 1e-14 * extent(&probed) + 4e-30;
        if is_point {
            scene.bodies_at(from, u64::MAX, &mut met).unwrap();
        } else {
            met.extend(scene.first_hit(from, to, u64::MAX).unwrap().map(|hit| hit.body));
        }
        for body in 0..probe {
            probed.set_filter(body, 1, 1).unwrap();
            let Some(gap) = probed.gap(body, probe).unwrap() else { continue };
            let doubt = if scene.body(body).unwrap().margin() > 0.0 { rounding } else { 0.0 };
            let is_sound = if met.contains(&body) {
                gap.gap <= t + doubt
            } else {
                gap.gap > t / 2.0 - doubt || !(is_point || met.is_empty())
            };
            assert!(is_sound, "{met:?} are met, but {gap:?} in {probed:?}");
        }
    }
}

/// A trial foretells what posing the body then gives.
fn check_trial(scene: &mut Scene, draw: &mut Draw, plane: &Plane) {
    let (body, pose) = (draw.below(scene.bodies().len()) as u32, plane.pose(draw, 1.0));
    let Ok(foretold) = scene.would_collide(body, pose) else { return };
    scene.set_pose(body, pose).unwrap();
    if is_too_fine(scene) {
        return;
    }
    let pairs = collisions(scene);
    let moves = |member: u32| {
        std::iter::successors(Some(member), |&own| scene.body(own).unwrap().parent())
            .any(|ancestor| ancestor == body)
    };
    assert_eq!(foretold, pairs.iter().any(|&(a, b)| moves(a) || moves(b)), "{body} of {scene:?}");
}
