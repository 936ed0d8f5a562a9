//! The test of two segments, on the examples and the trial of Zhu, Yong and Zheng.

use gpci::{Point, SegmentContact, segment_contact};

use crate::common::oracle::Edge;
use crate::common::random::Random;

#[test]
fn the_two_worked_examples() {
    let tall = 2f64.powi(52) + 1.0;
    let examples = [
        (
            [(-2.0, -2.0), (1.625, 0.0), (4.0, 4.0), (1.125, -tall), (2.125, tall)],
            [SegmentContact::EndPoint; 2],
        ),
        (
            [(-1.1, -1.1), (1.1, 1.1), (2.2, -1.1), (1.09, -2.1), (1.11, 4.3)],
            [SegmentContact::None, SegmentContact::Proper],
        ),
    ];
    for (points, expected) in examples {
        let [a, b, c, d, e] = points.map(Point::from);
        assert_eq!(
            [segment_contact(d, e, a, b).unwrap(), segment_contact(d, e, b, c).unwrap()],
            expected
        );
    }
}

fn random_trial(count: usize) {
    let mut random = Random(2005);
    let grid: Vec<_> = (0..10_000)
        .map(|index| Point::new((index / 100) as f64 / 100.0, (index % 100) as f64 / 100.0))
        .collect();
    let exact: Vec<_> = grid.iter().map(|&point| crate::common::oracle::exact(point)).collect();
    let mut at_ends = 0;
    for _ in 0..count {
        let [a, b] = [(); 2].map(|()| {
            let ends = [random.below(grid.len()), random.below(grid.len())];
            Edge {
                id: [0; 3],
                ends: ends.map(|end| grid[end]),
                exact: ends.map(|end| exact[end].clone()),
                holds_end: true,
            }
        });
        let expected = match a.crossing(&b) {
            Some(_) => SegmentContact::Proper,
            None if a.touches(&b) => SegmentContact::EndPoint,
            None => SegmentContact::None,
        };
        assert_eq!(
            segment_contact(a.ends[0], a.ends[1], b.ends[0], b.ends[1]),
            Ok(expected),
            "{:?} {:?}",
            a.ends,
            b.ends
        );
        at_ends += usize::from(expected == SegmentContact::EndPoint);
    }
    assert!(at_ends > count / 5000);
}

#[test]
fn random_segments_on_the_grid() {
    random_trial(200_000);
}

#[test]
#[ignore = "slow"]
fn three_million_random_segments_on_the_grid() {
    random_trial(3_000_000);
}
