//! DXF. `second_reader.py` and `draughtsman.py` try drawings that ezdxf writes.

mod cases;
mod drafted;
mod entities;
mod hatches;
mod meaning;

use gpci::Point;

use crate::common::polygons::Polygons;
use crate::run::gpci;

/// DXF from codes and values with blanks between them.
pub fn dxf(header: &str, blocks: &str, entities: &str) -> String {
    let sections = [("HEADER", header), ("BLOCKS", blocks), ("ENTITIES", entities)];
    let text = sections.map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC ")).concat();
    text.split_whitespace().chain(["0", "EOF"]).flat_map(|word| [word, "\n"]).collect()
}

fn drawing(entities: &str) -> String {
    dxf("", "", entities)
}

fn lines(points: &[(f64, f64)]) -> String {
    let line = |p: &[(f64, f64)]| {
        format!("0 LINE 10 {} 20 {} 11 {} 21 {} ", p[0].0, p[0].1, p[1].0, p[1].1)
    };
    points.windows(2).map(line).collect()
}

fn square(x: f64, y: f64, side: f64) -> String {
    lines(&[(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)])
}

#[track_caller]
fn regions(options: &str, drawing: &str) -> Vec<Polygons> {
    gpci(&format!("offset - --distance=0 --max-error 1e-4 {options}"), drawing).regions()
}

/// Each body's area, which flattening may add a little to but never take from.
#[track_caller]
fn assert_areas(options: &str, drawing: &str, expected: &[f64]) {
    let areas: Vec<f64> = regions(options, drawing).iter().map(Polygons::area).collect();
    assert_eq!(areas.len(), expected.len(), "{areas:?}");
    for (area, expected) in areas.iter().zip(expected) {
        assert!((expected - 1e-9..expected + 0.02).contains(area), "{area} against {expected}");
    }
}

/// A closed polyline, with these codes.
fn block(codes: &str, [x, y, width, height]: [f64; 4]) -> String {
    let (right, top) = (x + width, y + height);
    format!(
        "0 LWPOLYLINE {codes} 70 1 10 {x} 20 {y} 10 {right} 20 {y} 10 {right} 20 {top} 10 {x} 20 {top} "
    )
}

fn circle(codes: &str, x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE {codes} 10 {x} 20 {y} 40 {radius} ")
}

/// Gives each entity these codes.
fn styled(codes: &str, entities: &str) -> String {
    entities.replace("0 LINE ", &format!("0 LINE {codes} "))
}

/// Whether some body has each point.
#[track_caller]
fn solid_at<const N: usize>(options: &str, drawing: &str, points: [(f64, f64); N]) -> [bool; N] {
    let regions = regions(options, drawing);
    points.map(|(x, y)| regions.iter().any(|region| region.holds(Point::new(x, y))))
}

/// The reading goes through with a note that has these words, and a strict one does not.
#[track_caller]
fn assert_assumed(options: &str, drawing: &str, words: &[&str]) {
    let line = format!("offset - --distance=0 --file-unit mm {options}");
    gpci(&line, drawing).ends(0).notes(words);
    gpci(&format!("{line} --strict"), drawing).refuses(words);
}

#[track_caller]
fn assert_certain(options: &str, drawing: &str) {
    gpci(&format!("offset - --distance=0 --file-unit mm --strict {options}"), drawing).ends(0);
}
