"""`python -m imagewg_report`."""

from imagewg_report.cli import main

if __name__ == "__main__":
    main()
