"""The storage locations: their numbers, and their names in a plan.

A *location* is a point that is some pod's home. Of the pods that share it, the first is its *host*,
and stands for it. A leg names a location by a *place* (see `schedule`), which depends on its pod.
"""

from copy import copy

from lto.arrays import Ints, ints
from lto.problems.geometry import Point
from lto.problems.pods.indexed.schedule import AT_HOME, home_of, host_of
from lto.problems.pods.instance import HOME, HOME_OF, Instance


class Locations:
    """Translates between locations, places and names.

    Attributes
    ----------
    hosts
        By location: its host.
    """

    def __init__(self, instance: Instance) -> None:
        self._pod_ids = list(instance.pods)

        location_at: dict[Point, int] = {}
        hosts: list[int] = []
        for pod, home in enumerate(instance.pods.values()):
            if home not in location_at:
                location_at[home] = len(hosts)
                hosts.append(pod)
        self.hosts = ints(hosts)

        # By pod's id: the location that a plan means by its home.
        self._home_in_plan = {pod: location_at[home] for pod, home in instance.pods.items()}
        # By pod: the location that a leg means by its home. It differs only after `moved_to`.
        self._home_in_legs = list(self._home_in_plan.values())

    @property
    def pod_hosts(self) -> Ints:
        """By pod: the host of its home."""
        return self.hosts[self._home_in_legs]

    def moved_to(self, hosts: Ints) -> "Locations":
        """A copy in which `AT_HOME` means, for pod ``k``, the home of pod ``hosts[k]``."""
        moved = copy(self)
        moved._home_in_legs = [self._home_in_legs[host] for host in hosts.tolist()]
        return moved

    def at(self, pod: int, place: int) -> int:
        """The location that a pod's leg means by a place in storage."""
        return self._home_in_legs[host_of(pod, place)]

    def place(self, pod: int, location: int) -> int:
        """The place by which a pod's leg means a location."""
        if location == self._home_in_legs[pod]:
            return AT_HOME
        return home_of(self.hosts.item(location))

    def name(self, pod: int, place: int) -> str:
        """What a pod's move in a plan calls a place in storage."""
        location = self.at(pod, place)
        if location == self._home_in_plan[self._pod_ids[pod]]:
            return HOME
        return HOME_OF + self._pod_ids[self.hosts.item(location)]

    def named(self, pod: int, name: str) -> int:
        """The place in storage that a pod's move in a plan means by a name."""
        host_id = self._pod_ids[pod] if name == HOME else name.removeprefix(HOME_OF)
        return self.place(pod, self._home_in_plan[host_id])
