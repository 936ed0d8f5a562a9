//! Straight lines of one layer and linetype that run over each other, as one line.

use std::collections::HashSet;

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

/// The sets of lines among some links that overlap.
pub struct Overlaps(Vec<Vec<Tip>>);

impl Overlaps {
    pub fn among(links: &[Link], reach: f64) -> Result<Overlaps> {
        let ends =
            |link: usize| (0..links[link].piece.bends.len().min(2)).map(move |end| (link, end));
        let ends = (0..links.len()).flat_map(ends);
        let tips: Vec<Tip> = ends.filter_map(|(link, end)| Tip::of(links, link, end)).collect();
        let sets = overlapping(&tips, links, reach)?.into_iter();
        Ok(Overlaps(sets.map(|set| set.into_iter().map(|tip| tips[tip]).collect()).collect()))
    }

    pub fn line_count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// Keeps the sets that close a loop once they are merged. Others may be bodies that collide.
    /// `leftovers` gives the links that are in no loop.
    pub fn keep_closing(&mut self, links: &[Link], leftovers: impl Fn(Vec<Link>) -> Vec<Link>) {
        if self.0.is_empty() {
            return;
        }
        let merged = self.merge(links.to_vec());
        let lines: Vec<_> =
            merged[merged.len() - self.0.len()..].iter().map(|line| line.nodes).collect();
        let loose: HashSet<[usize; 2]> = leftovers(merged).iter().map(|link| link.nodes).collect();
        let mut lines = lines.iter();
        self.0.retain(|_| lines.next().is_some_and(|nodes| !loose.contains(nodes)));
    }

    /// Replaces each set by one line. Those come last.
    pub fn merge(&self, mut links: Vec<Link>) -> Vec<Link> {
        let mut last_node = links.iter().flat_map(|link| link.nodes).max().unwrap_or_default();
        let (mut lines, mut is_merged) = (Vec::new(), vec![false; links.len()]);
        for set in &self.0 {
            let mut ends = Vec::new();
            for tip in set {
                let link = &mut links[tip.link];
                ends.push((tip.to, link.nodes[tip.end]));
                if link.piece.bends.len() == 1 {
                    is_merged[tip.link] = true;
                    ends.push((tip.from, link.nodes[1 - tip.end]));
                } else {
                    last_node += 1;
                    link.piece.drop_edge(tip.end);
                    link.nodes[tip.end] = last_node;
                    ends.push((tip.from, last_node));
                }
            }
            let place = |end: &(Point, usize)| (set[0].to - set[0].from).dot(end.0 - set[0].from);
            ends.sort_by(|a, b| place(a).total_cmp(&place(b)));
            let stops = [ends[0], ends[ends.len() - 1]];
            let piece =
                Piece::lines(stops.map(|stop| stop.0).into(), &links[set[0].link].piece.origin);
            lines.push(Link { piece, nodes: stops.map(|stop| stop.1) });
        }
        let kept = links.into_iter().zip(is_merged).filter(|(_, is_merged)| !is_merged);
        kept.map(|(link, _)| link).chain(lines).collect()
    }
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
