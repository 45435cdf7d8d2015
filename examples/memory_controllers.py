"""Place memory controllers within two hops of every working router of a network on chip."""

import circdom

network = circdom.Circulant(64, [1, 14])
failed = {5, 17, 18, 40, 41}
working = [v for v in range(network.n) if v not in failed]


def within_two_hops(router: int) -> set[int]:
    """The routers that traffic really reaches: a failed router forwards nothing."""
    near = {router}
    for _ in range(2):
        near |= {(v + step) % network.n for v in near for step in network.steps} - failed
    return near


# A failed router can host nothing and needs nothing.
demand = [int(v in working) for v in range(network.n)]
forbid = set(failed)
bound = None
while True:
    result = circdom.solve(network, radius=2, demand=demand, forbid=forbid)
    bound = bound or result.lower_bound
    served = set().union(*map(within_two_hops, result.vertices))
    cut_off = [v for v in working if v not in served]
    if not cut_off:
        break
    # The radius counts hops in the intact network. Rule out a site that relied on a failed router.
    forbid.add(result.dominator(cut_off[0]))

print(f"{result.size} controllers, at routers {result.vertices}; at least {bound} are needed")
