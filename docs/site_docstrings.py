"""A Griffe extension that fits our plain docstrings to the API reference."""

import re

from griffe import Attribute, Docstring, Extension, Object

CODE_OR_STAR = re.compile(r"(`[^`]*`|^ {4}.*$)|\*", re.MULTILINE)


class PlainDocstrings(Extension):
    def on_instance(self, *, obj: Object, **_: object) -> None:
        if isinstance(obj, Attribute) and obj.annotation and not obj.docstring:
            obj.docstring = Docstring(_comment_beside(obj), parent=obj)  # even "" gets it listed
        if obj.docstring:  # outside code, a star is a product and not emphasis
            obj.docstring.value = CODE_OR_STAR.sub(lambda m: m[1] or r"\*", obj.docstring.value)


def _comment_beside(field: Attribute) -> str:
    return field.source.partition("  # ")[2].partition("\n")[0]
