"""Example 1's printed numbers beside ours."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from wearproof.views.terminal import print_table, say

if TYPE_CHECKING:
    from proofs_check.measure.example import Quantity

Starts = Mapping[float, Sequence["Quantity"]]
"""What was measured, by the first multiplier."""


def as_json(starts: Starts, figure: Path, *, seed: int, samples: int) -> dict[str, object]:
    listed = [
        {"mu1": mu1, "quantities": [quantity._asdict() for quantity in measured]}
        for mu1, measured in starts.items()
    ]
    return {"seed": seed, "samples": samples, "figure": str(figure), "starts": listed}


def show(starts: Starts, *, samples: int) -> None:
    rows = []
    for same in zip(*starts.values(), strict=True):
        printed = f"{same[0].printed:.2f}" if same[0].printed else ""
        rows.append([same[0].name, printed, *(f"{q.mean:.3f} +- {q.spread:.3f}" for q in same)])
    header = ["", "printed", *(f"from mu1 = {mu1}" for mu1 in starts)]
    print_table(header, rows, align="lr" + "r" * len(starts))
    say(f"\nOurs are the mean and standard deviation of {samples} samples.")
    say("The paper prints one sample, and gives no seed or mu1.")
