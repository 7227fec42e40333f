"""A function's bytecode, in one form for each version of Python that the prover knows."""

import dis
import sys
from types import CodeType

from proofs_check.symbolic.execution import refuse

NEWEST_PYTHON = (3, 15)
"""A later one may have instructions that would pass unvetted."""

_INLINED = ("<built-in function all>", "<built-in function any>", "tuple", "list")  # as dis prints


def instructions(code: CodeType) -> list[dis.Instruction]:
    if sys.version_info[:2] > NEWEST_PYTHON:
        refuse("the prover reads bytecode, and knows it up to Python {}.{}".format(*NEWEST_PYTHON))
    steps: list[dis.Instruction] = []
    for step in dis.get_instructions(code):
        if step.opname == "IS_OP" and _loads_a_builtin(steps[-1]):
            continue  # from 3.14, Python asks whether `all` is the builtin before it inlines a call
        if step.opname != "EXTENDED_ARG":
            steps.append(step)
    return [_plain(step) for step in steps]


def _loads_a_builtin(step: dis.Instruction) -> bool:
    """Only the compiler loads one in this way. An author's `x is all` loads a global."""
    return step.opname == "LOAD_COMMON_CONSTANT" and step.argrepr in _INLINED


def _plain(step: dis.Instruction) -> dis.Instruction:
    """From 3.15, None is among the constants that have an instruction of their own."""
    return step._replace(opname="LOAD_CONST") if step.opname == "LOAD_COMMON_CONSTANT" else step
