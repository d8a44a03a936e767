"""The window on which the data follow a power law, found from the data."""

from ..checking.bends import pull_back
from ..checking.bins import Windows
from ..checking.ks import ks_search
from ..fitting.mle import Fit, fit_mle
from ..samples.counts import Counts, Data, as_counts
from ..samples.errors import DataError
from ..samples.window import positive_part
from .range_search import Ranges, widest_window


def find_range(data: Data, method: str = "chi2") -> Fit:
    """Find where the data follow a power law, and fit it there.

    The standard error takes the window as given, and finding a window does not show that the
    data are a power law: any smooth distribution has a straight stretch. `analyze` sees to both.

    Parameters
    ----------
    data : Counts or array-like
        A frequency table, or one count for each observation.
    method : {"chi2", "ks"}
        "chi2" looks for both crossovers. It takes the widest window that the calibrated χ² test
        accepts, then moves each end in to the nearest bend; `k_max` is None if the tail shows no
        end. "ks" looks for `k_min` alone, by the smallest Kolmogorov-Smirnov distance (Clauset,
        Shalizi and Newman, 2009).

    Raises
    ------
    DataError
        If no window can be tested, or the test rejects them all.

    Examples
    --------
    >>> from plpedagogy import OneCrossover
    >>> fit = find_range(OneCrossover(2.5, k_min=5).sample_counts(10_000, rng=1))
    >>> fit.k_min, fit.k_max
    (5, None)
    """
    if method not in ("chi2", "ks"):
        raise ValueError(f"method must be 'chi2' or 'ks'; got {method!r}.")
    table = as_counts(data)
    if method == "ks":
        return ks_search(table)
    positive = positive_part(table)
    window = search(Ranges(positive))
    if window is None:
        raise DataError(
            f"The χ² test accepts no window of these {positive.n:,} observations "
            f"({positive.values.size:,} distinct values): each is rejected, or too small to test. "
            "`analyze` says which, and `fit_mle` fits a window of your choice."
        )
    return fit_on(table, window)


def search(ranges: Ranges) -> Windows | None:
    widest = widest_window(ranges)
    return None if widest is None else pull_back(ranges, widest)


def fit_on(table: Counts, window: Windows) -> Fit:
    k_min, width = int(window.start[0]), float(window.width[0])
    return fit_mle(table, k_min, None if width == float("inf") else k_min + int(width))
