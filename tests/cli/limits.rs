//! Files past the limits, and damaged files.

use std::process::Command;

use crate::common::random::Random;
use crate::drawings::dxf;
use crate::run::{GPCI, Run, file, gpci, run};

/// Runs with this many megabytes of address space.
fn capped(megabytes: u32, line: &str, input: impl AsRef<[u8]>) -> Run {
    let script = format!("ulimit -v {} && exec \"$0\" {line}", megabytes * 1024);
    run(Command::new("sh").args(["-c", &script, GPCI]), input.as_ref())
}

#[test]
fn a_file_past_512_mb_is_refused_unread() {
    let path = file("huge.wkt", "");
    std::fs::File::create(&path).unwrap().set_len(512 * 1024 * 1024 + 1).unwrap();
    capped(100, &format!("check {path}"), "").refuses(&["512 MB"]);
    std::fs::remove_file(path).unwrap();
}

#[test]
fn too_many_vertices_are_refused_before_they_are_stored() {
    let many =
        |start: &str, vertex: &str, end: &str| [start, &vertex.repeat(20_000_000), end].concat();
    let refused = |text: String| capped(500, "check -", text).refuses(&["20 million vertices"]);
    refused(many("LINESTRING (", "1 2,", "3 4)"));
    refused(many(r#"{"type":"LineString","coordinates":["#, "[1,2],", "[3,4]]}"));
    refused(many("0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n", "10\n1\n20\n2\n", "10\n3\n20\n4\n"));
    refused(many("x,y\n", "1,2\n", "3,4\n"));
    let (shape, bodies) = ("1 2,3 4,".repeat(5000), r#"{"shape":"a"},"#.repeat(2001));
    refused(format!(r#"{{"shapes":{{"a":"LINESTRING ({shape}0 0)"}},"bodies":[{bodies}]}}"#));
}

#[test]
fn deep_nesting_is_refused() {
    let nested = |depth| "GEOMETRYCOLLECTION (".repeat(depth) + "POINT (0 0)" + &")".repeat(depth);
    gpci("check -", nested(63)).ends(0);
    for text in [
        nested(64),
        nested(100_000),
        "COMPOUNDCURVE (".repeat(100_000),
        format!(r#"{{"type":"Feature","properties":{}"#, "[".repeat(100_000)),
        r#"{"type":"GeometryCollection","geometries":["#.repeat(100_000),
        format!(r#"{{"shapes":{{"a":"{}"}},"bodies":[]}}"#, nested(100_000)),
        dxf("", "0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK", "0 INSERT 2 a"),
    ] {
        gpci("check -", text).refuses(&["limit of 64"]);
    }
    let groups = "102 {A ".repeat(100_000) + &"1001 A 1002 { ".repeat(100_000);
    gpci("check -", dxf("", "", &format!("0 CIRCLE 10 0 20 0 40 1 {groups}"))).ends(0);
}

#[test]
fn blocks_that_multiply_are_refused_before_they_are_placed() {
    let doubling = |i| format!("0 BLOCK 2 b{i} 0 INSERT 2 b{0} 0 INSERT 2 b{0} 0 ENDBLK ", i + 1);
    let blocks = (0..60).map(doubling).collect::<String>() + "0 BLOCK 2 b60 0 ENDBLK";
    for insert in ["0 INSERT 2 b0", "0 INSERT 2 b60 70 30000 71 30000 44 1 45 1"] {
        capped(100, "check -", dxf("", &blocks, insert)).refuses(&["20 million"]);
    }
}

#[test]
fn too_many_records_and_too_fine_errors_are_refused() {
    gpci("intersect examples/miradas.wkt --max-records 2", "").refuses(&["limit"]);
    gpci("check examples/miradas.wkt --tolerance 1e-25", "").refuses(&["tolerance"]);
    let ellipse = dxf("", "", "0 ELLIPSE 10 0 20 0 11 4 21 0 40 0.5");
    capped(100, "check - --max-error 1e-25", ellipse).refuses(&["max_error"]);
}

#[test]
fn running_out_of_memory_is_an_error() {
    capped(60, "check -", "POINT (0 0)\n".repeat(1_000_000)).refuses(&["out of memory"]);
}

#[test]
fn damaged_files_never_crash() {
    let example = |name| std::fs::read_to_string(format!("examples/{name}")).unwrap();
    let samples = [
        example("bracket.dxf"),
        example("sdss.json"),
        "polygon;x;y\na;0;0\na;4,5;0\na;4;3\n\"b\";2;-1\nb;3;-1\nb;3;5\n".into(),
        "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0, 4 0), CIRCULARSTRING (4 0, 2 2, 0 0))))".into(),
        r#"{"type":"Feature","id":1,"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,3]]]}}"#.into(),
        dxf(
            "",
            "0 BLOCK 2 a 0 LWPOLYLINE 70 1 43 1 10 0 20 0 42 1 10 4 20 0 0 ENDBLK",
            "0 INSERT 2 a 41 2 50 9 0 ELLIPSE 10 9 20 9 11 4 21 0 40 0.5 0 SPLINE 70 1 11 1 21 5 11 2 \
             21 7 11 4 21 5 0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 20 20 0 10 23 20 6 10 26 20 0",
        ),
    ];
    let words =
        ["", "0", "-1", "1e29", "1e-300", "1e308", "NaN", "é", "\"", "(", ")", ",", "\n", "[", "#"];
    let rounds = std::env::var("GPCI_DAMAGE_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    let mut random = Random(11);
    for sample in samples.iter().cycle().take(rounds * samples.len()) {
        let mut parts: Vec<&str> = sample.split_inclusive([' ', '\n', ',', ';']).collect();
        let changed: Vec<String> = (0..2)
            .map(|_| {
                format!("{}{}", words[random.below(words.len())], &parts[0][parts[0].len() - 1..])
            })
            .collect();
        for word in &changed[..1 + random.below(2)] {
            let at = random.below(parts.len());
            parts[at] = if random.below(4) == 0 { parts[random.below(parts.len())] } else { word };
        }
        let (text, command) =
            (parts.concat(), ["check -", "offset - --distance=1"][random.below(2)]);
        let run = gpci(command, &text);
        let is_sound = matches!(run.status, Some(0..=2)) && !run.err.contains("panicked");
        assert!(is_sound, "{command}\n{text}\n{run:#?}");
    }
}
