//! Large fields and clusters, and the same bits however they are worked out.

use std::ops::ControlFlow;

use gpci::{DEFAULT_RESOLUTION, Error, Point, Robots, Scene, Target};

use crate::assign_judge::{assigned, judge_fully, options};
use crate::common::random::Random;
use crate::common::robots::*;
use crate::common::rounds;
use crate::common::shapes::INSTRUCTION_SETS;
use crate::common::targets::*;

/// Robots like SDSS-V's, with posts in the places of a few, or like DESI's.
fn field(
    random: &mut Random,
    is_sdss: bool,
    count: usize,
    targets: usize,
) -> (Scene, Robots, Vec<Target>) {
    let (model, pitch, range) =
        if is_sdss { (sdss_model(2.0), 22.4, 22.4) } else { (desi_model(), 10.4, 6.0) };
    let (mut list, mut scene) = (grid_of(&model, count, pitch), Scene::new(0.0).unwrap());
    for _ in 0..count / 12 {
        let mount = list.remove(random.below(list.len())).mount;
        add_post(&mut scene, Point::new(mount.x, mount.y), 3.0);
    }
    let robots = scene.add_robots(list).unwrap();
    let targets = targets_round(random, targets, &robots, range);
    (scene, robots, targets)
}

#[test]
fn fields_come_near_their_bounds_and_beat_a_greedy_choice() {
    for seed in rounds(4) {
        let count = [100, 300][seed as usize / 2 % 2];
        let (scene, robots, targets) = field(&mut Random(seed), seed % 2 == 0, 100, count);
        let assignment = scene.assign(&robots, &targets, options(|_| ())).unwrap();
        judge_fully(&scene, &robots, &targets, &assignment);
        assert!(assignment.weight >= 0.99 * assignment.bound, "seed {seed}: {assignment:?}");
        let (stances, pairs) =
            clashes(&scene, &robots, &stances(&robots, &targets), DEFAULT_RESOLUTION);
        assert!(assignment.weight >= greedy_weight(&targets, &stances, &pairs));
    }
}

#[test]
fn a_cluster_is_solved_though_most_of_its_candidates_are_never_listed() {
    let (scene, robots) = scene_with(grid_of(&sdss_model(2.0), 49, 22.4));
    for seed in rounds(2) {
        // Seven heavy targets that seven robots can take together, among many light ones.
        let (random, centre) = (&mut Random(seed), Point::new(78.4, 58.2));
        let mut heavy = targets_in(random, 30, (centre, 14.0), &[50.0]);
        let planted = assigned(&scene, &robots, &heavy, options(|_| ()));
        assert_eq!(planted.weight, planted.bound);
        heavy.extend(targets_in(random, 1500, (centre, 14.0), &[0.0, 0.5, 1.0]));
        let assignment = scene.assign(&robots, &heavy, options(|o| o.effort = 0.1)).unwrap();
        judge_fully(&scene, &robots, &heavy, &assignment);
        assert!(assignment.weight >= planted.weight && assignment.bound < planted.weight + 50.0);
    }
}

#[test]
fn of_many_targets_in_one_place_only_the_heaviest_is_taken() {
    let (scene, robots) = scene_with(grid_of(&sdss_model(2.0), 4, 22.4));
    let targets: Vec<Target> = (0..60).map(|weight| target(11.0, 6.0, f64::from(weight))).collect();
    let assignment = assigned(&scene, &robots, &targets, options(|_| ()));
    assert_eq!((assignment.weight, assignment.bound), (59.0, 59.0));
    assert!(assignment.left_out.iter().all(|left| left.rivals == [59]));
}

#[test]
fn light_targets_count_beside_heavy_ones_and_weightless_ones_are_taken_if_free() {
    let (scene, robots, mut targets) = field(&mut Random(1), true, 64, 110);
    let light = assigned(&scene, &robots, &targets, options(|_| ()));
    let kept = light.targets.iter().flatten().next().map(|&own| own as usize).unwrap();
    let (before, mut light_weights) = (targets[kept].weight, Vec::new());
    for heavy in [1e9, 1e20] {
        targets[kept].weight = heavy;
        let assignment = assigned(&scene, &robots, &targets, options(|_| ()));
        let taken = assignment.targets.iter().flatten().map(|&own| targets[own as usize].weight);
        light_weights
            .push(taken.map(|weight| if weight == heavy { before } else { weight }).sum::<f64>());
        assert!(assignment.weight >= heavy);
    }
    assert!(
        light_weights.iter().all(|&weight| weight >= 0.985 * light.weight),
        "{light_weights:?}"
    );

    for weight in [0.0, 5e-324, 1e30] {
        targets.iter_mut().for_each(|target| target.weight = weight);
        let assignment = scene.assign(&robots, &targets, options(|_| ())).unwrap();
        judge_fully(&scene, &robots, &targets, &assignment);
        assert!(assignment.bound <= 1.03 * assignment.weight);
    }
}

#[test]
fn a_field_meets_its_demands() {
    let (scene, robots, mut targets) = field(&mut Random(2), true, 100, 300);
    for (number, target) in targets.iter_mut().enumerate() {
        match number % 6 {
            0 => (target.class, target.weight) = ("sky".into(), 0.0),
            1 => (target.class, target.weight) = ("standard".into(), 1.0),
            2 => target.fibre = "infrared".into(),
            _ => {}
        }
    }
    let infrared: Vec<u32> = (0..robots.len() as u32).step_by(2).collect();
    let (fibres, least) = ([("infrared", &infrared[..])], [("standard", 10), ("sky", 25)]);
    let assignment =
        assigned(&scene, &robots, &targets, options(|o| (o.fibres, o.least) = (&fibres, &least)));
    let taken = || {
        (0..)
            .zip(&assignment.targets)
            .filter_map(|(robot, own)| Some((robot, &targets[(*own)? as usize])))
    };
    assert!(taken().all(|(robot, target)| target.fibre.is_empty() || infrared.contains(&robot)));
    for (class, count) in least {
        assert!(taken().filter(|(_, target)| target.class == class).count() >= count);
    }
    assert!(
        assignment.weight >= 0.98 * assignment.bound,
        "{} of {}",
        assignment.weight,
        assignment.bound
    );
}

#[test]
fn threads_and_instruction_sets_change_no_bit() {
    for is_sdss in [true, false] {
        let (mut scene, robots, targets) = field(&mut Random(3), is_sdss, 81, 120);
        let expected = assigned(&scene, &robots, &targets, options(|o| o.seed = 7));
        for (threads, set) in [0, 2, 5].into_iter().zip(INSTRUCTION_SETS) {
            scene.limit_instruction_set(set);
            let again =
                scene.assign(&robots, &targets, options(|o| (o.seed, o.threads) = (7, threads)));
            assert_eq!(again.as_ref(), Ok(&expected));
        }
    }
}

#[test]
fn progress_rises_to_its_end_and_may_cancel_at_any_report() {
    let (scene, robots, targets) = field(&mut Random(4), true, 9, 12);
    let (parked, poses) = (robots.parked().unwrap(), scene.poses().to_vec());
    let run = |most: usize| {
        let mut reports = Vec::new();
        let mut progress = |done, all| {
            reports.push((done, all));
            if reports.len() == most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut options = options(|o| o.start = Some(&parked));
        options.progress = Some(&mut progress);
        (scene.assign(&robots, &targets, options).map(drop), reports)
    };
    let (outcome, reports) = run(usize::MAX);
    let last = reports[reports.len() - 1];
    assert!(outcome.is_ok() && reports.is_sorted() && reports.len() > 4 && last.0 == last.1);
    for most in [1, 2, reports.len() - 1, reports.len()] {
        assert_eq!(run(most), (Err(Error::Cancelled), reports[..most].to_vec()));
    }
    gpci::set_interrupt_check(Some(|| true));
    let interrupted = run(usize::MAX).0;
    gpci::set_interrupt_check(None);
    assert_eq!((interrupted, scene.poses()), (Err(Error::Cancelled), &poses[..]));
}

#[cfg(feature = "files")]
#[test]
#[ignore = "reads ../shared"]
fn the_reference_problems_come_within_half_a_percent_of_their_optima() {
    use crate::common::{read_shared, shared};

    let optima = read_shared("instruments/problems/optima.csv");
    assert!(optima.lines().count() > 6);
    for row in optima.lines().skip(1).map(|row| row.split(',').collect::<Vec<_>>()) {
        let (folder, read) = (shared("instruments"), gpci::ReadOptions::default());
        let mut document = gpci::Document::read(folder.join(row[0]), &read).unwrap();
        let targets = document.read_targets(folder.join("problems").join(row[1]), &read).unwrap();
        let (scene, robots) = (document.scene().unwrap(), document.robots().unwrap());
        let assignment = scene.assign(&robots, &targets, options(|_| ())).unwrap();
        judge_fully(&scene, &robots, &targets, &assignment);
        let (optimum, share) =
            (row[2].parse::<f64>().unwrap(), if robots.len() == 12 { 1.0 } else { 0.995 });
        assert!((share * optimum..=optimum).contains(&assignment.weight), "{row:?}");
        assert!((optimum..=1.005 * optimum).contains(&assignment.bound), "{row:?}");
    }
}
