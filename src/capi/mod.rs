//! The C ABI: one file per handle. It checks pointers and calls the safe API, and holds no geometry.
//!
//! The safety contract of every function is the one at the top of `gpci.h`: a pointer is null or
//! valid for what its type and count say, and a handle is used by one thread at a time.
#![allow(unsafe_code, non_camel_case_types)]

mod batch;
mod bodies;
mod body;
mod collisions;
mod contacts;
mod drawing;
mod gaps;
mod intersections;
mod list;
mod movement;
mod moving_polygon;
mod offset;
mod outline;
#[cfg(test)]
mod panics;
mod pointers;
mod probe;
mod scene;
mod segment;
mod shape;
mod status;
mod tracks;
mod version;
