//! Tables of outlines: a row for each vertex, or a column of WKT.

use super::assign::rank;
use super::cells::{self, is_comment};
use super::ecsv;
use super::polygons::Polygons;
use super::reader::Table;
use super::role::{Holds, Role};
use super::seams::Watch;
use super::search::Search;
use crate::files::error::{Result, bail, check_vertex_count, ensure};
use crate::files::figure::scaled;
use crate::files::options::ReadOptions;
use crate::files::source::{Part, Source};
use crate::files::unit::AngleUnit;
use crate::files::wkb;
use crate::files::wkt;
use crate::limits::MAX_VERTICES;
use crate::memory::TryGrow;
use crate::{ArcVertex, Outline};

const BODY_NAMES: [&str; 8] = ["polygon", "body", "arm", "outline", "shape", "part", "name", "id"];

const X: usize = 0;
const Y: usize = 1;
const BODY: usize = 2;
const RING: usize = 3;
const BULGE: usize = 4;
const CONFIGURATION: usize = 5;
const ANGLE: usize = 6;

fn vertex_roles() -> [Role<'static>; 7] {
    [
        Role::new(&["x"], Holds::Length),
        Role::new(&["y"], Holds::Length),
        Role::new(&BODY_NAMES, Holds::Text).optional(),
        Role::new(&["ring"], Holds::Text).optional(),
        Role::new(&["bulge"], Holds::Number).optional(),
        // These two are only looked for.
        Role::new(&["configuration", "config"], Holds::Text).optional(),
        Role::new(&["angle", "theta", "rotation"], Holds::Angle).optional(),
    ]
}

const WKT: usize = 0;
const WKT_BODY: usize = 1;

fn wkt_roles() -> [Role<'static>; 2] {
    [
        Role::new(&["wkt", "geometry", "geom", "the geom"], Holds::Geometry),
        Role::new(&BODY_NAMES, Holds::Text).optional(),
    ]
}

/// Where the header starts, if one has the titles for these roles.
fn header_start(text: &str, roles: &[Role], options: &ReadOptions) -> Option<usize> {
    Some(Search::new(text, roles, options).titled().ok()??.start)
}

pub fn has_header(text: &str, options: &ReadOptions) -> bool {
    ecsv::is_mark(text)
        || header_start(text, &vertex_roles(), options).is_some()
        || header_start(text, &wkt_roles(), options).is_some()
}

pub fn read(text: &str, source: Source) -> Result<Vec<Part>> {
    let roles = vertex_roles();
    let [of_vertices, of_wkt] =
        [&roles[..], &wkt_roles()].map(|roles| header_start(text, roles, source.options));
    let is_chosen = source.options.columns.iter().any(|(role, _)| role.eq_ignore_ascii_case("x"));
    let has_wkt = of_wkt.is_some_and(|wkt| {
        of_vertices.is_none_or(|vertices| {
            wkt < vertices || wkt == vertices && (!is_chosen || source.options.more_tables)
        })
    });
    if has_wkt {
        return read_wkt_column(&Table::open(text, source, &wkt_roles(), AngleUnit::Rad)?, source);
    }
    let table = Table::open(text, source, &roles, AngleUnit::Rad)?;
    ensure!(
        !table.has(CONFIGURATION) && !table.has(ANGLE),
        "this is a table of poses, not of vertices: give the shapes as FILE and this as --poses. If \
         it does hold vertices, say so with --column {}=",
        roles[if table.has(ANGLE) { ANGLE } else { CONFIGURATION }].name()
    );
    let (header, rows) = (table.header(), &text[table.header().end..]);
    if text.len() > 4 * MAX_VERTICES && source.options.rows.is_empty() {
        let is_row = |line: &&str| line.bytes().any(|b| b.is_ascii_digit()) && !is_comment(line);
        check_vertex_count(rows.lines().filter(is_row).take(MAX_VERTICES + 1).count())?;
    }

    let ids = untitled_ids(&table, rows).filter(|_| !table.has(BODY) && !table.is_waived(BODY));
    if let Some(column) = ids {
        source.converted(format_args!(
            "column {} has no title, and is read as the polygon",
            column + 1
        ));
    }
    let are_named = table.has(BODY) || ids.is_some();
    let watch = |column: usize| {
        let title = &header.titles[column];
        let is_height = title.words == ["z"];
        Watch::new(column, !are_named && !is_height || rank(title, &roles[BODY]).is_some())
    };
    let watched = table.others().filter(|&column| Some(column) != ids).map(watch).collect();
    let mut polygons =
        Polygons::new(&header.titles, are_named, (!table.is_waived(BODY)).then_some(watched));
    let mut count = 0;
    table.for_each_row(|row| {
        count += 1;
        check_vertex_count(count)?;
        let name = ids.map_or(row.text(BODY), |column| row.cell(column));
        let bulge = if row.text(BULGE).is_empty() { 0.0 } else { row.number(BULGE)? };
        let vertex = ArcVertex::new(row.number(X)?, row.number(Y)?, bulge);
        polygons.add(row, name, row.text(RING), vertex)
    })?;
    polygons.finish(source)
}

/// A first column with no title whose first ids repeat, as GeoPandas writes its index.
fn untitled_ids(table: &Table, rows: &str) -> Option<usize> {
    let header = table.header();
    let column =
        table.others().next().filter(|&column| column == 0 && header.titles[0].text.is_empty())?;
    let lines = rows.lines().filter(|line| !line.trim().is_empty() && !is_comment(line));
    let first = |line| cells::of(line, header.delimiter).into_iter().next().unwrap_or_default();
    let ids = Vec::from_iter(lines.take(3).map(first));
    (ids.len() == 3 && ids.iter().all(|id| !id.is_empty() && *id == ids[0])).then_some(column)
}

fn read_wkt_column(table: &Table, source: Source) -> Result<Vec<Part>> {
    let (mut parts, mut count, mut empty) = (Vec::new(), 0, 0);
    table.for_each_row(|row| {
        let outline = match row.text(WKT) {
            "" => Outline::default(),
            text if wkb::is_binary(text.as_bytes()) => bail!("{}", wkb::BINARY_ADVICE),
            text => scaled(wkt::outline(text)?, table.scale(WKT))?,
        };
        count += outline.vertices().len();
        empty += usize::from(row.text(WKT).is_empty());
        let name = Some(row.text(WKT_BODY)).filter(|name| !name.is_empty());
        parts.try_push(Part::new(name.map(String::from), outline))?;
        check_vertex_count(count)
    })?;
    if empty > 0 {
        source.assumed(format_args!("rows with no geometry, kept as empty bodies: {empty}"));
    }
    Ok(parts)
}
