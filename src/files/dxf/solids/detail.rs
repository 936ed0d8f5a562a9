//! Lines that explain a part and add nothing to it: axes, pitch lines, hidden edges, and edges that
//! are gone over again.

use std::collections::BTreeMap;

use super::host::Host;
use super::nest::Nesting;
use crate::files::dxf::join::{Graph, Joined, Link};
use crate::files::dxf::linetype::Stroke;
use crate::files::dxf::piece::{Piece, shown};
use crate::files::dxf::region::{Rough, meetings};
use crate::files::error::Result;
use crate::files::extent::Extent;
use crate::files::message::quoted;
use crate::files::source::Source;
use crate::geometry::Segment;
use crate::{Point, Shape};

/// A centre line whose ends are closer than this share of its length may be an outline with a gap.
const NEARLY_CLOSED: f64 = 0.5;
/// How far a centre line may miss the middle of a hole, as a share of the hole's size. The middle of
/// a curved slot's box is some way off its pitch circle.
const CENTRE_MISS: f64 = 0.15;
/// The same for other broken lines, which have to show that they are pitch lines.
const BROKEN_MISS: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    Centre,
    BentCentre,
    Pitch,
    DoubtfulPitch,
    Hidden,
    ForeignHidden,
    Retraced,
}

/// How many of each detail were skipped, and where the first was.
#[derive(Default)]
struct Tally(BTreeMap<Detail, (usize, String)>);

impl Tally {
    fn add(&mut self, detail: Detail, piece: &Piece) {
        let place = || format!("{} on layer {}", shown(piece.start()), quoted(&piece.origin.layer));
        self.0.entry(detail).or_insert_with(|| (0, place())).0 += 1;
    }

    fn report(self, source: Source) {
        for (detail, (count, first)) in self.0 {
            let (what, is_doubtful) = match detail {
                Detail::Centre => ("open centre lines", false),
                Detail::BentCentre => ("open centre lines with corners", true),
                Detail::Pitch => ("pitch lines, which run through the middles of holes", false),
                Detail::DoubtfulPitch => ("pitch lines that may instead be keep-outs", true),
                Detail::Hidden => ("broken lines inside solids, which make no holes", false),
                Detail::ForeignHidden => ("broken loops inside solids of other layers", true),
                Detail::Retraced => ("lines that lie on the edges of their own layer", false),
            };
            if is_doubtful {
                source.assumed(format_args!("skipped {what}: {count}, the first at {first}"));
            } else {
                source.skipped(format_args!("skipped {what}: {count}"));
            }
        }
    }
}

/// Drops the open centre lines, but for those that nearly close, or close a loop at a fork.
pub fn drop_centre_lines(joined: &mut Joined, source: Source) {
    let is_centre = |link: &Link| link.piece.origin.stroke == Stroke::Centre;
    let (centre, others) = joined.loose.drain(..).partition(is_centre);
    let (trails, mut tally) = (Graph::new(centre, |_| Some(())).trails(), Tally::default());
    joined.loose = others;
    joined.closed.extend(trails.loops);
    for link in trails.lines {
        let piece = &link.piece;
        let has_corners = piece.bends.iter().any(|bend| bend.is_line()) && piece.openness() < 0.99;
        if piece.is_forked || piece.openness() <= NEARLY_CLOSED {
            joined.loose.push(link);
        } else {
            tally.add(if has_corners { Detail::BentCentre } else { Detail::Centre }, piece);
        }
    }
    tally.report(source);
}

/// Drops the broken lines that solids cover, the pitch lines, and the lines that only retrace edges.
pub fn drop_details(joined: &mut Joined, source: Source) -> Result<()> {
    let is_broken = |piece: &Piece| piece.origin.stroke.is_broken();
    let suspects = || {
        joined
            .closed
            .iter()
            .filter(|p| is_broken(p))
            .chain(joined.loose.iter().map(|link| &link.piece))
    };
    if suspects().next().is_none() {
        return Ok(());
    }
    let loops = joined.closed.iter().filter(|piece| piece.is_loop());
    let (broken, firm): (Vec<Piece>, Vec<Piece>) = loops.cloned().partition(is_broken);
    let mut bodies = Nesting::new(firm)?.bodies();
    bodies.extend(Nesting::new(broken)?.bodies());
    let (hosts, mut tally, mut verdicts) = (Host::all(&bodies), Tally::default(), Vec::new());
    for (piece, near) in suspects().zip(Host::near(&hosts, suspects())?) {
        let mut details = near.iter().filter_map(|&host| detail(piece, &hosts[host]).transpose());
        let found = details.next().transpose()?;
        found.inspect(|&detail| tally.add(detail, piece));
        verdicts.push(found.is_none());
    }
    let mut is_kept = verdicts.into_iter();
    joined.closed.retain(|piece| !is_broken(piece) || is_kept.next() == Some(true));
    joined.loose.retain(|_| is_kept.next() == Some(true));
    tally.report(source);
    Ok(())
}

fn detail(piece: &Piece, host: &Host) -> Result<Option<Detail>> {
    let (outer, stroke) = (host.body.first(), piece.origin.stroke);
    let is_own = host.shares_layer_with(piece);
    if !stroke.is_broken() {
        let is_retraced = is_own && piece.bands.is_empty() && host.rim()?.holds(piece)?;
        return Ok(is_retraced.then_some(Detail::Retraced));
    }
    // Two keep-outs must not excuse each other.
    let is_later =
        (piece.extent().size(), outer.origin.order) < (outer.extent().size(), piece.origin.order);
    if outer.origin.stroke.is_broken() && !(is_own && is_later) {
        return Ok(None);
    }
    if host.solid()?.holds(piece)? {
        let may_be_a_keep_out = !is_own && piece.is_loop() && stroke != Stroke::Centre;
        return Ok(Some(if may_be_a_keep_out { Detail::ForeignHidden } else { Detail::Hidden }));
    }
    Ok(match holes_on(piece, host)? {
        0 => None,
        count if host.whole()?.holds(piece)? => {
            let is_plain = (is_own || stroke == Stroke::Centre) && count > 1;
            Some(if is_plain || !piece.is_loop() { Detail::Pitch } else { Detail::DoubtfulPitch })
        }
        2.. if stroke == Stroke::Centre => Some(Detail::DoubtfulPitch),
        _ => None,
    })
}

/// How many holes the piece runs through the middle of. 0 if it crosses any in another way.
fn holes_on(piece: &Piece, host: &Host) -> Result<usize> {
    let miss = if piece.origin.stroke == Stroke::Centre { CENTRE_MISS } else { BROKEN_MISS };
    let holes: Vec<&Piece> = host.body.holes().collect();
    let points = piece.chords(piece.extent().default_error(), &mut 0)?;
    let line = Rough(Shape::polyline(&points)?, 0.0);
    let exact = |hole: &&Piece| Ok(Rough(Rough::solid(hole)?.0, 0.0));
    let crossed = meetings([Ok(line)].into_iter(), holes.iter().map(exact))?.concat();
    let is_centred = |&hole: &usize| {
        let extent = holes[hole].chords(1e-4 * holes[hole].extent().size(), &mut 0);
        let extent: Extent = extent.into_iter().flatten().collect();
        let reach = miss * extent.size() + piece.extent().default_error();
        let is_near =
            |chord: &[Point]| Segment::new(chord[0], chord[1]).is_near(extent.centre(), reach);
        !extent.holds(&piece.extent()) && points.windows(2).any(is_near)
    };
    Ok(if crossed.iter().all(is_centred) { crossed.len() } else { 0 })
}
