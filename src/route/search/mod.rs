//! The search for routes. It only proposes: no test in here is a proof.
//!
//! Time goes in equal steps. Each robot is planned by A* over a lattice of its joint values and time,
//! with its conflicts as a cost. Robots in conflict are planned again, and a conflict that persists
//! costs more and more. That is MAPF-LNS2 (Li, Chen, Harabor, Stuckey and Koenig, 2022) with the
//! negotiated costs of PathFinder (McMurchie and Ebeling, 1995).

mod astar;
mod clash;
mod clock;
mod concession;
mod field;
mod floats;
mod forecast;
mod hazards;
mod lattice;
mod linkage;
mod negotiation;
mod part;
mod proposal;
mod random;
mod reader;
mod replan;
mod smoothing;
mod state;
mod surroundings;
mod survey;
mod task;
mod track;
mod waves;

pub(super) use clock::SPEED_SHARE;
pub(super) use field::Field;
pub(super) use negotiation::Negotiation;
