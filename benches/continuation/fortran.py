"""A model file as AUTO's equations, with exact derivatives.

Both programs thus solve the same text. Only `param`, `init` and rates are read.
"""

import re
from pathlib import Path
from typing import Any

import sympy

TEMPLATE = """\
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
implicit double precision (w)
integer :: ndim, icp(*), ijac
double precision :: u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
select case (ijac)
case (0)
{rates}
case (1)
{with_jacobian}
case default
{with_all_derivatives}
end select
end subroutine
"""
# AUTO links against these. The starts come with each run's constants instead.
UNUSED_ROUTINES = ["stpnt", "bcnd", "icnd", "fopt", "pvls"]


def read_rates(model: Path, parameter: str) -> tuple[list[Any], list[Any], Any]:
    """The rates, the variables and the free parameter, under AUTO's names."""
    text = model.read_text(encoding="utf-8")
    constants = re.findall(r"^param (\w+) *= *(\S+)", text, re.MULTILINE)
    names = re.findall(r"^init (\w+)", text, re.MULTILINE)
    variables = [sympy.Symbol(f"u({index + 1})") for index in range(len(names))]
    free = sympy.Symbol("par(1)")
    meanings = {name: sympy.Float(value) for name, value in constants}
    meanings |= dict(zip(names, variables, strict=True))
    meanings[parameter] = free
    rates = []
    for name in names:
        pattern = rf"^(?:{name}'|d{name}/dt) *= *(.+)"
        (formula,) = re.findall(pattern, text, re.MULTILINE)
        rates.append(sympy.sympify(formula, locals=meanings))
    return rates, variables, free


def assignments(formulas: dict[str, Any]) -> str:
    # Shared terms are computed once, as in careful hand-written code.
    shared, reduced = sympy.cse(list(formulas.values()), sympy.numbered_symbols("w"))
    pairs = [*shared, *zip(map(sympy.Symbol, formulas), reduced, strict=True)]
    lines = [
        sympy.fcode(formula, target, source_format="free", standard=95)
        for target, formula in pairs
    ]
    return "\n".join(lines)


def equations(model: Path, parameter: str) -> str:
    rates, variables, free = read_rates(model, parameter)
    values = {}
    jacobian = {}
    by_parameter = {}
    for row, rate in enumerate(rates, start=1):
        values[f"f({row})"] = rate
        by_parameter[f"dfdp({row}, 1)"] = rate.diff(free)
        for column, variable in enumerate(variables, start=1):
            jacobian[f"dfdu({row}, {column})"] = rate.diff(variable)
    source = TEMPLATE.format(
        rates=assignments(values),
        with_jacobian=assignments(values | jacobian),
        with_all_derivatives=assignments(values | jacobian | by_parameter),
    )
    stubs = [f"subroutine {name}\nend subroutine\n" for name in UNUSED_ROUTINES]
    return source + "".join(stubs)
