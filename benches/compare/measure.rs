//! Times and memory, on a machine that may be busy with other work.
#![allow(unsafe_code)]

use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

use crate::row::{Answer, Row, Work};

/// The seconds that one contender of a row may take, as long as it has its fewest rounds.
const BUDGET: f64 = 0.15;
const FEWEST_ROUNDS: usize = 5;
const MOST_ROUNDS: usize = 101;
/// A contender that takes longer than this for a round is far behind, and has just one.
const HOPELESS: f64 = 0.4;

pub fn run_case(work: &mut Work, case: usize, answer: &mut Answer) {
    answer.pairs.clear();
    work(case, black_box(answer));
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn now(clock: libc::clockid_t) -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: a valid output.
    assert_eq!(unsafe { libc::clock_gettime(clock, &mut time) }, 0);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

pub fn clock_for(row: &Row) -> libc::clockid_t {
    if row.has_threads { libc::CLOCK_MONOTONIC } else { libc::CLOCK_THREAD_CPUTIME_ID }
}

/// Each contender's seconds per case: the median of its rounds, each of them one pass over all the
/// cases. The contenders take turns, and a slow one's fewer rounds are spread over the whole time.
pub fn times(row: &Row, works: &mut [Work]) -> Vec<f64> {
    let clock = clock_for(row);
    let mut answer = Answer::default();
    let mut pass = |work: &mut Work| {
        let start = now(clock);
        (0..row.cases).for_each(|case| run_case(work, case, &mut answer));
        (now(clock) - start).as_secs_f64()
    };
    let mut passes: Vec<Vec<f64>> = works.iter_mut().map(|work| vec![pass(work)]).collect();
    for round in 1..MOST_ROUNDS {
        for (work, passes) in works.iter_mut().zip(&mut passes) {
            let wanted = ((BUDGET / passes[0]) as usize).clamp(FEWEST_ROUNDS, MOST_ROUNDS);
            if passes[0] < HOPELESS && passes.len() * MOST_ROUNDS <= round * wanted {
                passes.push(pass(work));
            }
        }
    }
    passes.into_iter().map(|passes| median(passes) / row.cases as f64).collect()
}

/// The 99.9th percentile of single cases, the clock's own cost included. None if too few of them
/// fit into two seconds.
pub fn tail(work: &mut Work, cases: usize, seconds: f64) -> Option<f64> {
    let count = ((2.0 / seconds) as usize).min(30_000);
    if count < 1000 {
        return None;
    }
    // The thread's clock is slow to read, but a longer case is interrupted once in a thousand.
    let clock = if seconds < 2e-6 { libc::CLOCK_MONOTONIC } else { libc::CLOCK_THREAD_CPUTIME_ID };
    let mut answer = Answer::default();
    let time = |index: usize| {
        let start = now(clock);
        run_case(work, index % cases, &mut answer);
        (now(clock) - start).as_secs_f64()
    };
    let mut times: Vec<_> = (0..count).map(time).collect();
    Some(*times.select_nth_unstable_by(count - 1 - count / 1000, f64::total_cmp).1)
}

/// The bytes by which a contender raises the peak resident size of a fresh process, code apart.
pub fn memory(row: &str, contender: &str) -> f64 {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.args(["--memory", row, contender]).output().unwrap();
    let bytes = String::from_utf8_lossy(&output.stdout).trim().parse();
    bytes.unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

fn status_bytes(key: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(key)).unwrap();
    1024.0 * line.trim_end_matches("kB").trim().parse::<f64>().unwrap()
}

/// The other end of [`memory`].
pub fn print_own_memory(row: &str, contender: &str) {
    let row = crate::rows::all().into_iter().find(|recipe| recipe.0 == row).unwrap().1();
    let contender = row.contenders.iter().find(|other| other.name == contender).unwrap();
    // What making the inputs freed must not be there to reuse, nor count as the peak.
    #[cfg(target_env = "gnu")]
    // SAFETY: the call has no preconditions.
    unsafe {
        libc::malloc_trim(0)
    };
    std::fs::write("/proc/self/clear_refs", "5").unwrap();
    let before = status_bytes("RssAnon:");
    let (mut work, mut answer) = ((contender.start)(), Answer::default());
    (0..row.cases).for_each(|case| run_case(&mut work, case, &mut answer));
    println!("{}", status_bytes("VmHWM:") - status_bytes("RssFile:") - before);
}

pub fn show_time(seconds: f64) -> String {
    let (value, unit) = if seconds < 1e-3 { (seconds * 1e6, "µs") } else { (seconds * 1e3, "ms") };
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$} {unit}")
}

pub fn show_bytes(bytes: f64) -> String {
    if bytes < 1e5 { "< 0.1 MB".into() } else { format!("{:.1} MB", bytes / 1e6) }
}

pub fn show_ratio(ratio: f64) -> String {
    format!("{ratio:.*}×", if ratio < 10.0 { 2 } else { 1 })
}

pub fn show_goal(reached: f64, goal: f64) -> String {
    format!("{goal}× {}", if reached >= goal { "met" } else { "**short**" })
}
