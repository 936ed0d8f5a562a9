"""Shapes, outlines, Shapely, and the moving polygon."""

import math
from importlib.metadata import version

import numpy as np
import pytest
import shapely

import gpci

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]


def test_the_library_is_the_package_s_version() -> None:
    assert gpci.__version__ == version("gpci")


@pytest.mark.parametrize(
    "text",
    [
        "POINT (1 2)",
        "LINESTRING (0 0, 1 1, 2 0)",
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 1 2, 2 2, 1 1))",
        "MULTIPOINT (1 2, 3 4)",
        "MULTILINESTRING ((0 0, 1 1), (2 2, 3 5))",
        "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((5 5, 6 5, 6 6, 5 5)))",
        "GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 1 1, 0 0)), POINT (7 7), LINESTRING (3 3, 4 4))",
        "GEOMETRYCOLLECTION EMPTY",
    ],
)
def test_shapely_goes_in_and_comes_out(text: str) -> None:
    geometry = shapely.from_wkt(text)
    assert gpci.Shape(geometry).to_shapely().wkt == geometry.wkt


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("POINT EMPTY", 0),
        ("POLYGON EMPTY", 0),
        ("LINESTRING EMPTY", 0),
        ("MULTIPOLYGON (EMPTY, ((0 0, 1 0, 1 1, 0 0)))", 4),
        ("LINEARRING (0 0, 1 0, 1 1, 0 0)", 4),
        ("LINESTRING Z (0 0 5, 1 1 5)", 2),
    ],
)
def test_odd_geometries(text: str, count: int) -> None:
    assert gpci.Shape(shapely.from_wkt(text)).vertices.shape == (count, 2)


def test_shapes(square: gpci.Shape) -> None:
    assert square.report()[:4] == (4, 1, True, True)
    assert square.clip_segment((-2, 1), (2, 1)).tolist() == [[0.5, 1]]
    assert gpci.Shape.polygon(np.multiply(SQUARE, 3), np.add(SQUARE, 1)).report().area == 32
    bow_tie = gpci.Shape.polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    assert bow_tie.report().faults["point"].tolist() == [[1, 1]]
    long = np.arange(200.0).reshape(2, 100).T
    assert np.array_equal(gpci.Shape.polyline(long).vertices, long)
    assert len(gpci.Shape.empty().rings) == 0
    assert gpci.segments_test((0, 0), (2, 2), (0, 2), (2, 0)) == gpci.SegmentContact.PROPER


def test_offsets_cover_shapely_s() -> None:
    corner = shapely.Polygon([(0, 0), (9, 0), (9, 2), (2, 2), (2, 9), (0, 9)])
    grown = gpci.Outline(corner).offset(1)
    flat = grown.flatten(1e-3).to_shapely()
    assert flat.buffer(1e-9).covers(corner.buffer(1, quad_segs=256))
    assert corner.buffer(1.0011, quad_segs=256).covers(flat)
    assert grown.sources["is_corner"].sum() == np.count_nonzero(grown.vertices[:, 2]) == 5
    assert len(grown.outline.offset(-5).rings) == 0


def test_outlines(square: gpci.Shape) -> None:
    mitred = gpci.Outline(square).offset(1, join=gpci.Join.MITRE)
    assert mitred.flatten(1e-6).report().area == pytest.approx(16, abs=1e-4)
    left = gpci.Outline.path([(0, 0, 0), (4, 0, 0)]).offset(1, side=gpci.Side.LEFT)
    assert left.vertices[:, 1].tolist() == [1, 1]
    half = gpci.Outline.polygon([gpci.arc_vertex_around((1, 0), (-1, 0), (0, 0)), (-1, 0, 0)])
    assert math.pi / 2 <= half.flatten(1e-3).report().area < math.pi / 2 + 0.006
    assert gpci.Outline.circle((0, 0), 1).placed((3, 0, 0)).vertices[:, 0].mean() == 3


def test_moving_polygons() -> None:
    ask = {"lookahead": 9.0, "buffer": 1e-6}
    for velocities in [(-1, 0), [(-1, 0)] * 4]:
        polygon = gpci.MovingPolygon(SQUARE, velocities)
        assert np.allclose(polygon.intervals((-3, 1), (1, 0), **ask), [[1.5, 2.5]], atol=1e-5)
        assert polygon.detect((-3, 1), (1, 0), **ask)
        assert not polygon.detect((-3, 5), (1, 0), **ask)
    prism = gpci.MovingPrism(gpci.MovingPolygon(SQUARE), floor=0, ceiling=1)
    assert np.allclose(prism.intervals((1, 1, 5), (0, 0, -1), **ask), [[4, 5]], atol=1e-5)
    assert not prism.detect((1, 1, 5), (0, 0, 1), **ask)
    assert gpci.polygon_containment(SQUARE, (1, 2.05), 0.1) == gpci.Containment.NEAR_EDGE
    assert gpci.segments_close((0, 0), (1, 0), (0, 1), (1, 1), 1.5)
    assert gpci.polygon_form(SQUARE, min_angle=2).defect == gpci.PolygonDefect.SHARP_CORNER
