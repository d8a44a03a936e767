"""The exponential, the lognormal and the stretched exponential, rounded to the nearest integer.

The last two turn into a power law as their textbook parameters run off to infinity. They are held
here in parameters for which that limit is an ordinary zero.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx, exprel, roots_sh_legendre

from ...samples.arrays import Floats
from .shape import TINY, Ranges, Shape

_NODES, _WEIGHTS = roots_sh_legendre(8)


def _decay_integral(rate: float, length: Floats) -> Floats:
    """∫ exp(−rate · x) dx from 0 to `length`."""
    return -np.expm1(-rate * length) / rate


@dataclass(frozen=True)
class Exponential(Shape):
    """p(k) ∝ exp(−rate · k). On a bounded window it may rise, as a power law may."""

    rate: float

    def log_mass(self, ranges: Ranges) -> Floats:
        heavy_end = ranges.first_offset if self.rate >= 0 else ranges.last_offset
        steepness = max(abs(self.rate), TINY)
        return np.log(_decay_integral(steepness, ranges.width)) - self.rate * heavy_end

    def parameters(self, anchor: int) -> dict[str, float]:
        return {"rate": self.rate}


@dataclass(frozen=True)
class Lognormal(Shape):
    """t has the density exp(−slope · t − bend · t²). With no bend, γ = 1 + slope."""

    slope: float
    bend: float

    def log_mass(self, ranges: Ranges) -> Floats:
        low, high, length = ranges.rounding_interval
        bend = max(self.bend, TINY)
        mode = -self.slope / (2 * bend)
        peak = np.clip(mode, low, high)
        # Integrating downhill from the highest point of each range, nothing overflows or cancels.
        steepness = np.abs(self.slope + 2 * bend * peak)
        split = (low < mode) & (mode < high)
        area = _downhill_integral(steepness, bend, np.where(split, high - mode, length))
        if split.any():
            area[split] += _downhill_integral(steepness[split], bend, mode - low[split])
        return np.log(area) - peak * (self.slope + bend * peak)

    def parameters(self, anchor: int) -> dict[str, float]:
        if self.bend == 0:
            return {"gamma": 1 + self.slope}
        variance = 1 / (2 * self.bend)
        return {"mu": math.log(anchor) - self.slope * variance, "sigma": math.sqrt(variance)}


def _downhill_integral(slope: Floats, bend: float, length: Floats) -> Floats:
    """∫ exp(−slope · x − bend · x²) dx from 0 to `length`, for slope >= 0."""
    linear, square = slope * length, bend * length * length
    area = length * (_WEIGHTS @ np.exp(-np.outer(_NODES, linear) - np.outer(_NODES**2, square)))
    # The closed form is a difference, which keeps its digits only where the density falls far.
    far = ~(linear + square < 0.5)
    root = math.sqrt(bend)
    start, reach = slope[far] / (2 * root), root * length[far]
    beyond = np.exp(-reach * (2 * start + reach)) * erfcx(start + reach)
    area[far] = (erfcx(start) - beyond) * math.sqrt(math.pi) / (2 * root)
    return area


@dataclass(frozen=True)
class StretchedExponential(Shape):
    """P(X > x) = exp(−(x / scale)**beta), whose log-log slope at the anchor is −`slope`.

    It is a power law with γ = 1 + slope at beta = 0, and with γ = 1 − beta at slope = 0.
    """

    slope: float
    beta: float

    def log_mass(self, ranges: Ranges) -> Floats:
        low, high, length = ranges.rounding_interval
        slope, beta = max(self.slope, TINY), max(self.beta, TINY)
        # Across the range, ln P(X > x) falls by slope · ∫ exp(beta · t) dt.
        log_integral = beta * high + np.log(_decay_integral(beta, length))
        fall = slope * np.exp(log_integral)
        log_share = np.where(
            fall < 1, log_integral + np.log(exprel(-fall)), np.log(-np.expm1(-fall) / slope)
        )
        return log_share - slope * np.expm1(beta * low) / beta

    def parameters(self, anchor: int) -> dict[str, float]:
        # Near the power-law limit the scale itself is too small for a float.
        log_scale = math.log(anchor) + math.log(self.beta / self.slope) / self.beta
        return {"beta": self.beta, "log_scale": log_scale}
