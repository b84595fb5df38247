"""Whether a window can open here. Qt aborts the process when it cannot, so this asks first, without Qt."""

import ctypes
import os
import sys

# Qt's wheels leave these to the system. By library: its package on Debian and Ubuntu.
BASIC_LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def platform() -> str | None:
    """Gives the Qt platform that a window would use, or None if there is no display."""
    asked = os.environ.get("QT_QPA_PLATFORM", "")
    if sys.platform != "linux" or asked not in ("", "xcb"):
        return asked or sys.platform
    if os.environ.get("WAYLAND_DISPLAY") and not asked:
        return "wayland"
    return "xcb" if os.environ.get("DISPLAY") else None


def missing_packages(for_platform: str) -> list[str]:
    if sys.platform != "linux":
        return []
    needed = BASIC_LIBRARIES | (X11_LIBRARIES if for_platform == "xcb" else {})
    return [package for library, package in needed.items() if not _loads(library)]


def why_no_window() -> str | None:
    kind = platform()
    if kind is None:
        return "there is no display, so the window cannot open."
    if packages := missing_packages(kind):
        return f"the window needs these system packages: {' '.join(packages)}"
    if kind == "xcb" and not _display_answers():
        return f"the display {os.environ['DISPLAY']} does not answer, so the window cannot open."
    return None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # A good connection stays open: an X server resets itself when its last client leaves.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
