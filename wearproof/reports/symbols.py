"""The names and signs of plain formulas, as MathML."""

import re
import unicodedata

from markupsafe import escape

_LETTERS = "alpha beta gamma delta epsilon eta theta kappa mu nu pi rho sigma tau phi psi omega"
GREEK = {name: unicodedata.lookup(f"GREEK SMALL LETTER {name}") for name in _LETTERS.split()}
GREEK |= {"eps": GREEK["epsilon"], "lambda": "\N{GREEK SMALL LETTER LAMDA}"}

UPRIGHT = ("lo", "hi", "OPT", "ALG", "ADV")
SPELLED = {
    "fmax": "<msub><mi>f</mi><mi>max</mi></msub>",
    "Chat": "<mi>\N{LATIN CAPITAL LETTER C WITH CIRCUMFLEX}</mi>",
}
FUNCTIONS = ("max", "min", "exp", "ln", "log", "sum")
FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉", "sqrt": ""}
OPERATORS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "+-": "±", "-": "\N{MINUS SIGN}"}

STAR = '<mo lspace="0" rspace="0">\N{ASTERISK OPERATOR}</mo>'

_SYMBOL = re.compile(r"(?P<base>[A-Za-z]+)(?P<star>\*?)(?:_(?P<index>[A-Za-z0-9]+))?")


def is_symbol(token: str) -> bool:
    """A letter, a Greek letter's name or one of the model's names, with any star or subscript."""
    match = _SYMBOL.fullmatch(token)
    base = match["base"] if match else ""
    return len(base) == 1 or base in GREEK or base in UPRIGHT or base in SPELLED


def operand(token: str) -> str:
    """A number, a symbol or a function's name; any other word stays as it is written."""
    match = _SYMBOL.fullmatch(token)
    if match is None or not is_symbol(token):
        tag = "mn" if token[0].isdigit() else "mi" if token in FUNCTIONS else "mtext"
        return f"<{tag}>{escape(token)}</{tag}>"
    name, star, index = match.groups()
    element = SPELLED.get(name) or f"<mi>{GREEK.get(name, name)}</mi>"
    below = index and (f"<mn>{index}</mn>" if index.isdigit() else f"<mi>{index}</mi>")
    if star and below:
        return f"<msubsup>{element}{below}{STAR}</msubsup>"
    if star:
        return f"<msup>{element}{STAR}</msup>"
    return f"<msub>{element}{below}</msub>" if below else element


def operator(sign: str) -> str:
    """A sign between two operands."""
    if sign == "*":
        return '<mo lspace=".08em" rspace=".08em">\N{DOT OPERATOR}</mo>'
    return f'<mo form="infix">{escape(OPERATORS.get(sign, sign))}</mo>'
