(** The components algorithm is within 3 for radii and 4 for diameters.

    It covers each connected family of tight balls by one cluster, an idea of Buchem, Ettmayr,
    Rosado and Wiese (arXiv:2311.06111), on the paper's exact LP with one guessed ball. It is no
    transcription of their 3 + epsilon, or of Eube and Roeglin's 4 + epsilon (arXiv:2511.19085). *)

From Refmsr.components Require Export cluster_diameter cluster_radius joining.
From Refmsr Require Export paper.algorithm1.

Section Rest.
Context `{Metric} (I : residual).
Hypothesis instance : searchable I.

Lemma hopeless_refutes B : components_search I Hopeless -> ~ completion I B.
Proof.
  intros (p & (top & feasible & optimal & found) & _ & many)%(components_invariant I _ instance).
  simpl in top. apply (search_reject I _ _ feasible (length (pieces p)));
    [apply instance | lra | exact many |].
  rewrite <- (purses_sum I _ _ feasible (pieces p)) by (rewrite found; apply components_partition).
  enough (0 <= sum (purse I (multiplier p) (dual p)) (pieces p)) by (unfold count; lra).
  apply purses_nonneg; trivial. intros C. rewrite found. apply components_funded.
  eauto using support_tight.
Qed.

(** The clusters are the components of tight balls that cover X', the last of which is [star]. *)
Definition joined lambda y (parts : list (list ball)) : Prop :=
  dual_feasible I lambda y /\ exists star B, parts = components I (star :: B) /\
    (length parts <= budget I < length (components I B))%nat /\
    (forall b, In b (star :: B) -> tight I lambda y b) /\
    forall j, In j (targets I) -> covered (star :: B) j = true.

Lemma joins_joined parts : joins I parts -> exists lambda y, joined lambda y parts.
Proof.
  intros (low & high & here & added & star & run & within & -> & sizes).
  apply (components_invariant I _ instance) in run as ((dual & _) & _ & both).
  destruct (both low) as [first _], (both high) as [second _]; auto.
  do 2 eexists. split; [exact dual|]. exists star, (added ++ map fst (primal low)).
  do 2 (split; [easy|]). split.
  - intros b [?%within|?]%(in_app_iff (star :: added)); eauto using support_tight.
  - intros j Hj%(support_covers I _ j (proj1 first)). revert Hj. apply covered_incl.
    auto with datatypes.
Qed.

Variables (lambda : Q) (y : point -> Q) (parts : list (list ball)).
Hypothesis built : joined lambda y parts.

Lemma joined_covers : set_cover I (map (held I) parts).
Proof.
  destruct built as (_ & star & B & E & [few _] & _ & covers). split; [now rewrite map_length|].
  split.
  - intros j Hj. destruct (component_covers I _ j (covers j Hj)) as (C & HC & ?).
    rewrite <- E in HC.
    apply in_concat. exists (held I C). split; [now apply in_map | now apply filter_In].
  - now intros j (_ & (C & <- & _)%in_map_iff & [? _]%filter_In)%in_concat.
Qed.

(** Each purse pays for one cluster, and only one cluster holds b*. *)
Lemma clusters_total {A} (encloses : list point -> A -> Prop) (price : A -> Q) factor rest :
  0 <= factor ->
  (forall star some K a, made_of I lambda y star some K -> encloses (held I K) a ->
     price a <= factor * sum (purse I lambda y) some + 2 * radius star) ->
  Forall2 encloses (map (held I) parts) rest ->
  sum price rest <= factor * lp_bound I lambda y + 2 * cap I.
Proof.
  destruct built as (dual & star & B & E & [_ many] & tights & _). intros nonneg bound enclosed.
  assert (all : forall C, In C (components I B) -> funded I lambda y C)
    by (intros C; apply components_funded; auto with datatypes).
  assert (valid : forall K, In K parts -> family I K /\ forall b, In b K -> column I b).
  { rewrite E. intros K HK. split; [now apply (components_partition I (star :: B))|].
    now intros b [? _]%(component_incl I _ K HK)%tights. }
  pose proof (purse_total I _ _ dual _ (proj2 (proj2 (components_partition I B))) ltac:(lia))
    as total.
  rewrite (sum_split _ (existsb (meets I star))) in total.
  destruct (tights star) as [[_ ?]%column_valid _]; [now left|].
  change (parts = join I star (components I B)) in E. rewrite E in enclosed, valid.
  unfold join in *.
  set (met := filter (existsb _) _) in *. set (others := filter (fun C => negb _) _) in *.
  assert (incl met (components I B) /\ incl others (components I B)) as [from from']
    by (split; apply incl_filter).
  inversion_clear enclosed as [|? a ? rest' first later]. rewrite sum_cons.
  assert (made : made_of I lambda y star met (star :: concat met)).
  { destruct (valid _ (or_introl eq_refl)). repeat (split; [easy|]). auto. }
  apply (bound _ _ _ _ made) in first.
  enough (sum price rest' <= factor * sum (purse I lambda y) others) by nra.
  assert (valid' := fun K HK => valid K (or_intror HK)). clear - later valid' from' all bound.
  revert rest' later. induction others as [|C others IH]; intros rest' later;
    inversion_clear later as [|? a ? rest first more]; [simpl; lra|].
  apply incl_cons_inv in from' as [HC%all from']. destruct (valid' C); [now left|].
  apply IH in more; auto with datatypes. apply (bound (Ball (center star) 0) [C]) in first.
  - simpl in *. lra.
  - do 2 (split; [assumption|]). split; [simpl; auto with datatypes|]. split; [easy|].
    now intros ? [<-|[]].
Qed.

(** For any guess, right or wrong. The guessed ball itself adds R, or 2 R. *)
Theorem ratio3_radii rest : Forall2 (smallest_ball I) (map (held I) parts) rest ->
  cap I + cost rest <= 3 * (cap I + lp_bound I lambda y).
Proof.
  intros bound%(clusters_total _ radius 3); [unfold cost; lra | lra |].
  intros star some K a. apply cluster_radius, built.
Qed.

Theorem ratio4_diameters rest : Forall2 (fun P C => C = P) (map (held I) parts) rest ->
  2 * cap I + sum diameter rest <= 4 * (cap I + lp_bound I lambda y).
Proof.
  intros bound%(clusters_total _ diameter 4); [lra | lra |].
  intros star some K a ? ->. apply cluster_diameter; [apply built | assumption].
Qed.

End Rest.

Lemma components_approximate `{Metric} goal factor (encloses : _ -> _ -> cluster goal -> Prop)
    k ratio :
  lawful goal factor -> (1 <= k)%nat -> ratio == factor + 2 ->
  (forall I, searchable I -> exists around, forall P, encloses I P (around P)) ->
  (forall size G I lambda y parts rest, is_guess size G -> leaves k G I ->
  joined I lambda y parts ->
     Forall2 (encloses I) (map (held I) parts) rest ->
     feasible_for goal k (map (of_ball goal) G ++ rest) /\
     factor * cap I + sum (price goal) rest <= (factor + 2) * (cap I + lp_bound I lambda y)) ->
  approximates goal k (best_answer goal (components_method goal encloses) k 1) ratio.
Proof.
  intros laws ? two_more enclosable good. apply algorithm1 with factor; trivial; [lra|].
  intros size G I ? guessed residue instance. split; [|split].
  - destruct (components_progress I instance) as [? | [parts ?]]; [now left | right].
    destruct (enclosable I instance) as [around ?]. exists (map around (map (held I) parts)), parts.
    split; [assumption|]. induction (map (held I) parts); constructor; auto.
  - intros refused B. now apply hopeless_refutes.
  - intros rest (parts & (lambda & y & built)%(joins_joined I instance) & enclosed).
    destruct (good size G I lambda y parts rest) as [? bound]; trivial. split; [assumption|].
    intros optimum -> _ (B & ?%(lemma5 I lambda y (proj1 built)) & ?).
    destruct (guess_cap k 1 G I guessed residue) as [_ small]. change (of_nat 1) with 1 in small.
    rewrite sum_app, (guessed_price goal factor laws 1 G guessed), two_more.
    pose proof (factor_nonneg _ _ laws). nra.
Qed.

Theorem components_radii : ratio3_statement.
Proof.
  intros space metric k ?. apply components_approximate with 1; auto using radii_lawful; [lra | |].
  - intros I instance. now apply smallest_exists, centers_exist.
  - intros size G I lambda y parts rest guessed residue built enclosed. simpl. rewrite map_id.
    pose proof (ratio3_radii I lambda y parts built rest enclosed). split; [|unfold cost in *; lra].
    apply (solution_feasible I k size); trivial.
    apply balls_around with (map (held I) parts);
      [now apply joined_covers with lambda y | assumption].
Qed.

Theorem components_diameters : ratio4_statement.
Proof.
  intros space metric k ?.
  apply components_approximate with 2; auto using diameters_lawful; [lra | |].
  - intros I _. now exists (fun P => P).
  - intros size G I lambda y parts rest guessed residue built enclosed.
    pose proof (ratio4_diameters I lambda y parts built rest enclosed). split; [|simpl; lra].
    apply (solution_feasible_diameters I k); trivial.
    replace rest with (map (held I) parts); [now apply joined_covers with lambda y|].
    clear - enclosed. induction enclosed; f_equal; easy.
Qed.
