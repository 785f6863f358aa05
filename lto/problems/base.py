"""What a problem gives the commands. What it gives the search is in `lto.lsns.space`."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Generic, NamedTuple, Protocol

from typing_extensions import TypeVar

from lto.errors import InputError
from lto.keys import Key, ProblemKeys
from lto.learn.model import Label
from lto.lsns.shapes import Shapes
from lto.lsns.space import AnySpace
from lto.problems.faults import Fault
from lto.problems.method_keys import SEARCHES, WORKERS
from lto.problems.released import keys_from_released_fields
from lto.runtime.job import Job
from lto.runtime.plugins import Plugins
from lto.runtime.search_settings import SearchSettings


class AnyInstance(Protocol):
    """An instance of some problem, which it names."""

    problem: ClassVar[str]


InstanceT = TypeVar("InstanceT", bound=AnyInstance)
PlanT = TypeVar("PlanT")
KeysT = TypeVar("KeysT", default=object)


class Imported(NamedTuple, Generic[InstanceT]):
    """An instance that was made from an order export.

    Attributes
    ----------
    instance
        For `lto.solve` or `lto.write_instance`.
    notes
        Sentences for the user: all that was chosen, left out or generated.
    """

    instance: InstanceT
    notes: list[str]


@dataclass(frozen=True, kw_only=True)
class Problem(Generic[InstanceT, PlanT, KeysT]):
    """All that the commands need to know of a problem.

    It is generic in its instance, its plan and, if it has any, its own keys of ``lto solve``.

    Attributes
    ----------
    name
        As in ``problem=``. Each instance has it as its attribute ``problem``.
    keys
        The keys that it adds to the commands.
    objective_name
        What the objective is called, such as "throughput".
    maximize
        Whether a higher objective is better.
    objective
        Its value for an instance and a plan.
    figures
        Other measures of a plan, by name. They go into the plan's summary.
    check
        Every fault of a plan, found without a solver.
    generate
        An instance, from the name of a size, a seed, and those of its own keys that are set.
    sizes
        The sizes to train and evaluate on, unless ``conf/problem`` has a file for the problem.
    instance_files, plan_files
        The files of each kind of folder. lto only replaces a folder that holds no others.
    read_instance, write_instance, read_plan, write_plan
        Between those folders and the data.
    format
        The version of the plan's files.
    space
        An instance's neighbourhoods. With `shapes`, it is given the keys of ``search`` too.
    shapes
        The kinds of neighbourhood, if users may choose and resize them.
    features
        The names of all features that the space describes them with.
    feature_sets
        By name: some of those, which ``features=NAME`` fits on.
    anneal_keys
        Gives the keys of ``anneal``, if the problem has an annealer.
    starts
        The names of the space's first plans, with the default first.
    method_starts
        By method: its default start, where that is another. Collecting starts as ``lto`` does.
    model
        The file of the model to use by default. Without one, all neighbourhoods look alike.
    label
        What its models predict, unless ``regression.label`` is set.
    methods
        By name, with the default first. Unless they are named here, ``lto``, ``random``,
        ``enhanced`` and ``adaptive`` search the space, whose solutions must then be plans.
    keys_used
        From a method's name and the problem's own keys: the keys that have an effect, as
        `lto.problems.method_keys` writes them. Users are warned if they set others.
    import_orders
        An instance, from an order export and the keys of ``lto import`` that are set.
    reporter
        The name of a module that is a `lto.reporting.parts.Reporter`.
    solves_in_parts
        Whether these keys have it plan parts of an instance apart, where ``parallel=`` says.
    advice
        Lines for ``lto solve`` to print, from a plan's figures and the folder that it is in.
    options, overrides
        An older way to give `keys`: a dataclass for ``lto solve``, and names for ``lto generate``.
    """

    name: str
    keys: ProblemKeys[KeysT] = field(default_factory=ProblemKeys)

    objective_name: str
    maximize: bool = False
    objective: Callable[[InstanceT, PlanT], float]
    figures: Callable[[InstanceT, PlanT], dict[str, float]] = lambda instance, plan: {}
    check: Callable[[InstanceT, PlanT], list[Fault]]

    generate: Callable[..., InstanceT]
    sizes: Sequence[str] = ()

    instance_files: Collection[str]
    read_instance: Callable[[Path], InstanceT]
    write_instance: Callable[[InstanceT, Path], None]
    plan_files: Collection[str]
    read_plan: Callable[[Path], PlanT]
    write_plan: Callable[[InstanceT, PlanT, Path], None]
    format: int = 1

    space: Callable[..., AnySpace]
    shapes: Shapes[Any] | None = None
    features: Collection[str]
    feature_sets: Mapping[str, Sequence[str]] = field(default_factory=dict)
    anneal_keys: Callable[[], list[Key]] = list
    starts: Sequence[str] = ("first",)
    method_starts: Mapping[str, str] = field(default_factory=dict)
    model: Path | None = None
    label: Label = "gain"
    methods: Mapping[str, Callable[[InstanceT, Job[KeysT]], PlanT]] = field(default_factory=dict)
    keys_used: Callable[[str, KeysT], Collection[str]] | None = None

    import_orders: Callable[[Path, Mapping[str, object]], Imported[InstanceT]] | None = None
    reporter: str | None = None
    solves_in_parts: Callable[[KeysT], bool] = lambda keys: False
    advice: Callable[[Mapping[str, float], Path], list[str]] = lambda figures, folder: []

    options: type | None = None
    overrides: Collection[str] = ()

    def __post_init__(self) -> None:
        if self.options or self.overrides:
            keys = keys_from_released_fields(self.options, self.overrides)
            object.__setattr__(self, "keys", keys)

    @property
    def method_names(self) -> list[str]:
        """What ``method=`` may be, with the default first."""
        return list(dict.fromkeys((*self.methods, *SEARCHES)))

    def usual_start(self, method: str) -> str:
        """The first plan of a method, unless ``start=`` names another."""
        return self.method_starts.get(method, self.starts[0])

    def space_for(self, instance: InstanceT, search: SearchSettings) -> AnySpace:
        """An instance's neighbourhoods, in the shapes and sizes that are set."""
        return self.space(instance, search) if self.shapes else self.space(instance)

    def check_shapes(self, search: SearchSettings) -> None:
        """Refuse now the shapes and sizes that a space would refuse."""
        if self.shapes:
            self.shapes.in_turn(search)
        elif search.shapes or search.sizes:
            raise InputError(
                f"the problem {self.name!r} has no named shapes; search.first_scale sets its sizes"
            )

    def keys_used_by(self, method: str, options: KeysT) -> Collection[str] | None:
        """The keys that have an effect on a method, or None if the problem doesn't say."""
        if self.keys_used:
            return self.keys_used(method, options)
        if method in self.methods:
            return None
        # Only a space that can merge repairs uses more cores, and only a class shows that it can't.
        is_serial = isinstance(self.space, type) and not hasattr(self.space, "merge")
        return SEARCHES[method] if is_serial else SEARCHES[method] | WORKERS

    def check_plugins(self, plugins: Plugins) -> None:
        """Refuse a user's part whose name is taken, or that a sample's column could not have."""
        for name in (*plugins.features, *plugins.selectors):
            if not re.fullmatch(r"[^\W_]+(_[^\W_]+)*", name):
                raise InputError(f"plugins: name the function {name!r} by words_with_underscores")
        taken = {*plugins.features} & {*self.features} | {*plugins.selectors} & {*self.method_names}
        if taken:
            raise InputError(f"plugins: {self.name} has {min(taken)!r} already; rename yours")

    def method(self, name: str) -> Callable[[InstanceT, Job[KeysT]], PlanT]:
        """The method of that name. What it needs is imported now, and so off the clock."""
        if name in self.methods:
            return self.methods[name]

        from lto.lsns.selectors import run_search

        return lambda instance, job: run_search(self.space_for(instance, job.search), job)


# For code that learns which problem it has only as it runs, from a name or a file.
AnyProblem = Problem[Any, Any, Any]
