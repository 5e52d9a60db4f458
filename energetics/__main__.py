"""`python -m energetics`, for when the scripts folder is not on PATH."""

import sys

from energetics.cli import main

if __name__ == "__main__":
    sys.exit(main())
