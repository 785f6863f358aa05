"""The storage locations of a `Layout`: their numbers, and their names in a plan."""

from copy import copy

from lto.arrays import Ints, ints
from lto.problems.geometry import Point
from lto.problems.pods.instance import HOME, HOME_OF, Instance
from lto.problems.pods.schedule import AT_HOME, home_of, host_of


class Locations:
    """Of the pods that share a home, the first is the location's *host*, and stands for it."""

    def __init__(self, instance: Instance) -> None:
        self._names = list(instance.pods)
        numbers: dict[Point, int] = {}
        self._of_pod = [numbers.setdefault(home, len(numbers)) for home in instance.pods.values()]
        self._of_name = dict(zip(self._names, self._of_pod, strict=True))
        hosts: dict[int, int] = {}
        for pod, location in enumerate(self._of_pod):
            hosts.setdefault(location, pod)
        self.hosts = ints(list(hosts.values()))

    @property
    def pod_hosts(self) -> Ints:
        return self.hosts[self._of_pod]

    def moved_to(self, hosts: Ints) -> "Locations":
        """For a layout in which `AT_HOME` is the home of each pod's host."""
        moved = copy(self)
        moved._of_pod = [self._of_pod[host] for host in hosts.tolist()]
        return moved

    def at(self, pod: int, place: int) -> int:
        return self._of_pod[host_of(pod, place)]

    def place(self, pod: int, location: int) -> int:
        return AT_HOME if location == self._of_pod[pod] else home_of(self.hosts.item(location))

    def name(self, pod: int, place: int) -> str:
        location = self.at(pod, place)
        if location == self._of_name[self._names[pod]]:
            return HOME
        return HOME_OF + self._names[int(self.hosts[location])]

    def named(self, pod: int, name: str) -> int:
        """The place that a plan means by this name."""
        host = self._names[pod] if name == HOME else name.removeprefix(HOME_OF)
        return self.place(pod, self._of_name[host])
