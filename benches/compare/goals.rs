//! The rows under criterion, and a summary of the ratios against their goals.

use std::cell::LazyCell;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};

use crate::measure::{self, clock_for, median, now, run_case, show_goal, show_ratio, show_time};
use crate::row::{Answer, Role, Row, Work};

const DESI_MEMORY_GOAL: f64 = 50e6;

/// The median seconds per case over criterion's samples. An iteration is one case, and the cases
/// come round in turn. None if criterion's filter leaves the contender out.
fn time(
    criterion: &mut Criterion,
    id: [&str; 2],
    row: &Row,
    checked: &dyn Fn(),
    start: &dyn Fn() -> Work,
) -> Option<f64> {
    const SAMPLES: usize = 10;
    let (mut work, mut answer, mut samples) = (None, Answer::default(), Vec::new());
    let mut cases = (0..row.cases).cycle();
    let mut group = criterion.benchmark_group(id[0]);
    group.sampling_mode(SamplingMode::Flat).sample_size(SAMPLES).bench_function(id[1], |bencher| {
        checked();
        let work = work.get_or_insert_with(start);
        bencher.iter_custom(|calls| {
            let start = now(clock_for(row));
            cases.by_ref().take(calls as usize).for_each(|case| run_case(work, case, &mut answer));
            let elapsed = now(clock_for(row)) - start;
            samples.push(elapsed.as_secs_f64() / calls as f64);
            elapsed
        });
    });
    // Those before the last are the warm-up.
    (!samples.is_empty()).then(|| median(samples.split_off(samples.len().saturating_sub(SAMPLES))))
}

fn summarise(criterion: &mut Criterion, name: &str, mut row: Row) -> Vec<String> {
    row.contenders.retain(|contender| contender.role != Role::Twin);
    let check = LazyCell::new(|| {
        let mut works: Vec<_> =
            row.contenders.iter().map(|contender| (contender.start)()).collect();
        row.check(&mut works).unwrap_or_else(|disagreement| panic!("{disagreement}"));
    });
    let times: Vec<(&str, f64)> = (row.contenders.iter())
        .filter_map(|who| {
            Some((who.name, time(criterion, [name, who.name], &row, &|| *check, &who.start)?))
        })
        .collect();
    if times.is_empty() {
        return Vec::new();
    }
    let shown: Vec<_> =
        times.iter().map(|(who, time)| format!("{who} {}", show_time(*time))).collect();
    let mut lines = vec![format!("{}: {}", row.title, shown.join(", "))];
    let time_of = |name| times.iter().find(|time| time.0 == name).map(|time| time.1);
    for goal in &row.goals {
        if let (Some(fast), Some(slow)) = (time_of(goal.fast), time_of(goal.slow)) {
            let (ratio, verdict) = (show_ratio(slow / fast), show_goal(slow / fast, goal.ratio));
            lines.push(format!(
                "    {} is {ratio} as fast as {}; goal {verdict}",
                goal.fast, goal.slow
            ));
        }
    }
    if name == "desi/pairs" {
        let bytes = measure::memory(name, "gpci");
        let verdict = if bytes < DESI_MEMORY_GOAL { "met" } else { "**short**" };
        lines.push(format!(
            "    gpci takes {:.1} MB; goal {} MB {verdict}",
            bytes / 1e6,
            DESI_MEMORY_GOAL / 1e6
        ));
    }
    lines
}

pub fn run() {
    let mut criterion = Criterion::default()
        .nresamples(5000)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(250))
        .configure_from_args();
    // The offsets have a criterion benchmark of their own.
    let recipes = crate::rows::main().into_iter().filter(|recipe| !recipe.0.starts_with("offset"));
    let lines: Vec<_> =
        recipes.flat_map(|(name, make)| summarise(&mut criterion, &name, make())).collect();
    println!("{}", lines.join("\n"));
}
