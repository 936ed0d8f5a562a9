//! Prints the C that makes a test end with a digest of all its calls' outputs. Run it from the top.
#![allow(dead_code)]

#[path = "../../tests/common"]
mod common {
    pub mod header;

    mod c {
        pub fn root() -> &'static std::path::Path {
            ".".as_ref()
        }
    }
}
#[path = "../../tests/guarantees/outputs.rs"]
mod outputs;
#[path = "../../tests/guarantees/wrappers.rs"]
mod wrappers;

fn main() {
    print!("{}", wrappers::all().0);
}
