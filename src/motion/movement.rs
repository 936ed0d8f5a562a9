//! What the caller says about a movement.

use super::tracks::{Tracks, Waypoint};
use crate::error::{invalid, over_limit, text};
use crate::limits::{MAX_VERTICES, check_length, check_number};
use crate::memory::TryGrow;
use crate::scene::check_poses;
use crate::{Pose, Result};

/// The resolution of a new [`Movement`].
pub const DEFAULT_RESOLUTION: f64 = 1e-4;

/// The paths of a scene's bodies, and how closely to check them.
///
/// Between two waypoints x, y and angle change linearly. Before the first and after the last the body
/// stands still, and a body with no path keeps its pose in the scene. The movement lasts from the
/// earliest waypoint of any body to the latest.
///
/// ```
/// # use gpci::{Movement, Point, Pose, Scene, Shape, Waypoint};
/// let mut scene = Scene::new(0.0)?;
/// let blade = scene.add_body(&Shape::polyline(&[Point::new(0.0, 0.0), Point::new(9.0, 0.0)])?)?;
/// scene.add_body(&Shape::point(Point::new(0.0, 5.0))?)?;
///
/// let mut movement = Movement::new();
/// let whole_turn = Pose::new(0.0, 0.0, std::f64::consts::TAU);
/// movement.set_path(blade, &[Waypoint::new(0.0, Pose::default()), Waypoint::new(4.0, whole_turn)])?;
/// let contact = scene.first_contact(&movement)?.expect("the blade meets the pin");
/// assert!(0.999 < contact.time && contact.time < 1.0);
/// # Ok::<(), gpci::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Movement {
    pub(super) tracks: Tracks,
    pub(super) resolution: f64,
    pub(super) budget: Option<u64>,
    pub(super) may_part: bool,
}

impl Default for Movement {
    fn default() -> Self {
        Movement {
            tracks: Tracks::default(),
            resolution: DEFAULT_RESOLUTION,
            budget: None,
            may_part: false,
        }
    }
}

impl Movement {
    /// A movement in which nothing moves yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A copy, or an error where `clone` would panic for want of memory.
    pub fn try_clone(&self) -> Result<Movement> {
        Ok(Movement { tracks: self.tracks.try_clone()?, ..*self })
    }

    /// Gives a body a path, whose times must strictly increase. An empty one takes its path away.
    pub fn set_path(&mut self, body: u32, path: &[Waypoint]) -> Result<()> {
        if path.len() > MAX_VERTICES {
            return Err(over_limit!("{} waypoints are past the limit of 20 million", path.len()));
        }
        for (index, waypoint) in path.iter().enumerate() {
            check_number(
                waypoint.time,
                format_args!("the time of waypoint {index} of body {body}"),
            )?;
            waypoint.pose.checked(format_args!("waypoint {index} of body {body}"))?;
            if let Some(before) = path[..index].last().filter(|before| before.time >= waypoint.time)
            {
                let (time, before) = (waypoint.time, before.time);
                return Err(invalid!(
                    "times must increase, but waypoint {index} of body {body} is at {time}, after one at {before}"
                ));
            }
        }
        let track = self.tracks.change(body)?;
        track.path.try_hold(path.len())?;
        track.set_path(path);
        Ok(())
    }

    /// The short form: the bodies from `first_body` on go from one configuration at time 0 to another
    /// at time 1.
    pub fn set_between(&mut self, first_body: u32, from: &[Pose], to: &[Pose]) -> Result<()> {
        check_between(first_body, from, to)?;
        let bodies = (first_body..).take(from.len());
        bodies.clone().try_for_each(|body| self.tracks.make(body)?.path.try_hold(2))?;
        for (body, (&from, &to)) in bodies.zip(from.iter().zip(to)) {
            self.tracks.change(body)?.set_path(&[Waypoint::new(0.0, from), Waypoint::new(1.0, to)]);
        }
        Ok(())
    }

    /// A body's path: empty if it has none.
    pub fn path(&self, body: u32) -> &[Waypoint] {
        self.tracks.find(body).map_or(&[], |track| &track.path)
    }

    /// Takes every path away. Deviations and settings stay.
    pub fn clear_paths(&mut self) {
        self.tracks.change_all().iter_mut().for_each(|track| track.set_path(&[]));
    }

    /// Takes every path and deviation away. The settings stay, and so does the memory.
    pub fn clear(&mut self) {
        self.tracks.clear();
    }

    /// States that a body's true origin is never further than `distance` from its path, nor its true
    /// angle more than `angle` radians off. The proof then covers every such motion, of its children
    /// too, and gaps are lessened by what the deviations could take from them.
    pub fn set_deviation(&mut self, body: u32, distance: f64, angle: f64) -> Result<()> {
        let distance = check_length(distance, format_args!("the deviation of body {body}"))?;
        let angle = check_length(angle, format_args!("the angular deviation of body {body}"))?;
        self.tracks.change(body)?.deviation = [distance, angle];
        Ok(())
    }

    /// A body's deviation in distance and in angle.
    #[inline]
    pub fn deviation(&self, body: u32) -> (f64, f64) {
        self.tracks.find(body).map_or((0.0, 0.0), |track| track.deviation.into())
    }

    /// The largest gap that may be reported as a contact.
    pub fn resolution(&self) -> f64 {
        self.resolution
    }

    /// Sets the largest gap that may be reported as a contact; a movement whose gaps all stay above it
    /// is clear. A scene's tolerance t takes its place where it is larger.
    pub fn set_resolution(&mut self, resolution: f64) -> Result<()> {
        if check_length(resolution, "the resolution")? == 0.0 {
            return Err(invalid!("the resolution is 0, but must be positive"));
        }
        self.resolution = resolution;
        Ok(())
    }

    /// The most steps that a query may take, if there is a limit.
    pub fn budget(&self) -> Option<u64> {
        self.budget
    }

    /// Limits the work of one query, in steps of about 0.1 µs, past which it gives
    /// [`Error::BudgetSpent`](crate::Error::BudgetSpent). All work counts but one pass over the input.
    /// At first there is none. Any budget lifts the limit of 10 million pairs whose boxes overlap.
    pub fn set_budget(&mut self, steps: Option<u64>) {
        self.budget = steps;
    }

    /// Whether pairs that start in contact may move apart.
    pub fn may_part(&self) -> bool {
        self.may_part
    }

    /// Lets pairs that start in contact move apart. Such a pair must end apart, and until it has
    /// parted go no deeper than it began; otherwise it is reported at the start. Once parted, it may not
    /// collide again. A pair that has a deviation is not excused.
    pub fn set_may_part(&mut self, may_part: bool) {
        self.may_part = may_part;
    }
}

pub(super) fn check_between(first_body: u32, from: &[Pose], to: &[Pose]) -> Result<()> {
    if from.len() != to.len() {
        return Err(invalid!(
            "there are {} poses to move from, but {} to move to",
            from.len(),
            to.len()
        ));
    }
    if first_body as usize + from.len() > MAX_VERTICES {
        return Err(over_limit!(
            "{} bodies from body {first_body} on are past the limit of 20 million",
            from.len()
        ));
    }
    check_poses(from, |index| text!("the first pose of body {}", first_body as usize + index))?;
    check_poses(to, |index| text!("the last pose of body {}", first_body as usize + index))
}
