//! Setting and reading the paths of many bodies in one call.

use std::ops::Range;

use super::tracks::Version;
use std::mem::take;

use crate::{Movement, Result, Waypoint};

impl Movement {
    /// [`Movement::set_path`] for each body and path. If one is refused, none changes.
    pub fn set_paths<'a>(
        &mut self,
        paths: impl IntoIterator<Item = (u32, &'a [Waypoint])>,
    ) -> Result<()> {
        let mut staged = Movement::new();
        paths.into_iter().try_for_each(|(body, path)| staged.set_path(body, path))?;
        self.make_tracks_of(&staged)?;
        for track in staged.tracks.change_all() {
            let own = self.tracks.change(track.body)?;
            (own.path, own.extent) = (take(&mut track.path), track.extent);
        }
        Ok(())
    }

    /// [`Movement::set_deviation`] for each body, distance and angle. If one is refused, none changes.
    pub fn set_deviations(
        &mut self,
        deviations: impl IntoIterator<Item = (u32, f64, f64)>,
    ) -> Result<()> {
        let mut staged = Movement::new();
        for (body, distance, angle) in deviations {
            staged.set_deviation(body, distance, angle)?;
        }
        self.make_tracks_of(&staged)?;
        for track in staged.tracks.all() {
            self.tracks.change(track.body)?.deviation = track.deviation;
        }
        Ok(())
    }

    /// The bodies that have a path or a deviation, in order.
    pub fn bodies(&self) -> impl Iterator<Item = u32> + Clone {
        self.tracks.in_order().filter(|track| track.says_anything()).map(|track| track.body)
    }

    /// The present state of the paths and deviations, for [`Movement::changes_since`].
    pub(crate) fn version(&self) -> Version {
        self.tracks.version()
    }

    /// The bodies whose paths or deviations may have changed since, if that is known.
    pub(crate) fn changes_since(
        &self,
        version: Version,
    ) -> Option<impl Iterator<Item = Range<u32>>> {
        self.tracks.since(version)
    }

    fn make_tracks_of(&mut self, other: &Movement) -> Result<()> {
        other.tracks.all().iter().try_for_each(|track| self.tracks.make(track.body).map(drop))
    }
}
