//! The cases of the JTS test suite.

pub struct Case {
    pub place: String,
    pub operation: String,
    /// The texts of the arguments: WKT, or a number.
    pub arguments: Vec<String>,
    pub expected: String,
}

fn inside<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.split_once(open)?.1.split_once(close)?.0.trim())
}

/// Every test of the named operations, in every file.
pub fn cases(operations: &[&str]) -> Vec<Case> {
    let mut files: Vec<_> = std::fs::read_dir(super::shared("data/jts"))
        .unwrap()
        .map(|file| file.unwrap().file_name())
        .collect();
    files.sort();
    let mut found = Vec::new();
    for name in
        files.iter().map(|name| name.to_str().unwrap()).filter(|name| name.ends_with(".xml"))
    {
        let text = super::read_shared(&format!("data/jts/{name}"));
        let text: String = text
            .split("<!--")
            .map(|part| part.split_once("-->").map_or(part, |parts| parts.1))
            .collect();
        for (number, case) in text.split("<case>").skip(1).enumerate() {
            for test in case.split("<op ").skip(1) {
                let head = test.split_once('>').unwrap().0.replace('\'', "\"");
                let attribute = |key: &str| inside(&head, &format!("{key}=\""), "\"");
                let argument = |value: &str| {
                    let tag = value.to_lowercase();
                    inside(case, &format!("<{tag}>"), &format!("</{tag}>"))
                        .unwrap_or(value)
                        .to_owned()
                };
                if let Some(operation) = attribute("name").filter(|name| operations.contains(name))
                {
                    found.push(Case {
                        place: format!("{name}, case {}", number + 1),
                        operation: operation.to_owned(),
                        arguments: ["arg1", "arg2", "arg3"]
                            .into_iter()
                            .filter_map(attribute)
                            .map(argument)
                            .collect(),
                        expected: inside(test, ">", "</op>").unwrap().to_owned(),
                    });
                }
            }
        }
    }
    found
}
