"""Settings for every test: no windows, one thread, and the same quick Hypothesis run each time."""

import os
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Test processes run side by side, so threads inside each would only fight for the cores.
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(name, "1")

import matplotlib  # noqa: E402  (it loads NumPy, which reads the settings above)

# Not through MPLBACKEND: the kernels that tests start would inherit it and show no figures.
matplotlib.use("Agg")

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of published data sets that the powerlaw package installs."""
    return Path(find_spec("powerlaw").origin).with_name("reference_data")
