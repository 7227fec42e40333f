"""Proofs by Z3 about reference's own functions, run on symbolic values. Importing this loads Z3."""

from proofs_check.smt.obligation import Obligation
from proofs_check.smt.prover import prove

__all__ = ["Obligation", "prove"]
