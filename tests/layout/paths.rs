//! The paths that a file of Rust names, read from its text.

/// A path as it is written, such as `super::svg::Svg`.
#[derive(Debug)]
pub struct Mention {
    pub path: Vec<String>,
    /// The name that a `use` gives it.
    pub binds: Option<String>,
    /// Whether a `pub use` only hands it on, and nothing else in the file names it.
    pub is_handed_on: bool,
}

/// How many bytes of `text` are the comment or the literal that it starts with.
fn ignored(text: &str) -> Option<usize> {
    let until =
        |from: usize, end: &str| from + text[from..].find(end).map_or(0, |at| at + end.len());
    let hashes = text.trim_start_matches('b').strip_prefix('r').and_then(|rest| {
        let after = rest.trim_start_matches('#');
        after.starts_with('"').then(|| &rest[..rest.len() - after.len()])
    });
    let mut letters = text.char_indices().skip(1);
    if text.starts_with("//") {
        Some(until(2, "\n"))
    } else if text.starts_with("/*") {
        Some(until(2, "*/"))
    } else if let Some(hashes) = hashes {
        Some(until(until(0, "\""), &format!("\"{hashes}")))
    } else if text.starts_with("'\\") {
        Some(until(3, "'"))
    } else if text.starts_with('\'') {
        letters.nth(1).filter(|&(_, letter)| letter == '\'').map(|(at, _)| at + 1)
    } else if text.starts_with('"') {
        loop {
            match letters.next()? {
                (_, '\\') => _ = letters.next(),
                (at, '"') => return Some(at + 1),
                _ => {}
            }
        }
    } else {
        None
    }
}

fn is_word(token: &str) -> bool {
    token.starts_with(|letter: char| letter.is_alphanumeric() || letter == '_')
}

fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let rest =
            text.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let own = if text.starts_with("::") { 2 } else { first.len_utf8() };
        let length = ignored(text).unwrap_or_else(|| {
            let length = own.max(text.len() - rest.len());
            tokens.extend((!first.is_whitespace()).then(|| &text[..length]));
            length
        });
        text = &text[length..];
    }
    tokens
}

/// Reads a path, or the tree of a `use`, from the start of `rest`. Adds each path with its last name.
fn tree(rest: &mut &[&str], mut path: Vec<String>, found: &mut Vec<(Vec<String>, String)>) {
    while let [word, "::", after @ ..] = *rest {
        path.push(word.to_string());
        *rest = after;
    }
    if rest.first() == Some(&"{") {
        while let [_, next, ..] = **rest
            && rest[0] != "}"
        {
            *rest = &rest[1..];
            if next != "}" {
                tree(rest, path.clone(), found);
            }
        }
    } else if let Some(&last) = rest.first() {
        path.extend((is_word(last) && last != "self").then(|| last.to_owned()));
        let mut name =
            if last == "*" { last.to_owned() } else { path.last().cloned().unwrap_or_default() };
        if let [_, "as", alias, ..] = **rest {
            (name, *rest) = (alias.to_owned(), &rest[2..]);
        }
        found.push((path, name));
    }
    *rest = rest.get(1..).unwrap_or_default();
}

/// All up to the file's own unit tests, which come last and may use anything.
pub fn mentions(text: &str) -> Vec<Mention> {
    let tokens = tokens(text);
    let end = tokens.windows(3).position(|three| three == ["mod", "tests", "{"]);
    let tokens = &tokens[..end.unwrap_or(tokens.len())];
    let (mut rest, mut mentions) = (tokens, Vec::new());
    while let [first, second, ..] = *rest {
        let (is_use, mut found) = (first == "use" && is_word(second), Vec::new());
        let before = tokens[..tokens.len() - rest.len()].last();
        let is_public = is_use && matches!(before, Some(&("pub" | ")")));
        if is_use || (is_word(first) && second == "::" && before != Some(&"in")) {
            rest = &rest[usize::from(is_use)..];
            tree(&mut rest, Vec::new(), &mut found);
        } else {
            rest = &rest[1..];
        }
        mentions.extend(found.into_iter().map(|(path, name)| {
            let is_handed_on =
                is_public && tokens.iter().filter(|token| **token == name).count() == 1;
            Mention { path, binds: is_use.then_some(name), is_handed_on }
        }));
    }
    mentions
}
