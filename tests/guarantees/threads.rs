//! Writes a C program from the header that calls every function on several threads at once. threads.h
//! gives them what they may share, and compares their outputs with those of one thread alone.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::calls::{Trial, Types};
use crate::common::c::{compiler, library_folder, root, run};
use crate::common::header::{self, Function};
use crate::outputs::{mix_outputs, target};

fn trial_of(types: &Types, function: &Function, all: &[Function]) -> String {
    let (Function { name, returns, parameters }, trial) = (function, Trial::of(types, function));
    let (call, [declare, free]) =
        (trial.call, [trial.declare, trial.if_worked].map(|statements| statements.join("\n")));
    // What the call has put in a handle is an output too.
    let filled = parameters.iter().filter(|one| !one.kind.starts_with("const "));
    let prefixes = Vec::from_iter(filled.map(|one| format!("{}_view", target(one))));
    let views: String = (all.iter())
        .filter(|view| prefixes.iter().any(|prefix| view.name.starts_with(prefix)))
        .map(|view| format!("void call_{0}(void); call_{0}();\n", view.name))
        .collect();
    let (body, views) = match returns.as_str() {
        // The threads free handles of every kind when they tear down their fixtures.
        "void" if name.ends_with("_free") => (format!("{name}(NULL);"), ""),
        "gpci_status" => {
            let outputs = mix_outputs(&types.structs, &types.handles, function);
            let body = format!(
                "{declare}\nline_up();\nconst gpci_status status = {call};\nMIX(status);\n\
                 CHECK(status == GPCI_OK || is_viewing);\nif (status == GPCI_OK) {{\n{outputs}{free}\n}}"
            );
            (body, if trial.makes_handle || name.contains("_view") { "" } else { &views })
        }
        _ => (format!("{declare}\nline_up();\n{call};"), ""),
    };
    format!("void call_{name}(void) {{\n{body}\nis_viewing = true;\n{views}}}\n\n")
}

fn build(name: &str) -> PathBuf {
    let (types, functions) = (Types::of_the_header(), header::functions());
    let trials: String = functions.iter().map(|one| trial_of(&types, one, &functions)).collect();
    let try_on_threads = |Function { name, parameters, .. }: &Function| {
        let changes_movement = parameters.iter().any(|one| one.kind == "gpci_movement *");
        format!("try_on_threads(\"{name}\", call_{name}, {});\n", !changes_movement)
    };
    let calls: String = functions.iter().map(try_on_threads).collect();
    let text = format!(
        "#include \"threads.h\"\n\n{trials}int main(void) {{\n{calls}return faults > 0;\n}}\n"
    );

    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(program.with_extension("c"), text).unwrap();
    let mut build = compiler();
    build.args(["-std=c99", "-O0", "-I"]).arg(root().join("tests/guarantees"));
    build.arg(program.with_extension("c")).arg(library_folder().join("libgpci.a"));
    run(build.args(["-ldl", "-lm", "-lpthread", "-o"]).arg(&program));
    program
}

#[test]
fn every_function_answers_on_many_threads_as_on_one() {
    run(&mut Command::new(build("on-threads")));
}

#[test]
#[ignore = "needs valgrind"]
fn no_function_races() {
    let options = ["--quiet", "--error-exitcode=1", "--tool=helgrind", "--history-level=none"];
    run(Command::new("valgrind")
        .args(options)
        .arg(build("under-helgrind"))
        .env("GPCI_HELGRIND", "1"));
}
