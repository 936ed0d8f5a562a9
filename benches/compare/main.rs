//! gpci, through its C ABI, beside its peers. See benches/README.md.
//!
//! Here, `cargo bench --bench compare` runs the rows with goals under criterion, with the Rust peers.
//! `benches/compare/run` adds the C++ peers and prints the whole table.

mod chart;
mod common;
mod contenders;
mod goals;
mod inputs;
mod instruments;
mod measure;
mod outcome;
mod petal;
mod report;
mod row;
mod rows;
mod table;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut result = Ok(());
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--table", ref options @ ..] => result = table::run(options),
        ["--chart"] => result = chart::draw(),
        ["--memory", row, contender] => measure::print_own_memory(row, contender),
        _ => goals::run(),
    }
    result
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
