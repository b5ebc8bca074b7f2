"""Compiles and runs AUTO itself, so that its Python interface adds no time."""

import math
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import fortran
from .runs import Crossing, Cycles, Equilibria, Period, Points, Problem, Run
from .timing import Seconds, launch

LIBRARY = Path(os.environ.get("AUTO_DIR", "/usr/lib/auto-07p"), "lib")
# AUTO's numbers for the parameters, and for the types of point.
FREE, PERIOD = 1, 11
FOLD, HOPF, CYCLE_FOLD, FLIP, REQUESTED = 2, 3, 5, 7, -4
KINDS = {FOLD: "fold", HOPF: "hopf", CYCLE_FOLD: "cycle-fold", FLIP: "flip"}
MOST_STEPS = 2000


@dataclass(frozen=True)
class Row:
    """A labelled point of a branch."""

    code: int
    label: int
    value: float
    last_column: float


class Auto:
    def __init__(self, problem: Problem, folder: Path) -> None:
        self.problem = problem
        self.folder = folder
        source = fortran.equations(problem.model, problem.parameter)
        (folder / "model.f90").write_text(source)
        objects = sorted(map(str, LIBRARY.glob("*.o")))
        if not objects:
            raise SystemExit(f"AUTO is not in {LIBRARY}: install it, or set AUTO_DIR")
        command = ["gfortran", "-O2", "-fopenmp", "model.f90", *objects, "-o", "model"]
        subprocess.run(command, cwd=folder, check=True)

    def follow(self, run: Run) -> tuple[Points, Seconds]:
        """The special points of one branch. Its parent must have been followed."""
        constants = self.common_constants(run)
        match run:
            case Equilibria():
                constants |= self.equilibrium_constants(run)
            case Cycles():
                constants |= self.cycle_constants(run)
        text = "".join(f"{name}={value!r}\n" for name, value in constants.items())
        one_core = os.environ | {"OMP_NUM_THREADS": "1"}
        _, seconds = launch(["./model"], input=text, cwd=self.folder, env=one_core)
        rows = self.rows(run.name)
        if not rows or not self.is_end(run, rows[-1]):
            raise SystemExit(f"AUTO lost the branch {run.name} of {self.problem.name}")
        points: Points = {}
        for row in rows:
            if row.code in KINDS:
                points.setdefault(KINDS[row.code], []).append(row.value)
        if isinstance(run, Cycles) and isinstance(run.end, Period):
            points["homoclinic"] = [rows[-1].value]
        return points, seconds

    def common_constants(self, run: Run) -> dict[str, Any]:
        settings = run.settings
        return {
            "sv": run.name,
            "NDIM": self.dimension(),
            "JAC": 1,
            "ILP": 1,
            "ISP": 2,
            "DS": settings.step / 10,
            "DSMIN": settings.step / 1e6,
            "DSMAX": settings.step,
            "EPSL": settings.tolerance,
            "EPSU": settings.tolerance,
            "EPSS": 100 * settings.tolerance,
            "ITMX": 15,
            "NMX": MOST_STEPS,
            # Diagnostics and whole orbits between the special points would cost time.
            "IID": 0,
            "NPR": MOST_STEPS,
            "UZSTOP": {FREE: [self.problem.low, self.problem.high]},
        }

    def equilibrium_constants(self, run: Equilibria) -> dict[str, Any]:
        return {
            "IPS": 1,
            "ICP": [FREE],
            "MXBF": 0,
            "PAR": {FREE: self.problem.low},
            "U": dict(enumerate(run.state, start=1)),
            "UZSTOP": {FREE: [self.problem.high]},
        }

    def cycle_constants(self, run: Cycles) -> dict[str, Any]:
        rows = self.rows(run.parent)
        starts = [row for row in rows if row.code in (HOPF, FLIP, REQUESTED)]
        start = min(starts, key=lambda row: abs(row.value - run.start))
        if not math.isclose(start.value, run.start, rel_tol=1e-2):
            raise SystemExit(f"AUTO missed the start of {run.name} on {run.parent}")
        constants = {
            "IPS": 2,
            "ICP": [FREE, PERIOD],
            "s": run.parent,
            "IRS": start.label,
            "ISW": -1 if start.code == FLIP else 1,
            "NTST": run.settings.intervals,
            "NCOL": run.settings.degree,
        }
        match run.end:
            case Crossing(value):
                constants |= {"UZR": {FREE: value}, "STOP": ["UZ1"]}
            case Period(value):
                constants |= {"UZR": {PERIOD: value}, "STOP": ["UZ1"]}
            case None:
                pass
        return constants

    def dimension(self) -> int:
        starts = [run for run in self.problem.runs if isinstance(run, Equilibria)]
        return len(starts[0].state)

    def is_end(self, run: Run, row: Row) -> bool:
        if row.code != REQUESTED:
            return False
        match run.end if isinstance(run, Cycles) else None:
            case Crossing(value):
                return math.isclose(row.value, value, rel_tol=1e-3)
            case Period(value):
                return math.isclose(row.last_column, value, rel_tol=1e-3)
            case None:
                return math.isclose(row.value, self.problem.high, rel_tol=1e-3)

    def rows(self, name: str) -> list[Row]:
        rows = []
        for line in (self.folder / f"b.{name}").read_text().splitlines():
            branch, *columns = line.split()
            # Branch 0 is the header.
            if branch == "0":
                continue
            _, code, label, value, *measures = columns
            # A tens digit only tells what kind of point the branch began at.
            own_code = int(math.fmod(int(code), 10))
            if int(label):
                rows.append(
                    Row(own_code, int(label), float(value), float(measures[-1]))
                )
        return rows
