//! Judging the searches for collisions and gaps by each pair alone.

use gpci::{Gap, Scene};

use super::shapes::INSTRUCTION_SETS;

pub fn collisions(scene: &mut Scene) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    scene.collisions(&mut pairs).unwrap();
    assert_eq!(scene.collides().unwrap(), !pairs.is_empty());
    pairs.iter().map(|pair| (pair.a, pair.b)).collect()
}

pub fn all_pairs(scene: &Scene) -> Vec<(u32, u32)> {
    let count = scene.bodies().len();
    let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
    pairs
        .filter(|&(a, b)| super::oracle::is_tested(scene, a, b))
        .map(|(a, b)| (a as u32, b as u32))
        .collect()
}

pub fn every_gap(scene: &mut Scene) -> Vec<Gap> {
    all_pairs(scene).into_iter().map(|(a, b)| scene.gap(b, a).unwrap().unwrap()).collect()
}

/// The searches over all pairs give what each pair gives alone, on every instruction set.
pub fn check_searches(scene: &mut Scene, distance: f64) {
    let (gaps, mut near) = (every_gap(scene), Vec::new());
    for set in INSTRUCTION_SETS {
        scene.limit_instruction_set(set);
        let colliding: Vec<_> =
            gaps.iter().filter(|gap| gap.collides).map(|gap| (gap.a, gap.b)).collect();
        assert_eq!(collisions(scene), colliding, "{scene:?}");
        assert_eq!(
            scene.clearance().unwrap().as_ref(),
            gaps.iter().min_by(|x, y| x.gap.total_cmp(&y.gap))
        );
        scene.gaps_within(distance, &mut near).unwrap();
        assert!(near.iter().eq(gaps.iter().filter(|gap| gap.gap <= distance)), "{scene:?}");
    }
}
