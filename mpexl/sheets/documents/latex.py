"""A LaTeX formula as one line of ordinary text."""

import re
import unicodedata
from collections import deque

from mpexl.sheets.runs import exponent

_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr|]+\})?|\\[A-Za-z]+|\\.|.", re.DOTALL)
_OPERATORS = "times × cdot · div ÷ pm ± le ≤ leq ≤ leqslant ≤ ge ≥ geq ≥ geqslant ≥ lt < gt > ll ≪ gg ≫ ne ≠ neq ≠"
_OPERATORS += " approx ≈ cong ≅ to → rightarrow → Rightarrow ⇒"
_SYMBOLS = "ast * sum Σ prod Π infty ∞ sim ~ dots … ldots … cdots … circ ° degree ° therefore ∴ lambda λ Lambda Λ"
_SYMBOLS += " S § square ☐ boxtimes ☒ checkmark ✓ bullet •"
_SIGNS: dict[str, str] = {
    **{name: f" {sign} " for name, sign in re.findall(r"(\S+) (\S)", _OPERATORS)},
    **dict(re.findall(r"(\S+) (\S)", _SYMBOLS)),
    **dict.fromkeys(("quad", "qquad", "\\", ",", ";", ":", " "), " "),
    "!": "",
}
_STYLES = re.compile(
    r"text\w*|math\w+|operatorname|[mhf]box|boxed|underline|overline|bar|hat|vec|boldsymbol|left|right|[bB]igg?[lr]?"
    r"|displaystyle|(?:no)?limits|rm|bf|it|hline|nonumber|(?:begin|end)\{.*"
)
_OPERATOR = re.compile(r"[-+−×·*/÷=]")
_DEEPEST = 50  # braces within braces


def from_latex(formula: str) -> str:
    r"""Give a formula without its marks: `\frac{P G}{4\pi R^2}` is "P G/(4πR²)"."""
    tokens = deque(_TOKEN.findall(formula))
    pieces = []
    while tokens:
        pieces.append(_next_piece(tokens, 0))
    return " ".join("".join(pieces).split())


def fraction(above: str, below: str) -> str:
    """Write a fraction on one line, with brackets where they are needed."""
    above, below = above.strip(), below.strip()
    is_product = bool(re.search(r"[\dπ]\s*[^\W\d]", below))
    denominator = f"({below})" if is_product else _bracketed(below)
    return f"{_bracketed(above)}/{denominator}"


def power(text: str) -> str:
    """Write an exponent in superscript characters, or after a ^ if it has signs that cannot be raised."""
    text = text.strip()
    if text in ("°", "*"):
        return text
    shown = exponent(text)
    return f"^({text})" if "*" in shown else shown


def _bracketed(term: str) -> str:
    return f"({term})" if _OPERATOR.search(term, 1) else term


def _next_piece(tokens: deque[str], depth: int) -> str:
    """Take one character, one group in braces, or one command with its arguments."""
    token = tokens.popleft()
    if depth > _DEEPEST:
        return token
    if token == "{":
        pieces = []
        while tokens and tokens[0] != "}":
            pieces.append(_next_piece(tokens, depth + 1))
        return "".join(pieces) + (_next_piece(tokens, depth) if tokens else "")
    if token == "^":
        return power(_argument(tokens, depth))
    if token == "_":
        return _argument(tokens, depth)
    if token.startswith("\\"):
        return _command(token[1:], tokens, depth)
    return {"}": "", "&": " ", "~": " "}.get(token, token)


def _argument(tokens: deque[str], depth: int) -> str:
    while tokens and tokens[0].isspace():
        tokens.popleft()
    return _next_piece(tokens, depth + 1) if tokens else ""


def _command(name: str, tokens: deque[str], depth: int) -> str:
    if name in ("frac", "dfrac", "tfrac"):
        return fraction(_argument(tokens, depth), _argument(tokens, depth))
    if name == "sqrt":
        return f"√({_argument(tokens, depth)})"
    if letter := _greek(name):
        if tokens and tokens[0] == " ":  # it only ends the command's name
            tokens.popleft()
        return letter
    if name in _SIGNS:
        return _SIGNS[name]
    return "" if _STYLES.fullmatch(name) else name


def _greek(name: str) -> str:
    try:
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name[:1].isupper() else 'SMALL'} LETTER {name}")
    except KeyError:
        return ""
