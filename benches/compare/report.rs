//! The outcomes, as the Markdown tables of docs/performance.md.

use crate::contenders::ours;
use crate::measure::{show_bytes, show_goal, show_ratio, show_time};
use crate::outcome::{Outcome, Timed};
use crate::row::{Role, Verdict};

/// A build that takes more than this times the old one's time has lost.
const LOSS: f64 = 1.1;

pub fn print(outcomes: &[Outcome]) {
    let lines = |cells: fn(&Outcome) -> Option<Vec<String>>| {
        outcomes.iter().filter_map(move |outcome| Some((&*outcome.row.title, cells(outcome)?)))
    };
    println!("{}.", machine());
    print_table(&["gpci", "Fastest peer", "Lead", "Goal"], lines(lead_cells));
    print_instruments(outcomes);
    print_table(&["Every other contender (its time over gpci's)"], lines(other_cells));
    let columns =
        ["gpci", "AVX2", "Portable", "99.9th percentile", "Peak memory", "Fastest peer's"];
    print_table(&columns, lines(path_cells));
    print_table(&["Widest, new / old", "AVX2", "Portable"], lines(old_cells));
}

fn print_table<'a>(columns: &[&str], lines: impl Iterator<Item = (&'a str, Vec<String>)>) {
    for (index, (title, cells)) in lines.enumerate() {
        if index == 0 {
            println!("\n| Work | {} |\n|---|{}", columns.join(" | "), "---|".repeat(columns.len()));
        }
        println!("| {title} | {} |", cells.join(" | "));
    }
}

fn lead_cells(outcome: &Outcome) -> Option<Vec<String>> {
    let peer = outcome.fastest_peer().filter(|_| outcome.row.cell.is_none())?;
    let lead = peer.seconds / outcome.ours();
    let mut ours = show_time(outcome.ours());
    let mut goal = outcome.row.lead.map(|goal| show_goal(lead, goal)).unwrap_or_default();
    if let Some((most, [bytes, _])) = outcome.row.memory.zip(outcome.memory) {
        ours += &format!(", in {}", show_bytes(bytes));
        goal += &format!("; {} MB {}", most / 1e6, if bytes <= most { "met" } else { "**short**" });
    }
    Some(vec![ours, format!("{} {}", peer.name, show_time(peer.seconds)), show_ratio(lead), goal])
}

/// gpci's time and its lead, with a column for each of the other instruments.
fn print_instruments(outcomes: &[Outcome]) {
    let [instruments, works] = [0, 1].map(|side| {
        let mut titles = Vec::new();
        for title in outcomes.iter().filter_map(|outcome| Some(outcome.row.cell?[side])) {
            if !titles.contains(&title) {
                titles.push(title);
            }
        }
        titles
    });
    let cell = |cell: [&str; 2]| {
        let outcome = outcomes.iter().find(|outcome| outcome.row.cell == Some(cell))?;
        let lead = outcome.fastest_peer()?.seconds / outcome.ours();
        Some(format!("{}, {}", show_time(outcome.ours()), show_ratio(lead)))
    };
    let line = |work| {
        let cells = instruments.iter().map(|name| cell([name, work]).unwrap_or_default());
        (work, cells.collect())
    };
    print_table(&instruments, works.into_iter().map(line));
}

fn other_cells(outcome: &Outcome) -> Option<Vec<String>> {
    let show = |timed: &Timed| {
        let mut notes = show_ratio(timed.seconds / outcome.ours());
        let excuses = [
            (Verdict::Missed, "misses contacts in", "moves"),
            (Verdict::Grazed, "wrong at a graze in", "cases"),
        ];
        for (verdict, fault, cases) in excuses {
            let count = timed.verdicts.iter().filter(|&&other| other == verdict).count();
            if count > 0 {
                notes += &format!(", {fault} {count} of {} {cases}", outcome.row.cases);
            }
        }
        format!("{} {} ({notes})", timed.name, show_time(timed.seconds))
    };
    let others =
        outcome.timed.iter().filter(|timed| matches!(timed.role, Role::Peer | Role::Yardstick));
    Some(vec![others.map(show).collect::<Vec<_>>().join("; ")])
}

fn path_cells(outcome: &Outcome) -> Option<Vec<String>> {
    let times = ["gpci", "gpci AVX2", "gpci portable"].map(|name| outcome.time_of(name));
    let times = times.into_iter().chain([outcome.tail]);
    let times = times.map(|time| time.map(show_time).unwrap_or_default());
    let memory = outcome.memory.map(|both| both.map(show_bytes));
    Some(times.chain(memory.unwrap_or_default()).collect())
}

fn old_cells(outcome: &Outcome) -> Option<Vec<String>> {
    outcome.time_of("old")?;
    let cell = |set: &str| {
        let new = outcome.time_of(&format!("gpci{set}"))?;
        let old = outcome.time_of(&format!("old{set}"))?;
        let mark = if new > LOSS * old { " **slower**" } else { "" };
        Some(format!("{} / {} = {:.2}{mark}", show_time(new), show_time(old), new / old))
    };
    Some(["", " AVX2", " portable"].map(|set| cell(set).unwrap_or_default()).into())
}

fn machine() -> String {
    let read = |path| std::fs::read_to_string(path).unwrap_or_default();
    let (processors, load) = (read("/proc/cpuinfo"), read("/proc/loadavg"));
    let model =
        processors.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    format!(
        "{}, {} cores, {}, load {}, {}",
        model.map_or(std::env::consts::ARCH, |model| model.1),
        std::thread::available_parallelism().map_or(1, usize::from),
        ["portable", "AVX2", "AVX-512"][ours::widest_set()],
        load.split(' ').next().unwrap_or_default(),
        if crate::common::shared("data").exists() {
            "reference data"
        } else {
            "seeded stand-ins for the data"
        },
    )
}
