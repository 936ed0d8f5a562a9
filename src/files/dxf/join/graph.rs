//! Open pieces as the edges of a graph, which is taken apart into loops and lines.

use std::collections::HashMap;

use crate::Point;
use crate::files::dxf::piece::Piece;

/// An open piece, and the numbers of the points at which it starts and ends.
#[derive(Clone)]
pub struct Link {
    pub piece: Piece,
    pub nodes: [usize; 2],
}

/// Edges that have been walked, and whether each was walked backwards.
type Trail = Vec<(usize, bool)>;

pub struct Graph {
    /// Each is taken out as it is joined.
    links: Vec<Option<Link>>,
    /// The two vertices of each link, while it is unused.
    edges: Vec<Option<[usize; 2]>>,
    /// For each vertex, its edges, used ones too.
    meeting: Vec<Vec<usize>>,
    /// For each vertex, how many of its edges are unused.
    degrees: Vec<usize>,
}

/// What a graph comes apart into.
#[derive(Default)]
pub struct Trails {
    pub loops: Vec<Piece>,
    pub lines: Vec<Link>,
    /// The first place where the loops are in doubt, and how many pieces meet there.
    pub fork: Option<(Point, usize)>,
}

impl Graph {
    /// Links meet only where their pieces are of one class. A piece of none meets nothing.
    pub fn new<K: Ord>(links: Vec<Link>, class: impl Fn(&Piece) -> Option<K>) -> Graph {
        let ends = |link: &Link| link.nodes.map(|node| (node, class(&link.piece)));
        let mut vertices: Vec<_> = links.iter().flat_map(ends).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let vertex = |end| vertices.partition_point(|known| *known < end);
        let edge = |link: &Link| class(&link.piece).map(|_| ends(link).map(vertex));
        let edges: Vec<_> = links.iter().map(edge).collect();
        let mut meeting = vec![Vec::new(); vertices.len()];
        for (edge, ends) in edges.iter().enumerate() {
            ends.iter().flatten().for_each(|&end| meeting[end].push(edge));
        }
        let degrees = meeting.iter().map(Vec::len).collect();
        Graph { links: links.into_iter().map(Some).collect(), edges, meeting, degrees }
    }

    /// Adds to `loops` those that no fork puts in doubt, and gives back all other links.
    pub fn take_loops(mut self, loops: &mut Vec<Piece>) -> Vec<Link> {
        self.prune();
        let vertices = 0..self.degrees.len();
        let mut doubtful: Vec<usize> = vertices.filter(|&at| self.degrees[at] % 2 == 1).collect();
        while let Some(vertex) = doubtful.pop() {
            doubtful.extend(std::iter::from_fn(|| self.leave(vertex)).map(|(_, next)| next));
        }
        for start in 0..self.degrees.len() {
            self.walk(start, loops);
        }
        self.links.into_iter().flatten().collect()
    }

    /// Joins all links that have a class.
    pub fn trails(mut self) -> Trails {
        let mut found = Trails::default();
        for trail in self.prune() {
            found.lines.extend(self.joined(trail));
        }
        for odd_ones in [true, false] {
            for start in 0..self.degrees.len() {
                while self.degrees[start] > 0 && (!odd_ones || self.degrees[start] % 2 == 1) {
                    let degree = self.degrees[start];
                    let Some(mut line) = self.walk(start, &mut found.loops) else { continue };
                    line.piece.is_forked = true;
                    found.fork.get_or_insert((line.piece.start(), degree));
                    found.lines.push(line);
                }
            }
        }
        found
    }

    /// Uses up what hangs loose, and so is in no loop.
    fn prune(&mut self) -> Vec<Trail> {
        let mut trails = Vec::new();
        for mut vertex in 0..self.degrees.len() {
            let mut trail = Trail::new();
            while self.degrees[vertex] == 1
                && let Some((step, next)) = self.leave(vertex)
            {
                trail.push(step);
                vertex = next;
            }
            trails.extend((!trail.is_empty()).then_some(trail));
        }
        trails
    }

    /// Walks until stuck, cutting off a loop whenever it is back at a vertex. Returns what is left.
    fn walk(&mut self, start: usize, loops: &mut Vec<Piece>) -> Option<Link> {
        if self.degrees[start] == 0 {
            return None;
        }
        let (mut trail, mut vertices) = (Trail::new(), vec![start]);
        let mut steps_to = HashMap::from([(start, 0)]);
        let (first_loop, mut is_forked) = (loops.len(), self.degrees[start] > 2);
        while let Some((step, next)) = self.leave(vertices[trail.len()]) {
            trail.push(step);
            is_forked |= self.degrees[next] > 1;
            if let Some(&steps) = steps_to.get(&next) {
                loops.extend(self.joined(trail.split_off(steps)).map(|link| link.piece));
                vertices.drain(steps + 1..).for_each(|vertex| _ = steps_to.remove(&vertex));
            } else {
                steps_to.insert(next, trail.len());
                vertices.push(next);
            }
        }
        loops[first_loop..].iter_mut().for_each(|piece| piece.is_forked = is_forked);
        self.joined(trail)
    }

    /// Uses up an edge at `vertex`. Returns the step along it, and its other vertex.
    fn leave(&mut self, vertex: usize) -> Option<((usize, bool), usize)> {
        let mut edges = std::iter::from_fn(|| self.meeting[vertex].pop());
        let (edge, [start, end]) = edges.find_map(|edge| Some((edge, self.edges[edge].take()?)))?;
        self.degrees[start] -= 1;
        self.degrees[end] -= 1;
        Some(((edge, start != vertex), start + end - vertex))
    }

    fn joined(&mut self, trail: Trail) -> Option<Link> {
        let links = trail.into_iter().filter_map(|(edge, is_backwards)| {
            let mut link = self.links[edge].take()?;
            if is_backwards {
                link.piece.reverse();
                link.nodes.reverse();
            }
            Some(link)
        });
        links.reduce(|mut all, next| {
            all.piece.append(next.piece);
            Link { nodes: [all.nodes[0], next.nodes[1]], ..all }
        })
    }
}
