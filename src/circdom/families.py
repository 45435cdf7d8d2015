"""Named families of circulants. Each but `torus` takes its number of vertices first."""

from circdom.model.families import (
    andrasfai,
    antiprism,
    chord,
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
    "family",
    "moebius",
    "paley",
    "paley_tournament",
    "random",
    "torus",
    "unitary",
]
