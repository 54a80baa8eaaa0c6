"""`python -m imagewg_report`."""

import sys

if __name__ == "__main__":
    if not sys.flags.safe_path:
        del sys.path[0]  # the current folder, where a study could have put a random.py
    from imagewg_report.cli import main

    main()
