//! C that goes round each call to the library, by the linker's `--wrap`. modes.h says what it does.

use crate::common::header::{self, Function, Parameter};
use crate::outputs::{Structs, mix_outputs, target};

/// The source, and the names of the functions that it wraps.
pub fn all() -> (String, Vec<String>) {
    let (structs, handles) = (header::structs(), header::aliases_of("struct"));
    let mut functions = header::functions();
    functions.retain(|function| function.returns == "gpci_status");
    let wrappers: String = functions.iter().map(|one| wrapper(&structs, &handles, one)).collect();
    let names = functions.into_iter().map(|function| function.name).collect();
    (format!("#include \"modes.h\"\n\n{wrappers}"), names)
}

fn wrapper(structs: &Structs, handles: &[String], function: &Function) -> String {
    let Function { name, parameters, .. } = function;
    let list = |part: fn(&Parameter) -> String| parameters.iter().map(part).collect::<Vec<_>>();
    let declared = list(|one| format!("{} {}", one.kind, one.name)).join(", ");
    let arguments = list(|one| one.name.clone()).join(", ");
    let reports = |kind: &String| {
        structs.get(kind).is_some_and(|fields| fields.iter().any(|field| field.name == "progress"))
    };
    let options = parameters.iter().filter(|one| one.name == "options").map(target).find(reports);
    let watch = options.map_or(String::new(), |kind| format!("WATCH({kind}, options)"));
    let outputs = mix_outputs(structs, handles, function);
    format!(
        "gpci_status __real_{name}({declared});\ngpci_status __wrap_{name}({declared}) {{\n{watch}\n\
         enter();\nconst gpci_status status = __real_{name}({arguments});\nleave();\n\
         if (status == GPCI_OK) {{\n{outputs}}}\nMIX(status);\ncount_call();\nreturn status;\n}}\n"
    )
}
