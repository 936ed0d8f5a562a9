//! The targets of an assignment, each marked by what became of it.

use std::fmt::{self, Display};

use super::labels::{MOST_NAMES, half_box};
use super::settings::Settings;
use super::svg::{At, Svg};
use super::text::{Lazy, Name, rounded};
use super::thinning::thinned;
use super::view::{Extent, View};
use crate::memory::{TryGrow, try_collect};
use crate::{LeftOut, LeftOutReason, Point, Result, Target};

/// With more targets than this in view, none has a tooltip, and those in one pixel are drawn once.
const MOST_TOOLTIPS: usize = 3000;
/// Bodies of this many pixels take signs of the full size.
const ROOMY_BODY: f64 = 36.0;

#[derive(Clone, Copy)]
pub(super) struct Targets<'a> {
    pub list: &'a [Target],
    /// For each target.
    pub outcomes: &'a [Outcome<'a>],
}

#[derive(Clone, Copy)]
pub(super) enum Outcome<'a> {
    TakenBy(u32),
    Left(&'a LeftOut),
}

/// What its sign tells of a target.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    OutOfReach,
    Left,
    Taken,
}

impl Outcome<'_> {
    fn fate(self) -> Fate {
        match self {
            Outcome::TakenBy(_) => Fate::Taken,
            Outcome::Left(left) if left.reason == LeftOutReason::OutOfReach => Fate::OutOfReach,
            Outcome::Left(_) => Fate::Left,
        }
    }
}

impl Fate {
    pub(super) const ALL: [Fate; 3] = [Fate::Taken, Fate::Left, Fate::OutOfReach];

    pub fn meaning(self) -> &'static str {
        match self {
            Fate::Taken => "target taken",
            Fate::Left => "target left",
            Fate::OutOfReach => "target out of reach",
        }
    }

    /// Draws the sign at each place, `size` times as large as in the legend.
    pub fn draw(
        self,
        svg: &mut Svg,
        places: &[Point],
        size: f64,
        tooltip: Option<&dyn Display>,
    ) -> Result<()> {
        let (class, glyph) = match self {
            Fate::Taken => ("taken", "m0-7l2 5 5 2-5 2-2 5-2-5-5-2 5-2z"),
            Fate::Left => ("left", "m-3.5 0a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0-7 0z"),
            Fate::OutOfReach => ("far", "m-3-3l6 6m0-6l-6 6"),
        };
        write!(svg, r#"<path class="{class}" transform="scale({size})" d=""#)?;
        places.iter().try_for_each(|&at| write!(svg, "M{}{glyph}", At(at * size.recip())))?;
        match tooltip {
            Some(text) => writeln!(svg, "\"><title>{text}</title></path>"),
            None => svg.put("\"/>\n"),
        }
    }
}

impl<'a> Targets<'a> {
    pub fn with(self, fate: Fate) -> impl Iterator<Item = u32> + Clone {
        (0..)
            .zip(self.outcomes)
            .filter(move |(_, own)| own.fate() == fate)
            .map(|(number, _)| number)
    }

    pub fn called(self, target: u32) -> Name<'a> {
        Name::new("target ", target, self.list.get(target as usize).map_or("", |own| &own.name))
    }

    /// Such as "T5, of weight 2: given up for T4".
    pub fn story(self, target: u32, settings: &Settings) -> impl Display {
        Lazy(move |out: &mut fmt::Formatter| {
            let weight = rounded(self.list[target as usize].weight, 6);
            write!(out, "{}, of weight {weight}: ", self.called(target).in_full())?;
            match self.outcomes[target as usize] {
                Outcome::TakenBy(robot) => write!(out, "taken by {}", settings.robot(robot)),
                Outcome::Left(left) => {
                    let why = left.explain(|rival| self.called(rival), |body| settings.name(body));
                    // It is empty only if memory has run out.
                    if why.is_empty() { Err(fmt::Error) } else { out.write_str(&why) }
                }
            }
        })
    }

    fn place(self, target: u32) -> Point {
        self.list[target as usize].position
    }

    /// Those taken come first.
    fn in_view(self, view: View) -> Result<Vec<u32>> {
        let all = Fate::ALL.into_iter().flat_map(|fate| self.with(fate));
        try_collect(all.filter(|&target| view.panel(0.0).holds(view.pixel(self.place(target)))))
    }

    /// Draws signs that suit bodies of this size, and adds to `taken` the boxes that names keep off.
    pub fn draw(
        self,
        svg: &mut Svg,
        view: View,
        body: f64,
        settings: &Settings,
        taken: &mut Vec<Extent>,
    ) -> Result<()> {
        let seen = self.in_view(view)?;
        let size = (20.0 * (body * view.scale / ROOMY_BODY).clamp(0.15, 1.0)).round() / 20.0;
        if seen.len() > MOST_TOOLTIPS {
            return Fate::ALL.into_iter().rev().try_for_each(|fate| {
                let places = thinned(self.with(fate).map(|one| self.place(one)), view, 1.0)?;
                fate.draw(svg, &places, size, None)
            });
        }
        // Those taken are first in the list, and so are drawn on top and kept clear of names.
        for (index, &target) in seen.iter().enumerate().rev() {
            let (at, fate) =
                (view.pixel(self.place(target)), self.outcomes[target as usize].fate());
            fate.draw(svg, &[at], size, Some(&self.story(target, settings)))?;
            taken.try_extend((index < MOST_NAMES).then(|| Extent::at(at).grown(4.0, 4.0)))?;
        }
        Ok(())
    }

    /// Writes each name beside its target, where they are few and there is room.
    pub fn name(self, svg: &mut Svg, view: View, taken: &mut Vec<Extent>) -> Result<()> {
        let seen = self.in_view(view)?;
        for &target in seen.iter().filter(|_| seen.len() <= MOST_NAMES) {
            let (name, centre) = (self.called(target), view.pixel(self.place(target)));
            let half = half_box(name) * 0.85;
            let steps = [(1.0, 0.0), (-1.0, 0.0), (0.0, -1.0), (0.0, 1.0)];
            let beside =
                steps.map(|(x, y)| centre + Point::new(x * (half.x + 5.0), y * (half.y + 6.0)));
            let cover = |at: Point| Extent::at(at).grown(half.x, half.y);
            let is_free = |&at: &Point| {
                view.panel(0.0).grown(-half.x, -half.y).holds(at)
                    && !taken.iter().any(|other| other.meets(cover(at)))
            };
            if let Some(at) = beside.into_iter().find(is_free) {
                taken.try_push(cover(at))?;
                svg.label("name target", at + Point::new(0.0, 4.0), name.label())?;
            }
        }
        Ok(())
    }
}
