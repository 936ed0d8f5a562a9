//! JSON laid out for people: an item to a line, and a pose within its line.

use std::fmt::{self, Display};

use serde_json::Value;

/// An object whose keys keep their order.
#[derive(Default)]
pub struct Object(Vec<String>);

impl Object {
    /// Adds a string, a number or a boolean. A double reads back with the same bits.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        self.set_json(key, value.into());
    }

    pub fn set_some(&mut self, key: &str, value: Option<impl Into<Value>>) {
        value.into_iter().for_each(|value| self.set(key, value));
    }

    /// Adds what is JSON already.
    pub fn set_json(&mut self, key: &str, json: impl Display) {
        self.0.push(format!("{}: {json}", Value::from(key)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// With each key on a line of its own, `depth` levels in.
    pub fn tall(&self, depth: usize) -> String {
        format!("{{{}}}", lines(&self.0, depth))
    }
}

impl Display for Object {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{{{}}}", self.0.join(", "))
    }
}

/// A list of what is JSON already, on one line.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

/// The same with each item on a line of its own, `depth` levels in.
pub fn tall_list(items: &[String], depth: usize) -> String {
    format!("[{}]", lines(items, depth))
}

pub fn numbers(numbers: &[f64]) -> String {
    list(numbers.iter().map(|&number| Value::from(number).to_string()))
}

fn lines(items: &[String], depth: usize) -> String {
    if items.is_empty() {
        return String::new();
    }
    let indent = "  ".repeat(depth);
    format!("\n{indent}  {}\n{indent}", items.join(&format!(",\n{indent}  ")))
}
