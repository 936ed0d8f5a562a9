//! Intersection records, against the oracle and the contract's rules.

#[path = "../common/mod.rs"]
mod common;
mod exact;
mod reference;
mod segments;
mod tolerant;
mod work;

use common::records::{agreed, agreed_among, id, intersect};
