"""Serves `python -m ninefold`."""

import os
import sys
from contextlib import suppress

# Python has put the current folder first, where a user's random.py or numpy.py would replace the library.
with suppress(FileNotFoundError):  # the folder may have been deleted
    if sys.path[0] == os.getcwd():  # noqa: PTH109
        del sys.path[0]

from ninefold.program import main

sys.exit(main())
