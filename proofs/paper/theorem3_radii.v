(** Theorem 3: the sum of radii, within 288/85 and indeed within 144/43. *)

From Refmsr.paper Require Export ratio group_bound.

Section Radii.
Context `{Metric}.

Lemma assembled_cost gs :
  cost (assemble triple merged gs) == rounded_value 3 (fun g => radius (merged g)) gs.
Proof.
  unfold cost, assemble. rewrite sum_flat_map. apply sum_eq. intros g _.
  destruct (Qeq_bool (z g) 0); [apply cost_tripled | simpl; lra].
Qed.

Variables (k g : nat) (G : list ball) (I : residual) (consolidating : bool).
Variables (lambda : Q) (y : point -> Q) (B1 B2 rest : list ball).
Hypothesis guessed : is_guess g G.
Hypothesis residue : leaves k G I.
Hypothesis is_bipoint : bipoint I consolidating lambda y B1 B2.
Hypothesis built : radii_rest I B1 B2 rest.

(** For any guess, right or wrong, and any g. Here R_m is at most [cost G / g]. *)
Theorem radii_against_lp :
  cost rest <= (144#43) * lp_bound I lambda y + (5#4) * (stretch consolidating * cap I).
Proof.
  destruct built as (gs & grouped & least & choice & _ & tripled & merged_).
  rewrite cost_tripled in tripled. rewrite assembled_cost in merged_.
  apply rest_bound with B1 B2 gs 3 (fun g => radius (merged g)); trivial; try lra.
  - apply (guess_cap k g G I guessed residue).
  - intros group Hg. apply (group_bound_sharp I); [apply residue | eapply groups_proper |]; eauto.
Qed.

(** The bound as the paper prints it. *)
Theorem radii_as_printed : cost rest <= (288#85) * lp_bound I lambda y + 21 * cap I.
Proof.
  pose proof (lp_bound_nonneg I B1 B2 consolidating lambda y is_bipoint).
  destruct (guess_cap k g G I guessed residue). rewrite radii_against_lp.
  destruct consolidating; simpl; lra.
Qed.

(** With g guessed balls the ratio is the larger of 144/43 and 1 + stretch * 5/4 / g. *)
Theorem radii_ratio ratio optimum :
  144#43 <= ratio -> (5#4) * stretch consolidating <= (ratio - 1) * of_nat g ->
  correct G I optimum -> cost (G ++ rest) <= ratio * optimum.
Proof.
  intros large slack (B & completes & within).
  pose proof (lemma5 I lambda y (proj1 is_bipoint) B completes).
  pose proof (cover_cost_nonneg _ _ _ _ (proj1 completes)).
  apply (slack_absorbs k g G I guessed residue) in slack; [|lra].
  rewrite cost_app, radii_against_lp. transitivity (ratio * (cost G + cost B)); nra.
Qed.

End Radii.

(** The ratio for any number of guessed balls; 1 will do if there are as many as k. *)
Theorem radii_algorithm `{Metric} consolidating k g ratio :
  (1 <= k)%nat -> (1 <= g)%nat -> 1 <= ratio ->
  ((g < k)%nat -> 144#43 <= ratio /\ (5#4) * stretch consolidating <= (ratio - 1) * of_nat g) ->
  approximates radii k (best_answer radii (paper_for_radii consolidating) k g) ratio.
Proof.
  intros ? ? ? large. apply paper_approximates with 1; auto using radii_lawful.
  intros size G I lambda y B1 B2 guessed residue is_bipoint. simpl. rewrite map_id.
  split; [intros ?; now apply (steps_exist I consolidating lambda y)|]. intros rest built.
  split; [eauto using solution_feasible, radii_rest_feasible|].
  intros optimum -> [? ?]%large. now apply (radii_ratio k g G I consolidating lambda y B1 B2).
Qed.

Lemma theorem3_for ratio : 144#43 <= ratio -> theorem3_statement ratio.
Proof.
  intros large space metric k consolidating g ? many. pose proof (enough_guesses _ _ many).
  apply radii_algorithm; [assumption | now apply of_nat_le | lra | nra].
Qed.

Theorem theorem3 : theorem3_statement (288#85).
Proof. apply theorem3_for. lra. Qed.

Theorem theorem3_sharp : theorem3_statement (144#43).
Proof. apply theorem3_for. lra. Qed.
