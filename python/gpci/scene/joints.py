"""A scene's robots, in joint values."""

from numpy.typing import ArrayLike

from .. import _calls
from .._native import lib
from ..model import Model, Tables
from ..movement import Movement
from ..results import Contact, Floats
from ..robots import Robots
from ..shape import Shape
from .bodies import Bodies


class Joints(Bodies):
    def add_robots(self, *models: Model) -> Robots:
        """Adds the robots of each model in turn, parked, all or none. Each joint gets a body."""
        tables, empty = Tables(models), Shape.empty()
        with self._adding([empty if shape is None else shape for shape in tables.shapes]):
            return Robots._make(lib.gpci_scene_add_robots, self._handle, *tables.arguments())

    def set_joints(self, robots: Robots, configuration: ArrayLike) -> None:
        """Gives every joint its value. One outside its limits is refused."""
        values = robots._configuration(configuration, "the configuration")
        numbers = _calls.pointer("double", values), len(values)
        self._call(lib.gpci_scene_set_joints, robots._handle, *numbers)

    def set_robot_joints(self, robots: Robots, robot: int | str, values: ArrayLike) -> None:
        """Gives one robot's joints their values, in a time that does not grow with the scene."""
        number = robots.number(robot)
        own = robots._values(number, values, "values")
        numbers = _calls.pointer("double", own), len(own)
        self._call(lib.gpci_scene_set_robot_joints, robots._handle, number, *numbers)

    def trial_move(
        self, robots: Robots, robot: int | str, to: ArrayLike, others: Movement | None = None
    ) -> Contact | None:
        """The first contact of one robot on its way from its present values to `to`, at full speed.

        The other bodies follow `others`, which also gives the settings, or stand. Every lag is
        covered, and the scene stays as it is. Robots far away cost next to nothing, as long as one
        `others` is kept, and changed little, from trial to trial.
        """
        number = robots.number(robot)
        values = robots._values(number, to, "to")
        trial = robots._handle, number, _calls.pointer("double", values), len(values)
        with (others or Movement())._reading() as rest:
            found = self._find("gpci_contact", lib.gpci_scene_trial_move, *trial, rest)
        return None if found is None else Contact(*found)

    def joints(self, robots: Robots) -> Floats:
        """A copy of the robots' configuration."""
        values = self._copy_out("double", lib.gpci_scene_get_joints, robots._handle)
        return values.reshape(robots._shape)

    def tips(self, robots: Robots) -> Floats:
        """Where each robot's tip is in the scene: (robots, 2)."""
        return self._copy_out("gpci_point", lib.gpci_scene_get_tips, robots._handle)
