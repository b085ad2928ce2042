(** Finite tests that a recorded run is an outcome of the algorithms as stated: the part that the
    methods share. The search is run again here, with the recorded optima as the solver. *)

From Refmsr Require Export library.decide.

Section Replay.
Context `{Metric}.

#[export] Instance point_equality : Equality point := point_eq_dec.
#[export] Instance ball_equality : Equality ball.
Proof. unfold Equality. decide equality; apply equal. Defined.

Definition lookup (weights : list (point * Q)) (j : point) : Q :=
  Qred (sum snd (filter (fun e => decide (fst e = j)) weights)).

#[export] Instance net_dec I r A : Decidable (net I r A).
Proof. unfold net. exact _. Defined.
#[export] Instance smallest_dec I P b : Decidable (smallest_ball I P b).
Proof. unfold smallest_ball, ball_cover. exact _. Defined.

Definition spread_by (I : residual) (r : Q) (far : list point) : Prop :=
  incl far (targets I) /\ (budget I < length far)%nat /\
  ForallOrdPairs (fun i j => r < dist i j) far.
#[export] Instance spread_dec I r far : Decidable (spread_by I r far).
Proof. unfold spread_by. exact _. Defined.

Section Search.
Context (I : residual) {piece : Type} (counts : list (ball * Q) -> list piece -> Prop).
Context `{forall x found, Decidable (counts x found)}.
Variables (consolidating : bool) (early : probe piece -> bool).

#[local] Instance solved_dec lambda p : Decidable (solved I counts lambda p).
Proof. unfold solved, dual_feasible, complementary, primal_feasible, column. exact _. Defined.

(** Where the probes lead. One that the search would not have made leads back to the start. *)
Fixpoint follow (s : search_state) (probes : list (probe piece)) : search_state :=
  match probes, s with
  | [], _ => s
  | here :: later, Between bisect low high =>
      if decide (solved I counts (next_multiplier consolidating bisect low high) here)
      then follow (narrowing I early bisect low high here) later else Start
  | _, _ => Start
  end.
Definition ending (probes : list (probe piece)) : search_state :=
  match probes with
  | low :: high :: later =>
      if decide (solved I counts 0 low /\ solved I counts (first_multiplier I consolidating) high)
      then follow (opening I early low high) later else Start
  | _ => Start
  end.

Lemma follow_reachable probes : forall s,
  reachable I counts consolidating early s ->
  reachable I counts consolidating early (follow s probes).
Proof.
  induction probes as [|here later IH]; [easy|]. intros [|bisect low high| | |] before;
    try apply reach_start. cbn [follow]. destruct (decide _) eqn:chosen; [|constructor].
  apply decided in chosen. eauto using reach_step, step_narrowing.
Qed.

Lemma ending_reachable probes : reachable I counts consolidating early (ending probes).
Proof.
  destruct probes as [|low [|high later]]; try apply reach_start. cbn [ending].
  destruct (decide _) eqn:chosen; [|constructor]. apply decided in chosen as [? ?].
  eauto using follow_reachable, reach_step, reach_start, step_opening.
Qed.
End Search.

Definition is_hopeless {piece} (s : @search_state _ piece) : bool :=
  match s with Hopeless => true | _ => false end.

(** ** The three fates of a guess *)

Variables (goal : problem) (steps : method goal) (k : nat) (G : list ball).
Let I := residual_of (anywhere goal steps) k G.

Definition costs (value : Q) : Prop :=
  exists answer, answers goal steps k G answer /\ sum (price goal) answer == value.

Lemma few_left value : net I 0 (targets I) /\
    sum (price goal) (map (of_ball goal) (G ++ map (fun a => Ball a 0) (targets I))) == value ->
  costs value.
Proof. intros [? ?]. eexists. split; [left; eauto | assumption]. Qed.

Lemma completed rest value :
  spread_by I 0 (targets I) /\ sum (price goal) (map (of_ball goal) G ++ rest) == value ->
  completes goal steps I rest -> costs value.
Proof. intros [many ?] ?. eexists. split; [right; split; [eexists; apply many | eauto] | easy]. Qed.

Lemma discarded : spread_by I 0 (targets I) -> rejects goal steps I -> discards goal steps k G.
Proof. intros many ?. split; [eexists; apply many | assumption]. Qed.

End Replay.
