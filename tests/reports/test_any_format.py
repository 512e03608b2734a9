"""A product is the same in whichever format it is filed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import Book, open_book
from tests.reports.filings import HEADER, as_pdf, as_word, as_workbook, density
from tests.sheets.reports import RULED, sheet_of
from tests.workbooks import modes_of

RADIOS = {"Wi-Fi": 2437, "LoRa": 915, "Zigbee": 2405, "LTE Band 13": 782, "DECT": 1925}
FIGURES = st.tuples(st.integers(-50, 330).map(lambda n: n / 10), st.integers(-300, 900).map(lambda n: n / 100))


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(
    product=st.dictionaries(st.sampled_from(list(RADIOS)), FIGURES, min_size=2),
    distance_cm=st.sampled_from([20, 25, 40]),
    order=st.permutations(range(1, 5)),
    style=st.sampled_from([RULED, []]),
)
def test_a_known_product_reads_the_same_from_a_sheet_a_word_file_and_a_pdf(product, distance_cm, order, style):
    densities = [density(*figures, distance_cm) for figures in product.values()]
    rows = [HEADER] + [
        [name, str(RADIOS[name]), f"{power:.1f}", f"{gain:.2f}", str(distance_cm), f"{result:.6f}"]
        for (name, (power, gain)), result in zip(product.items(), densities, strict=True)
    ]
    rows = [[row[column] for column in (0, *order, 5)] for row in rows]
    total = sum(result / min(1, RADIOS[name] / 1500) for name, result in zip(product, densities, strict=True))
    documents = [Book("lab", [sheet_of(data)]) for data in (as_word(rows), as_pdf(rows, style=style))]
    for book in (open_book(as_workbook(rows), "lab.xlsx"), *documents):
        result = study(book, choose_options()).result
        assert [(mode.name, mode.f_low_mhz) for mode in modes_of(result)] == [(name, RADIOS[name]) for name in product]
        assert [mode.density_mw_cm2 for mode in modes_of(result)] == pytest.approx(densities)
        assert result.products[0].totals[0].ratio == pytest.approx(total)
        assert result.verdict == ("pass" if total <= 1 else "fail")
        assert "value_mismatch" not in [finding.code for finding in result.findings]
