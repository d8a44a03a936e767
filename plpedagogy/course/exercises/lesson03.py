"""Computing it."""

import numpy as np

from ...fitting.score import log_moments
from ...samples.arrays import Ints
from ..kinds import Choice, Exercise, Function, Number
from .slips import N_FOR_N_PRIME

_SAMPLE = np.array([1, 1, 1, 2, 2, 3, 4, 4, 6, 11, 40])


def _step(gamma: float, mean_log: float, *, centred: bool = True) -> float:
    mean, _, variance = log_moments(gamma, 1, np.inf)
    return float((mean - mean_log) / (variance if centred else variance + mean**2))


def _log_excess(sample: Ints, k_min: int, shift: float = 0.5) -> float:
    return float(np.log(sample[sample >= k_min] / (k_min - shift)).mean())


EXERCISES: dict[str, Exercise] = {
    "3.1": Number(
        answer=4e6,
        praise="Four million terms for three decimals, where fifty and an integral give ten.",
        mistakes={
            100: "There one term is 0.001. What is missing is the sum of all later terms.",
            1e6: "You left out the division by γ − 1 in the integral.",
            250_000: "The integral is divided by γ − 1, not multiplied by it.",
        },
    ),
    "3.2": Function(
        answer=lambda gamma, mean_log: gamma + _step(gamma, mean_log),
        inputs=[(2.0, 0.29), (2.6, 0.29), (1.5, 1.2)],
        praise="Five or six of these reach the limit of the computer's precision.",
        mistakes={
            lambda gamma, mean_log: gamma - _step(gamma, mean_log): (
                "Your step goes the wrong way. The slope of the score is minus the variance."
            ),
            _step: "That is the step. Return the γ that it leads to.",
            lambda gamma, mean_log: gamma + _step(gamma, mean_log, centred=False): (
                "ζ″/ζ is the mean square of ln k. The variance is that less the squared mean."
            ),
        },
    ),
    "3.3": Function(
        answer=lambda sample, k_min: 1 + 1 / _log_excess(sample, k_min),
        inputs=[(_SAMPLE, 1), (_SAMPLE, 2), (_SAMPLE, 4)],
        praise="It is a fair first guess, and no substitute for the exact estimate.",
        mistakes={
            lambda x, k_min: 1 + 1 / np.mean(x >= k_min) / _log_excess(x, k_min): N_FOR_N_PRIME,
            lambda x, k_min: 1 / _log_excess(x, k_min): "The formula's leading 1 is missing.",
            lambda x, k_min: 1 + 1 / _log_excess(x, k_min, 0): (
                "That is the plain shortcut. Lower x_min by a half."
            ),
            lambda x, k_min: 1 + 1 / np.log(x / (k_min - 0.5)).mean(): (
                "You kept the values below k_min. Select the tail first."
            ),
            lambda x, k_min: 1 + 1 / _log_excess(x[x > k_min], k_min): (
                "You left out k_min itself, which belongs to the tail."
            ),
        },
    ),
    "3.4": Choice(
        answer="b",
        praise="More data make a biased estimate more confident, not more right.",
        mistakes={
            "a": "The figure of the bias was computed for endless data, and the bias was there.",
            "c": "The error bar measures chance, and chance averages out as N grows.",
        },
    ),
}
