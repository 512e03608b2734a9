"""For `python -m mpexl`."""

from mpexl.cli import main

if __name__ == "__main__":
    main()
