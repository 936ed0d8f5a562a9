//! The C ABI: one file per handle. It checks pointers and calls the safe API, and holds no geometry.
//!
//! The safety contract of every function is the one at the top of `gpci.h`: a pointer is null or
//! valid for what its type and count say, and a handle is used by one thread at a time.
//!
//! A new function does all its work inside `status::guard`, takes a yes or no as a `flag::Flag`, and
//! calls back only through `callbacks`. A new file is given its place in the header by `SECTIONS` in
//! `tests/header/sections.rs`.
#![allow(unsafe_code, non_camel_case_types)]

mod batch;
mod blanks;
mod bodies;
mod body;
mod callbacks;
mod collisions;
mod contacts;
mod flag;
#[cfg(test)]
mod forced_panic;
mod gaps;
mod intersections;
mod joints;
mod kinematics;
mod list;
mod long_movement;
mod modes;
mod movement;
#[cfg(test)]
mod panics;
mod pointers;
mod probe;
mod robot;
mod robots;
mod routes;
mod scene;
mod segment;
mod shape;
mod status;
mod text;
mod tracks;
mod version;

// The library's own tests call none of these, and would otherwise compile all that they export again.
#[cfg(not(test))]
mod assignment;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod document;
#[cfg(not(test))]
mod drawing;
#[cfg(not(test))]
mod drawing_robots;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod file_call;
#[cfg(not(test))]
mod moving_polygon;
#[cfg(not(test))]
mod offset;
#[cfg(not(test))]
mod outline;
#[cfg(not(test))]
mod plan;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod pose_table;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod read_options;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod robot_table;
#[cfg(not(test))]
mod targets;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod wkt;
#[cfg(not(test))]
#[cfg_attr(not(feature = "files"), allow(unused))]
mod writing;
