//! `cavalier_contours`, with its index built beforehand as our outline is.

use cavalier_contours::polyline::{PlineOffsetOptions, PlineSource, PlineSourceMut, Polyline};
use gpci::{ArcVertex, Point};

use crate::row::Work;

pub fn area(vertices: &[ArcVertex]) -> f64 {
    let mut polyline = Polyline::new_closed();
    vertices.iter().for_each(|vertex| polyline.add(vertex.point.x, vertex.point.y, vertex.bulge));
    polyline.area()
}

pub fn offset(points: &[Point], distances: &'static [f64]) -> Work {
    let mut polyline: Polyline = Polyline::new_closed();
    points.iter().for_each(|point| polyline.add(point.x, point.y, 0.0));
    let (index, outwards) = (polyline.create_approx_aabb_index(), -polyline.area().signum());
    Box::new(move |case, answer| {
        // At its default epsilons it loses the outer loop of Norway.
        let options = PlineOffsetOptions {
            aabb_index: Some(&index),
            pos_equal_eps: 1e-9,
            offset_dist_eps: 1e-8,
            ..Default::default()
        };
        let loops: Vec<Polyline> =
            polyline.parallel_offset_opt(outwards * distances[case], &options);
        if std::hint::black_box(answer.is_checked) {
            answer.value = loops.iter().map(Polyline::area).sum::<f64>().abs();
        }
    })
}
