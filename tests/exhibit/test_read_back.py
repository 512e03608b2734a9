"""An exhibit, read as any report is, gives what its workbook gave."""

from io import BytesIO
from pathlib import Path

import docx
import pytest
from matplotlib.image import imsave

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from mpexl.writing.exhibit.template import Template
from tests.exhibit.exhibits import SHA256
from tests.exhibit.products import PRODUCTS
from tests.libreoffice import convert_all, needs_libreoffice
from tests.workbooks import HEADER, modes_of, result_of, studied

SAMPLES = {path.stem: path for path in sorted((Path(__file__).parents[2] / "sample_workbooks/products").glob("*.xlsx"))}
NAMES = [*SAMPLES, *PRODUCTS]


def read(path, **options):
    return study(open_book(path.read_bytes(), path.name), choose_options(**options))


@pytest.fixture(scope="module")
def exhibits(tmp_path_factory):
    """Give each product's result, and the Word file of its exhibit. The plots are blank, since drawing is slow."""
    folder, found = tmp_path_factory.mktemp("exhibits"), {}
    imsave(strip := BytesIO(), [[0.0] * 3], format="png")
    with pytest.MonkeyPatch.context() as patch:
        for plot in ("ratio_against_distance", "shares_of_worst_sum"):
            patch.setattr(f"mpexl.writing.exhibit.charts.{plot}", lambda *_: strip.getvalue())
        for name in NAMES:
            original = read(SAMPLES[name]) if name in SAMPLES else studied(PRODUCTS[name][0], **PRODUCTS[name][1])
            (path := folder / f"{name}.docx").write_bytes(original.exhibit(SHA256, Template()))
            found[name] = original.result, path
    return found


@pytest.fixture(scope="module")
def pdfs(exhibits, tmp_path_factory):
    paths = convert_all([path for _, path in exhibits.values()], "pdf", tmp_path_factory.mktemp("pdfs"))
    return dict(zip(exhibits, paths, strict=True))


def figures(result):
    inputs = [(mode.f_low_mhz, mode.f_high_mhz, mode.eirp_mw, mode.distance_cm) for mode in modes_of(result)]
    sums = [total.ratio for product in result.products for total in product.totals]
    return [*(value for of_a_mode in inputs for value in of_a_mode), *sums]


def verdicts(result):
    return [[(total.rule, total.exposure, total.verdict) for total in product.totals] for product in result.products]


def complaints(result):
    return {finding.code for finding in result.findings if finding.severity != "info"}


def assert_reads_back(name, original, path):
    again = read(path, **({"exposure": "both"} if name == "both tiers" else {})).result
    assert verdicts(again) == verdicts(original)
    assert [mode.name.removesuffix(", Limb") for mode in modes_of(again)] == [mode.name for mode in modes_of(original)]
    assert figures(again) == pytest.approx(figures(original), rel=5e-4)
    assert complaints(again) <= complaints(original) & {"unchecked_figure", "needs_evaluation"} | {"superseded_rule"}
    assert again.figures_checked > len(modes_of(again))


@pytest.mark.parametrize("name", NAMES)
def test_the_word_file_reads_back_to_the_same_modes_sums_and_verdict(name, exhibits):
    assert_reads_back(name, *exhibits[name])


@needs_libreoffice
@pytest.mark.parametrize("name", NAMES)
def test_its_pdf_reads_back_to_the_same_modes_sums_and_verdict(name, exhibits, pdfs):
    assert_reads_back(name, exhibits[name][0], pdfs[name])


@pytest.mark.parametrize(
    ("name", "title", "typed"),
    [
        ("one mode", "Gain (dBi)", "1.00"),
        ("failing", "Gain (dBi)", "2.00"),
        ("failing", "Distance (cm)", "60"),
        ("failing", "Density (mW/cm²)", "0.3"),
        ("exempt", "Exemption value", "4.321"),
    ],
)
def test_an_edited_figure_is_found(name, title, typed, exhibits, tmp_path):
    document = docx.Document(exhibits[name][1])
    cells = (column.cells for table in document.tables for column in table.columns)
    next(column_cells for column_cells in cells if column_cells[0].text == title)[1].text = typed
    document.save(edited := tmp_path / "edited.docx")
    assert "value_mismatch" in complaints(read(edited).result)


@pytest.mark.parametrize("sentence", ["A separation of 60 cm would pass.", "The product is not shown to comply."])
def test_what_leaves_compliance_open_is_no_claim_of_it(sentence):
    result = result_of([HEADER, ["Wi-Fi", 2437, 12, 30, 20], [], [sentence]])
    assert (result.verdict, complaints(result)) == ("fail", set())
