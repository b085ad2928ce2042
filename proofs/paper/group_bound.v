(** The radius of the cheapest ball that covers a group's tripled members. *)

From Refmsr Require Export paper.cases.selection.

Section Bounds.
Context `{Metric} (I : residual).
Hypothesis targets_allowed : incl (targets I) (centers I).

Variable g : group.
Hypothesis good : proper I g.
Hypothesis least : cheapest I g.

(** The merged ball is no larger than any other that suffices. *)
Theorem group_cheapest (s : shape I g) i r : suffices s i r -> radius (merged g) <= r.
Proof.
  intros [allowed_center covers]. rewrite (proj2 least i allowed_center). apply largest_le; trivial.
  rewrite (dist_nonneg i (i3 s)). apply covers, in_territory. split; [apply i3_target|].
  exists (top g s). split; [rewrite (top_and_others g s); now left|].
  pose proof (i3_in_top g s). pose proof (dist_nonneg (center (top g s)) (i3 s)). lra.
Qed.

(** The paper's bound, by its four cases. *)
Theorem group_bound : radius (merged g) <= (11#8) * radius (leader g) + 3 * cost (members g).
Proof.
  destruct (shape_exists g good) as [s]. pose proof (shape_radii s).
  change (radius (leader g)) with (R1 s).
  destruct (cases_exhaustive s) as [case%case1 | [case%case2 | [case%case3 | case%case4]]]; trivial;
    destruct case as [?%group_cheapest ?]; lra.
Qed.

(** The same three centres give 5/4 once C >= R2 + R3 is used throughout. *)
Theorem group_bound_sharp : radius (merged g) <= (5#4) * radius (leader g) + 3 * cost (members g).
Proof.
  destruct (shape_exists g good) as [s]. pose proof (shape_radii s).
  change (radius (leader g)) with (R1 s).
  pose proof (group_cheapest s _ _ (center_i1 s)) as at_i1. unfold radius1 in at_i1.
  pose proof (group_cheapest s _ _ (center_i2 s)) as at_i2%Q.max_le_iff.
  pose proof (group_cheapest s _ _ (center_i3 s targets_allowed)) as at_i3%Q.max_le_iff.
  lra.
Qed.

Theorem group_bound_21 :
  (forall b, In b (leader g :: members g) -> radius b <= 3 * cap I) ->
    radius (merged g) <= 21 * cap I.
Proof.
  intros small. destruct (shape_exists g good) as [s]. pose proof (shape_radii s).
  assert (R1 s <= 3 * cap I) by (apply small; now left).
  assert (R2 s <= 3 * cap I) by (apply small; right; rewrite (top_and_others g s); now left).
  rewrite (group_cheapest s _ _ (center_i1 s)). unfold radius1. lra.
Qed.

End Bounds.
