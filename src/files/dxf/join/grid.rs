//! Finding the points near a point.

use std::collections::HashMap;

use crate::Point;

/// Points, numbered as added, in cells of the size that is searched.
pub struct Grid {
    pub points: Vec<Point>,
    cells: HashMap<[i64; 2], Vec<usize>>,
    origin: Point,
    reach: f64,
}

impl Grid {
    /// `origin` is any point among them.
    pub fn new(origin: Point, reach: f64) -> Grid {
        Grid { points: Vec::new(), cells: HashMap::new(), origin, reach }
    }

    pub fn add(&mut self, point: Point) -> usize {
        self.cells.entry(self.cell(point)).or_default().push(self.points.len());
        self.points.push(point);
        self.points.len() - 1
    }

    /// The numbers of the points within reach.
    pub fn near(&self, point: Point) -> impl Iterator<Item = usize> {
        let [x, y] = self.cell(point);
        let around = (0..9).map(move |i| [x.wrapping_add(i % 3 - 1), y.wrapping_add(i / 3 - 1)]);
        let numbers = around.filter_map(|cell| self.cells.get(&cell)).flatten().copied();
        numbers.filter(move |&number| (self.points[number] - point).length() <= self.reach)
    }

    /// The number of the first point within reach, which is `point` itself if there is none.
    pub fn snap(&mut self, point: Point) -> usize {
        self.near(point).min().unwrap_or_else(|| self.add(point))
    }

    fn cell(&self, point: Point) -> [i64; 2] {
        [point.x - self.origin.x, point.y - self.origin.y].map(|v| (v / self.reach).floor() as i64)
    }
}
