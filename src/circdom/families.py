"""Named families of circulants. Each but `torus` takes its number of vertices first."""

from circdom.model.families import (
    andrasfai,
    antiprism,
    chord,
    cycle,
    family,
    moebius,
    paley,
    paley_tournament,
    random,
    torus,
    unitary,
)

__all__ = [
    "andrasfai",
    "antiprism",
    "chord",
    "cycle",
    "family",
    "moebius",
    "paley",
    "paley_tournament",
    "random",
    "torus",
    "unitary",
]
