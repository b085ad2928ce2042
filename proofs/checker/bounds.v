(** Whether a claim's lower bound, optimality and infeasibility follow from its certificate. *)

From Refmsr Require Export checker.certificates checker.halves checker.outcome.
Local Open Scope Z_scope.

(** One for diameters states its bound, in coins. One for radii is asked for what is [needed]. *)
Record certificate := Certificate { its_unit : Q; its_bound : option Z; nodes : tree }.

Definition stated_cost (c : claim) : Q :=
  match answer c with Some (_, stated) => stated | None => 0 end.

Section Bounds.
(** [exact] says that rounding a size down to the unit loses no point of its cluster. *)
Variables (G : gauge) (n : Z) (unit : Q) (exact : bool) (c : claim) (w : prices).
Let P := about c.

(** The cap in units. Free radii are rounded up, and so is their cap. *)
Definition whole_cap : option Z :=
  option_map (fun most => if is_free (goal P) then Qceiling (most / unit) else Qfloor (most / unit))
    (cap (terms P)).

(** More coins than any clustering within the cap can cost. *)
Definition impossible : option Z :=
  option_map (fun most => Z.min (k P) n * price_at w (Z.max 0 most) + 1) whole_cap.

(** What rounding free radii up can add to a cost below [bound]. A lone point gains nothing. *)
Definition loss (bound : Z) : Z := if exact then 0 else Z.min (k P) (n / 2) * last_unit w bound.

(** The least bound that leaves [wanted] after its loss. The loss grows with the bound. *)
Fixpoint before_loss (tries : nat) (wanted bound : Z) : Z :=
  let next := wanted + loss bound in
  match tries with
  | S fewer => if next <=? bound then bound else before_loss fewer wanted next
  | O => next
  end.

(** The least bound, in coins, from which the whole claim follows. *)
Definition needed : Z :=
  let for_bound := Qceiling (lower_bound c / coin w) in
  Z.max (if 0 <? for_bound then before_loss 1000 for_bound for_bound else 0)
    (Z.max (if optimal c then Qceiling (stated_cost c / coin w) else 0)
           match impossible with Some high => if infeasible c then high else 0 | None => 0 end).

Definition check_tree (proof : certificate) (bound : Z) : outcome :=
  need Qeq_bool (its_unit proof) unit
    or Unshown [Say "the certificate's unit must be that of the input, "; Show unit] ;;
  match goal P, nodes proof with
  | Radii, ForDiameters _ =>
      Unshown [Say "the certificate bounds the sum of diameters, and the result is for radii"]
  | _, _ => Fine
  end ;;
  match examine (target_of P w n whole_cap bound) G (nodes proof) with
  | (Holds, _) => Fine
  | (Malformed, node) => Unshown [Say "the certificate is invalid at node "; Count node]
  | (Fails, node) =>
      Unshown [Say "node "; Count node; Say " of the certificate does not prove the bound ";
        Show (inject_Z bound * coin w)]
  | (Open, node) =>
      Stuck [Say "node "; Count node; Say " of the certificate is past the limit on work"]
  end.

Definition check_bounds (proof : option certificate) : outcome :=
  let bound :=
    match proof with
    | None => 0
    | Some proof => match its_bound proof with Some bound => bound | None => needed end
    end in
  let true_bound := (inject_Z (Z.max 0 (bound - loss bound)) * coin w)%Q in
  let too_little words :=
    Unshown [Say words; Say ", but only "; Show true_bound; Say " is proved"] in
  need Qle_bool (lower_bound c) true_bound
    or too_little "the stated bound or ratio needs more"%string ;;
  need negb (optimal c) || Qle_bool (stated_cost c) (inject_Z bound * coin w)
    or too_little "the cost is called optimal"%string ;;
  need negb (infeasible c) || match impossible with Some high => high <=? bound | None => false end
    or too_little "no clustering is said to fit the cap"%string ;;
  match proof with None => Fine | Some proof => check_tree proof bound end.

(** ** Soundness *)

Variable X : instance.
Let Y := if is_free (goal P) then halved X unit else X.
Hypothesis counted : n = point_count X.
Hypothesis some_points : 0 <= n.
Hypothesis measures : gauges Y G.
Hypothesis positive : (0 < unit)%Q.
Hypothesis in_whole_coins : in_coins (terms P) unit = Some w.
Hypothesis setting :
  if is_free (goal P)
  then unit = rounding c /\ exact = is_even_line X unit /\ n = Z.of_nat (length (table X))
  else unit = step X /\ exact = true.

Definition coins (whole : cluster -> Z) (clusters : list cluster) : Z :=
  total (map (fun C => price_at w (whole C)) clusters).
Definition rounded_down (C : cluster) : Z := Qfloor (size C / unit).
Definition rounded_up (C : cluster) : Z :=
  if 2 <=? how_many (members C) then Qceiling (size C / unit) else 0.

Lemma coins_cost whole clusters :
  (forall C, In C clusters -> 0 <= whole C /\ (inject_Z (whole C) * unit <= size C)%Q) ->
  0 <= coins whole clusters /\ (inject_Z (coins whole clusters) * coin w <= cost P clusters)%Q.
Proof.
  unfold coins, cost.
  induction clusters as [|C l IH]; intros all; [simpl; split; [easy | now rewrite Qmult_0_l]|].
  destruct IH; [auto with datatypes|]. destruct (all C) as [nonneg ?]; [now left|].
  pose proof (price_at_rises _ _ _ in_whole_coins (whole C) (whole C)).
  change (total (map ?f (C :: l))) with (f C + total (map f l)). cbv beta. split; [lia|].
  destruct (in_coins_true _ _ _ in_whole_coins) as (_ & _ & _ & same). specialize (same (whole C)).
  rewrite sum_cons, inject_Z_plus. rewrite Zle_Qle in nonneg.
  change (inject_Z 0) with 0%Q in nonneg.
  assert (price_in (terms P) (inject_Z (whole C) * unit) <= price_in (terms P) (size C))%Q
    by (apply price_in_rises; nra).
  unfold price_in in *. lra.
Qed.

Section Rival.
Variables (clusters : list cluster) (bound : Z).
Hypothesis solves : solution X P clusters.
Hypothesis none_empty : forall C, In C clusters -> members C <> [].
Hypothesis checked : bound <= 0 \/ exists proof, check_tree proof bound = Fine.

Lemma sizes_are_nonneg C : In C clusters -> (0 <= size C)%Q.
Proof. intros HC. now apply solves in HC as [[? _] _]. Qed.

Lemma rounded_down_is_below C :
  In C clusters -> 0 <= rounded_down C /\ (inject_Z (rounded_down C) * unit <= size C)%Q.
Proof.
  intros ?%sizes_are_nonneg.
  split; apply floor_iff; trivial; [change (inject_Z 0) with 0%Q; lra | reflexivity].
Qed.

Lemma below_the_cap C top : In C clusters -> whole_cap = Some top ->
  rounded_down C <= top /\ (is_free (goal P) = true -> Qceiling (size C / unit) <= top).
Proof.
  intros HC. pose proof (rounded_down_is_below C HC) as [_ below]. apply solves in HC as [_ capped].
  unfold whole_cap. destruct (cap _) as [most|]; [intros [= <-] | easy].
  specialize (capped _ eq_refl). destruct (is_free _).
  - assert (Qceiling (size C / unit) <= Qceiling (most / unit)).
    { apply ceiling_iff; trivial. rewrite capped. now apply ceiling_iff. }
    pose proof (Qle_floor_ceiling (size C / unit)) as order. rewrite <- Zle_Qle in order.
    unfold rounded_down. lia.
  - split; [apply floor_iff; trivial; lra | easy].
Qed.

Lemma bound_in_coins whole :
  (forall C, In C clusters -> 0 <= whole C /\ forall top, whole_cap = Some top -> whole C <= top) ->
  (forall C, In C clusters ->
    match goal P with Radii => is_a_ball X Y whole C | _ => is_narrow Y whole C end) ->
  bound <= coins whole clusters /\ forall high, impossible = Some high -> bound < high.
Proof.
  intros capped shapes. pose proof (price_at_rises _ _ _ in_whole_coins) as rises.
  rewrite counted in some_points. assert (bound <= coins whole clusters).
  { destruct checked as [none|[proof passed]].
    { rewrite none. apply total_nonneg. intros _ (C & <- & [? _]%capped)%in_map_iff.
      apply (rises _ (whole C)). lia. }
    apply (holds_for_all X P clusters solves none_empty some_points Y G unit w whole_cap)
      with (c := nodes proof); trivial.
    - unfold Y. destruct (is_free _); [|easy]. rewrite <- counted. symmetry. apply setting.
    - unfold check_tree in passed. destruct (Qeq_bool _ _); [|easy].
      destruct (goal P), (nodes proof); try easy; eauto.
    - unfold check_tree in passed. rewrite <- counted. destruct (Qeq_bool _ _); [|easy].
      destruct (examine _ _ _) as [[] ?]; trivial; now destruct (goal P), (nodes proof). }
  split; trivial. unfold impossible. destruct whole_cap as [top|] eqn:E; [intros ? [= <-] | easy].
  pose proof (few_occupied X P clusters solves none_empty some_points). rewrite <- counted in *.
  assert (coins whole clusters <=
    0 * coins whole clusters + Z.of_nat (length clusters) * price_at w (Z.max 0 top)).
  { apply total_affine. intros C [? below]%capped. specialize (rises (whole C) (Z.max 0 top)).
    specialize (below _ eq_refl). lia. }
  specialize (rises 0 (Z.max 0 top)). nia.
Qed.

(** Sizes that lose nothing when they are rounded down. *)
Lemma bound_when_exact : exact = true \/ Forall (rounded c) clusters ->
  (inject_Z bound * coin w <= cost P clusters)%Q /\
  forall high, impossible = Some high -> bound < high.
Proof.
  intros lossless.
  enough (bound <= coins rounded_down clusters /\
          forall high, impossible = Some high -> bound < high) as [reached ?].
  { split; trivial. destruct (coins_cost _ _ rounded_down_is_below) as [_ <-].
    now rewrite Qmult_le_r, <- Zle_Qle by apply (in_coins_true _ _ _ in_whole_coins). }
  apply bound_in_coins.
  { intros C HC. split; [now apply rounded_down_is_below | intros; now apply below_the_cap]. }
  intros C HC. pose proof (proj1 (proj2 (proj2 (proj2 (proj2 solves))) C HC)) as fitting.
  assert (down : unit = step X -> forall p q, within X (size C) p q ->
    is_near X rounded_down C p q).
  { intros same p q (steps & ? & ?). exists steps. split; trivial. apply floor_iff; trivial.
    now rewrite same. }
  unfold Y, rounded in *. fold P in lossless. destruct (goal P); cbn [is_free] in *.
  - destruct fitting as [_ ball], (hub C) as [centre| |]; try easy. exists centre. intuition.
  - destruct fitting as [_ ?], (hub C); try easy. intros p q ? ?. intuition.
  - intros p q Hp Hq. exists (rounded_down C). split; [easy|].
    destruct setting as (same & -> & rows), lossless as [line|multiples].
    + assert (forall p, In p (members C) -> In (row X p) (table X)).
      { intros r ?. assert (is_point X r) by (apply solves, in_flat_map; eauto).
        unfold is_point in *. apply nth_In. lia. }
      apply reaches_on_a_line; auto.
    + apply reaches_when_rounded_up with C; auto. rewrite Forall_forall in multiples.
      destruct (multiples C HC eq_refl) as [steps whole]. rewrite <- same in whole.
      assert (enough : steps <= rounded_down C) by (apply floor_iff; trivial; lra).
      rewrite Zle_Qle in enough. nra.
Qed.

Lemma rounded_up_is_above C : In C clusters ->
  0 <= rounded_up C /\ (inject_Z (Z.max 0 (rounded_up C - 1)) * unit <= size C)%Q.
Proof.
  intros [? below]%rounded_down_is_below. rewrite <- floor_iff by easy.
  unfold rounded_up, rounded_down in *.
  pose proof (Qle_floor_ceiling (size C / unit)) as order. rewrite <- Zle_Qle in order.
  pose proof (Qfloor_resp_le _ _ (Qlt_le_weak _ _ (Qceiling_lt (size C / unit)))) as close.
  rewrite Qfloor_Z in close. destruct (2 <=? _); lia.
Qed.

Lemma few_are_rounded : let many C := if 2 <=? how_many (members C) then 1 else 0 in
  0 <= total (map many clusters) <= Z.min (k P) (n / 2).
Proof.
  intros many. destruct solves as (? & once & valid & _).
  apply (fewer_than_points (point_count X)) in once; [|exact valid].
  enough (0 <= total (map many clusters) <= Z.of_nat (length clusters) /\
          2 * total (map many clusters) <= Z.of_nat (length (flat_map members clusters)))
    by (Z.div_mod_to_equations; lia).
  clear. induction clusters as [|C l IH]; [easy|]. cbn [map flat_map length]. rewrite app_length.
  change (total (?x :: ?l)) with (x + total l). unfold many at 1 3 5. rewrite how_many_length.
  destruct (Z.leb_spec 2 (Z.of_nat (length (members C)))); lia.
Qed.

Lemma rounding_up_is_narrow : is_free (goal P) = true -> bound <= coins rounded_up clusters /\
  forall high, impossible = Some high -> bound < high.
Proof.
  intros free. apply bound_in_coins.
  - intros C HC. split; [now apply rounded_up_is_above|].
    intros top [? high]%(below_the_cap C top HC). specialize (high free).
    pose proof (rounded_down_is_below C HC). unfold rounded_up. destruct (2 <=? _); lia.
  - intros C HC. apply solves in HC as [fitting _]. unfold Y. destruct (goal P); try easy.
    intros p q Hp Hq. exists (rounded_up C). split; [easy|]. unfold rounded_up.
    rewrite how_many_length. destruct (Z.leb_spec 2 (Z.of_nat (length (members C)))).
    + apply reaches_when_rounded_up with C; auto. now apply ceiling_iff.
    + destruct (members C) as [|r []]; [easy | | simpl in *; lia].
      destruct Hp as [<-|[]], Hq as [<-|[]]. apply reaches_itself.
Qed.

Lemma bound_by_rounding_up : is_free (goal P) = true ->
  (inject_Z (bound - Z.min (k P) (n / 2) * last_unit w bound) * coin w <= cost P clusters)%Q.
Proof.
  intros [reached _]%rounding_up_is_narrow. set (lower C := Z.max 0 (rounded_up C - 1)).
  destruct (coins_cost lower clusters) as [_ <-];
    [intros C [_ ?]%rounded_up_is_above; split; [unfold lower; lia | easy]|].
  apply Qmult_le_r; [apply (in_coins_true _ _ _ in_whole_coins)|]. rewrite <- Zle_Qle.
  pose proof (price_at_rises _ _ _ in_whole_coins) as rises. pose proof few_are_rounded as few.
  cbv zeta in few. destruct (reaching_costs _ _ _ in_whole_coins bound) as [? dear].
  unfold last_unit. set (top := Z.max 1 _).
  assert (0 <= price_at w top - price_at w (top - 1)) by (specialize (rises (top - 1) top); lia).
  destruct (existsb (fun C => top <? rounded_up C) clusters) eqn:larger.
  - apply existsb_exists in larger as (C & HC & ?). enough (bound <= coins lower clusters) by nia.
    rewrite dear. transitivity (price_at w (lower C)); [apply rises; unfold lower; lia|].
    apply (total_member (fun C => price_at w (lower C))); trivial. intros D _.
    apply (rises _ (lower D)). unfold lower. lia.
  - set (many := fun C => if 2 <=? _ then 1 else 0) in few.
    enough (coins rounded_up clusters <= coins lower clusters +
      (price_at w top - price_at w (top - 1)) * total (map many clusters)) by nia.
    rewrite existsb_false in larger. pose proof rounded_up_is_above as above. unfold coins.
    clear few reached. revert larger above. generalize clusters. intros l.
    induction l as [|C l IH]; intros larger above; [simpl; lia|].
    lapply IH; [intros later; lapply later|]; auto with datatypes. cbn [map].
    change (total (?x :: ?l)) with (x + total l).
    enough (price_at w (rounded_up C) <=
      price_at w (lower C) + (price_at w top - price_at w (top - 1)) * many C) by lia.
    specialize (larger C (or_introl eq_refl)). destruct (above C (or_introl eq_refl)) as [? _].
    unfold lower. pose proof (last_unit_rises _ _ _ in_whole_coins (rounded_up C) top).
    destruct (Z.eq_dec (rounded_up C) 0) as [->|].
    { change (Z.max 0 (0 - 1)) with 0. unfold many. destruct (2 <=? _); lia. }
    rewrite Z.max_r by lia. unfold many, rounded_up in *. destruct (2 <=? _); lia.
Qed.

Lemma some_clustering_fits high : impossible = Some high -> bound < high.
Proof.
  destruct (is_free (goal P)) eqn:free in |- *; [now apply rounding_up_is_narrow|].
  apply bound_when_exact. left. now rewrite free in setting.
Qed.

End Rival.

Lemma cost_without_empty clusters : solution X P clusters ->
  (0 <= cost P (filter occupied clusters) <= cost P clusters)%Q.
Proof.
  intros solves. assert (nonneg : forall C, In C clusters -> (0 <= price_in (terms P) (size C))%Q).
  { intros C ?%(sizes_are_nonneg _ solves).
    destruct (in_coins_true _ _ _ in_whole_coins) as (? & _ & _ & same).
    rewrite <- (price_in_rises _ (inject_Z 0 * unit)), <- same
      by (change (inject_Z 0) with 0%Q; lra).
    apply Qmult_le_0_compat; [|lra]. rewrite <- (Zle_Qle 0).
    now apply (price_at_rises _ _ _ in_whole_coins 0 0). }
  split; [apply sum_nonneg; intros C [? _]%filter_In; now apply nonneg | now apply sum_filter_le].
Qed.

Theorem bounds_are_checked proof : check_bounds proof = Fine -> right_bounds X c.
Proof.
  unfold check_bounds. set (bound := match proof with None => 0 | _ => _ end).
  destruct (Qle_bool (lower_bound c) _) eqn:low; [|easy].
  destruct (negb (optimal c) || _) eqn:best; [|easy].
  destruct (negb (infeasible c) || _) eqn:none_fits; [|easy]. intros passed.
  assert (checked : bound <= 0 \/ exists proof, check_tree proof bound = Fine)
    by (destruct proof; [eauto | now left]).
  clearbody bound. intros other solves. fold P in solves |- *.
  destruct (cost_without_empty other solves) as [nonneg cheaper].
  apply occupied_solution in solves. set (clusters := filter occupied other) in *.
  assert (none_empty : forall C, In C clusters -> members C <> []).
  { intros C [_ here]%filter_In. unfold occupied in here. now destruct (members C). }
  pose proof (fun lossless =>
    proj1 (bound_when_exact clusters bound solves none_empty checked lossless)) as down.
  split; [|split].
  - pose proof (some_clustering_fits clusters bound solves none_empty checked) as fits.
    destruct (infeasible c); [|easy]. destruct impossible; [|easy]. specialize (fits _ eq_refl).
    simpl in none_fits. lia.
  - apply Qle_bool_iff in low. rewrite low, <- cheaper. apply Z.max_case; [now rewrite Qmult_0_l|].
    unfold loss.
    destruct (Sumbool.sumbool_of_bool exact) as [E|E]; rewrite E; [rewrite Z.sub_0_r; auto|].
    apply bound_by_rounding_up; trivial.
    destruct (is_free _); [easy | destruct setting; congruence].
  - intros listed stated given called alike. unfold stated_cost in best.
    rewrite given, called in best. apply Qle_bool_iff in best. rewrite best, <- cheaper. apply down.
    right. rewrite Forall_forall in *. intros C [? _]%filter_In. auto.
Qed.

End Bounds.
