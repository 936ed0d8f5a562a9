//! The whole comparison, as Markdown.

use std::process::ExitCode;

use crate::contenders::ours;
use crate::measure::{self, show_goal, show_ratio, show_time};
use crate::row::{Role, Row};
use crate::{chart, common, rows};

const USAGE: &str = "usage: benches/compare/run [--chart] [--only CONTENDER] [FILTER...]";

struct Timed {
    name: &'static str,
    role: Role,
    seconds: f64,
    misses: usize,
}

struct Outcome {
    row: Row,
    timed: Vec<Timed>,
    tail: Option<f64>,
    /// Ours, and the fastest peer's.
    memory: Option<[f64; 2]>,
}

impl Outcome {
    fn measure(name: &str, row: Row) -> Result<Outcome, String> {
        let mut works: Vec<_> =
            row.contenders.iter().map(|contender| (contender.start)()).collect();
        let misses = row.check(&mut works)?;
        let times = measure::times(&row, &mut works);
        let timed = row.contenders.iter().zip(times).zip(misses);
        let timed = timed.map(|((who, seconds), misses)| Timed {
            name: who.name,
            role: who.role,
            seconds,
            misses,
        });
        let mut outcome = Outcome { timed: timed.collect(), row, tail: None, memory: None };
        if let Some(peer) = outcome.fastest_peer().filter(|_| outcome.row.lead.is_some()) {
            outcome.memory = Some(["gpci", peer.name].map(|who| measure::memory(name, who)));
        }
        if outcome.row.cases > 2 {
            outcome.tail = measure::tail(&mut works[0], outcome.row.cases, outcome.ours());
        }
        Ok(outcome)
    }

    fn ours(&self) -> f64 {
        self.timed[0].seconds
    }

    fn fastest_peer(&self) -> Option<&Timed> {
        let peers = self.timed.iter().filter(|timed| timed.role == Role::Peer);
        peers.min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    fn time_of(&self, name: &str) -> Option<f64> {
        self.timed.iter().find(|timed| timed.name == name).map(|timed| timed.seconds)
    }

    fn lead_cells(&self) -> Option<Vec<String>> {
        let peer = self.fastest_peer()?;
        let lead = peer.seconds / self.ours();
        Some(vec![
            show_time(self.ours()),
            format!("{} {}", peer.name, show_time(peer.seconds)),
            show_ratio(lead),
            self.row.lead.map(|goal| show_goal(lead, goal)).unwrap_or_default(),
        ])
    }

    fn path_cells(&self) -> Option<Vec<String>> {
        let times = [
            self.time_of("gpci"),
            self.time_of("gpci AVX2"),
            self.time_of("gpci portable"),
            self.tail,
        ];
        let times = times.map(|time| time.map(show_time).unwrap_or_default());
        let memory = self.memory.map(|both| both.map(measure::show_bytes));
        Some(times.into_iter().chain(memory.unwrap_or_default()).collect())
    }

    fn other_cells(&self) -> Option<Vec<String>> {
        let show = |timed: &Timed| {
            let misses = match timed.misses {
                0 => String::new(),
                count => format!(", misses contacts in {count} of {} moves", self.row.cases),
            };
            let lead = show_ratio(timed.seconds / self.ours());
            format!("{} {} ({lead}{misses})", timed.name, show_time(timed.seconds))
        };
        let others =
            self.timed.iter().filter(|timed| matches!(timed.role, Role::Peer | Role::Yardstick));
        Some(vec![others.map(show).collect::<Vec<_>>().join("; ")])
    }
}

fn print_table(outcomes: &[Outcome], columns: &[&str], cells: fn(&Outcome) -> Option<Vec<String>>) {
    println!("\n| Work | {} |\n|---|{}", columns.join(" | "), "---|".repeat(columns.len()));
    for outcome in outcomes {
        if let Some(cells) = cells(outcome) {
            println!("| {} | {} |", outcome.row.title, cells.join(" | "));
        }
    }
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
        ["portable", "AVX2", "AVX-512"][ours::widest()],
        load.split(' ').next().unwrap_or_default(),
        if common::shared("data").exists() {
            "reference data"
        } else {
            "seeded stand-ins for the data"
        },
    )
}

/// One contender by itself for two seconds, for a profiler to watch.
fn run_alone(row: &Row, name: &str) -> Result<(), String> {
    let contender = row.contenders.iter().find(|contender| contender.name == name);
    let contender =
        contender.ok_or_else(|| format!("{}: no contender is called {name}", row.title))?;
    let (mut works, start, mut times) =
        ([(contender.start)()], std::time::Instant::now(), Vec::new());
    while start.elapsed().as_secs() < 2 {
        times.extend(measure::times(row, &mut works));
    }
    println!("{}: {name} {}", row.title, show_time(measure::median(times)));
    Ok(())
}

fn compare(mut options: &[&str]) -> Result<(), String> {
    let (mut wants_chart, mut only, mut filters) = (false, None, Vec::new());
    while let Some(&option) = options.split_off_first() {
        match option {
            "--chart" => wants_chart = true,
            "--only" => only = Some(*options.split_off_first().ok_or(USAGE)?),
            _ if option.starts_with('-') => return Err(USAGE.into()),
            filter => filters.push(filter),
        }
    }
    let mut recipes = rows::all();
    if let Some(filter) =
        filters.iter().find(|&filter| !recipes.iter().any(|row| row.0.contains(filter)))
    {
        let names: Vec<_> = recipes.into_iter().map(|recipe| recipe.0).collect();
        return Err(format!("no row matches {filter}; there are:\n{}", names.join("\n")));
    }
    recipes.retain(|row| filters.is_empty() || filters.iter().any(|filter| row.0.contains(filter)));
    if let Some(name) = only {
        return recipes.iter().try_for_each(|recipe| run_alone(&recipe.1(), name));
    }

    let (mut outcomes, mut disagreements) = (Vec::new(), Vec::new());
    for (name, make) in &recipes {
        eprintln!("{name}");
        match Outcome::measure(name, make()) {
            Ok(outcome) => outcomes.push(outcome),
            Err(disagreement) => disagreements.push(disagreement),
        }
    }
    println!("{}.", machine());
    print_table(&outcomes, &["gpci", "Fastest peer", "Lead", "Lead to reach"], Outcome::lead_cells);
    let columns =
        ["gpci", "AVX2", "Portable", "99.9th percentile", "Peak memory", "Fastest peer's"];
    print_table(&outcomes, &columns, Outcome::path_cells);
    print_table(&outcomes, &["Every other contender (its time over gpci's)"], Outcome::other_cells);
    if !disagreements.is_empty() {
        return Err(format!("\nThe answers disagree:\n{}", disagreements.join("\n")));
    }
    if wants_chart {
        let bars =
            outcomes.iter().filter(|outcome| outcome.row.lead.is_some()).filter_map(|outcome| {
                let peer = outcome.fastest_peer()?;
                Some(chart::Bar {
                    title: &outcome.row.title,
                    peer: peer.name,
                    lead: peer.seconds / outcome.ours(),
                })
            });
        chart::write(&bars.collect::<Vec<_>>()).map_err(|error| format!("the chart: {error}"))?;
    }
    Ok(())
}

pub fn run(options: &[&str]) -> ExitCode {
    compare(options)
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
