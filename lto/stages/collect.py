"""``lto collect``: solve subproblems to learn from."""

from lto.launching.collection import Collection, Sampling
from lto.tracking.client import tracked
from lto.tracking.repeating import store_command

Config = Sampling


def run(config: Config) -> None:
    """Fill the folder ``out`` with samples, keeping those that an earlier run finished."""
    collection = Collection(config)
    with tracked("collect", str(config.out), config) as record:
        places = collection.store_inputs(record)
        store_command(record, "collect", config, **places)
        collection.fill(record)
    print(f"{config.out} holds the {config.samples:,} samples.")
