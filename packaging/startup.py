"""Runs first in the built program."""

import os
import sys

# The build has Qt's X11 plugin and not Wayland's, and Qt aborts if a desktop asks for one that it lacks.
if sys.platform == "linux" and os.environ.get("QT_QPA_PLATFORM") != "offscreen":
    os.environ["QT_QPA_PLATFORM"] = "xcb"
