(** Theorem 4: the sum of diameters, within 72/11. *)

From Refmsr.paper Require Export ratio diameter_bound.

Section Diameters.
Context `{Metric}.

Lemma tripled_diameters I B :
  (forall b, In b B -> 0 <= radius b) ->
    sum diameter (map (fun b => territory I [b]) B) <= 6 * cost B.
Proof. intros. unfold cost. rewrite sum_map, <- sum_scale. auto using sum_le, tripled_diameter. Qed.

Lemma assembled_diameters I gs : (forall g, In g gs -> proper I g) ->
  sum diameter (assemble (fun b => territory I [b]) (fun g => territory I (members g)) gs) <=
  rounded_value 6 (fun g => diameter (territory I (members g))) gs.
Proof.
  intros good. unfold assemble. rewrite sum_flat_map. apply sum_le. intros g Hg%good.
  destruct (Qeq_bool (z g) 0); [apply tripled_diameters, Hg | simpl; lra].
Qed.

Variables (k g : nat) (G : list ball) (I : residual) (consolidating : bool).
Variables (lambda : Q) (y : point -> Q) (B1 B2 : list ball) (rest : list (list point)).
Hypothesis guessed : is_guess g G.
Hypothesis residue : leaves k G I.
Hypothesis is_bipoint : bipoint I consolidating lambda y B1 B2.
Hypothesis built : diameters_rest I B1 B2 rest.

(** For any guess, right or wrong, and any g. Here R_m is at most [cost G / g]. *)
Theorem diameters_against_lp :
  sum diameter rest <= (72#11) * lp_bound I lambda y + 2 * (stretch consolidating * cap I).
Proof.
  destruct built as (gs & grouped & choice & _ & tripled & merged_).
  pose proof (fun group => groups_proper I B1 B2 gs grouped _ _ _ group is_bipoint) as good.
  apply rest_bound with B1 B2 gs 6 (fun g => diameter (territory I (members g))); trivial; try lra.
  - apply (guess_cap k g G I guessed residue).
  - auto using diameter_bound.
  - rewrite tripled. apply tripled_diameters. destruct is_bipoint as (_ & _ & _ & _ & valid & _).
    apply valid.
  - rewrite merged_. now apply assembled_diameters.
Qed.

(** With g guessed balls the ratio is the larger of 72/11 and 2 + stretch * 2 / g.
    The optimum here may be that for radii, which is the smaller of the two. *)
Theorem diameters_ratio ratio optimum :
  72#11 <= ratio -> 2 * stretch consolidating <= (ratio - 2) * of_nat g ->
  correct G I optimum -> sum diameter (map (of_ball diameters) G ++ rest) <= ratio * optimum.
Proof.
  intros large slack (B & completes & within).
  pose proof (lemma5 I lambda y (proj1 is_bipoint) B completes).
  pose proof (cover_cost_nonneg _ _ _ _ (proj1 completes)).
  apply (slack_absorbs k g G I guessed residue) in slack; [|lra].
  rewrite sum_app, (guessed_price diameters 2 diameters_lawful g G guessed), diameters_against_lp.
  transitivity (ratio * (cost G + cost B)); nra.
Qed.

End Diameters.

(** The ratio for any number of guessed balls; 2 will do if there are as many as k. *)
Theorem diameters_algorithm `{Metric} consolidating k g ratio :
  (1 <= k)%nat -> (1 <= g)%nat -> 2 <= ratio ->
  ((g < k)%nat -> 72#11 <= ratio /\ 2 * stretch consolidating <= (ratio - 2) * of_nat g) ->
  approximates diameters k (best_answer diameters (paper_for_diameters consolidating) k g) ratio.
Proof.
  intros ? ? ? large. apply paper_approximates with 2; auto using diameters_lawful.
  intros size G I lambda y B1 B2 guessed residue is_bipoint.
  split; [intros ?; now apply (steps_exist I consolidating lambda y)|]. intros rest built.
  split; [eapply solution_feasible_diameters, diameters_rest_feasible; eassumption|].
  intros optimum -> [? ?]%large. now apply (diameters_ratio k g G I consolidating lambda y B1 B2).
Qed.

Theorem theorem4 : theorem4_statement.
Proof.
  intros space metric k consolidating g ? many. pose proof (enough_guesses _ _ many).
  apply diameters_algorithm; [assumption | now apply of_nat_le | lra..].
Qed.
