"""Adding pictures to a document.

For each new picture, python-docx's `add_picture` hashes all the earlier ones and searches the whole text for a free
id, so its time grows with the square of their number. Here the document is searched once.
"""

from itertools import count
from typing import Any

from docx.document import Document
from docx.image.image import Image
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml.shape import CT_Inline
from docx.parts.image import ImagePart
from docx.shared import Length


class Pictures:
    def __init__(self, document: Document) -> None:
        self._part = document.part
        self._ids = count(self._part.next_id)
        taken = {part.partname.casefold() for part in self._part.package.iter_parts()}
        self._names = (name for number in count(1) if (name := f"/word/media/plot{number}.png") not in taken)

    def inline(self, png: bytes, width: Length, description: str) -> Any:
        """Store a picture in the document, and give the element that shows it in a line of text."""
        image, name = Image.from_blob(png), PackURI(next(self._names))
        relationship = self._part.relate_to(ImagePart.from_image(image, name), RELATIONSHIP_TYPE.IMAGE)
        shown = CT_Inline.new_pic_inline(next(self._ids), relationship, name.filename, *image.scaled_dimensions(width))
        shown.docPr.set("descr", description)
        return shown
