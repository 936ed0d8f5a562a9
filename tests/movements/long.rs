//! Long routes: steps that span waypoints, threads, budgets and progress.

use std::f64::consts::TAU;
use std::ops::ControlFlow;

use gpci::{Batch, Error, Movement, Point, Pose, RingKind, RunOptions, Scene, Shape, Waypoint};

use crate::common::instruments::{desi, desi_configuration, desi_grid};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{scene, scene_of, shape, shape_of};
use crate::sampled::check;
use crate::{moving, path};

/// Joints that wander and jitter from time 0 to 1, in step or on their own clocks.
pub fn wandering(random: &mut Random, start: &[Pose], waypoints: usize, reach: f64) -> Movement {
    let (mut movement, lateness) = (Movement::new(), random.pick(&[0.0, 0.9]));
    for (body, &start) in (0..).zip(start) {
        let (jitter, swing) = (random.pick(&[0.0, 0.002, 0.05]), random.between(-reach, reach));
        let (waves, slide) = (random.pick(&[0.5, 5.0]), random.pick(&[0.0, 0.0, 0.3]));
        let waypoint = |step: usize| {
            let late =
                if step == 0 || step == waypoints { 0.0 } else { random.between(0.0, lateness) };
            let time = (step as f64 + late) / waypoints as f64;
            let off = swing * (waves * time).sin() + random.between(-jitter, jitter);
            Waypoint::new(time, Pose::new(start.x + slide * off, start.y, start.angle + off))
        };
        movement.set_path(body, &(0..=waypoints).map(waypoint).collect::<Vec<_>>()).unwrap();
    }
    movement
}

fn wandering_desi(
    seed: u64,
    positioners: usize,
    waypoints: usize,
    reach: f64,
) -> (Scene, Movement) {
    let random = &mut Random(seed);
    let start = desi_configuration(random, &desi_grid(positioners), 2.6);
    (desi(positioners), wandering(random, &start, waypoints, reach))
}

#[test]
fn routes_of_many_waypoints_agree_with_sampling() {
    let mut counts = [0; 2];
    for seed in rounds(24) {
        let (positioners, waypoints) =
            (if seed % 8 == 0 { 36 } else { 4 }, [5, 40, 300][seed as usize % 3]);
        let (mut scene, movement) = wandering_desi(seed, positioners, waypoints, 2.5);
        counts[usize::from(check(&mut scene, &movement, 900))] += 1;
    }
    assert!(counts.iter().all(|&count| count > 3), "{counts:?}");
}

#[test]
fn one_waypoint_out_of_line_is_found_wherever_it_is() {
    let mut scene =
        scene(0.0, &["POINT (0 0)", "LINESTRING (0 0, 5 0)", "LINESTRING (-99 0.5, 99 0.5)"]);
    scene.set_parent(1, Some(0)).unwrap();
    scene.set_pose(1, Pose::new(5.0, 0.0, 0.0)).unwrap();
    for spike in 1..300 {
        // By the parent's angle, the parent's place or the child's angle, the tip just reaches the wall.
        let (body, column, reaching) =
            [(0, 3, 0.05f64.asin()), (0, 2, 0.5), (1, 3, 0.1f64.asin())][spike % 3];
        let x = |step: i32| if body == 0 { 0.01 * f64::from(step) } else { 5.0 };
        let mut rows: Vec<_> = (0..=300).map(|step| [f64::from(step), x(step), 0.0, 0.0]).collect();
        rows[spike][column] = reaching * 0.999;
        assert_eq!(scene.first_contact(&moving(body, &rows)), Ok(None));
        let least = scene.least_clearance(&moving(body, &rows)).unwrap().unwrap();
        assert!((least.gap.gap - 0.0005).abs() < 6e-5, "{least:?}");
        rows[spike][column] = reaching * 1.000_001;
        for contact in [
            scene.first_contact(&moving(body, &rows)),
            scene.try_move(&moving(body, &rows), &Movement::new()),
        ] {
            assert!((-1e-3..0.0).contains(&(contact.unwrap().unwrap().time - spike as f64)));
        }
    }
}

#[test]
fn steps_span_the_waypoints_of_a_smooth_route() {
    let mut scene = scene(0.0, &["LINESTRING (0 0, 10 0)", "POINT (0 10.001)"]);
    let rows: Vec<_> =
        (0..=48_000).map(f64::from).map(|step| [step, 0.0, 0.0, 1.56 + step * 4e-7]).collect();
    let mut movement = moving(0, &rows);
    movement.set_budget(Some(20_000));
    assert_eq!(scene.first_contact(&movement), Ok(None));
}

#[test]
fn threads_change_no_bit() {
    let (mut alone, mut shared, mut found) = (Vec::new(), Vec::new(), 0);
    for seed in rounds(12) {
        let (mut scene, mut movement) =
            wandering_desi(seed, 64, 200, [0.3, 1.0, 3.0][seed as usize % 3]);
        movement.set_may_part(seed % 2 == 0);
        if seed % 4 < 2 {
            scene.set_margin(41, 2.0).unwrap();
        }
        scene.contacts(&movement, &mut alone).unwrap();
        for threads in [2, 5] {
            scene
                .contacts_with(&movement, RunOptions::new().threads(threads), &mut shared)
                .unwrap();
            assert_eq!(shared, alone);
            let first = scene.first_contact_with(&movement, RunOptions::new().threads(threads));
            assert_eq!(first.unwrap().as_ref(), alone.first());
        }
        found += alone.len();
    }
    assert!(found > 50, "{found}");
}

#[test]
fn the_budget_counts_work_in_which_no_pair_comes_near() {
    let (mut scene, mut movement) = wandering_desi(1, 100, 500, 0.2);
    (0..200).for_each(|body| scene.set_group(body, Some(0)).unwrap());
    for (steps, answer) in [(1000, Err(Error::BudgetSpent)), (100_000, Ok(None))] {
        movement.set_budget(Some(steps));
        assert_eq!(scene.first_contact(&movement), answer);
        assert_eq!(scene.first_contact_with(&movement, RunOptions::new().threads(3)), answer);
    }
}

#[test]
fn progress_runs_up_to_the_total_and_can_cancel() {
    let (mut scene, movement) = wandering_desi(1, 64, 500, 0.1);
    for threads in [1, 3] {
        let mut reports = Vec::new();
        let mut note = |done, total| {
            reports.push((done, total));
            ControlFlow::Continue(())
        };
        let options = RunOptions::new().threads(threads).progress(&mut note);
        assert_eq!(scene.first_contact_with(&movement, options), Ok(None));
        let (done, total) = reports.pop().unwrap();
        assert!(
            done == total && total > 5 && reports.is_sorted() && (threads > 1 || reports.len() > 5)
        );
        assert!(reports.iter().all(|report| report.0 < total && report.1 == total));
    }

    // One pair alone would take minutes.
    let mut scene = self::scene(0.0, &["LINESTRING (0 0, 10 0)", "POINT (0 10.001)"]);
    let (spin, mut contacts) = (moving(0, &[[0.0; 4], [1.0, 0.0, 1e-4, 5e7]]), Vec::new());
    let mut cancel = |_, _| ControlFlow::Break(());
    for threads in [1, 2] {
        let first = scene
            .first_contact_with(&spin, RunOptions::new().threads(threads).progress(&mut cancel))
            .map(drop);
        let all = scene.contacts_with(
            &spin,
            RunOptions::new().threads(threads).progress(&mut cancel),
            &mut contacts,
        );
        let least = scene
            .least_clearance_with(&spin, RunOptions::new().threads(threads).progress(&mut cancel))
            .map(drop);
        assert_eq!([first, all, least], [const { Err(Error::Cancelled) }; 3]);
    }
}

#[test]
fn a_failed_batch_leaves_no_answer_that_reads_as_clear() {
    let (mut scene, poses) = (scene(0.0, &["POINT (0 0)"]), [Pose::new(f64::NAN, 0.0, 0.0)]);
    let (mut between, mut each, mut gaps) = ([None], [None], [None]);
    assert!(
        scene
            .first_contact_batch(&Movement::new(), Batch::new(&poses), &poses, &mut between)
            .is_err()
    );
    assert!(scene.first_contact_of_each(&[moving(7, &[[0.0; 4]])], 1, None, &mut each).is_err());
    assert!(scene.clearance_batch(Batch::new(&poses), &mut gaps).is_err());
    assert!(between[0].is_some() && each[0].is_some() && gaps[0].unwrap().collides);
}

#[test]
fn a_round_disc_in_its_bore_takes_few_steps() {
    let ring = |radius: f64, bump: f64| -> Vec<_> {
        let radius = |at: u32| if at == 700 { radius + bump } else { radius };
        (0..2000)
            .map(|at| {
                Pose::new(0.0, 0.0, TAU * f64::from(at) / 2000.0).place(Point::new(radius(at), 0.0))
            })
            .collect()
    };
    let flat = 101.0 * (TAU / 4000.0).cos();
    for (bump, off_centre) in [(0.0, 0.0), (0.4, 0.0), (0.0, 0.3), (0.4, 0.3), (0.8, 0.3)] {
        let bore =
            shape_of(&[(RingKind::Outer, ring(200.0, 0.0)), (RingKind::Hole, ring(101.0, 0.0))]);
        let mut scene = scene_of(0.0, [bore, Shape::polygon(&ring(100.0, bump)).unwrap()]);
        let mut turn = moving(1, &[[0.0, off_centre, 0.0, 0.0], [1.0, off_centre, 0.0, TAU]]);
        turn.set_budget(Some(300_000));
        let (least, truth) =
            (scene.least_clearance(&turn).unwrap().unwrap(), flat - 100.0 - bump - off_centre);
        assert!((least.gap.gap - truth.max(0.0)).abs() <= 5e-5, "{least:?}, not {truth}");
        assert_eq!(scene.first_contact(&turn).unwrap().is_some(), truth < 0.0);
    }
}

#[test]
fn paths_may_be_set_in_any_order_and_for_any_number() {
    let (mut movement, mut bodies) = (Movement::new(), vec![u32::MAX, 4096, 4095, 1 << 24]);
    bodies.extend((0..3000).map(|turn| turn * 7919 % 3000));
    let path_of = |body: u32| path(&[[f64::from(body), 0.0, 0.0, 0.0]]);
    bodies.iter().for_each(|&body| movement.set_path(body, &path_of(body)).unwrap());
    bodies.sort_unstable();
    let copy = movement.clone();
    assert!(copy.bodies().eq(bodies.iter().copied()) && copy.path(3000).is_empty());
    assert!(bodies.iter().all(|&body| copy.path(body) == path_of(body)));

    movement.set_deviation(5, 1.0, 0.0).unwrap();
    movement.clear();
    movement.set_path(1, &path_of(1)).unwrap();
    assert!(movement.bodies().eq([1]) && movement.deviation(5) == (0.0, 0.0));
    assert_eq!(
        scene_of(0.0, [shape("POINT (0 0)"), shape("POINT (1 0)")]).first_contact(&movement),
        Ok(None)
    );
}
