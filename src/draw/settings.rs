//! What the caller has chosen for the next picture.

use super::text::Name;

#[derive(Clone, Debug, Default)]
pub(super) struct Settings {
    pub names: Vec<String>,
    pub title: String,
    pub unit: String,
    pub repeats: bool,
}

impl Settings {
    pub fn name(&self, body: u32) -> Name<'_> {
        let given = self.names.get(body as usize).map(String::as_str);
        Name { body, given: given.filter(|name| !name.trim().is_empty()) }
    }
}
