(** Walks and independent sets in a graph. Two vertices touch if they are equal or adjacent. *)

From Refmsr Require Export library.lists.

Section Paths.
Context {V : Type} (touch : V -> V -> bool).
Hypothesis symmetric : forall a b, touch a b = touch b a.

(** A walk from [a] to [b], where [p] lists the vertices after [a]. *)
Fixpoint walk (a : V) (p : list V) (b : V) : Prop :=
  match p with [] => a = b | c :: q => touch a c = true /\ walk c q b end.
Definition linked (vertices : list V) (a b : V) : Prop := exists p, walk a p b /\ incl p vertices.
Definition connected (vertices : list V) : Prop :=
  forall a b, In a vertices -> In b vertices -> linked vertices a b.
Definition independent : list V -> Prop := ForallOrdPairs (fun a b => touch a b = false).

Lemma linked_self vertices a : linked vertices a a.
Proof. now exists []. Qed.

Lemma linked_step vertices a b c :
  touch a b = true -> In b vertices -> linked vertices b c -> linked vertices a c.
Proof. intros ? ? (p & ? & ?). exists (b :: p). simpl. auto with datatypes. Qed.

Lemma linked_induction vertices (P : V -> Prop) b :
  P b -> (forall a c, touch a c = true -> In c vertices -> linked vertices c b -> P c -> P a) ->
  forall a, linked vertices a b -> P a.
Proof.
  intros last before a (p & path & within). revert a path.
  induction p as [|c p IH]; [now intros a ->|]. intros a [? path].
  apply incl_cons_inv in within as [? within]. apply (before a c); auto. now exists p.
Qed.

Lemma linked_trans vertices a b c :
  linked vertices a b -> linked vertices b c -> linked vertices a c.
Proof. intros first second. revert a first. apply linked_induction; eauto using linked_step. Qed.

Lemma linked_incl vertices more a b : incl vertices more -> linked vertices a b -> linked more a b.
Proof. intros ? (p & ? & ?). exists p. eauto using incl_tran. Qed.

(** A walk holds a walk to its end from each of its vertices, and from its start to each. *)
Lemma walk_through a p b c : walk a p b -> In c (a :: p) -> linked p a c /\ linked p c b.
Proof.
  revert a. induction p as [|d p IH]; intros a path [<-|Hc]; try easy;
    try (split; [apply linked_self | eexists; split; [exact path | easy]]).
  destruct path as [? path]. destruct (IH d path Hc).
  split; [apply linked_step with d; [assumption | now left |]|];
    apply linked_incl with p; auto with datatypes.
Qed.

(** A walk stays among the vertices that pass a test, from its start or after some that fails. *)
Lemma last_exit (test : V -> bool) vertices b a : linked vertices a b ->
  linked (filter test vertices) a b \/
  exists s, In s vertices /\ test s = false /\ linked (filter test vertices) s b.
Proof.
  revert a. apply linked_induction; [left; apply linked_self|].
  intros a c ? ? _ [stays | ?]; [|auto]. destruct (test c) eqn:?; [left | eauto].
  apply linked_step with c; trivial. now apply filter_In.
Qed.

(** ** Induced paths *)

Fixpoint chordless (p : list V) : Prop :=
  match p with
  | [] => True
  | a :: q => (forall c, In c (tl q) -> touch a c = false) /\ chordless q
  end.

Lemma attach a b p : forall c, walk c p b -> chordless (c :: p) ->
  existsb (touch a) (c :: p) = true ->
  exists q, walk a q b /\ incl q (c :: p) /\ chordless (a :: q).
Proof.
  induction p as [|d p IH]; intros c path induced some.
  { exists [c]. simpl in *. now rewrite orb_false_r in some. }
  destruct (existsb (touch a) (d :: p)) eqn:later.
  - destruct (IH d (proj2 path) (proj2 induced) later) as (q & ? & ? & ?).
    exists q. auto with datatypes.
  - exists (c :: d :: p). change (touch a c || existsb (touch a) (d :: p) = true) in some.
    rewrite later, orb_false_r in some. rewrite existsb_false in later. easy.
Qed.

Lemma shorten vertices b a : linked vertices a b ->
  exists p, walk a p b /\ incl p vertices /\ chordless (a :: p).
Proof.
  revert a. apply linked_induction; [now exists []|]. intros a c edge Hc _ (p & path & ? & induced).
  destruct (attach a b p c path induced) as (q & ? & ? & ?); [simpl; now rewrite edge|].
  exists q. split; [assumption|]. split; [|assumption]. eauto using incl_tran, incl_cons.
Qed.

(** The odd vertices of an induced path are independent, and so are the even ones. *)
Lemma alternate (w : V -> Q) p : chordless p ->
  exists odd even, independent odd /\ independent even /\ incl odd p /\ incl even (tl p) /\
    sum w p == sum w odd + sum w even.
Proof.
  induction p as [|a p IH]; [exists [], []; repeat split; easy || constructor|].
  intros [far (odd & even & ? & ? & ? & later & ?)%IH]. exists (a :: even), odd.
  repeat apply conj; trivial; [apply pairs_cons; auto | | simpl; lra].
  intros c [<-|?%later]; [now left | right; destruct p; auto with datatypes].
Qed.

Lemma chordless_weight (w : V -> Q) vertices most p :
  (forall I, independent I -> incl I vertices -> sum w I <= most) ->
  chordless p -> incl p vertices -> sum w p <= 2 * most.
Proof.
  intros heaviest (odd & even & first & second & ? & ? & ?)%(alternate w) within.
  assert (incl (tl p) p) by (destruct p; simpl; auto with datatypes).
  apply heaviest in first, second; eauto using incl_tran. lra.
Qed.

End Paths.
