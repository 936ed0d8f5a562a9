//! A yes or no from the caller.

/// `bool` in the header. A Rust `bool` must be 0 or 1, but Java and Fortran pass other bytes for true.
/// So every argument, and every field that the library reads, is one of these.
#[repr(transparent)]
#[derive(Clone, Copy, Default)]
pub struct Flag(u8);

impl From<Flag> for bool {
    fn from(flag: Flag) -> bool {
        flag.0 != 0
    }
}

impl From<bool> for Flag {
    fn from(value: bool) -> Flag {
        Flag(value.into())
    }
}
