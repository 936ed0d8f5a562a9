//! The manual's diagrams of two edges. The library finds their types and points, and lends its
//! colours and signs. A unit is a pixel, with y downwards.

use gpci::{IntersectionKind, Intersections, Method, Point, Shape};

use crate::common::shapes::scene_of;

#[path = "../../src/draw/glyph.rs"]
mod glyph;

const STYLE: &str = include_str!("../../src/draw/style.css");
const HEAD: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" class="gpci" role="img""#;

type Line<'a> = &'a [(f64, f64)];

/// A line with a dot at its start, an arrow at its end, and its letter beside the arrow.
fn directed(line: Line, letter: char) -> String {
    let (class, width, side) = if letter == 'a' { ("body", 6, -1.0) } else { ("hit", 2, 1.0) };
    let [(x0, y0), (x1, y1), (x, y)] = [line[0], line[line.len() - 2], line[line.len() - 1]];
    let points: String = line.iter().map(|(x, y)| format!("{x},{y} ")).collect();
    let (turn, radius) = ((y - y1).atan2(x - x1).to_degrees(), 4 + width / 2);
    let (left, top) = if y == y1 { (x, y + 5.0 + 22.0 * side) } else { (x + 20.0, y + 5.0) };
    format!(
        r#"<g class="{class}" style="fill-opacity:1"><polyline points="{points}" fill="none" stroke-width="{width}" stroke-linecap="butt"/><circle cx="{x0}" cy="{y0}" r="{radius}"/><path d="M2 0l-13-8v16z" transform="translate({x} {y}) rotate({turn:.1})"/></g><text class="verdict" x="{}" y="{top}">{letter}</text>"#,
        left - 10.0
    )
}

/// One cell of a diagram, and the type of its one record, if any.
fn cell(
    index: usize,
    [a, b]: [Line; 2],
    tolerance: f64,
    note: &str,
) -> (String, Option<IntersectionKind>) {
    let shape =
        |line: Line| Shape::polyline(&line.iter().map(|&p| p.into()).collect::<Vec<Point>>());
    let mut records = Intersections::new();
    let mut scene = scene_of(tolerance, [a, b].map(|line| shape(line).unwrap()));
    scene.intersect(Method::Auto, &mut records).unwrap();
    assert!(records.len() <= 1, "{note}");
    let mut svg =
        format!(r#"<g transform="translate({} {})">"#, 12 + index % 4 * 236, 46 + index / 4 * 196);
    svg += r#"<rect class="frame" width="228" height="186" rx="4"/>"#;
    let mut sign = String::new();
    if let Some(record) = records.first() {
        let (Point { x, y }, length) =
            ((record.point + record.end) * 0.5, (record.end - record.point).x);
        let class = if record.kind.is_overlap() { "hollow" } else { "sign" };
        let glyph = glyph::GLYPHS[record.kind as usize % 4];
        sign = format!(r#"<path class="{class}" d="M{x} {y}{glyph}"/>"#);
        if record.kind.is_overlap() {
            svg += &format!(
                r#"<path class="band" style="stroke-width:26;opacity:.15" d="M{} {y}h{length}"/>"#,
                record.point.x
            );
        }
    }
    if tolerance > 0.0 {
        svg += &format!(
            r#"<circle class="tolerance" cx="{}" cy="{}" r="{tolerance}"/>"#,
            b[1].0, b[1].1
        );
    }
    let kind = records.first().map(|record| record.kind);
    let name = kind.map_or("no record", IntersectionKind::name);
    svg += &[directed(a, 'a'), directed(b, 'b'), sign].concat();
    svg += &format!(
        r#"<text class="strong" x="12" y="156">{name}</text><text class="note" x="12" y="174">{note}</text></g>"#
    );
    (svg + "\n", kind)
}

fn page(title: &str, cells: &[String]) -> String {
    let height = 48 + cells.len().div_ceil(4) * 196;
    format!(
        "{HEAD} viewBox=\"0 0 960 {height}\" width=\"960\" height=\"{height}\">\n<title>{title}</title>\n<style>\n{STYLE}</style>\n\
         <rect class=\"paper\" width=\"960\" height=\"{height}\" rx=\"6\"/>\n<text class=\"verdict\" x=\"12\" y=\"30\">{title}</text>\n{}</svg>\n",
        cells.concat()
    )
}

pub fn types() -> String {
    let level = |from, to| [(from, 72.0), (to, 72.0)];
    let cases = [
        (level(24.0, 204.0), [(84.0, 122.0), (144.0, 22.0)], "a vertex of neither"),
        (level(24.0, 204.0), [(114.0, 72.0), (144.0, 22.0)], "a vertex of b only"),
        (level(94.0, 204.0), [(64.0, 122.0), (124.0, 22.0)], "a vertex of a only"),
        (level(74.0, 204.0), [(74.0, 72.0), (124.0, 22.0)], "a vertex of both"),
        (level(24.0, 160.0), level(204.0, 68.0), "holds neither start, or both"),
        (level(24.0, 160.0), level(72.0, 204.0), "holds only b's start"),
        (level(72.0, 204.0), level(24.0, 160.0), "holds only a's start"),
        (level(24.0, 204.0), level(24.0, 140.0), "both start at one point"),
    ];
    let cells = std::array::from_fn::<_, 8, _>(|index| {
        let (a, b, note) = &cases[index];
        let (svg, kind) = cell(index, [a, b], 0.0, note);
        assert_eq!(kind, Some(IntersectionKind::ALL[index]));
        svg
    });
    page("The eight types. Each edge runs from its dot to its arrow, and a is the earlier.", &cells)
}

pub fn tolerance() -> String {
    let corner = |y| [(64.0, 16.0), (114.0, y), (164.0, 16.0)];
    let edge: Line = &[(20.0, 96.0), (208.0, 96.0)];
    let cases = [
        (edge, corner(89.0), "a corner short of an edge"),
        (edge, corner(103.0), "through it: still one record"),
        (&[(30.0, 128.0), (114.0, 82.0), (198.0, 128.0)], corner(75.0), "two corners within t/2"),
        (edge, corner(70.0), "more than t apart"),
    ];
    let cells = std::array::from_fn::<_, 4, _>(|index| {
        let (a, b, note) = &cases[index];
        cell(index, [a, b], 16.0, note).0
    });
    page("With a tolerance. The dashed circle round b's corner has the radius t.", &cells)
}

/// Whole pictures, one under another.
pub fn stacked(pictures: &[&str]) -> String {
    let (mut top, mut body) = (0, String::new());
    for picture in pictures {
        body += &format!("<g transform=\"translate(0 {top})\">\n{picture}</g>\n");
        top += picture
            .split("height=\"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse::<u32>()
            .unwrap()
            + 8;
    }
    format!("{HEAD} viewBox=\"0 0 960 {top}\" width=\"960\" height=\"{top}\">\n{body}</svg>\n")
}
