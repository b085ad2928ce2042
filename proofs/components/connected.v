(** [components] splits balls into connected families, of which no two share a target. *)

From Refmsr Require Export library.metric library.paths.

Section Connected.
Context `{Metric} (I : residual).

Definition family (C : list ball) : Prop := C <> [] /\ connected (meets I) C.

Lemma join_permutation b parts : Permutation (concat (join I b parts)) (b :: concat parts).
Proof.
  simpl. apply perm_skip. rewrite <- concat_app, <- (map_id (_ ++ _)), <- flat_map_concat_map.
  now rewrite filter_permutation, flat_map_concat_map, map_id.
Qed.

Lemma join_family b parts : (forall C, In C parts -> family C) ->
  family (b :: concat (filter (existsb (meets I b)) parts)).
Proof.
  intros families. split; [easy|]. set (K := b :: _).
  assert (hub : forall a, In a K -> linked (meets I) K a b /\ linked (meets I) K b a).
  { intros a [<- | (C & HC & Ha)%in_concat]; [split; apply linked_self|].
    assert (incl C K) by (intros c ?; right; apply in_concat; eauto).
    apply filter_In in HC as [[_ whole]%families (c & Hc & meet)%existsb_exists].
    split; apply linked_trans with c; eauto using linked_incl, linked_step, linked_self.
    apply linked_step with b; [now rewrite meets_symmetric | now left | apply linked_self]. }
  intros a c [? _]%hub [_ ?]%hub. now apply linked_trans with b.
Qed.

Lemma same_or_apart parts C C' : ForallOrdPairs (apart I) parts -> In C parts -> In C' parts ->
  C = C' \/ apart I C C'.
Proof.
  intros separate HC HC'. destruct (ForallOrdPairs_In separate C C' HC HC') as [?|[?|far]]; auto.
  right. intros a b ? ?. rewrite meets_symmetric. auto.
Qed.

Lemma join_apart b parts :
  ForallOrdPairs (apart I) parts -> ForallOrdPairs (apart I) (join I b parts).
Proof.
  intros separate. apply pairs_cons. split; [|now apply pairs_filter].
  intros C' [HC' missed%negb_true_iff]%filter_In a c [<- | (C & [HC met]%filter_In & Ha)%in_concat].
  - now apply existsb_false.
  - destruct (same_or_apart parts C C' separate HC HC') as [->|far]; [congruence | now apply far].
Qed.

Theorem components_partition B :
  Permutation (concat (components I B)) B /\ (forall C, In C (components I B) -> family C) /\
  ForallOrdPairs (apart I) (components I B).
Proof.
  induction B as [|b B (same & families & separate)]; [repeat split; easy || constructor|].
  change (components I (b :: B)) with (join I b (components I B)).
  split; [now rewrite join_permutation, same|]. split; [|now apply join_apart].
  intros C [<- | [? _]%filter_In]; auto using join_family.
Qed.

Lemma in_components B b : In b B <-> exists C, In C (components I B) /\ In b C.
Proof. now rewrite <- in_concat, (proj1 (components_partition B)). Qed.

Lemma component_incl B C : In C (components I B) -> incl C B.
Proof. intros HC b Hb. apply in_components. eauto. Qed.

Lemma component_covers B j : covered B j = true ->
  exists C, In C (components I B) /\ covered C j = true.
Proof.
  intros (b & (C & ? & ?)%in_components & ?)%covered_iff. exists C. rewrite covered_iff. eauto.
Qed.

(** A component holds every family that it meets. *)
Lemma component_absorbs B C K a b : In C (components I B) -> family K -> incl K B ->
  In a C -> In b K -> meets I a b = true -> incl K C.
Proof.
  intros HC [_ whole] within Ha Hb meet.
  assert (closed : forall a c, In a C -> In c B -> meets I a c = true -> In c C).
  { clear - HC. intros a c Ha (C' & HC' & Hc)%in_components meet.
    destruct (same_or_apart _ C C' (proj2 (proj2 (components_partition B))) HC HC') as [->|far];
      [assumption | now rewrite far in meet]. }
  intros c Hc. generalize Hc. pattern c. apply (linked_induction (meets I) K _ b); [eauto | | auto].
  intros d e ?%(eq_trans (meets_symmetric I e d)) ? _ ? ?. eauto.
Qed.

End Connected.
