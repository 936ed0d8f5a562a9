//! Lists of coordinates, and the arcs of a `CIRCULARSTRING`.

use std::str::FromStr;

use wkt::Wkt;

use crate::files::error::{FileError, Result, bail, ensure};
use crate::files::message::quoted;
use crate::files::text::comment_length;
use crate::{ArcVertex, Point};

/// Coordinates go to the crate in batches, since it needs 48 bytes for each.
const BATCH: usize = 1024;

/// Reads coordinates up to the next bracket, or `only_one`. Each has as many `numbers` as the tag
/// says, or else as the first has. After a fault, `rest` starts at the faulty coordinate.
pub fn read(rest: &mut &str, numbers: Option<usize>, only_one: bool) -> Result<Vec<ArcVertex>> {
    let mut vertices = Vec::new();
    let mut numbers = numbers;
    let mut more = true;
    while more {
        let (mut batch, mut starts) = (String::new(), Vec::new());
        while more && starts.len() < BATCH {
            *rest = rest.trim_start();
            starts.push(*rest);
            copy_coordinate(rest, &mut batch);
            numbers.get_or_insert_with(|| batch.split_whitespace().count());
            more = !only_one && rest.starts_with(',');
            *rest = &rest[usize::from(more)..];
            batch.push(',');
        }
        batch.pop();
        let numbers = numbers.unwrap_or(2);
        if parse(&batch, numbers, &mut vertices).is_none() {
            let mut each = batch.split(',').zip(starts);
            let bad = each.find(|(one, _)| parse(one, numbers, &mut vertices).is_none());
            let (coordinate, start) = bad.unwrap_or((&batch, rest));
            *rest = start;
            return Err(fault(coordinate, numbers));
        }
    }
    Ok(vertices)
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

fn parse(list: &str, numbers: usize, vertices: &mut Vec<ArcVertex>) -> Option<()> {
    let dimension = ["", "Z", "ZM"].get(numbers.checked_sub(2)?)?;
    match Wkt::<f64>::from_str(&format!("LINESTRING {dimension}({list})")).ok()? {
        Wkt::LineString(line) => {
            vertices.extend(line.coords().iter().map(|c| ArcVertex::new(c.x, c.y, 0.0)));
            Some(())
        }
        _ => None,
    }
}

fn fault(coordinate: &str, numbers: usize) -> FileError {
    let coordinate = coordinate.trim();
    let mut words = coordinate.split_whitespace();
    let count = words.clone().count();
    FileError::invalid(match words.find(|word| !word.parse().is_ok_and(f64::is_finite)) {
        Some(word) => format!("{} is not a finite number", quoted(word)),
        None if count == 0 => format!("expected a coordinate, as \"x y\""),
        None if count == 1 => format!(
            "the coordinate {} has one number: write \"x y\", with decimal points",
            quoted(coordinate)
        ),
        None => {
            let expected = if numbers > 4 { 2 } else { numbers };
            format!("the coordinate {} has {count} numbers, not {expected}", quoted(coordinate))
        }
    })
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
    let size = sine.hypot(cosine);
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
