"""Numbers typed as sums of products of powers, such as 10**18+4. Nothing is evaluated as code."""

import math
import re
from fractions import Fraction

from circdom.base import limits
from circdom.base.errors import InputError
from circdom.base.text import quoted

_NUMBER = r"[0-9]+(?:_[0-9]{3})*(?:\.[0-9]+)?(?:[eE]\+?[0-9]+)?"
_POWER = rf"({_NUMBER})(?:(?:\^|\*\*)(?:([0-9]+)|\{{([0-9]+)\}}))?"
_FACTOR = re.compile(rf"([-+*×·]?){_POWER}")
_SPACED = re.compile(r" ?(\*\*|[-+*×·^]) ?")
_TOO_LARGE = 10**limits.DIGITS


def calculated(text: str, name: str) -> int | None:
    """The value, if the text has a power, a product or an exponent; `1-5` is no sum.

    >>> calculated("2^10 - 3*4", "n"), calculated("1.5e6", "n"), calculated("1-5", "n")
    (1012, 1500000, None)
    """
    text = _SPACED.sub(r"\1", text)
    if not re.search("[*×·^eE_]", text):
        return None
    terms, at = list[Fraction](), 0
    while at < len(text):
        factor = _FACTOR.match(text, at)
        if factor is None or factor[1] not in (tuple("-+*×·") if at else ("", "-", "+")):
            return None
        value = _power(factor[2], factor[3] or factor[4] or "1", name)
        if factor[1] in ("", "-", "+"):
            terms.append(-value if factor[1] == "-" else value)
        else:
            terms[-1] *= value
        _refuse_long(abs(terms[-1]) >= 10 * _TOO_LARGE, name)
        at = factor.end()
    total = sum(terms, Fraction(0))
    _refuse_long(abs(total) >= _TOO_LARGE, name)
    if total.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {quoted(text)}")
    return int(total)


def _power(base: str, exponent: str, name: str) -> Fraction:
    _refuse_long(int(base.lower().partition("e")[2] or 0) > limits.DIGITS, name)
    value = Fraction(base.replace("_", ""))
    digits = math.log10(max(value.numerator, value.denominator))
    _refuse_long(digits > 0 and int(exponent) > (limits.DIGITS + 1) / digits, name)
    return value ** int(exponent) if digits else value ** min(1, int(exponent))


def _refuse_long(too_long: bool, name: str) -> None:
    if too_long:
        raise InputError(f"{name} has more than {limits.DIGITS} digits")
