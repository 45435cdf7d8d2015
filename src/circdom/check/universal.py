"""Rechecking the certificate of a universal set."""

import math
from fractions import Fraction

from circdom.check.spectrum import Fourier, least_degree, most_undominated
from circdom.check.verdict import Verdict
from circdom.results.universal import UniversalSet


def check_universal(claimed: UniversalSet) -> Verdict:
    verdict, n, k, size = Verdict(), claimed.n, claimed.k, claimed.size
    fourier = Fourier(n)
    bias = fourier.bias(claimed.vertices.to_array())
    # Another machine rounds differently; the claims below rest on the bias found here.
    verdict.record(
        bias <= claimed.bias + 2 * fourier.error(size),
        f"the bias is at most {claimed.bias:.3f}",
        f"the bias is {bias:.6f}, not {claimed.bias:.6f}",
    )
    degree = least_degree(n, size, bias)
    promised = claimed.min_degree if claimed.share is not None else min(k, claimed.min_degree)
    verdict.record(
        degree <= promised,
        f"it 2-dominates every circulant of degree >= {promised}",
        f"it is certified from degree {degree}, not {promised}",
    )
    if claimed.share is not None and claimed.max_undominated is not None:
        missed = most_undominated(n, size, bias, min(k, n - 1))
        most = min(claimed.max_undominated, math.floor(Fraction(str(claimed.share)) * n))
        verdict.record(
            missed <= most,
            f"it leaves at most {most} undominated at degree >= {k}",
            f"it is certified to leave at most {missed} undominated, not {most}",
        )
    return verdict
