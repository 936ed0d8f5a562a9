"""HiGHS on the candidates of `cargo bench --bench assign`, which runs this.

It reads a JSON object of `robots`, `targets` and `weights`, one for each candidate, and of `pairs`
of candidates that collide. It prints the best weight, HiGHS's bound, and the processor seconds of
the solve alone, and then the same for a solve that may stop within 0.5% of its bound.
"""

import json
import sys
import time
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp  # type: ignore[import-untyped]
from scipy.sparse import csr_array  # type: ignore[import-untyped]

MOST_SECONDS = 120.0


def groups(owners: list[int]) -> Iterator[list[int]]:
    members = defaultdict(list)
    for candidate, owner in enumerate(owners):
        members[owner].append(candidate)
    return (group for group in members.values() if len(group) > 1)


def cliques(robots: list[int], targets: list[int], pairs: list[list[int]]) -> list[list[int]]:
    """A row for each robot and each target, and maximal cliques that cover every collision.

    A row for each colliding pair would be a much larger model, with a much weaker relaxation.
    """
    rows = [*groups(robots), *groups(targets)]
    near: list[set[int]] = [set() for _ in robots]
    for row in rows:
        for member in row:
            near[member].update(other for other in row if other != member)
    uncovered: list[set[int]] = [set() for _ in robots]
    for a, b in pairs:
        for own, other in ((a, b), (b, a)):
            if other not in near[own]:
                near[own].add(other)
                uncovered[own].add(other)
    for seed, others in enumerate(uncovered):
        while others:
            clique = {seed, min(others)}
            pool = near[seed] & near[min(others)]
            while pool:
                clique.add(member := max(pool, key=lambda own: len(uncovered[own] & clique)))
                pool &= near[member]
            for member in clique:
                uncovered[member] -= clique
            rows.append(sorted(clique))
    return rows


def main() -> None:
    problem = json.load(sys.stdin)
    weights = np.array(problem["weights"], dtype=float)
    rows = cliques(problem["robots"], problem["targets"], problem["pairs"])
    columns = np.array([member for row in rows for member in row], dtype=np.int32)
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    matrix = csr_array((np.ones(len(columns)), columns, starts), shape=(len(rows), len(weights)))
    model = {
        "constraints": LinearConstraint(matrix, ub=1),
        "integrality": np.ones(len(weights)),
        "bounds": Bounds(0, 1),
    }
    for gap in (1e-4, 5e-3):
        times: list[float] = []
        while len(times) < 5 and sum(times) < 1:
            start = time.process_time()
            found = milp(
                -weights, **model, options={"mip_rel_gap": gap, "time_limit": MOST_SECONDS}
            )
            times.append(time.process_time() - start)
        print(-found.fun, -found.mip_dual_bound, min(times))


if __name__ == "__main__":
    main()
