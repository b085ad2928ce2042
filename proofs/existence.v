(** For every guess, the LPs have optima and the searches of both algorithms stop. *)

From Refmsr Require Export components.tight paper.theorem6_bipoint.

Theorem searches_stop : search_statement.
Proof.
  intros space metric k anywhere g G size guessed I.
  pose proof (residual_leaves anywhere k g G size guessed) as residue. split.
  - intros lambda ?. apply lp_optimum_exists;
      [assumption | apply (guess_cap k g G I guessed residue) | apply residue |].
    apply NoDup_filter, points_distinct.
  - intros many consolidating. pose proof (residual_searchable k g G I guessed residue many).
    auto using search_stops, rounding_counts, components_count.
Qed.
