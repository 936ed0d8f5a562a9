//! A slice of a few bodies' movement, as eight instants in the lanes of the [`Sieve`].
//!
//! Boxes are grown by how far their bodies go in half the time between two instants, so two that are
//! apart at an instant stay so for that long. A side of one cover that parts two bodies at two instants
//! in a row parts them in between, less an eighth of the acceleration that it sees in the other's points.

use super::paths::Chord;
use super::relative::turning_acceleration;
use crate::Result;
use crate::geometry::simd::{LANES, Row, Simd, first_lanes, kernel};
use crate::geometry::singles::rounded_up;
use crate::geometry::{Points, larger, smaller};
use crate::memory::TryGrow;
use crate::query::{Couple, Poses, Rule, Sieve};
use crate::scene::World;

/// The time between two instants, in slices.
const SPAN: f64 = 1.0 / (LANES - 1) as f64;
const INSTANTS: Row = [0.0, SPAN, 2.0 * SPAN, 3.0 * SPAN, 4.0 * SPAN, 5.0 * SPAN, 6.0 * SPAN, 1.0];

/// Bounds on what a body's frame does as its links follow their chords. Time is measured in slices.
#[derive(Clone, Copy, Default)]
struct Pace {
    spin: f64,
    /// Of its origin.
    speed: f64,
    acceleration: f64,
    /// How far its origin, and its angle, are from where the chords put them.
    drift: f64,
    twist: f64,
    /// How far its points reach from its origin, and how far they can be from where they are taken to be.
    radius: f64,
    stray: f64,
}

impl Pace {
    #[inline(always)]
    fn new(above: Option<&Pace>, chord: &Chord) -> Pace {
        let Chord { link, stray: [drift, twist], .. } = *chord;
        let (first, change) = (link.pose.position(), link.change.position());
        let own = Pace {
            spin: link.change.angle,
            speed: change.length(),
            drift,
            twist,
            ..Pace::default()
        };
        let Some(above) = above else { return own };
        let arm = larger(first.dot(first), (first + change).dot(first + change)).sqrt() + drift;
        Pace {
            spin: above.spin + own.spin,
            speed: above.speed + above.spin.abs() * arm + own.speed,
            acceleration: above.acceleration + turning_acceleration(first, change, above.spin),
            drift: above.drift + smaller(above.twist, 2.0) * arm + drift,
            twist: above.twist + twist,
            ..own
        }
    }

    #[inline(always)]
    fn speed_of_points(&self) -> f64 {
        self.speed + self.spin.abs() * self.radius
    }

    #[inline(always)]
    fn is_still(&self) -> bool {
        self.speed + self.spin.abs() + self.drift + self.twist == 0.0
    }

    /// The most acceleration that this frame sees in a point of `other`, whose origin starts `apart`.
    #[inline(always)]
    fn sees(&self, other: &Pace, apart: f64) -> f64 {
        let furthest = apart + self.speed + other.speed + other.radius;
        (self.acceleration + other.acceleration + other.spin * other.spin * other.radius)
            + self.spin.abs()
                * (2.0 * (self.speed + other.speed_of_points()) + self.spin.abs() * furthest)
    }
}

#[derive(Default)]
pub(super) struct Instants {
    sieve: Sieve,
    paces: Vec<Pace>,
    is_usable: bool,
}

/// What sifting a slice took: how many pairs' covers were tested, and how many waypoints were read.
pub(super) struct Effort {
    pub tests: usize,
    pub bends: usize,
}

/// Past the boxes, a lane stands for the time from its instant to the next.
struct Stretches<'a> {
    paces: &'a [Pace],
    is_first_slice: bool,
    tests: usize,
}

impl Rule for Stretches<'_> {
    #[inline(always)]
    fn ask(&mut self, [a, b]: [usize; 2], near: u8, apart: f64) -> (u8, f32) {
        let (a, b) = (&self.paces[a], &self.paces[b]);
        self.tests += 1;
        // Two that stand still are as an earlier slice left them.
        if !self.is_first_slice && a.is_still() && b.is_still() {
            return (0, 0.0);
        }
        let sag = larger(a.sees(b, apart), b.sees(a, apart)) * (SPAN * SPAN / 8.0);
        ((near | near >> 1) & first_lanes(LANES - 1), rounded_up(a.stray + b.stray + sag))
    }

    #[inline(always)]
    fn settled(parted: u8) -> u8 {
        parted & parted >> 1
    }

    #[inline(always)]
    fn is_enough(&mut self, _: &Couple) -> bool {
        false
    }
}

impl Instants {
    pub fn follow(&mut self, world: &World) -> Result<()> {
        self.is_usable = self.sieve.follow(world)?;
        self.paces.try_refill(if self.is_usable { world.bodies.len() } else { 0 }, Pace::default())
    }

    #[inline(always)]
    pub fn is_usable(&self) -> bool {
        self.is_usable
    }

    /// Sifts one slice, which may be the first, for pairs within the resolution. `chord_of` gives a body's
    /// chord, and the room for its deviations and its rounding. `None` if the bodies are too many, or go
    /// too far for eight instants to tell much.
    #[inline(always)]
    pub fn sift<S: Simd>(
        &mut self,
        simd: S,
        world: &World,
        (resolution, is_first_slice): (f64, bool),
        mut chord_of: impl FnMut(usize) -> (Chord, f64),
    ) -> Option<Effort> {
        let Instants { sieve, paces, is_usable: true } = self else { return None };
        let (mut bends, mut is_hasty) = (0, false);
        kernel!(simd, {
            let extent = sieve.place(
                simd,
                #[inline(always)]
                |body| {
                    let (own, (chord, room)) = (&world.bodies[body], chord_of(body));
                    let mut pace =
                        Pace::new(own.parent().map(|parent| &paces[parent as usize]), &chord);
                    pace.radius = own.shape.prepared().radius;
                    pace.stray = pace.drift + smaller(pace.twist, 2.0) * pace.radius + room;
                    let way = pace.speed_of_points() * (SPAN / 2.0);
                    is_hasty |= way > pace.radius + own.margin && !own.shape.is_empty();
                    (paces[body], bends) = (pace, bends + chord.bends);

                    let (link, instants) = (chord.link, simd.load(&INSTANTS));
                    let positions = Points::splat(simd, link.change.position()).times(instants);
                    Poses {
                        positions: positions.plus(Points::splat(simd, link.pose.position())),
                        angles: simd.splat(link.change.angle) * instants
                            + simd.splat(link.pose.angle),
                        play: rounded_up(way + pace.stray),
                    }
                },
            );
            if extent.is_none() || is_hasty {
                return None;
            }
            Some(())
        })?;
        Some(Effort {
            tests: Self::part(
                simd,
                sieve,
                resolution,
                Stretches { paces, is_first_slice, tests: 0 },
            ),
            bends,
        })
    }

    #[inline(never)]
    fn part<S: Simd>(simd: S, sieve: &mut Sieve, resolution: f64, mut rule: Stretches) -> usize {
        kernel!(simd, {
            sieve.sift(simd, resolution, &mut rule);
            rule.tests
        })
    }

    /// The pairs that may come within the resolution in the slice just sifted.
    #[inline(always)]
    pub fn left(&self) -> impl Iterator<Item = [u32; 2]> {
        self.sieve.left().map(|couple| [couple.a.into(), couple.b.into()])
    }
}
