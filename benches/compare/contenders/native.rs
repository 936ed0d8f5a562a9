//! The C++ peers of ../native, where `run` has built them.
#![allow(unsafe_code)]

use std::path::PathBuf;
use std::ptr::null;

use gpci::{Point, Pose};

use super::abi::{Owned, Raw, function};
use crate::inputs::{Input, Ring};
use crate::row::Work;

#[repr(C)]
struct Model(*const Point, *const Ring, usize);

#[derive(Clone, Copy)]
pub struct Native {
    new: unsafe extern "C" fn(*const Model) -> Raw,
    run: unsafe extern "C" fn(Raw, *const Pose, *const Pose) -> f64,
    pairs: unsafe extern "C" fn(Raw, *mut usize) -> *const [u32; 2],
    free: unsafe extern "C" fn(Raw),
}

impl Native {
    pub fn load(constructor: &str) -> Option<Native> {
        let library = &PathBuf::from(std::env::var_os("GPCI_PEERS")?);
        // SAFETY: the signatures are those in ../native.
        unsafe {
            Some(Native {
                new: function(library, constructor),
                run: function(library, "peer_run"),
                pairs: function(library, "peer_pairs"),
                free: function(library, "peer_free"),
            })
        }
    }

    pub fn start(self, input: &'static Input) -> Work {
        let model = Model(input.points.as_ptr(), input.rings.as_ptr(), input.rings.len());
        // SAFETY: the peer copies the model, whose arrays last for good.
        let peer = Owned::new(self.free, |out| *out = unsafe { (self.new)(&model) });
        Box::new(move |case, answer| {
            let [from, to] = [case, case + 1]
                .map(|case| input.configuration(case).map_or(null(), <[_]>::as_ptr));
            let mut count = 0;
            // SAFETY: a live peer, a pose for each of its bodies, and the array that it describes.
            unsafe {
                answer.value = (self.run)(peer.raw(), from, to);
                let pairs = (self.pairs)(peer.raw(), &mut count);
                answer.copy_pairs((0..count).map(|index| *pairs.add(index)));
            }
        })
    }
}
