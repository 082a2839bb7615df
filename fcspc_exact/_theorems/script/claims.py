"""Which claims a theorem's script makes, and which check and which data go with each."""

from collections.abc import Sequence
from itertools import product
from math import comb

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import (
    Evidence,
    Plotkin,
    Searched,
    Singleton,
    SpherePacking,
    Subgraph,
    Trivial,
    WeightedPlotkin,
)
from fcspc_exact._claims.generator import GeneratorMatrix
from fcspc_exact._claims.rule import RuleCode
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import Goal, Problem
from fcspc_exact._problems.question import LEAST_LENGTH
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import to_text, to_texts
from fcspc_exact._theorems.classical import Step, code_given, code_refuted, derivation
from fcspc_exact._theorems.construction import Construction, word_of_each_value
from fcspc_exact._theorems.prose.statement import definition_of, statement_of, untabulated
from fcspc_exact._theorems.prose.writers import filled
from fcspc_exact._theorems.script.assembly import Script, literal
from fcspc_exact._theorems.script.definition import define, is_alike
from fcspc_exact._theorems.theorem import Refutation, Theorem
from fcspc_exact._version import VERSION

# What plain Python can do in minutes at best. Beyond these a script does not try.
_MOST_WORDS_TO_TRY = 2**13
_MOST_IN_A_SEARCH = 400  # messages or rows; each takes a level of recursion
_MOST_IN_A_SET = 16  # words of a classical code
_MOST_IN_A_COUNT = 2048
_MOST_COLUMNS = 10**6
_MOST_SPANNED = 2**20
_MOST_IN_A_BALL = 2**20
_SHORT_TABLE = 64  # words; so few are listed, which spares the reader the arithmetic of a generator
_MANY_MESSAGES = 2**11  # beyond, only the close pairs are compared, or the states of a rule
_FEW_MESSAGES = 2**10  # up to here a rule for one k is tried on every pair, which needs no argument

_PREFACE = """\
This script checks the claims in `verdicts` from the definitions, which follow them. It needs Python 3.10 or later and
nothing else. Its exit status is 0 only if every claim is checked. A number as its argument gives it so many seconds
more. It was written by fcspc-exact {version}."""


class _Beyond(Exception):
    """A script cannot check the claim. The message says why."""


def script_of(theorem: Theorem) -> str:
    script = Script()
    define(script, theorem)
    for construction in theorem.constructions:
        _claim_the_code(script, construction, theorem.record.problem.all_k)
    refutations = [one for one in (*theorem.refutations, *theorem.unchecked) if not isinstance(one.evidence, Trivial)]
    has_a_search = any(isinstance(one.evidence, Subgraph) and one.is_on_vertices for one in refutations)
    for refutation in refutations:
        _claim_the_refutation(script, refutation, theorem.record.problem.all_k, has_a_search)
    paragraphs = [definition_of(theorem.record.problem), f"Theorem. {statement_of(theorem.record, 'in this script')}"]
    docstring = "\n\n".join(filled([paragraph], 116) for paragraph in paragraphs)
    label = f"# Label: {theorem.record.label!a}\n" if theorem.record.label else ""
    return script.text(f"{docstring}\n\n{_PREFACE.format(version=VERSION)}").replace('\n"""\n', f'\n"""\n{label}', 1)


def _text(problem: Problem, is_of_the_code: bool, is_onward: bool) -> str:
    """The claim, with a place for each number that its check is given."""
    name, question, mark = problem.unrestricted.symbol, problem.question, problem.space.mark
    scope = ""
    if problem.k:
        name = name.replace(f"({problem.k},", "(k,")
        scope = " for every k >= {k}" if is_onward else " for k = {k}"
    elif problem.is_uniform:
        names = {"length": "N{}({{size}}, {{d}})", "size": "A{}({{n}}, {{d}})", "distance": "d{}({{n}}, {{size}})"}
        name = names[question.quantity].format(mark)
    number = {"length": "n", "size": "size", "distance": "d"}[question.quantity] if problem.is_uniform else "r"
    signs = ("<=", ">") if question == LEAST_LENGTH else (">=", "<")
    side = question.side_of_the_code if is_of_the_code else question.side_of_the_evidence
    linear = "linear " if problem.is_linear else ""
    return f"{side} bound, {linear}{name} {signs[0] if is_of_the_code else signs[1]} {{{number}}}{scope}"


def _numbers(problem: Problem, value: int, k: int) -> dict[str, int]:
    if problem.is_uniform:
        return dict(zip(("n", "size", "d"), problem.instance(value).goal, strict=True))
    return {"k": k, "r": value} if problem.k else {"r": value}


def _claim(script: Script, text: str, check: str, numbers: dict[str, int]) -> None:
    given = ", ".join(f"{name}={number}" for name, number in numbers.items())
    script.claims.append(f'claim("{text}", {check}, {given})')


def _disclaim(script: Script, text: str, reason: _Beyond, numbers: dict[str, int]) -> None:
    script.claims.append(f'not_checked("{text.format(**numbers)}", "{reason}")')


def _claim_the_code(script: Script, construction: Construction, for_every_k: bool) -> None:
    problem, k_to = construction.problem, construction.k_to
    is_onward = k_to is None and (for_every_k or problem.space.count(problem.k) > _FEW_MESSAGES)
    ks = [construction.k_from] if is_onward else range(construction.k_from, k_to + 1) if k_to else [problem.k]
    text = _text(problem, True, is_onward)
    try:
        checks = _checks_of_the_code(script, construction, ks, is_onward)
    except _Beyond as reason:
        _disclaim(script, text, reason, _numbers(problem, construction.value, construction.k_from))
        return
    for k, check in zip(ks, checks, strict=True):
        _claim(script, text, check, _numbers(problem, construction.value, k))


def _checks_of_the_code(script: Script, construction: Construction, ks: Sequence[int], is_onward: bool) -> list[str]:
    """For each k, the check's name and its data."""
    problem, code = construction.problem, construction.code
    if not isinstance(problem.unrestricted, FunctionProblem):
        return [_check_of_words(script, problem, code)]
    own_weight = untabulated(problem.unrestricted).weight
    is_rule = isinstance(code, RuleCode) and is_alike(code.classes.weight, own_weight or code.classes.weight)
    can_walk = is_rule and problem.reads_a_weight
    if not can_walk and (is_onward or problem.space.count(problem.k) > MAX_MESSAGES):
        raise _Beyond("the rule reads another weight than the function")
    encoder = _encoder(script, problem.unrestricted, code, is_rule, problem.is_linear)
    if is_onward:
        return [f"is_encoder_from, {encoder}"]
    are_many = [problem.space.count(k) > _MANY_MESSAGES for k in ks]
    if any(are_many) and not can_walk:
        script.cases.add("of_many_messages")
    return [f"{'is_encoder_at' if is_many and can_walk else 'is_encoder'}, {encoder}" for is_many in are_many]


def _check_of_words(script: Script, problem: Problem, code: Code) -> str:
    if not isinstance(code, GeneratorMatrix) or code.size(problem) <= (1 if problem.is_linear else _SHORT_TABLE):
        words = script.named("WORDS", literal(code.listed_words(problem), 10))
        return f"{'is_code' if problem.is_uniform else 'meets_the_matrix'}, {words}"
    rows = script.named("GENERATOR", literal(code.texts(problem), 14))
    if code.size(problem) > _MOST_SPANNED:
        raise _Beyond(f"{rows} spans too many words to list")
    return f"is_generator, {rows}"


def _encoder(script: Script, problem: FunctionProblem, code: Code, is_rule: bool, is_linear: bool) -> str:
    q = problem.space.q
    if isinstance(code, RuleCode) and is_rule:
        return script.named("RULE", _rule(code, q, "on_the_weight_alone" in script.cases))
    if isinstance(code, GeneratorMatrix) and (is_linear or problem.size > _SHORT_TABLE):
        rows = [row[problem.k :] for row in code.texts(problem)]
        return f"by_table(span({script.named('GENERATOR', literal(rows, 14))}))"
    if by_value := word_of_each_value(problem, code):
        words_by_value = {value: to_text(word, code.length, q) for value, word in by_value.items()}
        return f"by_value({script.named('WORDS', literal(words_by_value, 10))})"
    table = to_texts([code.word_for(u, problem) for u in range(problem.size)], code.length, q)
    return f"by_table({script.named('WORDS', literal(table, 10))})"


def _rule(code: RuleCode, q: int, is_plain: bool) -> str:
    classes, words = code.classes, to_texts(code.words, code.length, q)
    if is_plain:
        return f"Rule(period={classes.period}, words={literal(dict(enumerate(words)), 32)})"
    ends = to_texts(range(classes.ways_to_end), 2 * classes.ends, q)
    keys = product(range(classes.start + classes.period), ends, range(classes.sums))
    reads = f"period={classes.period}, start={classes.start}, ends={classes.ends}, sums={classes.sums}"
    return f"Rule({reads}, words={literal(dict(zip(keys, words, strict=True)), 60)})"


def _claim_the_refutation(script: Script, refutation: Refutation, for_every_k: bool, has_a_search: bool) -> None:
    problem, evidence = refutation.problem, refutation.evidence
    is_onward = evidence.lengthen_at is not None and for_every_k
    text, numbers = _text(problem, False, is_onward), _numbers(problem, evidence.value, problem.k)
    try:
        if not refutation.is_on_vertices:
            check = _check_of_a_classical_code(problem, evidence)
        else:
            check = _check_of_the_witness(script, problem, evidence, has_a_search)
            if problem.k:
                check = f"{'no_encoder_from' if is_onward else 'no_encoder'}, {check}"
        _claim(script, text, check, numbers)
    except _Beyond as reason:
        _disclaim(script, text, reason, numbers)


def _beyond(evidence: Evidence) -> _Beyond:
    return _Beyond(f"it rests on {'a long search' if isinstance(evidence, Searched) else evidence.in_words}")


def _require_few_columns(problem: Problem, size: int) -> None:
    if not problem.space.counts_windows and comb(size + problem.space.q - 1, size) > _MOST_COLUMNS:
        raise _Beyond("it rests on a count over too many words")


def _check_of_the_witness(script: Script, problem: Problem, evidence: Evidence, has_a_search: bool) -> str:
    """Two vertices are left to the search if the script has it anyway, which spares the reader the count."""
    names = problem.vertex_names(evidence.vertices or ())
    can_search = 0 < len(names) <= _MOST_IN_A_SEARCH and problem.space.count(evidence.value) <= _MOST_WORDS_TO_TRY
    if can_search and (isinstance(evidence, Subgraph) or (has_a_search and len(names) == 2)):
        return f"by_search, {script.named('WITNESS', literal(names, 12))}"
    if not isinstance(evidence, WeightedPlotkin) or sum(evidence.weights) > _MOST_IN_A_COUNT:
        raise _beyond(evidence)
    _require_few_columns(problem, sum(evidence.weights))
    repeated = [name for name, copies in zip(names, evidence.weights, strict=True) for _ in range(copies)]
    return (
        f"{'by_count_with_parity' if evidence.even else 'by_count'}, {script.named('WITNESS', literal(repeated, 12))}"
    )


def _check_of_a_classical_code(problem: Problem, evidence: Evidence) -> str:
    given, refuted, space = code_given(problem, evidence), code_refuted(problem, evidence), problem.space
    if isinstance(evidence, Plotkin):
        _require_few_columns(problem, refuted.size)
        check = "by_plotkin"
    elif isinstance(evidence, Singleton):
        check = "by_singleton"
    elif isinstance(evidence, SpherePacking) and space.has_triangle_inequality:
        if space.ball(refuted.length, (refuted.distance - 1) // 2) > _MOST_IN_A_BALL:
            raise _Beyond("it rests on a ball that is too large to list")
        check = "by_packing"
    elif isinstance(evidence, Subgraph) and refuted.size <= _MOST_IN_A_SET:
        if space.count(refuted.length) > _MOST_WORDS_TO_TRY:
            raise _beyond(evidence)
        check = "by_search_of_sets"
    else:
        raise _beyond(evidence)
    check = _through(space, given, refuted, check)
    if problem.is_uniform:
        return check
    if evidence.vertices and not evidence.through:
        raise _Beyond("it rests on a code within this one")
    if problem.k and given.distance > problem.unrestricted.classical_distance:
        raise _Beyond("it rests on the linearity of the encoder")
    return f"as_one_code, {check}"


def _through(space: WordSpace, given: Goal, refuted: Goal, check: str) -> str:
    """The check of a derived code, as one of the given code. Each check sees to fewer or longer words by itself."""
    steps = list(derivation(space, given, refuted, is_linear=False))
    lengths = [given.length, *(goal.length for _, goal in steps)]
    for (step, goal), before in reversed(list(zip(steps, lengths, strict=False))):
        if step is Step.PARITY:
            check = f"with_parity({check})"
        elif step is not Step.WEAKEN:
            check = f"{'punctured' if step is Step.PUNCTURE else 'shortened'}({before - goal.length}, {check})"
    return check
