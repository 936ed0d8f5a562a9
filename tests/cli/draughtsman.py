"""Checks drawings that ezdxf writes as a draughtsman would, against the solids that they show.

    python3 tests/cli/draughtsman.py target/release/gpci

Needs ezdxf and shapely.
"""

import math
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import ezdxf.path
import shapely  # type: ignore[import-untyped]

ERROR = 1e-3
FORMS = [("R2000", "asc"), ("R2010", "bin"), ("R2018", "asc")]


@dataclass
class Reader:
    gpci: str
    path: Path
    form: str

    def bodies(self, drawing: Any, *options: str) -> list[Any]:
        drawing.saveas(self.path, fmt=self.form)
        command = [self.gpci, "offset", str(self.path), "--distance=0", f"--max-error={ERROR}"]
        run = subprocess.run([*command, *options], capture_output=True, text=True, check=False)
        assert run.returncode == 0, run.stderr
        return [shapely.from_wkt(line) for line in run.stdout.splitlines()]

    def expect(self, drawing: Any, solids: list[Any], *options: str) -> None:
        bodies = self.bodies(drawing, *options)
        assert len(bodies) == len(solids), f"{len(bodies)} bodies with {options}"
        for body, solid in zip(bodies, solids, strict=True):
            assert body.buffer(2 * ERROR).covers(solid), f"not covered with {options}"
            assert solid.buffer(3 * ERROR).covers(body), f"too much with {options}"


def disc(x: float, y: float, radius: float) -> Any:
    return shapely.Point(x, y).buffer(radius, quad_segs=256)


def new(version: str) -> Any:
    return ezdxf.filemanagement.new(version, setup=["linetypes", "styles", "dimstyles"], units=4)


def rectangle(space: Any, bounds: tuple[float, float, float, float], **style: Any) -> None:
    corners = shapely.box(*bounds).exterior.coords
    for index in (2, 0, 3, 1):
        space.add_line(corners[index], corners[index + 1], style)


def check_hatch(reader: Reader, version: str, seed: int) -> None:
    """Every kind of edge, either way round, with islands, in a block that may be mirrored."""
    pick = random.Random(seed)
    drawing = new(version)
    block = drawing.blocks.new("part")
    hatch = block.add_hatch(dxfattribs={"extrusion": (0, 0, pick.choice([1, -1]))})
    hatch.set_pattern_fill("ANSI31")
    hatch.set_seed_points([(1, 1)])
    edges = hatch.paths.add_edge_path(flags=1)
    is_ccw = pick.random() < 0.5
    way = 1 if is_ccw else -1
    tilt, ratio = pick.uniform(-0.3, 0.3), pick.uniform(0.3, 0.9)
    major = (8 * math.sin(tilt), 8 * math.cos(tilt))
    angles = (pick.uniform(5, 40), pick.uniform(140, 175))
    arc = edges.add_arc((20, 0), 8, -70, 70, ccw=is_ccw)
    ellipse = edges.add_ellipse((-20, 0), major, ratio, *angles, ccw=is_ccw)
    ends = [edge.real_start_point for edge in (arc, ellipse)]
    starts = [edge.real_end_point for edge in (arc, ellipse)]
    line = edges.add_line(starts[1], ends[0])
    controls = [starts[0], (8, 16 * way), (0, 6 * way), (-8, 14 * way), ends[1]]
    spline = edges.add_spline(control_points=controls, weights=[1, 2, 1, 0.5, 1], degree=3)
    edges.edges = [arc, spline, ellipse, line]
    hatch.paths.add_polyline_path([(-3, -2, 0), (3, -2, 0.7), (3, 2, 0), (-3, 2, -0.2)], flags=16)
    hatch.paths.add_edge_path(flags=16).add_arc((12, 0), 2, ccw=is_ccw)
    hatch.paths.add_edge_path(flags=16).add_ellipse((-12, 0), (2, 1), 0.5, ccw=is_ccw)
    style = {"rotation": pick.uniform(0, 360), "xscale": pick.choice([1, -1, 1.5])}
    matrix = drawing.modelspace().add_blockref("part", (5, 7), style).matrix44()

    # The paths of ezdxf only approximate its curves.
    paths = [path.transform(matrix) for path in ezdxf.path.from_hatch(hatch)]
    rings = [[(at.x, at.y) for at in path.flattening(ERROR)] for path in paths]
    expected = shapely.Polygon(rings[0], rings[1:])
    [body] = reader.bodies(drawing, "--strict")
    assert len(body.interiors) == 3, f"seed {seed}"
    assert body.boundary.hausdorff_distance(expected.boundary) < 0.1, f"seed {seed}"


def check_flange(reader: Reader, version: str) -> None:
    """A part with hidden edges, axes, hatching and dimensions, on a sheet in a layout."""
    drawing = new(version)
    for layer, linetype in [("Outline", "Continuous"), ("Axes", "CENTER"), ("Hidden", "DASHED")]:
        drawing.layers.add(layer, linetype=linetype)
    model = drawing.modelspace()
    bolt = drawing.blocks.new("bolt")
    bolt.add_circle((0, 0), 3)
    bolt.add_circle((0, 0), 5, {"linetype": "DASHED2"})
    bolt.add_line((-7, 0), (7, 0), {"layer": "Axes"})
    bolt.add_attdef("SIZE", (4, 4))
    places = [(40 * math.cos(turn), 40 * math.sin(turn)) for turn in (0.3, 2, 4, 5)]
    model.add_circle((0, 0), 50, {"layer": "Outline"})
    model.add_circle((0, 0), 10, {"layer": "Outline"})
    hatch = model.add_hatch(dxfattribs={"layer": "Hatching"})
    hatch.set_pattern_fill("ANSI31")
    for centre, radius in [((0, 0), 50), ((0, 0), 10), *((place, 3) for place in places)]:
        hatch.paths.add_edge_path().add_arc(centre, radius)
    for place in places:
        model.add_blockref("bolt", place, {"layer": "Outline"}).add_auto_attribs({"SIZE": "M6"})
    model.add_circle((0, 0), 40, {"layer": "Axes"})
    mark = drawing.blocks.new("mark")
    mark.add_line((-60, 0), (60, 0), {"linetype": "BYBLOCK"})
    model.add_blockref("mark", (0, 0), {"linetype": "DASHDOT"})
    model.add_blockref("mark", (0, 0), {"layer": "Axes", "rotation": 90})
    model.add_lwpolyline([(6, 8), (6, 14), (-6, 14), (-6, 8)], dxfattribs={"layer": "Hidden"})
    model.add_linear_dim((0, 70), (-50, 0), (50, 0)).render()
    model.add_radius_dim((0, 0), radius=10, angle=45).render()
    model.add_leader([(35, 35), (60, 60), (70, 60)])
    model.add_mtext("Flange")
    for layout in (drawing.layout("Layout1"), drawing.layouts.new("A3")):
        rectangle(layout, (10, 10, 287, 200))
        layout.add_viewport((150, 100), (200, 150), (0, 0), 150)

    holes = shapely.union_all([disc(0, 0, 10), *(disc(*place, 3) for place in places)])
    flange = disc(0, 0, 50).difference(holes)
    reader.expect(drawing, [flange], "--strict")
    reader.expect(drawing, [disc(0, 0, 50)], "--silhouette", "--strict")

    # The same inside a border with a title block, in model space.
    sheet = drawing.blocks.new("sheet")
    rectangle(sheet, (-140, -100, 140, 100))
    sheet.add_lwpolyline([(60, -100), (60, -70), (140, -70)])
    sheet.add_line((100, -100), (100, -70))
    model.add_blockref("sheet", (0, 0), {"layer": "Border"})
    whole = shapely.box(-140, -100, 140, 100)
    assert shapely.union_all(reader.bodies(drawing)).buffer(ERROR).covers(whole)
    reader.expect(drawing, [whole], "--silhouette")
    reader.expect(drawing, [flange], "--layer", "outline", "--layer", "axes", "--strict")


def check_layouts(reader: Reader, version: str) -> None:
    drawing = new(version)
    drawing.modelspace().add_text("See the sheet")
    layout = drawing.layouts.new("Sheet")
    layout.page_setup()
    rectangle(layout, (10, 10, 30, 20))
    reader.expect(drawing, [shapely.box(10, 10, 30, 20)])


def check_code_pages(reader: Reader) -> None:
    """Each name is in one of the code pages, and is escaped in the others."""
    names = ["Tr\u00e4ger", "\u041a\u043e\u043d\u0442\u0443\u0440", "\u8f6e\u5ed3", "\u8868\u9762"]
    for encoding in ("cp1252", "cp1251", "gbk", "cp932"):
        drawing = new("R2000")
        drawing.encoding = encoding
        for index, name in enumerate(names):
            drawing.blocks.new(name).add_circle((0, 0), 1 + index)
            drawing.modelspace().add_blockref(name, (20 * index, 0), {"layer": name})
        for index, name in enumerate(names):
            reader.expect(drawing, [disc(20 * index, 0, 1 + index)], "--layer", name, "--strict")


def main(gpci: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for number, (version, form) in enumerate(FORMS):
            reader = Reader(gpci, Path(scratch, "drawing.dxf"), form)
            for seed in range(4 * number, 4 * number + 4):
                check_hatch(reader, version, seed)
            check_flange(reader, version)
            check_layouts(reader, version)
            print(f"{version} {form}: hatches, a flange and layouts read as drawn")
        check_code_pages(reader)
        print("names read in four code pages")


if __name__ == "__main__":
    main(*sys.argv[1:])
