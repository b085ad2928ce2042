(** Algorithm 1, for either problem and any method: the best of all guesses exists, and it is no
    worse than what a correct guess gives. *)

From Refmsr Require Export paper.solution.

Section Problems.
Context `{Metric}.

(** Balls are a solution at [factor] times their cost, and no solution is cheaper than balls. *)
Record lawful (goal : problem) (factor : Q) : Prop := {
  factor_nonneg : 0 <= factor;
  ball_price : forall b, 0 <= radius b -> price goal (of_ball goal b) <= factor * radius b;
  balls_solve : forall k B, radii_solution k B -> feasible_for goal k (map (of_ball goal) B);
  balls_below : forall k other, feasible_for goal k other ->
    exists B, radii_solution k B /\ cost B <= sum (price goal) other }.

Lemma radii_lawful : lawful radii 1.
Proof. split; simpl; intros; rewrite ?map_id; eauto using Qle_refl; lra. Qed.

Lemma diameters_lawful : lawful diameters 2.
Proof.
  split; [lra | | | exact radii_below_diameters].
  - intros b ?. apply ball_diameter; [assumption|]. now intros j [_ ?%inside_iff]%filter_In.
  - intros k B (few & _ & covers). split; [now rewrite map_length|]. simpl. split.
    + intros j Hj. destruct (proj1 (existsb_exists _ _) (covers j Hj)) as (b & Hb & holds).
      apply in_concat. exists (filter (inside b) points). rewrite in_map_iff, filter_In. eauto.
    + now intros j (_ & (b & <- & _)%in_map_iff & [? _]%filter_In)%in_concat.
Qed.

Lemma balls_price goal factor B : lawful goal factor -> (forall b, In b B -> 0 <= radius b) ->
  sum (price goal) (map (of_ball goal) B) <= factor * cost B.
Proof. intros [_ single _ _] ?. unfold cost. rewrite sum_map, <- sum_scale. auto using sum_le. Qed.

Lemma guessed_price goal factor (laws : lawful goal factor) g G :
  is_guess g G -> sum (price goal) (map (of_ball goal) G) <= factor * cost G.
Proof. intros guessed. apply balls_price; trivial. intros b. apply (guessed_valid g G guessed). Qed.

(** ** There are finitely many guesses *)

Fixpoint guesses (g : nat) : list (list ball) :=
  match g with
  | O => [[]]
  | S fewer => map (fun '(i, j, G) => Ball i (dist i j) :: G)
                 (list_prod (list_prod points points) (guesses fewer))
  end.

Lemma in_guesses g : forall G, In G (guesses g) <-> is_guess g G.
Proof.
  induction g as [|g IH]; intros G; simpl.
  { split; [now intros [<-|[]] | intros [?%length_zero_iff_nil _]; auto]. }
  rewrite in_map_iff. split.
  - intros ([[i j] G'] & <- & [[? ?]%in_prod_iff [<- ?]%IH]%in_prod_iff). split; [reflexivity|].
    intros b [<-|?]; simpl; eauto.
  - destruct G as [|[i r] G]; intros [[= size] valid].
    destruct (valid _ (or_introl eq_refl)) as (Hi & j & Hj & edge). simpl in *. subst r.
    exists (i, j, G). rewrite !in_prod_iff, IH. unfold is_guess. auto 6.
Qed.

End Problems.

(** If each of finitely many runs fails or has a result, then all fail or one result is the best. *)
Lemma best_of {R A} (fails : R -> Prop) (gives : R -> A -> Prop) (price : A -> Q) runs :
  (forall r, In r runs -> fails r \/ exists a, gives r a) ->
  (forall r, In r runs -> fails r) \/
  exists r a, In r runs /\ gives r a /\
    forall r', In r' runs -> fails r' \/ exists a', gives r' a' /\ price a <= price a'.
Proof.
  induction runs as [|r runs IH]; [now left|]. intros progress.
  destruct IH as [none | (s & b & Hs & ? & least)], (progress r (or_introl eq_refl)) as [? | [a ?]];
    auto with datatypes.
  - left. intros r' [<-|?]; auto.
  - right. exists r, a. do 2 (split; [auto with datatypes|]).
    intros r' [<-|?]; eauto using Qle_refl.
  - right. exists s, b. do 2 (split; [auto with datatypes|]). intros r' [<-|?]; auto.
  - right. destruct (Qlt_le_dec (price a) (price b)); [exists r, a | exists s, b];
      do 2 (split; [auto with datatypes|]); intros r' [<-|Hr']; eauto using Qle_refl.
    destruct (least r' Hr') as [? | (a' & ? & ?)]; [auto | right]. exists a'. split; [easy | lra].
Qed.

Section Algorithm.
Context `{Metric} (goal : problem) (factor ratio : Q) (steps : method goal) (k g : nat).
Hypothesis laws : lawful goal factor.
Hypothesis large : factor <= ratio.
Hypothesis k_positive : (1 <= k)%nat.
Hypothesis g_positive : (1 <= g)%nat.

Let left_by := residual_of (anywhere goal steps) k.
Let total := sum (price goal).

(** What the method owes. The ratio is asked only of a correct guess with all its [g] balls. *)
Hypothesis method_is_right : forall size G, let I := left_by G in
  (1 <= size <= k)%nat -> is_guess size G -> leaves k G I -> searchable I ->
  (rejects goal steps I \/ exists rest, completes goal steps I rest) /\
  (rejects goal steps I -> forall B, ~ completion I B) /\
  forall rest, completes goal steps I rest -> feasible_for goal k (map (of_ball goal) G ++ rest) /\
    forall optimum, size = g -> (g < k)%nat -> correct G I optimum ->
      total (map (of_ball goal) G ++ rest) <= ratio * optimum.

Let size := Nat.min g (Nat.min k (length points)).

Lemma needs_search G : is_guess size G -> spread (left_by G) 0 ->
  (1 <= size <= k)%nat /\ leaves k G (left_by G) /\ searchable (left_by G).
Proof.
  intros guessed many. assert (1 <= size <= k)%nat.
  { destruct many as ([|j far] & subset & ? & _); [easy|].
    specialize (subset j (or_introl eq_refl)).
    apply filter_In in subset as [? _]. destruct points; [easy | simpl in *; lia]. }
  assert (leaves k G (left_by G)) by now apply residual_leaves with size.
  eauto using residual_searchable.
Qed.

Lemma guess_progress G : is_guess size G ->
  discards goal steps k G \/ exists answer, answers goal steps k G answer.
Proof.
  intros guessed. unfold discards, answers. fold left_by.
  destruct (net_or_spread (left_by G) 0) as [[A ?] | many]; [eauto 6|].
  destruct (needs_search G guessed many) as (? & ? & ?).
  destruct (method_is_right size G) as [[? | [rest ?]] _]; eauto 7.
Qed.

Lemma zeros_complete G A : is_guess size G -> net (left_by G) 0 A ->
  let B := G ++ map (fun a => Ball a 0) A in radii_solution k B /\ cost B == cost G.
Proof.
  intros guessed (subset & few & reaches). split; [split; [|split]|].
  - rewrite app_length, map_length. simpl in few. destruct guessed. lia.
  - intros b [? | (a & <- & [? _]%subset%filter_In)%in_map_iff]%in_app_iff;
      [now apply (guessed_valid size G) | easy].
  - intros j Hj. rewrite covered_app. destruct (covered G j) eqn:missed; [reflexivity|].
    destruct (reaches j) as (a & ? & ?); [apply filter_In; now rewrite missed|].
    apply covered_iff. exists (Ball a 0). split; [now apply (in_map (fun a => Ball a 0)) | easy].
  - rewrite cost_app. unfold cost at 2. rewrite sum_map. simpl. rewrite sum_constant. lra.
Qed.

Lemma answers_solve G answer :
  is_guess size G -> answers goal steps k G answer -> feasible_for goal k answer.
Proof.
  intros guessed [(A & close & ->) | (many & rest & built & ->)].
  - now apply laws, zeros_complete.
  - destruct (needs_search G guessed many) as (? & ? & ?). now apply (method_is_right size G).
Qed.

(** A correct guess with fewer than [g] balls, or with k, leaves nothing to search. *)
Lemma search_needs_room G optimum :
  distinct_guess size G -> correct G (left_by G) optimum -> spread (left_by G) 0 ->
  size = g /\ (g < k)%nat.
Proof.
  intros [guessed distinct] (B & [(few & _ & covers) _] & _) ([|j far] & subset & ? & _); [easy|].
  specialize (subset j (or_introl eq_refl)). specialize (covers j subset).
  apply filter_In in subset as [Hj missed%negb_true_iff].
  assert (length (j :: map center G) <= length points)%nat as room.
  { apply NoDup_incl_length.
    - constructor; [|exact distinct]. intros (b & <- & Hb)%in_map_iff.
      apply (existsb_false _ G) with (a := b), Qle_bool_false in missed; trivial.
      rewrite dist_self in missed. apply (guessed_valid size G guessed) in Hb. lra.
    - intros i [<- | (b & <- & Hb)%in_map_iff]; [assumption | now apply guessed]. }
  destruct B; [easy|]. destruct guessed. simpl in *. rewrite map_length in room. lia.
Qed.

Lemma good_guess B : radii_solution k B ->
  exists G, distinct_guess size G /\ ~ discards goal steps k G /\
    forall answer, answers goal steps k G answer -> total answer <= ratio * cost B.
Proof.
  intros solves. pose proof (cover_cost_nonneg _ _ _ _ solves). pose proof (factor_nonneg _ _ laws).
  destruct (guess_exists k size B) as (G & guessed & right); [lia | lia | exact solves |].
  exists G. split; [exact guessed|]. pose proof (proj1 guessed) as is_one. split.
  - intros [many refused]. destruct (needs_search G is_one many) as (? & residue & ?).
    destruct (right _ residue) as (rest & completed & _). revert completed.
    now apply (method_is_right size G).
  - intros answer [(A & close & ->) | (many & rest & built & ->)].
    + destruct (zeros_complete G A is_one close) as [(_ & valid & _) same].
      unfold total. rewrite (balls_price goal factor _ laws), same by apply valid.
      enough (cost G <= cost B) by nra. destruct (Nat.eq_dec size 0) as [none|].
      { destruct is_one as [? _], G; [assumption | simpl in *; lia]. }
      destruct (right (left_by G)) as (rest & [?%cover_cost_nonneg _] & ?); [|lra].
      apply residual_leaves with size; [lia | exact is_one].
    + destruct (needs_search G is_one many) as (? & residue & ?).
      destruct (search_needs_room G _ guessed (right _ residue) many).
      apply (method_is_right size G); auto.
Qed.

Lemma some_solution : exists B, radii_solution k B.
Proof.
  unfold radii_solution. destruct points as [|i P]; [exists []; repeat split; easy || simpl; lia|].
  exists [Ball i (largest (dist i) (i :: P))]. split; [assumption|]. split.
  - intros b [<-|[]]. split; [now left | apply largest_nonneg].
  - intros j Hj. apply covered_iff. eexists. split; [now left | now apply largest_ge].
Qed.

Theorem algorithm1 : approximates goal k (best_answer goal steps k g) ratio.
Proof.
  split.
  - destruct (best_of (discards goal steps k) (answers goal steps k) total (guesses size))
      as [none | (G & answer & ?%in_guesses & ? & least)].
    + now intros G ?%in_guesses%guess_progress.
    + destruct some_solution as [B (G & [guessed%in_guesses%none _] & ? & _)%good_guess]. easy.
    + exists answer. split; [eauto|]. intros G' ?%in_guesses _. auto.
  - intros answer [(G & ? & ?) least]. split; [now apply answers_solve with G|].
    intros other (B & (G' & [? ?] & kept & within)%good_guess & ?)%(balls_below _ _ laws).
    destruct (least G') as [? | (found & ?%within & ?)]; try easy.
    pose proof (factor_nonneg _ _ laws). unfold total in *. nra.
Qed.

End Algorithm.
