"""Between rings and the geo interface, which Shapely speaks, as does GeoJSON."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from . import _arrays
from ._units import Kind
from .enums import RingKind
from .errors import InvalidInputError
from .results import Floats, Table


def _plane(coordinates: Any) -> Floats:
    array = _arrays.floats(coordinates, Kind.LENGTH, "coordinates")
    return _arrays.rows(array[:, :2] if array.ndim == 2 else array, _arrays.POINT, "coordinates")


def rings_of(geometry: Mapping[str, Any]) -> Iterator[tuple[RingKind, Floats]]:
    """The rings of a geometry, in order. Heights are dropped, and empty parts left out."""
    kind = geometry.get("type")
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from rings_of(part)
    elif kind in ("MultiPolygon", "MultiLineString", "MultiPoint"):
        for part in geometry["coordinates"]:
            yield from rings_of({"type": kind.removeprefix("Multi"), "coordinates": part})
    elif kind not in ("Polygon", "LineString", "LinearRing", "Point"):
        raise InvalidInputError(f"{kind!r} is not a type of geometry")
    elif len(geometry["coordinates"]) == 0:
        return
    elif kind == "Polygon":
        for index, ring in enumerate(geometry["coordinates"]):
            if len(ring):
                yield RingKind.HOLE if index else RingKind.OUTER, _plane(ring)
    elif kind == "Point":
        yield RingKind.POINT, _plane([geometry["coordinates"]])
    else:
        yield RingKind.POLYLINE, _plane(geometry["coordinates"])


def geometry_of(vertices: Floats, rings: Table) -> dict[str, Any]:
    """One part is itself, like parts are a Multi geometry, and others a collection."""
    parts: list[dict[str, Any]] = []
    runs = np.split(vertices, np.cumsum(rings["count"]))
    for kind, run in zip(rings["kind"], runs, strict=False):
        points = run.tolist()
        is_open = points[0] != points[-1] or len(points) < 4
        closed = [*points, points[0]] if is_open else points
        if kind == RingKind.OUTER:
            parts.append({"type": "Polygon", "coordinates": [closed]})
        elif kind == RingKind.HOLE:
            parts[-1]["coordinates"].append(closed)
        elif kind == RingKind.POLYLINE:
            parts.append({"type": "LineString", "coordinates": points})
        else:
            parts.append({"type": "Point", "coordinates": points[0]})
    if len(parts) == 1:
        return parts[0]
    if len({part["type"] for part in parts}) != 1:
        return {"type": "GeometryCollection", "geometries": parts}
    return {"type": "Multi" + parts[0]["type"], "coordinates": [p["coordinates"] for p in parts]}
