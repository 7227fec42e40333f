"""`wearproof example`."""

from pathlib import Path
from typing import Annotated

import typer

from wearproof.commands import policy_flags as flags
from wearproof.files.storage import check_writable
from wearproof.views import example as view
from wearproof.views.terminal import notify, print_json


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
    check_writable(path)
    save(example_figure(seed), path)
    notify(f"Wrote {path}")
    starts = {mu1: quantities(seed, samples, mu1) for mu1 in (LOW_START, HIGH_START)}
    if json:
        print_json(view.as_json(starts, path, seed=seed, samples=samples))
    else:
        view.show(starts, samples=samples)
