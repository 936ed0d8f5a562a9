//! Trial poses among DESI's positioners.

use std::f64::consts::FRAC_PI_4;

use gpci::{Point, Pose};

use super::{Recipe, recipe};
use crate::common::instruments::desi_grid;
use crate::common::random::Random;
use crate::contenders::jagua;
use crate::contenders::ours::{Build, Scene};
use crate::inputs::{desi, keep};
use crate::petal::Petal;
use crate::row::{Role, Row, Verdict};

/// A few roundings of a float at the far end of a petal, in millimetres.
const GRAZE: f64 = 2e-4;

pub fn all() -> Vec<Recipe> {
    vec![
        recipe("desi/trial/plain", || in_petal("", false).lead(2.0)),
        recipe("desi/trial/rounded", || in_petal(", rounded corners", true).lead(4.0)),
        recipe("desi/trial/growth", growth),
    ]
}

fn in_petal(kind: &str, is_rounded: bool) -> Row {
    let petal = keep(Petal::new(is_rounded));
    let input = keep(petal.input());
    let by_jagua = move |share| move || jagua::would_collide(petal, share);
    Row::new(format!("DESI petal, a trial pose of phi{kind}"), petal.trials.len())
        .ours(move |build| Scene::new(input, build).would_collide(&petal.trials))
        .with("jagua-rs", Role::Peer, by_jagua(0.0))
        .with("jagua-rs with a pole", Role::Peer, by_jagua(0.01))
        .with("jagua-rs with poles", Role::Peer, by_jagua(0.5))
        .judged(move |case, ours, theirs| {
            if ours.value == theirs.value {
                return Verdict::Same;
            }
            // geo must side with gpci, and with the peer once phi is nudged.
            let exact = |shift| f64::from(petal.collides(case, shift));
            let mut nudges = (0..8).map(|eighth| (FRAC_PI_4 * f64::from(eighth)).sin_cos());
            let is_graze = exact(Point::default()) == ours.value
                && nudges.any(|(y, x)| exact(Point::new(x, y) * GRAZE) == theirs.value);
            if is_graze { Verdict::Grazed } else { Verdict::Different }
        })
}

/// A new theta for a positioner anywhere in a full plane, and in one of a tenth the size.
fn growth() -> Row {
    const CASES: usize = 4096;
    let among = |bodies: usize| {
        let (input, mut random) = (desi(&desi_grid(bodies / 2), &[0.0]), Random(5));
        let draw = |_| {
            let theta = 2 * random.below(bodies / 2);
            (theta as u32, Pose { angle: random.between(-3.3, 3.3), ..input.poses[theta] })
        };
        let trials: &Vec<_> = keep((0..CASES).map(draw).collect());
        move |build| Scene::new(input, build).jointed().would_theta_collide(trials)
    };
    let smaller = among(1_000);
    Row::new("DESI, a trial pose among 10,000 bodies", CASES)
        .ours(among(10_000))
        .with("among 1,000", Role::Yardstick, move || smaller(Build::widest()))
        .goal("gpci", "among 1,000", 0.5)
        // The scenes differ, and each checks its own answers.
        .judged(|_, _, _| Verdict::Same)
}
