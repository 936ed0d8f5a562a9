//! Bodies in motion, by SVG's own animation elements.
//!
//! A body is drawn where it ends, and carried there from where it starts. Its true pose is sampled
//! once for each frame that a screen shows, and samples that straight motion would reproduce are
//! left out. So chains of parents need no nesting, and every number is a count of pixels.

use std::array::from_fn;

use super::figure::Figure;
use super::settings::{Moment, Settings};
use super::svg::{At, Px, Svg};
use super::text::rounded;
use super::view::{Extent, View};
use crate::geometry::Frame;
use crate::motion::Replay;
use crate::{Interval, Outline, Point, Result};

/// Four seconds at 60 frames a second. The picture then stands still for as long again.
const STEPS: usize = 240;
/// How many pixels a body may stray from a sample.
const STRAY: f64 = 0.2;
/// With more bodies than this, only the marked ones leave a trail.
const MOST_TRAILS: usize = 64;
/// Past so many pixels, a browser's numbers are too coarse.
const MOST_BEYOND: f64 = 1e5;

type Samples<T> = [T; STEPS + 1];

pub(super) struct Film<'a> {
    pub replay: Replay<'a>,
    /// The part of the movement that is shown.
    pub during: Interval,
    pub repeats: bool,
}

/// The box of a figure's own vertices, in its own frame.
fn own_box(figure: &Figure) -> Extent {
    Figure { frame: Frame::IDENTITY, margin: 0.0, ..*figure }.extent()
}

impl<'a> Film<'a> {
    /// `None` if the settings ask for a still, or if no time passes.
    pub fn new(replay: Replay<'a>, during: Interval, settings: &Settings) -> Option<Self> {
        let plays = settings.moment == Moment::Whole && during.start < during.end;
        plays.then_some(Film { replay, during, repeats: settings.repeats })
    }

    fn time(&self, step: usize) -> f64 {
        let Interval { start, end } = self.during;
        if step == STEPS { end } else { start + (end - start) * (step as f64 / STEPS as f64) }
    }

    fn frames(&self, figure: &Figure) -> Option<Samples<Frame>> {
        let frame = |step| self.replay.frame(figure.body, self.time(step));
        self.replay.has_path(figure.body).then(|| from_fn(frame))
    }

    /// A box round all that a figure passes through.
    pub fn extent(&self, figure: &Figure) -> Extent {
        let (own, margin) = (own_box(figure), figure.margin);
        let Some(frames) = self.frames(figure).filter(|_| !own.is_empty()) else {
            return Extent::EMPTY;
        };
        let corners = frames.iter().flat_map(|frame| own.corners().map(|at| frame.place(at)));
        Extent::of(corners).grown(margin, margin)
    }

    /// The view in which to paint a figure, so that no part of it that passes the panel is cut off.
    pub fn widened(&self, figure: &Figure, view: View) -> View {
        if !self.replay.has_path(figure.body) {
            return view;
        }
        let (own, panel) = (view.pixels(figure.extent()), view.panel(0.0));
        let outside = own.corners().map(|corner| (corner - panel.clamp(corner)).magnitude());
        View { beyond: outside.into_iter().fold(0.0, f64::max).min(MOST_BEYOND), ..view }
    }

    /// The elements that move the group in which they stand.
    pub fn carry(&self, svg: &mut Svg, figure: &Figure, view: View) -> Result<()> {
        let Some(frames) = self.frames(figure) else { return Ok(()) };
        let own = own_box(figure);
        // A joint moves less than any other point, unless the shape was drawn far from it.
        let is_near = own.centre().length() <= own.size();
        let pivot = if is_near { Point::ZERO } else { own.centre() };
        self.shift(svg, &track(&frames, pivot, view))?;

        let radius = ((own.centre() - pivot).length() + own.size() + figure.margin) * view.scale;
        let angle = |step| self.replay.angle(figure.body, self.time(step));
        let last = angle(STEPS);
        let turns: Samples<f64> = from_fn(|step| last - angle(step));
        let centre = At(view.pixel(frames[STEPS].place(pivot)));
        let arcs = turns.map(|turn| Point::new(turn * radius, 0.0));
        self.transform(svg, "rotate", &arcs, |svg, step| {
            write!(svg, "{} {centre}", Px(turns[step].to_degrees()))
        })
    }

    /// Likewise for the name at the pixel `at`, which follows its body but stays upright.
    pub fn carry_name(&self, svg: &mut Svg, figure: &Figure, at: Point, view: View) -> Result<()> {
        let Some(frames) = self.frames(figure) else { return Ok(()) };
        self.shift(svg, &track(&frames, figure.frame.to_local(view.point(at)), view))
    }

    /// The line along which each robot's tip, or any other body's far end, has come.
    pub fn trails(&self, svg: &mut Svg, shown: &[&Figure], view: View) -> Result<()> {
        let ends = || shown.iter().filter(|figure| figure.limb.is_none_or(|limb| limb.has_tip));
        let are_few = ends().count() <= MOST_TRAILS;
        for figure in ends().filter(|figure| are_few || figure.role.is_marked()) {
            let Some(frames) = self.frames(figure) else { continue };
            let far_end = |outline: &Outline| {
                let points = outline.vertices().iter().map(|vertex| vertex.point);
                Ok(points.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default())
            };
            let tip = figure.tip().map_or_else(|| figure.with_outline(far_end), Ok)?;
            let track = track(&frames, tip, view);
            svg.path("trail", |svg| {
                let command = |step| if step == 0 { 'M' } else { 'L' };
                keys(&track)
                    .try_for_each(|step| write!(svg, "{}{}", command(step), At(track[step])))
            })?;
        }
        Ok(())
    }

    /// Hides the group in which it stands until the movement has ended.
    pub fn reveal(&self, svg: &mut Svg) -> Result<()> {
        svg.put(
            r#"<animate attributeName="opacity" calcMode="discrete" values="0;1" keyTimes="0;0.5""#,
        )?;
        self.close(svg)
    }

    /// A bar that grows to `width` as the time passes.
    pub fn clock(&self, svg: &mut Svg, at: Point, width: f64) -> Result<()> {
        let (x, y, width) = (Px(at.x), Px(at.y), Px(width));
        write!(svg, r#"<rect class="clock" x="{x}" y="{y}" width="{width}" height="4">"#)?;
        write!(
            svg,
            r#"<animate attributeName="width" values="0;{width};{width}" keyTimes="0;0.5;1""#
        )?;
        self.close(svg)?;
        svg.put("</rect>\n")
    }

    fn shift(&self, svg: &mut Svg, track: &Samples<Point>) -> Result<()> {
        self.transform(svg, "translate", track, |svg, step| {
            write!(svg, "{}", At(track[step] - track[STEPS]))
        })
    }

    /// One animation, unless the pixels of `track` show that nothing would be seen of it.
    fn transform(
        &self,
        svg: &mut Svg,
        kind: &str,
        track: &Samples<Point>,
        value: impl Fn(&mut Svg, usize) -> Result<()>,
    ) -> Result<()> {
        if Extent::of(*track).size() < STRAY {
            return Ok(());
        }
        write!(
            svg,
            r#"<animateTransform attributeName="transform" type="{kind}" additive="sum" values=""#
        )?;
        let keys = keys(track);
        keys.clone().try_for_each(|step| value(svg, step).and_then(|()| svg.put(";")))?;
        value(svg, STEPS)?;
        svg.put(r#"" keyTimes=""#)?;
        for step in keys {
            write!(svg, "{};", rounded(step as f64 / (2 * STEPS) as f64, 5))?;
        }
        svg.put("1\"")?;
        self.close(svg)
    }

    fn close(&self, svg: &mut Svg) -> Result<()> {
        let ending = if self.repeats { r#"repeatCount="indefinite""# } else { r#"fill="freeze""# };
        writeln!(svg, r#" dur="8s" {ending}/>"#)
    }
}

/// The pixels through which a point of a body passes.
fn track(frames: &Samples<Frame>, point: Point, view: View) -> Samples<Point> {
    frames.map(|frame| view.pixel(frame.place(point)))
}

/// The steps between which steady motion stays near every sample, by Douglas and Peucker's method.
fn keys(track: &Samples<Point>) -> impl Iterator<Item = usize> + Clone + use<> {
    fn split(track: &Samples<Point>, first: usize, last: usize, is_key: &mut Samples<bool>) {
        let speed = (track[last] - track[first]) * ((last - first) as f64).recip();
        let stray = |step| (track[first] + speed * (step - first) as f64 - track[step]).length();
        let strays = (first + 1..last).map(|step: usize| (stray(step), step));
        if let Some((_, step)) = strays.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|s| s.0 > STRAY) {
            is_key[step] = true;
            split(track, first, step, is_key);
            split(track, step, last, is_key);
        }
    }
    let mut is_key = from_fn(|step| step == 0 || step == STEPS);
    split(track, 0, STEPS, &mut is_key);
    (0..=STEPS).filter(move |&step| is_key[step])
}
