"""The degrees of a network's nodes, from its edges or from a NetworkX graph."""

from collections.abc import Iterable
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Ints
from .errors import DataError
from .running import RunningCount

DEGREES = ("total", "in", "out")
SIDES = ("left", "right", "both")
ONE_SIDED = "This graph does not mark its nodes as two sides. Leave out the side."
UNDIRECTED = "This graph is undirected, so it has no in- or out-degrees. Leave out the degree."
_EDGES_AT_ONCE = 2**16


class Degrees:
    """Takes edges between numbered nodes. Unless `simple`, its memory follows the nodes alone."""

    def __init__(self, degree: str = "total", simple: bool = False, side: str | None = None):
        if degree not in DEGREES:
            raise ValueError(f"degree must be 'total', 'in' or 'out'; got {degree!r}.")
        if side not in (None, *SIDES):
            raise ValueError(f"side must be 'left', 'right' or 'both'; got {side!r}.")
        self.degree, self.simple, self.side = degree, simple, side
        self.edges = self.loops = self.repeats = 0
        self._sources, self._targets = RunningCount(), RunningCount()
        self._kept: list[NDArray[Any]] = []

    def ends(self, source: Any, target: Any) -> tuple[Any, Any]:
        """Numbers for `add` that keep two sides apart: even on the left, odd on the right."""
        return (2 * source, 2 * target + 1) if self.side else (source, target)

    def add(self, sources: Ints, targets: Ints) -> None:
        self.edges += sources.size
        self.loops += int((sources == targets).sum())
        self._sources.add(sources)
        self._targets.add(targets)
        if self.simple:
            ends = np.stack([sources, targets])
            is_small = np.abs(ends).max(initial=0) < 2**31
            self._kept.append(ends.astype(np.int32) if is_small else ends)

    def add_pairs(self, pairs: Iterable[tuple[int, int]]) -> None:
        numbers = chain.from_iterable(pairs)
        while (ends := np.fromiter(islice(numbers, 2 * _EDGES_AT_ONCE), np.int64)).size:
            self.add(ends[::2], ends[1::2])

    def as_listed(self) -> tuple[Ints, Ints, Ints]:
        """The nodes that have an edge, in rising order, and how often each is source and target."""
        tables = self._sources.table(), self._targets.table()
        nodes = _distinct(np.append(tables[0][0], tables[1][0]))
        both = np.zeros((2, nodes.size), np.int64)
        for degrees, (ends, counts) in zip(both, tables, strict=True):
            degrees[np.searchsorted(nodes, ends)] = counts
        return nodes, both[0], both[1]

    def finish(self) -> tuple[Ints, Ints]:
        """Those nodes, and the degree of each."""
        nodes, outgoing, incoming = self.as_listed()
        if self.simple and nodes.size:
            del outgoing, incoming
            edges = self._distinct_edges(nodes)
            outgoing = np.bincount(edges // nodes.size, minlength=nodes.size)
            incoming = np.bincount(edges % nodes.size, minlength=nodes.size)
        return nodes, outgoing * (self.degree != "in") + incoming * (self.degree != "out")

    def _distinct_edges(self, nodes: Ints) -> Ints:
        """Each edge that is no loop, once, as source × (number of nodes) + target."""
        edges, filled = np.empty(self.edges - self.loops, np.int64), 0
        while self._kept:
            ends = np.searchsorted(nodes, self._kept.pop())
            first, second = np.sort(ends, axis=0) if self.degree == "total" else ends
            new = (first * nodes.size + second)[first != second]
            edges[filled : filled + new.size] = new
            filled += new.size
        edges = _distinct(edges)
        self.repeats = filled - edges.size
        return edges

    def of_side(self) -> Ints:
        """The degrees on the chosen side, or of all nodes, if `ends` numbered them."""
        nodes, degrees = self.finish()
        return (
            degrees if self.side in (None, "both") else degrees[nodes % 2 == SIDES.index(self.side)]
        )

    def of_graph(self, graph: Any) -> Ints:
        """The degree of each node of a NetworkX graph, or of its chosen side."""
        if self.degree != "total" and not graph.is_directed():
            raise DataError(UNDIRECTED)
        number = {node: i for i, node in enumerate(graph)}
        self.add_pairs((number[source], number[target]) for source, target in graph.edges())
        degrees = np.zeros(len(number), np.int64)
        nodes, found = self.finish()
        degrees[nodes] = found
        if self.side in (None, "both"):
            return degrees
        marks = [mark for _, mark in graph.nodes(data="bipartite")]
        if None in marks or len(set(marks)) != 2:
            raise DataError(f'{ONE_SIDED} Or give each node the attribute "bipartite", 0 or 1.')
        chosen = sorted(set(marks), key=str)[self.side == "right"]
        return degrees[[mark == chosen for mark in marks]]

    def describe(self, n_nodes: int) -> list[str]:
        """What was counted, and what became of loops and repeated edges."""
        where = {None: "", "both": " on both sides"}.get(self.side, f" on the {self.side} side")
        policy = f"loops ({self.loops:,}) count at both ends, and repeated edges each time"
        if self.simple:
            policy = f"loops ({self.loops:,}) and repeated edges ({self.repeats:,}) are left out"
        return [f"{self.degree} degree of {n_nodes:,} nodes{where}", policy]


def _distinct(numbers: Ints) -> Ints:
    """Sorts in place, where `numpy.unique` takes several times the memory."""
    numbers.sort()
    return numbers[np.append(True, numbers[1:] != numbers[:-1])[: numbers.size]]


def is_graph(x: object) -> bool:
    # Known by its methods, so that NetworkX need not be installed.
    return all(hasattr(type(x), name) for name in ("is_directed", "is_multigraph", "adjacency"))


def is_degree_view(x: object) -> bool:
    """Whether this is NetworkX's `G.degree()`, `G.in_degree()` or the like."""
    return type(x).__module__.startswith("networkx") and type(x).__name__.endswith("DegreeView")
