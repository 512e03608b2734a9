"""What the horizontal rules of a page do to its text: they strike it out, or are the bars of fractions."""

from bisect import bisect_left

from mpexl.sheets.documents.latex import fraction
from mpexl.sheets.documents.pdf.drawn import Glyph, Rectangle
from mpexl.sheets.documents.pdf.grids import Rules, crosses
from mpexl.sheets.documents.pdf.lines import lines_of

# Heights are above a glyph's baseline, in ems.
_STRIKE_HEIGHTS = (0.17, 0.48)
_NUMERATOR_REACH, _DENOMINATOR_REACH = 1.1, 1.5  # from a bar to their baselines
_BESIDE_HEIGHTS = (0.1, 0.5)  # of a bar, for the sign that stands before its fraction
_SIGN_REACH = 3  # from the left of that sign to its bar
_LARGEST_FONT = 40  # points
_SIGNS = "=+×·*≤<([Σ∑"


def decorated(glyphs: list[Glyph], rules: Rules) -> tuple[list[Glyph], Rules]:
    """Give the glyphs with what the rules do to them, and the rules that do nothing to them."""
    upright = sorted((glyph for glyph in glyphs if not glyph.turns), key=lambda glyph: glyph.baseline)
    baselines = [glyph.baseline for glyph in upright]
    changes: dict[Glyph, Glyph | None] = {}
    kept = []
    for rule in rules.horizontal:
        start, end = bisect_left(baselines, rule.top - _LARGEST_FONT), bisect_left(baselines, rule.top + _LARGEST_FONT)
        near = upright[start:end]
        along = [glyph for glyph in near if rule.left <= (glyph.left + glyph.right) / 2 <= rule.right]
        struck = _at(along, rule, _STRIKE_HEIGHTS)
        is_border = any(crosses(rule, upright_rule) for upright_rule in rules.vertical)
        if _is_strike(rule, struck, is_border=is_border):
            changes |= {glyph: glyph._replace(struck=True) for glyph in struck}
        elif not is_border and (parts := _fraction(rule, along, near)):
            changes |= parts
        else:
            kept.append(rule)
    changed = [changes.get(glyph, glyph) for glyph in glyphs] if changes else glyphs
    return [glyph for glyph in changed if glyph], rules._replace(horizontal=kept)


def _at(glyphs: list[Glyph], rule: Rectangle, heights: tuple[float, float]) -> list[Glyph]:
    """Give the glyphs that have the rule between these heights."""
    lowest, highest = heights
    return [glyph for glyph in glyphs if lowest <= (glyph.baseline - rule.top) / glyph.size <= highest]


def _is_strike(rule: Rectangle, struck: list[Glyph], *, is_border: bool) -> bool:
    """Tell whether a rule strikes out the glyphs that it runs through.

    A border may run through a signature or a stamp, but not through text from its one end to the other.
    """
    letters = [glyph for glyph in struck if glyph.text.isalnum()]
    if not letters:
        return False
    width = max(letter.right for letter in letters) - min(letter.left for letter in letters)
    return not is_border or width > rule.width / 2


def _fraction(bar: Rectangle, along: list[Glyph], near: list[Glyph]) -> dict[Glyph, Glyph | None]:
    """Give the glyphs over and under a bar, of which the first becomes the whole fraction and the others nothing."""
    signs = [glyph for glyph in _at(near, bar, _BESIDE_HEIGHTS) if glyph.text in _SIGNS]
    sign = next((glyph for glyph in signs if 0 <= bar.left - glyph.left < _SIGN_REACH * glyph.size), None)
    if sign is None:
        return {}
    heights = [((glyph.baseline - bar.top) / sign.size, glyph) for glyph in along if not glyph.text.isspace()]
    above = [glyph for height, glyph in heights if -_NUMERATOR_REACH <= height < 0]
    below = [glyph for height, glyph in heights if 0 < height <= _DENOMINATOR_REACH]
    if not (above and below):
        return {}
    terms = (" ".join(line.characters for line in lines_of(term)) for term in (above, below))
    whole = sign._replace(text=fraction(*terms), left=bar.left, right=bar.right)
    return {**dict.fromkeys([*above, *below]), above[0]: whole}
