"""The recipes' code, as it stands in the page."""

import re
from dataclasses import replace
from functools import partial
from textwrap import dedent

import lto
from lto.problems.pods import methods
from lto.problems.pods.lsns import features
from lto.problems.pods.lsns.views import FeatureList
from lto.problems.pods.problem import PROBLEM
from lto.solving import Settings, Solver
from tests.problems.pods.builders import warehouse
from tests.problems.pods.lsns.test_features import whole_menu
from tests.problems.test_contract import instance_of
from tests.support import ROOT

PAGE = (ROOT / "CONTRIBUTING.md").read_text()
FEATURE, METHOD = map(dedent, re.findall(r"```python\n(.*?) *```", PAGE, re.DOTALL))


def test_the_feature_counts_an_orders_skus(monkeypatch):
    only_the_new = FeatureList()
    exec(FEATURE, vars(features) | {"MENU_FEATURES": only_the_new})
    monkeypatch.setattr(features.MENU_FEATURES, "describe", only_the_new.describe)

    instance = warehouse({"P": {"a": 2, "b": 1}}, {"A": {"a": 1}, "B": {"a": 1, "b": 1}})
    assert whole_menu(instance).feature_totals()["order_lines__linear"] == 1 + 2


def test_the_method_picks_within_the_contracts_iterations():
    module = {}
    exec(METHOD, module)
    problem = replace(PROBLEM, methods={"shuffled": partial(methods.run, module["shuffled"])})
    result = Solver(problem, Settings(iterations=3, workers=1)).solve(instance_of("pods"))
    assert result.objective > 0
    assert lto.check(result.instance, result.plan) == []
