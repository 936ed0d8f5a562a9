//! Asking for an offset, and its result in the caller's terms.

use super::input::Input;
use super::loops::{Edge, Tag, is_near};
use super::outline::Run;
use super::solver::{Solver, Task};
use super::{ArcVertex, EdgeSource, OffsetOptions, Outline, Side};
use crate::interrupt;
use crate::limits::{MAX_COORDINATE, MIN_COORDINATE, check_number, check_vertex_count};
use crate::memory::TryGrow;
use crate::{Result, RingKind};

/// The result of an offset, and the working memory that made it. Once that has grown, offsetting
/// into it allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct Offset {
    outline: Outline,
    sources: Vec<EdgeSource>,
    solver: Solver,
    order: Vec<(u32, bool, u32)>,
}

impl Outline {
    /// Every point within `distance` of the outline or, if that is negative, every point of it at
    /// least that far from its outside. Parts of no area are left out, so the result may be empty.
    ///
    /// ```
    /// use gpci::{ArcVertex, Outline};
    ///
    /// let link = Outline::path(&[ArcVertex::new(0.0, 0.0, 0.0), ArcVertex::new(7.0, 0.0, 0.0)])?;
    /// let capsule = link.offset(2.0)?;
    /// assert_eq!(capsule.vertices().len(), 4); // two lines and two half circles
    /// assert!(capsule.offset(-2.5)?.is_empty());
    /// # Ok::<(), gpci::Error>(())
    /// ```
    ///
    /// # Errors
    /// The distance is not finite, a limit is passed, or memory runs out.
    pub fn offset(&self, distance: f64) -> Result<Outline> {
        let mut result = Offset::new();
        self.offset_into(distance, OffsetOptions::default(), &mut result)?;
        Ok(result.outline)
    }

    /// [`Outline::offset`] with options, into a result that is reused and that says where each
    /// edge came from. After an error, the result is empty.
    pub fn offset_into(
        &self,
        distance: f64,
        options: OffsetOptions,
        out: &mut Offset,
    ) -> Result<()> {
        out.clear();
        out.compute(self, distance, options).inspect_err(|_| out.clear())
    }
}

impl Offset {
    /// An empty result.
    pub fn new() -> Self {
        Self::default()
    }

    /// The loops: each outer ring counter-clockwise, followed by its holes, clockwise. No ring
    /// repeats its first vertex, and no arc is more than half a turn.
    ///
    /// An offset to one side is instead a set of paths that run the way the input does.
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// For each of the outline's vertices, where the edge that leaves it came from. The last vertex
    /// of a path repeats the source before it.
    pub fn sources(&self) -> &[EdgeSource] {
        &self.sources
    }

    /// How far past the distance it had to go, so as not to touch itself.
    #[cfg(feature = "files")]
    pub(crate) fn overshoot(&self) -> f64 {
        self.solver.overshoot
    }

    fn clear(&mut self) {
        self.outline.clear();
        self.sources.clear();
    }

    fn compute(&mut self, outline: &Outline, distance: f64, options: OffsetOptions) -> Result<()> {
        let distance = check_number(distance, "the distance")?;
        let join = options.join.checked()?;
        let input = Input::new(outline);
        let is_left = (options.side == Side::Left) == (distance > 0.0);
        let one_side = (options.side != Side::Both).then_some(is_left);
        let distance = if one_side.is_some() { distance.abs() } else { distance };
        let mut writer = Writer { input, outline: &mut self.outline, sources: &mut self.sources };
        if one_side.is_some() && distance < MIN_COORDINATE {
            return writer.copy_as_paths();
        }
        self.solver.solve(Task { input, distance, join, one_side, skips_straight_paths: false })?;
        let loops = &mut self.solver.result;
        check_vertex_count(loops.edges.len())?;
        if let Some(is_left) = one_side {
            // Where two curves just touch, rounding can leave this much of the hidden one in sight.
            let blur = input.scale.tolerance(distance) + self.solver.overshoot;
            let crumb = (8.0 * (blur * distance).sqrt()).min(1e-4 * input.scale.magnitude);
            for index in 0..loops.len() {
                // The left side was offset backwards.
                if is_left {
                    loops.reverse(index);
                }
                writer.write_forward_runs(loops.get(index), crumb)?;
            }
            return Ok(());
        }
        self.solver.list_polygons(&mut self.order)?;
        for &(_, is_hole, index) in &self.order {
            writer.write(self.solver.result.get(index as usize).iter().copied())?;
            writer.end_ring(if is_hole { RingKind::Hole } else { RingKind::Outer })?;
        }
        Ok(())
    }
}

struct Writer<'a> {
    input: Input<'a>,
    outline: &'a mut Outline,
    sources: &'a mut Vec<EdgeSource>,
}

impl Writer<'_> {
    #[inline]
    fn write(&mut self, edges: impl Iterator<Item = Edge>) -> Result<()> {
        let rings = &self.input.outline.rings;
        for Edge { start, bulge, source, .. } in edges {
            interrupt::poll_at(self.sources.len())?;
            let point = self.input.scale.restored(start);
            if point.magnitude() > MAX_COORDINATE {
                point.checked("a coordinate of the offset")?;
            }
            let ring = rings.partition_point(|run| run.end <= source.vertex());
            let (vertex, is_corner) =
                (source.vertex() - rings[ring].start, source.has(Tag::CORNER));
            self.outline.vertices.try_push(ArcVertex { point, bulge })?;
            self.sources.try_push(EdgeSource { ring: ring as u32, vertex, is_corner })?;
        }
        Ok(())
    }

    fn end_ring(&mut self, kind: RingKind) -> Result<()> {
        let start = self.outline.rings.last().map_or(0, |run| run.end);
        self.outline.rings.try_push(Run { kind, start, end: self.outline.vertices.len() as u32 })
    }

    /// Writes as paths the parts of a loop that run the way of the input, less the caps, and less
    /// those no larger than `crumb`.
    fn write_forward_runs(&mut self, edges: &[Edge], crumb: f64) -> Result<()> {
        let is_kept = |edge: &Edge| !edge.source.has(Tag::BACKWARD | Tag::CAP);
        let first = edges.iter().position(|edge| !is_kept(edge)).unwrap_or(0);
        let edge = |index: usize| edges[(first + index) % edges.len()];
        let mut start = 0;
        for end in (0..=edges.len()).filter(|&end| end == edges.len() || !is_kept(&edge(end))) {
            if (start..=end).any(|at| !is_near(edge(start).start, edge(at).start, crumb)) {
                let last = Edge { start: edge(end).start, bulge: 0.0, ..edge(end - 1) };
                self.write((start..end).map(edge).chain([last]))?;
                self.end_ring(RingKind::Polyline)?;
            }
            start = end + 1;
        }
        Ok(())
    }

    /// The offset by 0 to one side.
    fn copy_as_paths(&mut self) -> Result<()> {
        for (ring, number) in self.input.outline.rings().zip(0..) {
            let Some((_, end)) = ring.edges().last() else { continue };
            let last = ring.edges().len() as u32 - 1;
            let source =
                |at: u32| EdgeSource { ring: number, vertex: at.min(last), is_corner: false };
            self.outline
                .vertices
                .try_extend(ring.edges().map(|edge| edge.0).chain([end.into()]))?;
            self.sources.try_extend((0..last + 2).map(source))?;
            self.end_ring(RingKind::Polyline)?;
        }
        Ok(())
    }
}
