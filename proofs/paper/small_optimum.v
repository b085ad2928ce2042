(** Every LP(lambda) has an optimum that is as small as a vertex.

    Caratheodory's theorem leaves at most n balls, with the same coverage of every point.
    Dirichlet's moves their values to fractions over one d <= n^n, so little that d times a coverage
    changes by less than 1. That product is now an integer, so covered points stay covered and
    tight ones tight. Last, values above 1 come down to 1. *)

From Refmsr Require Export library.integers paper.lp_optimum.
From Refmsr Require Import library.caratheodory library.dirichlet.

Section Small.
Context `{Metric} (I : residual) (lambda : Q) (y : point -> Q).
Hypothesis dual : dual_feasible I lambda y.

(** An optimum by complementary slackness, in which values may be 0. *)
Definition loose_optimum (x : list (ball * Q)) : Prop :=
  (forall b, In b (map fst x) -> column I b /\ weight I y (inside b) == radius b + lambda) /\
  (forall e, In e x -> 0 <= snd e) /\
  forall j, In j (targets I) -> 1 <= coverage x j /\ y j * (coverage x j - 1) == 0.

Lemma loosen x : complementary I lambda y x -> loose_optimum x.
Proof.
  intros optimal. pose proof optimal as [feasible _]. split; [|split].
  - intros b Hb. eauto using support_column, complementary_slackness.
  - intros e He. now apply Qlt_le_weak, feasible.
  - intros j Hj. split; [now apply feasible | now apply (complementary_rows I lambda)].
Qed.

Lemma few_balls x :
  loose_optimum x -> exists x', loose_optimum x' /\ (length x' <= length (targets I))%nat.
Proof.
  intros (tight & nonneg & covers). set (holds b j := if inside b j then 1 else 0).
  assert (linear : forall x j, coverage x j == combined holds x j).
  { intros ? j. unfold coverage, holds. rewrite sum_filter. apply sum_eq. intros e _.
    destruct (inside _ j); lra. }
  destruct (caratheodory holds (targets I) x nonneg) as (x' & few & among & nonneg' & same).
  exists x'. split; [|exact few]. split; [auto|]. split; [exact nonneg'|].
  intros j Hj. rewrite linear, (same j Hj), <- linear. auto.
Qed.

Lemma one_denominator n x : (0 < n)%nat -> (length x <= n)%nat -> loose_optimum x ->
  exists x' d, loose_optimum x' /\ length x' = length x /\ (0 < d <= n ^ n)%nat /\
    forall e, In e x' -> integer (snd e * of_nat d).
Proof.
  intros positive few (tight & nonneg & covers).
  destruct (dirichlet (map snd x) n positive) as (d & nearest & [d_positive d_small] & close).
  pose proof (fun e He => close _ (in_map snd x e He)) as near. clear close.
  assert (1 <= of_nat d /\ 1 <= of_nat n) as [? ?] by now split; apply (of_nat_le 1).
  set (x' := map (fun e => (fst e, nearest (snd e) / of_nat d)) x).
  exists x', d. split; [split; [|split] | split; [apply map_length | split]].
  - unfold x'. now rewrite map_map.
  - intros _ (e & <- & He)%in_map_iff. apply Qle_shift_div_l; [lra|]. rewrite Qmult_0_l.
    destruct (near e He). apply nonneg in He. apply integer_gap; auto with integer.
    assert (0 <= snd e * of_nat d) by nra. nra.
  - intros j [? slack]%covers.
    set (over_j f := sum (fun e => if inside (fst e) j then f e else 0) x).
    set (total := over_j (fun e => nearest (snd e))).
    assert (scaled : coverage x' j * of_nat d == total).
    { unfold coverage, x'. rewrite sum_filter, sum_map, Qmult_comm, <- sum_scale. apply sum_eq.
      intros e _. simpl. destruct (inside _ j); field; lra. }
    assert (integer total).
    { apply integer_sum. intros e [? _]%near. destruct (inside _ j); auto with integer. }
    assert (-1 < total - coverage x j * of_nat d < 1).
    { assert (total - coverage x j * of_nat d ==
              over_j (fun e => nearest (snd e) - snd e * of_nat d)) as ->.
      { unfold total, over_j, coverage. clear.
        induction x; simpl; [|destruct (inside _ j); simpl]; lra. }
      apply (errors_add_up _ x n few). intros e [_ ?]%near. destruct (inside _ j); lra. }
    assert (of_nat d <= total) by (apply integer_gap; auto with integer; nra).
    split; [nra|]. apply Qmult_integral in slack as [-> | exact]; [lra|].
    assert (total <= of_nat d) by (apply integer_gap; auto with integer; nra).
    assert (coverage x' j == 1) as -> by nra. lra.
  - split; [assumption|]. rewrite d_small, map_length. apply Nat.pow_le_mono_r; lia.
  - intros _ (e & <- & [whole _]%near)%in_map_iff. apply (integer_as _ _ whole). simpl. field. lra.
Qed.

(** Drop the values of 0, and bring those above 1 down to 1. *)
Fixpoint trim (x : list (ball * Q)) : list (ball * Q) :=
  match x with
  | [] => []
  | (b, v) :: rest =>
      if Qle_bool v 0 then trim rest else (b, if Qle_bool v 1 then v else 1) :: trim rest
  end.

Lemma in_trim x e : In e (trim x) ->
  In (fst e) (map fst x) /\ 0 < snd e <= 1 /\ (In e x \/ snd e = 1).
Proof.
  induction x as [|[b v] x IH]; simpl; [easy|]. destruct (Qle_bool_spec v 0); [tauto|].
  intros [<-|?]; [|tauto]. destruct (Qle_bool_spec v 1); simpl; intuition lra.
Qed.

Lemma trim_length x : (length (trim x) <= length x)%nat.
Proof. induction x as [|[b v] x IH]; simpl; [|destruct (Qle_bool v 0); simpl]; lia. Qed.

Lemma trim_coverage x j :
  0 <= coverage (trim x) j /\ (1 <= coverage (trim x) j \/ coverage x j <= coverage (trim x) j).
Proof.
  unfold coverage. induction x as [|[b v] x IH]; simpl; [lra|].
  destruct (Qle_bool_spec v 0), (Qle_bool_spec v 1); simpl; destruct (inside b j); simpl; lra.
Qed.

Lemma trim_objective x : (forall e, In e x -> 0 <= radius (fst e) + lambda /\ 0 <= snd e) ->
  objective lambda (trim x) <= objective lambda x.
Proof.
  unfold objective. induction x as [|[b v] x IH]; simpl; intros nonneg; [lra|].
  rewrite <- IH by auto. destruct (nonneg (b, v)); [auto|].
  destruct (Qle_bool_spec v 0), (Qle_bool_spec v 1); simpl in *; nra.
Qed.

Lemma trim_optimal x : loose_optimum x -> complementary I lambda y (trim x).
Proof.
  intros (tight & nonneg & covers). assert (feasible : primal_feasible I (trim x)).
  { split; [intros e ([? _]%tight & [? _] & _)%in_trim; auto|].
    intros j [? _]%covers. pose proof (trim_coverage x j). unfold coverage in *. lra. }
  split; [exact feasible|]. apply Qle_antisym; [|now apply weak_duality].
  rewrite <- (slackness_suffices I lambda y x); [| apply tight | apply covers].
  apply trim_objective. intros e He. split; [|auto].
  apply (in_map fst), tight in He as [?%column_valid _]. destruct dual. lra.
Qed.

Lemma small_beside n x : (0 < n)%nat -> (length (targets I) <= n)%nat ->
  complementary I lambda y x -> exists x', complementary I lambda y x' /\ vertex_sized n x'.
Proof.
  intros positive within (short & loose & few)%loosen%few_balls.
  destruct (one_denominator n short) as (x' & d & ? & ? & [? d_small] & whole); trivial; [lia|].
  exists (trim x'). split; [now apply trim_optimal|]. split; [pose proof (trim_length x'); lia|].
  exists d. split.
  - split; [assumption|]. apply (Nat.le_lt_trans _ _ _ d_small).
    rewrite Nat.mul_comm, Nat.pow_mul_r.
    apply Nat.pow_lt_mono_l; [lia | apply binary_digits_enough].
  - intros e (_ & [_ ?] & [? | one])%in_trim; (split; [assumption|]); [|rewrite one];
      auto with integer.
Qed.

End Small.

Theorem small_optimum `{Metric} I n lambda :
  0 <= lambda -> 0 <= cap I -> incl (targets I) (centers I) -> NoDup (targets I) ->
  (0 < n)%nat -> (length (targets I) <= n)%nat ->
  exists x y, dual_feasible I lambda y /\ complementary I lambda y x /\ vertex_sized n x.
Proof.
  intros. destruct (lp_optimum_exists I lambda) as (x & y & dual & optimal); trivial.
  destruct (small_beside I lambda y dual n x) as (x' & ? & ?); eauto.
Qed.
