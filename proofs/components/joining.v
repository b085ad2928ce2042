(** Adding the balls of x2 to those of x1, in any order, brings the components down to k'. *)

From Refmsr Require Export components.tight.

Section Joining.
Context `{Metric} (I : residual).

(** Each component of both supports holds a whole component of the second, as that covers X'. *)
Lemma fewer_components cover B :
  incl cover B -> (forall j, In j (targets I) -> covered cover j = true) ->
  (forall b, In b B -> column I b) -> (length (components I B) <= length (components I cover))%nat.
Proof.
  intros within covers columns. destruct (components_partition I B) as (_ & families & separate).
  pose proof (proj1 (proj2 (components_partition I cover))) as families'.
  apply (pigeonhole (fun C K => incl K C)).
  - intros C HC. destruct (families C HC) as [? _], C as [|a C]; [easy|].
    destruct (columns a) as (_ & _ & j & Hj & ?%inside_iff);
      [apply (component_incl I B _ HC); now left|].
    destruct (component_covers I cover j (covers j Hj)) as (K & HK & (b & Hb & ?)%covered_iff).
    exists K. split; [exact HK|]. apply (component_absorbs I B _ K a b); auto with datatypes.
    + apply incl_tran with cover; [now apply (component_incl I) | exact within].
    + apply meets_iff. eauto.
  - revert separate. apply pairs_weaken. intros C C' HC _ far K [? _]%families' first second.
    destruct K as [|b K]; [easy|]. apply incl_cons_inv in first as [first _], second as [second _].
    specialize (far b b first second). rewrite column_meets_itself in far; [easy|].
    now apply columns, (component_incl I B C).
Qed.

(** [second] lists the support of x2, the last to be added first. *)
Theorem joining first second :
  (forall b, In b (second ++ first) -> column I b) ->
  (forall j, In j (targets I) -> covered second j = true) ->
  (length (components I second) <= budget I < length (components I first))%nat ->
  exists later star added, second = later ++ star :: added /\
    let before := components I (added ++ first) in
    (length (join I star before) <= budget I < length before)%nat.
Proof.
  intros columns covers [few many].
  rewrite <- (fewer_components second (second ++ first)) in few; auto with datatypes.
  clear columns covers. induction second as [|b second IH]; [simpl in few; lia|].
  destruct (le_lt_dec (length (components I (second ++ first))) (budget I)) as [already|].
  - destruct (IH already) as (later & star & added & -> & ?). now exists (b :: later), star, added.
  - now exists [], b, second.
Qed.

Lemma components_progress :
  searchable I -> components_search I Hopeless \/ exists parts, joins I parts.
Proof.
  intros instance.
  pose proof (components_count I (targets_are_many I instance)) as counted.
  destruct (search_finishes I _ false (fun _ => false) instance counted) as (s & run & done).
  pose proof (components_invariant I s instance run) as holds.
  destruct s as [| |low high here|p|]; try easy; [right | now destruct holds | now left].
  destruct holds as (_ & sizes & both).
  destruct (both low) as [[first _] E], (both high) as [[second _] E']; auto.
  rewrite E, E' in sizes.
  apply joining in sizes as (later & star & added & split & sizes).
  - eexists. exists low, high, here, added, star. split; [exact run|].
    split; [rewrite split; auto with datatypes | now split].
  - intros b [?|?]%in_app_iff; eauto using support_column.
  - intros j. now apply support_covers.
Qed.

End Joining.
