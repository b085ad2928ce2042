(** The search for lambda, counting components, stops with two supports that one dual pays for. *)

From Refmsr Require Export components.connected paper.search_stops.

Section Tight.
Context `{Metric} (I : residual).

Definition tight (lambda : Q) (y : point -> Q) (b : ball) : Prop :=
  column I b /\ weight I y (inside b) == radius b + lambda.

Theorem support_tight lambda y x b :
  dual_feasible I lambda y -> complementary I lambda y x -> In b (map fst x) -> tight lambda y b.
Proof.
  intros dual optimal Hb.
  split; [now apply (support_column I x b (proj1 optimal)) |
    now apply complementary_slackness with x].
Qed.

Lemma flat_family C a b : family I C -> (forall c, In c C -> radius c <= 0) -> In a C -> In b C ->
  dist (center a) (center b) <= 0.
Proof.
  intros [_ whole] flat Ha Hb. generalize Ha. pattern a.
  apply (linked_induction (meets I) C _ b); [now rewrite dist_self | | auto].
  intros c d ?%meets_dist Hd _ closer%(fun H => H Hd) ?%flat. apply flat in Hd.
  rewrite (dist_triangle _ (center d)). lra.
Qed.

Lemma components_count : spread I 0 -> counting I (fun x parts => parts = components I (map fst x)).
Proof.
  intros many x primal. split; [eauto|]. intros _ -> flat.
  apply (spread_needs I (fun C j => covered C j = true) 0 _ many).
  - intros j Hj. now apply component_covers, (support_covers I).
  - intros C i j HC (a & Ha & ?)%covered_iff (b & Hb & ?)%covered_iff.
    assert (flat' : forall c, In c C -> radius c <= 0)
      by (intros c ?%(component_incl I _ C HC); auto).
    pose proof (flat_family C a b (proj1 (proj2 (components_partition I _)) C HC) flat' Ha Hb).
    apply flat' in Ha, Hb. rewrite (dist_via (center a)), (dist_triangle _ (center b) j). lra.
Qed.

Lemma components_invariant s : searchable I -> components_search I s ->
  invariant I (fun x parts => parts = components I (map fst x)) false (fun _ => false) s.
Proof.
  intros instance. apply search_invariant; [assumption | apply components_count, instance].
Qed.

End Tight.
