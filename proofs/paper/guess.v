(** A correct guess exists: the g largest balls of a solution, once it has been tidied. *)

From Refmsr Require Export paper.search_stops.

Section Guess.
Context `{Metric}.

(** What the proofs use of [residual_of]. The centres may be any set between X' and X. *)
Definition leaves (k : nat) (G : list ball) (I : residual) : Prop :=
  targets I = filter (fun j => negb (covered G j)) points /\
  incl (targets I) (centers I) /\ incl (centers I) points /\ (length G + budget I = k)%nat /\
  (forall b, In b G -> cap I <= radius b) /\ exists b, In b G /\ radius b == cap I.

(** [G] is correct for the value [optimum] if balls no larger complete it within that value. *)
Definition correct (G : list ball) (I : residual) (optimum : Q) : Prop :=
  exists B, completion I B /\ cost G + cost B <= optimum.

(** ** Tidying a solution *)

(** Neither ball holds the other's centre. *)
Definition aloof (b c : ball) : Prop := inside b (center c) = false /\ inside c (center b) = false.
Definition reaches_a_point (b : ball) : Prop :=
  exists j, In j points /\ radius b = dist (center b) j.

Lemma aloof_or_nested B :
  ForallOrdPairs aloof B \/
  exists b c rest, Permutation B (b :: c :: rest) /\ dist (center b) (center c) <= radius b.
Proof.
  induction B as [|a B [tidy | (b & c & rest & same & nested)]]; [left; constructor | |].
  - destruct (existsb (fun c => inside a (center c) || inside c (center a)) B) eqn:clash.
    + right. apply existsb_exists in clash as (c & [rest same]%member_first & nested%orb_true_iff).
      destruct nested as [?%inside_iff | ?%inside_iff]; [exists a, c, rest | exists c, a, rest];
        rewrite same; auto using perm_swap.
    + left. apply pairs_cons. split; [|exact tidy].
      intros c Hc. now apply orb_false_iff, (proj1 (existsb_false _ _) clash).
  - right. exists b, c, (rest ++ [a]). split; [|exact nested]. rewrite same.
    apply (Permutation_cons_append (b :: c :: rest)).
Qed.

(** A ball that holds another's centre can absorb it at no cost. *)
Lemma absorb k b c rest :
  radii_solution k (b :: c :: rest) -> dist (center b) (center c) <= radius b ->
  radii_solution k (Ball (center b) (radius b + radius c) :: rest).
Proof.
  intros (few & valid & covers) nested.
  destruct (valid b), (valid c); auto with datatypes. split; [simpl in *; lia|]. split.
  - intros e [<-|He]; [simpl; split; [assumption | lra] | auto with datatypes].
  - intros j (e & He & holds)%covers%covered_iff. apply covered_iff.
    destruct He as [<- | [<- | He]]; [| | exists e; auto with datatypes];
      eexists; (split; [now left|]); simpl; [|rewrite (dist_triangle _ (center c))]; lra.
Qed.

(** Every ball can shrink to the farthest point that it holds. *)
Lemma shrink B : (forall b, In b B -> In (center b) points /\ 0 <= radius b) ->
  exists B', length B' = length B /\ cost B' <= cost B /\
    (forall b, In b B' -> In (center b) points /\ reaches_a_point b) /\
    forall j, In j points -> covered B j = true -> covered B' j = true.
Proof.
  induction B as [|b B IH]; intros valid; [now exists []|].
  destruct IH as (B' & size & cheaper & valid' & covers); [auto with datatypes|].
  destruct (valid b) as [own nonneg]; [now left|].
  destruct (farthest_target b points) as [empty | (j & Hj & close & farthest)].
  { exfalso. apply (@in_nil _ (center b)). now rewrite <- empty, filter_In, inside_iff, dist_self. }
  exists (Ball (center b) (dist (center b) j) :: B'). unfold cost in *. simpl. repeat apply conj.
  - now rewrite size.
  - lra.
  - intros c [<-|Hc]; [split; [|exists j] |]; auto.
  - intros l Hl. rewrite !orb_true_iff, !inside_iff. simpl. intros [?|?]; auto.
Qed.

Lemma tidy_solution k B : radii_solution k B ->
  exists B', radii_solution k B' /\ cost B' <= cost B /\
    ForallOrdPairs aloof B' /\ forall b, In b B' -> reaches_a_point b.
Proof.
  induction B as [B IH] using (induction_ltof1 _ (@length ball)). intros (few & valid & covers).
  destruct (shrink B valid) as (S & size & cheaper & valid' & covers').
  assert (solves : radii_solution k S).
  { split; [lia|]. split; [|auto]. intros b (? & j & _ & reach)%valid'. rewrite reach.
    auto using dist_nonneg. }
  destruct (aloof_or_nested S) as [tidy | (b & c & rest & same & nested)].
  { exists S. repeat (split; [assumption|]). apply valid'. }
  apply (cover_permutation _ _ _ _ _ same) in solves.
  destruct IH with (2 := absorb k b c rest solves nested) as (B' & ? & cheaper' & ?); swap 1 2.
  - exists B'. split; [assumption|]. split; [|assumption]. unfold cost in *.
    rewrite (sum_permutation _ _ _ same) in cheaper. simpl in *. lra.
  - unfold ltof. rewrite <- size, same. simpl. lia.
Qed.

Lemma aloof_centers B :
  (forall b, In b B -> 0 <= radius b) -> ForallOrdPairs aloof B -> NoDup (map center B).
Proof.
  induction B as [|b B IH]; [constructor|]. intros nonneg [apart rest]%pairs_cons.
  constructor; [|auto with datatypes].
  intros (c & same & [outside%Qle_bool_false _]%apart)%in_map_iff.
  rewrite same, dist_self in outside. specialize (nonneg b (or_introl eq_refl)). lra.
Qed.

(** ** Choosing the guess *)

Definition distinct_guess (g : nat) (G : list ball) : Prop := is_guess g G /\ NoDup (map center G).

(** Too few balls are padded with balls of radius 0 at unused centres. *)
Lemma pad missing :
  forall G, distinct_guess (length G) G -> (length G + missing <= length points)%nat ->
  exists G', distinct_guess (length G + missing) G' /\ incl G G' /\ cost G' == cost G.
Proof.
  induction missing as [|missing IH]; intros G guessed room.
  { exists G. rewrite Nat.add_0_r. auto using Qeq_refl with datatypes. }
  destruct (Forall_Exists_dec _ (fun j => in_dec point_eq_dec j (map center G)) points)
    as [used | unused].
  { rewrite Forall_forall in used. apply (NoDup_incl_length points_distinct) in used.
    rewrite map_length in used. lia. }
  apply Exists_exists in unused as (j & Hj & unused). destruct guessed as ([_ valid] & distinct).
  destruct (IH (Ball j (dist j j) :: G)) as (G' & guessed & subset & same); [| simpl; lia |].
  { split; [|now constructor]. split; [reflexivity|]. intros b [<-|?]; simpl; eauto. }
  exists G'. rewrite Nat.add_succ_r. split; [exact guessed|].
  split; [now apply incl_cons_inv in subset|].
  rewrite same. unfold cost. simpl. rewrite dist_self. lra.
Qed.

(** What a guess leaves is completed by the solution's other balls, which are centred in it. *)
Theorem guess_residual k G rest I :
  radii_solution k (G ++ rest) -> leaves k G I ->
  (forall b c, In b G -> In c rest -> inside b (center c) = false /\ radius c <= radius b) ->
  completion I rest.
Proof.
  intros (few & valid & covers) (left_over & allowed & _ & total & _ & b & Hb & smallest) outside.
  rewrite app_length in few. split; [split; [lia | split]|].
  - intros c Hc. destruct (valid c); [auto with datatypes|]. split; [|assumption].
    apply allowed. rewrite left_over, filter_In, negb_true_iff. split; [assumption|].
    apply existsb_false. intros. now apply outside.
  - intros j. rewrite left_over. intros [Hj%covers missed%negb_true_iff]%filter_In.
    now rewrite covered_app, missed in Hj.
  - intros c Hc. rewrite <- smallest. now apply outside.
Qed.

(** R_m is at most 1/g of what the guess costs. *)
Theorem guess_cap k g G I :
  is_guess g G -> leaves k G I -> 0 <= cap I /\ cap I * of_nat g <= cost G.
Proof.
  intros (<- & valid) (_ & _ & _ & _ & below & b & (_ & j & _ & reach)%valid & smallest). split.
  - rewrite <- smallest, reach. apply dist_nonneg.
  - apply sum_le in below. now rewrite sum_constant in below.
Qed.

Lemma least_radius first G (least := fold_right Qmin (radius first) (map radius G)) :
  (forall b, In b G -> least <= radius b) /\ exists b, In b (first :: G) /\ radius b == least.
Proof.
  subst least. induction G as [|b G (below & c & Hc & reached)]; simpl.
  { split; [easy | eauto using Qeq_refl]. }
  split; [intros e [<-|?%below]; apply Q.min_le_iff; auto using Qle_refl|].
  edestruct Q.min_dec as [E|E]; [exists b | exists c]; rewrite E; simpl in Hc;
    intuition lra.
Qed.

Lemma residual_leaves anywhere k g G :
  (1 <= g <= k)%nat -> is_guess g G -> leaves k G (residual_of anywhere k G).
Proof.
  intros size [<- _]. split; [reflexivity|]. cbn [residual_of targets centers budget cap].
  do 2 (split; [destruct anywhere; auto using incl_filter, incl_refl|]). split; [lia|].
  destruct G as [|first G]; [easy|].
  destruct (least_radius first (first :: G)) as (below & b & Hb & ?).
  split; [exact below|]. exists b. destruct Hb as [<-|]; auto with datatypes.
Qed.

Lemma residual_searchable k g G I : is_guess g G -> leaves k G I -> spread I 0 -> searchable I.
Proof.
  intros guessed residue many.
  split; [apply (guess_cap k g G I guessed residue) | apply residue | |].
  - rewrite (proj1 residue). apply NoDup_filter, points_distinct.
  - exact many.
Qed.

Lemma tidy_is_guess k G rest :
  radii_solution k (G ++ rest) -> ForallOrdPairs aloof G ->
  (forall b, In b (G ++ rest) -> reaches_a_point b) -> distinct_guess (length G) G.
Proof.
  intros (_ & valid & _) tidy reach. split; [split; [reflexivity|]|].
  - intros b Hb. split; [apply valid | apply reach]; auto with datatypes.
  - apply aloof_centers; [|exact tidy]. intros. apply valid. auto with datatypes.
Qed.

(** Any solution, optimal or not, has a correct guess, even if it has fewer than [g] balls. *)
Theorem guess_exists k g best :
  (g <= k)%nat -> (g <= length points)%nat -> radii_solution k best ->
  exists G, distinct_guess g G /\ forall I, leaves k G I -> correct G I (cost best).
Proof.
  intros within_k within_n (B & solves & cheaper & tidy & reach)%tidy_solution.
  destruct (sort_exists radius B) as (sorted & same & order).
  rewrite <- (firstn_skipn g sorted) in same, order.
  pose proof (firstn_length g sorted) as size. pose proof (skipn_length g sorted) as size'.
  set (G := firstn g sorted) in *. set (rest := skipn g sorted) in *.
  apply (cover_permutation _ _ _ _ _ same) in solves. setoid_rewrite same in reach.
  apply pairs_permutation with (2 := same), pairs_app in tidy as (tidy & _ & apart);
    [|unfold aloof; tauto].
  unfold cost at 1 in cheaper. rewrite (sum_permutation _ _ _ same), (cost_app G rest) in cheaper.
  pose proof (tidy_is_guess k G rest solves tidy reach) as guessed.
  destruct (le_lt_dec g (length sorted)).
  - (* The g largest balls. *)
    assert (full : length G = g) by lia. rewrite full in guessed.
    exists G. split; [exact guessed|]. intros I residue.
    exists rest. split; [|exact cheaper]. apply (guess_residual k G); trivial.
    apply pairs_app in order as (_ & _ & order). intros b c Hb Hc. destruct (apart b c); auto.
  - (* Fewer than g balls: guess them all, and nothing is left to cover. *)
    destruct rest; [|simpl in size'; lia]. rewrite app_nil_r in solves.
    destruct (pad (g - length G) G guessed) as (G' & guessed' & subset & same_cost); [lia|].
    replace (length G + (g - length G))%nat with g in guessed' by lia.
    exists G'. split; [exact guessed'|]. intros I residue. exists []. rewrite same_cost.
    split; [|exact cheaper]. apply (guess_residual k G'); [|easy..]. rewrite app_nil_r.
    destruct guessed' as [[size_g valid] _]. split; [lia|]. split.
    + intros b (? & j & _ & reach_b)%valid. rewrite reach_b. auto using dist_nonneg.
    + intros j Hj. now apply (covered_incl G), solves.
Qed.

(** Brute force, for k at most g: some guess of k balls is itself an optimal solution. *)
Theorem brute_force k best : (1 <= k <= length points)%nat -> radii_solution k best ->
  exists G, distinct_guess k G /\ forall I, leaves k G I -> targets I = [] /\ cost G <= cost best.
Proof.
  intros [_ within_n] (G & guessed & right)%(guess_exists k k); trivial.
  exists G. split; [exact guessed|]. intros I residue.
  destruct (right I residue) as (B & [(few & _ & covers) _] & within).
  destruct guessed as [[size _] _], residue as (_ & _ & _ & total & _).
  destruct B; [|simpl in few; lia]. split; [|unfold cost in *; simpl in within; lra].
  destruct (targets I) as [|j ?]; [reflexivity | discriminate (covers j); now left].
Qed.

End Guess.
