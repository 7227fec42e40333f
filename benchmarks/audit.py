"""The audit's time beside that of an earlier commit: `python benchmarks/audit.py COMMIT [FLAG...]`.

Each audit is a whole process, with the flags. The two take turns.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
TURNS = 3


def time_audit(tree: Path, flags: list[str]) -> float:
    """Wall seconds, with the packages of this tree in place of the installed ones."""
    command = [sys.executable, "-c", "from wearproof.cli import main; main()", "audit", *flags]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    start = time.perf_counter()
    subprocess.run(command, cwd=tree, env=environment, capture_output=True, check=True)
    return time.perf_counter() - start


def main(commit: str, *flags: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        earlier = Path(folder)
        subprocess.run(["git", "clone", "--quiet", ROOT, earlier], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=earlier, check=True)
        ratios = []
        for _ in range(TURNS):
            before, now = time_audit(earlier, list(flags)), time_audit(ROOT, list(flags))
            ratios.append(now / before)
            print(f"{commit} {before:.1f} s, now {now:.1f} s, ratio {ratios[-1]:.2f}", flush=True)
    print(f"Median ratio: {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
