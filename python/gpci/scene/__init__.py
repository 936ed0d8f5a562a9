"""Scenes: shapes placed by poses, and the questions that can be asked of them."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _calls
from .._native import lib
from ..results import Body
from ..shape import Shape
from .batches import Batches
from .joints import Joints
from .movements import Movements
from .planning import Planning
from .queries import Queries

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


class Scene(Joints, Queries, Movements, Batches, Planning):
    """Shapes placed by poses. Bodies are numbered from 0 in the order added.

    A `tolerance` of 0 is exact. A call that raises has changed nothing. Threads that share a scene
    take turns, so give each a `copy()`. A scene can be pickled.
    """

    @classmethod
    def _adopt(cls, handle: Any) -> "Scene":
        scene = cls()
        scene._handle = handle
        shared: dict[tuple[bytes, bytes], Shape] = {}
        for body in range(len(scene)):
            shape = Shape._make(lib.gpci_scene_get_shape, handle, body)
            key = shape.rings.tobytes(), shape.vertices.tobytes()
            scene._shapes.append(shared.setdefault(key, shape))
        return scene

    def copy(self) -> "Scene":
        """A scene of its own, which shares the shapes."""
        copy = Scene()
        with self._held() as scene:
            copy._handle = _calls.new(
                "gpci_scene", lib.gpci_scene_free, lib.gpci_scene_clone, scene
            )
            copy._shapes = self._shapes.copy()
            copy._instruction_limit = self._instruction_limit
        return copy

    __copy__ = copy

    def to_shapely(self) -> "list[BaseGeometry]":
        """Every body where its pose puts it, without its margin. Shapely must be installed."""
        with self._held():
            return [self.placed_shape(body).to_shapely() for body in range(len(self))]

    def __getstate__(self) -> dict[str, Any]:
        with self._held():
            # In the order of first use, so that equal scenes give equal bytes.
            shapes = list(dict.fromkeys(self._shapes))
            numbers = dict(zip(shapes, range(len(shapes)), strict=True))
            bodies = self.bodies
            return {
                "tolerance": self.tolerance,
                "self_intersections": self.self_intersections,
                "max_records": self.max_records,
                "instruction_limit": self._instruction_limit,
                "shapes": shapes,
                "shape_index": np.fromiter(map(numbers.__getitem__, self._shapes), np.uint32),
                "poses": self.poses,
                "properties": {name: bodies[name].copy() for name in Body._fields},
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        Scene.__init__(self, state["tolerance"])
        self.self_intersections = state["self_intersections"]
        self.max_records = state["max_records"]
        if state["instruction_limit"] is not None:
            self.limit_instruction_set(state["instruction_limit"])
        self.add_bodies(
            state["shapes"], state["poses"], shape_index=state["shape_index"], **state["properties"]
        )

    def __repr__(self) -> str:
        return f"<gpci.Scene: {len(self._shapes)} bodies>"
