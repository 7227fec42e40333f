"""`python -m wearproof`."""

from wearproof.cli import main

if __name__ == "__main__":
    main()
