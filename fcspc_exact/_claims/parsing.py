"""Codes and evidence from the JSON that holds them. Its form has been checked before."""

from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.evidence import RULES, Evidence
from fcspc_exact._claims.generator import GeneratorMatrix
from fcspc_exact._claims.rule import RuleCode, WeightClasses
from fcspc_exact._problems.functions.weights import weight_named
from fcspc_exact._problems.problem import Goal, Json, Problem
from fcspc_exact._spaces.words import from_text, to_digits


def code_from_record(problem: Problem, record: Json, origin: str, distance: int = 0) -> Code:
    q, held = problem.space.q, record.get("encoder", record)
    texts = held["generator"] if "generator" in held else held["words"]
    words = tuple(from_text(text, q) for text in texts)
    length = len(texts[0]) if texts else problem.to_record().get("length", 0)  # a generator may have no rows
    if "generator" in held:
        return GeneratorMatrix(length - problem.k, to_digits(words, length, q), origin, distance)
    if "period" in held:
        weight = weight_named(held["weight"], q)
        classes = WeightClasses(weight, held["period"], int(held["ends"]), held["parity"], held.get("start", 0))
        return RuleCode(length, words, origin, classes)
    return WordList(length, words, origin, distance=distance)


def evidence_from_record(problem: Problem, record: Json) -> Evidence:
    held = dict(record)
    kind, value = RULES[held.pop("rule")], held.pop(problem.question.quantity)
    if "vertices" in held:
        held["vertices"] = tuple(int(v, problem.space.q) if isinstance(v, str) else v for v in held["vertices"])
    if "through" in held:
        held["through"] = Goal(**held["through"])
    return kind(value, **held)
