//! Setting and reading the paths of many bodies in one call.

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
        for track in staged.tracks {
            self.track(track.body)?.path = track.path;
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
        for track in staged.tracks {
            self.track(track.body)?.deviation = track.deviation;
        }
        Ok(())
    }

    /// The bodies that have a path or a deviation, in order.
    pub fn bodies(&self) -> impl Iterator<Item = u32> + Clone {
        let tracks = self.tracks.iter();
        tracks.filter(|track| !track.path.is_empty() || track.deviation != [0.0; 2]).map(|t| t.body)
    }

    fn make_tracks_of(&mut self, other: &Movement) -> Result<()> {
        other.tracks.iter().try_for_each(|track| self.track(track.body).map(drop))
    }
}
