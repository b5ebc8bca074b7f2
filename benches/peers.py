"""Canard beside its peers, at equal accuracy. Prints Markdown tables.

Rows 1 to 4 are orbits and exponents. They need XPPAUT, a C compiler, and
`pip install scipy heyoka jitcdde sympy`.

Rows 5 to 9 are bifurcation diagrams: the budworm, Morris–Lecar, a food chain,
Hodgkin–Huxley and Koper. They need AUTO-07p, gfortran and `pip install sympy`.
AUTO is sought in AUTO_DIR, or else where Debian puts it.
"""

import argparse
from pathlib import Path

from continuation import contest
from continuation.problems import PROBLEMS

INTEGRATIONS = range(1, 5)
DIAGRAMS = dict(enumerate(PROBLEMS, start=INTEGRATIONS.stop))


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("rows", nargs="*", type=int, metavar="ROW")
    parser.add_argument("--continuation", action="store_true", help="only the diagrams")
    parser.add_argument(
        "--binary",
        type=Path,
        help="the Canard for the diagrams; by default it is built",
    )
    parser.add_argument(
        "--references",
        action="store_true",
        help="print the diagrams' special points from fine runs of AUTO; time nothing",
    )
    options = parser.parse_args()
    known = [*INTEGRATIONS, *DIAGRAMS]
    if not set(options.rows) <= set(known):
        parser.error(f"ROW is a number from 1 to {known[-1]}")
    options.rows = options.rows or known
    return options


def main() -> None:
    options = read_options()
    integrations = [row for row in options.rows if row in INTEGRATIONS]
    problems = [DIAGRAMS[row] for row in options.rows if row in DIAGRAMS]
    if options.references:
        contest.print_references(problems)
        return
    if integrations and not options.continuation:
        # Imported late, so that the diagrams need none of its packages.
        import integration

        integration.print_table(integrations)
        print()
    if problems:
        contest.print_table(problems, options.binary or contest.build_canard())


if __name__ == "__main__":
    main()
