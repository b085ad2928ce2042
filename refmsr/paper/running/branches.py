"""Which branches of the paper a run took."""

from refmsr.paper.running.pipeline import Run
from refmsr.paper.solution import total


def branches_of(run: Run) -> set[str]:
    residual, found, combined = run.residual, run.bipoint_stage, run.combining_stage
    taken = {
        "k_is_1": run.instance.k == 1,
        "k_at_least_n": run.instance.k >= len(run.instance.points),
        "empty_residual": not residual.points,
        "small_residual": 0 < len(residual.points) <= residual.budget,
        "precheck_rejects": run.rejected and found is None,
        "search_rejects": run.rejected and found is not None,
    }
    if found and (bracket := found.bracket) and (bipoint := found.bipoint) and combined:
        probes = [probe for probe, _ in found.probes]
        added = len(bipoint.second) > len(bracket.few)
        taken |= {
            "fractional_lp": any(x.q > 1 for p in probes for x in p.solution.primal.values()),
            "consolidate_merges": any(
                set(p.consolidated or p.rounded) != set(p.rounded) for p in probes
            ),
            "early_return": bracket.by_consolidation and len(bracket.many) > len(bracket.few),
            "lines_cross": not bracket.by_consolidation,
            "bisection": len(probes) > 3,
            "fill_adds": added and len(bipoint.second) < residual.budget,
            "fill_reaches_budget": added and len(bipoint.second) == residual.budget,
            "fractional_z": any(z.q > 1 for z in combined.z),
            "group_left_apart": any(z == 0 for z in combined.z),
            "merged_wins": total(combined.merged) < total(combined.tripled),
            "tripled_wins": not combined.merged_wins,
        }
        taken |= {f"case{merge.case}": True for merge in combined.merges if merge.case}
    return {name for name, happened in taken.items() if happened}
