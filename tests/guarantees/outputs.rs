//! C that passes every output of a call to `MIX`.

use std::collections::BTreeMap;

use crate::common::header::{Function, Parameter};

pub type Structs = BTreeMap<String, Vec<Parameter>>;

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

/// The type that a parameter points to.
pub fn target(parameter: &Parameter) -> String {
    parameter.kind.replace("const ", "").replace([' ', '*'], "")
}

/// All but handles.
pub fn mix_outputs(structs: &Structs, handles: &[String], function: &Function) -> String {
    (function.parameters.iter())
        .filter(|one| one.name.starts_with("out") && !one.kind.ends_with("const *"))
        .filter(|one| !handles.contains(&target(one)))
        .map(|one| mix_output(structs, function, one))
        .collect()
}
