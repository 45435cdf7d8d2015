"""Whole numbers and lists of them, as people and spreadsheets write them."""

import re
from itertools import pairwise

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.text import quoted
from circdom.formats.arithmetic import calculated
from circdom.formats.decoding import plain

_WHOLE = re.compile(r"([-+]?[0-9]+)(?:\.0*|,00?)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ,.'’])[0-9]{3}(?:\1[0-9]{3})*")
_PRINTED = re.compile(r"-?[0-9]\.?([0-9]*)[eE]\+([0-9]+)")
_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", "⟨": "⟩", "〈": "〉"}
_DOTS = "..", "..."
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


def expanded(words: list[str], name: str, *, typed: bool = False) -> list[int]:
    """Whole numbers, where `1..5` and `1, 3, ..., 9` stand for runs. ±s is s and -s."""
    words = [part for word in words for part in re.split(r"(\.{2,3})", word) if part]
    numbers: list[int] = []
    run: list[int] = []  # the numbers since the last dots
    for i, word in enumerate(words):
        if word in _DOTS:
            if not run or i + 1 == len(words) or words[i + 1] in _DOTS:
                raise InputError(f"the dots in {name} need a number on each side")
            continue
        if i == 4 == len(words) - 3 and words[3] == "...":
            raise InputError(
                f"{name} looks like an array that was cut short for printing; write it whole"
            )
        number = whole(word.removeprefix("±"), name, typed=typed)
        if i and words[i - 1] in _DOTS:
            added, run = _run(run, number, name, stepped=words[i - 1] == "..."), []
        else:
            added = [number]
            run.append(number)
        numbers += added + [-x for x in added] * word.startswith("±")
        limits.refuse_above(len(numbers), limits.TILE, f"the number of values for {name}")
    return numbers


def _run(before: list[int], last: int, name: str, *, stepped: bool) -> list[int]:
    """Three dots go on at the pace of the numbers before them, which must be even."""
    paces = {b - a for a, b in pairwise(before[-3:])} if stepped else set()
    pace = min(paces, default=1)
    if len(paces) > 1 or not pace or (last - before[-1]) % pace or (last - before[-1]) * pace <= 0:
        raise InputError(
            f"cannot tell how the dots in {name} lead up to {last}; write a..b, or each number"
        )
    limits.refuse_above(
        (last - before[-1]) // pace, limits.TILE, f"the number of values for {name}"
    )
    return list(range(before[-1] + pace, last + pace, pace))


def jump_list(text: str, *, typed: bool = False) -> list[int]:
    """Jumps separated by commas, semicolons or spaces."""
    text = _SIGN.sub("±", plain(text).strip())
    if re.search(r"[0-9] ?- +[0-9]|[0-9]-[0-9]", re.sub(r"(\^|\*\*) ?[0-9]+ ?-", "", text)):
        raise InputError(f"{quoted(text)} may be a range or a difference; write a range as 1..5")
    text = re.sub(r"(?<![0-9])(?<![0-9] )- +", "-", re.sub(r" ?(\.{2,3}) ?", r"\1", text))
    text = re.sub(r"(\^|\*\*) ?([0-9]+) ([-+]) ", r"\1\2\3", text)
    both = text.startswith("±") and text[1:2] in _BRACKETS
    text = unbracketed(text[1:] if both else text)
    if re.fullmatch(r"-?[0-9]+,00?", text):  # a spreadsheet's decimal comma; 0 is never a jump
        text = text.partition(",")[0]
    pieces = [piece.strip() for piece in re.split("[,;|]", text.rstrip(",; "))]
    if len(pieces) == 1:
        pieces = text.rstrip(",; ").split()
    if any(re.match(r"0[0-9]", piece) or " " in piece or not piece for piece in pieces):
        raise InputError(f"cannot tell where the jumps part in {quoted(text)}; use commas alone")
    jumps = expanded(pieces, "a jump", typed=typed)
    return jumps + [-jump for jump in jumps] * both
