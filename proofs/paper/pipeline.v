(** The groups, their cheapest balls and LP-Choose have an outcome for every bipoint. *)

From Refmsr.paper Require Export group_bound knapsack.

Section Pipeline.
Context `{Metric} (I : residual).

Lemma grouping_ignores_z B1 B2 gs gs' :
  Permutation (map (with_z 0) gs') (map (with_z 0) gs) -> grouping I B1 B2 gs ->
    grouping I B1 B2 gs'.
Proof.
  intros same (partition & [unused leaders] & valid). split; [|split].
  - apply (Permutation_flat_map members) in same. rewrite <- partition, !flat_map_concat_map.
    now rewrite !flat_map_concat_map, !map_map in same.
  - exists unused. apply (Permutation_map leader) in same. rewrite !map_map in same.
    rewrite <- leaders. now apply Permutation_app_tail.
  - intros g Hg%(in_map (with_z 0)). rewrite same in Hg.
    apply in_map_iff in Hg as (h & [= <- <- _] & Hh). auto.
Qed.

Lemma cheaper_exists {A} (price : A -> Q) one other : exists result, cheaper price one other result.
Proof.
  destruct (Qlt_le_dec (price one) (price other)); [exists one | exists other];
    (split; [auto | lra]).
Qed.

Lemma groups_and_choice consolidating lambda y B1 B2 factor price :
  centers I <> [] -> bipoint I consolidating lambda y B1 B2 ->
    (forall w g, price (with_z w g) = price g) ->
  exists gs, grouping I B1 B2 gs /\ (forall g, In g gs -> cheapest I g) /\ chosen I factor price gs.
Proof.
  intros [around least]%(smallest_exists I) (_ & [few%of_nat_le _] & meet & _) ignores.
  set (merge N := around (territory I N)).
  destruct (groups I (fun b N => Group b N (merge N) 0)) with B2 B1 as (gs & grouped & built); auto.
  destruct (choice_exists I factor price ignores gs) as (gs' & same & choice).
  { apply grouped. }
  { now rewrite (leaders_count I B1 B2 gs grouped). }
  exists gs'. split; [now apply grouping_ignores_z with gs|]. split; [|exact choice].
  intros g Hg%(in_map (with_z 0)). change (cheapest I (with_z 0 g)). rewrite same in Hg.
  apply in_map_iff in Hg as (h & <- & Hh). rewrite (built h Hh). apply least.
Qed.

Theorem steps_exist consolidating lambda y B1 B2 :
  centers I <> [] -> bipoint I consolidating lambda y B1 B2 ->
  (exists rest, radii_rest I B1 B2 rest) /\ exists rest, diameters_rest I B1 B2 rest.
Proof.
  intros nonempty is_bipoint. split.
  - destruct (groups_and_choice _ _ _ _ _ 3 (fun g => radius (merged g)) nonempty is_bipoint)
      as (gs & ? & ? & ?); trivial.
    destruct (cheaper_exists cost (map triple B2) (assemble triple merged gs)) as [rest ?].
    now exists rest, gs.
  - destruct (groups_and_choice _ _ _ _ _ 6 (fun g => diameter (territory I (members g)))
        nonempty is_bipoint)
      as (gs & ? & _ & ?); trivial.
    edestruct (cheaper_exists (sum diameter)) as [rest ?]. exists rest, gs. eauto.
Qed.

End Pipeline.
