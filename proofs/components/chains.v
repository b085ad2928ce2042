(** How far a chain of balls reaches. However often it passes [star], that adds one diameter. *)

From Refmsr Require Export components.purses.

Section Chains.
Context `{Metric} (I : residual) (star : ball).
Hypothesis star_nonneg : 0 <= radius star.

Definition within (b : ball) (j : point) (length : Q) : Prop :=
  forall i, dist (center b) i <= radius b -> dist i j <= length.

Lemma load_cases b : b = star /\ load star b = 0 \/ load star b = radius b.
Proof. unfold load. destruct (ball_eq_dec b star); auto. Qed.

Lemma chain_reach j last p : dist (center last) j <= radius last -> forall a,
  walk (meets I) a p last ->
  exists i, dist (center a) i <= radius a /\ 0 <= sum (load star) p /\
    let length := 2 * sum (load star) p in
    dist i j <= length \/
    dist i j <= length + 2 * radius star /\ within star j (length + 2 * radius star).
Proof.
  intros holds. induction p as [|b p IH]; intros a; simpl.
  { intros ->. exists j. rewrite dist_self. intuition lra. }
  intros [(i & _ & ? & ?)%meets_iff (next & ? & ? & reach)%IH]. exists i. split; [assumption|].
  assert (across : forall l, dist (center b) l <= radius b ->
  dist l j <= 2 * radius b + dist next j).
  { intros l ?. rewrite (dist_triangle l next), (dist_via (center b)). lra. }
  pose proof (dist_nonneg (center b) i). lapply (across i); [intros ? | assumption].
  cbv zeta in reach.
  destruct (load_cases b) as [[-> ->] | ->]; (split; [lra|]); destruct reach as [? | [? passed]].
  - right. split; [lra|]. intros l ?%across. lra.
  - right. split; [lapply (passed i); [intros ?|assumption] | intros l ?%passed]; lra.
  - left. lra.
  - right. split; [lra|]. intros l ?%passed. lra.
Qed.

(** From the first ball's centre, and from any of its points, to a point of the last ball. *)
Lemma chain_length a p last j i : walk (meets I) a p last -> dist (center last) j <= radius last ->
  dist (center a) i <= radius a ->
  dist (center a) j <= load star a + 2 * sum (load star) p + 2 * radius star /\
  dist i j <= 2 * sum (load star) (a :: p) + 2 * radius star.
Proof.
  intros path holds own. destruct (chain_reach j last p holds a path) as (next & ? & _ & reach).
  pose proof (dist_triangle (center a) next j). pose proof (dist_via (center a) i next).
  pose proof (dist_triangle i next j). cbv zeta in reach. rewrite sum_cons.
  destruct (load_cases a) as [[-> ->] | ->], reach as [? | [? passed]]; try lra.
  apply passed in own. lapply (passed (center star)); [lra | now rewrite dist_self].
Qed.

End Chains.

(** A cluster is connected, and made of the ball [star] and components with their purses. *)
Definition made_of `{Metric} I lambda y (star : ball) (parts : list (list ball)) (K : list ball) :=
  family I K /\ (forall b, In b K -> column I b) /\ incl K (star :: concat parts) /\
  0 <= radius star /\ forall C, In C parts -> funded I lambda y C.
