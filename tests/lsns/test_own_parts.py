"""Features and selectors that users add to the problems that ship."""

from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

import lto
from lto import kit
from lto.learn.model import Model, Term, write_model
from lto.learn.samples import read_samples
from lto.lsns.own_features import with_own_features
from lto.problems import SHIPPED, load_problem
from lto.problems.pods.lsns.offers import EVERYTHING
from lto.runtime.monitor import Limits
from lto.runtime.plugins import Plugins, load_plugins
from tests.problems.pods.builders import random_warehouse
from tests.problems.test_contract import instance_of
from tests.support.commands import UNTRACKED, summary

SMALL = lto.generate("small-tight", seed=1)
LAST_ORDERS = list(SMALL.orders)[-10:]
ONE_ORDER = {"shapes": "long", "sizes": {"long": {"orders": 1}}, "shortlist": 100}
FILE = """
from lto import kit

@kit.own_feature("pods", per="order")
def order_lines(view):
    return [len(view.instance.orders[order]) for order in view.ids]

@kit.own_selector("pods")
def first_block(space, solution, turn):
    anchors = space.anchors(solution, turn.size)
    menu = space.menu(solution, anchors.places[3], turn.size)
    return kit.Neighbourhood(anchors, 3, menu, kit.fill_at_random(menu, turn.rng))
"""


@kit.own_feature("pods", per="order")
def is_last(view):
    return [order in LAST_ORDERS for order in view.ids]


@kit.own_feature("pods", per="slot")
def lateness(view):
    return [period * (station == list(SMALL.stations)[1]) for station, period in view.ids]


@kit.own_feature("pods", per=("order", "pod"))
def shared_skus(view):
    orders = [view.instance.orders[order].keys() for order in view.ids]
    pods = [view.instance.inventory[pod].keys() for pod in view.partner_ids]
    return [[len(order & pod) for pod in pods] for order in orders]


def model_of(**coefficients):
    return Model("pods", {name: Term("linear", value) for name, value in coefficients.items()})


def described(instance, *features):
    """The first anchors, and the menu of one, with their features by name."""
    problem = load_problem(instance.problem)
    plugins = Plugins(features={feature.name: feature for feature in features}, instance=instance)
    space = with_own_features(problem.space(instance), plugins)
    solution = space.start(problem.starts[0], kit.Monitor(Limits(), maximize=True))
    anchors = space.anchors(solution, kit.Size(0, 1.0))
    menu = space.menu(solution, anchors.places[len(anchors.places) // 3], kit.Size(0, 1.0))
    return {feature.name: feature for feature in (*anchors.features, *menu.features)}


def test_a_model_steers_by_own_features_of_elements_and_of_anchors():
    options = {"method": "lto", "start": "empty", "iterations": 1, "search": ONE_ORDER}
    model = model_of(is_last=5, lateness=1)
    result = lto.solve(SMALL, model=model, plugins=[is_last, lateness], **options)

    assert result.plan.picks
    for pick in result.plan.picks:
        assert pick.order in LAST_ORDERS
        assert pick.station == list(SMALL.stations)[1]
        assert pick.period > SMALL.warehouse.periods - 7


def test_a_feature_of_pairs_has_the_pairs_of_the_built_in_one(monkeypatch):
    # The built-in one only counts the pods that are on offer for a line.
    monkeypatch.setattr("lto.problems.pods.lsns.space.Sample", lambda: EVERYTHING)
    features = described(SMALL, shared_skus)
    own, built_in = (
        set(zip(feature.elements.tolist(), feature.partners.tolist(), strict=True))
        for feature in (features["shared_skus"], features["item_overlap"])
    )
    assert own >= built_in != set()
    assert len(own) < 1.1 * len(built_in)


@pytest.mark.parametrize("name", SHIPPED)
def test_every_kind_of_every_problem_has_its_ids(name):
    instance = instance_of(name)
    tables = {"anchor_order": "orders", "anchor_pod": "pods", "slot": "stations", "task": "totes"}
    for kind in load_problem(name).space(instance).kinds(instance):
        known = getattr(instance, tables.get(kind, f"{kind}s"))

        def is_known(view, known=known):
            return [(id_[0] if isinstance(id_, tuple) else id_) in known for id_ in view.ids]

        values = described(instance, kit.own_feature(name, kind)(is_known))["is_known"].values
        assert values.size > 0 and values.all(), kind


@pytest.mark.parametrize("name", SHIPPED)
def test_an_own_selector_chooses_every_neighbourhood(name):
    turns = []

    @kit.own_selector(name)
    def by_key(space, solution, turn):
        turns.append(turn)
        anchors = space.anchors(solution, turn.size)
        menu = space.menu(solution, anchors.places[-1], turn.size)
        chosen = kit.fill_by_score(menu, menu.keys)
        return kit.Neighbourhood(anchors, len(anchors.places) - 1, menu, chosen)

    start = load_problem(name).starts[0]
    options = {"method": "by_key", "plugins": by_key, "start": start, "iterations": 2}
    result = lto.solve(instance_of(name), workers=1, **options)
    assert (result.method, result.iterations) == ("by_key", len(turns))
    assert turns


def test_a_file_adds_a_method_to_the_command(command):
    lto.write_instance(SMALL, "small")
    Path("mine.py").write_text(FILE)
    words = ("solve", "small", "method=first_block", "start=empty", "iterations=1", UNTRACKED)
    status, printed = command(*words)
    assert (status, "unknown method" in printed) == (2, True)

    status, printed = command(*words, "plugins=mine.py")
    assert (status, "Warning" in printed) == (0, False)
    assert 4 <= summary("plan")["last_pick_period"] <= 10


def test_a_model_that_needs_a_missing_feature_says_so(command, tiny):
    Path("mine.py").write_text(FILE)
    write_model(model_of(order_lines=1), Path("model.json"))
    words = ("solve", tiny, "method=lto", "model=model.json", "iterations=1", UNTRACKED)
    status, printed = command(*words)
    assert status == 2
    assert "needs the feature 'order_lines'" in printed and "plugins=" in printed
    assert command(*words, "plugins=[mine]")[0] == 0


@pytest.mark.slow
def test_workers_collect_an_own_feature_and_a_changed_file_is_not_resumed(command, own_instances):
    Path("mine.py").write_text(FILE)
    words = ("collect", own_instances, "samples=12", "plugins=mine.py", "workers=2", UNTRACKED)
    assert command(*words)[0] == 0
    samples = lto.collect("own", samples=12, plugins="mine.py", workers=1)
    assert samples["order_lines__linear"].sum() > 0
    assert read_samples([Path("outputs/samples")], "pods").equals(samples)

    Path("mine.py").write_text(FILE.replace("len(", "2 * len("))
    status, printed = command(*words)
    assert (status, "differ in plugins" in printed) == (2, True)


def test_a_feature_that_no_model_weighs_gets_a_warning():
    with pytest.warns(lto.NoEffectWarning, match="No model in use weighs is_last"):
        lto.solve(SMALL, method="lto", iterations=0, plugins=is_last)


def named(name, function):
    function.__name__ = name
    return function


@pytest.mark.parametrize(
    ("plugin", "message"),
    [
        ("absent.py", "there is no Python file or module 'absent.py'"),
        ("json", "json has no function that is marked"),
        (len, "no function that is marked"),
        (kit.own_feature("totes", "order")(is_last.function), "is for 'totes', not 'pods'"),
        (kit.own_feature("pods", "shelf")(is_last.function), "choose from order, pod, slot"),
        (kit.own_feature("pods", ("order", "slot"))(is_last.function), "a pair cannot hold"),
        (kit.own_feature("pods", "order")(lambda view: 1), "words_with_underscores"),
        (kit.own_feature("pods", "pod")(named("idle", lambda view: 1)), "has 'idle' already"),
        (kit.own_feature("pods", "pod")(named("one", lambda view: 1)), "must return .* numbers"),
        (
            kit.own_feature("pods", "pod")(named("nan", lambda view: view.numbers * np.nan)),
            "finite",
        ),
    ],
)
def test_a_bad_plugin_is_refused(plugin, message):
    with pytest.raises(lto.InputError, match=message):
        lto.collect(random_warehouse(3, pods=12, orders=16), samples=1, plugins=plugin, workers=1)


@pytest.mark.parametrize(
    ("position", "choose", "message"),
    [
        (-1, lambda menu: menu.required, "chose position -1"),
        (0, lambda menu: menu.keys, "a true or false for each"),
    ],
)
def test_a_bad_neighbourhood_is_refused(position, choose, message):
    @kit.own_selector("pods")
    def careless(space, solution, turn):
        anchors = space.anchors(solution, turn.size)
        menu = space.menu(solution, anchors.places[position], turn.size)
        return kit.Neighbourhood(anchors, position, menu, choose(menu))

    with pytest.raises(lto.InputError, match=message):
        lto.solve(SMALL, method="careless", plugins=careless, iterations=1)


def test_an_imported_module_is_a_plugin():
    module = ModuleType("mine")
    module.ones = kit.own_feature("pods", per="order")(lambda view: [1] * len(view.ids))
    assert list(load_plugins([module], "pods").features.values()) == [module.ones]
