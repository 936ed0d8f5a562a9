//! A warm offset allocates nothing, and any allocation may fail without an abort.

use gpci::{ArcVertex, Join, Offset, OffsetOptions, Outline, RingKind, Side};

use crate::common::allocator::{Rationed, starved, with_ration};
use crate::common::outlines::{comb, outline_of, rectangle};

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

fn outlines() -> [Outline; 3] {
    let arc = vec![ArcVertex::new(0.0, 5.0, 2.0), ArcVertex::new(4.0, 2.0, 0.0)];
    let square = (RingKind::Outer, rectangle(-2.0, -2.0, 5.0, 5.0));
    let teeth = (RingKind::Outer, comb(12));
    [vec![square.clone()], vec![teeth.clone()], vec![teeth, square, (RingKind::Polyline, arc)]]
        .map(|rings| outline_of(&rings))
}

#[test]
fn offsets_survive_any_failed_allocation_and_warm_ones_make_none() {
    let round = OffsetOptions::default();
    for outline in outlines() {
        for options in [round, round.with_join(Join::Bevel), round.with_side(Side::Left)] {
            for distance in [1.0, -0.5] {
                let mut cold = starved(|| {
                    let mut result = Offset::new();
                    outline.offset_into(distance, options, &mut result).map(|()| result)
                });
                let expected = cold.outline().clone();
                with_ration(0, || outline.offset_into(distance, options, &mut cold)).unwrap();
                assert_eq!(*cold.outline(), expected);

                let mut reused = Offset::new();
                while with_ration(1, || outline.offset_into(distance, options, &mut reused))
                    .is_err()
                {}
                assert_eq!(*reused.outline(), expected);
            }
        }
    }
}

#[test]
fn flattening_survives_any_failed_allocation() {
    for outline in outlines() {
        let shape = starved(|| outline.flatten(0.01));
        assert_eq!(shape.vertices(), outline.flatten(0.01).unwrap().vertices());
    }
}
