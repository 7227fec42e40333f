"""`wearproof example`."""

from pathlib import Path
from typing import Annotated

import typer

from wearproof.commands import policy_flags as flags
from wearproof.views.terminal import notify, print_json, print_table, say


def example(
    seed: flags.Seed = 0,
    samples: Annotated[
        int, typer.Option(min=2, max=10_000, metavar="N", help="Samples to average over.")
    ] = 200,
    out: Annotated[
        Path, typer.Option(metavar="PATH", help="The figure: a .png, .svg or .pdf, or a folder.")
    ] = Path("example-1.png"),
    json: flags.Json = False,
) -> None:
    """Reproduce the paper's Example 1. Draws its figure, and sets its numbers beside ours."""
    from proofs_check.measure.example import HIGH_START, LOW_START, quantities
    from wearproof.reports.example import example_figure
    from wearproof.reports.figures import figure_path, save

    path = figure_path(out, "example-1.png")
    save(example_figure(seed), path)
    notify(f"Wrote {path}")
    low, high = (quantities(seed, samples, mu1) for mu1 in (LOW_START, HIGH_START))
    if json:
        starts = [
            {"mu1": mu1, "quantities": [quantity._asdict() for quantity in measured]}
            for mu1, measured in ((LOW_START, low), (HIGH_START, high))
        ]
        print_json({"seed": seed, "samples": samples, "figure": str(path), "starts": starts})
        return
    rows = [
        [
            pair[0].name,
            f"{pair[0].printed:.2f}" if pair[0].printed else "",
            *(f"{q.mean:.3f} +- {q.spread:.3f}" for q in pair),
        ]
        for pair in zip(low, high, strict=True)
    ]
    header = ["", "printed", f"from mu1 = {LOW_START}", f"from mu1 = {HIGH_START}"]
    print_table(header, rows, align="lrrr")
    say(f"\nOurs are the mean and standard deviation of {samples} samples.")
    say("The paper prints one sample, and gives no seed or mu1.")
