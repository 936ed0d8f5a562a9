//! No files under src import each other in a ring, and each layer uses only those before it.
//!
//! A name counts where it is defined, however it is handed on. A method that one file adds to
//! another's type is not seen.

mod paths;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use paths::{Mention, mentions};

/// The folders and files of src. `bin` can reach only what the library exports.
const LAYERS: &str = "error limits memory interrupt threads geometry shape sweep offset moving_polygon \
                      scene query motion reserve robot route assign draw files capi lib bin";

/// The path of a module from the root of its crate, which is `lib` or `bin`.
type Module = Vec<String>;

struct Source(BTreeMap<Module, Vec<Mention>>);

impl Source {
    fn of_the_project() -> Source {
        let (src, mut source) =
            (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Source(BTreeMap::new()));
        source.add_folder(&src, &["lib".into()]);
        source.add_folder(&src.join("bin/gpci"), &["bin".into()]);
        source
    }

    fn add_folder(&mut self, folder: &Path, module: &[String]) {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut module = module.to_vec();
            module.extend((!["mod", "lib", "main"].contains(&name)).then(|| name.to_owned()));
            if path.is_dir() && name != "bin" {
                self.add_folder(&path, &module);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.0.insert(module, mentions(&std::fs::read_to_string(path).unwrap()));
            }
        }
    }

    /// The file that defines what `path` means in `module`, which stands for other crates too.
    fn home(&self, module: &[String], path: &[String]) -> Module {
        let Some((first, rest)) = path.split_first() else { return module.to_vec() };
        let child = [module, std::slice::from_ref(first)].concat();
        let binds = |own: &&Mention| own.binds.as_ref() == Some(first) && own.path[0] != *first;
        match first.as_str() {
            "crate" => self.home(&module[..1], rest),
            "super" => self.home(&module[..module.len() - 1], rest),
            "self" => self.home(module, rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            _ => match self.0[module].iter().find(binds) {
                Some(bound) => self.home(module, &[&bound.path, rest].concat()),
                None => module.to_vec(),
            },
        }
    }

    /// For each file, the others that it uses.
    fn imports(&self) -> BTreeMap<Module, BTreeSet<Module>> {
        let imports = |(module, mentions): (&Module, &Vec<Mention>)| {
            let used = mentions.iter().filter(|mention| !mention.is_handed_on);
            let homes = used.map(|mention| self.home(module, &mention.path));
            (module.clone(), homes.filter(|home| home != module).collect())
        };
        self.0.iter().map(imports).collect()
    }

    /// The imports that lie on a ring.
    fn rings(&self) -> Vec<String> {
        let imports = self.imports();
        let leads_to = |from: &Module, to: &Module| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![from]);
            while let Some(module) = pending.pop() {
                pending.extend(imports[module].iter().filter(|&next| seen.insert(next)));
            }
            seen.contains(to)
        };
        self.imports_that(|user, used| leads_to(used, user))
    }

    /// The imports of a later layer.
    fn climbs(&self) -> Vec<String> {
        let rank = |module: &Module| {
            let layer = module.get(usize::from(module[0] == "lib")).unwrap_or(&module[0]);
            let rank = LAYERS.split_whitespace().position(|known| known == layer);
            rank.unwrap_or_else(|| panic!("give {layer} its place in LAYERS"))
        };
        self.imports_that(|user, used| rank(used) > rank(user))
    }

    fn imports_that(&self, is_so: impl Fn(&Module, &Module) -> bool) -> Vec<String> {
        let imports = self.imports();
        let pairs =
            imports.iter().flat_map(|(user, used)| used.iter().map(move |used| (user, used)));
        let show = |(user, used): (&Module, &Module)| {
            format!("{} uses {}", user.join("::"), used.join("::"))
        };
        pairs.filter(|(user, used)| is_so(user, used)).map(show).collect()
    }
}

#[test]
fn no_files_import_each_other_in_a_ring() {
    let rings = Source::of_the_project().rings();
    assert!(rings.is_empty(), "{rings:#?}");
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let climbs = Source::of_the_project().climbs();
    assert!(climbs.is_empty(), "{climbs:#?}");
}

#[test]
fn an_import_is_found_however_it_is_written() {
    let with = |shape: &str| {
        let files = [
            ("lib", "pub use scene::{Scene, body::Body as Part}; pub use shape::Shape;"),
            ("lib scene", "pub use world::Scene;"),
            ("lib scene body", "use crate::Shape;"),
            ("lib scene world", "use super::body::Body;"),
            ("lib shape", shape),
        ];
        let file = |(module, text): (&str, _)| {
            (module.split(' ').map(String::from).collect(), mentions(text))
        };
        Source(files.into_iter().map(file).collect())
    };
    for (text, ring) in [
        ("use crate::{Part, scene::{self, Scene}};", 4),
        ("const Q: char = '\"'; fn f<'a>(_: &'a crate::Part) {}", 2),
        ("use super::scene::body::*;", 2),
        ("use crate::scene; fn f() { scene::Scene::new(); }", 3),
    ] {
        assert_eq!(with(text).rings().len(), ring, "{text}");
        assert!(!with(text).climbs().is_empty(), "{text}");
    }
    let silent = with(
        "/// [`crate::Scene`]\nconst A: [&str; 2] = [\"\\\"crate::Scene\", r#\"\"crate::Part\"#];",
    );
    assert!(silent.rings().is_empty() && silent.climbs().is_empty());
}
