(** The graph lemma: some vertex reaches the vertex assigned to it, at a cost of its own weight and
    twice each other's, within 3 times the weight of the heaviest independent set.

    An induced path, the stem, grows from a heaviest vertex and ends in [u], [v]. Beyond it lie the
    vertices that touch none of the stem but [v], and there [v] leads on to the vertex assigned to
    [u]. If it also leads there to its own, the stem grows. If not, the two walks together cost at
    most 6 times an independent set, so one of [u] and [v] will do. *)

From Refmsr Require Export library.paths.

Section Center.
Context {V : Type} (touch : V -> V -> bool) (vertices : list V) (w : V -> Q).
Variables (assigned : V -> V -> Prop) (most : Q).
Hypothesis symmetric : forall a b, touch a b = touch b a.
Hypothesis whole : connected touch vertices.
Hypothesis nonneg : forall a, In a vertices -> 0 <= w a.
Hypothesis total : forall a, In a vertices -> exists b, In b vertices /\ assigned a b.
Hypothesis heaviest : forall I, independent touch I -> incl I vertices -> sum w I <= most.

Definition reaches (a b : V) (length : Q) : Prop :=
  exists p, walk touch a p b /\ incl p vertices /\ sum w p <= length.
Definition has_center : Prop :=
  exists a b length, In a vertices /\ assigned a b /\ reaches a b length /\
    w a + 2 * length <= 3 * most.

Lemma reaches_edge a b : touch a b = true -> In b vertices -> reaches a b (w b).
Proof. intros. exists [b]. repeat split; [assumption | now intros ? [<-|[]] | simpl; lra]. Qed.

Lemma reaches_trans a b c first second :
  reaches a b first -> reaches b c second -> reaches a c (first + second).
Proof.
  intros (p & path & ? & ?) (q & onward & ? & ?). exists (p ++ q). rewrite sum_app.
  split; [|split; [now apply incl_app | lra]]. clear - path onward. revert a path.
  induction p; simpl; [now intros ? -> | intuition].
Qed.

Lemma reaches_walk a p b : walk touch a p b -> incl p vertices -> reaches a b (sum w p).
Proof. exists p. auto using Qle_refl. Qed.

Lemma one_vertex a : In a vertices -> w a <= most.
Proof.
  intros Ha. rewrite <- (heaviest [a]); [simpl; lra | repeat constructor | now intros ? [<-|[]]].
Qed.

Lemma own_center a : In a vertices -> assigned a a -> has_center.
Proof.
  intros Ha own. exists a, a, 0. pose proof (one_vertex a Ha). pose proof (nonneg a Ha).
  repeat split; [assumption | assumption | now exists [] | lra].
Qed.

Lemma three_sets I J K :
  independent touch I -> independent touch J -> independent touch K ->
  incl (I ++ J ++ K) vertices ->
  (forall a b, In a I -> In b (J ++ K) -> touch a b = false) ->
  (forall a b, In a J -> In b K -> touch a b = false) -> sum w I + sum w J + sum w K <= most.
Proof.
  intros. rewrite <- (heaviest (I ++ J ++ K)), !sum_app; [lra | | assumption].
  unfold independent. now rewrite !pairs_app.
Qed.

Section Stem.
Variable top : Q.
Hypothesis top_weight : forall a, In a vertices -> w a <= top.
Hypothesis top_small : top <= most.

(** [I] and [J] colour the stem alternately from its third vertex on; both also hold its first. *)
Record stem (beyond : V -> bool) (u v : V) (I J : list V) : Prop := {
  ends : In u vertices /\ In v vertices /\ touch u v = true;
  leads_on : exists x, assigned u x /\ linked touch (filter beyond vertices) v x;
  colours : independent touch I /\ independent touch J /\ incl I vertices /\ incl J vertices;
  both_heavy : 2 * top <= sum w I + sum w J;
  I_shielded : forall a b, In a I -> beyond b = true -> touch a b = false;
  J_shielded : forall a b, In a J -> beyond b = true -> touch v b = false -> touch a b = false;
  way_back : forall s, In s vertices -> beyond s = false ->
    exists length, reaches v s length /\ w v + length + top <= sum w I + sum w J + most }.

Definition further (beyond : V -> bool) (v b : V) : bool := beyond b && negb (touch v b).

Lemma further_smaller beyond v next l : In next l -> beyond next = true -> touch v next = true ->
  (length (filter (further beyond v) l) < length (filter beyond l))%nat.
Proof.
  intros (before & after & ->)%in_split there edge.
  assert (fewer : forall l, (length (filter (further beyond v) l) <= length (filter beyond l))%nat).
  { unfold further. induction l as [|a l]; simpl; [|destruct (beyond a), (touch v a); simpl]; lia. }
  pose proof (fewer before). pose proof (fewer after). rewrite !filter_app, !app_length. simpl.
  unfold further at 2. rewrite there, edge. simpl. lia.
Qed.

Lemma stem_grows beyond u v I J x :
  stem beyond u v I J -> assigned v x -> linked touch (filter beyond vertices) v x ->
  has_center \/ exists next, stem (further beyond v) v next J (next :: I) /\
    (length (filter (further beyond v) vertices) < length (filter beyond vertices))%nat.
Proof.
  intros [(_ & Hv & _) _ (? & ? & ? & ?) heavy shield_I shield_J back] own.
  intros ([|next p] & path & within & [chords _])%shorten.
  { left. apply (own_center v Hv). now rewrite path at 2. }
  right. exists next. destruct path as [edge path].
  apply incl_cons_inv in within as [[Hnext there]%filter_In within].
  split; [|now apply further_smaller with next]. pose proof (nonneg next Hnext).
  assert (return_ : reaches next v (w v)) by (apply reaches_edge; now rewrite 1?symmetric).
  unfold further. constructor; auto.
  - exists x. split; [exact own|]. exists p. split; [exact path|]. intros b Hb.
    apply filter_In. rewrite (chords b Hb), andb_true_r. now apply filter_In, within.
  - repeat apply conj; auto with datatypes. apply pairs_cons. split; [|assumption].
    intros a Ha. rewrite symmetric. auto.
  - simpl. lra.
  - intros a b Ha [? ?%negb_true_iff]%andb_true_iff. auto.
  - intros a b [<-|Ha] [? _]%andb_true_iff; auto.
  - intros s Hs [behind | near%negb_false_iff]%andb_false_iff.
    + destruct (back s Hs behind) as (length & ? & ?). exists (w v + length).
      split; [eauto using reaches_trans | simpl; lra].
    + exists (w v + w s). split; [eauto using reaches_trans, reaches_edge|].
      pose proof (top_weight v Hv). pose proof (top_weight s Hs). simpl. lra.
Qed.

(** The two walks of [u] and [v], when [v] cannot reach its vertex without going back. *)
Lemma stem_ends beyond u v I J x tail y s other :
  stem beyond u v I J -> assigned u x -> assigned v y -> In s vertices -> beyond s = false ->
  walk touch v tail x -> incl tail (filter beyond vertices) -> chordless touch (v :: tail) ->
  walk touch s other y -> incl other (filter beyond vertices) -> chordless touch other ->
  (forall b, In b other -> forall a, In a (v :: tail) -> touch a b = false) -> has_center.
Proof.
  intros [(Hu & Hv & edge) _ (? & ? & ? & ?) _ shield_I shield_J back] ? ? Hs behind.
  intros path within [chords induced] path' within' induced' separate.
  assert (member : forall b, In b tail \/ In b other -> In b vertices /\ beyond b = true)
    by (intros b ?; apply filter_In; intuition).
  destruct (back s Hs behind) as (length & way & ?).
  destruct (alternate touch w _ induced) as (odd & even & ? & ? & ? & ? & ?).
  destruct (alternate touch w _ induced') as (odd' & even' & ? & ? & ? & ? & ?).
  assert (incl even tail /\ incl even' other) as []
    by (destruct tail, other; simpl in *; auto with datatypes).
  assert (sum w I + sum w odd + sum w odd' <= most).
  { apply three_sets; auto with datatypes.
    - intros b [?|[?|?]%in_app_iff]%in_app_iff; [auto | apply member; auto..].
    - intros a b ? [?|?]%in_app_iff; apply shield_I, member; auto. }
  assert (sum w J + sum w even + sum w even' <= most).
  { apply three_sets; auto with datatypes.
    - intros b [?|[?|?]%in_app_iff]%in_app_iff; [auto | apply member; auto..].
    - intros a b ? [?|?]%in_app_iff; apply shield_J; auto with datatypes; apply member; auto. }
  apply reaches_walk in path, path'; try (intros b ?; apply member; auto).
  pose proof (top_weight u Hu). pose proof (top_weight v Hv).
  destruct (Qlt_le_dec (3 * most) (w u + 2 * (w v + sum w tail)));
    [exists v, y, (length + sum w other) | exists u, x, (w v + sum w tail)];
    repeat apply conj; eauto using reaches_trans, reaches_edge. lra.
Qed.

Lemma stem_step beyond u v I J : stem beyond u v I J ->
  has_center \/ exists next, stem (further beyond v) v next J (next :: I) /\
    (length (filter (further beyond v) vertices) < length (filter beyond vertices))%nat.
Proof.
  intros state. destruct (ends _ _ _ _ _ state) as (_ & Hv & _), (total v Hv) as (y & Hy & own).
  destruct (last_exit touch beyond _ _ _ (whole v y Hv Hy)) as [? | (s & Hs & behind & way)];
    [eauto using stem_grows|].
  destruct (leads_on _ _ _ _ _ state) as (x & ? & (tail & path & within & ?)%shorten).
  apply shorten in way as (other & path' & within' & _ & ?).
  destruct (all_or_one (fun b => forall a, In a (v :: tail) -> touch a b = false)
              (fun b => exists a, In a (v :: tail) /\ touch a b = true) other)
    as [separate | (b & Hb & a & Ha & edge)].
  - intros b _. apply all_or_one. intros a _. destruct (touch a b); auto.
  - left. now apply (stem_ends beyond u v I J x tail y s other).
  - apply (stem_grows beyond u v I J y state own), linked_trans with a.
    + now apply (linked_incl _ _ _ _ _ within), (walk_through touch v tail x a).
    + apply linked_step with b; auto.
      apply (linked_incl _ _ _ _ _ within'), (walk_through touch s other y b); auto with datatypes.
Qed.

Lemma stem_has_center beyond : forall u v I J, stem beyond u v I J -> has_center.
Proof.
  induction beyond as [beyond IH] using (induction_ltof1 _ (fun b => length (filter b vertices))).
  intros u v I J [? | (next & state & smaller)]%stem_step; [assumption|].
  exact (IH _ smaller _ _ _ _ state).
Qed.
End Stem.

Theorem center_lemma : vertices <> [] -> has_center.
Proof.
  intros (h & Hh & top)%(maximum_exists w). destruct (total h Hh) as (x & Hx & own).
  destruct (shorten _ _ _ _ (whole h x Hh Hx)) as ([|v p] & path & within & [chords _]).
  { apply (own_center h Hh). now rewrite path at 2. }
  destruct path as [edge path]. apply incl_cons_inv in within as [Hv within].
  pose proof (one_vertex h Hh).
  apply (stem_has_center (w h) top ltac:(assumption) (fun b => negb (touch h b)) h v [h] [h]).
  constructor; auto.
  - exists x. split; [exact own|]. exists p. split; [exact path|]. intros b Hb.
    apply filter_In. rewrite (chords b Hb). auto.
  - repeat split; try (now intros ? [<-|[]]); repeat constructor.
  - simpl. lra.
  - now intros _ b [<-|[]] ?%negb_true_iff.
  - now intros _ b [<-|[]] ?%negb_true_iff.
  - (* From [v] straight to [s], or else through [h], and then [v] and [s] are independent. *)
    intros s Hs near%negb_false_iff. destruct (touch v s) eqn:direct.
    + exists (w s). split; [now apply reaches_edge|].
      pose proof (top v Hv). pose proof (top s Hs). simpl. lra.
    + exists (w h + w s). split; [apply reaches_trans with h; apply reaches_edge; congruence|].
      lapply (heaviest [v; s]); [|now repeat constructor]. intros pair.
      lapply pair; [simpl; lra | now intros ? [<-|[<-|[]]]].
Qed.

End Center.
