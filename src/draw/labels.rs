//! Names on bodies, placed so that they cover neither each other nor a mark.

use super::figure::{Figure, Role, chords};
use super::settings::Settings;
use super::text::Name;
use super::view::{Extent, View};
use crate::memory::{TryGrow, try_collect};
use crate::{Outline, Point, Result};

/// With more bodies than this in view, only those that matter are named.
pub(super) const MOST_NAMES: usize = 64;
/// With more marked bodies than this too, only the magnified pair is.
const MOST_MARKED_NAMES: usize = 16;
const FONT_SIZE: f64 = 12.5;
/// The heights, as shares of a body's own, at which a place for its name is sought.
const LEVELS: [f64; 7] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9];
/// A name goes beside a body or line narrower than this many pixels, not on it.
const LEAST_WIDTH: f64 = 14.0;

/// The figures that get a name, and the pixel at the middle of each name.
pub(super) fn place<'a>(
    shown: &[&'a Figure<'a>],
    pair: &[u32],
    view: View,
    settings: &Settings,
    taken: &mut Vec<Extent>,
) -> Result<Vec<(&'a Figure<'a>, Point)>> {
    let rank = |figure: &Figure| match figure.role {
        _ if pair.contains(&figure.body) => 0,
        role if role.is_marked() => 1,
        _ => 2,
    };
    let is_named = |figure: &&Figure| figure.role != Role::Offset && figure.link().is_none();
    let mut wanted = try_collect(shown.iter().copied().filter(is_named))?;
    // A robot's name goes on the one of its bodies that matters most, or else on its last.
    wanted.dedup_by(|later, kept| {
        let robots = later.limb.zip(kept.limb);
        let is_same = robots.is_some_and(|(one, other)| one.robot == other.robot);
        if is_same && rank(later) <= rank(kept) {
            *kept = *later;
        }
        is_same
    });
    if wanted.len() > MOST_NAMES {
        let marked = wanted.iter().filter(|figure| rank(figure) == 1).count();
        wanted.retain(|figure| rank(figure) <= usize::from(marked <= MOST_MARKED_NAMES));
    }
    wanted.sort_unstable_by_key(|figure| (rank(figure), figure.body));

    let mut placed = Vec::new();
    for figure in wanted {
        let half = half_box(settings.label(figure.body));
        let room = view.panel(-2.0).grown(-half.x, -half.y);
        let cover = |at: Point| Extent::at(at).grown(half.x, half.y);
        let spots = figure.with_outline(|outline| spots(figure, outline, view))?;
        let on = spots.iter().filter(|spot| spot.is_roomy).map(|spot| spot.at);
        let steps = [(0.0, -1.0), (0.0, 1.0), (1.0, 0.0), (-1.0, 0.0)];
        let beside = spots.iter().flat_map(|spot| {
            steps.map(|(x, y)| spot.at + Point::new(x * (half.x + 8.0), y * (half.y + 8.0)))
        });
        let is_free = |&at: &Point| !taken.iter().any(|other| other.meets(cover(at)));
        if let Some(at) = on.chain(beside).map(|at| room.clamp(at)).find(is_free) {
            taken.try_push(cover(at))?;
            placed.try_push((figure, at))?;
        }
    }
    Ok(placed)
}

/// Half the width and the height that a name takes.
pub(super) fn half_box(name: Name) -> Point {
    Point::new(name.label_ems() * FONT_SIZE / 2.0 + 2.0, 8.0)
}

/// A pixel of a body.
struct Spot {
    at: Point,
    is_roomy: bool,
}

/// Pixels of the part of a figure that is in view, the best first.
fn spots(figure: &Figure, outline: &Outline, view: View) -> Result<Vec<Spot>> {
    let mut spots = Vec::new();
    inside(figure, outline, view, &mut spots)?;
    if spots.is_empty() && figure.margin * view.scale >= LEAST_WIDTH / 2.0 {
        inside(figure, &outline.offset(figure.margin)?, view, &mut spots)?;
    }
    if view.is_inset {
        // Away from the contact, it is plain which body a name is on.
        let nearness = |spot: &Spot| -(spot.at - view.sides * 0.5).length();
        spots.sort_unstable_by(|a, b| nearness(a).total_cmp(&nearness(b)));
    }
    let mut longest = None::<[Point; 2]>;
    let length = |[from, to]: [Point; 2]| (to - from).length();
    let mut consider = |from: Point, to: Point| {
        let part = view.seen_part([from, to]);
        if part.map(length) > longest.map(length) {
            longest = part;
        }
    };
    let pixel = |point| view.pixel(figure.frame.place(point));
    for ring in outline.rings() {
        ring.vertices.iter().take(1).for_each(|v| consider(pixel(v.point), pixel(v.point)));
        for (start, end) in ring.edges() {
            chords(start, end, &mut |from, to| consider(pixel(from), pixel(to)));
        }
    }
    if let Some([from, to]) = longest {
        spots.try_extend(
            LEVELS.map(|share| Spot { at: from + (to - from) * share, is_roomy: false }),
        )?;
    }
    Ok(spots)
}

/// The middle of the widest stretch of solid at each level.
fn inside(figure: &Figure, outline: &Outline, view: View, spots: &mut Vec<Spot>) -> Result<()> {
    let (panel, pixel) = (view.panel(0.0), |point| view.pixel(figure.frame.place(point)));
    let extent = view.pixels(figure.extent());
    let (top, bottom) = (panel.clamp(extent.low).y, panel.clamp(extent.high).y);
    let mut crossings = Vec::new();
    for y in LEVELS.map(|share| top + (bottom - top) * share) {
        crossings.clear();
        let mut kept = Ok(());
        let solids = outline.rings().filter(|ring| ring.kind.is_solid());
        for (start, end) in solids.flat_map(|ring| ring.edges()) {
            chords(start, end, &mut |from, to| {
                let (from, to) = (pixel(from), pixel(to));
                if (from.y < y) != (to.y < y) && kept.is_ok() {
                    let x = from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y));
                    kept = crossings.try_push(x.clamp(0.0, view.sides.x));
                }
            });
        }
        kept?;
        crossings.sort_unstable_by(f64::total_cmp);
        let stretches = crossings.chunks_exact(2).map(|ends| (ends[1] - ends[0], ends[0]));
        let widest = stretches.filter(|(width, _)| *width > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((width, left)) = widest {
            let is_roomy = width.min(bottom - top) >= LEAST_WIDTH;
            spots.try_push(Spot { at: Point::new(left + width / 2.0, y), is_roomy })?;
        }
    }
    Ok(())
}
