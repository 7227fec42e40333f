"""The witness files of an attack."""

from pathlib import Path

from adversary import Attack
from proofs_check.replays import attack_witness
from reference import PolicyFactory
from wearproof.files.writing import write_witness


def case_paths(out: Path | None) -> list[Path]:
    """Where the worst case goes, and the smallest."""
    return [out, out.parent / f"{out.stem}.smallest.json"] if out else []


def write_cases(found: Attack, out: Path | None, policy: str, factory: PolicyFactory) -> list[Path]:
    """Write the worst case and the smallest, and return the files written."""
    written = []
    for path, case in zip(case_paths(out), (found.worst, found.smallest), strict=False):
        if case is None:
            path.unlink(missing_ok=True)  # an earlier run's would pass for this one's
            continue
        witness = attack_witness(found, case, name=path.stem, policy=policy, factory=factory)
        write_witness(witness, path)
        written.append(path)
    return written
