//! Seeded drafted drawings of known solids, which a silhouette must cover and not exceed.

use std::f64::consts::TAU;

use gpci::{Document, Point, ReadOptions, Shape};

use super::dxf;
use crate::common::random::Random;
use crate::common::rounds;

/// The union of some boxes and discs, which are drawn whole, so that their edges cross inside it.
struct Solid {
    boxes: Vec<[Point; 2]>,
    discs: Vec<(Point, f64)>,
}

impl Solid {
    /// Each part holds the origin, so that the union has no holes.
    fn new(random: &mut Random) -> Solid {
        let is_on_a_grid = random.chance(0.6);
        let length = |random: &mut Random| match is_on_a_grid {
            true => 10.0 * (1 + random.below(4)) as f64,
            false => random.between(10.0, 40.0),
        };
        let corner = |random: &mut Random| Point::new(length(random), length(random));
        let boxes = (0..1 + random.below(3)).map(|_| [-corner(random), corner(random)]).collect();
        let disc = |random: &mut Random| {
            let centre = Point::new(random.pick(&[0.0, 10.0, -20.0]), random.pick(&[0.0, 10.0]));
            (centre, centre.x.abs() + centre.y + length(random))
        };
        Solid { boxes, discs: (0..random.below(3)).map(|_| disc(random)).collect() }
    }

    /// How far a point is outside. Negative inside.
    fn level(&self, at: Point) -> f64 {
        let boxes = self.boxes.iter().map(|&[low, high]| {
            let (below, above) = (low - at, at - high);
            below.x.max(below.y).max(above.x).max(above.y)
        });
        let discs = self.discs.iter().map(|&(centre, radius)| (at - centre).length() - radius);
        boxes.chain(discs).fold(f64::INFINITY, f64::min)
    }
}

/// Writes entities as a draughtsman might: cut up, backwards, and rounded.
struct Pen<'a> {
    random: &'a mut Random,
    entities: Vec<String>,
    turn: f64,
    origin: Point,
    digits: usize,
}

impl Pen<'_> {
    fn place(&self, at: Point) -> Point {
        let (sin, cos) = self.turn.sin_cos();
        self.origin + Point::new(at.x * cos - at.y * sin, at.x * sin + at.y * cos)
    }

    fn point(&self, code: u8, at: Point) -> String {
        let (Point { x, y }, digits) = (self.place(at), self.digits);
        format!("{code} {x:.digits$} {} {y:.digits$}", code + 10)
    }

    fn line(&mut self, codes: &str, from: Point, to: Point) {
        let cut = self.random.between(0.2, 0.8);
        let overlap = self.random.pick(&[0.0, 0.0, 0.1]);
        let stretches = self.random.pick(&[[[0.0, 1.0]; 2], [[0.0, cut + overlap], [1.0, cut]]]);
        for [start, end] in
            stretches.into_iter().take(1 + usize::from(stretches[0][1] < 1.0 || cut < 0.3))
        {
            let [start, end] = [(10, start), (11, end)]
                .map(|(code, share)| self.point(code, from + (to - from) * share));
            self.entities.push(format!("0 LINE {codes} {start} {end} "));
        }
    }

    fn rectangle(&mut self, codes: &str, bounds: [Point; 2]) {
        let corners = corners(bounds);
        if self.random.chance(0.3) {
            let points = corners.map(|at| self.point(10, at)).join(" ");
            return self.entities.push(format!("0 LWPOLYLINE {codes} 70 1 {points} "));
        }
        (0..4).for_each(|at| self.line(codes, corners[at], corners[(at + 1) % 4]));
    }

    fn circle(&mut self, codes: &str, centre: Point, radius: f64) {
        let (centre, cut) = (self.point(10, centre), self.random.between(0.0, 360.0));
        let arc = |start, end| format!("0 ARC {codes} {centre} 40 {radius} 50 {start} 51 {end} ");
        match self.random.below(4) {
            0 => self.entities.extend([arc(0.0, cut), arc(cut, 0.0)]),
            1 => self.entities.extend([arc(cut, cut + 200.0), arc(cut + 180.0, cut + 10.0)]),
            2 => self
                .entities
                .push(format!("0 ELLIPSE {codes} {centre} 11 {radius} 21 0 40 1 41 0 42 6.2832 ")),
            _ => self.entities.push(format!("0 CIRCLE {codes} {centre} 40 {radius} ")),
        }
    }

    fn draft(&mut self, solid: &Solid) {
        for &bounds @ [low, high] in &solid.boxes {
            self.rectangle("8 part", bounds);
            let x = self.random.pick(&[0.0, low.x / 2.0, high.x]);
            let codes = self.random.pick(&["8 part", "8 part 6 HIDDEN", "8 edges"]);
            self.line(codes, Point::new(x, low.y), Point::new(x, high.y));
            if self.random.chance(0.3) {
                self.line("8 part", low, high);
            }
            if self.random.chance(0.5) {
                let points = corners([low, Point::new(0.0, high.y)]).map(|at| self.point(10, at));
                let points = points.join(" ");
                self.entities
                    .push(format!("0 HATCH 8 part 91 1 92 3 72 0 73 1 93 4 {points} 97 0 75 0 "));
            }
        }
        solid.discs.iter().for_each(|&(centre, radius)| self.circle("8 part", centre, radius));
        self.circle("8 axes 6 CENTER", Point::default(), 7.0);
        for arm in [Point::new(1.0, 0.0), Point::new(0.0, 1.0)] {
            self.line("8 axes 6 CENTER", arm * -90.0, arm * 90.0);
            self.line("8 part 6 CENTER", arm * 85.0, Point::new(85.0, 85.0) * 1.01 - arm * 0.85);
            self.circle("8 part", arm * 7.0, 2.0);
            self.circle("8 part", arm * -7.0, 3.0);
        }
        self.entities.push(format!(
            "0 DIMENSION 8 part {} 0 TEXT 1 part ",
            self.point(11, Point::new(0.0, 95.0))
        ));
    }
}

fn corners([low, high]: [Point; 2]) -> [Point; 4] {
    [low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]
}

fn check(seed: u64) -> Result<(), String> {
    let random = &mut Random(seed);
    let (solid, has_border) = (Solid::new(random), random.chance(0.3));
    let turn = random.between(0.0, TAU);
    let (turn, far) = (random.pick(&[0.0, turn]), random.pick(&[0.0, 0.0, 300.0, 1e6]));
    let (origin, digits) = (Point::new(far, -far / 3.0), random.pick(&[4, 6, 15]));
    let mut pen = Pen { random, entities: Vec::new(), turn, origin, digits };
    pen.draft(&solid);
    if has_border {
        pen.rectangle("8 border", [Point::new(-148.0, -105.0), Point::new(149.0, 105.0)]);
        pen.line("8 border", Point::new(100.0, -105.0), Point::new(100.0, 105.0));
    }
    for at in 0..pen.entities.len() {
        pen.entities.swap(at, pen.random.below(at + 1));
    }
    let mut options = ReadOptions::default();
    options.silhouette = true;
    let keeps_border = has_border && pen.random.chance(0.5);
    if has_border && !keeps_border {
        options.layers = ["part", "axes"].map(String::from).into();
    }
    let text = dxf("9 $INSUNITS 70 4", "", &pen.entities.concat());
    let document = Document::read_from(text.as_bytes(), "", &options).map_err(|e| e.to_string())?;
    if document.body_count() != 1 {
        return Err(format!("{} bodies", document.body_count()));
    }
    let shape: Shape = document.outline(0).unwrap().flatten(1e-3).map_err(|e| e.to_string())?;
    let (rounding, mut hits) = (0.1_f64.powi(digits as i32).max(1e-8), Vec::new());
    for _ in 0..60 {
        // The solid is star-shaped, so each ray from the origin leaves it once.
        let (sin, cos) = pen.random.between(0.0, TAU).sin_cos();
        let (ray, mut range) = (Point::new(cos, sin) * 200.0, [0.0, 1.0]);
        for _ in 0..50 {
            let middle = (range[0] + range[1]) / 2.0;
            range[usize::from(solid.level(ray * middle) > -2.0 * rounding)] = middle;
        }
        shape.clip_segment(origin, pen.place(ray), &mut hits).unwrap();
        let [hit] = hits[..] else { return Err(format!("{ray:?} is solid in {hits:?}")) };
        if hit.start > 0.0 || hit.end < range[0] {
            return Err(format!("{:?} is not covered", ray * range[0]));
        }
        if !keeps_border && solid.level(ray * hit.end) > 0.02 {
            return Err(format!("{:?} is covered", ray * hit.end));
        }
    }
    Ok(())
}

#[test]
fn a_silhouette_covers_the_solid_and_little_more() {
    let fault = |seed| Some(format!("seed {seed}: {}", check(seed).err()?));
    let faults: Vec<String> = rounds(60).filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}
