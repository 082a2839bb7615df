"""The CNF that proofs refer to. It is part of the file format: any change to its clauses breaks stored proofs.

A symbol is q - 1 variables, which say that it is at least 1, at least 2, and so on; they come first, by listed vertex
and position. If the vertices can be given words, the formula is satisfiable. Every symmetry clause holds when the
words, read row by row, are no greater than their image under a symmetry found here; the least solution meets them all.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, combinations, product
from typing import Any

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.effort import keep_time

Cell = list[int]


class Formula:
    def __init__(self, problem: Definition, vertices: Sequence[Any], length: int) -> None:
        self.variables = 0
        self.clauses: list[list[int]] = []
        words = [[[self._fresh() for _ in range(problem.q - 1)] for _ in range(length)] for _ in vertices]
        required, prefixes = problem.required(vertices).tolist(), problem.prefixes(vertices)
        for i, j in combinations(range(len(words)), 2):
            keep_time()
            fixed = [x != y for x, y in zip(prefixes[i], prefixes[j], strict=True)]
            self._apart(fixed, words[i], words[j], required[i][j], problem.b)

        self.clauses += [[-cell[0]] for cell in words[0]]  # renaming a column's symbols
        for v, p, s in product(range(len(words)), range(length), range(1, problem.q - 1)):
            self.clauses += [
                [-words[v][p][s], words[v][p][s - 1]],
                [-words[v][p][s], *(w[p][s - 1] for w in words[:v])],
            ]
        if problem.columns_may_move:  # exchanging columns
            for p in range(length - 1):
                self._no_greater([word[p] for word in words], [word[p + 1] for word in words])
        elif not problem.k and len(words) > 1:  # rotation and reflection
            for side in (words[1], words[1][::-1]):
                for p in range(length):
                    self._no_greater(words[1], side[p:] + side[:p])
        if not problem.k:
            self._order_twin_rows(words, required)

    def dimacs(self) -> str:
        lines = (" ".join([str(literal) for literal in [*clause, 0]]) + "\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\n" + "".join(lines)

    def _order_twin_rows(self, words: list[list[Cell]], required: list[list[int]]) -> None:
        """Two rows that ask the same of all others may exchange their words."""
        for i in range(len(words) - 1):
            if all(required[i][v] == required[i + 1][v] for v in range(len(words)) if v not in (i, i + 1)):
                self._no_greater(words[i], words[i + 1])

    def _fresh(self) -> int:
        self.variables += 1
        return self.variables

    def _apart(self, fixed: list[bool], first: list[Cell], second: list[Cell], required: int, b: int) -> None:
        """The codewords differ in `required` windows. `fixed` says where their prefixes differ."""
        k, n = len(fixed), len(fixed) + len(first)
        open_windows = []
        for start in range(n if required else 0):
            places = sorted({(start + i) % n for i in range(b)})
            if any(place < k and fixed[place] for place in places):
                required -= 1
            elif free := [place - k for place in places if place >= k]:
                open_windows.append(free)
        if required <= 0:
            return
        differs = []
        for xs, ys in zip(first, second, strict=True):
            bit = self._fresh()
            differs.append(bit)
            self.clauses.append([-bit, xs[0], ys[0]])
            for s, (x, y) in enumerate(zip(xs, ys, strict=True), 1):
                self.clauses += [[-bit, -x, -y, *xs[s : s + 1], *ys[s : s + 1]], [bit, -x, y], [bit, x, -y]]
        self._all_but(len(open_windows) - required, ([differs[p] for p in window] for window in open_windows))

    def _all_but(self, spare: int, clauses: Iterable[list[int]]) -> None:
        """At most `spare` of the clauses fail. failed[j] is forced true once more than j have."""
        if spare < 0:
            self.clauses.append([])
            return
        failed: list[int] = []
        for clause in clauses:
            now = [self._fresh() for _ in range(min(len(failed) + 1, spare))]
            self.clauses += [[-before, after] for before, after in zip(failed, now, strict=False)]
            for j in range(len(failed) + 1):
                self.clauses.append(clause + ([-failed[j - 1]] if j else []) + now[j : j + 1])
            failed = now

    def _no_greater(self, first: list[Cell], second: list[Cell]) -> None:
        """Lexicographic order."""
        unless: list[int] = []
        for x, y in zip(chain(*first), chain(*second), strict=True):
            if x != y:
                equal = self._fresh()
                self.clauses += [[*unless, -x, y], [*unless, -x, equal], [*unless, y, equal]]
                unless = [-equal]
