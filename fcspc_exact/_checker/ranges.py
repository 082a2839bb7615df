"""A result for every k states ranges of k. They must follow from its results for single k and from its tail."""

from fcspc_exact._checker.definition import Definition, Json, require


def check_ranges(record: Json) -> str:
    require(Definition(record["tail"]["problem"]).ending, "this function's values depend on k")
    for part in [*record["results"], record["tail"]]:
        same = {**part["problem"], "k": "all"} == record["problem"]
        require(same, f"the result for k = {part['problem']['k']} is about another problem")
    expected: int | None = 2
    for stated in record["ranges"]:
        start, end = stated["k_from"], stated["k_to"]
        require(start == expected, f"there is a gap or an overlap: a range starts at k = {start}, not {expected}")
        require(end is None or end >= start, f"the range from k = {start} is empty")
        _check_range(stated, record["results"], record["tail"])
        expected = None if end is None else end + 1
    require(expected is None, f"there is a gap: no range covers k = {expected}")
    exact = all(stated["lower"] == stated["upper"] for stated in record["ranges"])
    require(record["status"] == ("optimal" if exact else "bounded"), "the status does not match the ranges")
    return "they cover every k >= 2 and claim no more than the results below"


def _check_range(stated: Json, results: list[Json], tail: Json) -> None:
    single = {part["problem"]["k"]: part for part in results}
    # From here on only the tail speaks, so one k stands for all.
    only_tail = max([*single, tail["problem"]["k"]]) + 1
    last = max(stated["k_from"], only_tail)
    if stated["k_to"] is not None:
        last = min(last, stated["k_to"])
    for k in range(stated["k_from"], last + 1):
        known = [single[k]] if k in single else []
        if k >= tail["problem"]["k"]:
            known.append(tail)
        require(known, f"nothing covers k = {k}")
        lower = max(part["lower"] for part in known)
        upper = min(part["upper"] for part in known)
        require(lower <= upper, f"the bounds for k = {k} cross: at least {lower}, at most {upper}")
        require(stated["lower"] <= lower and upper <= stated["upper"], f"k = {k} is shown to be {lower}..{upper}")
