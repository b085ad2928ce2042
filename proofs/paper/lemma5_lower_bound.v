(** Weak duality for LP(lambda), and Lemma 5. *)

From Refmsr Require Export library.metric.

Section Lemma5.
Context `{Metric} (I : residual) (lambda : Q) (y : point -> Q).
Hypothesis dual : dual_feasible I lambda y.

(** The dual constraints of the LP's columns imply those of all other balls within the cap. *)
Lemma dual_any_ball b :
  In (center b) (centers I) -> 0 <= radius b <= cap I -> weight I y (inside b) <= radius b + lambda.
Proof.
  destruct dual as (lambda_nonneg & y_nonneg & constraint). intros allowed size.
  destruct (farthest_target b (targets I)) as [empty | (j & Hj & close & farthest)].
  - unfold weight. rewrite empty. simpl. lra.
  - rewrite <- close, <- (constraint _ allowed j Hj) by lra.
    apply sum_filter_mono; trivial. intros l Hl. rewrite !inside_iff. now apply farthest.
Qed.

Lemma column_valid b : column I b -> In (center b) (centers I) /\ 0 <= radius b <= cap I.
Proof.
  intros (allowed & small & j & _ & ?%inside_iff). pose proof (dist_nonneg (center b) j).
  intuition lra.
Qed.

(** What the dual pays for [x] lies between the two objectives. *)
Definition paid_for (x : list (ball * Q)) : Q :=
  sum (fun e => weight I y (inside (fst e)) * snd e) x.

Definition coverage (x : list (ball * Q)) (j : point) : Q :=
  sum snd (filter (fun e => inside (fst e) j) x).

Lemma total_surplus x :
  paid_for x == sum y (targets I) + sum (fun j => y j * (coverage x j - 1)) (targets I).
Proof.
  set (share := fun j (e : ball * Q) => y j * (if inside (fst e) j then snd e else 0)).
  transitivity (sum (fun j => sum (share j) x) (targets I)).
  - rewrite sum_swap. apply sum_eq. intros e _. unfold weight, share.
    rewrite Qmult_comm, sum_filter, <- sum_scale. apply sum_eq. intros j _.
    destruct (inside (fst e) j); lra.
  - rewrite <- sum_plus. apply sum_eq. intros j _. unfold share, coverage.
    rewrite sum_scale, <- sum_filter. lra.
Qed.

Lemma surplus_nonneg x j : primal_feasible I x -> In j (targets I) -> 0 <= y j * (coverage x j - 1).
Proof.
  intros [_ covers] Hj. destruct dual as (_ & y_nonneg & _).
  specialize (covers j Hj). specialize (y_nonneg j Hj). unfold coverage. nra.
Qed.

Lemma dual_below_paid x : primal_feasible I x -> sum y (targets I) <= paid_for x.
Proof.
  intros primal. pose proof (sum_nonneg _ _ (fun j => surplus_nonneg x j primal)).
  rewrite total_surplus. lra.
Qed.

Lemma slack_nonneg x e :
  primal_feasible I x -> In e x ->
    0 <= (radius (fst e) + lambda - weight I y (inside (fst e))) * snd e.
Proof.
  intros [support _] [[allowed size]%column_valid positive]%support.
  pose proof (dual_any_ball _ allowed size). nra.
Qed.

Lemma total_slack x :
  objective lambda x ==
  paid_for x + sum (fun e => (radius (fst e) + lambda - weight I y (inside (fst e))) * snd e) x.
Proof. unfold paid_for. rewrite <- sum_plus. apply sum_eq. intros. lra. Qed.

Theorem weak_duality x : primal_feasible I x -> sum y (targets I) <= objective lambda x.
Proof.
  intros primal. rewrite total_slack, (dual_below_paid x primal).
  pose proof (sum_nonneg _ x (fun e => slack_nonneg x e primal)). lra.
Qed.

(** Equal objectives prove [x] optimal, so the dual's value is OPT_LP(lambda). *)
Theorem lp_duality x other :
  complementary I lambda y x -> primal_feasible I other ->
    objective lambda x <= objective lambda other.
Proof. intros [_ ->]. apply weak_duality. Qed.

Theorem complementary_slackness x b :
  complementary I lambda y x -> In b (map fst x) -> weight I y (inside b) == radius b + lambda.
Proof.
  intros [primal equal] (e & <- & He)%in_map_iff.
  pose proof (sum_member _ x e (fun e => slack_nonneg x e primal) He) as no_slack.
  cbv beta in no_slack.
  pose proof (total_slack x). pose proof (dual_below_paid x primal).
  pose proof (slack_nonneg x e primal He). destruct (proj1 primal e He) as [_ positive]. nra.
Qed.

Lemma complementary_rows x j :
  complementary I lambda y x -> In j (targets I) -> y j * (coverage x j - 1) == 0.
Proof.
  intros [primal equal] Hj. pose proof (surplus_nonneg x j primal Hj).
  pose proof (sum_member _ _ j (fun j => surplus_nonneg x j primal) Hj) as part. cbv beta in part.
  pose proof (sum_nonneg _ x (fun e => slack_nonneg x e primal)).
  rewrite total_slack, total_surplus in equal. lra.
Qed.

Lemma slackness_suffices x :
  (forall b, In b (map fst x) -> weight I y (inside b) == radius b + lambda) ->
  (forall j, In j (targets I) -> y j * (coverage x j - 1) == 0) ->
  objective lambda x == sum y (targets I).
Proof.
  intros columns rows.
  rewrite total_slack, total_surplus, (sum_eq _ (fun _ => 0) _ rows), (sum_eq _ (fun _ => 0) x).
  - rewrite !sum_constant. lra.
  - intros e He%(in_map fst)%columns. rewrite He. lra.
Qed.

(** A tight column has a target on its edge. *)
Lemma tight_edge b : column I b -> weight I y (inside b) == radius b + lambda ->
  exists j, In j (targets I) /\ radius b == dist (center b) j.
Proof.
  intros (allowed & small & l & Hl & holds) tight. destruct dual as (_ & y_nonneg & constraint).
  destruct (farthest_target b (targets I)) as [empty | (j & Hj & close & farthest)].
  - destruct (@in_nil _ l). now rewrite <- empty, filter_In.
  - exists j. split; [exact Hj|]. enough (radius b + lambda <= dist (center b) j + lambda) by lra.
    rewrite <- tight, <- (constraint _ allowed j Hj) by lra.
    apply sum_filter_mono; trivial. intros m Hm. rewrite !inside_iff. now apply farthest.
Qed.

Lemma support_covers x j :
  primal_feasible I x -> In j (targets I) -> covered (map fst x) j = true.
Proof.
  intros [_ covers] Hj%covers.
  destruct (filter (fun e => inside (fst e) j) x) as [|e rest] eqn:holders; [simpl in Hj; lra|].
  assert (He : In e (e :: rest)) by now left.
  rewrite <- holders in He. apply filter_In in He as [He%(in_map fst) close].
  apply existsb_exists. eauto.
Qed.

Lemma support_column x b : primal_feasible I x -> In b (map fst x) -> column I b.
Proof. intros [support _] (e & <- & He)%in_map_iff. now apply support. Qed.

(** OPT_LP(lambda) - lambda k', the lower bound on what a guess leaves to pay. *)
Definition lp_bound : Q := sum y (targets I) - lambda * of_nat (budget I).

Theorem lemma5 B : completion I B -> lp_bound <= cost B.
Proof.
  intros [(few%of_nat_le & valid & covers) small].
  pose proof dual as (lambda_nonneg & y_nonneg & _).
  assert (paid : sum y (targets I) <= charge lambda B).
  { rewrite (weight_of_cover y _ B y_nonneg covers). apply sum_le. intros b Hb.
    destruct (valid b Hb). apply dual_any_ball; auto. }
  rewrite charge_eq in paid. unfold lp_bound, count in *. nra.
Qed.

End Lemma5.
