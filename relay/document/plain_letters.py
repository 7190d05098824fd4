"""Plain letters for the signs that a stream's code page lacks: −60 must not become ?60."""

from __future__ import annotations

import codecs
import re
import unicodedata

SPELT_OUT = "relay-spelt-out"  # the name of an error handler, as for str.encode

_PLAIN = (
    dict.fromkeys("−–—‐‑‒─━", "-")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”″«»", '"')
    | dict.fromkeys("•·∗", "*")
    | dict.fromkeys("µμ", "u")
    | dict.fromkeys("¿¡\u200b\u2060", "")
    | {"≤": "<=", "≥": ">=", "≈": "~", "∼": "~", "≠": "!=", "≪": "<<", "≫": ">>", "≡": "==", "±": "+/-"}
    | {"→": "->", "←": "<-", "↔": "<->", "⇒": "=>", "×": "x", "⁄": "/", "⟨": "<", "⟩": ">", "†": "+"}
    | {"√": "sqrt", "∛": "cbrt", "∞": "inf", "∑": "sum", "∫": "int", "∂": "d", "∝": "prop. to", "°": "deg"}
    | {"λ": "lambda", "Λ": "Lambda", "§": "sec. ", "│": "|", "✓": "ok", "⌈": "ceil(", "⌉": ")"}
    | {"\u0304": "_bar", "\u0302": "_hat", "\u0307": "_dot", "\u0303": "_tilde"}
)
_RAISED = re.compile("[⁰¹²³⁴-⁹⁺⁻]")


def _plain(text: str, at: int) -> str:
    sign, before = text[at], text[at - 1 : at] if at else ""
    if sign in _PLAIN:
        return _PLAIN[sign]
    if sign in "ΩΩ" and re.search(r"\d\s?$", text[max(at - 2, 0) : at]):
        return "ohm"
    parts = [part for part in unicodedata.normalize("NFKD", sign) if not unicodedata.combining(part)]
    if parts != [sign]:
        # Run on, 10⁶ would read as 106.
        mark = "^" if _RAISED.match(sign) and not _RAISED.match(before) else " " * ("⁄" in parts)
        return mark + "".join(part if part.isascii() else _plain(part, 0) for part in parts)
    if (name := unicodedata.name(sign, "")).startswith("GREEK") and " LETTER " in name:
        word = name.split()[-1]
        return word.title() if sign.isupper() else word.lower()
    return sign.encode("ascii", "backslashreplace").decode()


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    start = error.start
    # A power is spelt whole, though the code page may have some of its digits.
    end = error.end
    while _RAISED.match(error.object, end - 1) and _RAISED.match(error.object, end):
        end += 1
    return "".join(_plain(error.object, at) for at in range(start, end)), end


codecs.register_error(SPELT_OUT, _spelt_out)


def within(encoding: str, text: str) -> str:
    """The text in the letters that `encoding` has.

    >>> within("cp850", "Δf ≥ −60.09 × 10⁻³ at 75 Ω, en Bahía")
    'Deltaf >= -60.09 × 10^-3 at 75 ohm, en Bahía'
    """
    return text if text.isascii() else text.encode(encoding, SPELT_OUT).decode(encoding)
