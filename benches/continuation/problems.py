"""The five diagrams, with AUTO's runs for each.

To add a branch, add a run after its parent. `peers.py --references` then prints its
points, from twice the mesh and a quarter of the step. AUTO can step over a flip or
misplace a sharp fold, so a point is listed only once two meshes agree on it.

The settings are the fastest found at which every listed point is right to 1e-6: the
step was raised, and the mesh and tolerance coarsened, until a point was lost or wrong.
"""

from .runs import Crossing, Cycles, Equilibria, Period, Problem, Settings

BUDWORM = Problem(
    name="Budworm",
    file="budworm.model",
    parameter="α",
    low=7,
    high=10,
    runs=[
        Equilibria(
            "coexistence",
            [0.958653916, 0.892599807],
            Settings(step=0.55, tolerance=1e-6),
            {"hopf": [8.286460785], "fold": [8.463331193, 8.199025673]},
        ),
        Equilibria("no-budworm", [0, 1], Settings(step=1, tolerance=1e-4)),
        Cycles(
            "cycles",
            "coexistence",
            8.29,
            Settings(step=0.59, tolerance=1e-4, intervals=20, degree=4),
            {"cycle-fold": [8.155929956]},
        ),
    ],
)

MORRIS_LECAR = Problem(
    name="Morris–Lecar",
    file="morris-lecar.model",
    parameter="y",
    low=-0.1,
    high=0.2,
    runs=[
        Equilibria(
            "rest",
            [-0.69965501, 1.62122978e-05],
            Settings(step=0.07, tolerance=1e-7),
            {"fold": [0.08325656894, -0.02072716526], "hopf": [0.07565878646]},
        ),
        Cycles(
            "cycles",
            "rest",
            0.076,
            Settings(step=0.056, tolerance=1e-7, intervals=14, degree=5),
            {"cycle-fold": [0.08456948325], "homoclinic": [0.07293069625]},
            end=Period(40),
        ),
    ],
)

# The flip at 2.847 has no run: AUTO finds that flip on some meshes only.
FOOD_CHAIN = Problem(
    name="Food chain",
    file="food-chain.model",
    parameter="b1",
    low=2,
    high=3,
    runs=[
        Equilibria("empty", [0, 0, 0], Settings(step=1, tolerance=1e-4)),
        Equilibria("plants", [1, 0, 0], Settings(step=1, tolerance=1e-4)),
        Equilibria(
            "grazers", [0.0952380952, 0.215419501, 0], Settings(step=1, tolerance=1e-4)
        ),
        Equilibria(
            "all",
            [0.75, 0.125, 13.75],
            Settings(step=1, tolerance=1e-5),
            {"hopf": [2.113786521]},
        ),
        Cycles(
            "cycles",
            "all",
            2.114,
            Settings(step=0.14, tolerance=1e-8, intervals=24, degree=4),
            {
                "flip": [2.29088322, 2.52357098, 2.487806778, 2.871375622, 2.691423217],
                "cycle-fold": [2.554661309, 2.446614225, 2.895763207, 2.660659362],
            },
        ),
        Cycles(
            "double-a",
            "cycles",
            2.291,
            Settings(step=0.21, tolerance=1e-7, intervals=28, degree=4),
            {"flip": [2.378002426, 2.497756031]},
            end=Crossing(2.52),
        ),
        Cycles(
            "double-b",
            "cycles",
            2.488,
            Settings(step=0.007, tolerance=1e-7, intervals=50, degree=4),
            {
                "flip": [2.511021869, 2.620477654, 2.601040691, 2.856642838],
                "cycle-fold": [2.622491231, 2.598673145],
            },
            end=Crossing(2.865),
        ),
        Cycles(
            "double-c",
            "cycles",
            2.691,
            Settings(step=0.056, tolerance=1e-8, intervals=42, degree=5),
            {
                "flip": [2.708983406, 2.846855592],
                "cycle-fold": [2.981587609, 2.845964651],
            },
        ),
        Cycles(
            "fourfold-a",
            "double-a",
            2.378,
            Settings(step=0.08, tolerance=1e-7, intervals=53, degree=4),
            {"flip": [2.390795299, 2.4888872]},
            end=Crossing(2.495),
        ),
        Cycles(
            "fourfold-b",
            "double-b",
            2.511,
            Settings(step=0.077, tolerance=1e-6, intervals=63, degree=4),
            {"flip": [2.516880843], "cycle-fold": [2.606173651, 2.587938924]},
            end=Crossing(2.619),
        ),
        Cycles(
            "fourfold-c",
            "double-b",
            2.857,
            Settings(step=0.055, tolerance=1e-7, intervals=64, degree=5),
            {"flip": [2.852927713], "cycle-fold": [2.611654804, 2.635465774]},
            end=Crossing(2.603),
        ),
        Cycles(
            "fourfold-d",
            "double-c",
            2.709,
            Settings(step=0.056, tolerance=1e-7, intervals=90, degree=4),
            {"flip": [2.713225717]},
            end=Crossing(2.97),
        ),
    ],
)

# The main family is in three runs, since only its folded part needs short steps. Its
# doubled cycles have no run: they are very unstable, and Canard leaves them out too.
HODGKIN_HUXLEY = Problem(
    name="Hodgkin–Huxley",
    file="hodgkin-huxley.model",
    parameter="I",
    low=0,
    high=200,
    runs=[
        Equilibria(
            "rest",
            [-64.9997224, 0.0529342176, 0.596111046, 0.317681168],
            Settings(step=20, tolerance=1e-5),
            {"hopf": [9.779337995, 154.5263337]},
        ),
        Cycles(
            "small",
            "rest",
            9.78,
            Settings(step=1, tolerance=1e-5, intervals=12, degree=4),
            end=Crossing(7.9),
        ),
        Cycles(
            "folded",
            "small",
            7.9,
            Settings(step=0.05, tolerance=1e-5, intervals=14, degree=5),
            {"cycle-fold": [7.84624712, 7.921685494], "flip": [7.849237381]},
            end=Crossing(7.8),
        ),
        Cycles(
            "large",
            "folded",
            7.8,
            Settings(step=41, tolerance=1e-5, intervals=35, degree=4),
            {"cycle-fold": [6.264221275]},
            end=Crossing(152),
        ),
    ],
)

# The main family is in three runs, since only its canards need a fine mesh.
KOPER = Problem(
    name="Koper",
    file="koper.model",
    parameter="lam",
    low=-10,
    high=10,
    runs=[
        Equilibria(
            "rest",
            [1.18865175, 1.18865175, 1.18865175],
            Settings(step=3.9, tolerance=1e-6),
            {"hopf": [-7.669551384, 7.669551384]},
        ),
        Cycles(
            "low",
            "rest",
            -7.67,
            Settings(step=0.48, tolerance=1e-7, intervals=9, degree=4),
            {"flip": [-7.4608818]},
            end=Crossing(-7.4),
        ),
        Cycles(
            "middle",
            "low",
            -7.4,
            Settings(step=2.9, tolerance=1e-7, intervals=17, degree=5),
            {"cycle-fold": [-6.235004318, -6.283951157, 6.283951157, 6.235004318]},
            end=Crossing(7.4),
        ),
        Cycles(
            "high",
            "middle",
            7.4,
            Settings(step=0.69, tolerance=1e-7, intervals=9, degree=4),
            {"flip": [7.4608818]},
            end=Crossing(7.65),
        ),
        Cycles(
            "double-low",
            "low",
            -7.46,
            Settings(step=0.055, tolerance=1e-7, intervals=27, degree=4),
            {"flip": [-7.453263], "cycle-fold": [-6.687355552, -6.747283532]},
            end=Crossing(-6.25),
        ),
        Cycles(
            "double-high",
            "high",
            7.46,
            Settings(step=0.055, tolerance=1e-7, intervals=22, degree=4),
            {"flip": [7.453263], "cycle-fold": [6.687355552, 6.747283532]},
            end=Crossing(6.25),
        ),
    ],
)

PROBLEMS = [BUDWORM, MORRIS_LECAR, FOOD_CHAIN, HODGKIN_HUXLEY, KOPER]
