"""Whole numbers and lists of them, as people and spreadsheets write them."""

import re

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats.arithmetic import calculated
from circdom.formats.decoding import plain

_WHOLE = re.compile(r"([-+]?[0-9]+)(?:\.0*|,00?)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ,.'’])[0-9]{3}(?:\1[0-9]{3})*")
_PRINTED = re.compile(r"-?[0-9]\.?([0-9]*)[eE]\+([0-9]+)")
_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": "⟩", "〈": "〉"}
_SIGN = re.compile(r"(\+/?-|[±∓])\s*")


def whole(text: str, name: str, *, typed: bool = False) -> int:
    """One integer. 25.0 is 25, and 10,007 is 10007; 1.000 could be two things, and is refused.

    A program may have rounded 1000003 to 1E+06, so that form is taken only if `typed`.
    """
    if text.isascii() and text.isdigit() and len(text) <= limits.DIGITS:
        return int(text)
    text = plain(text).strip().removeprefix("'")
    limits.refuse_above(len(text), limits.DIGITS + 1, f"the number of characters in {name}")
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,]000", text):
        raise InputError(
            f"{name} {quoted(text)} may have decimals or thousands; write plain digits"
        )
    if match := _WHOLE.fullmatch(text):
        return int(match[1])
    if (match := _GROUPED.fullmatch(text)) and (match[1] != "." or text.count(".") > 1):
        return int(text.replace(match[1], ""))
    if (match := _PRINTED.fullmatch(text)) and not typed and len(match[1]) < int(match[2]):
        raise InputError(f"{name} {quoted(text)} may have been rounded; write all its digits")
    if (value := calculated(text, name)) is not None:
        return value
    if not text:
        raise InputError(f"{name} is missing")
    raise InputError(f"{name} must be a whole number, not {quoted(text)}")


def decimal(text: str, name: str) -> float:
    """A typed number that need not be whole."""
    try:
        return float(plain(text))
    except ValueError:
        if (value := calculated(plain(text).strip()[: limits.DIGITS], name)) is None:
            raise InputError(f"{name} must be a number, not {quoted(text)}") from None
        return value


def unbracketed(text: str) -> str:
    text = text.strip()
    while text and _BRACKETS.get(text[0]) == text[-1]:
        text = text[1:-1].strip()
    return text


def jump_list(text: str) -> list[int]:
    """Jumps separated by commas, semicolons or spaces. ±s stands for both s and -s."""
    text = re.sub(r"(?<![0-9])- +", "-", _SIGN.sub("±", plain(text).strip()))
    both = text.startswith("±") and text[1:2] in _BRACKETS
    text = unbracketed(text[1:] if both else text)
    if re.fullmatch(r"-?[0-9]+,00?", text):  # a spreadsheet's decimal comma; 0 is never a jump
        text = text.partition(",")[0]
    pieces = [piece.strip() for piece in re.split("[,;|]", text.rstrip(",; "))]
    if len(pieces) == 1:
        pieces = text.rstrip(",; ").split()
    jumps = []
    for piece in pieces:
        if re.match(r"0[0-9]", piece) or " " in piece:
            raise InputError(
                f"cannot tell where the jumps part in {quoted(text)}; use commas alone"
            )
        jump = whole(piece.removeprefix("±"), "a jump")
        jumps += [jump, -jump] if both or piece.startswith("±") else [jump]
    return jumps
