"""`python -m lagweave`."""

import sys

from lagweave._cli import main

if __name__ == "__main__":
    sys.exit(main())
