"""Print cvc5's answer to the SMT-LIB script on standard input, or nothing if time runs out.

This runs as a process of its own, because cvc5's nonlinear solver can overrun its own limits.
"""

import faulthandler
import sys


def main(seconds: float) -> None:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.stdin.read(), "obligation")
    faulthandler.dump_traceback_later(seconds, exit=True)  # fires even inside native code
    while not (command := parser.nextCommand()).isNull():
        sys.stdout.write(command.invoke(solver, parser.getSymbolManager()))


if __name__ == "__main__":
    main(float(sys.argv[1]))
