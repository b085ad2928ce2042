(** The k-center precheck: farthest-first traversal either covers within 2R or refutes the guess. *)

From Refmsr Require Export library.metric.

Section Precheck.
Context `{Metric} (I : residual).

Definition farther_than (r : Q) : list point -> Prop := ForallOrdPairs (fun i j => r < dist i j).

Lemma reached_or_remote r A P :
  (forall j, In j P -> exists a, In a A /\ dist a j <= r) \/
  exists j, In j P /\ forall a, In a A -> r < dist a j.
Proof.
  apply all_or_one. intros j _. apply or_comm, all_or_one. intros a _. lra.
Qed.

(** The centres chosen so far, latest first. Each is a target farthest from those before it. *)
Inductive traversal : list point -> Prop :=
| traversal_start : traversal []
| traversal_step a A : traversal A -> In a (targets I) ->
    (forall j before, In j (targets I) -> In before A ->
       exists nearest, In nearest A /\ dist nearest j <= dist before a) ->
    traversal (a :: A).

(** If a target is left more than 2R from all the centres, then so was each centre when chosen. *)
Lemma traversal_spread A j :
  traversal A -> In j (targets I) -> (forall a, In a A -> 2 * cap I < dist a j) ->
  incl A (targets I) /\ farther_than (2 * cap I) A.
Proof.
  intros run Hj. induction run as [|a A _ IH Ha farthest]; intros remote;
    [split; easy || constructor|].
  destruct IH as [subset apart]; auto with datatypes. split; [auto with datatypes|].
  apply pairs_cons. split; [|exact apart]. intros before Hbefore.
  destruct (farthest j before Hj Hbefore) as (nearest & ?%(in_cons a)%remote & ?).
  rewrite dist_symmetric. lra.
Qed.

(** After k' steps, the centres reach every target within 2R, or there are grounds to reject. *)
Theorem precheck_cover A :
  traversal A -> length A = budget I -> net I (2 * cap I) A \/ spread I (2 * cap I).
Proof.
  intros run size.
  destruct (reached_or_remote (2 * cap I) A (targets I)) as [reaches | (j & Hj & remote)].
  - left. split; [|split; [lia | exact reaches]].
    clear size reaches. induction run; [easy | auto with datatypes].
  - destruct (traversal_spread A j run Hj remote) as [subset apart].
    right. exists (j :: A). split; [auto with datatypes|]. split; [simpl; lia|].
    apply pairs_cons. split; [|exact apart]. intros a Ha. rewrite dist_symmetric. auto.
Qed.

(** For any [r], one of the two holds: take targets that are far apart while there are any. *)
Lemma net_or_spread r : (exists A, net I r A) \/ spread I r.
Proof.
  enough (grow : forall n, (n <= S (budget I))%nat -> (exists A, net I r A) \/
            exists A, incl A (targets I) /\ length A = n /\ farther_than r A).
  { destruct (grow _ (le_n _)) as [? | (A & ? & ? & ?)]; [auto|]. right. exists A. intuition lia. }
  induction n as [|n IH]; intros room; [right; exists []; repeat split; easy || constructor|].
  destruct IH as [? | (A & subset & size & apart)]; [lia | auto |].
  destruct (reached_or_remote r A (targets I)) as [reaches | (j & Hj & remote)].
  - left. exists A. repeat split; trivial. lia.
  - right. exists (j :: A). split; [auto with datatypes|]. split; [simpl; lia|].
    apply pairs_cons. split; [|exact apart]. intros a Ha. rewrite dist_symmetric. auto.
Qed.

(** More than k' sets are needed to hold points that are farther apart than the sets are wide. *)
Lemma spread_needs {A} (holds : A -> point -> Prop) r sets :
  spread I r -> (forall j, In j (targets I) -> exists s, In s sets /\ holds s j) ->
  (forall s i j, In s sets -> holds s i -> holds s j -> dist i j <= r) ->
  (budget I < length sets)%nat.
Proof.
  intros (far & subset & many & apart) covers narrow. apply Nat.lt_le_trans with (1 := many).
  apply (pigeonhole (fun j s => holds s j)); [auto|]. revert apart. apply pairs_weaken.
  intros i j _ _ remote s Hs Hi Hj. specialize (narrow s i j Hs Hi Hj). lra.
Qed.

Lemma spread_needs_balls r B :
  spread I r -> (forall j, In j (targets I) -> covered B j = true) ->
  (forall b, In b B -> 2 * radius b <= r) -> (budget I < length B)%nat.
Proof.
  intros apart covers small. apply (spread_needs (fun b j => dist (center b) j <= radius b) r).
  - exact apart.
  - intros j Hj. now apply covered_iff, covers.
  - intros b i j ?%small ? ?. rewrite (dist_via (center b)). lra.
Qed.

Theorem precheck_reject B : spread I (2 * cap I) -> ~ completion I B.
Proof.
  intros apart [(few & _ & covers) small]. enough (budget I < length B)%nat by lia.
  apply (spread_needs_balls _ B apart covers). intros b ?%small. lra.
Qed.

End Precheck.
