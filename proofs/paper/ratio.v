(** The part of the final calculation that Theorems 3 and 4 share. *)

From Refmsr.paper Require Export algorithm1 averaging pipeline theorem6_bipoint.

Section Ratio.
Context `{Metric} (consolidating : bool).

(** Lemma 7, inequality (1) and averaging, put together for one bipoint. *)
Lemma rest_bound I lambda y B1 B2 gs factor price beta ratio value :
  0 <= beta <= factor -> 0 < factor -> factor * factor <= ratio * (factor - beta * (1#4)) ->
  0 <= cap I -> bipoint I consolidating lambda y B1 B2 -> grouping I B1 B2 gs ->
  (forall g, In g gs -> price g <= beta * radius (leader g) + factor * cost (members g)) ->
  chosen I factor price gs -> value <= factor * cost B2 -> value <= rounded_value factor price gs ->
  value <= ratio * lp_bound I lambda y + beta * (stretch consolidating * cap I).
Proof.
  intros slope positive large cap_nonneg is_bipoint grouped group_price choice tripled merged.
  pose proof is_bipoint as (_ & [b mixed]%mix_exists & _ & (valid1 & _) & (valid2 & _)).
  set (most := beta * (stretch consolidating * cap I)).
  assert (0 <= most) by (subst most; destruct consolidating; simpl; nra).
  rewrite (lemma7 I factor price B1 B2 gs b beta) with (most := most) in merged;
    try tauto; [| apply valid2 |].
  - enough (value - most <= ratio * lp_bound I lambda y) by lra.
    apply averaging with factor beta b (cost B1) (cost B2); trivial; try lra.
    + apply mixed.
    + apply sum_nonneg, valid1.
    + apply sum_nonneg, valid2.
    + now apply inequality1 with consolidating.
  - intros g Hg. specialize (group_price g Hg).
    apply (leader_in_B2 I B1 B2 gs grouped), valid2 in Hg as (_ & _ & small).
    unfold extra, most. nra.
Qed.

(** The guessed balls are paid for only once, and their slack covers the cost of rounding up. *)
Lemma slack_absorbs k g G I (guessed : is_guess g G) (residue : leaves k G I) needed slack :
  0 <= slack -> needed <= slack * of_nat g -> needed * cap I <= slack * cost G.
Proof.
  intros. destruct (guess_cap k g G I guessed residue).
  transitivity (slack * (cap I * of_nat g)); nra.
Qed.

Lemma enough_guesses g :
  enough consolidating g -> 1 <= of_nat g /\ stretch consolidating <= (3#2) * of_nat g.
Proof.
  intros many%of_nat_le.
  destruct consolidating; [change (2 <= of_nat g) in many | change (1 <= of_nat g) in many];
    simpl; lra.
Qed.

(** Algorithm 1 with the paper's steps is within [ratio] if the combining step is. *)
Lemma paper_approximates goal factor combine ratio k g :
  lawful goal factor -> factor <= ratio -> (1 <= k)%nat -> (1 <= g)%nat ->
  (forall size G I lambda y B1 B2, is_guess size G -> leaves k G I ->
     bipoint I consolidating lambda y B1 B2 ->
     (centers I <> [] -> exists rest, combine I B1 B2 rest) /\
     forall rest, combine I B1 B2 rest -> feasible_for goal k (map (of_ball goal) G ++ rest) /\
       forall optimum, size = g -> (g < k)%nat -> correct G I optimum ->
         sum (price goal) (map (of_ball goal) G ++ rest) <= ratio * optimum) ->
  approximates goal k (best_answer goal (paper_method goal combine consolidating) k g) ratio.
Proof.
  intros laws large ? ? combined. apply algorithm1 with factor; trivial.
  intros size G I ? guessed residue instance.
  destruct (theorem6 _ _ k consolidating size G) as (progress & refutes & found);
    trivial; [apply instance|].
  pose proof (fun lambda y B1 B2 => combined size G I lambda y B1 B2 guessed residue) as combines.
  split; [|split; [exact refutes|]].
  - destruct progress as [? | (B1 & B2 & run)]; [now left | right].
    destruct (found _ _ run) as (lambda & y & [[rest ?] _]%combines);
      [now apply centers_exist | now exists rest, B1, B2].
  - intros rest (B1 & B2 & (lambda & y & [_ good]%combines)%found & built). auto.
Qed.

End Ratio.
