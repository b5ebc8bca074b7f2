"""What AUTO must be told to draw a diagram: one run for each branch."""

from dataclasses import dataclass, field
from pathlib import Path

# Values of the parameter, by Canard's names for the kinds of point.
Points = dict[str, list[float]]


@dataclass(frozen=True)
class Settings:
    """AUTO's DSMAX, its EPSL and EPSU, its NTST and its NCOL."""

    step: float
    tolerance: float
    intervals: int = 1
    degree: int = 4

    def refined(self) -> "Settings":
        return Settings(self.step / 4, 1e-9, 2 * self.intervals, max(self.degree, 6))


@dataclass(frozen=True)
class Equilibria:
    """The branch through a state at the low end of the range."""

    name: str
    state: list[float]
    settings: Settings
    points: Points = field(default_factory=dict)


@dataclass(frozen=True)
class Crossing:
    """Stops a family where the parameter first takes a value.

    Where a family closes, AUTO would turn and retrace it, so it is stopped just before.
    """

    value: float


@dataclass(frozen=True)
class Period:
    """Stops a family on its way to a homoclinic orbit, and stands for that orbit."""

    value: float


@dataclass(frozen=True)
class Cycles:
    """Cycles from the Hopf point, flip or end of `parent` that is nearest to `start`."""

    name: str
    parent: str
    start: float
    settings: Settings
    points: Points = field(default_factory=dict)
    end: Crossing | Period | None = None


Run = Equilibria | Cycles


@dataclass(frozen=True)
class Problem:
    name: str
    file: str
    parameter: str
    low: float
    high: float
    runs: list[Run]

    @property
    def model(self) -> Path:
        return Path(__file__).resolve().parent / "models" / self.file
