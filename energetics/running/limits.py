"""What one student's notebook may use."""

from dataclasses import dataclass
from math import inf

MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Limits:
    seconds: float = 20  # for the whole notebook
    memory_mb: int = 512  # on top of the preloaded libraries
    disk_mb: int = 64  # in all; one file may take a quarter

    def __post_init__(self) -> None:
        if not all(0 < limit < inf for limit in (self.seconds, self.memory_mb, self.disk_mb)):
            raise ValueError(f"limits must be positive and finite: {self}")

    @property
    def cell_seconds(self) -> float:
        """A part of the whole, so that an endless loop leaves time for the other cells."""
        return self.seconds / 3
