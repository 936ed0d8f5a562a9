//! The whole comparison, or the part of it that the arguments ask for.

use crate::measure::{self, show_time};
use crate::outcome::Outcome;
use crate::row::Row;
use crate::{report, rows};

const USAGE: &str = "usage: benches/compare/run [--only CONTENDER] [FILTER...], or --chart";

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

pub fn run(mut options: &[&str]) -> Result<(), String> {
    let (mut only, mut filters) = (None, Vec::new());
    while let Some(&option) = options.split_off_first() {
        match option {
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
    report::print(&outcomes);
    if disagreements.is_empty() {
        return Ok(());
    }
    Err(format!("\nThe answers disagree:\n{}", disagreements.join("\n")))
}
