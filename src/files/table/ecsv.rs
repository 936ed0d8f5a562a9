//! The head of an ECSV file (Astropy's APE 6): YAML in comments, with the delimiter and the units.

use std::collections::HashMap;

use yaml_rust2::parser::{Event, Parser};

use crate::files::error::{FileError, Result, bail, ensure};
use crate::files::message::quoted;

pub struct Ecsv {
    pub delimiter: char,
    /// The name and the unit of each column.
    pub columns: Vec<(String, String)>,
    /// The byte at which the line of titles starts.
    pub end: usize,
}

pub fn is_mark(line: &str) -> bool {
    let word = line.trim_start().strip_prefix('#').and_then(|rest| rest.trim_start().get(..5));
    word.is_some_and(|word| word.eq_ignore_ascii_case("%ECSV"))
}

/// `None` for any other table.
pub fn read(text: &str) -> Result<Option<Ecsv>> {
    let is_head = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('#');
    let head = || text.split_inclusive('\n').take_while(is_head);
    if !head().any(is_mark) {
        return Ok(None);
    }
    // Only two keys are parsed, so that a fault in the others, such as `meta`, does no harm.
    let (mut yaml, mut is_wanted) = (String::new(), false);
    for line in head().filter_map(|line| line.trim_start().strip_prefix('#')) {
        let line = line.strip_prefix(' ').unwrap_or(line);
        if line.starts_with(char::is_alphabetic) {
            is_wanted = line.starts_with("datatype:") || line.starts_with("delimiter:");
        }
        yaml.extend(is_wanted.then_some(line));
    }
    let mut ecsv = Ecsv { delimiter: ' ', columns: Vec::new(), end: head().map(str::len).sum() };
    ecsv.parse(&yaml).map_err(|error| error.at("the ECSV header"))?;
    Ok(Some(ecsv))
}

/// An open list or map. A map holds the key that awaits its value.
enum Level {
    List,
    Map(Option<String>),
}

impl Ecsv {
    /// By events, since building the tree would copy whatever an alias stands for.
    fn parse(&mut self, yaml: &str) -> Result<()> {
        let (mut parser, mut open) = (Parser::new_from_str(yaml), Vec::new());
        let mut anchored: HashMap<usize, String> = HashMap::new();
        loop {
            let token = parser.next_token().map_err(|error| FileError::invalid(error.info()));
            let scalar = match token?.0 {
                Event::StreamEnd => break,
                Event::SequenceStart(..) => {
                    open.push(Level::List);
                    continue;
                }
                Event::MappingStart(..) => {
                    if matches!(open[..], [Level::Map(_), Level::List]) {
                        self.columns.push(Default::default());
                    }
                    open.push(Level::Map(None));
                    continue;
                }
                Event::SequenceEnd | Event::MappingEnd => open.pop().and(None),
                Event::Scalar(text, _, anchor, _) => {
                    anchored.extend((text.len() < 100).then(|| (anchor, text.clone())));
                    Some(text)
                }
                Event::Alias(anchor) => anchored.get(&anchor).cloned(),
                _ => continue,
            };
            let depth = open.len();
            if let Some(Level::Map(awaiting)) = open.last_mut() {
                match awaiting.take() {
                    None => *awaiting = Some(scalar.unwrap_or_default()),
                    Some(key) => self.set(depth, &key, scalar)?,
                }
            }
        }
        ensure!(!self.columns.is_empty(), "it lists no columns under \"datatype\"");
        Ok(())
    }

    /// `value` is `None` for a list or a map.
    fn set(&mut self, depth: usize, key: &str, value: Option<String>) -> Result<()> {
        match (depth, key, self.columns.last_mut()) {
            (1, "delimiter", _) => match value.unwrap_or_default().as_str() {
                one if one.len() == 1 && " ,;|\t".contains(one) => {
                    self.delimiter = one.as_bytes()[0].into()
                }
                other => bail!("{} is not a delimiter", quoted(other)),
            },
            (3, "name", Some(column)) => column.0 = value.unwrap_or_default(),
            (3, "unit", Some(column)) => {
                column.1 = value.unwrap_or_else(|| "?".into());
                if column.1 == "null" {
                    column.1.clear();
                }
            }
            _ => {}
        }
        Ok(())
    }
}
