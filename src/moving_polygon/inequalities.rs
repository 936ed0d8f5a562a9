//! The times at which a linear or a quadratic inequality holds.

use crate::Interval;
use crate::geometry::{larger, smaller};

/// A range of times that holds none. Any range that ends before it starts is as empty.
pub(super) const NEVER: Interval = Interval { start: f64::INFINITY, end: f64::NEG_INFINITY };

pub(super) fn overlap(a: Interval, b: Interval) -> Interval {
    Interval { start: larger(a.start, b.start), end: smaller(a.end, b.end) }
}

/// The part of `times` in which `value + time * rate <= bound`.
pub(super) fn while_at_most(times: Interval, value: f64, rate: f64, bound: f64) -> Interval {
    if rate > 0.0 {
        Interval { end: smaller((bound - value) / rate, times.end), ..times }
    } else if rate < 0.0 {
        Interval { start: larger((bound - value) / rate, times.start), ..times }
    } else if value <= bound {
        times
    } else {
        NEVER
    }
}

/// The parts of `times` in which `first (1 − w)² + middle w (1 − w) + last w²` is not negative,
/// as w goes from 0 to 1 across `times`. Single instants may be left out.
///
/// In this basis the usual formula is accurate at both ends of the range: the roots are, to a few
/// roundings, those of coefficients that are each changed by a few roundings.
pub(super) fn while_not_negative(times: Interval, coefficients: [f64; 3]) -> [Interval; 2] {
    if coefficients.iter().all(|&c| c >= 0.0) {
        return [times, NEVER];
    }
    // Scaling keeps the discriminant from overflow and underflow.
    let size = coefficients.iter().fold(0.0, |size, c| larger(size, c.abs()));
    let [first, middle, last] = coefficients.map(|c| c / size);
    let discriminant = middle * middle - 4.0 * first * last;
    let pivot = -0.5 * (middle + larger(discriminant, 0.0).sqrt().copysign(middle));
    // The roots in w / (1 − w) are first / pivot and pivot / last. Only positive ones are used.
    let time = |above: f64, below: f64| {
        let w = above / (above + below);
        let time = times.start + w * (times.end - times.start);
        if w < 1.0 { smaller(time, times.end) } else { times.end }
    };
    let (early, late) = (|| time(first, pivot), || time(pivot, last));
    let until = |end| Interval { end, ..times };
    let from = |start| Interval { start, ..times };

    if first >= 0.0 && last >= 0.0 {
        let dips = middle < 0.0 && discriminant > 0.0;
        if dips { [until(early()), from(late())] } else { [times, NEVER] }
    } else if first <= 0.0 && last <= 0.0 {
        let peaks = middle > 0.0 && discriminant > 0.0;
        [if peaks { Interval { start: early(), end: late() } } else { NEVER }, NEVER]
    } else {
        let root = if (first > 0.0) == (pivot > 0.0) { early() } else { late() };
        [if first > 0.0 { until(root) } else { from(root) }, NEVER]
    }
}
