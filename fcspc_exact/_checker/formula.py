"""The CNF that proofs refer to. It is part of file format 1: any change to its clauses breaks stored proofs.

Variable 1 + i * length + p is bit p of the i-th listed vertex's word. If the vertices can be given words, the formula
is satisfiable. Every symmetry clause says that the words, read row by row, are no greater than their image under a
symmetry found here; so the least solution meets them all.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from fcspc_exact._checker.definition import Definition


class Formula:
    def __init__(self, problem: Definition, vertices: Sequence[Any], length: int) -> None:
        self.variables = 0
        self.clauses: list[list[int]] = []
        words = [[self._fresh() for _ in range(length)] for _ in vertices]
        required, prefixes = problem.required(vertices).tolist(), problem.prefixes(vertices)
        for i, j in combinations(range(len(words)), 2):
            fixed = [x != y for x, y in zip(prefixes[i], prefixes[j], strict=True)]
            self._apart(fixed, words[i], words[j], required[i][j], problem.b)

        self.clauses += [[-bit] for bit in words[0]]  # translation
        if problem.b == 1:  # exchanging columns
            for p in range(length - 1):
                self._no_greater([word[p] for word in words], [word[p + 1] for word in words])
        elif not problem.k and len(words) > 1:  # rotation and reflection
            for side in (words[1], words[1][::-1]):
                for p in range(length):
                    self._no_greater(words[1], side[p:] + side[:p])
        for i in range(len(words) - 1 if not problem.k else 0):  # exchanging twin rows
            if all(required[i][v] == required[i + 1][v] for v in range(len(words)) if v not in (i, i + 1)):
                self._no_greater(words[i], words[i + 1])

    def dimacs(self) -> str:
        lines = (" ".join(map(str, [*clause, 0])) + "\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\n" + "".join(lines)

    def _fresh(self) -> int:
        self.variables += 1
        return self.variables

    def _apart(self, fixed: list[bool], first: list[int], second: list[int], required: int, b: int) -> None:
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
        for x, y in zip(first, second, strict=True):
            differs.append(bit := self._fresh())
            self.clauses += [[-bit, x, y], [-bit, -x, -y], [bit, -x, y], [bit, x, -y]]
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

    def _no_greater(self, first: list[int], second: list[int]) -> None:
        """Lexicographic order."""
        unless: list[int] = []
        for x, y in zip(first, second, strict=True):
            if x != y:
                equal = self._fresh()
                self.clauses += [[*unless, -x, y], [*unless, -x, equal], [*unless, y, equal]]
                unless = [-equal]
