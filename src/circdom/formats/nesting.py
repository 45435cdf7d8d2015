"""Lists in brackets, as Python, NumPy, JSON, Mathematica, GAP and MATLAB print them."""

import re
from typing import Any

from circdom.base.errors import InputError
from circdom.base.text import quoted

Nest = list[Any]  # of words, and of further nests

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 8
# What wraps a value without changing it.
_CALLS = (
    r"(?:np\.|numpy\.)?(?:array|matrix|frozenset|set|list|tuple|dict|dict_keys|Index|\w*View"
    r"|Graph|(?:Und|D)irectedEdge)"
)
_SCALAR = re.compile(r"\b(?:np|numpy)\.\w+\(([^()]*)\)|\bnp\.(True|False)_")
_DTYPE = re.compile(r",\s*(?:dtype|shape)=(?:\([^()]*\)|[^,()]*)")
_START = re.compile(rf"\s*(?:\w+ *:?= *)?(?:{_CALLS})?[(\[{{]")
_TOKEN = re.compile(
    rf"""(?:{_CALLS})?([(\[{{])|([)\]}}])|(<->|->|:|\\\[\w+Edge\])|([,;])"""
    r"""|"([^"]*)"|'([^']*)'|((?:(?!<->|->)[^\s,;:()\[\]{}])+)"""
)


def is_nested(text: str) -> bool:
    return bool(_START.match(text))


def nested(text: str) -> tuple[Nest, bool]:
    """The outermost list, and whether it maps keys to values. `a: b` and `a -> b` give [a, b]."""
    text = _DTYPE.sub("", _SCALAR.sub(lambda match: match[1] or match[2] or "", text))
    text = re.sub(r"^\s*\w+ *:?= *", "", text)
    stack: list[Nest] = [[]]
    closers, joining, pairs, parted = list[str](), [False], set[int](), True

    def put(item: Any) -> None:
        if joining[-1]:
            item, joining[-1] = [stack[-1].pop(), item], False
        stack[-1].append(item)

    for match in _TOKEN.finditer(text):
        opener, closer, join, comma, *words = match.groups()
        if opener and len(stack) <= _DEEPEST:
            stack.append([])
            closers.append(_CLOSERS[opener])
            joining.append(False)
        elif opener or (closer and (closers[-1:] != [closer] or joining[-1])):
            raise InputError("its brackets do not match")
        elif closer:
            closers.pop(), joining.pop()
            put(stack.pop())
        elif parted and (join or comma) and closers:
            raise InputError(f"a value is missing before {quoted(text[match.start() :][:20])}")
        elif join and stack[-1]:
            joining[-1] = True
            pairs |= {len(closers)} if join == ":" else set()
        elif not comma:
            put(next((word for word in words if word is not None), join))
        parted = bool(opener or join or comma)
    if closers:
        raise InputError("its brackets do not match")
    nest, depth = stack[0], 0
    while len(nest) == 1 and isinstance(nest[0], list) and depth not in pairs:
        nest, depth = nest[0], depth + 1
    return nest, depth in pairs


def as_text(item: Any) -> str:
    return item if isinstance(item, str) else f"[{', '.join(map(as_text, item))}]"
