"""Open the first lesson, even from a link that does not name it, and carry large uploads."""

from plpedagogy.course.server import ROOM_FOR_UPLOADS

c = get_config()  # noqa: F821  (Jupyter supplies it)
first_lesson = "/lab/tree/notebooks/00_start_here.ipynb"
# The image's own command is `jupyter notebook`, whose start page beats the server's.
for application in (c.ServerApp, c.LabApp, c.JupyterNotebookApp):
    application.default_url = first_lesson
c.ServerApp.tornado_settings.update(ROOM_FOR_UPLOADS)
