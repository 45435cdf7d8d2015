"""Rechecking the certificate of a universal set."""

import math
from fractions import Fraction

from circdom.check.fractions import epsilon_above
from circdom.check.spectrum import Fourier, least_degree, most_undominated
from circdom.check.verdict import Verdict
from circdom.results.universal import UniversalSet
from circdom.sets import FractionSet, VertexSet


def check_universal(claimed: UniversalSet) -> Verdict:
    verdict, n, k, size = Verdict(), claimed.n, claimed.k, claimed.size
    bias, slack = _bias(claimed.vertices)
    verdict.record(
        bias <= Fraction(claimed.bias) + Fraction(slack),
        f"the bias is at most {claimed.bias:.3f}",
        f"the bias is {float(bias):.6f}, not {claimed.bias:.6f}",
    )
    if isinstance(claimed.vertices, FractionSet):
        if claimed.L != claimed.vertices.L:
            verdict.failures.append(f"L is {claimed.vertices.L} in the set, not {claimed.L}")
        if claimed.share is None and k < claimed.min_degree:
            verdict.failures.append(f"k is below the least degree, {claimed.min_degree}")
    elif claimed.L is not None:
        verdict.unchecked.append(f"that the set is the fraction set of L = {claimed.L}")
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


def _bias(vertices: VertexSet) -> tuple[Fraction, float]:
    """An upper bound, and by how much another machine's may be lower."""
    if isinstance(vertices, FractionSet):
        return epsilon_above(vertices) * vertices.size, 0
    if vertices.size == vertices.n:
        return Fraction(0), 0
    fourier = Fourier(vertices.n)
    return Fraction(fourier.bias(vertices.to_array())), 2 * fourier.error(vertices.size)
