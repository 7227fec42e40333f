"""Typesetting never changes what a formula says, and the page defines its symbols."""

import html
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofs_check.registry import CLAIMS
from wearproof import reports
from wearproof.reports.mathml import typeset

SHAPES = {"mfrac": "{%s over %s}", "msup": "%s^{%s}", "msub": "%s_%s", "msqrt": "root{%s}"}


def parsed(text):
    return ElementTree.fromstring(f"<p>{str(typeset(text)).replace('<wbr>', '')}</p>")


def outline(element):
    parts = tuple(outline(child) + (child.tail or "") for child in element)
    if element.tag in SHAPES:
        return SHAPES[element.tag] % parts
    inside = (element.text or "") + "".join(parts)
    return f"${inside}$" if element.tag == "math" else inside


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("so T*x/(2*y) + 1 > z.", "so ${T⋅x over 2⋅y}+1>z$."),
        ("x/y*z^2", "${x over y}⋅z^{2}$"),
        ("x/y/z", "${{x over y} over z}$"),
        ("(x + y)^2/2", "${(x+y)^{2} over 2}$"),
        ("x**(y + 1)", "$x^{y+1}$"),
        ("sqrt(ln T / T)", "$root{{lnT over T}}$"),
        ("mu* is 1/3, by (14)", "$μ^{\N{ASTERISK OPERATOR}}$ is 1/3, by (14)"),
        ("an eta-competitive plan", "an $η$-competitive plan"),
        (
            "A plan, a lemma-1 and/or ROB's i.i.d. C_1",
            "A plan, a lemma-1 and/or ROB's i.i.d. $C_1$",
        ),
        ("x and `x/2 < y` or y", "$x$ and x/2 < y or $y$"),
        ("x/(y", "x/($y$"),
    ],
)
def test_formulas_are_found_among_words(text, shown):
    assert outline(parsed(text)).replace("$$", "") == shown


@pytest.mark.parametrize(
    "text", [r"$\frac{x}{2}$", "x // 2", "x % y/2", "https://x/y", "(" * 1500, "<script>&"]
)
def test_odd_text_stays_plain(text):
    assert html.unescape(typeset(text)) == text
    assert "<" not in typeset(text)


@given(st.lists(st.sampled_from([*"xy2()[]|*/^+-<>=,_ &.", "sum ", "ln ", "word", "abs("])))
def test_any_text_gives_sound_markup_and_keeps_its_operands(tokens):
    text = "".join(tokens)
    assert re.findall("[xy2]", "".join(parsed(text).itertext())) == re.findall("[xy2]", text)


def test_the_page_defines_every_symbol_of_our_statements():
    def symbols(text):
        return {letter.text for letter in parsed(text).iter("mi")}

    glossary = (Path(reports.__file__).parent / "templates" / "audit_words.html").read_text()
    defined = set().union(*map(symbols, re.findall(r'"(.*?)"', glossary)))
    for claim in CLAIMS.values():
        assert symbols(claim.statement) - defined == set(), claim.id
