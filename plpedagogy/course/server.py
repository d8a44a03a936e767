"""What the servers that we start have in common."""

import os
import subprocess
import sys

# Tornado hangs up on a message over 10 MB, and ipywidgets' FileUpload sends a file as one.
ROOM_FOR_UPLOADS = {"websocket_max_message_size": 101 * 2**20}


def hand_over(module: str, *arguments: str) -> int:
    """Become a server, so that Ctrl-C and other signals reach it directly."""
    command = [sys.executable, "-m", module, *arguments]
    if sys.platform == "win32":  # where exec would give the console back at once
        return subprocess.call(command)
    os.execv(sys.executable, command)
