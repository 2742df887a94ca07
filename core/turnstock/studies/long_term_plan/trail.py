"""The possessions behind the partial plans of a sweep, as a tree that they share."""

import numpy as np

from turnstock.common.arrays import Ints
from turnstock.studies.long_term_plan.line import Plan

ROOT = 0
_NODES_BEFORE_PRUNING = 1_000_000


class Trail:
    """A node is a possession: the node before it, its week, and a bit for each type serviced."""

    def __init__(self) -> None:
        self._blocks = [np.zeros((3, 1), dtype=np.int32)]
        self._size = 1
        self._prune_at = _NODES_BEFORE_PRUNING

    def add(self, before: Ints, week: int, serviced: Ints) -> Ints:
        self._blocks.append(np.array([before, np.full_like(before, week), serviced], np.int32))
        self._size += len(before)
        return np.arange(self._size - len(before), self._size)

    def pruned_to(self, tips: Ints) -> Ints:
        """Now and then, drop the nodes that lead to no tip. Gives the new numbers of `tips`."""
        if self._size < self._prune_at:
            return tips
        nodes = np.hstack(self._blocks)
        needed = np.zeros(self._size, dtype=np.bool_)
        needed[ROOT] = True
        edge = tips
        while (edge := np.unique(edge[~needed[edge]])).size:
            needed[edge] = True
            edge = nodes[0, edge]
        numbers = np.cumsum(needed) - 1
        nodes = nodes[:, needed]
        nodes[0] = numbers[nodes[0]]
        self._blocks, self._size = [nodes], nodes.shape[1]
        self._prune_at = 2 * self._size + _NODES_BEFORE_PRUNING
        return numbers[tips]

    def plan_of(self, tip: int, types: int) -> Plan:
        nodes = np.hstack(self._blocks)
        possessions = []
        while tip != ROOT:
            tip, week, serviced = nodes[:, tip].tolist()
            possessions.append((week, serviced))
        return tuple(
            tuple(week for week, serviced in reversed(possessions) if serviced >> index & 1)
            for index in range(types)
        )
