"""No cache grows with the number of problems, or holds more bytes than it is given."""

import gc
import re
import weakref

import numpy as np

from fcspc_exact._caches import bytes_in, cache_within
from fcspc_exact._checker.symbol_metric import symbol_metric
from fcspc_exact._input import code_file
from fcspc_exact._input.layouts import Hints
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._search.refuters.cliques import CliqueTree
from fcspc_exact._spaces import words
from fcspc_exact._spaces.metrics import space_named
from tests.helpers import ROOT

# These have few possible arguments and small values.
UNBOUNDED = {
    *("_arithmetic", "sums", "window_metric", "integers_mod", "ring_of", "lee_space", "window_space", "_least_symbols"),
    *("constructible", "versions", "_files_are_unchanged", "_cache_class", "_parser", "_without_types"),
    "most_added__of_symbols",  # in a script, which is for one problem
    *("_length", "redundancy"),  # of the paper's audit, whose cases are fixed
}


def test_only_caches_with_few_arguments_are_unbounded():
    sources = "\n".join(path.read_text() for path in (ROOT / "fcspc_exact").rglob("*.py"))
    unbounded = re.findall(r"^@(?:cache|lru_cache\(maxsize=None\))\ndef (\w+)", sources, re.MULTILINE)
    assert sorted(unbounded) == sorted(UNBOUNDED)


def test_a_cache_counts_bytes_and_entries_and_keeps_the_latest_value():
    @cache_within(megabytes=1, entries=8)
    def zeros(count):
        return np.zeros(count, dtype=np.uint8)

    for counts, kept in ((range(20), 8), (range(400_000, 400_005), 2), ([2**21], 1)):
        values = [weakref.ref(zeros(count)) for count in counts]
        assert sum(value() is not None for value in values) == kept
        assert values[-1]() is zeros(counts[-1])


def test_a_list_counts_with_its_items():
    assert bytes_in((np.zeros(1000), None, [[2**20] * 100] * 10)) > 8000 + 1000 * 36


def test_the_tables_of_a_list_of_weights_are_freed_in_the_end():
    def tables(heaviest):
        weights = (0, 1, heaviest, 1)
        space = space_named("weights:" + ",".join(map(str, weights)))
        held = space, space.least_symbols(), words._table(4, weights, 1)[0], symbol_metric(weights)
        return list(map(weakref.ref, held))

    first, *_ = map(tables, range(1, 100))
    gc.collect()
    assert [table() for table in first] == [None] * 4


def test_a_clique_tree_keeps_its_large_nodes_within_its_bytes():
    tree = CliqueTree(UniformProblem(300, 2, space_named("hamming", 8)), 6)
    tree._least_images = lambda path, far: far.copy()  # as large, and quicker
    nodes = [weakref.ref(tree._candidates((0, word)).words) for word in range(9, 49)]
    kept = [node().nbytes for node in nodes if node() is not None]
    assert 0 < len(kept) < len(nodes)
    assert 2 * sum(kept) <= 128 * 2**20


def test_a_files_rows_are_freed_once_it_is_read(tmp_path, monkeypatch):
    documents, choose = [], code_file.choose
    monkeypatch.setattr(
        code_file, "choose", lambda *given: (documents.append(weakref.ref(given[2])), choose(*given))[1]
    )
    (tmp_path / "c.txt").write_text("000\n111")
    code_file.code_reading(tmp_path / "c.txt", Hints())
    gc.collect()
    assert [document() for document in documents] == [None]
