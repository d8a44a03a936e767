"""The lower crossover."""

import math

import numpy as np
from scipy.special import chdtrc

from ...samples.arrays import Floats, Ints
from ..kinds import Choice, Exercise, Function, Number
from .slips import N_FOR_N_PRIME, VARIANCE_FOR_SD


def _statistic(observed: Ints, chances: Floats, *, by_observed: bool = False) -> float:
    expected = observed.sum() * chances
    return float(np.sum((observed - expected) ** 2 / (observed if by_observed else expected)))


def _pvalue(observed: Ints, chances: Floats, lost: int = 1) -> float:
    return float(chdtrc(observed.size - lost, _statistic(observed, chances)))


EXERCISES: dict[str, Exercise] = {
    "5.1": Number(
        answer=1 / math.sqrt(8000 * 0.4405),
        praise="The other 42,000 observations say nothing about the tail's exponent.",
        mistakes={
            1 / math.sqrt(50_000 * 0.4405): N_FOR_N_PRIME,
            1 / (8000 * 0.4405): VARIANCE_FOR_SD,
            math.sqrt(0.4405 / 8000): "I belongs below the line: more information, less error.",
        },
    ),
    "5.2": Function(
        answer=_pvalue,
        inputs=[
            (np.array([52, 21, 27]), np.array([0.5, 0.3, 0.2])),
            (np.array([410, 180, 130, 60, 220]), np.array([0.4, 0.2, 0.12, 0.08, 0.2])),
            (np.array([9, 12, 8, 11]), np.full(4, 0.25)),
        ],
        praise="Nothing in it is special to power laws. Lesson 6 refines the degrees of freedom.",
        mistakes={
            _statistic: "That is the statistic χ². Now turn it into a probability.",
            lambda o, p: 1 - _pvalue(o, p): "That is the chance of a smaller χ². Take the rest.",
            lambda o, p: _pvalue(o, p, 0): "The counts add up to N′, which costs one degree.",
            lambda o, p: _pvalue(o, p, 2): (
                "You took off a degree of freedom for γ too. The paper does not: see lesson 6."
            ),
            lambda o, p: chdtrc(o.size - 1, _statistic(o, p, by_observed=True)): (
                "You divided by the observed counts. The yardstick is the expected ones."
            ),
        },
    ),
    "5.3": Choice(
        answer="b",
        praise="It is a statement about the data, given the law, and not the other way round.",
        mistakes={
            "a": "A p-value is computed by assuming the law, so it cannot be the law's chance.",
            "c": "A test with little power lets wrong windows through, as the explorer showed.",
        },
    ),
}
