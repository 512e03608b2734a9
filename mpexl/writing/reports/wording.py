"""A result in the terms of someone who has a report before them, and sees pages but no sheets or cells."""

import re
from collections.abc import Callable

from mpexl.figures import listed
from mpexl.model.findings import place_of
from mpexl.model.results import WorkbookResult
from mpexl.sheets import PHOTOGRAPH, AsideKind, Book, Sheet
from mpexl.writing.reports.places import Places

# The reader and the audit know only sheets. These are their phrases that would mislead, and what is said instead.
_PHRASES = {
    r"\b([Tt]he) (?:sheet|workbook)\b": r"\1 report",
    r"\bCorrect the cell\.": "Ask the lab to correct it.",
    r"\bCorrect whichever is wrong\.": "Ask the lab which is right.",
    r"\bCorrect one\.": "Ask the lab which is right.",
    r"\bCorrect the conclusion or the figures\.": "Ask the lab to correct the conclusion or the figures.",
    r"\bType the per cent sign in the cell\.": "Ask the lab whether it is a percentage.",
    r"\bgive it a row\.": "ask the lab to evaluate it.",
    r"\bput (it|what raises the exposure) in the table\.": r"ask the lab to put \1 in the table.",
    r"\bIf it is wrong, correct it\.": "If it is wrong, ask the lab to correct it.",
    r"\benter (it|the result) in its row\.": r"ask the lab for \1.",
    r"\bState the distance in the report, or\b": "Ask the lab for the distance, and",
    r"\b(Say what transmits together) (?=in a list)": r"\1 in the annotated workbook, ",
    r"^(Used [\d,]+ of [\d,]+) cells\b": r"\1 paragraphs and table cells",
}
_BARE_ADDRESS = re.compile(r"(?<=copied from )[A-Z]{1,3}\d+\b|(?<=but )[A-Z]{1,3}\d+(?= gives)")
_QUOTATION = re.compile(r'("[^"]*")')
_ON_EXPOSURE = re.compile(
    r"exposure|exposi[tcçz]|esposizione|power density|\b(?:MPE|SAR|EMF)\b|RSS.?102|62311|62479|[曝暴]露|ばく露|노출",
    re.IGNORECASE,
)


def cite_pages(result: WorkbookResult, book: Book) -> None:
    """Give a document's findings, modes and unexplained texts their pages, and reword what is said about them."""
    if not (sheet := book.document):
        return
    places = Places(book)
    reword = _rewording(sheet, places, {each.cell: each.text for each in reversed(result.unexplained)})
    result.findings = [
        each.model_copy(update={"page": places.page(each.cell, each.message), "message": reword(each.message)})
        for each in result.findings
    ]
    for entry in result.unexplained:
        entry.page = places.page(entry.cell, f'"{entry.text}"')
    for question in result.open_questions:
        question.page = places.page(question.cell, f'"{question.about}"')
    for product in result.products:
        product.simultaneous, product.conclusion = reword(product.simultaneous), reword(product.conclusion)
        for mode in product.modes:
            mode.page = places.page(mode.cell)
    result.reading = reword(result.reading)


def _rewording(sheet: Sheet, places: Places, unexplained: dict[str, str]) -> Callable[[str], str]:
    """Give a function that rewords a message, but leaves the lab's quoted words as they are."""
    reference = re.compile(rf"{re.escape(sheet.name)}![A-Z]{{1,3}}\d+")

    def with_page(cell: re.Match[str]) -> str:
        return place_of(cell[0], places.page(cell[0], f'"{unexplained.get(cell[0], "")}"'))

    def reword_unquoted(text: str) -> str:
        for phrase, instead in _PHRASES.items():
            text = re.sub(phrase, instead, text)
        text = _BARE_ADDRESS.sub(lambda address: f"the figure at {sheet.name}!{address[0]}", text)
        return reference.sub(with_page, text)

    def reword(message: str) -> str:
        return "".join(part if part.startswith('"') else reword_unquoted(part) for part in _QUOTATION.split(message))

    return reword


def why_no_calculation(sheet: Sheet) -> str:
    """Say why a document gave no modes, as the rest of a sentence that begins with its name."""
    texts = [*(str(cell.value) for cell in sheet.cells.values()), *(aside.text for aside in sheet.asides)]
    if not any(map(_ON_EXPOSURE.search, texts)):
        return "holds no calculation, and does not seem to be an RF exposure report."
    pictures = [aside for aside in sheet.asides if aside.kind is AsideKind.PICTURE and aside.text != PHOTOGRAPH]
    if not pictures:
        return (
            "holds no calculation that mpexl can read: it speaks of RF exposure, but no power, EIRP or field strength "
            "was found. If it has one, ask the lab for its workbook."
        )
    pages = [str(page) for page in sorted(filter(None, set(map(sheet.page_of, pictures))))]
    noun = "pages" if len(pages) > 1 else "page"
    where = f" ({noun} {listed(pages)})" if pages else ""
    return (
        f"holds no calculation in its text. It may be in a picture{where}, which mpexl does not read. "
        "Ask the lab for its workbook, or for a report with the calculation as text."
    )
