//! Straight lines of one layer and linetype that run over each other, as one line.

use super::graph::Link;
use crate::files::dxf::piece::Piece;
use crate::files::error::Result;
use crate::{Point, Scene, Shape, interrupt};

/// The edge at an end of a link.
#[derive(Clone, Copy)]
struct Tip {
    link: usize,
    /// 0 at the link's start, 1 at its end.
    end: usize,
    from: Point,
    /// The end of the link.
    to: Point,
}

impl Tip {
    fn of(links: &[Link], link: usize, end: usize) -> Option<Tip> {
        let Piece { points, bends, bands, .. } = &links[link].piece;
        let edge = end * (bends.len() - 1);
        let (from, to) = (points[edge + 1 - end], points[edge + end]);
        (bends[edge].is_line() && bands.is_empty() && from != to).then_some(Tip {
            link,
            end,
            from,
            to,
        })
    }

    fn length(&self) -> f64 {
        (self.to - self.from).length()
    }

    /// How far along it a point is, if that is within `reach` of its line.
    fn place_of(&self, point: Point, reach: f64) -> Option<f64> {
        let along = (self.to - self.from).unit()?;
        (along.cross(point - self.from).abs() <= reach).then(|| along.dot(point - self.from))
    }

    /// Whether the two lie on one line, and have more than `reach` of it in common.
    fn overlaps(&self, other: &Tip, reach: f64) -> bool {
        let (long, short) =
            if self.length() < other.length() { (other, self) } else { (self, other) };
        let [Some(a), Some(b)] = [short.from, short.to].map(|end| long.place_of(end, reach)) else {
            return false;
        };
        a.max(b).min(long.length()) - a.min(b).max(0.0) > reach
    }
}

/// Replaces each set of lines that overlap by one. Returns how many it took out.
pub fn merge(links: &mut Vec<Link>, reach: f64) -> Result<usize> {
    let tips = |link: usize| (0..links[link].piece.bends.len().min(2)).map(move |end| (link, end));
    let tips: Vec<Tip> = (0..links.len())
        .flat_map(tips)
        .filter_map(|(link, end)| Tip::of(links, link, end))
        .collect();
    let sets = overlapping(&tips, links, reach)?;
    let mut next_node = links.iter().flat_map(|link| link.nodes).max().unwrap_or_default();
    let (mut lines, mut is_merged) = (Vec::new(), vec![false; links.len()]);
    for set in &sets {
        let first = tips[set[0]];
        let mut ends = Vec::new();
        for tip in set.iter().map(|&tip| tips[tip]) {
            let link = &mut links[tip.link];
            ends.push((tip.to, link.nodes[tip.end]));
            if link.piece.bends.len() == 1 {
                is_merged[tip.link] = true;
            } else {
                next_node += 1;
                link.piece.drop_edge(tip.end);
                link.nodes[tip.end] = next_node;
            }
            ends.push((
                tip.from,
                if is_merged[tip.link] { link.nodes[1 - tip.end] } else { next_node },
            ));
        }
        let place = |end: &(Point, usize)| (first.to - first.from).dot(end.0 - first.from);
        ends.sort_by(|a, b| place(a).total_cmp(&place(b)));
        let (last, origin) = (ends.len() - 1, &links[first.link].piece.origin);
        let stops = [ends[0], ends[last]];
        let piece = Piece::lines(stops.map(|stop| stop.0).into(), origin);
        lines.push(Link { piece, nodes: stops.map(|stop| stop.1) });
    }
    let mut is_merged = is_merged.into_iter();
    links.retain(|_| is_merged.next() == Some(false));
    links.extend(lines);
    Ok(sets.iter().map(Vec::len).sum())
}

/// The sets of two or more tips that overlap one another in turn.
fn overlapping(tips: &[Tip], links: &[Link], reach: f64) -> Result<Vec<Vec<usize>>> {
    let (mut scene, mut pairs) = (Scene::new(0.0)?, Vec::new());
    for tip in tips {
        let body = scene.add_body(&Shape::polyline(&[tip.from, tip.to])?)?;
        scene.set_margin(body, reach / 2.0)?;
    }
    scene.collisions(&mut pairs)?;
    let mut neighbours = vec![Vec::new(); tips.len()];
    let class = |tip: usize| links[tips[tip].link].piece.origin.class();
    for (a, b) in pairs.iter().map(|pair| (pair.a as usize, pair.b as usize)) {
        interrupt::poll()?;
        if tips[a].overlaps(&tips[b], reach) && class(a) == class(b) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
    }
    let (mut sets, mut is_taken) = (Vec::new(), vec![false; tips.len()]);
    let mut longest_first: Vec<usize> = (0..tips.len()).collect();
    longest_first.sort_by(|&a, &b| tips[b].length().total_cmp(&tips[a].length()));
    for first in longest_first {
        let (mut set, mut pending) = (Vec::new(), vec![first]);
        while let Some(tip) = pending.pop() {
            // Lines that each overlap the next could bend away from the first, bit by bit.
            let is_in_line = [tips[tip].from, tips[tip].to]
                .iter()
                .all(|&end| tips[first].place_of(end, 2.0 * reach).is_some());
            if is_in_line && !std::mem::replace(&mut is_taken[tip], true) {
                set.push(tip);
                pending.extend(&neighbours[tip]);
            }
        }
        sets.extend((set.len() > 1).then_some(set));
    }
    Ok(sets)
}
