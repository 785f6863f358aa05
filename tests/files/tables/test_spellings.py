"""Seeded properties: every spelling of a table reads alike, and damage never crashes the reader."""

import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.instance import Terms
from tests.problems.pods.builders import random_warehouse
from tests.support.spellings import damaged, spelt

IDS = ["007", "7", "1E5", "NA", "null", "1,234", "03/04/2026", "Café", "Größe", "a;b", 'a"b', "a b"]


def awkward_instance(rng):
    """Its SKUs look like other things, and its numbers have fractions and thousands."""
    instance = random_warehouse(rng.randrange(1000))
    shuffled_ids = rng.sample(IDS, len(IDS))
    names = {f"S{number}": name for number, name in enumerate(shuffled_ids)}

    def renamed(holders):
        return {
            holder: {names[sku]: units * rng.choice([1, 1, 1250]) for sku, units in held.items()}
            for holder, held in holders.items()
        }

    return replace(
        instance,
        pods={pod: Point(rng.randint(-4000, 4000) / 2, y) for pod, (_, y) in instance.pods.items()},
        inventory=renamed(instance.inventory),
        orders=renamed(instance.orders),
        terms={
            "O1": Terms(release_period=2, due_period=1500, priority=-0.5),
            "O4": Terms(due_period=0),
        },
    )


def lines(holders):
    return [[holder, sku, units] for holder, held in holders.items() for sku, units in held.items()]


def tables(instance):
    """By file: its header and its rows."""
    terms = ["release_period", "due_period", "priority"]
    return {
        "stations.csv": (
            ["station", "x_m", "y_m", "open_orders", "queue_places"],
            [[name, *station] for name, station in instance.stations.items()],
        ),
        "pods.csv": (["pod", "x_m", "y_m"], [[pod, *home] for pod, home in instance.pods.items()]),
        "inventory.csv": (["pod", "sku", "quantity"], lines(instance.inventory)),
        "orders.csv": (
            ["order", "sku", "quantity", *terms],
            [
                [order, sku, units, *instance.terms_of(order)]
                for order, sku, units in lines(instance.orders)
            ],
        ),
    }


def write_spelt(rng, instance):
    lto.write_instance(instance, "instance")
    for name, (header, rows) in tables(instance).items():
        Path("instance", name).write_bytes(spelt(rng, header, rows))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_an_instance_reads_and_imports_alike_in_any_spelling(seed):
    rng = random.Random(seed)
    instance = awkward_instance(rng)
    write_spelt(rng, instance)
    assert lto.read_instance("instance") == instance
    own = {key: f"instance/{key}.csv" for key in ("inventory", "pods", "stations")}
    imported, _ = lto.import_orders(
        "instance/orders.csv", warehouse="instance/warehouse.yaml", **own
    )
    assert imported == instance


def refusal(read_instance):
    """The message of an InputError, or None for an instance that can be written and read back."""
    try:
        instance = read_instance()
    except lto.InputError as error:
        return str(error)
    lto.write_instance(instance, "again")
    assert lto.read_instance("again") == instance
    return None


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_instance_is_read_or_refused_by_name(seed):
    rng = random.Random(seed)
    write_spelt(rng, awkward_instance(rng))
    for name in sorted(path.name for path in Path("instance").iterdir()) * 3:
        shutil.copytree("instance", "damaged", dirs_exist_ok=True)
        Path("damaged", name).write_bytes(damaged(rng, Path("instance", name).read_bytes()))
        message = refusal(lambda: lto.read_instance("damaged"))
        assert message is None or (name in message and "\n" not in message)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_export_is_imported_or_refused_by_name(seed):
    rng = random.Random(seed)
    rows = [[*line, "13/04/2026 10:30", "high"] for line in lines(awkward_instance(rng).orders)]
    for _ in range(10):
        content = spelt(rng, ["Order_No", "Item", "Qty", "Due", "Priority"], rows)
        Path("export").write_bytes(damaged(rng, content))
        message = refusal(lambda: lto.import_orders("export").instance)
        assert message is None or (message.startswith("export") and "\n" not in message)
