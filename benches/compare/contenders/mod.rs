//! Each library, used as well as we know how.

mod abi;
pub mod box2d;
pub mod cavalier;
pub mod geo;
pub mod jagua;
pub mod native;
pub mod ours;
pub mod parry;
pub mod unchecked;
