"""A Griffe extension that fits our plain docstrings to the API reference."""

import re

from griffe import Attribute, Docstring, Extension, Object

CODE_OR_STAR = re.compile(r"(`[^`]*`|^ {4}.*$)|\*", re.MULTILINE)


class PlainDocstrings(Extension):
    def on_instance(self, *, obj: Object, **_: object) -> None:
        if isinstance(obj, Attribute) and not obj.docstring:
            comment = obj.source.partition("  # ")[2].partition("\n")[0]
            if comment or obj.annotation:  # a field is listed only if it has a docstring, even ""
                obj.docstring = Docstring(comment, parent=obj)
        if obj.docstring:  # outside code, a star is a product and not emphasis
            obj.docstring.value = CODE_OR_STAR.sub(lambda m: m[1] or r"\*", obj.docstring.value)
