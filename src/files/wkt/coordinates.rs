//! Lists of coordinates, and the arcs of a `CIRCULARSTRING`.

use crate::files::error::{Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::text::comment_length;
use crate::interrupt::poll_at;
use crate::memory::TryGrow;
use crate::{ArcVertex, Point};

/// Reads coordinates up to the next bracket, or `only_one`. Each has as many `numbers` as the tag
/// says, or else as the first has. After a fault, `rest` starts at the faulty coordinate.
pub fn read(rest: &mut &str, mut numbers: Option<usize>, only_one: bool) -> Result<Vec<ArcVertex>> {
    let (mut vertices, mut coordinate) = (Vec::new(), String::new());
    loop {
        poll_at(vertices.len())?;
        let start = rest.trim_start();
        *rest = start;
        coordinate.clear();
        copy_coordinate(rest, &mut coordinate);
        let numbers = *numbers.get_or_insert_with(|| coordinate.split_whitespace().count());
        vertices.try_push(parse(coordinate.trim(), numbers).inspect_err(|_| *rest = start)?)?;
        match rest.strip_prefix(',') {
            Some(after) if !only_one => *rest = after,
            _ => return Ok(vertices),
        }
    }
}

/// Copies the text up to the next comma or bracket, without comments or typeset characters.
fn copy_coordinate(rest: &mut &str, out: &mut String) {
    while let Some(c) = rest.chars().next().filter(|c| !matches!(c, ',' | '(' | ')')) {
        let comment = comment_length(rest.as_bytes());
        out.push(match c {
            _ if comment.is_some() || c.is_whitespace() => ' ',
            '−' => '-',
            _ => c,
        });
        *rest = &rest[comment.unwrap_or(c.len_utf8())..];
        // This is a fault. Going on would search the file again at every unclosed comment.
        if c == '/' && comment.is_none() {
            return;
        }
    }
}

fn parse(coordinate: &str, numbers: usize) -> Result<ArcVertex> {
    let (mut place, mut count) = ([0.0; 2], 0);
    for word in coordinate.split_whitespace() {
        match (place.get_mut(count), word.parse::<f64>()) {
            (Some(slot), Ok(number)) if !number.is_nan() => *slot = number,
            // A height or a measure is not used, so it may be missing or not finite.
            (None, Ok(_)) => {}
            (None, _)
                if ["null", "none", "na"].iter().any(|none| word.eq_ignore_ascii_case(none)) => {}
            _ => bail!("{} is not a finite number", quoted(word)),
        }
        count += 1;
    }
    let expected = if numbers > 4 { 2 } else { numbers };
    match count {
        0 => bail!("expected a coordinate, as \"x y\""),
        1 => bail!(
            "the coordinate {} has one number: write \"x y\", with decimal points",
            quoted(coordinate)
        ),
        _ if count != expected => {
            bail!("the coordinate {} has {count} numbers, not {expected}", quoted(coordinate))
        }
        _ => Ok(ArcVertex::new(place[0], place[1], 0.0)),
    }
}

/// The arcs through a start, a point on the way and an end, each end starting the next.
pub fn arcs(points: &[ArcVertex]) -> Result<Vec<ArcVertex>> {
    let count = points.len();
    ensure!(count >= 3 && count % 2 == 1, "a CIRCULARSTRING has 3, 5, 7, ... points, not {count}");
    let mut vertices = Vec::with_capacity(count / 2 + 1);
    for three in points.windows(3).step_by(2) {
        let (start, via, end) = (three[0].point, three[1].point, three[2].point);
        if start == end {
            // A whole circle, across which `via` lies.
            vertices.extend([start, via].map(|point| ArcVertex { point, bulge: 1.0 }));
        } else {
            vertices.push(ArcVertex { point: start, bulge: bulge(start, via, end)? });
        }
    }
    vertices.extend(points.last());
    Ok(vertices)
}

/// The path turns at `via` by half the arc's sweep, and the bulge is the tangent of half of that.
fn bulge(start: Point, via: Point, end: Point) -> Result<f64> {
    let (first, second) = (via - start, end - via);
    let (sine, cosine) = (first.cross(second), first.dot(second));
    let size = libm::hypot(sine, cosine);
    if sine == 0.0 && cosine < 0.0 {
        bail!("no arc passes through ({}, {}): it is in line with both ends", via.x, via.y);
    }
    Ok(if sine == 0.0 {
        0.0
    } else if cosine >= 0.0 {
        sine / (size + cosine)
    } else {
        (size - cosine) / sine
    })
}
