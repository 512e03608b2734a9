"""What holds for the ledger of any workbook, tried on seeded random layouts among random text."""

import random
from collections import Counter
from typing import get_args

import pytest

from mpexl.reading.language.cues import Cue, cues
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.sentence_concepts import SentenceConcept
from mpexl.reading.language.text import data_file
from tests.reading.test_any_layout import failing, product, written
from tests.workbooks import result_of, studied

WORDS = ["attestation", "of", "test", "results", "contents", "page", "cable", "loss", "lost", "duty", "dirty", "cycle",
         "perte", "porte", "distance", "instance", "range", "operating", "controlled", "controller", "occupational",
         "hand", "wrist", "limb", "slots", "not", "cannot", "transmit", "simultaneously", "only", "attenuation",
         "margin", "report", "table", "Dämpfung", "损耗", "占空比", "revision", "sample"]  # fmt: skip
FIGURES = [4, 6, 10, 0.5, 25, 100, 300, "3 m", "10 %", "12 dB", "see 4.2", None]
SEEDS = range(200)


def misspelt(chance, word):
    place = chance.randrange(len(word))
    return word[:place] + chance.choice(["", "x", "e"]) + word[place + 1 :]


def unrelated(chance):
    """Lines of words from which a careless reader takes relief. None is a label that is spelt right."""

    def line():
        words = [misspelt(chance, word) if chance.random() < 0.3 else word for word in chance.sample(WORDS, 3)]
        return [" ".join([*words, chance.choice(["annex", "clause", "chapter"])]), chance.choice(FIGURES)]

    return [line() for _ in range(chance.randint(1, 5))]


def among_text(seed, modes):
    chance = random.Random(seed)
    rows = written(chance, modes(chance))
    return chance.choice(
        [
            [*unrelated(chance), [], *rows],
            [*rows, [], *unrelated(chance)],
            {"Cover": unrelated(chance), "MPE": rows, "Annex": unrelated(chance)},
        ]
    )


def test_unrelated_or_misspelt_text_never_turns_a_fail_into_a_pass():
    sheets = {seed: among_text(seed, lambda chance: [failing(chance)]) for seed in SEEDS}
    assert [seed for seed, rows in sheets.items() if result_of(rows, rules="fcc").verdict == "pass"] == []


def test_every_filled_cell_has_exactly_one_entry():
    for seed in SEEDS:
        study = studied(among_text(seed, product), rules="fcc")
        entries = study.outcome.case.calculation.ledger.entries
        entered = Counter((entry.source.sheet, cell) for entry in entries for cell in entry.cells)
        assert entered == {(sheet.name, cell): 1 for sheet in study.book.sheets for cell in sheet.cells}, seed
        assert all(entry.why for entry in entries), seed


# The names of regulators are the same everywhere.
INTERNATIONAL = {"UK", "China", "FCC", "ISED", "EU", "ICNIRP", "MIC", "place", "multi_link"}
RAISING_CUES = {"transmitter", "worn", "more", "several", "copies", "unsettled", "omitted", "adds", "continuous"}
RAISING_CUES |= {"closer", "consumer", "in_another"}


@pytest.mark.parametrize("language", ["de", "en", "es", "fr", "it", "ja", "ko", "pt", "zh"])
def test_each_language_has_words_for_every_concept_of_a_sentence(language):
    phrases = data_file("words", "sentences", f"{language}.toml")
    assert set(phrases) | INTERNATIONAL == set(get_args(SentenceConcept))
    assert [each for concept in phrases for each in phrases[concept].split(",") if concept not in concepts(each)] == []


@pytest.mark.parametrize("language", ["de", "en", "es", "fr", "it", "ja", "ko", "zh"])
def test_each_language_has_every_cue_that_can_raise_the_exposure(language):
    phrases = data_file("words", "cues", f"{language}.toml")
    assert RAISING_CUES <= set(phrases) <= set(get_args(Cue))
    assert [each for cue in phrases for each in phrases[cue].split(",") if cue not in cues(each)] == []
