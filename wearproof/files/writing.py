"""Writes instance and witness files."""

import json
from itertools import groupby
from pathlib import Path

from proofs_check.witness import Witness
from reference import Curve, InputError, Instance, Menu, Number
from wearproof.files.schema import FORMAT
from wearproof.files.storage import write_file


def write_instance(instance: Instance, path: Path | str) -> None:
    _write(Path(path), _instance_fields(instance))


def write_witness(witness: Witness, path: Path | str) -> None:
    fields: dict[str, object] = {"claim": witness.claim, "note": witness.note}
    if witness.instance is not None:
        settings = witness.settings.filled(witness.instance.problem)
        given = {"policy": witness.policy, **vars(settings), "guard": settings.guard.name}
        if not settings.seed:
            del given["seed"]
        fields["settings"] = {key: value for key, value in given.items() if value is not None}
    if witness.data:
        fields["data"] = {key: v[0] if len(v) == 1 else v for key, v in witness.data.items()}
    _write(Path(path), fields | (_instance_fields(witness.instance) if witness.instance else {}))


def _instance_fields(instance: Instance) -> dict[str, object]:
    budget, _, bounds = instance.problem
    fields: dict[str, object] = {"budget": budget, "bounds": bounds._asdict()}
    if instance.advice is not None:
        fields["advice"] = instance.advice if len(set(instance.advice)) > 1 else instance.advice[0]
    requests = []
    for request, rounds in groupby(instance.requests):
        if not isinstance(request, Menu):
            raise InputError("only menus and curves can be written to a file")
        repeat = sum(1 for _ in rounds)
        kind = "curve" if isinstance(request, Curve) else "menu"
        requests.append({kind: request.points} | ({"repeat": repeat} if repeat > 1 else {}))
    return fields | {"requests": requests}


def _write(path: Path, fields: dict[str, object]) -> None:
    """One key a line, and one request a line."""

    def number(value: Number) -> int | str:
        return int(value) if value == int(value) else str(value)

    def dump(value: object) -> str:
        return json.dumps(value, default=number)

    lines = []
    for key, value in ({"format": FORMAT} | fields).items():
        if isinstance(value, list):
            lines.append(f' "{key}": [\n  ' + ",\n  ".join(map(dump, value)) + "\n ]")
        else:
            lines.append(f' "{key}": {dump(value)}')
    write_file(path, "{\n" + ",\n".join(lines) + "\n}\n")
