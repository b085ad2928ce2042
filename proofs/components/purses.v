(** A component's purse is its dual weight less lambda. It pays for any disjoint balls in it. *)

From Refmsr Require Export components.tight.

Section Purses.
Context `{Metric} (I : residual) (lambda : Q) (y : point -> Q).
Hypothesis dual : dual_feasible I lambda y.

Definition purse (C : list ball) : Q := weight I y (covered C) - lambda.
Definition funded (C : list ball) : Prop := C <> [] /\ forall b, In b C -> tight I lambda y b.

Lemma purses_sum parts : ForallOrdPairs (apart I) parts ->
  sum purse parts + lambda * count parts <= sum y (targets I).
Proof.
  intros separate. rewrite <- (sum_filter_le y (covered (concat parts))) by apply dual.
  fold (weight I y (covered (concat parts))). induction parts as [|C parts IH].
  - change (0 + lambda * 0 <= weight I y (covered [])). rewrite Qmult_0_r, Qplus_0_r.
    apply sum_nonneg. now intros j [_ ?]%filter_In.
  - apply pairs_cons in separate as [far ?%IH]. simpl. rewrite count_cons, weight_apart.
    + unfold purse at 1. lra.
    + intros a b Ha (C' & ? & ?)%in_concat. now apply (far C').
Qed.

Theorem purse_total parts : ForallOrdPairs (apart I) parts -> (budget I <= length parts)%nat ->
  sum purse parts <= lp_bound I lambda y.
Proof.
  intros ?%purses_sum ?%of_nat_le. destruct dual as [? _]. unfold lp_bound, count in *. nra.
Qed.

Theorem purse_disjoint C D : funded C -> disjoint I D -> incl D C -> cost D <= purse C.
Proof.
  intros [nonempty tights].
  assert (some : forall D, D <> [] -> disjoint I D -> incl D C -> cost D <= purse C).
  { clear D. intros D ? separate within. pose proof dual as (? & nonneg & _).
    apply (disjoint_tight_paid I lambda y) in separate; [|intros b ?%within; now apply tights].
    unfold paid in separate. rewrite charge_eq in separate.
    assert (weight I y (covered D) <= weight I y (covered C))
      by (apply sum_filter_mono; eauto using covered_incl).
    assert (1 <= count D) by (apply (of_nat_le 1); destruct D; [easy | simpl; lia]).
    unfold purse. nra. }
  destruct D; [intros _ _ | now apply some]. destruct C as [|b C]; [easy|].
  rewrite <- (some [b]); [| easy | repeat constructor | intros ? [<-|[]]; now left].
  destruct (tights b) as [?%column_valid _]; [now left|]. unfold cost. simpl. lra.
Qed.

Lemma purses_nonneg parts : (forall C, In C parts -> funded C) -> 0 <= sum purse parts.
Proof.
  intros all. apply sum_nonneg. intros C ?%all. now apply (purse_disjoint C []); [|constructor|].
Qed.

Lemma components_funded B C :
  (forall b, In b B -> tight I lambda y b) -> In C (components I B) -> funded C.
Proof.
  intros tights HC. split; [now apply (components_partition I B)|].
  intros b ?%(component_incl I B C HC). auto.
Qed.

(** The ball [star] weighs nothing, and every other its radius. *)
Definition ball_eq_dec (a b : ball) : {a = b} + {a <> b}.
Proof. decide equality; [repeat decide equality | apply point_eq_dec]. Defined.
Definition load (star b : ball) : Q := if ball_eq_dec b star then 0 else radius b.

Lemma purses_pay star parts : (forall C, In C parts -> funded C) -> forall D,
  disjoint I D -> incl D (star :: concat parts) -> sum (load star) D <= sum purse parts.
Proof.
  induction parts as [|C parts IH]; intros all D separate within.
  - rewrite (sum_le _ (fun _ => 0)), sum_constant; [simpl; lra|]. intros b [<-|[]]%within.
    unfold load. now destruct (ball_eq_dec star star).
  - set (here b := if in_dec ball_eq_dec b C then true else false).
    assert (mine : incl (filter here D) C).
    { intros b [_ Hb]%filter_In. unfold here in Hb. now destruct (in_dec _ b C). }
    assert (own : funded C) by auto with datatypes.
    rewrite (sum_split _ here), sum_cons. apply Qplus_le_compat.
    + rewrite <- (purse_disjoint C _ own (pairs_filter _ here D separate) mine). apply sum_le.
      intros b [?%column_valid _]%mine%own. unfold load. destruct (ball_eq_dec b star); lra.
    + apply IH; [auto with datatypes | now apply pairs_filter |].
      intros b [Hb%within elsewhere]%filter_In. unfold here in elsewhere. simpl in *.
      rewrite in_app_iff in Hb. destruct (in_dec _ b C); [easy | tauto].
Qed.

End Purses.
