(** With vertex-sized solutions, the search for lambda solves polynomially many LPs.

    The lines of two such solutions cross at a fraction whose denominator has at most [fine] digits.
    Every second step halves the interval, until it has room for only one such fraction. The next
    crossing step stops or uses that one up, and then the one after it stops. *)

From Refmsr.paper Require Export search_stops small_optimum.

Section Polynomial.
Context `{Metric} (I : residual) {piece : Type} (counts : list (ball * Q) -> list piece -> Prop).
Variables (consolidating : bool) (early : probe piece -> bool) (n b : nat).
Hypothesis instance : searchable I.
Hypothesis counted : counting I counts.
Hypothesis few_targets : (length (targets I) <= n)%nat.
Implicit Types low high here p : probe piece.

Local Notation tries := (tries I counts consolidating early n).
Local Notation next := (next_multiplier consolidating).
Local Notation optimum := (optimum I counts).
Local Notation bracket := (bracket I counts).

Lemma budget_below : (budget I < n)%nat.
Proof.
  apply Nat.lt_le_trans with (2 := few_targets). rewrite <- (map_length (fun j => Ball j 0)).
  apply (spread_needs_balls I 0 _ (targets_are_many I instance)).
  - intros j Hj. apply covered_iff. exists (Ball j 0). simpl. rewrite dist_self, in_map_iff.
    eauto using Qle_refl.
  - intros _ (j & <- & _)%in_map_iff. simpl. lra.
Qed.

Lemma tries_reachable lambdas s : tries lambdas s -> reachable I counts consolidating early s.
Proof. induction 1; eauto using reach_step, reach_start, step_opening, step_narrowing. Qed.

Lemma tries_begun lambdas s : tries lambdas s -> s <> Start.
Proof.
  intros [low high | ? bisect low high here]; unfold opening, narrowing.
  - now destruct (early high), (too_many I high).
  - destruct (early here); [easy|]. destruct (_ && _); [easy|]. now destruct (too_many I here).
Qed.

Lemma tries_bracket lambdas bisect low high :
  tries lambdas (Between bisect low high) -> bracket low high.
Proof. intros ?%tries_reachable%search_invariant; trivial. Qed.

(** ** Vertex-sized solutions take the search to its end *)

Lemma solved_small lambda :
  0 <= lambda -> exists p, solved I counts lambda p /\ vertex_sized n (primal p).
Proof.
  intros nonneg. pose proof budget_below.
  destruct (small_optimum I n lambda) as (x & y & dual & optimal & ?); try apply instance; try lia;
    trivial.
  destruct (counted x (proj1 optimal)) as [[found ?] _]. now exists (Probe _ lambda x y found).
Qed.

Lemma tries_finish : can_finish I counts consolidating early n.
Proof.
  destruct (solved_small 0) as (low & ? & ?); [lra|].
  destruct (solved_small _ (first_nonneg I consolidating instance)) as (high & ? & ?).
  assert (stopping : stops I counts consolidating early (opening I early low high)).
  { destruct (search_stops I counts consolidating early instance counted).
    auto using step_opening. }
  assert (exists lambdas, tries lambdas (opening I early low high)) as begun
    by eauto using tries_opening.
  induction stopping as [s _ _ IH]. destruct begun as [lambdas run].
  pose proof (tries_reachable _ _ run).
  destruct s as [|bisect low' high'| | |]; try (eexists _, _; now split; [exact run|]).
  - now apply tries_begun in run.
  - pose proof (next_range I counts consolidating bisect _ _ (tries_bracket _ _ _ _ run)) as [? _].
    destruct (solved_small (next bisect low' high')) as (here & ? & ?); [assumption|].
    eauto using step_narrowing, tries_narrowing.
Qed.

(** ** Crossings are coarse *)

Hypothesis whole_distances : forall i j, In i (centers I) -> In j (targets I) -> integer (dist i j).
Hypothesis whole_cap : integer (cap I).
Hypothesis short_cap : cap I <= two_to b.

Let digits := binary_digits n.
(** The first multiplier is at most 2^top, and a crossing's denominator at most 2^fine. *)
Let top := (b + digits + 1)%nat.
Let fine := (digits + (n * digits + n * digits))%nat.
Let halvings := (top + (fine + fine))%nat.

Lemma n_below : 0 <= of_nat n < two_to digits.
Proof. split; [apply of_nat_nonneg | apply of_nat_lt, binary_digits_enough]. Qed.

Lemma fine_enough : (2 <= fine)%nat.
Proof. pose proof budget_below. unfold fine, digits, binary_digits. nia. Qed.

Lemma first_small :
  integer (first_multiplier I consolidating) /\ first_multiplier I consolidating <= two_to top.
Proof.
  unfold first_multiplier. split; [destruct consolidating; auto with integer|].
  unfold top. rewrite !two_to_add. change (two_to 1) with 2.
  assert (2 <= two_to digits) by (apply (two_to_le 1); unfold digits, binary_digits; lia).
  pose proof (two_to_ge_1 b). destruct consolidating; [nra|].
  pose proof budget_below as ?%of_nat_lt. pose proof n_below. pose proof (of_nat_nonneg (budget I)).
  assert (of_nat (budget I) * cap I <= two_to digits * two_to b)
    by (destruct instance; apply product_le; lra).
  nra.
Qed.

Lemma whole_radius p c : optimum p -> In c (map fst (primal p)) -> integer (radius c).
Proof.
  intros (dual & optimal & _) Hc. pose proof (support_column I _ c (proj1 optimal) Hc) as valid.
  destruct (tight_edge I _ _ dual c valid) as (j & Hj & ->).
  - now apply complementary_slackness with (primal p).
  - apply whole_distances; [apply valid | exact Hj].
Qed.

(** Below 1/n, the dual cannot pay for a radius of 1. *)
Lemma tiny_multiplier p : optimum p -> multiplier p * of_nat n < 1 -> too_many I p = true.
Proof.
  intros Hp tiny. pose proof Hp as (dual & optimal & found).
  apply Nat.ltb_lt, (counted _ (proj1 optimal)); [exact found|]. intros c Hc.
  apply integer_gap; [now apply (whole_radius p) | apply integer_literal|].
  pose proof (complementary_slackness I _ _ dual _ c optimal Hc) as tight. unfold weight in tight.
  destruct instance as [cap_nonneg allowed _ _].
  pose proof (dual_is_bounded I _ _ dual cap_nonneg allowed).
  destruct dual as (? & nonneg & _). pose proof (sum_filter_le _ (inside c) _ nonneg).
  apply of_nat_le in few_targets. unfold count in *. nra.
Qed.

Lemma whole_line p : optimum p -> vertex_sized n (primal p) ->
  0 <= sum snd (primal p) <= of_nat n /\ exists d, denominator (n * digits) d /\
    integer (d * sum snd (primal p)) /\ integer (d * objective 0 (primal p)).
Proof.
  intros Hp (few%of_nat_le & d & [positive%(of_nat_le 1) ?%of_nat_lt%Qlt_le_weak] & values). split.
  - split; [apply sum_nonneg; intros; now apply Qlt_le_weak, Hp|].
    rewrite (sum_le snd (fun _ => 1)), sum_constant by apply values. unfold count. lra.
  - exists (of_nat d). split; [now split; [apply integer_of_nat|]|].
    unfold objective. rewrite <- !sum_scale. split; apply integer_sum; intros e He.
    + rewrite Qmult_comm. now apply values.
    + apply (integer_as (radius (fst e) * (snd e * of_nat d))); [|ring].
      apply integer_mult; [now apply (whole_radius p), in_map | now apply values].
Qed.

Lemma crossing_coarse low high :
  optimum low -> vertex_sized n (primal low) -> optimum high -> vertex_sized n (primal high) ->
  crossing low high == multiplier low \/ coarse fine (crossing low high).
Proof.
  intros Hlow (? & d & Hd & ? & ?)%(whole_line _ Hlow).
  intros Hhigh (? & f & Hf & ? & ?)%(whole_line _ Hhigh).
  pose proof (denominator_mult _ _ _ _ Hd Hf) as [_ ?]. destruct Hd as [? _], Hf as [? _].
  unfold crossing. set (slope := sum snd _ - _).
  destruct (Qeq_bool_spec slope 0) as [|steep]; [now left | right].
  assert (exists sign, integer sign /\ 0 < sign * slope <= two_to digits) as (sign & ? & ?).
  { pose proof n_below. destruct (Qlt_le_dec 0 slope); [exists 1 | exists (-1)];
      (split; [apply integer_literal | subst slope; lra]). }
  assert (whole : integer (sign * slope * (d * f))).
  { apply (integer_as (sign * (f * (d * sum snd (primal low)) - d * (f * sum snd (primal high)))));
      [auto 6 with integer | subst slope; ring]. }
  exists (sign * slope * (d * f)). repeat split; [exact whole | | |].
  - apply integer_positive; [exact whole | nra].
  - unfold fine. rewrite two_to_add. apply product_le; lra.
  - apply (integer_as (sign * (d * (f * objective 0 (primal high)) -
                               f * (d * objective 0 (primal low)))));
      [auto 6 with integer | now field].
Qed.

Lemma next_shape low high :
  bracket low high -> vertex_sized n (primal low) -> vertex_sized n (primal high) ->
  let lambda := next false low high in
  lambda == multiplier low \/ coarse fine lambda \/
  multiplier low == 0 /\ lambda == multiplier high * (1#4).
Proof.
  intros (Hlow & Hhigh & _) small_low small_high.
  pose proof (crossing_coarse low high Hlow small_low Hhigh small_high).
  simpl. destruct (_ && _) eqn:gradual; [|tauto].
  apply andb_true_iff in gradual as [_ ?%Qeq_bool_iff].
  destruct (Q.max_dec (crossing low high) (multiplier high * (1#4))) as [E|E]; rewrite E;
    intuition lra.
Qed.

(** ** The digits of lambda: a step adds at most [fine] to a common denominator of the two ends *)

Definition over_one (e : nat) (p q : Q) : Prop :=
  exists d, denominator e d /\ integer (p * d) /\ integer (q * d).

Lemma next_denominator e bisect low high lambda :
  bracket low high -> vertex_sized n (primal low) -> vertex_sized n (primal high) ->
  lambda == next bisect low high -> over_one e (multiplier low) (multiplier high) ->
  over_one (e + fine) lambda (multiplier high) /\ over_one (e + fine) (multiplier low) lambda.
Proof.
  intros before small_low small_high chosen (d & Hd & ? & ?).
  enough (exists f, denominator fine f /\ integer (lambda * (d * f))) as (f & Hf & ?).
  { pose proof (denominator_mult _ _ _ _ Hd Hf). destruct Hf.
    split; exists (d * f); rewrite !(Qmult_assoc (multiplier _)); auto with integer. }
  assert (four : denominator fine 4).
  { split; [apply integer_literal | split; [easy | apply (two_to_le 2), fine_enough]]. }
  destruct bisect.
  { exists 4. split; [exact four|]. simpl in chosen.
    apply (integer_as (2 * (multiplier low * d + multiplier high * d))); [auto with integer|].
    rewrite chosen. ring. }
  destruct (next_shape low high before small_low small_high) as [E | [(f & ? & ?) | [_ E]]];
    [exists 4 | exists f | exists 4]; (split; [assumption|]); rewrite chosen, ?E.
  - rewrite Qmult_assoc. auto with integer.
  - rewrite (Qmult_comm d), Qmult_assoc. destruct Hd. auto with integer.
  - apply (integer_as (multiplier high * d)); [assumption | ring].
Qed.

(** ** The number of steps *)

Definition exhausted (p q : Q) : Prop := forall c, coarse fine c -> ~ p < c < q.

(** The interval from [p] to [q], after [pairs] pairs of steps and perhaps one more. *)
Definition on_time (pairs : nat) (bisect : bool) (p q : Q) : Prop :=
  (q - p) * two_to pairs <= two_to top /\
  let begun := (pairs + if bisect then 1 else 0)%nat in
  (begun <= S halvings)%nat /\ ((halvings < begun)%nat -> exhausted p q).

Lemma last_crossing low high lambda :
  bracket low high -> vertex_sized n (primal low) -> vertex_sized n (primal high) ->
  lambda == next false low high -> multiplier low < lambda < multiplier high ->
  (multiplier high - multiplier low) * two_to (fine + fine) <= 1 ->
  coarse fine lambda /\ exhausted lambda (multiplier high) /\ exhausted (multiplier low) lambda.
Proof.
  intros before small_low small_high chosen between short. pose proof (two_to_ge_1 (fine + fine)).
  destruct (next_shape low high before small_low small_high) as [? | [candidate | [? _]]].
  - lra.
  - rewrite <- chosen in candidate. split; [exact candidate|]. split; intros c Hc [? ?].
    + pose proof (coarse_apart _ _ _ candidate Hc). nra.
    + pose proof (coarse_apart _ _ _ Hc candidate). nra.
  - destruct before as (_ & Hhigh & _ & _ & few).
    rewrite (tiny_multiplier high Hhigh) in few; [easy|].
    assert (two_to digits <= two_to (fine + fine)) by (apply two_to_le; lia).
    pose proof n_below. nra.
Qed.

Lemma next_on_time pairs bisect low high lambda :
  bracket low high -> vertex_sized n (primal low) -> vertex_sized n (primal high) ->
  lambda == next bisect low high -> multiplier low < lambda < multiplier high ->
  on_time pairs bisect (multiplier low) (multiplier high) ->
  let later := on_time (pairs + if bisect then 1 else 0) (negb bisect) in
  later lambda (multiplier high) /\ later (multiplier low) lambda.
Proof.
  intros before small_low small_high chosen between (width & due & spent).
  pose proof (two_to_ge_1 pairs). unfold on_time.
  destruct bisect; cbn [negb]; rewrite !Nat.add_0_r in *.
  - simpl in chosen. rewrite two_to_add. change (two_to 1) with 2.
    split; (split; [nra|]); (split; [exact due|]); intros late c Hc ?; apply (spent late c Hc); lra.
  - destruct (le_lt_dec halvings pairs) as [late|]; [|repeat split; nra || lia].
    destruct (last_crossing low high lambda) as (candidate & ? & ?); trivial.
    { apply two_to_le in late. unfold halvings in late. rewrite two_to_add in late.
      pose proof (two_to_ge_1 top). apply (Qmult_le_l _ _ (two_to top)); nra. }
    destruct (le_lt_dec pairs halvings) as [|over]; [|now destruct (spent over _ candidate)].
    repeat split; auto; nra || lia.
Qed.

(** ** What holds along a search *)

Definition modest (e : nat) (lambda : Q) : Prop := 0 <= lambda <= two_to top /\ coarse e lambda.

Definition progress (steps : nat) (s : @search_state _ piece) : Prop :=
  match s with
  | Between bisect low high =>
      vertex_sized n (primal low) /\ vertex_sized n (primal high) /\
      multiplier high <= two_to top /\
      over_one (steps * fine) (multiplier low) (multiplier high) /\
      exists pairs, steps = (2 * pairs + if bisect then 1 else 0)%nat /\
        on_time pairs bisect (multiplier low) (multiplier high)
  | _ => True
  end.

Lemma tries_progress lambdas s : tries lambdas s ->
  exists steps, length lambdas = (2 + steps)%nat /\ (steps <= 2 * halvings + 3)%nat /\
    Forall (modest (steps * fine)) lambdas /\ progress steps s.
Proof.
  induction 1 as [low high [zero _] [first _] ? ? | lambdas bisect low high here run IH probed ?].
  - destruct first_small as [whole ?]. pose proof (first_nonneg I consolidating instance).
    assert (denominator 0 1) by now split; [apply integer_literal|].
    assert (integer (multiplier low * 1) /\ integer (multiplier high * 1)) as [? ?]
      by (rewrite zero, first; auto with integer).
    exists 0%nat. split; [reflexivity | split; [lia | split]].
    { repeat constructor; try lra; now exists 1. }
    unfold opening. destruct (early high), (too_many I high); try exact Logic.I.
    do 3 (split; [assumption || lra|]). split; [now exists 1|]. exists 0%nat.
    repeat split; [change (two_to 0) with 1; lra | lia | lia].
  - destruct IH as (steps & size & _ & earlier & ? & ? & ? & common & pairs & counter & time).
    apply tries_bracket in run as before. pose proof probed as [chosen _].
    pose proof (next_range I counts consolidating bisect _ _ before) as range.
    rewrite <- chosen in range.
    destruct (next_denominator (steps * fine) bisect low high (multiplier here)) as [upper lower];
      trivial.
    replace (steps * fine + fine)%nat with (S steps * fine)%nat in * by lia.
    exists (S steps). split; [simpl; lia|].
    split; [destruct time as (_ & ? & _), bisect; lia | split].
    { constructor; [split; [lra | destruct upper as (d & ? & ? & _); now exists d]|].
      revert earlier. apply Forall_impl. intros lambda [? old]. split; [assumption|].
      revert old. apply coarse_le. lia. }
    unfold narrowing. destruct (early here); [easy|]. destruct (_ && _) eqn:open; [easy|].
    pose proof (strictly_between I counts consolidating _ _ _ _ before probed open).
    destruct (next_on_time pairs bisect low high (multiplier here)); trivial.
    destruct (too_many I here); do 4 (split; [assumption || lra|]);
      exists (pairs + if bisect then 1 else 0)%nat;
      (split; [destruct bisect; simpl; lia | assumption]).
Qed.

Theorem polynomial_time lambdas s : tries lambdas s ->
  (length lambdas <= lp_limit n b)%nat /\ Forall (fraction_of_digits (lp_limit n b ^ 2)) lambdas.
Proof.
  intros (steps & size & due & all & _)%tries_progress.
  assert (enough : (2 * halvings + 5 <= lp_limit n b)%nat)
    by (unfold halvings, top, fine, digits, lp_limit, binary_digits; lia).
  split; [lia|]. revert all. apply Forall_impl. intros lambda [range small].
  apply (coarse_digits top (steps * fine)); trivial. rewrite Nat.pow_2_r.
  assert (top + fine < lp_limit n b /\ steps < lp_limit n b)%nat as [A B] by lia. clear - A B. nia.
Qed.

End Polynomial.
