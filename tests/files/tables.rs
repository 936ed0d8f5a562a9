//! Tables of vertices: their titles, their units, and where one polygon ends.

use gpci::NoteKind;

use crate::reading::{assumes, collides, notes, read, refuses, wkt};

fn triangle(size: f64) -> [String; 1] {
    [format!("POLYGON ((0 0, {size} 0, 0 {size}, 0 0))")]
}

/// A triangle of size 1 under a header of two columns.
fn under(header: &str, delimiter: &str) -> String {
    format!("{header}\n0{delimiter}0\n1{delimiter}0\n0{delimiter}1\n")
}

#[test]
fn the_usual_spellings_are_understood() {
    let titles = [
        ("X_FP (in)", 25.4),
        ("xFocal [cm]", 10.0),
        ("XFocal_cm", 10.0),
        ("x (meter)", 1e3),
        ("x (micrometers)", 1e-3),
        ("x [µm]", 1e-3),
        ("x / m", 1e3),
        ("x in inches", 25.4),
        ("x (in cm)", 10.0),
        ("x (in.)", 25.4),
        ("xcm", 10.0),
        ("xposinch", 25.4),
        ("x_cm_fp", 10.0),
        ("FLAT_X", 1.0),
        ("xWok", 1.0),
        ("XPOS", 1.0),
        ("POINT_X", 1.0),
        ("x-coordinate", 1.0),
        ("x\u{A0}(Feet)", 304.8),
        ("x_gantry (cm)", 10.0),
    ];
    for (x, size) in titles {
        let y = x.replacen('x', "y", 1).replacen('X', "Y", 1);
        for delimiter in [",", ";", "\t", " | ", "   "] {
            for mark in ["", "# "] {
                let table = under(&format!("{mark}{x}{delimiter}{y}"), delimiter);
                assert_eq!(wkt(&read(&table, "strict")), triangle(size), "{table}");
            }
        }
    }
    for header in ["x,y\ncm,cm", "x,y\n[cm],[cm]", "| x (cm) | y (cm) |\n|---|---|"] {
        let table = if header.starts_with('|') {
            format!("{header}\n|0|0|\n|1|0|\n|0|1|")
        } else {
            under(header, ",")
        };
        assert_eq!(wkt(&read(table, "strict")), triangle(10.0));
    }
    let printed = "name  x   y   z\n      cm  cm  mm\n---- --- --- ---\na 0 0 0\na 1 0 0\na 0 1 0";
    assert_eq!(wkt(&read(printed, "strict")), triangle(10.0));
}

#[test]
fn what_is_not_understood_is_refused_with_the_option_that_helps() {
    for header in [
        "x (furlong),y (furlong)",
        "x_furlong,y_furlong",
        "x_px,y_px",
        "x [arcsec],y [arcsec]",
        "x (10 mm),y (10 mm)",
        "dx,dy",
        "x_err,y_err",
        "xm,ym",
        "east,north",
        "RA (deg),Dec (deg)",
        "x,y\ncm,ells",
        "# r,theta",
        "\"radial\ndistance\",\"polar\nangle\"",
    ] {
        refuses(under(header, ","), "", &["--column"]);
    }
    refuses(under("radial distance  polar angle", " "), "", &["--column"]);
    refuses(under("r,theta", " "), "", &["--column"]);
    refuses("x_fp,y_fp,x_wok,y_wok\n0,0,0,0", "", &["--column", "\"x_wok\""]);
    refuses("x_mm,x_in,y\n0,0,0", "", &["two columns", "--column"]);
    refuses(under("x (in),y (in)\ncm,cm", ","), "", &["also given as"]);
    refuses(under("x (in),y (cm)", ","), "unit=file", &["different units"]);
    refuses("id kind x y z\n1 pin 0 0 5\n2 1 0 5\n", "", &["line 3", "which is empty"]);
    refuses("name,x,y\na,0,0\n\",1,0\n\",1,1\na,0,1", "", &["line 3", "quotation mark"]);
}

#[test]
fn a_unit_is_never_dropped_in_silence() {
    for (header, words) in [
        ("# units: inches\nx,y", "inches"),
        ("All dimensions in m\nx,y", "in m"),
        ("x,y\n# [cm]", "[cm]"),
        ("x (in),y", "as the others are"),
        ("x (deg),y (deg)", "\"deg\""),
        ("# east,north", "taken as a title"),
    ] {
        assumes(&read(under(header, ","), ""), words);
        refuses(under(header, ","), "strict", &["strict", words]);
    }
    assumes(&read("x,y,x.1,y.1\n0,0,5,5\n1,0,6,5\n0,1,5,6", ""), "\"x.1\"");
    assumes(&read("0,1\n0.0,0.0\n1.0,0.0\n0.0,1.0", ""), "titles 0 and 1");
    assert_eq!(wkt(&read(under("# in mm", " "), "strict")), triangle(1.0));
    assumes(&read("x,y,radius\n0,0,1\n1,0,1\n0,1,1", ""), "\"radius\"");
    for (header, flags) in [("# in mm\nx,y", "strict"), ("# inches\nx,y", "strict; file-unit=in")] {
        assert!(notes(&read(under(header, ","), flags), NoteKind::Skipped).contains("a comment"));
    }
    assert!(read(under("# made in house, 3 m long ago\nx,y", ","), "").notes().is_empty());
}

#[test]
fn ecsv_gives_its_delimiter_and_its_units() {
    let head = |rest: &str| format!("# %ECSV 1.0\n# ---\n{rest}# meta: {{ not: [yaml\n");
    let flow = "# datatype:\n# - {name: note, datatype: string, description: 'unit: m, or\n#     so'}\n\
                # - {name: x, unit: &a cm, meta: {unit: km}}\n# - {unit: *a, name: y}\n";
    let block = "# datatype:\n# - name: note\n# - name: x\n#   unit: cm\n# - name: y\n#   unit: cm\n# delimiter: ','\n";
    for table in [
        head(flow) + "note x y\n\"\" 0 0\n\"a b\"  1 0\n\"\" 0 1\n",
        head(block) + "note,x,y\n,0,0\na b,1,0\n,0,1\n",
    ] {
        assert_eq!(wkt(&read(&table, "strict")), triangle(10.0));
        refuses(table.replace("cm", "pix"), "", &["\"pix\"", "--column"]);
        refuses(table.replace("name: y", "name: z"), "", &["different columns"]);
        refuses(table.repeat(2), "", &["second ECSV"]);
    }
    refuses(head("# datatype: [{name: x\n") + "x y\n", "", &["ECSV header"]);
}

#[test]
fn columns_and_rows_can_be_chosen() {
    let table =
        "kind,n,u (px),v (px),x,y\nPOS,1,0,0,9,9\nFIF,2,7,7,9,9\nPOS,1.0,1,0,9,9\nETC,1,0,1,9,9\n";
    let chosen = "column=x=u; column=y=V (px); file-unit=cm; strict";
    for rows in ["rows=kind=pos; rows=kind=ETC", "rows=n=1"] {
        assert_eq!(wkt(&read(table, &format!("{chosen}; {rows}"))), triangle(10.0));
    }
    refuses(table, "rows=kind=POSS", &["no row has \"POSS\"", "\"FIF\""]);
    refuses(table, "rows=knid=POS", &["\"knid\" was chosen"]);
    refuses(table, "column=x=w", &["\"w\" was chosen"]);
    refuses(table, "column=ex=u", &["\"u\" was chosen"]);
    refuses(table, "column=x=n; column=y=n", &["two roles"]);
    refuses("POINT (0 0)", "column=x=u", &["no table has it"]);
    let by_number = "column=polygon=1; column=x=4; column=y=3";
    assert_eq!(wkt(&read("a p 0 0\na q 0 1\na r 1 0", by_number)), triangle(1.0));
    assert_eq!(wkt(&read(under("east,north", ","), "column=x=1; column=y=2")), triangle(1.0));
    assert_eq!(wkt(&read("x,y,theta\n0,0,1\n1,0,2\n0,1,3", "column=angle=")), triangle(1.0));
    let footprints =
        read("name,footprint\na,POINT (1 2)\nb,\n", "column=wkt=footprint; file-unit=cm");
    assert_eq!(wkt(&footprints), ["POINT (10 20)", "POLYGON EMPTY"]);
    assumes(&footprints, "no geometry");
}

const FIRST: [&str; 4] = ["0,0", "10,0", "10,4", "0,4"];
const SECOND: [&str; 4] = ["8,2", "14,2", "14,9", "8,9"];

/// Two squares that overlap. `cell` gives what stands before a vertex, from its square and its number.
fn squares(
    header: &str,
    is_closed: bool,
    between: &str,
    cell: fn(usize, usize) -> String,
) -> String {
    let rows = |square: usize, ring: [&str; 4]| -> String {
        (0..4 + usize::from(is_closed))
            .map(|at| format!("{}{}\n", cell(square, at), ring[at % 4]))
            .collect()
    };
    format!("{header}\n{}{between}{}", rows(0, FIRST), rows(1, SECOND))
}

#[test]
fn any_sign_of_a_second_polygon_gives_two_bodies_or_a_refusal() {
    let nothing = |_, _| String::new();
    for between in ["", "\n", ",\n", "# the second\n", "x,y\n"] {
        let closed = read(squares("x,y", true, between, nothing), "");
        assert!(closed.body_count() == 2 && collides(&closed), "{between:?}");
        if !between.is_empty() {
            let open = squares("x,y", false, between, nothing);
            refuses(&open, "", &["ambiguous", "--column polygon="]);
            assert_eq!(read(open, "column=polygon=").body_count(), 1);
        }
    }
    for title in ["index", "Unnamed: 0", "teil", "z"] {
        let ids = squares(&format!("{title},x,y"), false, "", |square, _| format!("{square},"));
        refuses(&ids, "", &[title, "ambiguous"]);
        assert!(collides(&read(ids, &format!("column=polygon={title}; strict"))));
        refuses(
            squares(&format!("{title},x,y"), false, "", |_, at| format!("{at},")),
            "",
            &["starts again"],
        );
    }
    refuses(
        squares("name,loop,x,y", false, "", |square, _| format!("a,{square},")),
        "",
        &["\"loop\""],
    );
    for is_closed in [false, true] {
        refuses(
            squares("name,x,y", is_closed, "name,x,y\n", |_, _| "a,".into()),
            "",
            &["header comes again"],
        );
    }
}

#[test]
fn one_polygon_stays_one() {
    let hexagon = ["0,0", "2,-1", "4,0", "4,2", "2,3", "0,2"];
    let expected = ["POLYGON ((0 0, 2 -1, 4 0, 4 2, 2 3, 0 2, 0 0))"];
    let rows = |row: &dyn Fn(usize) -> String| {
        (0..6).map(|at| row(at) + hexagon[at] + "\n").collect::<String>()
    };
    let halves =
        |seam: &str, start: &str| rows(&|at| format!("{}{start}", if at == 3 { seam } else { "" }));
    for table in [
        format!(",x,y\n{}", rows(&|at| format!("{at},"))),
        format!("x,y\n{}", rows(&|_| "\n".into())),
        format!("x,y\n{}0,0\n", halves("\n", "")),
        format!("x,y\n{}", halves("# 9,9\n", "")),
        format!("name,x,y\n{}", halves("name,x,y\n", "a,")),
        format!("name,metal,x,y\n{}", rows(&|at| format!("a,{},", ["tin", "lead"][at / 3]))),
        format!(
            "name,x,y\n{}",
            rows(&|at| format!("{},", ["é 1", "e\u{301}\u{A0}1", "é  1\u{200B}"][at / 2]))
        ),
    ] {
        assert_eq!(wkt(&read(&table, "strict")), expected, "{table}");
    }
    let parted = read(format!("x,y\n{}", halves("\n", "")), "");
    assert_eq!(wkt(&parted), expected);
    assumes(&parted, "read as one polygon");
}

#[test]
fn closed_rings_under_one_name_are_holes_only_if_they_run_the_other_way() {
    let plate = |inner: &str| {
        format!(
            "name,x,y\na,0,0\na,9,0\na,9,9\na,0,9\na,0,0\na,2,2\n{inner}a,2,2\nb,3,3\nb,3.1,3\nb,3,3.1\n"
        )
    };
    assert!(!collides(&read(plate("a,2,7\na,7,2\n"), "")));
    assert!(collides(&read(plate("a,7,2\na,2,7\n"), "")));
    refuses(plate("a,2,7\na,7,2\n"), "strict", &["several closed rings"]);
}
