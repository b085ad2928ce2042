"""Section 4.1: the dual, ROUND (Algorithm 2) and Theorem 8."""

from collections.abc import Iterator

from refmsr.audit.checkers import on_probes
from refmsr.audit.entry import Entry
from refmsr.audit.evidence import proof
from refmsr.audit.symbolic import Distances, Implication, reals
from refmsr.model.ball import cost
from refmsr.paper import theorem3_radii


@proof("A ball that meets a kept ball at least as large lies within three times that one's radius.")
def passed_over() -> Iterator[Implication]:
    d = Distances("kept passed m j")
    r, smaller = reals("r smaller")
    meet = [d("kept", "m") <= r, d("passed", "m") <= smaller]
    yield Implication(
        [d.is_metric, smaller <= r, *meet, d("passed", "j") <= smaller],
        [d("kept", "j") <= theorem3_radii.STRETCH * r],
    )


ENTRIES = (
    Entry(
        "primal_dual_alternative",
        "Sections 2.3 and 4",
        "Charikar and Panigrahy's primal-dual method gives a slightly weaker Theorem 6.",
        "cited",
        needed=False,
    ),
    Entry(
        "lp_duality",
        "Sections 2.3 and 4.1",
        "DUAL(λ) is the dual of LP(λ), so their optimal values are equal.",
        "holds",
        (
            on_probes(
                "lp_duality",
                "LPs whose solution has a ball of positive radius",
                lambda _, probe: cost(probe.solution.primal),
            ),
        ),
        more_coq=("weak_duality", "complementary_slackness", "lp_optimum_exists"),
    ),
    Entry(
        "theorem8_disjoint",
        "Algorithm 2, Theorem 8",
        "ROUND keeps, largest first, each ball of the support that meets no kept ball. The kept "
        "balls are pairwise disjoint.",
        "holds",
        (
            on_probes(
                "theorem8_disjoint",
                "roundings that pass over a ball",
                lambda _, probe: len(probe.rounded) < len(probe.solution.primal),
            ),
        ),
        more_coq=("round_rounds",),
    ),
    Entry(
        "theorem8_radius",
        "Theorem 8",
        "Their radii are at most Rₘ.",
        "holds",
        (
            on_probes(
                "theorem8_radius",
                "roundings with a radius of exactly Rₘ > 0",
                lambda residual, probe: probe.rounded[0].radius == residual.radius_cap > 0,
            ),
        ),
    ),
    Entry(
        "theorem8_tight",
        "Theorem 8",
        "Each has r + λ = y(B(i, r)), for any optimal dual y.",
        "holds",
        (
            on_probes(
                "theorem8_tight",
                "roundings with a ball of positive radius",
                lambda _, probe: cost(probe.rounded),
            ),
        ),
    ),
    Entry(
        "theorem8_lmp",
        "Section 4.1, after Theorem 8",
        "So cost(B) + λ·|B| ≤ OPT_LP(λ), and three times that holds for the tripled balls.",
        "holds",
        (
            on_probes(
                "theorem8_lmp",
                "roundings of several balls, one of positive radius",
                lambda _, probe: len(probe.rounded) > 1 and cost(probe.rounded),
            ),
        ),
    ),
    Entry(
        "theorem8_cover",
        "Section 4.1",
        "ROUND is an approximation algorithm once its balls are tripled.",
        "gap",
        (
            passed_over,
            on_probes(
                "theorem8_cover",
                "roundings that miss a point until they are tripled",
                lambda residual, probe: residual.uncovered(probe.rounded),
            ),
        ),
        correction="The tripled balls cover X′, because ROUND goes largest first. Theorem 8 is "
        "true without this and does not state it, but Lemma 9.5 and Theorem 6 need it.",
        remark="Those two do state that the tripled balls cover, and their proofs are deferred to "
        "the full version, which we did not have.",
    ),
)
