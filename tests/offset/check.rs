//! Judging an offset and its flattening by distances alone.

use gpci::{Join, Offset, OffsetOptions, Outline, Point};

use crate::common::polygons::Polygons;
use crate::common::random::Random;
use crate::oracle::{Edge, Region};

pub struct Case<'a> {
    pub outline: &'a Outline,
    /// The same points, with no edge inside the solid. Shrinking is judged by this.
    pub boundary: &'a Outline,
    pub distance: f64,
    pub join: Join,
    pub max_error: f64,
    /// What rounding may add.
    pub slack: f64,
    pub probes: usize,
    /// The places where the manual allows more than one result.
    pub is_in_doubt: &'a dyn Fn(Point) -> bool,
}

impl<'a> Case<'a> {
    /// For an outline about `size` across.
    pub fn new(outline: &'a Outline, distance: f64, size: f64) -> Self {
        let far = outline.vertices().iter().map(|v| v.point.length()).fold(0.0, f64::max);
        let slack = 3e-8 * (size + distance.abs()) + 1e-14 * far;
        let max_error = 2e-3 * size + 100.0 * slack;
        Case {
            outline,
            boundary: outline,
            distance,
            join: Join::Round,
            max_error,
            slack,
            probes: 60,
            is_in_doubt: &|_| false,
        }
    }

    /// Offsets and flattens, and panics with the case if either is wrong.
    pub fn check(&self, random: &mut Random) -> Outline {
        self.run(random).unwrap_or_else(|fault| {
            let shown = format!("{:?}", self.outline);
            panic!("{fault}\nby {:?}, {:?}: {shown:.6000}", self.distance, self.join)
        })
    }

    /// The offset, or what is wrong with it.
    pub fn run(&self, random: &mut Random) -> Result<Outline, String> {
        let (mut offset, options) = (Offset::new(), OffsetOptions::default().with_join(self.join));
        self.outline.offset_into(self.distance, options, &mut offset).map_err(|e| e.to_string())?;
        let shape = offset.outline().flatten(self.max_error).map_err(|e| e.to_string())?;
        if shape.vertices().len() < 400 {
            Polygons::of_shape(&shape).check().map_err(|e| format!("invalid polygon: {e}"))?;
        }
        let Some(origin) = self.boundary.vertices().first().map(|vertex| vertex.point) else {
            return if shape.is_empty() { Ok(Outline::default()) } else { Err("not empty".into()) };
        };
        let flat = Outline::from_shape(&shape).unwrap();
        let [input, exact, flat] =
            [self.boundary, offset.outline(), &flat].map(|outline| Region::new(outline, origin));
        let stretch = match self.join {
            Join::Round => 0.0,
            Join::Mitre { limit } => limit.hypot(1.0) - 1.0,
            _ => 0.42,
        };
        // How far past the round offset's rim the result's may lie, inwards and outwards.
        let (inward, outward) =
            (self.distance.min(0.0) * stretch, self.distance.max(0.0) * stretch);
        let (inward, outward) = (inward - self.slack, outward + self.slack);
        let edges: Vec<&Edge> = input.edges().chain(exact.edges()).chain(flat.edges()).collect();
        let is_sure = |place: Point| !(self.is_in_doubt)(place + origin);
        for _ in 0..self.probes {
            let radius = random.pick(&[self.distance, self.max_error, 3.0 * self.slack]);
            let radius = radius * random.between(0.0, 2.0);
            let (sin, cos) = random.between(0.0, 7.0).sin_cos();
            let probe =
                random.pick(&edges).at(random.between(0.0, 1.0)) + Point::new(cos, sin) * radius;
            let past = input.signed_distance(probe) - self.distance;
            let (in_exact, in_flat) = (exact.is_solid_at(probe), flat.is_solid_at(probe));
            if past < inward && !(in_exact && in_flat) && is_sure(probe) {
                return Err(format!("{probe:?} is {past} past the rim, but not covered"));
            }
            let is_excess =
                past > outward && in_exact || past > outward + self.max_error && in_flat;
            if is_excess && is_sure(probe) {
                return Err(format!("{probe:?} is {past} past the rim, but covered"));
            }
            if in_flat != in_exact {
                let gap = exact.signed_distance(probe);
                if !(-self.slack..=self.max_error).contains(&gap) {
                    return Err(format!("flattening changes {probe:?}, {gap} from the arcs"));
                }
            }
        }
        let rim: Vec<&Edge> = exact.edges().collect();
        for edge in rim.iter().step_by(1 + rim.len() / self.probes) {
            let point = edge.at(random.between(0.0, 1.0));
            let past = input.signed_distance(point) - self.distance;
            if !(inward..=outward).contains(&past) && is_sure(point) {
                return Err(format!("the rim at {point:?} is {past} out"));
            }
        }
        Ok(offset.outline().clone())
    }
}
