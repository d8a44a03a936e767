"""How precise is it?"""

from ...fitting.mle import asymptotic_std
from ..kinds import Choice, Exercise, Function, Number
from .slips import INCLUSIVE_K_MAX, VARIANCE_FOR_SD


def _sigma(gamma: float, n: int, k_min: int, k_max: int) -> float:
    return float(asymptotic_std(gamma, n, k_min, k_max))


EXERCISES: dict[str, Exercise] = {
    "4.1": Number(
        answer=1.2 / 30,
        praise="(γ − 1)/√N is worth remembering: it is close for counts too, once k_min is 5.",
        mistakes={
            1.2**2 / 900: VARIANCE_FOR_SD,
            2.2 / 30: "You have γ where the derivative gives γ − 1.",
            1.2 / 900: "The error falls as the square root of N, not as N.",
            30 / 1.2: "That is upside down. More information means a smaller error.",
        },
    ),
    "4.2": Function(
        answer=_sigma,
        inputs=[(2.5, 1000, 1, 10), (2.0, 50, 10, 20), (0.5, 400, 3, 300)],
        praise="Try it on ever narrower windows, and watch the error grow.",
        mistakes={
            lambda g, n, low, high: _sigma(g, n, low, high) ** 2: VARIANCE_FOR_SD,
            lambda g, n, low, high: _sigma(g, n, low, high + 1): INCLUSIVE_K_MAX,
            lambda g, n, low, high: _sigma(g, 1, low, high): (
                "That is for one observation. The information of n is n times as large."
            ),
            lambda g, n, low, high: 1 / (n * _sigma(g, n, low, high)): (
                "That is the error of the mean of ln k. A wider spread of ln k makes γ surer."
            ),
        },
    ),
    "4.3": Number(
        answer=(1.96 * 2 / 0.05) ** 2,
        at_least=True,
        praise="Half that width would take four times as many.",
        mistakes={
            (2 / 0.05) ** 2: "That makes σ itself 0.05. A 95 % interval reaches 1.96 σ each way.",
            (2 * 2 / 0.05) ** 2: "You used 2 for 1.96, which is fine for planning. Now use 1.96.",
            1.96 * 2 / 0.05: "That is √N. One step remains.",
            (1.96 * 2 / 0.025) ** 2: "0.05 is already the half-width.",
        },
    ),
    "4.4": Choice(
        answer="c",
        praise="Precise is not the same as right.",
        mistakes={
            "a": "The formula holds only N and γ. It would be as small for a terrible fit.",
            "b": "The standard error is about the estimate, not about single observations.",
        },
    ),
}
