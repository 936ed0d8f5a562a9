//! The C ABI: one file per handle. It checks pointers and calls the safe API, and holds no geometry.
//!
//! The safety contract of every function is the one at the top of `gpci.h`: a pointer is null or
//! valid for what its type and count say, and a handle is used by one thread at a time.
//!
//! A new function does all its work inside `status::guard`, takes a yes or no as a `flag::Flag`, and
//! calls back only through `callbacks`. A new file is given its place in the header by `SECTIONS` in
//! `tests/header/sections.rs`.
#![allow(unsafe_code, non_camel_case_types)]

mod assignment;
mod batch;
mod blanks;
mod bodies;
mod body;
mod callbacks;
mod collisions;
mod contacts;
#[cfg_attr(not(feature = "files"), allow(unused))]
mod document;
mod drawing;
#[cfg_attr(not(feature = "files"), allow(unused))]
mod file_call;
mod flag;
#[cfg(test)]
mod forced_panic;
mod gaps;
mod intersections;
mod joints;
mod kinematics;
mod list;
mod modes;
mod movement;
mod moving_polygon;
mod offset;
mod outline;
#[cfg(test)]
mod panics;
mod plan;
mod pointers;
#[cfg_attr(not(feature = "files"), allow(unused))]
mod pose_table;
mod probe;
#[cfg_attr(not(feature = "files"), allow(unused))]
mod read_options;
mod robot;
mod robots;
mod routes;
mod scene;
mod segment;
mod shape;
mod status;
mod targets;
mod text;
mod tracks;
mod version;
#[cfg_attr(not(feature = "files"), allow(unused))]
mod wkt;
#[cfg_attr(not(feature = "files"), allow(unused))]
mod writing;
