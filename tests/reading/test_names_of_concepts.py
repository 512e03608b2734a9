"""mypy does not look into a set that is only intersected with, so this holds those to the types."""

import ast
import tomllib
from importlib.resources import files
from pathlib import Path
from typing import get_args

from mpexl.reading.language.cues import Cue
from mpexl.reading.language.label_concepts import LabelConcept
from mpexl.reading.language.sentence_concepts import SentenceConcept
from mpexl.reading.quantities import Kind

READING = Path(str(files("mpexl.reading")))
KNOWN = {name for each in (Cue, LabelConcept, SentenceConcept, Kind) for name in get_args(each)}
TECHNOLOGIES = set(tomllib.loads((READING / "language" / "bands.toml").read_text(encoding="utf-8"))["technologies"])


def intersected(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitAnd) and isinstance(node.right, ast.Set):
            yield from (each.value for each in node.right.elts if isinstance(each, ast.Constant) and each.value)


def test_every_name_that_the_reader_looks_for_exists():
    names = {name for path in READING.rglob("*.py") for name in intersected(path)}
    assert len(names) > 50
    assert names - KNOWN - TECHNOLOGIES == set()


def test_every_term_of_a_reason_exists():
    rules = tomllib.loads((READING / "ledger" / "reasons.toml").read_text(encoding="utf-8"))
    terms = {term.lstrip("!") for own in rules.values() for _, rule in own for term in rule.replace("|", " ").split()}
    assert {term for term in terms if not term.startswith("[")} - KNOWN == set()
