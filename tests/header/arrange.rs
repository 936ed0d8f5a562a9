//! Puts cbindgen's declarations, which it sorts by kind, into titled sections.

use std::fmt::Write;
use std::path::Path;

use crate::sections::SECTIONS;

/// One declaration, with its comment.
pub struct Item {
    name: String,
    text: String,
    pub code: String,
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl Item {
    fn parse(text: &str) -> Item {
        let is_code = |line: &&str| !line.trim_start().starts_with(['/', '*']);
        let code = text.lines().filter(is_code).collect::<Vec<_>>().join("\n");
        let name = if code.starts_with("#define") {
            words(&code).nth(1)
        } else if let Some((_, pointer)) = code.split_once("(*") {
            words(pointer).next()
        } else {
            words(code.split('(').next().unwrap()).next_back()
        };
        Item { name: name.unwrap().to_owned(), text: text.to_owned(), code }
    }
}

/// `declarations` has a blank line between each two.
pub fn items(declarations: &str) -> Vec<Item> {
    declarations
        .split("\n\n")
        .map(str::trim)
        .filter(|text| !text.is_empty())
        .map(Item::parse)
        .collect()
}

/// The public names of a Rust file, in order.
fn names_in(source: &str) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| line.starts_with("pub ")).filter_map(|line| {
        words(line).skip_while(|word| !["fn", "struct", "type", "const"].contains(word)).nth(1)
    })
}

/// Moves an item to the text, after any types that it needs and that are not there yet.
fn write_item(name: &str, left: &mut Vec<Item>, text: &mut String) {
    let Some(place) = left.iter().position(|item| item.name == name) else { return };
    let item = left.remove(place);
    words(&item.code).for_each(|word| write_item(word, left, text));
    write!(text, "\n{}\n", item.text).unwrap();
}

/// The list of the sections, and the sections.
pub fn arranged(mut left: Vec<Item>, capi: &Path) -> (String, String) {
    let (mut list, mut text) = (String::from("/* Sections:\n *\n"), String::new());
    let read = |file: &&str| std::fs::read_to_string(capi.join(file).with_extension("rs")).ok();
    let sources = |files: &[&str]| files.iter().filter_map(read).collect::<String>();
    let sections = SECTIONS.iter().map(|(title, purpose, files)| (title, purpose, sources(files)));
    for (number, (title, purpose, source)) in (1..).zip(sections.filter(|s| !s.2.is_empty())) {
        writeln!(list, " * {number:2}. {title:22}{purpose}").unwrap();
        let rule = "=".repeat(94);
        write!(text, "\n/* {rule}\n * {number}. {title}: {purpose}\n * {rule} */\n").unwrap();
        names_in(&source).for_each(|name| write_item(name, &mut left, &mut text));
    }
    let left: Vec<_> = left.iter().map(|item| &item.name).collect();
    assert!(
        left.is_empty(),
        "no section holds {left:?}: name the file in tests/header/sections.rs or, if C is not to see \
         them, add them to `exclude` in cbindgen.toml"
    );
    (list + " */\n", text)
}
