//! Bodies whose `gpci_body` was left as zeros, and which would meet nothing.
//!
//! A program may add such a body and set it up afterwards, so it is the queries that are refused.

use crate::error::invalid;
use crate::memory::try_collect;
use crate::{BodyProperties, Result, Scene};

/// Their numbers, in order.
#[derive(Default)]
pub(super) struct Blanks(Vec<u32>);

/// A body that was switched off on purpose would have no need of all these zeros.
fn is_blank(body: &BodyProperties) -> bool {
    !body.is_enabled
        && body.category | body.mask == 0
        && [body.parent, body.group].contains(&Some(0))
}

impl Blanks {
    /// The blanks that there will be once the bodies from `first` on are given these properties.
    pub fn after(&self, scene: &Scene, first: usize, bodies: &[BodyProperties]) -> Result<Self> {
        let was_meant = |number: usize| {
            scene.bodies().get(number).is_some_and(|body| is_blank(&body.properties()))
                && self.0.binary_search(&(number as u32)).is_err()
        };
        let given = (first..).zip(bodies).filter(|&(at, body)| is_blank(body) && !was_meant(at));
        let old = self.0.iter().map(|&number| number as usize);
        let before = old.clone().filter(|&number| number < first);
        let after = old.filter(|&number| number >= first + bodies.len());
        let all = before.chain(given.map(|(number, _)| number)).chain(after);
        try_collect(all.map(|number| number as u32)).map(Blanks)
    }

    pub fn forget(&mut self, body: u32) {
        if let Ok(place) = self.0.binary_search(&body) {
            self.0.remove(place);
        }
    }

    pub fn try_clone(&self) -> Result<Self> {
        try_collect(self.0.iter().copied()).map(Blanks)
    }

    #[inline(always)]
    pub fn check(&self) -> Result<()> {
        let Some(body) = self.0.first() else { return Ok(()) };
        Err(invalid!(
            "body {body} was given a gpci_body of zeros, so it would meet nothing: start from \
             gpci_body_default(), or if that is meant, switch it off with gpci_scene_set_enabled"
        ))
    }
}
