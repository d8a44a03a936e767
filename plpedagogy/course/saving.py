"""A Jupyter server extension that saves each explorer as its still picture.

JupyterLab saves a widget as a reference into the running kernel. Once that kernel is gone it shows
"Error displaying widget", although a picture lies in the same output. So the reference is left out
of the file. The explorer on the screen stays live, and no other output is touched.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_EXPLORER_TEXT = "Run this cell to get the controls."


def keep_stills(model: dict[str, Any], **_: Any) -> None:
    """Drop the widget from every explorer's output in a notebook that is about to be saved."""
    if model.get("type") != "notebook":
        return
    for cell in (model.get("content") or {}).get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            # The text comes as one string or as a list of lines.
            if "".join(data.get("text/plain", "")).startswith(_EXPLORER_TEXT):
                data.pop(WIDGET_VIEW, None)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(keep_stills)
