"""docs/audit.md, written from the ledger alone: ``python -m refmsr.audit.manual docs/audit.md``.

No evidence is run for it, so the page is the same under every version of every library.
"""

import re
import sys
import textwrap
from collections.abc import Iterator, Sequence

from refmsr.audit.entry import Entry
from refmsr.audit.ledger import LEDGER, SECTIONS
from refmsr.audit.report import WIDTH, verdict_counts
from refmsr.files.atomic import write_atomically

_OPENING = """\
<!-- Generated from refmsr/audit/ledger by: python -m refmsr.audit.manual docs/audit.md -->
# Audit of the paper

The paper is Friggstad and Jamshidian, *Improved Polynomial-Time Approximations for Clustering with
Minimum Sum of Radii or Diameters*, doi:10.4230/LIPIcs.ESA.2022.56.

## Summary for a referee

**Both ratios are right.** With its misprints corrected, Algorithm 1 is a 3.389-approximation for
radii (Theorem 3), and its variant a 6.546-approximation for diameters (Theorem 4). Coq proves both
with no hypothesis but a finite metric, including that the search for λ stops. For their polynomial
running time, Coq [bounds the number and the size of the LPs](paper.md#running-time); that one LP
takes polynomial time stays a cited fact.

- **Misprints that stop a reader or a program.** LP-Choose's feasible point is z = b, not z = a.
  C₁ and C₂ are exchanged from there through Lemma 7, and again in Section 3. The precheck is
  k-CENTER, not k-MEDIAN. Section 3 has +λ·k′ for −λ·k′. Algorithm 1 triples the guessed balls,
  which wastes cost but keeps the ratio. Each has a local correction.
- **Gaps, all easily filled.** The optimum may have fewer than 1/ε balls. Diameters with k ≤ 1/ε are
  not treated. Two more lie in proofs that the paper defers to its full version: that ROUND's
  tripled balls cover, and the step that makes B₁ meet B₂.
- **Two side remarks are false as stated.** The concluding (3 + O(ε))·OPT′ should be
  3·OPT′ + O(ε)·OPT, which leaves its point standing. The hardness of diameters for k = 3 needs
  distances that are no metric (or P = NP). Neither theorem uses them.
- **The algorithm is better than claimed.** Its own three centres give 5/4 in place of 11/8, and so
  the ratio 144/43 < 3.349. Two guessed balls, not tripled, give that and 72/11 with no ε, where
  hiding 21·ε in 3.389 takes 27,462. Without CONSOLIDATE, one does. This sharpens the paper's
  analysis and claims no record.
- **Its answers can be far from optimal.** On a family of metrics, Algorithm 1 with one guessed
  ball returns 35/13 times the optimum for radii and 51/11 times for diameters; with two, 2 and 9/4
  times. The ratios appear to tend to 3 and 6, which is not proved.
- **Later work goes further.** Buchem, Ettmayr, Rosado and Wiese reach 3 + ε for radii (SODA 2024,
  arXiv:2311.06111), and Eube and Röglin 4 + ε for diameters (arXiv:2511.19085). The idea of the
  first, put on this paper's LP and its search for λ, gives 3 and 4 with one guessed ball and no ε:
  [the components algorithm](components.md). We read only their abstracts, and claim no record.
- **Also published since.** Of these three, too, we read only the abstracts. The paper's full version
  (arXiv:2412.16327) keeps both ratios and adds 11.078 for the sum of squared radii. Grandoni, Gupta
  and Yadav reach 1 + ε for both problems, in time f(k, ε)·n^O(1) for diameters and
  f(k, ε)·n^poly(1/ε) for radii (arXiv:2605.10895). Gadekar shows that radii are W[2]-hard in k, and
  that no 1 + ε in time f(k, ε)·poly(n) exists for them unless W[2] = FPT (arXiv:2605.06398).
- **The open problem.** A manuscript of November 2026 by Grandoni, Gupta and Yadav is said to give
  the PTAS that the paper calls open. We have not seen it.

{counts}

The audit is a model's reading of a text extraction of the paper, so a slip of notation may be the
extraction's; spelling is left out. Statements are in our words. What a tool confirms is the
statement beside its label.

## Running it

```console
$ refmsr audit choose_z_is_a
choose_z_is_a (Section 2.4, LP-Choose)
  verdict          misprint (false as printed)
...
                   k′ < the balls used by z = a: 2 < 4
...
Coq was not run, so none of its theorems is counted; --coq runs it.
```

With no claim named, `refmsr audit` runs everything and prints a line for each. It exits with 0 if
all the evidence comes out as the ledger says, a confirmed misprint included, with 1 if some does
not, and with 2 for an unknown claim. A checker that fires on a sample fails the audit even if its own
claim was not named. This page lists the evidence; only a run confirms it.

| label | what is run |
|---|---|
| proved (z3) | A step of arithmetic or a chain of distances, for all real values, built by calling the formulas in `refmsr/paper/` or `refmsr/components/` on symbols. The premises must be satisfiable, and `unknown` fails. Sums over many balls are left to Coq. |
| witness | One exact instance, replayed through the code. |
| tested | The claim on generated instances, from a fixed seed. The count leaves out cases where the claim is empty, and zero fails. |
| proved (Coq) | Only with `--coq`: the proofs are compiled afresh, and each theorem named must exist and rest on no axiom. |

| option | effect |
|---|---|
| `--list` | Names the claims and runs nothing. |
| `--coq` | Also runs Coq; needs `coqc` or `rocq`. |
| `--smtlib FOLDER` | Writes each query as SMT-LIB 2. A `-premises` file must be `sat`, and a `-negation` file `unsat`. |
| `--json` | Prints `format` (`refmsr-audit/1`), `passed`, `coq_ran` and `claims`. A claim has `id`, `place`, `statement`, `verdict`, `as_printed`, `correction`, `remark`, `theorems_need_it`, `theorems_survive` (null if unknown), `failed` and `evidence`, each with `kind`, `statement`, `status`, `count` and `details`. |

The search for bad metrics runs from a checkout:

```sh
nice -n 19 python benchmarks/tightness.py --seconds 90 gap paper-radii-1 components-diameters
```
"""  # noqa: E501

_KINDS = {"proved": "z3", "witness": "witness", "tested": "test"}


def manual() -> str:
    counts = _wrapped(f"The ledger has {len(LEDGER)} entries: {verdict_counts(LEDGER.values())}.")
    blocks = [_OPENING.format(counts=counts).rstrip()]
    for title, entries in SECTIONS.items():
        blocks.append(f"## {title}")
        if plain := [entry for entry in entries if not entry.correction]:
            blocks.append("\n".join(_table(plain)))
        blocks += [block for entry in entries if entry.correction for block in _finding(entry)]
    return "\n\n".join(blocks) + "\n"


def _table(entries: Sequence[Entry]) -> Iterator[str]:
    yield "| claim | place | statement | verdict | Theorems 3 and 4 | evidence |"
    yield "|---|---|---|---|---|---|"
    for entry in entries:
        kinds = [*dict.fromkeys(_KINDS[evidence.kind] for evidence in entry.evidence)]
        verdict = f"{entry.verdict_text}. {entry.remark}" if entry.remark else entry.verdict_text
        cells = map(_escaped, (entry.place, entry.statement, verdict, entry.bearing))
        evidence = ", ".join([*kinds, f"Coq {_theorems(entry)}"] if entry.coq else kinds)
        yield f"| `{entry.id}` | {' | '.join(cells)} | {evidence or 'none'} |"


def _finding(entry: Entry) -> Iterator[str]:
    yield f"### `{entry.id}`: {entry.verdict_text}"
    yield _wrapped(f"*{entry.place}.* {_escaped(entry.statement)}")
    text = f"{entry.correction} {entry.remark} Theorems 3 and 4 {entry.bearing}."
    yield _wrapped(f"**{entry.correction_label.capitalize()}:** {_escaped(text)}")
    items = [f"{_KINDS[one.kind]}: {_escaped(one.statement)}" for one in entry.evidence]
    items += [f"Coq: {_theorems(entry)}"] if entry.coq else []
    if items:
        yield "\n".join(_wrapped(f"- {item}", "  ") for item in items)


def _theorems(entry: Entry) -> str:
    return ", ".join(f"`{name}`" for name in entry.coq)


def _escaped(text: str) -> str:
    return re.sub(r"[|*]", r"\\\g<0>", text)


def _wrapped(text: str, indent: str = "") -> str:
    """No line may start with a sign that Markdown takes for a list or a quotation."""
    glued = re.sub(r" (?=[+>] |\d+\. )", "\0", " ".join(text.split()))
    lines = textwrap.fill(glued, WIDTH, subsequent_indent=indent, break_on_hyphens=False)
    return lines.replace("\0", " ")


if __name__ == "__main__":
    write_atomically(sys.argv[1], manual())
