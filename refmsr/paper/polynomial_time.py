"""Section 4.2: the search for λ solves polynomially many LPs, each of polynomial size.

Digits are binary, and n = |X′|. A search solves at most T = 2·digits(Rₘ) + 8·(n + 2)·digits(n) LPs,
and the numerator and denominator of each λ have at most T² digits. With at most |X|^(2g) guesses,
Algorithm 1 solves polynomially many LPs in all. The paper leaves its proof to the full version.

Let every x be small, as ``small_optimum`` has it, with a denominator of at most D. The lines of two
such x cross at a fraction over at most n·D², so two crossings are at least 1/(n²·D⁴) apart. Every
second step halves the interval, until it has room for only one crossing. The next crossing step
stops or makes that one an end of the interval, and then the one after it stops. No step divides λ₂
by 4 at that stage, since below 1/n only balls of radius 0 are optimal, and they are too many.

The two ends have a common denominator, which a step multiplies by at most 4 or n·D². That bounds
the digits of λ.

This counts LPs and the digits of their data, not machine steps. That one LP can be solved in
polynomial time is a cited fact, and ``refmsr.lp`` uses the simplex method, which has no such bound.
"""

from sympy import Rational

from refmsr.model.facts import Fact, require_count
from refmsr.model.residual import Residual


def lp_limit(n: int, distance_digits: int) -> int:
    return 2 * distance_digits + 8 * (n + 2) * n.bit_length()


def check_progress(residual: Residual, lps: int, multiplier: Rational) -> list[Fact]:
    """After each LP, so that a search which would never end is stopped too."""
    claim = "polynomial_time"
    limit = lp_limit(len(residual.points), residual.radius_cap.bit_length())
    digits = max(multiplier.p, multiplier.q).bit_length()
    return [
        require_count(claim, "LPs so far ≤ T", lps, "<=", limit),
        require_count(claim, "digits of λ ≤ T²", digits, "<=", limit**2),
    ]
