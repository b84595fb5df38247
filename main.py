"""Starts Ninefold from a checkout, and in the built program."""

import sys

from ninefold.program import main

if __name__ == "__main__":
    sys.exit(main())
