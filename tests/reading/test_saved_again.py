"""The samples in other formats, and typed in other ways, give the same figures."""

import csv
from pathlib import Path

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from tests.libreoffice import convert_all, needs_libreoffice
from tests.workbooks import HEADER, modes_of, result_of

SAMPLES = sorted((Path(__file__).parents[2] / "sample_workbooks" / "products").glob("*.xlsx"))


def figures(result):
    modes = [(mode.f_low_mhz, mode.eirp_mw, mode.distance_cm) for mode in modes_of(result)]
    sums = [total.ratio for product in result.products for total in product.totals]
    return [result.verdict, *(f"{number:.3g}" for number in [*sum(modes, ()), *sums])]


def figures_in(path):
    return figures(study(open_book(path.read_bytes(), path.name), choose_options()).result)


@needs_libreoffice
@pytest.mark.parametrize("to", ["xlsx", "xls", "ods", "csv"])
def test_a_sample_saved_by_libreoffice_gives_the_same_figures(to, tmp_path):
    assert list(map(figures_in, convert_all(SAMPLES, to, tmp_path))) == list(map(figures_in, SAMPLES))


RETYPINGS = {
    "capitals": lambda value: value.upper() if isinstance(value, str) else value,
    "spaces": lambda value: f" {value} ".replace(" ", "\u00a0 ") if isinstance(value, str) else value,
    "numbers as text": str,
    "decimal commas": lambda value: value if isinstance(value, str) else str(value).replace(".", ","),
}


@pytest.mark.parametrize("retype", RETYPINGS.values(), ids=RETYPINGS)
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_typed_another_way_under_a_title_and_without_merges(sample, retype):
    rows = openpyxl.load_workbook(sample, data_only=True).active.values
    retyped = [[value if value is None else retype(value) for value in row] for row in rows]
    assert figures(result_of([["Exported for review"], [], *retyped])) == figures_in(sample)


@pytest.mark.parametrize(("separator", "encoding"), [(";", "cp1252"), ("\t", "utf-16"), (",", "utf-8-sig")])
def test_a_text_file_is_read_with_any_separator_and_encoding(separator, encoding, tmp_path):
    rows = [HEADER, ["Télécommande", "2402-2480", "1,5", "3±1", 20]]
    with (tmp_path / "lab.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    assert figures_in(tmp_path / "lab.csv")[:4] == ["pass", "2.4e+03", "3.55", "20"]
