"""How much of a difference each of several changes accounts for."""

import math
from itertools import combinations

# Up to this many changes, every order is averaged, which takes 2ⁿ evaluations.
MOST_EXACT = 4

Subset = frozenset[int]


def attribution_weights(count: int) -> list[dict[Subset, float]]:
    """Each change's part, as weights on a quantity's values with subsets of the changes made.

    The parts sum to the whole difference. They are Shapley's values, or for many changes the mean of
    making them in their order and in reverse.

    >>> value = {frozenset(): 0, frozenset({0}): 1, frozenset({1}): 2, frozenset({0, 1}): 5}
    >>> [sum(value[made] * weight for made, weight in own.items()) for own in attribution_weights(2)]
    [2.0, 3.0]
    """
    weights = []
    for change in range(count):
        others = [other for other in range(count) if other != change]
        befores = {frozenset(others[:change]): 0.5, frozenset(others[change:]): 0.5}
        if count <= MOST_EXACT:
            befores = {
                frozenset(made): 1 / (count * math.comb(count - 1, size))
                for size in range(count)
                for made in combinations(others, size)
            }
        after = {made | {change}: weight for made, weight in befores.items()}
        weights.append(after | {made: -weight for made, weight in befores.items()})
    return weights
