"""Open the first lesson, even from a link that does not name it."""

c = get_config()  # noqa: F821  (Jupyter supplies it)
c.LabApp.default_url = c.ServerApp.default_url = "/lab/tree/notebooks/00_start_here.ipynb"
