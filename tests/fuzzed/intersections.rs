//! The methods and instruction sets against each other, and against the oracle or the five rules.

use crate::common::records::{agreed, check_against_oracle, check_tolerance_rules};
use crate::draw::{Draw, Plane, is_too_fine};

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let with_self = draw.one_in(3);
    let scene = &mut Plane::new(draw).scene(draw);
    scene.set_self_intersections(with_self);
    let vertices: usize = scene.bodies().iter().map(|body| body.shape().vertices().len()).sum();
    if is_too_fine(scene) {
        return;
    }
    // The oracle is a thousand times slower than the methods.
    if scene.tolerance() == 0.0 && vertices <= 40 {
        check_against_oracle(scene);
    } else if vertices <= 20 {
        check_tolerance_rules(scene);
    } else {
        agreed(scene);
    }
}
