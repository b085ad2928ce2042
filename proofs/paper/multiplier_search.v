(** What the search for one multiplier relies on at its two ends, and where it stops. *)

From Refmsr Require Export paper.precheck paper.theorem8_round.

Section Search.
Context `{Metric} (I : residual) (lambda : Q) (y : point -> Q).
Hypothesis dual : dual_feasible I lambda y.

(** Solutions found at other multipliers whose lines both pass through the optimum at [lambda]
    are optimal there, so both roundings are tight against the one dual [y]. *)
Theorem search_one_multiplier x1 x2 B1 B2 b :
  primal_feasible I x1 -> objective lambda x1 == sum y (targets I) -> rounds I x1 B1 ->
  primal_feasible I x2 -> objective lambda x2 == sum y (targets I) -> rounds I x2 B2 ->
  In b (B1 ++ B2) -> weight I y (inside b) == radius b + lambda.
Proof.
  intros ? ? ? ? ? ? [Hb|Hb]%in_app_iff;
    [now apply theorem8_tight with x1 B1 | now apply theorem8_tight with x2 B2].
Qed.

(** A completion costs at most k' R, so more than k' pieces that each pay such a multiplier, or a
    larger one, show that there is none. *)
Theorem search_reject pieces B :
  0 <= cap I -> of_nat (budget I) * cap I < lambda -> (budget I < pieces)%nat ->
  lambda * of_nat pieces <= sum y (targets I) -> ~ completion I B.
Proof.
  intros cap_nonneg large many%of_nat_le paid completes.
  pose proof (lemma5 I lambda y dual B completes) as bound.
  destruct completes as [(few%of_nat_le & _) small], dual as [? _]. rewrite of_nat_S in many.
  apply sum_le in small. rewrite sum_constant in small. unfold lp_bound, cost, count in *. nra.
Qed.

(** A ball of radius 0 pays for each target, so the dual's value is at most lambda |X'|. *)
Lemma dual_is_bounded :
  0 <= cap I -> incl (targets I) (centers I) -> sum y (targets I) <= lambda * count (targets I).
Proof.
  intros cap_nonneg allowed. rewrite (weight_of_cover y _ (map (fun j => Ball j 0) (targets I))).
  - rewrite sum_map, <- sum_constant. apply sum_le. intros j Hj.
    rewrite <- (Qplus_0_l lambda). apply (dual_any_ball I _ y dual (Ball j 0)); simpl; [auto | lra].
  - apply dual.
  - intros j Hj. apply covered_iff. exists (Ball j 0). simpl. rewrite dist_self, in_map_iff.
    eauto using Qle_refl.
Qed.

End Search.

Lemma gap_above_zero {A} (f : A -> Q) l :
  exists gap, 0 < gap /\ forall a, In a l -> f a < gap -> f a <= 0.
Proof.
  induction l as [|a l (gap & ? & least)]; [now exists 1|].
  assert (cases : 0 < f a < gap \/ ~ 0 < f a < gap) by lra.
  destruct cases; [exists (f a) | exists gap]; (split; [lra|]);
    intros b [<-|Hb] ?; try apply (least b Hb); lra.
Qed.

(** At lambda = 0, and up to some positive lambda, the LP uses only balls of radius 0. *)
Lemma small_multiplier `{Metric} I : 0 <= cap I -> incl (targets I) (centers I) ->
  exists small, 0 < small /\ forall lambda y x b, lambda < small ->
    dual_feasible I lambda y -> complementary I lambda y x -> In b (map fst x) -> radius b <= 0.
Proof.
  intros cap_nonneg allowed. pose proof (of_nat_nonneg (length (targets I))) as size.
  destruct (gap_above_zero (fun e => dist (fst e) (snd e)) (list_prod (centers I) (targets I)))
    as (gap & positive & least).
  exists (gap / (count (targets I) + 1)). fold (count (targets I)) in size.
  split; [apply Qlt_shift_div_l; lra|]. intros lambda y x b tiny dual optimal Hb.
  apply (Qmult_lt_r _ _ (count (targets I) + 1)) in tiny; [|lra].
  rewrite (Qmult_comm (_ / _)), Qmult_div_r in tiny by lra.
  pose proof (complementary_slackness I _ y dual x b optimal Hb) as tight.
  apply (support_column I x b (proj1 optimal)) in Hb.
  destruct (tight_edge I _ y dual b Hb tight) as (j & Hj & edge). rewrite edge.
  apply (least (center b, j)); [apply in_prod; [apply Hb | exact Hj]|].
  pose proof (dual_is_bounded I _ y dual cap_nonneg allowed). destruct dual as (? & nonneg & _).
  pose proof (sum_filter_le y (inside b) _ nonneg). unfold weight in tight. simpl. lra.
Qed.

(** There ROUND keeps a ball for each distinct target, which is more than k'. *)
Theorem search_start `{Metric} I x B :
  spread I 0 -> primal_feasible I x -> (forall b, In b (map fst x) -> radius b <= 0) ->
  rounds I x B -> (budget I < length B)%nat.
Proof.
  intros many primal flat rounded. rewrite <- (map_length triple B).
  apply (spread_needs_balls I 0 _ many).
  - intros j. now apply (theorem8_cover I x B).
  - intros _ (b & <- & ?%(proj1 rounded)%flat)%in_map_iff. simpl. lra.
Qed.
