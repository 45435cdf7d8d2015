"""Sizes under side conditions: n near 20,000, four random jumps, five seconds."""

import networkx
from common import heading, row

import circdom

if __name__ == "__main__":
    heading(
        "n",
        "connected over NetworkX",
        "independent over n/t",
        "demand 2 over 2n/t",
    )
    for seed, n in enumerate([20000, 20011, 19997]):
        graph = circdom.families.random(n, 4, seed)
        theirs = len(networkx.connected_dominating_set(circdom.to_networkx(graph)))
        questions = [
            ({"connected": True}, theirs),
            ({"independent": True}, n / 9),
            ({"demand": 2}, 2 * n / 9),
        ]
        row(
            n,
            *(
                f"{circdom.solve(graph, time_limit=5, **asked).size / base:.3f}"
                for asked, base in questions
            ),
        )
