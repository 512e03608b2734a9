"""The pictures and embedded objects of a Word document."""

import re
from io import BytesIO

from mpexl.sheets import markup
from mpexl.sheets.documents.pictures import SAMPLES_A_SIDE, is_photograph, is_sizeable
from mpexl.sheets.markup import Element

_EMU_A_POINT = 12_700
_POINTS_IN = {"pt": 1, "in": 72, "cm": 28.35, "mm": 2.835, "px": 0.75}


def is_telling(drawing: Element) -> bool:
    """Tell whether a drawing holds a picture, a chart or an embedded file, and is sizeable."""
    shown = drawing.iter("{*}blip", "{*}imagedata", "{*}chart", "{*}relIds")
    if next(shown, None) is None:
        return False
    for extent in markup.children(drawing, "*", "extent"):
        return is_sizeable(*(int(extent.get(side, 0)) / _EMU_A_POINT for side in ("cx", "cy")))
    style = ";".join(shape.get("style", "") for shape in drawing.iterchildren("*"))
    width, height = (
        re.search(rf"(?<![\w-]){side}:\s*(\d*\.?\d+)(pt|in|cm|mm|px)", style) for side in ("width", "height")
    )
    if not (width and height):
        return True
    return is_sizeable(*(float(side[1]) * _POINTS_IN[side[2]] for side in (width, height)))


def shows_photograph(data: bytes) -> bool:
    from PIL import Image

    try:
        with Image.open(BytesIO(data), formats=("JPEG", "PNG")) as image:
            sample = image.resize((SAMPLES_A_SIDE, SAMPLES_A_SIDE), Image.Resampling.NEAREST).convert("RGB").tobytes()
    except (OSError, ValueError, Image.DecompressionBombError):
        return False
    return is_photograph([tuple(sample[start : start + 3]) for start in range(0, len(sample), 3)])
