"""Checks what gpci reads from drawings and scene files against other readers.

    python3 tests/cli/second_reader.py target/release/gpci ../shared/data/dxf

Needs ezdxf, shapely and jsonschema. Each drawing in the folder, and each of some that ezdxf writes
here, is read by both; shapely joins and nests ezdxf's curves. The example scenes are checked
against the JSON Schema.
"""

import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import reduce
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import ezdxf.path
import jsonschema  # type: ignore[import-untyped]
import shapely  # type: ignore[import-untyped]
from ezdxf.document import Drawing
from ezdxf.math import Matrix44

ROOT = Path(__file__).resolve().parents[2]
NOT_OUTLINES = {"DIMENSION", "TEXT", "MTEXT", "POINT", "ATTRIB", "ATTDEF"}
FILLED = {"3DFACE", "SOLID", "TRACE"}
MILLIMETRES = {1: 25.4}


def flattened(entity: Any, error: float) -> list[Any]:
    """Points on the entity itself. ezdxf's paths would only approximate arcs and splines."""
    kind = entity.dxftype()
    if kind == "SPLINE":
        # Its own flattening runs past the ends of a spline whose knots are not clamped.
        spline = entity.construction_tool()
        start, end = spline.knots()[spline.degree], spline.knots()[spline.count]
        return list(spline.points(start + (end - start) * i / 4096 for i in range(4097)))
    if kind in {"ARC", "CIRCLE", "ELLIPSE"}:
        return list(entity.flattening(error))
    return list(ezdxf.path.make_path(entity).flattening(error))


def lines(entities: Iterable[Any], matrix: Matrix44, error: float) -> Iterator[tuple[str, Any]]:
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from lines(copy.block(), copy.matrix44() * matrix, error)
        elif kind in {"POLYLINE", "LWPOLYLINE"}:
            yield from lines(entity.virtual_entities(), matrix, error)
        elif kind not in NOT_OUTLINES:
            points = matrix.transform_vertices(flattened(entity, error))
            yield kind, [(point.x, point.y) for point in points]


def expected_region(drawing: Drawing, error: float) -> tuple[Any, Any]:
    """The solid area, and all the curves."""
    scale = MILLIMETRES.get(drawing.units, 1.0)
    found = list(lines(drawing.modelspace(), Matrix44.scale(scale), error / scale))
    ends: list[tuple[float, float]] = []
    for _, points in found:
        for index in (0, -1):
            near = (end for end in ends if math.dist(end, points[index]) < error)
            points[index] = next(near, points[index])
            ends.append(points[index])
    curves = shapely.MultiLineString([points for kind, points in found if kind not in FILLED])
    chains = shapely.get_parts(shapely.line_merge(curves))
    loops = [shapely.Polygon(chain.coords) for chain in chains if chain.is_ring]
    solids = [shapely.Polygon(points) for kind, points in found if kind in FILLED]
    for loop in loops:
        if sum(other.contains_properly(loop) for other in loops) % 2 == 0:
            inside = [other for other in loops if loop.contains_properly(other)]
            solids.append(reduce(shapely.difference, inside, loop))
    return shapely.union_all(solids), curves


def loop_count(region: Any) -> int:
    return sum(1 + len(polygon.interiors) for polygon in shapely.get_parts(region))


def check_drawing(gpci: str, path: Path, skip: str = "NOTHING") -> None:
    drawing = ezdxf.filemanagement.readfile(path)
    for entity in drawing.modelspace().query(skip):
        entity.destroy()
    size = math.sqrt(expected_region(drawing, 1e-3)[0].envelope.area)
    error = 2e-6 * size
    expected, curves = expected_region(drawing, error / 10)
    # Grown a little, so that open lines are written too.
    command = [gpci, "offset", str(path), f"--distance={error}", f"--max-error={error}"]
    if skip != "NOTHING":
        command += ["--skip", skip, "--open"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    bodies = [shapely.from_wkt(line) for line in run.stdout.splitlines()]
    assert all(body.is_valid for body in bodies), f"{path.name}: a polygon is not valid"
    region = shapely.union_all(bodies)

    assert region.covers(curves), f"{path.name}: a curve is not covered"
    assert region.covers(expected), f"{path.name}: some of the area is not covered"
    # ezdxf gives only the centre of a wide line, so the rest of that drawing is not compared.
    if "as wide as drawn" not in run.stderr:
        allowed = shapely.union_all([expected.buffer(2.5 * error), curves.buffer(2.5 * error)])
        assert allowed.covers(region), f"{path.name}: more is covered than is drawn"
        assert loop_count(region) == loop_count(allowed), f"{path.name}: the loops differ"
    print(
        f"{path.name}: {len(bodies)} bodies, {loop_count(region)} loops,"
        f" area {region.area:.3f} against {expected.area:.3f}"
    )
    # A face hides all that is drawn on it.
    if drawing.modelspace().query("3DFACE"):
        check_drawing(gpci, path, skip="3DFACE")


def made_drawing(version: str) -> Drawing:
    """What the drawings of the folder lack: ellipses, splines, and inserts of every kind."""
    drawing = ezdxf.filemanagement.new(version, units=0)
    model = drawing.modelspace()
    part = drawing.blocks.new("part", base_point=(1, 2))
    part.add_polyline2d([(0, 0, 0), (6, 0, 0.8), (6, 4, -0.3), (0, 4, 0)], "xyb", close=True)
    part.add_circle((-6, 2), 0.7, {"extrusion": (0, 0, -1)})
    pair = drawing.blocks.new("pair")
    pair.add_blockref("part", (0, 0), {"rotation": 30})
    pair.add_blockref("part", (0, 10), {"xscale": -1})
    model.add_blockref("pair", (0, 0), {"xscale": 1.5, "yscale": 0.6, "rotation": 75})
    model.add_blockref("pair", (-40, 0), {"extrusion": (0, 0, -1)})
    model.add_blockref("pair", (0, 70, 3), {"extrusion": (0.3, 0.2, 1)})
    model.add_blockref("part", (0, 30), {"rotation": 10}).grid((2, 3), (8, 12))
    model.add_solid([(60, 0), (64, 0), (60, 3), (65, 4)])
    if version != "R12":
        model.add_ellipse((80, 0), (9, 4), 0.5)
        model.add_ellipse((80, 0), (1, 2), 0.4, dxfattribs={"extrusion": (0, 0, -1)})
        half = model.add_ellipse((80, 20), (5, 1), 0.6, 0.5, 4, {"extrusion": (0, 0, -1)})
        model.add_line(half.start_point, half.end_point)
        wave = [(60, 40), (63, 48), (66, 41), (69, 47), (72, 42), (75, 40)]
        model.add_rational_spline(wave, [1, 2, 0.5, 3, 1, 1])
        model.add_lwpolyline([(60, 40), (60, 35), (75, 35), (75, 40)])
        model.add_spline().set_closed([(90, 40, 0), (99, 42, 0), (94, 45, 0), (88, 50, 0)])
        model.add_open_spline([(60, 60), (65, 70), (70, 55), (75, 65), (80, 60)], degree=4)
        model.add_spline([(90, 60), (93, 66), (99, 63), (104, 68), (106, 60)])
        model.add_line((90, 60), (106, 60))
    return drawing


def check_schema() -> None:
    schema = json.loads((ROOT / "docs/scene.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for path in sorted(ROOT.glob("examples/**/*.json")):
        scene = json.loads(path.read_text())
        validator.validate(scene)
        models = list(scene.get("models", {}).values())
        (models[0]["joints"] if models else scene["bodies"])[0]["marign"] = 1
        assert not validator.is_valid(scene)
        print(f"{path.name}: fits the schema")


def main(gpci: str, folder: str) -> None:
    paths = sorted(Path(folder).glob("*.dxf"))
    assert paths, f"no drawings in {folder}"
    with tempfile.TemporaryDirectory() as scratch:
        for version in ("R12", "R2018"):
            for form in ("asc", "bin"):
                paths.append(Path(scratch, f"made-{version}-{form}.dxf"))
                made_drawing(version).saveas(paths[-1], fmt=form)
        for path in paths:
            check_drawing(gpci, path)
    check_schema()


if __name__ == "__main__":
    main(*sys.argv[1:])
