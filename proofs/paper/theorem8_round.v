(** ROUND (Algorithm 2) and Theorem 8. *)

From Refmsr Require Export paper.lemma5_lower_bound.

Section Round.
Context `{Metric} (I : residual).

(** ** The loop as printed satisfies [rounds], however ties are sorted *)

Definition consider (kept : list ball) (b : ball) : list ball :=
  if existsb (meets I b) kept then kept else kept ++ [b].
Definition round (sorted : list ball) : list ball := fold_left consider sorted [].

Lemma column_meets_itself b : column I b -> meets I b b = true.
Proof. intros (_ & _ & j & Hj & ?%inside_iff). apply meets_iff. eauto. Qed.

Lemma round_invariant sorted :
  descending radius sorted -> (forall b, In b sorted -> meets I b b = true) ->
  incl (round sorted) sorted /\ disjoint I (round sorted) /\
  forall b, In b sorted ->
    exists b', In b' (round sorted) /\ meets I b b' = true /\ radius b <= radius b'.
Proof.
  induction sorted as [|last earlier IH] using rev_ind; [repeat split; easy || constructor|].
  intros (order & _ & smallest)%pairs_app nonempty.
  destruct IH as (subset & apart & blocked); auto with datatypes.
  unfold round. rewrite fold_left_app. fold (round earlier). simpl. unfold consider.
  destruct (existsb (meets I last) (round earlier)) eqn:blocker; repeat split; auto with datatypes.
  - apply existsb_exists in blocker as (b' & Hb' & meet).
    intros b [Hb|[<-|[]]]%in_app_iff; [auto|]. exists b'. auto 6 with datatypes.
  - apply pairs_app. repeat split; [exact apart | repeat constructor |].
    intros b b' Hb [<-|[]]. rewrite meets_symmetric. now apply (existsb_false _ (round earlier)).
  - intros b [(b' & ? & ?)%blocked|[<-|[]]]%in_app_iff; [exists b' | exists last];
      auto 6 using Qle_refl with datatypes.
Qed.

Theorem round_rounds x sorted :
  primal_feasible I x -> Permutation (map fst x) sorted -> descending radius sorted ->
  rounds I x (round sorted).
Proof.
  intros [support _] same order.
  destruct (round_invariant sorted order) as (subset & apart & blocked).
  { intros b. rewrite <- same. intros (e & <- & He)%in_map_iff.
    now apply column_meets_itself, support. }
  repeat split; [|exact apart|]; intros b; rewrite same; auto.
Qed.

(** ** Theorem 8 *)

Variables (x : list (ball * Q)) (B : list ball).
Hypothesis rounded : rounds I x B.

Theorem theorem8_disjoint : disjoint I B.
Proof. apply rounded. Qed.

Lemma rounded_column b : primal_feasible I x -> In b B -> column I b.
Proof. intros primal Hb%(proj1 rounded). now apply support_column with x. Qed.

Theorem theorem8_radius b : primal_feasible I x -> In b B -> 0 <= radius b <= cap I.
Proof. intros. now apply column_valid, rounded_column. Qed.

Theorem theorem8_tight lambda y b :
  dual_feasible I lambda y -> complementary I lambda y x -> In b B ->
  weight I y (inside b) == radius b + lambda.
Proof. intros dual optimal Hb%(proj1 rounded). now apply complementary_slackness with x. Qed.

Theorem theorem8_cover j :
  primal_feasible I x -> In j (targets I) -> covered (map triple B) j = true.
Proof.
  intros primal (b & Hb & close)%(support_covers I x j primal)%covered_iff.
  apply rounded in Hb as (b' & Hb' & meet%meets_dist & larger).
  apply tripled_iff. exists b'. split; [exact Hb'|]. rewrite (dist_via (center b)). lra.
Qed.

(** The dual weight inside the balls [C] pays for them. CONSOLIDATE and Fill keep this true. *)
Definition paid lambda y (C : list ball) : Prop := charge lambda C <= weight I y (covered C).

Lemma weight_union y b C :
  existsb (meets I b) C = false ->
  weight I y (covered (b :: C)) == weight I y (inside b) + weight I y (covered C).
Proof.
  intros apart. rewrite (weight_apart I y [b] C).
  - unfold weight. now rewrite (filter_ext _ (inside b) (fun j => orb_false_r _)).
  - intros a c [<-|[]]. now apply existsb_false.
Qed.

Lemma disjoint_tight_paid lambda y C :
  disjoint I C -> (forall b, In b C -> weight I y (inside b) == radius b + lambda) ->
    paid lambda y C.
Proof.
  unfold paid. induction C as [|b C IH].
  - intros _ _. unfold weight. rewrite sum_filter. simpl. rewrite sum_constant. lra.
  - intros [apart%existsb_false rest]%pairs_cons tight.
    rewrite (weight_union y b C apart), tight, <- IH; auto with datatypes. reflexivity.
Qed.

Lemma paid_total lambda y C :
  dual_feasible I lambda y -> paid lambda y C -> charge lambda C <= sum y (targets I).
Proof. intros (_ & nonneg & _) covered_by_dual. now rewrite <- (sum_filter_le y (covered C)). Qed.

Lemma rounded_paid lambda y :
  dual_feasible I lambda y -> complementary I lambda y x -> paid lambda y B.
Proof. intros. apply disjoint_tight_paid; auto using theorem8_disjoint, theorem8_tight. Qed.

(** ROUND preserves the Lagrange multiplier: cost(B) + lambda |B| <= OPT_LP(lambda). *)
Theorem theorem8_lmp lambda y :
  dual_feasible I lambda y -> complementary I lambda y x ->
  cost B + lambda * count B <= sum y (targets I).
Proof. intros. rewrite <- charge_eq. auto using paid_total, rounded_paid. Qed.

End Round.
