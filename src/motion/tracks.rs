//! Where a movement keeps what it says about each body.

use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::geometry::larger;
use crate::memory::{TryGrow, try_collect};
use crate::scene::Journal;
use crate::{Pose, Result};

/// Bodies are looked up in pages of this many numbers, so that a high number costs no long table.
const PAGE: u32 = 4096;

const NO_TRACK: u32 = u32::MAX;

/// Where a body is at one time.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Waypoint {
    /// In any unit, the same for all bodies.
    pub time: f64,
    /// Relative to the body's parent. The angle is not wrapped: 0 to 2 pi is a whole turn.
    pub pose: Pose,
}

impl Waypoint {
    /// The body is at `pose` at `time`.
    pub const fn new(time: f64, pose: Pose) -> Self {
        Waypoint { time, pose }
    }
}

/// Upper bounds on a path. They are kept with it, so that a query which ends early need not read it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    /// The greatest size of its positions, and of its angles.
    pub offset: f64,
    pub angle: f64,
    /// How far it goes, and how far it turns, in all.
    pub travel: f64,
    pub turn: f64,
}

impl Extent {
    #[inline(always)]
    pub fn of(path: &[Waypoint]) -> Extent {
        let size = |pose: Pose| pose.x.abs() + pose.y.abs();
        let mut last = path.first().map_or(Pose::default(), |first| first.pose);
        path.iter().fold(Extent::default(), |so_far, &Waypoint { pose, .. }| {
            let change = pose.plus(std::mem::replace(&mut last, pose), -1.0);
            Extent {
                offset: larger(so_far.offset, size(pose)),
                angle: larger(so_far.angle, pose.angle.abs()),
                travel: so_far.travel + size(change),
                turn: so_far.turn + change.angle.abs(),
            }
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Track {
    pub body: u32,
    pub path: Vec<Waypoint>,
    pub extent: Extent,
    /// How far the true origin, and the true angle, may be from the path's.
    pub deviation: [f64; 2],
}

impl Track {
    /// The track must have room for the path.
    pub fn set_path(&mut self, path: &[Waypoint]) {
        self.path.clear();
        self.path.extend_from_slice(path);
        self.extent = Extent::of(path);
    }

    pub fn says_anything(&self) -> bool {
        !self.path.is_empty() || self.deviation != [0.0; 2]
    }
}

/// One state of one set of tracks.
#[derive(Clone, Copy)]
pub(crate) struct Version {
    identity: u64,
    mark: u64,
}

#[derive(Default)]
pub(super) struct Tracks {
    /// In the order in which they were made. Those from `count` on are only kept for their memory.
    tracks: Vec<Track>,
    count: usize,
    /// In order, the number of each page and the index in `tracks` of each of its bodies.
    pages: Vec<(u32, Vec<u32>)>,
    /// No other set has it. It is 0 until there is a track.
    identity: u64,
    journal: Journal,
}

fn new_identity() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Relaxed)
}

impl Tracks {
    pub fn try_clone(&self) -> Result<Tracks> {
        let mut copy = Tracks::default();
        for track in self.all() {
            let path = try_collect(track.path.iter().copied())?;
            *copy.change(track.body)? = Track { path, ..*track };
        }
        Ok(copy)
    }

    /// In no useful order.
    #[inline]
    pub fn all(&self) -> &[Track] {
        &self.tracks[..self.count]
    }

    pub fn change_all(&mut self) -> &mut [Track] {
        self.journal.note_all();
        &mut self.tracks[..self.count]
    }

    /// In the order of their bodies.
    pub fn in_order(&self) -> impl Iterator<Item = &Track> + Clone {
        let indices = self.pages.iter().flat_map(|page| &page.1);
        indices.filter_map(|&index| self.tracks.get(index as usize))
    }

    #[inline(always)]
    pub fn find(&self, body: u32) -> Option<&Track> {
        let page = &self.pages[self.page(body).ok()?].1;
        self.tracks.get(*page.get((body % PAGE) as usize)? as usize)
    }

    /// A new track says nothing, so making one changes no answer.
    pub fn make(&mut self, body: u32) -> Result<&mut Track> {
        if self.identity == 0 {
            self.identity = new_identity();
        }
        let page = self.page(body).or_else(|place| {
            self.pages
                .try_reserve(1)
                .map(|()| self.pages.insert(place, (body / PAGE, Vec::new())))?;
            Ok::<_, crate::Error>(place)
        })?;
        let (page, offset) = (&mut self.pages[page].1, (body % PAGE) as usize);
        if page.len() <= offset {
            page.try_hold(offset + 1)?;
            page.resize(offset + 1, NO_TRACK);
        }
        if page[offset] == NO_TRACK {
            if self.count == self.tracks.len() {
                self.tracks.try_push(Track::default())?;
            }
            (self.tracks[self.count].body, page[offset]) = (body, self.count as u32);
            self.count += 1;
        }
        Ok(&mut self.tracks[page[offset] as usize])
    }

    /// [`Tracks::make`], for a track that is about to say something else.
    pub fn change(&mut self, body: u32) -> Result<&mut Track> {
        self.journal.note(body, 1);
        // The last number is in no range of bodies.
        if body == u32::MAX {
            self.journal.note_all();
        }
        self.make(body)
    }

    /// Forgets every track, but keeps the memory.
    pub fn clear(&mut self) {
        for index in 0..std::mem::take(&mut self.count) {
            let body = self.tracks[index].body;
            self.tracks[index].set_path(&[]);
            self.tracks[index].deviation = [0.0; 2];
            if let Ok(page) = self.page(body) {
                self.pages[page].1[(body % PAGE) as usize] = NO_TRACK;
            }
        }
        self.journal.note_all();
    }

    pub fn version(&self) -> Version {
        Version { identity: self.identity, mark: self.journal.mark() }
    }

    /// The bodies whose tracks differ from those of `version`, if that is known.
    pub fn since(&self, version: Version) -> Option<impl Iterator<Item = Range<u32>> + Clone> {
        let mark = if self.identity == 0 { self.journal.mark() } else { version.mark };
        (version.identity == self.identity).then(|| self.journal.since(mark))?
    }

    /// Where the body's page is, or belongs.
    #[inline(always)]
    fn page(&self, body: u32) -> std::result::Result<usize, usize> {
        let number = body / PAGE;
        match self.pages.get(number as usize) {
            Some(page) if page.0 == number => Ok(number as usize),
            _ => self.pages.binary_search_by_key(&number, |page| page.0),
        }
    }
}

impl Clone for Tracks {
    fn clone(&self) -> Self {
        self.try_clone().expect("memory for a copy of the movement")
    }
}

impl fmt::Debug for Tracks {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let said = self.in_order().map(|track| (track.body, (&track.path, track.deviation)));
        formatter.debug_map().entries(said).finish()
    }
}
