//! The plain loop over all pairs of edges, which trusts rounded signs and only counts crossings.

use super::geo::place;
use crate::inputs::Input;
use crate::row::Work;

/// Each edge is its start and its direction.
fn crosses([x, y, dx, dy]: [f64; 4], [other_x, other_y, other_dx, other_dy]: [f64; 4]) -> bool {
    let (apart_x, apart_y, whole) = (other_x - x, other_y - y, dx * other_dy - dy * other_dx);
    let (own, other) = (apart_x * other_dy - apart_y * other_dx, apart_x * dy - apart_y * dx);
    // With no branch, the compiler can use vectors.
    (own * (whole - own) > 0.0) & (other * (whole - other) > 0.0)
}

pub fn naive(input: &'static Input) -> Work {
    let (mut edges, mut columns) = (Vec::new(), [const { Vec::new() }; 4]);
    Box::new(move |case, answer| {
        place(input, case, &mut edges);
        columns.iter_mut().for_each(Vec::clear);
        let [x, y, dx, dy] = &mut columns;
        x.extend(edges.iter().map(|edge| edge.line.start.x));
        y.extend(edges.iter().map(|edge| edge.line.start.y));
        dx.extend(edges.iter().map(|edge| edge.line.dx()));
        dy.extend(edges.iter().map(|edge| edge.line.dy()));
        let count = edges.len();
        let (x, y, dx, dy) = (&x[..count], &y[..count], &dx[..count], &dy[..count]);
        let edge = |index: usize| [x[index], y[index], dx[index], dy[index]];
        for ring in &input.rings {
            let end = (ring.start + ring.count) as usize;
            for own in (ring.start as usize..end).map(edge) {
                let crossed = (end..count).filter(|&other| crosses(own, edge(other)));
                std::hint::black_box(crossed.clone().count());
                answer.copy_pairs(crossed.map(|other| [ring.body, edges[other].body]));
            }
        }
    })
}
