"""Seeded properties: every spelling of a table reads alike, and damage never crashes the reader."""

import csv
import random
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import lto
from lto.files.tables.ids import identifier
from lto.files.tables.table import read_table, write_table
from lto.problems.geometry import Point
from lto.problems.pods.instance import Terms
from tests.problems.pods.builders import random_warehouse
from tests.support.spellings import damaged, spelt

IDS = ["007", "7", "1E5", "NA", "null", "1,234", "03/04/2026", "Café", "Größe", "a;b", 'a"b', "a b"]


def awkward_instance(rng):
    instance = random_warehouse(rng.randrange(1000))
    names = dict(zip([f"S{k}" for k in range(len(IDS))], rng.sample(IDS, len(IDS)), strict=True))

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
        terms={"O1": Terms(2, 1500, -0.5), "O4": Terms(due_period=0)},
    )


def lines(holders):
    return [[holder, *line] for holder, held in holders.items() for line in held.items()]


def tables(instance):
    terms = ["release_period", "due_period", "priority"]
    return {
        "stations.csv": (
            ["station", "x_m", "y_m", "open_orders", "queue_places"],
            [[name, *station] for name, station in instance.stations.items()],
        ),
        "pods.csv": (["pod", "x_m", "y_m"], [[p, *home] for p, home in instance.pods.items()]),
        "inventory.csv": (["pod", "sku", "quantity"], lines(instance.inventory)),
        "orders.csv": (
            ["order", "sku", "quantity", *terms],
            [[*line, *instance.terms_of(line[0])] for line in lines(instance.orders)],
        ),
    }


def write_spelt(rng, instance):
    lto.write_instance(instance, "instance")
    for name, table in tables(instance).items():
        Path("instance", name).write_bytes(spelt(rng, *table))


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


@pytest.mark.parametrize("seed", range(10))
def test_any_id_reads_back_and_starts_no_formula(seed):
    rng = random.Random(seed)
    pieces = [*"'=+-@\t\r\n ,;|\"#a1é\u00a0", "Total", "sep=", "```", "order"]
    ids = ["".join(rng.choices(pieces, k=rng.randint(1, 4))) for _ in range(400)]
    rows = list(zip(ids[::2], ids[1::2], strict=True))
    write_table(Path("ids.csv"), ["pod", "sku"], rows)
    assert list(read_table(Path("ids.csv"), {"pod": identifier, "sku": identifier})) == rows
    with Path("ids.csv").open(newline="", encoding="utf-8") as file:
        assert {cell[0] for row in csv.reader(file) for cell in row}.isdisjoint("=+-@\t\r\n ")


def outcome(read):
    """An instance that can be written and read back, or the message of an InputError."""
    try:
        instance = read()
    except lto.InputError as error:
        return str(error)
    lto.write_instance(instance, "again")
    assert lto.read_instance("again") == instance
    return None


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_instance_is_read_or_refused_by_name(seed):
    rng = random.Random(seed)
    write_spelt(rng, awkward_instance(rng))
    for name in sorted(path.name for path in Path("instance").iterdir()) * 3:
        shutil.copytree("instance", "damaged", dirs_exist_ok=True)
        Path("damaged", name).write_bytes(damaged(rng, Path("instance", name).read_bytes()))
        message = outcome(lambda: lto.read_instance("damaged"))
        assert message is None or (name in message and "\n" not in message)


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_export_is_imported_or_refused_by_name(seed):
    rng = random.Random(seed)
    rows = [[*line, "13/04/2026 10:30", "high"] for line in lines(awkward_instance(rng).orders)]
    for _ in range(10):
        content = spelt(rng, ["Order_No", "Item", "Qty", "Due", "Priority"], rows)
        Path("export").write_bytes(damaged(rng, content))
        message = outcome(lambda: lto.import_orders("export").instance)
        assert message is None or (message.startswith("export") and "\n" not in message)
