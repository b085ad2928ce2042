(** A leaf that puts its points on a line, none farther apart than they are. The points of a
    cluster then lie in a stretch of that line no longer than its diameter. *)

From Refmsr Require Export certificate.tree.
Local Open Scope Z_scope.

(** A point with its weight, and its position. *)
Definition link := (Z * Z * Z)%type.

Section Chain.
Variables (t : target) (distance : Z -> Z -> Z) (paid : Z -> Z).

(** Every stretch from the position [start], of the point whose distances are [row]. *)
Fixpoint stretches (start : Z) (row : Z -> Z) (weight : Z) (links : list link) : bool :=
  match links with
  | [] => true
  | (q, y, position) :: later =>
      let (long, weight) := (position - start, weight + y) in
      if (long <=? row q) && ((cutoff t <=? long) || (weight <=? paid long))
      then stretches start row weight later else false
  end.

Fixpoint all_stretches (links : list link) : bool :=
  match links with
  | [] => true
  | (p, _, start) :: later =>
      if stretches start (distance p) 0 links then all_stretches later else false
  end.

Variables (chosen : Z -> bool) (s most : Z).
Hypothesis narrow : forall p q, chosen p = true -> chosen q = true -> distance p q <= s.
Hypothesis small : s < cutoff t.
Hypothesis affordable : forall r, r <= s -> paid r <= most.
Hypothesis nonneg : 0 <= most.

Lemma stretches_sound p start links :
  chosen p = true -> Forall (fun e => 0 <= snd e) (map fst links) ->
  forall weight held, stretches start (distance p) weight links = true ->
  held <= weight -> held <= most -> held + load chosen (map fst links) <= most.
Proof.
  intros first. induction links as [|[[q y] position] later IH]; intros signs weight held.
  { unfold load. simpl. lia. }
  apply Forall_cons_iff in signs as [? signs]. cbn [stretches map]. rewrite load_cons.
  cbn [fst snd] in *. destruct (_ && _) eqn:here; [|easy]. intros rest ? ?. rewrite Z.add_assoc.
  specialize (narrow p q first). specialize (affordable (position - start)).
  apply (IH signs _ _ rest); destruct (chosen q); lia.
Qed.

Theorem all_stretches_sound links : Forall (fun e => 0 <= snd e) (map fst links) ->
  all_stretches links = true -> load chosen (map fst links) <= most.
Proof.
  induction links as [|[[p y] start] later IH]; [easy|]. intros signs. cbn [all_stretches].
  destruct (stretches _ _ _ _) eqn:here; [|easy]. destruct (chosen p) eqn:first; intros rest.
  - now apply (stretches_sound p start _ first signs 0 0).
  - cbn [map]. rewrite load_cons. cbn [fst]. rewrite first. apply IH; [now inversion signs | easy].
Qed.

End Chain.
