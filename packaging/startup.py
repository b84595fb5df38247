"""Runs first in the built program."""

import os
import sys

from ninefold.program import leave_on_interrupt

leave_on_interrupt()  # PyInstaller's own hooks load Qt before main.py runs

# The build has Qt's X11 plugin and not Wayland's, and Qt aborts if a desktop asks for one that it lacks.
if sys.platform == "linux" and os.environ.get("QT_QPA_PLATFORM") != "offscreen":
    os.environ["QT_QPA_PLATFORM"] = "xcb"
