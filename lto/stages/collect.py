"""``lto collect``: solve subproblems to learn from."""

from lto.launching.collection import Collection, Sampling, has_earlier_samples, with_sizes_of
from lto.launching.stage import Finished
from lto.notes import note
from lto.tracking.client import tracked
from lto.tracking.repeating import store_command

Config = Sampling


def run(config: Config) -> Finished:
    """Fill the folder ``out`` with samples, keeping those that an earlier run finished."""
    config = with_sizes_of(config.out, config)
    collection = Collection(config)
    if has_earlier_samples(config.out, config.problem.name):
        note(
            f"Warning: {config.out} has samples of an earlier version, which lack some features. "
            "A fit will use only those that all its samples have."
        )
    for warning in collection.sampler.idle_key_warnings():
        note(f"Warning: {warning}")
    if config.instances and config.size != config.problem.training_sizes:
        note("Warning: size has no effect, since instances are given.")
    with tracked("collect", str(config.out), config) as record:
        places = collection.store_inputs(record)
        store_command(record, "collect", config, **places)
        collection.fill(record)
    print(f"{config.out} holds the {config.samples:,} samples.")

    gains = collection.gains()
    results = {"mean_gain": gains.mean(), "improving_share": (gains > 0).mean()}
    return Finished(figure=float(gains.mean()), results=results | {"samples": len(gains)})
