"""The kuniv command."""

import signal
import sys

from . import _kuniv


def main() -> None:
    # Python's own handler would only run after the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_kuniv.main(sys.argv))


if __name__ == "__main__":
    main()
