"""The numbers that Vlachos and Kugiumtzis (2010) report, held only to compare against.

A table maps a row's coupling to its cells. A cell maps the one or two most frequent forms to
their counts in 100 realisations.
"""

from typing import TypeAlias

Cell: TypeAlias = dict[str, int]
Table: TypeAlias = dict[float, tuple[Cell, ...]]

# The next four have the columns: I0 for x, I0 for y, I1 for x, I1 for y.

DRIVEN_HENON: Table = {
    0.0: ({"x0 x1": 100}, {"y0 y1": 100}, {"x0 x1": 100}, {"y0 y1": 100}),
    0.05: ({"x0 x1": 100}, {"y0 y1": 100}, {"x0 x1": 100}, {"y0 y1": 100}),
    0.1: ({"x0 x1": 100}, {"y0 y1": 100}, {"x0 x1": 100}, {"x1 y0 y1": 100}),
    0.2: ({"x0 x1": 100}, {"x1 y0 y1": 100}, {"x0 x1": 100}, {"x1 y0 y1": 100}),
    0.3: ({"x0 x1": 100}, {"x1 y0 y1": 100}, {"x0 x1": 100}, {"x1 y0 y1": 100}),
    0.4: ({"x0 x1": 100}, {"x1 y0 y1": 100}, {"x0 x1": 100}, {"x1 y0 y1": 100}),
    0.5: ({"x0 x1": 100}, {"x0 x1 y0 y1": 100}, {"x0 x1": 100}, {"x0 x1 y0 y1": 100}),
    0.6: ({"x0 x1": 100}, {"x0 x1 y0 y1": 100}, {"x0 x1": 100}, {"x0 x1 y0 y1": 100}),
}

NOISY_DRIVEN_HENON: Table = {
    0.0: ({"x0 x1 x2": 100}, {"y0 y1 y2": 97}, {"x0 x1 x2": 92}, {"y0 y1 y2": 91}),
    0.05: ({"x0 x1 x2": 100}, {"y0 y1 y2": 97}, {"x0 x1 x2": 92}, {"y0 y1 y2": 80}),
    0.1: (
        {"x0 x1 x2": 100},
        {"y0 y1 y2": 53, "y0 y1": 22},
        {"x0 x1 x2": 92},
        {"x1 y0 y1 y2": 42, "y0 y1 y2": 31},
    ),
    0.2: (
        {"x0 x1 x2": 100},
        {"x1 y0 y1 y2": 52, "x1 y0 y1": 33},
        {"x0 x1 x2": 92},
        {"x1 y0 y1 y2": 45, "x1 y0 y1": 28},
    ),
    0.3: (
        {"x0 x1 x2": 100},
        {"x0 y0 y1": 55, "x1 y0 y1": 19},
        {"x0 x1 x2": 92},
        {"x0 x2 y0 y1": 47, "x0 y0 y1": 27},
    ),
    0.4: (
        {"x0 x1 x2": 100},
        {"x0 x2 y0 y1": 34, "x0 y0 y1 y2": 27},
        {"x0 x1 x2": 92},
        {"x0 x2 y0 y1": 79, "x0 y0 y1 y2": 10},
    ),
    0.5: (
        {"x0 x1 x2": 100},
        {"x0 y0 y1": 52, "x0 x2 y0 y1": 19},
        {"x0 x1 x2": 92},
        {"x0 x2 y0 y1": 53, "x0 y0 y1 y2": 30},
    ),
    0.6: ({"x0 x1 x2": 100}, {"x0 y0 y1": 89}, {"x0 x1 x2": 92}, {"x0 y0 y1": 85}),
}

ROSSLER_LORENZ: Table = {
    0.0: ({"x0 x6": 100}, {"y0 y2": 100}, {"x0 x6": 100}, {"y0 y2 y12": 61, "y0 y2 y13": 35}),
    0.5: (
        {"x0 x6": 100},
        {"y0 y1 y2": 56, "y0 y1": 35},
        {"x0 x6": 100},
        {"y0 y2 y13": 58, "x9 y0 y2 y13": 21},
    ),
    1.0: (
        {"x0 x6": 100},
        {"y0 y1 y2": 56, "y0 y1": 44},
        {"x0 x6": 100},
        {"x8 y0 y2 y6": 72, "x0 x8 y0 y2 y6": 17},
    ),
    1.5: (
        {"x0 x6": 99},
        {"y0 y1 y2": 100},
        {"x0 x6": 100},
        {"x8 x12 y0 y2": 56, "x8 x12 y0 y2 y5": 13},
    ),
    2.0: ({"x0 x6": 100}, {"y0 y1 y2": 99}, {"x0 x6": 100}, {"x0 x8 y0 y2": 88}),
    3.0: ({"x0 x6": 100}, {"x0 x9 y0 y2": 86}, {"x0 x6": 100}, {"x0 x8 y0 y2": 72, "x0 y0 y2": 27}),
    4.0: ({"x0 x6": 100}, {"x0 x8 y0 y2": 99}, {"x0 x6": 100}, {"x9 y0 y2": 90}),
}

NOISY_ROSSLER_LORENZ: Table = {
    0.0: (
        {"x0 x6 x9": 77, "x0 x6 x8": 7},
        {"y0 y1 y3 y7": 22, "y0 y1 y2 y6": 12},
        {"x0 x6 x9": 69, "x0 x6 x10": 15},
        {"y0 y1 y3 y13": 17, "y0 y1 y3 y10 y13": 15},
    ),
    0.5: (
        {"x0 x6 x9": 81},
        {"y0 y2 y4": 34, "y0 y2 y5": 23},
        {"x0 x6 x9": 81},
        {"y0 y1 y3 y7": 36, "y0 y2 y5": 16},
    ),
    1.0: (
        {"x0 x6 x9": 86},
        {"y0 y2 y4": 42, "y0 y2 y3": 31},
        {"x0 x6 x9": 82},
        {"x8 x12 y0 y2 y4": 12, "x8 x12 y0 y2 y5": 9},
    ),
    1.5: (
        {"x0 x6 x9": 81},
        {"x8 y0 y2 y4": 46, "x8 y0 y2 y3": 24},
        {"x0 x6 x9": 79, "x0 x6 x10": 10},
        {"x8 x12 y0 y2 y5": 27, "x8 x13 y0 y2 y5": 17},
    ),
    2.0: (
        {"x0 x6 x9": 78, "x0 x6 x8": 8},
        {"x8 x12 y0 y2": 20, "x8 x11 y0 y2": 14},
        {"x0 x6 x9": 78, "x0 x6 x10": 10},
        {"x8 x12 y0 y2 y7": 11, "x0 x7 y0 y2 y5": 11},
    ),
    3.0: (
        {"x0 x6 x9": 69, "x0 x6 x8": 7},
        {"x0 x4 y0 y2": 42, "x0 x5 y0 y2": 20},
        {"x0 x6 y5": 78, "x0 x6 x9": 8},
        {"x0 x4 y0 y2 y14": 17, "x0 x5 y0 y2": 13},
    ),
    4.0: (
        {"x0 x6 x9": 69, "x0 x6 x10": 7},
        {"x0 x6 y0 y2": 21, "x2 x9 y0 y2": 11},
        {"x0 x6 x9": 29, "x0 x6 y6 y8": 14},
        {"x9 x13 y0 y2": 20, "x0 x7 y0 y2 y8": 10},
    ),
}

# x at N = 512, x at 4096, y at 512, y at 4096.
LINEAR: Table = {
    0.0: (
        {"x0": 9, "x0 y1": 3},
        {"x0": 46, "x0 y3": 6},
        {"y0": 6, "x1 y0": 3},
        {"y0": 44, "x2 y0": 7},
    ),
    0.1: (
        {"x0": 8, "x0 y1": 4},
        {"x0": 42, "x0 y0": 7},
        {"x0 y0": 6, "x0 y0 y3": 4},
        {"y0": 33, "x0 y0": 20},
    ),
    0.2: (
        {"x0": 12, "x0 x4": 4},
        {"x0": 44, "x0 y0": 6},
        {"x0 y0": 13, "x0 y0 y2": 4},
        {"x0 y0": 83, "x0 y0 y5": 3},
    ),
    0.3: (
        {"x0": 7, "x0 x4": 4},
        {"x0": 46, "x0 y0": 5},
        {"x0 y0": 27, "x0 x2 y0": 8},
        {"x0 y0": 95, "x0 y0 y5": 1},
    ),
    0.4: (
        {"x0 x4": 4, "x0": 3},
        {"x0": 46, "x0 y3": 6},
        {"x0 y0": 53, "x0 x2 y0": 6},
        {"x0 y0": 100},
    ),
    0.5: (
        {"x0": 7, "x0 x4": 4},
        {"x0": 46, "x0 y1": 7},
        {"x0 y0": 74, "x0 x2 y0": 6},
        {"x0 y0": 100},
    ),
}

# By (C1, C2): x, y.
TWO_WAY_HENON: dict[tuple[float, float], tuple[Cell, ...]] = {
    (0.05, 0.05): ({"x0 x1 y0": 97}, {"x0 y0 y1": 99}),
    (0.1, 0.1): ({"x0 x1 y0": 52, "x0 x2 y0": 37}, {"x0 y0 y1": 49, "x0 y0 y2": 38}),
    (0.1, 0.05): ({"x0 x1 y0": 97}, {"x0 y0 y1": 100}),
    (0.15, 0.05): ({"x0 x1 y0": 100}, {"x0 y0 y1": 100}),
    (0.2, 0.05): ({"x0 x1 y0": 100}, {"x0 x1 y0 y1": 54, "x0 x2 y0 y1": 16}),
}

# By (C1, C2): y on x, x on y.
TWO_WAY_S = {
    (0.05, 0.05): (-0.102, -0.104),
    (0.1, 0.1): (0.322, 0.328),
    (0.1, 0.05): (-0.151, 0.407),
    (0.15, 0.05): (-0.140, 0.601),
    (0.2, 0.05): (-0.080, 0.639),
}
TWO_WAY_R = {
    (0.05, 0.05): (0.055, 0.056),
    (0.1, 0.1): (0.148, 0.148),
    (0.1, 0.05): (0.055, 0.158),
    (0.15, 0.05): (0.061, 0.227),
    (0.2, 0.05): (0.066, 0.268),
}

# By N: x, y. These count the true form. The paper prints 1024 as 1204.
LINEAR_ORDER_TWO: dict[int, tuple[Cell, ...]] = {
    512: ({"x0 x1": 12}, {"x0 y1": 14}),
    1024: ({"x0 x1": 25}, {}),
    2048: ({"x0 x1": 50}, {}),
    4096: ({"x0 x1": 78}, {}),
}

# By criterion, from one realisation.
LORENZ = {"mi": "x0 z1 z10", "cmi": "x0 z1 z11"}

# Uncoupled, by delay. Those for 17 and 30 are given for the horizon of all steps up to tau1.
MACKEY_GLASS_DIMENSION = {17: 3, 30: 4, 100: 5}
MACKEY_GLASS_STEPS = {100: (14, 26)}

# S of y on x in the noisy Rössler-Lorenz system at C = 3, under I1.
SYNCHRONISED_REVERSE_S = 0.25
