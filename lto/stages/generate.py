"""``lto generate``"""

from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from lto import api
from lto.files.documents import STRICT, Count
from lto.stages.repeating import store_command
from lto.stages.sources import ProblemConfig
from lto.stages.tracking import tracked


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    problem: ProblemConfig
    size: str
    seed: Count
    out: Path
    track: bool


def run(config: Config) -> None:
    instance = api.generate(config.size, seed=config.seed, problem=config.problem.name)
    api.write_instance(instance, config.out)
    with tracked("generate", config.size, config) as record:
        store_command(record, "generate", config)
        print(f"Wrote {instance} to {config.out}.")
