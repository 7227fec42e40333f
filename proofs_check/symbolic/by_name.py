"""Whether a call of `getattr` or `hasattr` spells out the name that it asks for.

A symbol has attributes that no real number has. A name in quotes can be checked against them before
the line runs; a name that is computed cannot.
"""

import dis
from collections.abc import Sequence

_CALL = "PRECALL" if "PRECALL" in dis.opmap else "CALL"  # the step that takes the arguments
_JUMPS = {*dis.hasjrel, *dis.hasjabs}


def second_argument_is_quoted(steps: Sequence[dis.Instruction]) -> bool:
    """Whether these steps, which follow the loading of a function, call it as `f(x, "name")`."""
    depth = 0  # of the stack above the function
    quoted = False
    for step in steps:
        if step.opname == _CALL and step.arg == depth:
            return quoted
        if step.opcode in _JUMPS:
            return False
        depth += dis.stack_effect(step.opcode, step.arg)
        if depth < 1:
            return False
        if depth <= 2:
            quoted = depth == 2 and step.opname == "LOAD_CONST" and isinstance(step.argval, str)
    return False
