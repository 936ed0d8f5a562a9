//! The `gpci` command. A file is `read` into a document, one of the `commands` asks the library
//! about it, and its report is written.

mod args;
mod commands;
mod memory;
mod picture;
mod progress;
mod read;
mod report;
mod write;

use std::io::{BufWriter, ErrorKind, Write, stdout};
use std::panic::catch_unwind;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;
use gpci::replace_file;

use args::{Cli, Command};
use commands::{assign, check, intersect, movement, offset, plan};

/// The exit statuses beside 0.
const FALLS_SHORT: u8 = 1;
const FAILED: u8 = 2;

fn main() -> ExitCode {
    let command = Cli::parse().command;
    ExitCode::from(match catch_unwind(|| run(&command)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) => {
            write::note(write::printable(&format!("{error:#}")));
            FAILED
        }
        Err(_panic) => FAILED,
    })
}

fn run(command: &Command) -> Result<u8> {
    let common = command.common();
    let mut options = common.read.options();
    options.more_tables = command.has_table();
    let document = read::document(&common.file, &options)?;
    let mut report = match command {
        Command::Intersect(args) => intersect::run(args, document),
        Command::Check(args) => check::run(args, document),
        Command::Move(args) => movement::run(args, document),
        Command::Offset(args) => offset::run(args, document),
        Command::Plan(args) => plan::run(args, document),
        Command::Assign(args) => assign::run(args, document),
    }?;
    // Drawing may be refused, and then no file is to have changed.
    let svg = picture::draw(&mut *report, common)?;
    report.save()?;
    common.picture.svg.iter().zip(svg).try_for_each(|(path, svg)| replace_file(path, svg))?;

    let mut out = BufWriter::new(stdout().lock());
    let written =
        if common.json { report.json(&mut out) } else { report.text(&mut out, common.all) };
    match written.and_then(|()| out.flush()) {
        // The reader has seen enough. The status still tells of a collision.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        other => other.context("standard output")?,
    }
    Ok(if report.falls_short() { FALLS_SHORT } else { 0 })
}
