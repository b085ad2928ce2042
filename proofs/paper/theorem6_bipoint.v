(** Theorem 6: ROUND, CONSOLIDATE and Fill turn the end of the search into a bipoint. *)

From Refmsr.paper Require Export fill guess lemma9_consolidate.

Section Bipoint.
Context `{Metric} (I : residual) (consolidating : bool) (lambda : Q) (y : point -> Q).
Hypothesis cap_nonneg : 0 <= cap I.
Hypothesis targets_allowed : incl (targets I) (centers I).

(** What every ball of either half satisfies. A ball meets itself when it holds a target. *)
Definition admissible (b : ball) : Prop :=
  (In (center b) (centers I) /\ 0 <= radius b <= stretch consolidating * cap I) /\
    meets I b b = true.

Lemma column_admissible b : column I b -> admissible b.
Proof.
  intros is_column. split; [|now apply column_meets_itself].
  apply column_valid in is_column as [? ?]. split; [assumption|].
  destruct consolidating; simpl; lra.
Qed.

Lemma consolidated_admissible A B :
  incl A (if consolidating then targets I else []) -> (forall b, In b B -> column I b) ->
  forall b, In b (consolidate I lambda A B) -> admissible b.
Proof.
  intros anchors columns b [old | [anchor%anchors size]]%consolidated_ball;
    [auto using column_admissible|].
  unfold admissible. destruct consolidating; [|easy]. pose proof (dist_self (center b)).
  rewrite meets_iff, size. simpl. repeat split; [auto | lra | lra |].
  exists (center b). intuition lra.
Qed.

(** Two LP solutions, complementary to one dual, whose roundings lie on either side of k'.
    The early return has [x1 = x2]; [A = []] leaves CONSOLIDATE out. *)
Definition from_lp (B1 B2 : list ball) : Prop :=
  exists x1 x2 rounded1 rounded2 A,
    dual_feasible I lambda y /\ complementary I lambda y x1 /\ complementary I lambda y x2 /\
    rounds I x1 rounded1 /\ rounds I x2 rounded2 /\
    incl A (if consolidating then targets I else []) /\
    (length (consolidate I lambda A rounded2) <= budget I <= length rounded1)%nat /\
    fills I rounded1 (consolidate I lambda A rounded2) (B1, B2).

Variables B1 B2 : list ball.
Hypothesis computed : from_lp B1 B2.

Theorem bipoint_from_lp : bipoint I consolidating lambda y B1 B2.
Proof.
  destruct computed as (x1 & x2 & R1 & R2 & A & dual & optimal1 & optimal2 & rounded1 & rounded2
                        & anchors & [few many] & filled).
  pose proof (fun b => rounded_column I x1 R1 rounded1 b (proj1 optimal1)) as columns1.
  pose proof (fun b => rounded_column I x2 R2 rounded2 b (proj1 optimal2)) as columns2.
  apply (fill I lambda y) in filled as (grown & source & size2 & paid2 & outcome);
    [| intros b; now apply theorem8_tight with x1 | exact few |
      now apply consolidated_paid with x2].
  assert (admissible2 : forall b, In b B2 -> admissible b).
  { intros b [?|?]%source%in_app_iff; eauto using column_admissible, consolidated_admissible. }
  assert (half2 : half I consolidating lambda y B2).
  { split; [apply admissible2|]. split; [|now apply paid_total].
    intros j Hj. apply covered_incl with (1 := incl_map triple grown).
    now apply lemma9_5 with y x2. }
  assert (half1 : half I consolidating lambda y R1).
  { split; [intros b ?; now apply column_admissible, columns1|]. split.
    - intros j. apply (theorem8_cover I x1 R1 rounded1), optimal1.
    - rewrite charge_eq. now apply theorem8_lmp with x1. }
  destruct outcome as [[-> meet] | [-> full]]; unfold bipoint; [tauto|].
  assert (all_meet I B2 B2) by (intros b Hb; exists b; split; [|apply admissible2]; exact Hb).
  intuition lia.
Qed.

Theorem theorem6_sizes : (length B2 <= budget I <= length B1)%nat.
Proof. apply bipoint_from_lp. Qed.

Theorem theorem6_meets b : In b B1 -> exists b', In b' B2 /\ meets I b b' = true.
Proof. apply bipoint_from_lp. Qed.

Lemma halves B : B = B1 \/ B = B2 -> half I consolidating lambda y B.
Proof. intros [-> | ->]; apply bipoint_from_lp. Qed.

Theorem theorem6_radius B b :
  B = B1 \/ B = B2 -> In b B -> radius b <= stretch consolidating * cap I.
Proof. intros (valid & _)%halves Hb. now apply valid. Qed.

Theorem theorem6_cover B j :
  B = B1 \/ B = B2 -> In j (targets I) -> covered (map triple B) j = true.
Proof. intros (_ & covers & _)%halves. apply covers. Qed.

Theorem theorem6_cost B : B = B1 \/ B = B2 -> cost B + lambda * count B <= sum y (targets I).
Proof. intros (_ & _ & total)%halves. now rewrite <- charge_eq. Qed.

End Bipoint.

Lemma rounding_counts `{Metric} I : spread I 0 -> counting I (rounds I).
Proof.
  intros many x primal. split; [|intros; now apply search_start with x].
  destruct (sort_exists radius (map fst x)) as (sorted & ? & ?).
  exists (round I sorted). now apply round_rounds.
Qed.

Section Outcome.
Context `{Metric} (I : residual) (consolidating : bool).
Hypothesis instance : searchable I.

Lemma paper_invariant A s : paper_search I consolidating A s ->
  invariant I (rounds I) consolidating (returns_early I consolidating A) s.
Proof. intros [_ run]. apply search_invariant; trivial. apply rounding_counts, instance. Qed.

Lemma returns_early_iff A p : returns_early I consolidating A p = true <->
  consolidating = true /\
  (length (consolidate I (multiplier p) A (pieces p)) <= budget I <= length (pieces p))%nat.
Proof. unfold returns_early. rewrite !andb_true_iff, !Nat.leb_le. tauto. Qed.

Lemma paper_progress : paper_rejects I consolidating \/ exists B1 B2, finds I consolidating B1 B2.
Proof.
  assert (paper_rejects I consolidating \/
          exists A, if consolidating then net I (2 * cap I) A else A = []) as [? | [A ?]]; [|auto|].
  { unfold paper_rejects. destruct consolidating, (net_or_spread I (2 * cap I)); eauto. }
  destruct (search_finishes I (rounds I) consolidating (returns_early I consolidating A) instance)
    as (s & run & done); [apply rounding_counts, instance|].
  assert (searched : paper_search I consolidating A s) by now split.
  pose proof (paper_invariant A s searched) as holds.
  destruct s as [| |low high here|p|]; try easy; [right | right | left; right; eauto].
  - destruct (fill_exists I (pieces low) (pieces high)) as [[B1 B2] ?]; [apply holds|].
    exists B1, B2, A. eauto 6.
  - destruct holds as [_ (_ & few & _)%returns_early_iff].
    destruct (fill_exists I (pieces p) _ few) as [[B1 B2] ?]. exists B1, B2, A. eauto.
Qed.

Lemma finds_bipoint B1 B2 :
  finds I consolidating B1 B2 -> exists lambda y, bipoint I consolidating lambda y B1 B2.
Proof.
  intros (A & [(low & high & p & searched & filled) | (p & searched & filled)]);
    exists (multiplier p), (dual p); apply bipoint_from_lp; try apply instance.
  - apply paper_invariant in searched as ((? & _) & ? & both).
    destruct (both low), (both high); auto.
    exists (primal low), (primal high), (pieces low), (pieces high), [].
    repeat (split; [easy || simpl; lia|]). exact filled.
  - destruct (paper_invariant _ _ searched) as [(? & ? & ?) [E ?]%returns_early_iff].
    exists (primal p), (primal p), (pieces p), (pieces p), A. destruct searched as [anchors _].
    rewrite E in *. destruct anchors. tauto.
Qed.

(** With CONSOLIDATE the search is never hopeless, by Lemma 9: only the precheck rejects. *)
Theorem completion_not_rejected B :
  (consolidating = true -> incl (centers I) (targets I)) ->
  paper_rejects I consolidating -> ~ completion I B.
Proof.
  intros centred [far | [A searched]]; [now apply precheck_reject|].
  destruct (paper_invariant _ _ searched) as (p & (top & dual & optimal & rounded) & late & many).
  pose proof (cap_is_nonneg I instance). rewrite <- not_true_iff_false, returns_early_iff in late.
  destruct searched as [anchors _], consolidating; simpl in top.
  - destruct late, anchors as (_ & few & reaches). split; [reflexivity|]. split; [|lia].
    apply lemma9_1; trivial; [lra | now apply (rounded_small I _ _ _ _ optimal) |].
    intros b Hb%(rounded_column I _ _ rounded b (proj1 optimal)). now apply centred, Hb.
  - apply (search_reject I _ _ dual (length (pieces p))); trivial; [lra|].
    pose proof (theorem8_lmp I _ _ rounded _ _ dual optimal).
    enough (0 <= cost (pieces p)) by (unfold count in *; lra).
    apply sum_nonneg, (rounded_small I _ _ _ _ optimal rounded).
Qed.

End Outcome.

Theorem theorem6 : theorem6_statement.
Proof.
  intros space metric k consolidating g G size guessed I many.
  assert (searchable I) by (apply (residual_searchable k g G); eauto using residual_leaves).
  split; [now apply paper_progress|]. split; [|now apply finds_bipoint].
  intros refused B. apply (completion_not_rejected I consolidating); trivial.
  now intros ->.
Qed.
