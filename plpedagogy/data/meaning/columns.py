"""Which kind of data a table holds, and in which columns."""

import re
from collections.abc import Sequence
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np

from ...samples.arrays import Floats
from ...samples.errors import DataError
from ...samples.integers import looks_like_frequencies
from . import cells
from .layout import Layout
from .names import name_two_sides, role_of
from .options import EVERY_COLUMN, INCLUDED, Alternative, Column, Options, Question, choice

_MOST_CHOICES = 8
_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w*(weighted|signed|positive|dynamic|rating)")
_UNIQ = re.compile(r"(?= *\d+ )[ \d]{7} \S")  # how `uniq -c` aligns its counts


class Plan(NamedTuple):
    kind: str  # "samples", "table", "edges", "matrix" or "bins"
    columns: tuple[int, ...]  # for classes: their label or their ends, and then the count
    two_sides: bool = False


def make_plan(layout: Layout, options: Options) -> Plan:
    return _Columns(layout, options).plan()


class _Columns:
    def __init__(self, layout: Layout, options: Options) -> None:
        self.layout, self.options = layout, options
        self.chosen = _chosen_columns(layout, options.column)
        self.roles = [role_of(name) for name in layout.names]
        self.filled = [layout.filled(i) for i in range(layout.width)]
        self.usable = [i for i, texts in enumerate(self.filled) if texts and not self._is_index(i)]
        self.among = list(self.chosen) if len(self.chosen) > 1 else self.usable
        self.numeric = [i for i in self.among if i in layout.numeric]
        self.classes = [i for i in self.numeric if self._holds_classes(i)]
        self.measured = [i for i in self.numeric if self.roles[i] not in ("label", "derived")]
        self.declared = next(filter(None, map(_KONECT.match, layout.comments)), None)

    def plan(self) -> Plan:
        if not self.usable:
            raise DataError("There are no data below the header.")
        kind = self.options.kind
        if kind in (None, "measurements"):
            kind = self._guess_kind()
        elif kind == "table" and (self.classes or len(self.chosen) == 3):
            kind = "bins"
        most = {"samples": 1, "bins": 3}.get(kind, 2)
        if len(self.chosen) > most or len(set(self.chosen)) < len(self.chosen):
            need = {1: "one column", 2: "two different columns", 3: "up to three columns"}[most]
            raise DataError(f'kind="{kind}" takes {need}; got column={self.options.column!r}.')
        if kind == "samples":
            return Plan(kind, (self._in_one_unit(*self.chosen or [self._samples_column()]),))
        if kind == "bins":
            return Plan(kind, self._class_columns())
        if kind == "table":
            return Plan(kind, self.chosen if len(self.chosen) == 2 else self._table_columns())
        if self._is_matrix():
            return Plan("matrix", tuple(self.numeric))
        ends = self.chosen if len(self.chosen) == 2 else self._edge_columns()
        is_declared = bool(self.declared and self.declared[1] == "bip")
        return Plan(
            kind, ends, is_declared or name_two_sides(*(self.layout.names[i] for i in ends))
        )

    # What the columns are like.

    def _values(self, column: int) -> Floats:
        return np.array([cells.rough(row[column]) for row in self.layout.sample])

    def _with_role(self, *roles: str) -> list[int]:
        return [i for i in self.among if self.roles[i] in roles]

    def _repeats(self, column: int) -> int:
        return len(self.filled[column]) - len(set(self.filled[column]))

    def _direction(self, column: int) -> int:
        """1 if a column's numbers always rise, -1 if they always fall, and otherwise 0."""
        values = self._values(column)
        steps = np.diff(values[np.isfinite(values)])
        return int((steps > 0).all()) - int((steps < 0).all())

    def _overlap(self, first: int, second: int) -> float:
        one, other = set(self.filled[first]), set(self.filled[second])
        return len(one & other) / len(one | other)

    def _holds_classes(self, column: int) -> bool:
        return any(cells.size_class(cell) for cell in self.filled[column] if not cell.isdecimal())

    def _is_index(self, column: int) -> bool:
        """The row numbers that pandas and R write under a blank name."""
        names = self.layout.names
        if column > 1:
            return False
        first, *others = [i for i, texts in enumerate(self.filled) if texts or names[i]] or [0]
        if column != first or not others or not self.layout.header or names[first]:
            return False
        # The index of a pandas Series may also hold the values that it counts.
        if len(others) == 1 and self._is_table_like(first, others[0]):
            return False
        if cells.are_row_numbers(self.filled[first]):
            return True
        may_count = self.roles[others[0]] == "frequency" or names[others[0]] == "0"
        return not (self._holds_classes(first) or (len(others) == 1 and may_count))

    def _chained(self) -> tuple[int, int] | None:
        """Two columns in which each row begins where another one ends, as classes do."""
        if not 3 <= len(self.numeric) <= 8 or self.declared:
            return None
        values = {i: self._values(i) for i in self.numeric}
        for low, high in permutations(self.numeric, 2):
            are_named = self.roles[low] in ("lower", "source") or self.roles[high] == "upper"
            order = np.argsort(np.nan_to_num(values[low]))
            lows, highs = values[low][order], values[high][order]
            gaps = lows[1:] - highs[:-1]
            if gaps.size < 3 - are_named or self._repeats(low) or (lows > highs).any():
                continue
            is_wide = np.nanmax(np.append(highs - lows, 0)) > 1 or self.roles[high] == "upper"
            if ((gaps >= 0) & (gaps <= 1)).mean() > 0.7 and (is_wide or (lows % 1 > 0).any()):
                return low, high
        return None

    def _is_named_table(self) -> bool:
        value, frequency = self._with_role("value"), self._with_role("frequency")
        if len(value) != 1 or len(frequency) != 1 or not {*value, *frequency} <= {*self.numeric}:
            return False
        # Beside other columns, "size" and "count" may be two things known of each item.
        others = set(self.among) - {*value, *frequency, *self._with_role("derived")}
        return not others or (self._direction(value[0]) != 0 and self._falls(*value, *frequency))

    def _falls(self, value: int, frequency: int) -> bool:
        """Whether the smaller values have most of the frequencies."""
        counts = np.nan_to_num(self._values(frequency)[np.argsort(self._values(value))])
        small, large = counts[: counts.size // 2], counts[(counts.size + 1) // 2 :]
        # The logarithms keep one giant among observations from deciding it.
        return bool(
            small.sum() > 2 * large.sum() and np.log1p(small).sum() > 1.3 * np.log1p(large).sum()
        )

    def _is_table_like(self, value: int, frequency: int) -> bool:
        """Whether the numbers alone show a table, whatever the header says."""
        values, counts = self._values(value), self._values(frequency)
        if (
            self._repeats(value)
            or not (np.isfinite(values) & (counts >= 0) & (counts < 2**62)).all()
        ):
            return False
        return looks_like_frequencies(counts[np.argsort(values)].astype(np.int64))

    def _is_matrix(self) -> bool:
        if self.chosen or len(self.numeric) < 5 or {"source", "target"} <= set(self.roles):
            return False
        entries = np.array([self._values(i) for i in self.numeric[:30]])
        are_flags = np.isin(entries, (0, 1)).all()
        return bool(are_flags or ((entries == 0).mean() > 0.5 and (entries[:2] == 0).any(1).all()))

    def _in_one_unit(self, column: int) -> int:
        beside = set(self.filled[column + 1]) if column + 1 < self.layout.width else set()
        are_units = all(cells.is_unit(cell) or cells.is_scale(cell) for cell in beside)
        if not self.chosen and beside and are_units:
            spelled = sorted({row[column + 1] for row in self.layout.sample if row[column]})
            if len(spelled) > 1 and (all(spelled) or any(map(cells.is_scale, beside))):
                raise Question(
                    f'The numbers are in different units, "{spelled[0]}" and "{spelled[1]}". '
                    "Convert them to one.",
                    choice("the numbers as they stand", column=self._option_for(column)),
                )
        return column

    # Which kind.

    def _guess_kind(self) -> str:
        is_unguided = self.options.kind is None
        if len(self.chosen) == 1:
            if is_unguided and self._is_named_table() and len(self.usable) == 2:
                raise Question(
                    "The header describes a table of values and frequencies.",
                    choice("that table", kind="table"),
                    choice("a column that really lists the observations", kind="samples"),
                )
            return "bins" if self.chosen[0] in self.classes else "samples"
        empty = [i for i, texts in enumerate(self.filled) if not texts and self.layout.names[i]]
        if len(self.measured) == 1 and {self.roles[i] for i in empty} & {
            "value",
            "frequency",
            "target",
        }:
            raise Question(
                f"The header names the column {self.layout.describe(empty[0])}, but it is empty. "
                "Fill it if the file is a table or an edge list.",
                choice("observations in the other column", kind="samples"),
            )
        if self._chained() or any(
            not self._repeats(i) or len(self.numeric) == 1 for i in self.classes
        ):
            return "bins"
        if self._is_named_table() or (not is_unguided and len(self.chosen) == 2):
            return "table"
        if not is_unguided:
            return "samples"
        if self.declared or {"source", "target"} <= {self.roles[i] for i in self.among}:
            return "edges"
        if self.layout.dialect.recut == "attributes":
            return "edges"
        are_ends = any(self.roles[i] in ("source", "target") for i in self.measured)
        if len(self.measured) == 1 and not are_ends and not self._linked():
            self._doubt_observations(*self.measured)
            return "samples"
        raise self._question()

    def _doubt_observations(self, column: int) -> None:
        """The one column of numbers may be half of a table whose other half is hard to read."""
        others = [i for i in self.among if i != column]
        as_samples = choice("observations", kind="samples")
        for i in others:
            if i in self.numeric and self._is_table_like(i, column):
                as_table = choice("that table", kind="table", column=f"{i + 1},{column + 1}")
                raise Question(
                    "The numbers look like values and frequencies.", as_table, as_samples
                )
            if i not in self.numeric and cells.are_like_classes(self.filled[i]):
                raise Question(
                    f'"{self.filled[i][1][:40]}" and the like may be classes. If so, write them '
                    'like "1-4", "5 to 9", "250+" or "<5".',
                    as_samples,
                )
        steps = np.diff(self._values(column))
        if others and steps.size > 7 and (steps > 0).all() and (steps[:4] == 1).all():
            raise Question(
                f"Column {self.layout.describe(column)} counts upwards, as the values of a table "
                "do, but no column plainly holds their frequencies. Give them one of their own.",
                as_samples,
            )

    def _linked(self) -> tuple[int, int] | None:
        """Two columns of names that could be the ends of edges."""
        names = [i for i in self.among if i not in self.measured and self.roles[i] != "derived"]
        for first, second in pairwise(names[:6]):
            are_words = first not in self.numeric and second not in self.numeric
            if are_words and self._overlap(first, second) > 0.05:
                return first, second
            # People who rate things: both repeat, and the only numbers are a few grades.
            are_rated = all(len(set(self.filled[i])) <= 10 for i in self.measured)
            are_many = all(
                min(self._repeats(i), len(set(self.filled[i]))) > 10 for i in (first, second)
            )
            if are_words and are_rated and are_many:
                return first, second
            pair = self.layout.names[first], self.layout.names[second]
            are_ids = all(re.search("id$", name, re.IGNORECASE) for name in pair)
            if name_two_sides(*pair) or (
                are_ids and self._repeats(first) and self._repeats(second)
            ):
                return first, second
        return None

    def _question(self) -> Question:
        """Every reading that the columns allow, the likeliest first."""
        if not self.numeric and len(self.among) < 2:
            return Question("No column holds numbers.", choice("its words' counts", kind="text"))
        ranked: list[tuple[float, Alternative]] = []
        if self._is_matrix():
            ranked.append((1, choice("the degrees of an adjacency matrix", kind="edges")))
        for i in (self.measured or self.numeric)[:_MOST_CHOICES]:
            values = self._values(i)
            values = values[np.isfinite(values)]
            skew = values.mean() / (np.median(values) or 1) if values.size else 0
            likely = 0.5 + 0.1 * min(skew, 3) - 0.4 * (self._direction(i) > 0)
            meaning = f"observations in column {self.layout.describe(i)}"
            ranked.append((likely, choice(meaning, column=self._option_for(i))))
        if len(self.measured) >= 2:
            pairs = permutations(self.measured[:2])
            is_like = any(not self._repeats(a) and self._falls(a, b) for a, b in pairs)
            table = choice("values and their frequencies", kind="table")
            ranked.append((1 if is_like and len(self.measured) == 2 else 0.2, table))
        if {"lower", "upper", "source"} & set(self.roles) and len(self.numeric) > 1:
            ranked.append(
                (
                    0.9 if "source" in self.roles else 1.1,
                    choice("classes and their counts", kind="bins"),
                )
            )
        if len(self.among) >= 2 and not self._is_matrix():
            first, second = self._likeliest_ends()
            is_like = bool(self._linked()) or (
                self._repeats(first) > 0 and self._overlap(first, second) > 0.2
            )
            ranked.append(
                (0.95 if is_like else 0.1, choice("an edge list's degrees", kind="edges"))
            )
        if not self.numeric:
            ranked.append((0.5, choice("its words' counts", kind="text")))
        elif not self.layout.header and len(self.numeric) == len(self.among):
            ranked += self._headless_choices()
        ranked.sort(key=lambda item: -item[0])
        problem = "The columns can be read in more than one way."
        if len(self.among) == 1:
            problem = "The header names one end of a link or a class, and the other is missing."
        return Question(problem, *(option for _, option in ranked))

    def _headless_choices(self) -> list[tuple[float, Alternative]]:
        if len(self.among) > 2:
            every = choice("an observation in every cell", column=EVERY_COLUMN)
            return [(0.97 if len(self.among) > 4 else 0, every)]
        if self.layout.dialect.delimiter == "," and not self.options.only_counts:
            is_like = (
                self._repeats(0) > 0
                and len(set(map(len, self.filled[1]))) == 1
                and not self._falls(1, 0)
            )
            likely = 0.9 * is_like + 0.5 * (self.options.kind == "measurements")
            return [(likely, choice("one column with decimal commas", delimiter="none"))]
        return []

    def _option_for(self, column: int) -> str | int:
        name = self.layout.names[column]
        is_usable = name and not name.isdecimal() and self.layout.names.count(name) == 1
        return name if is_usable else column + 1

    # Which columns.

    def _samples_column(self) -> int:
        candidates = self.measured or self.numeric
        candidates = [i for i in candidates if i not in self.classes] or candidates
        if len(candidates) == 1:
            return candidates[0]
        if not candidates:
            raise self._question()
        choices = [
            choice(f"column {self.layout.describe(i)}", column=self._option_for(i))
            for i in candidates[:_MOST_CHOICES]
        ]
        if not self.layout.header:
            choices.append(choice("an observation in every cell", column=EVERY_COLUMN))
            if len(candidates) == self.layout.width == 2:
                for likely, other in self._headless_choices():
                    choices.insert(0 if likely > 0.5 else len(choices), other)
        raise Question("Several columns hold numbers.", *choices)

    def _by_name(self, candidates: list[int], *roles: str) -> tuple[int, int] | None:
        first, second = ([i for i in candidates if self.roles[i] == role] for role in roles)
        if self.chosen:
            is_second = self.chosen[0] in second
            first, second = (first, [*self.chosen]) if is_second else ([*self.chosen], second)
        if len(candidates) == 2 and (first or second):
            first = first[:1] or [i for i in candidates if i not in second][:1]
            second = [i for i in candidates if i not in first]
        return (first[0], second[0]) if len(first) == len(second) == 1 else None

    def _pair_question(
        self,
        candidates: list[int],
        first: str,
        second: str,
        likeliest: Sequence[tuple[int, int]] = (),
    ) -> DataError:
        if len(candidates) < 2:
            return DataError(
                f"This kind needs a {first} column and a {second} column, and the file has "
                f"{len(candidates)} that could serve. Check the kind and the delimiter."
            )
        every = [*likeliest, *pairwise(candidates), (candidates[1], candidates[0])]
        pairs = [*dict.fromkeys(every)][:_MOST_CHOICES]
        describe = self.layout.describe
        return Question(
            f"It is not clear which is the {first} column, and which the {second} column.",
            *(
                choice(
                    f"{first} {describe(a)} and {second} {describe(b)}", column=f"{a + 1},{b + 1}"
                )
                for a, b in pairs
            ),
        )

    def _table_columns(self) -> tuple[int, int]:
        candidates = self.measured if len(self.numeric) > 2 else self.numeric
        if len(candidates) == 2 and self.roles[candidates[1]] == "derived":
            raise Question(
                f"Column {self.layout.describe(candidates[1])} is named for shares or running "
                "totals. A table needs how often each value was seen.",
                choice("frequencies after all", column=",".join(str(i + 1) for i in candidates)),
            )
        if named := self._by_name(candidates, "value", "frequency"):
            return named
        if len(candidates) != 2:
            raise self._pair_question(candidates, "value", "frequency")
        first, second = candidates
        # Values are distinct and mostly in order, where the frequencies of a tail repeat.
        if _UNIQ.match(self.layout.first.text) and not self._repeats(second):
            return second, first
        if self._repeats(second) or (self._direction(first) == 1 and not self._repeats(first)):
            return first, second
        if self._repeats(first) > 2:
            return second, first
        if self._repeats(first) or (self._direction(second) == 1 and len(self.filled[first]) > 2):
            raise self._pair_question([second, first], "value", "frequency")
        return first, second

    def _edge_columns(self) -> tuple[int, int]:
        if named := self._by_name(self.usable, "source", "target"):
            return named
        if len(self.usable) == 2 or (self.declared and len(self.usable) > 2):
            return self.usable[0], self.usable[1]
        if linked := self._linked():
            return linked
        if len(self.usable) < 2:
            raise self._pair_question(self.usable, "source", "target")
        first, second = ends = self._likeliest_ends()
        passed = [i for i in self.usable if i < second and i != first]
        # Before or between the ends may stand an id, an arrow, or the kind of link.
        are_idle = all(
            self.roles[i] == "label" or (i not in self.numeric and len(set(self.filled[i])) < 4)
            for i in passed
        )
        if (
            are_idle
            and (first in self.numeric) == (second in self.numeric)
            and self._repeats(first)
        ):
            return ends
        raise self._pair_question(self.usable, "source", "target", [ends])

    def _likeliest_ends(self) -> tuple[int, int]:
        """Other columns mostly hold weights or times, which share little with the nodes."""
        varied = [i for i in self.among[:6] if self.roles[i] != "label" or self._repeats(i)]
        pairs = list(combinations(varied if len(varied) > 1 else self.among[:2], 2))
        best = max(pairs, key=lambda pair: self._overlap(*pair))
        return best if self._overlap(*best) > self._overlap(*pairs[0]) + 0.1 else pairs[0]

    def _class_columns(self) -> tuple[int, ...]:
        if len(self.chosen) == 2 and self.chosen[0] not in self.classes:
            self._ask_which_end(self.chosen[0])
        if len(self.chosen) > 1:
            return self.chosen
        named = self._with_role("lower", "source")[:1] + self._with_role("upper", "target")[:1]
        ends = [*(self.classes[:1] or self._chained() or named or self.numeric[:-1][:2])]
        if self.chosen and self.chosen[0] not in ends:
            return (*ends, *self.chosen)
        rest = [i for i in self.measured if i not in ends]
        counts = [i for i in rest if self.roles[i] == "frequency"] or rest
        if len(ends) == 1 and not self.classes:
            self._ask_which_end(*ends)
        if ends and len(counts) == 1:
            return (*ends, *counts)
        if self.classes and self._repeats(ends[0]) and (self.chosen or not counts):
            return (ends[0],)  # each row is one observation, known by its class
        if not ends or not counts:
            raise DataError("Classes need a column that names them, and a column of counts.")
        raise Question(
            "Several columns could hold the number in each class.",
            *(
                choice(f"column {self.layout.describe(i)}", kind="bins", column=self._option_for(i))
                for i in counts[:_MOST_CHOICES]
            ),
        )

    def _ask_which_end(self, column: int) -> None:
        if self.options.included or self.roles[column] in ("lower", "source"):
            return
        choices = [choice(f"{end} ends", kind="bins", included=end) for end in INCLUDED]
        raise Question(
            f"Column {self.layout.describe(column)} gives each class by one number. If that is "
            "its middle, write its ends instead.",
            *(choices[::-1] if self.roles[column] == "upper" else choices),
        )


def _chosen_columns(layout: Layout, column: Column) -> tuple[int, ...]:
    if column is None:
        return ()
    names = [name.casefold() for name in layout.names]
    if isinstance(column, str):
        column = [column] if column.strip().casefold() in names else column.split(",")
    found = []
    for item in column if isinstance(column, Sequence) else [column]:
        text = str(item).strip()
        # A number is a position, even where pandas has used numbers as names.
        if text.isdecimal() and 1 <= int(text) <= layout.width:
            found.append(int(text) - 1)
        elif text and names.count(text.casefold()) == 1:
            found.append(names.index(text.casefold()))
        else:
            problem = "Several columns are called" if text.casefold() in names else "No column is"
            listed = ", ".join(f'"{name}"' for name in layout.names[:30] if name)
            raise DataError(
                f"{problem} {item!r}. Choose by position, from 1 to {layout.width}"
                + (f", or by name: {listed}." if listed else ".")
            )
    return tuple(found)
