"""The time that a program takes."""

import resource
import subprocess
import time
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Seconds:
    wall: float = 0.0
    processor: float = 0.0

    def __add__(self, other: "Seconds") -> "Seconds":
        return Seconds(self.wall + other.wall, self.processor + other.processor)


def processor_time_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def launch(command: list[str], **options: Any) -> tuple[str, Seconds]:
    """The program's output, and its time from launch to exit."""
    used = processor_time_of_children()
    began = time.perf_counter()
    done = subprocess.run(
        command, capture_output=True, text=True, check=False, **options
    )
    wall = time.perf_counter() - began
    if done.returncode:
        raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
    return done.stdout, Seconds(wall, processor_time_of_children() - used)
