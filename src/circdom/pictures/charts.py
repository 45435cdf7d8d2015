"""Charts: a universal set's spectrum, and the domination number against n."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from circdom.base.errors import InputError
from circdom.check.spectrum import Fourier
from circdom.pictures.style import BLUE, GREEN, INK, ORANGE, chart, legend
from circdom.results.formula import Formula
from circdom.results.result import Result
from circdom.results.universal import UniversalSet

_MOST_COLUMNS = 500


def spectrum(figure: Figure, found: UniversalSet) -> None:
    n, k, size = found.n, found.k, found.size
    magnitudes = Fourier(n).magnitudes(found.vertices.to_array())[1:]
    starts = np.arange(0, len(magnitudes), -(-len(magnitudes) // _MOST_COLUMNS))
    title = f"Spectrum of a universal set of {size} vertices (n = {n}, k = {k})"
    axes = chart(figure, title, "frequency a", "|Σ exp(2πi·aw/n)|")
    what = "magnitude" if len(starts) == len(magnitudes) else "largest magnitude in each band"
    peaks = np.maximum.reduceat(magnitudes, starts)
    axes.stairs(peaks, np.append(starts, len(magnitudes)) + 0.5, fill=True, color=BLUE, label=what)
    threshold = k * size / (n - k)
    if found.share is not None:
        threshold = size * math.sqrt(
            found.share * (k + 1) / ((1 - found.share) * max(1, n - k - 1))
        )
    axes.axhline(threshold, color=ORANGE, linestyle="--", label=f"threshold {threshold:.1f}")
    axes.set_ylim(0, 1.15 * max(threshold, found.bias))
    legend(figure)


def formula(figure: Figure, found: Formula) -> None:
    last = min(400, max(60, 3 * found.period, *(n + 10 for n in found.exceptions)))
    orders = np.arange(
        max(found.valid_from, 2 * max(map(abs, found.jumps)) + 1), last + 2 * max(found.jumps)
    )
    jumps = ", ".join(map(str, found.jumps))
    axes = chart(figure, f"Domination number of C(n; {jumps})", "n", "γ")
    values = np.array([found(n) for n in orders.tolist()])
    odd = np.isin(orders, list(found.exceptions))
    axes.plot(
        orders,
        orders * float(found.density),
        color=INK,
        linewidth=0.8,
        label=f"density {found.density}",
    )
    axes.scatter(orders[~odd], values[~odd], s=12, color=BLUE, label="γ, by the formula")
    if odd.any():
        axes.scatter(orders[odd], values[odd], s=30, marker="x", color=ORANGE, label="exception")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    legend(figure)


def sizes(figure: Figure, items: Iterable[Result | Mapping[str, Any]]) -> None:
    proved, found, bounds = set(), set(), set()
    for item in items:
        if isinstance(item, Result):
            item = {"n": item.n, "size": item.size, "lower_bound": item.lower_bound}
        if "error" in item:
            continue
        if item["n"] > 10**300:
            raise InputError("cannot draw a graph with more than 10^300 vertices on an axis")
        point = float(item["n"]), float(item["size"])
        if item["size"] == item["lower_bound"]:
            proved.add(point)
        else:
            found.add(point)
            bounds.add((point[0], float(item["lower_bound"])))
    if not proved and not found:
        raise InputError("there are no results to draw")
    axes = chart(figure, "Domination number against order", "n", "size of the dominating set")
    series = [
        (proved, "o", BLUE, "γ, proved"),
        (found, "v", ORANGE, "best found"),
        (bounds, "_", GREEN, "lower bound"),
    ]
    for points, marker, colour, label in series:
        if points:
            axes.scatter(
                *np.array(sorted(points)).T, s=22, marker=marker, color=colour, label=label
            )
    orders = [n for n, _ in proved | found]
    if max(orders) > 200 * min(orders):
        axes.set(xscale="log", yscale="log")
    else:
        for axis in axes.xaxis, axes.yaxis:
            axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    legend(figure)
