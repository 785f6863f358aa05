from dataclasses import dataclass
@dataclass(frozen=True)
class Fault:
    rule: int
    name: str
    place: str
    detail: str
