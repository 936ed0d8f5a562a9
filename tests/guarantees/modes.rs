//! Runs the C tests under each floating-point mode, through wrappers that are written from the header.
//! modes.h sets and checks the mode. Every output of every call must keep its bits.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use crate::common::c::{compiler, library_folder, root, run, test_sources};
use crate::common::header::{self, Function, Parameter};

const MODES: [&str; 7] = [
    "upward",
    "downward",
    "truncating",
    "flushing",
    "no-denormals",
    "trapping",
    "upward flushing no-denormals trapping",
];

type Structs = BTreeMap<String, Vec<Parameter>>;

/// Field by field, since padding and addresses are no part of an answer.
fn mix(structs: &Structs, kind: &str, place: &str) -> String {
    let field = |field: &Parameter| {
        mix(structs, &field.kind, &format!("{place}.{}", field.name.split('[').next().unwrap()))
    };
    match structs.get(kind) {
        Some(fields) => fields.iter().map(field).collect(),
        None if kind.contains('*') => String::new(),
        None => format!("MIX({place});"),
    }
}

fn mix_output(structs: &Structs, function: &Function, output: &Parameter) -> String {
    let has = |name| function.parameters.iter().any(|parameter| parameter.name == name);
    let (name, item) = (&output.name, output.kind.strip_suffix('*').unwrap().trim());
    let viewed = item.strip_prefix("const ").and_then(|item| item.strip_suffix(" *"));
    let (item, items, count) = match viewed {
        Some(item) if has("out_count") => (item, format!("(*{name})"), "*out_count"),
        _ if name == "out" && has("capacity") => (item, name.clone(), "*out_count"),
        _ if has("count") && has("options") => (item, name.clone(), "count"),
        _ => (item, name.clone(), "1"),
    };
    let one = mix(structs, item, &format!("{items}[i]"));
    format!("for (size_t i = 0; {name} && i < {count}; i++) {{ {one} }}\n")
}

fn wrapper(structs: &Structs, handles: &[String], function: &Function) -> String {
    let Function { name, parameters, .. } = function;
    let list = |part: fn(&Parameter) -> String| parameters.iter().map(part).collect::<Vec<_>>();
    let declared = list(|one| format!("{} {}", one.kind, one.name)).join(", ");
    let arguments = list(|one| one.name.clone()).join(", ");
    let target = |one: &Parameter| one.kind.replace("const ", "").replace(" *", "");
    let reports = |kind: &String| {
        structs.get(kind).is_some_and(|fields| fields.iter().any(|field| field.name == "progress"))
    };
    let options = parameters.iter().filter(|one| one.name == "options").map(target).find(reports);
    let watch = options.map_or(String::new(), |kind| format!("WATCH({kind}, options)"));
    let outputs: String = (parameters.iter())
        .filter(|one| one.name.starts_with("out") && !one.kind.ends_with("const *"))
        .filter(|one| !handles.contains(&target(one).replace('*', "")))
        .map(|one| mix_output(structs, function, one))
        .collect();
    format!(
        "gpci_status __real_{name}({declared});\ngpci_status __wrap_{name}({declared}) {{\n{watch}\n\
         enter();\nconst gpci_status status = __real_{name}({arguments});\nleave();\n\
         if (status == GPCI_OK) {{\n{outputs}}}\nMIX(status);\ncount_call();\nreturn status;\n}}\n"
    )
}

#[test]
fn the_c_tests_give_the_same_bits_in_every_mode() {
    let (structs, handles) = (header::structs(), header::aliases_of("struct"));
    let mut functions = header::functions();
    functions.retain(|function| function.returns == "gpci_status");
    let wrappers: String = functions.iter().map(|one| wrapper(&structs, &handles, one)).collect();
    let wraps: String = functions.iter().map(|one| format!(",--wrap={}", one.name)).collect();

    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("modes");
    let (source, object) = (program.with_extension("c"), program.with_extension("o"));
    std::fs::write(&source, format!("#include \"modes.h\"\n\n{wrappers}")).unwrap();
    let mut build = compiler();
    build.args(["-std=c99", "-O0", "-c", "-I"]).arg(root().join("tests/guarantees"));
    run(build.arg(source).arg("-o").arg(&object));

    for test in test_sources() {
        let (mut build, libraries) = (compiler(), library_folder());
        build.args(["-std=c99", "-O0"]).args([&test, &object]).arg("-L").arg(&libraries);
        build.arg(format!("-Wl,-rpath,{}{wraps}", libraries.display()));
        run(build.args(["-lgpci", "-lm", "-lpthread", "-o"]).arg(&program));
        let digest = |mode| {
            let settings = [("GPCI_MODE", mode), ("GPCI_CONFIGURATIONS", "200")];
            run(Command::new(&program).envs(settings)).lines().last().unwrap().to_owned()
        };
        let usual = digest("default");
        for mode in MODES {
            assert_eq!(digest(mode), usual, "{}, {mode}", test.display());
        }
    }
}
