"""Fills the templates. A page holds its own style and figures, and escapes all text."""

import base64
from importlib.metadata import version
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape
from matplotlib.figure import Figure

from wearproof.files.storage import write_file
from wearproof.reports.figures import render


def _data_uri(figure: Figure) -> str:
    return "data:image/png;base64," + base64.b64encode(render(figure, "png")).decode()


def write_page(path: Path, template: str, **values: object) -> None:
    """Write a template out. In a template, `figure | embedded` is an image's `src`."""
    environment = Environment(
        loader=PackageLoader("wearproof.reports"),
        autoescape=select_autoescape(["html"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["embedded"] = _data_uri
    page = environment.get_template(template).render(version=version("wearproof"), **values)
    write_file(path, page)
