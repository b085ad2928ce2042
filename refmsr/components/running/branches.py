"""Which branches a run took."""

from refmsr.components.running.pipeline import ComponentsRun, Covered
from refmsr.model.ball import Ball


def branches_of(run: ComponentsRun) -> set[str]:
    residual, found, joined = run.residual, run.search_stage, run.joining_stage
    taken = {
        "empty_residual": not residual.points,
        "small_residual": 0 < len(residual.points) <= residual.budget,
        "search_rejects": run.rejected,
    }
    if found and (bracket := found.bracket) and joined:
        support, bridge = joined.joining
        taken |= {
            "fractional_x1": any(x.q > 1 for x in bracket.first_primal.values()),
            "bridge_comes_first": len(support) == len(bracket.first_primal),
            "bridge_comes_later": len(support) > len(bracket.first_primal),
            "clusters_to_spare": len(joined.clusters) < residual.budget,
            "component_of_several": any(len(component) > 1 for component in joined.purses),
        }
        for one in joined.clusters:
            taken |= dict.fromkeys(_covering_branches(one, bridge), True)
    return {name for name, happened in taken.items() if happened}


def _covering_branches(one: Covered, bridge: Ball) -> list[str]:
    if one.center is None:
        inner = one.chain[1:-1]
        taken = {"chain_crosses_bridge": bridge in inner, "chain_of_four": len(one.chain) >= 4}
    else:
        a, disjoint = one.center
        heaviest = max((b.radius for b in one.balls if b != bridge), default=0)
        taken = {
            "center_is_lighter": a == bridge or a.radius < heaviest,
            "several_pay": sum(b.radius > 0 for b in disjoint if b != bridge) > 1,
        }
    return [name for name, happened in taken.items() if happened]
