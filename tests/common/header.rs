//! The functions that include/gpci.h declares.

use std::collections::BTreeMap;

use super::c::root;

pub struct Function {
    pub name: String,
    pub returns: String,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    pub name: String,
    /// The C type, such as `const gpci_point *`.
    pub kind: String,
}

impl Parameter {
    fn parse(declaration: &str) -> Parameter {
        let (kind, name) = declaration.split_at(declaration.rfind([' ', '*']).unwrap() + 1);
        Parameter { name: name.to_owned(), kind: kind.trim().to_owned() }
    }
}

pub fn without_comments(source: &str) -> String {
    source.split("/*").map(|part| part.split_once("*/").map_or(part, |parts| parts.1)).collect()
}

/// The header's statements, each on one line, with no comments or directives.
pub fn statements() -> Vec<String> {
    let text = without_comments(&std::fs::read_to_string(root().join("include/gpci.h")).unwrap());
    let is_code = |line: &&str| !line.starts_with('#') && !line.starts_with("extern \"C\"");
    let words: Vec<_> = text.lines().filter(is_code).flat_map(str::split_whitespace).collect();
    words.join(" ").split(';').map(|statement| statement.trim().to_owned()).collect()
}

pub fn functions() -> Vec<Function> {
    let function = |statement: &String| {
        let (head, list) = statement.strip_suffix(')')?.split_once('(')?;
        let Parameter { name, kind: returns } = Parameter::parse(head);
        let parameters = list.split(", ").filter(|&one| one != "void").map(Parameter::parse);
        Some(Function { name, returns, parameters: parameters.collect() })
    };
    statements().iter().filter(|line| !line.starts_with("typedef")).filter_map(function).collect()
}

/// The fields of each struct that the header defines.
pub fn structs() -> BTreeMap<String, Vec<Parameter>> {
    let text = statements().join(";");
    let definition = |rest: &str| {
        let (fields, rest) = rest.split_once(";} ").unwrap();
        let name = rest.split(';').next().unwrap().to_owned();
        (name, fields.split(';').map(Parameter::parse).collect())
    };
    text.split("typedef struct { ").skip(1).map(definition).collect()
}

/// The names that are declared as `typedef <kind> name`, such as those of `int32_t`.
pub fn aliases_of(kind: &str) -> Vec<String> {
    let head = format!("typedef {kind} ");
    let name = |line: &String| Some(line.strip_prefix(&head)?.rsplit(' ').next()?.to_owned());
    statements().iter().filter(|line| !line.contains(['(', '{'])).filter_map(name).collect()
}
