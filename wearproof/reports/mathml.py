"""Typesets the plain formulas in a sentence, such as `alpha*ALG >= OPT - C_1`, as MathML.

Libraries convert a whole formula of LaTeX; the work here is to find formulas among words. At each
token we try to read the longest formula. What has no symbol in it, or does not parse, stays text.
"""

import re
from contextlib import suppress

from markupsafe import Markup, escape

from wearproof.reports.symbols import FENCES, OPERATORS, is_symbol, operand, operator

MAX_LENGTH = 2000
OTHER_NOTATION = re.compile(r"[\\$`]|//| % ")
"""LaTeX, code or an address. We would misread its precedence, so the whole text stays plain."""

TOKEN = re.compile(
    r"""(?P<space>\s*)(?P<text>
      (?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?(?![\w'])  # a number
    | [A-Za-z]+\*(?:_\w+|(?=[\s.,;:)]|$))                         # mu*, f*_t
    | \w+(?:[.']\w+)*                                             # a symbol or a word
    | <=|>=|==|!=|\*\*|\+-|\.\.\.|\S)""",
    re.VERBOSE,
)
RELATIONS = ("<=", ">=", "==", "!=", "=", "<", ">", "+-", "+", "-")
WORDS = ("a", "A", "I")  # symbols only inside a formula


def typeset(text: str) -> Markup:
    """The text as HTML, escaped, with its formulas in MathML and what is in backticks as code."""
    parts = re.split(r"(`[^`]+`)", text)
    return Markup().join(
        Markup("<code>{}</code>").format(part[1:-1]) if index % 2 else _with_formulas(part)
        for index, part in enumerate(parts)
    )


def _with_formulas(text: str) -> Markup:
    if len(text) <= MAX_LENGTH and not OTHER_NOTATION.search(text):
        with suppress(RecursionError):
            return Markup(_Reader(text).html() + text[len(text.rstrip()) :])
    return escape(text)


class _NoFormulaError(Exception):
    pass


class _Reader:
    """A recursive descent. Each method reads on from `at`, and returns one MathML element."""

    def __init__(self, text: str) -> None:
        found = list(TOKEN.finditer(text))
        self.tokens = [*(match["text"] for match in found), "", ""]
        self.spaces = [*(match["space"] for match in found), " ", " "]
        self.at = 0

    def html(self) -> str:
        parts = []
        while token := self.tokens[self.at]:
            start, pieces = self.at, []
            with suppress(_NoFormulaError):
                pieces = self.formula()
            parts.append(self.spaces[start])
            if pieces and self._is_mathematics(start):
                parts.append(self._breakable(pieces))
            else:
                self.at = start + 1
                parts.append(escape(OPERATORS[token] if token in ("<=", ">=", "+-") else token))
        return "".join(parts)

    def _breakable(self, pieces: list[str]) -> str:
        """Browsers break lines around a <math> and never in it. Punctuation stays with the last."""
        elements = [f"<math>{piece}</math>" for piece in pieces]
        if not self.spaces[self.at] and (mark := self._take(*".,;:)")):
            elements[-1] = f'<span class="unbroken">{elements[-1]}{mark}</span>'
        return "<wbr>".join(elements)

    def _is_mathematics(self, start: int) -> bool:
        read = self.tokens[start : self.at]
        if len(read) == 1:
            return is_symbol(read[0]) and read[0] not in WORDS and not self._is_hyphen(start - 1)
        return any(is_symbol(token) or token in FENCES for token in read)

    def _is_hyphen(self, at: int) -> bool:
        """Whether this token joins two words, as in lemma-1. In n-1 and hi-lo it is a minus."""
        if at < 1 or self.tokens[at] != "-" or self.spaces[at] or self.spaces[at + 1]:
            return False
        sides = self.tokens[at - 1], self.tokens[at + 1]
        return any(side[:1].isalpha() and not is_symbol(side) for side in sides)

    def _take(self, *wanted: str) -> str:
        if self.tokens[self.at] not in wanted or self._is_hyphen(self.at):
            return ""
        self.at += 1
        return self.tokens[self.at - 1]

    def formula(self) -> list[str]:
        """Products joined by relations and signs. Each piece ends with the sign that follows it."""
        pieces = [self.product()]
        while True:
            before, sign = self.at, self._take(*RELATIONS)
            try:
                following = self.product() if sign else ""
            except _NoFormulaError:
                following = ""
            if not following:
                self.at = before
                return pieces
            pieces[-1] += operator(sign)
            pieces.append(following)

    def product(self) -> str:
        left = self.power()
        while sign := self._take("*", "/"):
            right = self.power()
            if sign == "*":
                left = _row(left, operator("*"), right)
            else:
                left = f"<mfrac>{_bare(left)}{_bare(right)}</mfrac>"
        return left

    def power(self) -> str:
        if self._take("-"):
            return _row('<mo form="prefix">\N{MINUS SIGN}</mo>', self.power())
        base = self.atom()
        return f"<msup>{base}{_bare(self.power())}</msup>" if self._take("^", "**") else base

    def atom(self) -> str:
        token = self.tokens[self.at]
        if token in ("(", "["):
            return self.bracketed()
        if self._take("|"):
            return _fenced("|", self._up_to("|"), "|")
        if not (token[:1].isalnum() or token == "..."):
            raise _NoFormulaError
        self.at += 1
        following = self.tokens[self.at]
        if following in ("(", "[") and not self.spaces[self.at]:
            return _applied(token, self.bracketed())
        if token in ("ln", "log", "sum") and (is_symbol(following) or following == "("):
            if token == "sum":
                return _row('<mo largeop="false">\N{N-ARY SUMMATION}</mo>', self.product())
            return _row(f'<mo lspace="0" rspace=".17em">{token}</mo>', self.power())
        return operand(token)

    def bracketed(self) -> str:
        opening = self._take("(", "[")
        closing = ")" if opening == "(" else "]"
        return _fenced(opening, self._up_to(closing), closing)

    def _up_to(self, closing: str) -> str:
        """Formulas with commas between them, and then the closing bracket."""
        parts = self.formula()
        while self._take(","):
            parts += ["<mo>,</mo>", *self.formula()]
        if not self._take(closing):
            raise _NoFormulaError
        return _row(*parts)


class _Parenthesised(str):
    """An element in parentheses, which a fraction bar or a root makes needless."""

    inside: str


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _fenced(opening: str, inside: str, closing: str) -> str:
    tall = "true" if "<mfrac>" in inside else "false"
    left, right = (f'<mo fence="true" stretchy="{tall}">{mark}</mo>' for mark in (opening, closing))
    if opening != "(":
        return _row(left, inside, right)
    element = _Parenthesised(_row(left, inside, right))
    element.inside = inside
    return element


def _bare(element: str) -> str:
    return element.inside if isinstance(element, _Parenthesised) else element


def _applied(name: str, argument: str) -> str:
    if name == "sqrt":
        return f"<msqrt>{_bare(argument)}</msqrt>"
    if name in FENCES:
        return _fenced(FENCES[name][0], _bare(argument), FENCES[name][1])
    return _row(operand(name), argument)
