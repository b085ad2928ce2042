"""Plain letters for the paper's symbols, where the output's encoding lacks them."""

import codecs
import io
import sys

_SPELLINGS = {
    "α": "alpha",
    "β": "beta",
    "ε": "eps",
    "λ": "lambda",
    "μ": "mu",
    "π": "pi",
    "ρ": "rho",
    "Σ": "sum",
    "⋃": "union",
    "∪": "union",
    "∩": "intersect",
    "√": "sqrt",
    "∞": "infinity",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "±": "+/-",
    "−": "-",
    "·": "*",
    "×": "x",
    "′": "'",
    "″": "''",
    "“": '"',
    "”": '"',
    "’": "'",
    "–": "-",
    "—": "-",
    "…": "...",
    "✓": "ok",
    "°": "deg",
    "⁽": "^(",
    "⁾": ")",
    "⁻": "^-",
    "ᶜ": "^c",
    "ⁿ": "^n",
    **dict(zip("₀₁₂₃₄₅₆₇₈₉₊ᵢⱼₖₘₜ", "0123456789+ijkmt", strict=True)),
}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True))
_HANDLER = "refmsr.letters"


def spell_missing_symbols() -> None:
    """On standard output and standard error. Any other character is escaped, so none is lost."""
    codecs.register_error(_HANDLER, _spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spelt(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    symbol, before, after = text[at], text[max(0, at - 1) : at], text[at + 1 : at + 2]
    if symbol in _RAISED:
        return "^" * (before not in {*_RAISED, "⁽", "⁻"}) + _RAISED[symbol], at + 1
    in_a_word = _is_greek(symbol) and (_is_greek(before) or _is_greek(after))  # a name, not λ
    if symbol in _SPELLINGS and not in_a_word:
        return _SPELLINGS[symbol], at + 1
    return symbol.encode("ascii", "backslashreplace").decode(), at + 1


def _is_greek(letter: str) -> bool:
    return "Ͱ" <= letter <= "Ͽ"
