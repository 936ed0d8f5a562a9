//! Writes a C program from the header that misuses every function in every way that the types of its
//! arguments allow, and starves it of memory. trial.h judges the calls; fixture.h has good arguments.
//! A new function is held to every rule, unless it is named in a list here.

use std::path::Path;
use std::process::Command;

use crate::calls::{Trial, Types};
use crate::common::c::{compiler, library_folder, root, run};
use crate::common::header::{self, Function};

/// These store or copy something new, and so may allocate every time. So may any that gives a new handle.
const NOT_QUERIES: &str = "
    scene_add_body scene_add_bodies scene_set_bodies scene_set_vertices scene_plan scene_assign
    movement_set_paths movement_set_deviations movement_set_route movement_set_routes
    robots_find robots_reach
    drawing_set_name drawing_set_title drawing_set_unit drawing_set_window_around drawing_set_robots
    drawing_intersections drawing_check drawing_movement drawing_offset drawing_plan
    drawing_assignment";

/// The calls on files that parse, print, or make a name or a message. Those allocate in the usual way,
/// as gpci.h says, so they are not starved. They too must leak nothing.
const INFALLIBLE: &str = "
    document_read document_read_bytes document_new document_set_scene document_set_name
    document_set_robots document_new_scene document_new_outline document_new_robots document_find
    document_view_names document_view_notes document_view_units document_get_json document_write
    document_write_joints document_write_routes document_write_targets
    pose_table_read pose_table_read_bytes pose_table_get_poses pose_table_new_movement
    robot_table_read robot_table_read_bytes
    shape_new_from_wkt shape_get_wkt outline_new_from_wkt outline_get_wkt";

fn is_among(list: &str, function: &str) -> bool {
    list.split_whitespace().any(|name| function.strip_prefix("gpci_") == Some(name))
}

fn trial_of(types: &Types, function: &Function) -> String {
    let (Function { name, returns, parameters }, trial) = (function, Trial::of(types, function));
    let is_query =
        !trial.makes_handle && !is_among(INFALLIBLE, name) && !is_among(NOT_QUERIES, name);
    let call = trial.call;
    let [declare, spoil, preset, if_failed, if_worked] =
        [trial.declare, trial.spoil, trial.preset, trial.if_failed, trial.if_worked]
            .map(|statements| statements.join("\n"));
    let body = match returns.as_str() {
        "void" if name.ends_with("_free") => format!("{name}(NULL);"),
        "gpci_status" => format!(
            "{declare}\n{spoil}\nwhile (begin_call({is_query})) {{\n{preset}\n\
             if (end_call({call})) {{\n{if_failed}\n\
             expect_no_change();\n}} else {{\n{if_worked}\n}}\n}}"
        ),
        "const char *" => format!("{declare}\n{spoil}\nexpect(strlen({call}) < 512, \"no text\");"),
        _ if parameters.is_empty() => format!("{call};"),
        _ => panic!("{name} takes arguments, but has no status to refuse them with"),
    };
    format!("static void try_{name}(void) {{\n{body}\n}}\n\n")
}

#[test]
fn every_function_survives_misuse_and_running_out_of_memory() {
    let (types, functions) = (Types::of_the_header(), header::functions());
    for name in NOT_QUERIES.split_whitespace().chain(INFALLIBLE.split_whitespace()) {
        assert!(functions.iter().any(|one| is_among(name, &one.name)), "there is no {name}");
    }
    let trials: String = functions.iter().map(|function| trial_of(&types, function)).collect();
    let try_all = |Function { name, .. }: &Function| {
        format!("try_all(\"{name}\", try_{name}, {});\n", !is_among(INFALLIBLE, name))
    };
    let (calls, count) = (functions.iter().map(try_all).collect::<String>(), functions.len());
    let text = format!(
        "#include \"trial.h\"\n\n{trials}int main(void) {{\nstart();\n{calls}\
         printf(\"%ld trials of {count} functions\\n\", trials);\nreturn faults > 0;\n}}\n"
    );

    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("misuse");
    std::fs::write(program.with_extension("c"), text).unwrap();
    let mut build = compiler();
    build.args(["-std=c99", "-O0", "-I"]).arg(root().join("tests/guarantees"));
    build.arg(program.with_extension("c")).arg(library_folder().join("libgpci.a"));
    build.arg("-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign,--wrap=free");
    run(build.args(["-ldl", "-lm", "-lpthread", "-o"]).arg(&program));
    print!("{}", run(&mut Command::new(program)));
}
