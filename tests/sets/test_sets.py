import itertools
import math
import random

import pytest
from oracle import times_covered

from circdom import InputError
from circdom.base.budget import Budget
from circdom.check.coverage import coverage
from circdom.sets import ArcSet, CopiesSet, ListSet, StripSet, set_from_dict


def random_set(generator):
    n = generator.randint(1, 60)
    kind = generator.choice(["list", "arcs", "strip"])
    if kind == "list":
        return ListSet.checked(n, generator.sample(range(n), generator.randint(0, n)))
    if kind == "arcs":
        ends = sorted(generator.choices(range(n + 1), k=4))
        return ArcSet(n, generator.randrange(2 * n), [ends[:2], ends[2:]])
    rows = generator.randint(1, 3)
    blocks = [
        [generator.choices(range(1 << rows), k=generator.randint(1, 3)), generator.randint(1, 9)]
        for _ in range(3)
    ]
    columns = sum(len(pattern) * repeats for pattern, repeats in blocks)
    stride = generator.choice([s for s in range(rows * columns) if math.gcd(s, columns) == 1])
    return StripSet(rows * columns, rows, stride, blocks)


@pytest.mark.parametrize("seed", range(10))
def test_every_form_agrees_with_its_listing_and_is_verified_like_it(seed):
    generator = random.Random(seed)
    for _ in range(150):
        vertices = random_set(generator)
        n = vertices.n
        tile = generator.sample(range(n), min(n, generator.randint(1, 6)))
        if isinstance(vertices, StripSet) and generator.random() < 0.8:
            tile = {vertices.vertex(generator.randint(-2, 1), generator.randrange(3)) for _ in tile}
        if generator.random() < 0.2:
            vertices, n, tile = CopiesSet(vertices, 3), 3 * n, [3 * s + 1 for s in tile]
        listed = [v for v in range(-1, n + 1) if v in vertices]
        assert sorted(vertices) == vertices.to_list() == listed and vertices.size == len(listed)
        assert set_from_dict(n, vertices.to_dict()) == vertices
        times, need = times_covered(n, tile, listed), generator.randint(1, 2)
        short = [v for v in range(n) if times[v] < need]
        for exactly in False, True:
            found = coverage(vertices, sorted(tile), need, exactly, Budget())
            assert bool(found.short) == bool(short) and set(found.short) <= set(short)
            assert found.short_count in (len(short), None)
        assert max(times) <= need if found.excess is None else times[found.excess] > need


def test_arcs_follow_their_published_definition():
    vertices = ArcSet(60, 18, [[5, 20], [31, 37]])
    assert vertices.to_list() == [
        x for x in range(60) if 5 <= 18 * x % 60 < 20 or 31 <= 18 * x % 60 < 37
    ]


def test_a_huge_set_is_usable_but_refuses_to_be_listed():
    vertices = ArcSet(10**30 + 1, 7, [[0, 10**29]])
    assert vertices.size == 10**29 and len(repr(vertices)) < 200
    assert all(v in vertices for v in itertools.islice(vertices, 5))
    for listing in list, len, ArcSet.to_array:
        with pytest.raises(InputError, match="too large to list"):
            listing(vertices)


@pytest.mark.parametrize(
    "data",
    [
        None,
        {"kind": "cloud"},
        {"kind": "list"},
        {"kind": "list", "vertices": [12]},
        {"kind": "arcs", "multiplier": 1, "arcs": [[0, 5], [4, 6]]},
        {"kind": "arcs", "multiplier": 1, "arcs": [[0, 13]]},
        {"kind": "strip", "rows": 2, "stride": 1, "blocks": [[[1], 5]]},
        {"kind": "strip", "rows": 2, "stride": 2, "blocks": [[[1], 6]]},
        {"kind": "copies", "copies": 5, "of": {"kind": "list", "vertices": []}},
    ],
)
def test_damaged_sets_are_refused(data):
    with pytest.raises(InputError):
        set_from_dict(12, data)
