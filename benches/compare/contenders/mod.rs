//! Each library, used as well as we know how.

mod abi;
pub mod cavalier;
pub mod geo;
pub mod native;
pub mod ours;
pub mod parry;
pub mod unchecked;
