(** The search for lambda stops, whatever it counts and whichever optima the solver returns.

    Call the set of tight constraints of a dual solution its signature. A step at the crossing that
    does not stop finds a solution below both lines, and no later one has the same signature. Every
    other step bisects, which happens every second time, or divides the upper multiplier by 4,
    which cannot take it below the [small_multiplier]. *)

From Refmsr.paper Require Export lp_optimum multiplier_search.
From Refmsr Require Import library.words.

(** What the LP asks of a residual instance, and that it has more than k' distinct targets. *)
Record searchable {space : Space} (I : residual) : Prop := {
  cap_is_nonneg : 0 <= cap I;
  targets_are_centers : incl (targets I) (centers I);
  targets_are_distinct : NoDup (targets I);
  targets_are_many : spread I 0 }.

Lemma centers_exist {space : Space} I : searchable I -> centers I <> [].
Proof.
  intros [_ allowed _ ([|j far] & subset & many & _)] none; [easy|].
  rewrite none in allowed. apply (allowed j), subset. now left.
Qed.

(** Every solution has its pieces, and balls of radius 0 make more than k'. *)
Definition counting {space : Space} {piece} I (counts : _ -> list piece -> Prop) : Prop :=
  forall x, primal_feasible I x -> (exists found, counts x found) /\
    forall found, counts x found -> (forall b, In b (map fst x) -> radius b <= 0) ->
      (budget I < length found)%nat.

Section Stops.
Context `{Metric} (I : residual) {piece : Type} (counts : list (ball * Q) -> list piece -> Prop).
Variables (consolidating : bool) (early : probe piece -> bool).
Hypothesis instance : searchable I.
Hypothesis counted : counting I counts.
Implicit Types low high here p q : probe piece.

Local Notation step := (step I counts consolidating early).
Local Notation stops := (stops I counts consolidating early).

(** ** A solution's value is a line in lambda *)

Definition optimum p : Prop :=
  dual_feasible I (multiplier p) (dual p) /\
  complementary I (multiplier p) (dual p) (primal p) /\ counts (primal p) (pieces p).
Definition line p (lambda : Q) : Q := objective 0 (primal p) + lambda * sum snd (primal p).

Lemma objective_line p lambda : objective lambda (primal p) == line p lambda.
Proof. unfold line, objective. induction (primal p); simpl; lra. Qed.

Lemma lowest_line p q : optimum p -> optimum q -> line p (multiplier p) <= line q (multiplier p).
Proof.
  intros (dual & optimal & _) (_ & [feasible _] & _). rewrite <- !objective_line.
  now apply (lp_duality I _ _ dual).
Qed.

Lemma optimal_at_iff p q : optimum p ->
  optimal_at I p q = true <-> line q (multiplier p) == line p (multiplier p).
Proof.
  intros (_ & [_ equal] & _). unfold optimal_at.
  now rewrite Qeq_bool_iff, <- equal, !objective_line.
Qed.

(** Of two optima at different multipliers, each stays the lower on its own far side. *)
Lemma lines_order p q lambda : optimum p -> optimum q -> multiplier p < multiplier q ->
  (multiplier q <= lambda -> line q lambda <= line p lambda) /\
  (lambda <= multiplier p -> line p lambda <= line q lambda).
Proof.
  intros Hp Hq ordered. pose proof (lowest_line p q Hp Hq). pose proof (lowest_line q p Hq Hp).
  unfold line in *. assert (sum snd (primal q) <= sum snd (primal p)) by nra. split; nra.
Qed.

Lemma crossing_spec low high : optimum low -> optimum high -> multiplier low <= multiplier high ->
  let c := crossing low high in
  multiplier low <= c <= multiplier high /\ line low c == line high c.
Proof.
  intros Hlow Hhigh ordered.
  pose proof (lowest_line _ _ Hlow Hhigh). pose proof (lowest_line _ _ Hhigh Hlow).
  unfold crossing, line in *. cbv zeta. set (slope := sum snd _ - _).
  destruct (Qeq_bool_spec slope 0) as [flat|steep]; [subst slope; nra|].
  pose proof (Qmult_div_r (objective 0 (primal high) - objective 0 (primal low)) _ steep).
  set (c := _ / slope) in *. destruct (Q_dec slope 0) as [[?|?]|?]; subst slope; [| nra | easy].
  assert (multiplier high <= c <= multiplier low) by nra. nra.
Qed.

(** The next multiplier is where the lines meet, or a bisection, or a quarter of the upper one. *)
Lemma next_cases bisect low high lambda :
  optimum low -> optimum high -> multiplier low <= multiplier high ->
  lambda == next_multiplier consolidating bisect low high ->
  (multiplier low <= lambda <= multiplier high /\ line low lambda == line high lambda) \/
  multiplier low < lambda < multiplier high /\
    (bisect = true \/ multiplier low == 0 /\ multiplier high == 4 * lambda).
Proof.
  intros Hlow Hhigh ordered. pose proof (crossing_spec _ _ Hlow Hhigh ordered) as [range cross].
  pose proof (lowest_line _ _ Hlow Hhigh). pose proof (lowest_line _ _ Hhigh Hlow).
  unfold next_multiplier, line in *. destruct bisect.
  { intros middle. destruct (Qlt_le_dec (multiplier low) (multiplier high)); [right | left].
    - split; [lra | auto].
    - assert (multiplier low == lambda /\ multiplier high == lambda) as [E E'] by lra.
      rewrite ?E, ?E' in *. lra. }
  destruct (negb consolidating && _) eqn:gradual; [|intros ->; auto].
  apply andb_true_iff in gradual as [_ ?%Qeq_bool_iff].
  destruct (Q.max_spec_le (multiplier high * (1#4)) (crossing low high)) as [[? E]|[? E]];
    rewrite Q.max_comm, E; [intros ->; auto|].
  destruct (Qlt_le_dec (crossing low high) (multiplier high * (1#4))); intros quarter.
  - right. split; [|right]; lra.
  - left. assert (lambda == crossing low high) as -> by lra. auto.
Qed.

(** ** Signatures *)

Definition constraints : list (point * point + point) :=
  map inl (list_prod (centers I) (targets I)) ++ map inr (targets I).
Definition is_tight p (constraint : point * point + point) : bool :=
  match constraint with
  | inl (i, j) =>
      Qeq_bool (weight I (dual p) (inside (Ball i (dist i j)))) (dist i j + multiplier p)
  | inr j => Qeq_bool (dual p j) 0
  end.
Definition signature p : list bool := map (is_tight p) constraints.

Lemma same_signature p q : optimum p -> optimum q -> signature p = signature q ->
  line q (multiplier p) == line p (multiplier p).
Proof.
  intros Hp (dual & optimal & _) same. apply (optimal_at_iff p q Hp), Qeq_bool_iff.
  unfold signature, constraints in same. rewrite map_ext_in_iff in same.
  apply slackness_suffices.
  - intros b Hb. pose proof (complementary_slackness I _ _ dual _ b optimal Hb) as tight.
    apply (support_column I _ b (proj1 optimal)) in Hb.
    destruct (tight_edge I _ _ dual b Hb tight) as (j & Hj & edge). revert tight. unfold weight.
    rewrite (filter_ext (inside b) (inside (Ball (center b) (dist (center b) j)))), edge
      by (intros l; unfold inside; simpl; now rewrite edge).
    rewrite <- !Qeq_bool_iff. intros <-. apply (same (inl (center b, j))), in_or_app. left.
    apply in_map, in_prod; [apply Hb | exact Hj].
  - intros j Hj. destruct (Qmult_integral _ _ (complementary_rows I _ _ dual _ j optimal Hj))
      as [zero%Qeq_bool_iff | ->]; [|lra].
    specialize (same (inr j) (in_or_app _ _ _ (or_intror (in_map inr _ _ Hj)))). simpl in same.
    rewrite zero in same. apply Qeq_bool_iff in same as ->. lra.
Qed.

(** ** What holds of every state of the search *)

Definition bracket low high : Prop :=
  optimum low /\ optimum high /\ multiplier low <= multiplier high /\
  too_many I low = true /\ too_many I high = false.
Definition invariant (s : search_state) : Prop :=
  match s with
  | Start => True
  | Between _ low high => bracket low high
  | Found low high here => optimum here /\
      (length (pieces high) <= budget I < length (pieces low))%nat /\
      forall p, p = low \/ p = high ->
        complementary I (multiplier here) (dual here) (primal p) /\ counts (primal p) (pieces p)
  | Early here => optimum here /\ early here = true
  | Hopeless => exists p, solved I counts (first_multiplier I consolidating) p /\
      early p = false /\ (budget I < length (pieces p))%nat
  end.

Lemma too_many_below : exists small, 0 < small /\
  forall p, optimum p -> multiplier p < small -> too_many I p = true.
Proof.
  destruct (small_multiplier I) as (small & positive & flat); try apply instance.
  exists small. split; [exact positive|]. intros p (dual & optimal & found) tiny.
  apply Nat.ltb_lt, (counted _ (proj1 optimal)); eauto.
Qed.

Lemma step_invariant s next : step s next -> invariant s -> invariant next.
Proof.
  intros [low high [zero Hlow] Hhigh | bisect low high here [chosen Hhere]] before.
  - unfold opening. destruct (early high) eqn:?; [split; [apply Hhigh | assumption]|].
    destruct (too_many I high) eqn:many; [exists high; now rewrite <- Nat.ltb_lt|].
    destruct too_many_below as (small & ? & below), Hhigh as [_ Hhigh].
    pose proof Hhigh as ((? & _) & _). repeat (split; [assumption || lra|]).
    split; [apply below; [exact Hlow | lra] | exact many].
  - destruct before as (Hlow & Hhigh & ordered & many & few). unfold narrowing.
    destruct (early here) eqn:?; [now split|]. destruct (_ && _) eqn:both.
    + apply andb_true_iff in both as [?%Qeq_bool_iff ?%Qeq_bool_iff].
      apply Nat.ltb_lt in many. apply Nat.ltb_ge in few. do 2 (split; [auto|]).
      intros p [-> | ->]; (split; [split|]); assumption || apply Hlow || apply Hhigh.
    + assert (multiplier low <= multiplier here <= multiplier high) as []
        by (apply next_cases in chosen as [[? _]|[? _]]; trivial; lra).
      destruct (too_many I here) eqn:?; simpl; unfold bracket; auto.
Qed.

Theorem search_invariant s : reachable I counts consolidating early s -> invariant s.
Proof. induction 1; [easy | eauto using step_invariant]. Qed.

(** A probe at either end of the interval would stop the search. *)
Lemma strictly_between bisect low high here : bracket low high ->
  solved I counts (next_multiplier consolidating bisect low high) here ->
  optimal_at I here low && optimal_at I here high = false ->
  multiplier low < multiplier here < multiplier high.
Proof.
  intros (Hlow & Hhigh & ordered & _) [chosen Hhere] open.
  rewrite <- not_true_iff_false, andb_true_iff, !(optimal_at_iff _ _ Hhere) in open.
  apply next_cases in chosen as [[[lower%Qle_lteq upper%Qle_lteq] cross]|[? _]]; trivial.
  pose proof (lowest_line _ _ Hhere Hlow). pose proof (lowest_line _ _ Hhere Hhigh).
  pose proof (lowest_line _ _ Hlow Hhere). pose proof (lowest_line _ _ Hhigh Hhere).
  destruct lower as [?|E]; [destruct upper as [?|E]; [lra|]|]; exfalso; unfold line in *;
    [rewrite <- E in * | rewrite E in *]; lra.
Qed.

(** ** The search can always go on *)

Lemma solved_exists lambda : 0 <= lambda -> exists p, solved I counts lambda p.
Proof.
  intros nonneg. destruct (lp_optimum_exists I lambda) as (x & y & dual & optimal);
    try apply instance; trivial.
  destruct (counted x (proj1 optimal)) as [[found ?] _]. now exists (Probe _ lambda x y found).
Qed.

Lemma first_nonneg : 0 <= first_multiplier I consolidating.
Proof.
  pose proof (cap_is_nonneg I instance). pose proof (of_nat_nonneg (budget I)).
  unfold first_multiplier. destruct consolidating; nra.
Qed.

Lemma next_range bisect low high : bracket low high ->
  0 <= next_multiplier consolidating bisect low high <= multiplier high.
Proof.
  intros (Hlow & Hhigh & ordered & _). pose proof Hlow as ((? & _) & _).
  destruct (next_cases bisect low high _ Hlow Hhigh ordered (Qeq_refl _)) as [[? _]|[? _]]; lra.
Qed.

Lemma step_exists s : invariant s -> finished s \/ exists next, step s next.
Proof.
  destruct s as [|bisect low high| | |]; simpl; auto; intros before; right.
  - destruct (solved_exists 0) as [low ?]; [lra|].
    destruct (solved_exists _ first_nonneg) as [high ?]. eauto using step_opening.
  - destruct (solved_exists _ (proj1 (next_range bisect _ _ before))). eauto using step_narrowing.
Qed.

Lemma finished_stops s : finished s -> stops s.
Proof. intros done. constructor; [auto|]. intros next moved. now destruct moved. Qed.

(** ** The search cannot go on for ever *)

Definition beats low high p : Prop :=
  optimum p /\ multiplier low <= multiplier p <= multiplier high /\
  line p (multiplier p) < line low (multiplier p) /\
  line p (multiplier p) < line high (multiplier p).

Section Measure.
Variable small : Q.
Hypothesis positive : 0 < small.
Hypothesis below : forall p, optimum p -> multiplier p < small -> too_many I p = true.

(** [unseen] has the signatures that can still appear, and [n] bounds the divisions by 4. *)
Definition bounded (unseen : list (list bool)) (n : nat) low high : Prop :=
  (forall p, beats low high p -> In (signature p) unseen) /\
  (0 < multiplier low \/ multiplier high < of_nat n * small).
Definition measure (unseen : list (list bool)) (n : nat) (bisect : bool) : nat :=
  2 * (length unseen + n) + if bisect then 1 else 0.

Lemma narrowing_progress unseen n bisect low high here :
  bracket low high -> bounded unseen n low high ->
  solved I counts (next_multiplier consolidating bisect low high) here ->
  optimal_at I here low && optimal_at I here high = false ->
  exists unseen' n', (measure unseen' n' (negb bisect) < measure unseen n bisect)%nat /\
    if too_many I here then bounded unseen' n' here high else bounded unseen' n' low here.
Proof.
  intros before [listed quarters] probed open.
  pose proof (strictly_between _ _ _ _ before probed open) as inside.
  destruct before as (Hlow & Hhigh & ordered & _), probed as [chosen Hhere].
  rewrite <- not_true_iff_false, andb_true_iff, !(optimal_at_iff _ _ Hhere) in open.
  apply next_cases in chosen; trivial. pose proof Hlow as ((nonneg & _) & _).
  pose proof (lowest_line _ _ Hhere Hlow). pose proof (lowest_line _ _ Hhere Hhigh).
  (* It is enough to account for those that beat the new solution as well as the old two. *)
  enough (exists unseen' n', (measure unseen' n' (negb bisect) < measure unseen n bisect)%nat /\
    (forall p, beats low high p -> line p (multiplier p) < line here (multiplier p) ->
       In (signature p) unseen') /\
    (too_many I here = false -> 0 < multiplier low \/ multiplier here < of_nat n' * small))
    as (unseen' & n' & smaller & listed' & quarters').
  { exists unseen', n'. split; [exact smaller|].
    destruct (too_many I here); (split; [|auto; lra]); intros p (Hp & ? & ? & ?);
      [pose proof (lines_order low here (multiplier p) Hlow Hhere) |
       pose proof (lines_order here high (multiplier p) Hhere Hhigh)];
      (apply listed'; [split; [exact Hp|] |]; lra). }
  unfold measure. destruct chosen as [[_ cross] | [_ [-> | [zero quarter]]]].
  - destruct (member_first (signature here) unseen) as [others same].
    { apply listed. split; [exact Hhere | lra]. }
    exists others, n. split; [rewrite same; destruct bisect; simpl; lia|]. split; [|lra].
    intros p Hp lower. pose proof (listed p Hp) as seen. rewrite same in seen.
    destruct seen as [E|]; [|assumption].
    pose proof (same_signature p here (proj1 Hp) Hhere (eq_sym E)). lra.
  - exists unseen, n. split; [simpl; lia|]. split; [auto | lra].
  - destruct n as [|n]; [change (of_nat 0) with 0 in quarters; lra|]. rewrite of_nat_S in quarters.
    exists unseen, n. split; [destruct bisect; simpl; lia|]. split; [auto|]. intros few.
    destruct (Qlt_le_dec (multiplier here) small) as [?%(below _ Hhere)|]; [congruence | lra].
Qed.

Lemma bounded_stops size : forall unseen n bisect low high, (measure unseen n bisect < size)%nat ->
  bracket low high -> bounded unseen n low high -> stops (Between bisect low high).
Proof.
  induction size as [|size IH]; [lia|]. intros unseen n bisect low high fits before bounds.
  constructor; [now apply step_exists|]. intros next moved.
  pose proof (step_invariant _ _ moved before) as after.
  inversion moved as [|? ? ? here chosen]; subst. unfold narrowing in *.
  destruct (early here); [now apply finished_stops|].
  destruct (_ && _) eqn:open; [now apply finished_stops|].
  destruct (narrowing_progress unseen n bisect low high here) as (unseen' & n' & ? & ?); trivial.
  destruct (too_many I here); apply (IH unseen' n'); trivial; lia.
Qed.

Lemma bracket_stops bisect low high : bracket low high -> stops (Between bisect low high).
Proof.
  intros before. destruct (Qarchimedean (multiplier high / small)) as [n large].
  apply (bounded_stops _ (words [true; false] (length constraints)) (Pos.to_nat n) _ _ _
           (Nat.lt_succ_diag_r _)); [exact before | split].
  - intros p _. rewrite <- (map_length (is_tight p)). apply in_words. intros [] _; simpl; auto.
  - right. unfold of_nat, inject_Z. rewrite positive_nat_Z.
    pose proof (Qmult_div_r (multiplier high) small). nra.
Qed.
End Measure.

Theorem search_stops : stops Start.
Proof.
  constructor; [now apply step_exists|]. intros next moved.
  pose proof (step_invariant _ _ moved Logic.I) as after.
  destruct too_many_below as (small & positive & below).
  destruct next; try now apply finished_stops.
  - inversion moved as [low high _ _ E|]. unfold opening in *.
    now destruct (early high), (too_many I high).
  - now apply (bracket_stops small).
Qed.

Corollary search_finishes : exists s, reachable I counts consolidating early s /\ finished s.
Proof.
  generalize (reach_start I counts consolidating early).
  induction search_stops as [s [done | [next moved]] _ IH]; eauto using reach_step.
Qed.

End Stops.
