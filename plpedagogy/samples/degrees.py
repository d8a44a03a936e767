"""The degrees of a network's nodes, from its edges."""

from collections import Counter
from collections.abc import Hashable

DEGREES = ("total", "in", "out")


class Degrees:
    """Takes edges one at a time. Unless `simple`, its memory grows with the nodes alone."""

    def __init__(self, degree: str, simple: bool) -> None:
        if degree not in DEGREES:
            raise ValueError(f"degree must be 'total', 'in' or 'out'; got {degree!r}.")
        self.degree, self.simple = degree, simple
        self.of: Counter[Hashable] = Counter()
        self.edges = self.loops = self.repeats = 0
        self._seen: set[Hashable] = set()

    def add(self, source: Hashable, target: Hashable) -> None:
        counts = True
        self.loops += source == target
        if self.simple:
            edge = frozenset((source, target)) if self.degree == "total" else (source, target)
            counts = source != target and edge not in self._seen
            self.repeats += source != target and not counts
            self._seen.add(edge)
        self.edges += counts
        self.of[source] += counts and self.degree != "in"
        self.of[target] += counts and self.degree != "out"

    def policy(self) -> str:
        """What became of loops and repeated edges."""
        if self.simple:
            return f"loops ({self.loops:,}) and repeated edges ({self.repeats:,}) are left out"
        return f"loops ({self.loops:,}) count at both ends, and repeated edges each time"
