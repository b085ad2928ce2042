(** Distances between points with coordinates. *)

From Refmsr Require Export checker.boxes checker.grid.
Local Open Scope Z_scope.

Section Rounding.
(** [ratio] turns a square on the grid into one in steps. *)
Variables (to_nearest : bool) (ratio : Q).
Let a := Qnum ratio.
Let b := Zpos (Qden ratio).

Definition steps_of (square : Z) : Z :=
  if to_nearest then (Z.sqrt (4 * square * a / b) + 1) / 2 else Z.sqrt_up (- (- (square * a) / b)).

(** The largest square that is at most [m] steps. *)
Definition square_within (m : Z) : Z :=
  if to_nearest then ((2 * m + 1) * (2 * m + 1) * b - 1) / (4 * a) else m * m * b / a.

Hypothesis positive : 0 < a.

Lemma steps_of_iff square m : 0 <= square -> steps_of square <= m <->
  0 <= m /\ if to_nearest then 4 * square * a < (2 * m + 1) * (2 * m + 1) * b
    else square * a <= m * m * b.
Proof.
  intros ?. assert (0 < b) by easy. assert (0 <= square * a) by nia. unfold steps_of.
  destruct to_nearest.
  - set (v := 4 * square * a / b). assert (0 <= v) by (apply Z.div_pos; lia).
    pose proof (Z.sqrt_nonneg v). pose proof (Z.sqrt_lt_square v (2 * m + 1)).
    assert (v < (2 * m + 1) * (2 * m + 1) <-> 4 * square * a < (2 * m + 1) * (2 * m + 1) * b).
    { pose proof (Z.mul_div_le (4 * square * a) b).
      pose proof (Z.mul_succ_div_gt (4 * square * a) b).
      fold v in H5, H6. generalize ((2 * m + 1) * (2 * m + 1)). nia. }
    clearbody v. Z.div_mod_to_equations. lia.
  - set (v := - (- (square * a) / b)).
    assert (forall w, v <= w <-> square * a <= w * b) as least.
    { pose proof (Z.mul_div_le (- (square * a)) b).
      pose proof (Z.mul_succ_div_gt (- (square * a)) b). subst v. nia. }
    assert (0 <= v) by (specialize (least v); nia). rewrite <- least.
    pose proof (Z.sqrt_up_nonneg v). pose proof (Z.sqrt_up_le_square v m). lia.
Qed.

Lemma steps_of_rises u v : 0 <= u <= v -> steps_of u <= steps_of v.
Proof.
  intros ?. pose proof (proj1 (steps_of_iff v (steps_of v) ltac:(lia)) (Z.le_refl _)) as [? ?].
  apply steps_of_iff; [easy|]. split; trivial. destruct to_nearest; nia.
Qed.

Lemma square_within_is square m : 0 <= m -> 0 <= square <= square_within m -> steps_of square <= m.
Proof.
  unfold square_within. intros ? [? short]. apply steps_of_iff; trivial. split; trivial.
  destruct to_nearest.
  - pose proof (Z.mul_div_le ((2 * m + 1) * (2 * m + 1) * b - 1) (4 * a)). nia.
  - pose proof (Z.mul_div_le (m * m * b) a). nia.
Qed.

Lemma below_steps_of square v : 0 <= square -> v * v * b <= square * a -> v <= steps_of square.
Proof.
  intros nonneg ?. pose proof (proj1 (steps_of_iff square _ nonneg) (Z.le_refl _)) as [? ?].
  assert (0 < b) by easy. set (m := steps_of square) in *. destruct to_nearest.
  - assert (2 * v * (2 * v) < (2 * m + 1) * (2 * m + 1)) as ?%Z.square_lt_simpl_nonneg by nia; lia.
  - apply Z.square_le_simpl_nonneg; nia.
Qed.
End Rounding.

Section Cloud.
Variables (measure : norm) (to_nearest : bool) (ratio : Q) (at_point : Z -> list Z).
Let steps := steps_of to_nearest ratio.
Let square := square_between measure.

Definition point_distance (p : Z) : Z -> Z :=
  let x := at_point p in fun q => steps (square x (at_point q)).

(** ** A wide pair

    Such a pair is wide by way of the points' mean too, so one of its ends is far out. Those points
    get a tree of boxes, with the distance from the mean as one more axis. *)

Definition mean_of (vectors : list (list Z)) : list Z :=
  let n := how_many vectors in
  map (fun axis => add_up (fun x => nth axis x 0) vectors / n) (seq 0 (length (hd [] vectors))).

Section Partner.
Variables (top : Z) (x : list Z) (out : Z).
Let fine square := square <=? top.

(** A point of [r] whose square from [x] is above [top]. [x] is within [out] of the mean. *)
Fixpoint partner (r : region) : option Z :=
  match r with
  | Void => None
  | Spot q => if fine (square x (at_point q)) then None else Some q
  | Boxed [] inner => partner inner
  | Boxed ((_, most) :: b) inner =>
      if fine ((out + most) * (out + most)) || fine (square_by measure to_farther_end x b) then None
      else partner inner
  | Both one other => match partner one with None => partner other | found => found end
  end.
End Partner.

Definition wide_pair (points : list Z) : Z -> option (Z * Z) :=
  let placed := each (fun p => (p, at_point p)) points in
  let mean := mean_of (each snd placed) in
  let lifted := each (fun e => (fst e, Z.sqrt (square (snd e) mean) + 1 :: snd e)) placed in
  fun most =>
    let top := square_within to_nearest ratio most in
    let tree := tree_of
      (keep (fun e => let out := hd 0 (snd e) in negb ((out + out) * (out + out) <=? top))
         lifted) in
    first_some (fun e => option_map (pair (fst e)) (partner top (tl (snd e)) (hd 0 (snd e)) tree))
      lifted.

Hypothesis positive : 0 < Qnum ratio.

Lemma no_wide_pair d most points :
  0 <= most -> (forall p, In p points -> length (at_point p) = d) ->
  wide_pair points most = None ->
  forall p q, In p points -> In q points ->
    point_distance p q <= most \/ point_distance q p <= most.
Proof.
  intros ? sizes none. unfold wide_pair in none. rewrite keep_filter, !each_map, !map_map in none.
  cbn [fst snd] in none. set (top := square_within _ _ _) in none.
  set (mean := mean_of _) in none. set (out p := Z.sqrt (square (at_point p) mean) + 1).
  assert (fine : forall u v, 0 <= u <= v -> (v <=? top) = true -> steps u <= most).
  { intros u v ? ?. apply square_within_is; trivial. lia. }
  assert (outs : forall p, 0 < out p /\ square (at_point p) mean <= out p * out p).
  { intros p. pose proof (Z.sqrt_spec _ (square_nonneg measure apart (at_point p) mean)).
    pose proof (Z.sqrt_nonneg (square (at_point p) mean)). unfold out, square, square_between in *.
    lia. }
  enough (ordered : forall p q, In p points -> In q points -> out p <= out q ->
    point_distance p q <= most).
  { intros p q ? ?. destruct (Z.le_ge_cases (out p) (out q)); auto. }
  intros p q Hp Hq ?. destruct (outs p), (outs q).
  assert (size : length mean = d).
  { subst mean. unfold mean_of. rewrite map_length, seq_length. destruct points; [easy|].
    apply sizes. now left. }
  assert (via : 0 <= square (at_point p) (at_point q) <= (out p + out q) * (out p + out q)).
  { split; [apply square_nonneg | apply square_via with mean]; trivial; now rewrite sizes. }
  destruct ((out q + out q) * (out q + out q) <=? top) eqn:inner; [revert inner; apply fine; nia|].
  apply first_some_none with (a := (p, out p :: at_point p)) in none;
    [|apply in_map_iff; now exists p].
  cbn [fst snd hd tl] in none. set (tree := tree_of _) in none.
  destruct (partner _ _ _ tree) eqn:found; [easy | clear none].
  assert (way : leads_to (fun b => in_box b (out q :: at_point q)) tree q).
  { apply planted_leads with (S d) (out q :: at_point q); trivial.
    - intros _ [(r & <- & ?)%in_map_iff _]%filter_In. simpl. now rewrite sizes.
    - apply filter_In. split; [apply in_map_iff; now exists q|]. cbn [snd hd]. now rewrite inner. }
  clearbody tree.
  induction tree as [|spot|b r IH|one IH other IH']; cbn [partner leads_to] in *; [easy| | |].
  - subst spot. apply (fine _ (square (at_point p) (at_point q))); [lia|].
    now destruct (square _ _ <=? top).
  - destruct way as [inside way]. inversion inside as [|[low high] ? rest ? ends others]; subst.
    cbn [fst snd] in ends. destruct (_ || _) eqn:pruned; [|auto].
    apply orb_true_iff in pruned as [pruned|pruned]; revert pruned; apply fine.
    + nia.
    + split; [easy | now apply far_corner].
  - destruct (partner _ _ _ one); [easy | tauto].
Qed.

(** ** Boxes of centres

    These are on a coarse grid, of [cells] to the [span], where squares fit in a machine word. *)

Variables (cells span shift : Z).

Definition coarse (x : list Z) : list Z := map (fun a => a * cells / span) x.
Definition at_least_apart (a : Z) (ends : Z * Z) : Z :=
  Z.max 0 (Z.pred (Z.max (fst ends - a) (a - snd ends))).
Definition at_most_apart (a : Z) (ends : Z * Z) : Z := Z.succ (to_farther_end a ends).

(** A cell is at least [cell_steps] / [shift] steps long. *)
Definition cell_steps : Z :=
  Z.sqrt (span * span * Qnum ratio * (shift * shift) / (Zpos (Qden ratio) * (cells * cells))).

Definition coarse_ruler (n : Z) (boxes : bool) : ruler :=
  let long := cell_steps in
  Ruler point_distance
    (fun p => let x := coarse (at_point p) in
              fun b => Z.sqrt (square_by measure at_least_apart x b) * long / shift)
    (fun p => let x := coarse (at_point p) in
              fun b => steps (span * span * square_by measure at_most_apart x b / (cells * cells)))
    (if boxes then [tree_of (each (fun c => (c, coarse (at_point c))) (below n))] else []).

Hypothesis sizes : 0 < cells /\ 0 < span /\ 0 < shift.

Lemma coarse_gaps c a ends : fst ends <= a * cells / span <= snd ends ->
  (0 <= at_least_apart (c * cells / span) ends /\
    span * at_least_apart (c * cells / span) ends <= cells * apart c a) /\
  (0 <= apart c a /\ cells * apart c a <= span * at_most_apart (c * cells / span) ends).
Proof.
  destruct sizes as (? & ? & _), ends as [low high].
  unfold at_least_apart, at_most_apart, to_farther_end, apart. cbn [fst snd].
  assert (cell : forall v,
    span * (v * cells / span) <= v * cells < span * (v * cells / span) + span).
  { intros v. pose proof (Z.mul_div_le (v * cells) span).
    pose proof (Z.mul_succ_div_gt (v * cells) span). lia. }
  generalize (cell a), (cell c). generalize (a * cells / span), (c * cells / span). clear cell.
  intros i j ? ? ?. assert (span * low <= span * i <= span * high) by nia.
  replace (cells * Z.abs (c - a)) with (Z.abs (cells * (c - a))) by (rewrite Z.abs_mul; lia).
  rewrite Z.mul_succ_r, <- !Z.mul_max_distr_nonneg_l, Z.mul_pred_r, <- Z.mul_max_distr_nonneg_l
    by lia.
  lia.
Qed.

Lemma coarse_squares x y b : in_box b (coarse y) ->
  span * span * square_by measure at_least_apart (coarse x) b <= cells * cells * square x y <=
  span * span * square_by measure at_most_apart (coarse x) b.
Proof.
  intros inside. unfold square, square_between. rewrite !square_by_gaps.
  split; apply square_scales; try lia; revert x b inside;
    induction y as [|a y IH]; intros [|c x] b inside; inversion_clear inside; constructor;
    solve [now apply IH | now apply coarse_gaps].
Qed.

Lemma coarse_ruler_surveys n d :
  (forall c, 0 <= c < n -> length (at_point c) = d) -> surveys (coarse_ruler n true) n.
Proof.
  intros lengths c within. eexists. split; [now left|]. rewrite each_map.
  apply planted_leads with d (coarse (at_point c)).
  2: { intros _ (q & <- & ?%in_below)%in_map_iff. unfold coarse. simpl. rewrite map_length. auto. }
  2: { apply in_map_iff. exists c. now rewrite in_below. }
  intros b inside p. destruct (coarse_squares (at_point p) _ _ inside) as [low high].
  pose proof (square_nonneg measure apart (at_point p) (at_point c) : 0 <= square _ _) as nonneg.
  cbn [coarse_ruler nearest farthest distance]. unfold point_distance. split.
  - apply below_steps_of; trivial.
    pose proof (proj1 (Z.sqrt_spec _
      (square_nonneg measure at_least_apart (coarse (at_point p)) b))) as root.
    pose proof (Z.sqrt_nonneg (square_by measure at_least_apart (coarse (at_point p)) b)).
    set (r := Z.sqrt _) in *. set (N := square _ _) in *. set (u := Qnum ratio) in *.
    set (w := Zpos (Qden ratio)).
    assert (0 < w) by easy. assert (0 <= cell_steps) by apply Z.sqrt_nonneg.
    assert (long : w * (cells * cells) * (cell_steps * cell_steps) <=
      span * span * u * (shift * shift)).
    { rewrite <- (Z.mul_div_le (span * span * u * (shift * shift)) (w * (cells * cells))) by nia.
      apply Z.mul_le_mono_nonneg_l; [nia|]. apply Z.sqrt_spec, Z.div_pos; nia. }
    set (v := r * cell_steps / shift).
    assert (short : shift * v * (shift * v) <= r * cell_steps * (r * cell_steps)).
    { assert (0 <= v) by (apply Z.div_pos; nia).
      apply Z.square_le_mono_nonneg; [nia | now apply Z.mul_div_le]. }
    assert (near : span * span * (r * r) <= cells * cells * N) by (rewrite <- low; nia).
    apply (Z.mul_le_mono_nonneg_l _ _ (w * (cells * cells))) in short; [|nia].
    apply (Z.mul_le_mono_nonneg_l _ _ (r * r)) in long; [|nia].
    apply (Z.mul_le_mono_nonneg_l _ _ (u * (shift * shift))) in near; [|nia].
    apply (Z.mul_le_mono_pos_l _ _ (cells * cells * (shift * shift))); [nia|].
    clear - short long near. lia.
  - apply steps_of_rises; trivial. split; trivial. apply Z.div_le_lower_bound; [nia | easy].
Qed.

End Cloud.

(** ** The gauge *)

Section Points.
Variables (X : instance) (measure : norm) (to_nearest : bool) (divisor : Q) (den : positive).

Definition dimension : Z := how_many (hd [] (table X)).
Definition is_cloud : bool := let d := dimension in forallb (fun x => how_many x =? d) (table X).

(** A square on the grid, times this, is a square in steps. *)
Definition ratio_of : Q := reduced (/ (inject_Z (Zpos (den * den)) * divisor * step X ^ 2)).

(** With 2 ^ 30, a square on the coarse grid stays within OCaml's 63 bits. That is only speed. *)
Definition points_gauge : gauge :=
  let vectors := each (each (on_grid den)) (table X) in
  let (n, at_point) := (how_many vectors, indexed vectors []) in
  let (ratio, sides) :=
    (ratio_of, fold_left stretched vectors (map (fun a => (a, a)) (hd [] vectors))) in
  let (cells, span) :=
    (Z.max 1 (2 ^ 30 / dimension), Z.max 1 (highest (fun e => snd e - fst e) sides)) in
  let shift := Z.max 1 (2 ^ 30 / (1 + cell_steps ratio cells span 1)) in
  Gauge (fun p => Some (point_distance measure to_nearest ratio at_point p))
    (wide_pair measure to_nearest ratio at_point)
    (fun _ => coarse_ruler measure to_nearest ratio at_point cells span shift n).

Hypothesis shape : kind X = Points measure to_nearest divisor.
Hypothesis positive : (0 < step X /\ 0 < divisor)%Q.
Hypothesis even : is_cloud = true.
Hypothesis common : common_denominator (table X) = Some den.

Let at_point := indexed (each (each (on_grid den)) (table X)) [].

Lemma at_point_row p : at_point p = map (on_grid den) (row X p).
Proof.
  unfold at_point, row. rewrite indexed_nth, each_map, <- each_map with (l := nth _ _ _).
  apply (map_nth (each (on_grid den)) (table X) []).
Qed.

Lemma row_is_listed p : is_point X p -> In (row X p) (table X).
Proof. unfold is_point, point_count. rewrite shape. intros ?. apply nth_In. lia. Qed.

Lemma row_length p : is_point X p -> length (row X p) = Z.to_nat dimension.
Proof.
  intros listed%row_is_listed. unfold is_cloud in even. rewrite forallb_forall in even.
  apply even in listed. rewrite how_many_length in listed. lia.
Qed.

Lemma ratio_times : (ratio_of * (inject_Z (Zpos (den * den)) * divisor * (step X * step X)) == 1)%Q.
Proof.
  unfold ratio_of. rewrite reduced_eq, square_eq. field. repeat split; try lra. discriminate.
Qed.

Lemma ratio_is_positive : (0 < ratio_of)%Q.
Proof.
  unfold ratio_of. rewrite reduced_eq, square_eq. apply Qinv_lt_0_compat.
  repeat apply Qmult_lt_0_compat; easy.
Qed.

Lemma ratio_has_positive_numerator : 0 < Qnum ratio_of.
Proof. pose proof ratio_is_positive. unfold Qlt in *. cbn [Qnum Qden] in *. lia. Qed.

Lemma points_row p q steps : is_point X p -> is_point X q ->
  reaches X steps p q <-> point_distance measure to_nearest ratio_of at_point p q <= steps.
Proof.
  intros Hp%row_is_listed Hq%row_is_listed. unfold reaches, point_distance.
  rewrite shape, steps_of_iff, !at_point_row
    by (apply square_nonneg || apply ratio_has_positive_numerator).
  apply and_iff_compat_l. set (N := square_between _ _ _).
  assert (true_square : (squared measure (row X p) (row X q) ==
                         inject_Z N * ratio_of * (divisor * (step X * step X)))%Q).
  { rewrite (squared_on_grid measure den (on_grid den))
      by (apply Forall_forall; eauto using on_grid_eq).
    fold N. rewrite <- (Qmult_1_r (N # _)), <- ratio_times, (Qmake_Qdiv N). field. discriminate. }
  assert (0 < divisor * (step X * step X))%Q by (repeat apply Qmult_lt_0_compat; easy).
  clearbody N. destruct to_nearest; rewrite true_square, square_eq.
  - setoid_replace (divisor *
      ((inject_Z steps * step X + step X * (1#2)) * (inject_Z steps * step X + step X * (1#2))))%Q
      with ((inject_Z steps + (1#2)) * (inject_Z steps + (1#2)) * (divisor * (step X * step X)))%Q
      by ring.
    rewrite Qmult_lt_r by easy. destruct ratio_of. unfold Qlt. cbn -[Z.mul Z.add]. lia.
  - setoid_replace (divisor * (inject_Z steps * step X * (inject_Z steps * step X)))%Q
      with (inject_Z steps * inject_Z steps * (divisor * (step X * step X)))%Q by ring.
    rewrite Qmult_le_r by easy. destruct ratio_of. unfold Qle. cbn -[Z.mul Z.add]. lia.
Qed.

Theorem points_gauges : gauges X points_gauge.
Proof.
  assert (lengths : forall p, is_point X p -> length (at_point p) = Z.to_nat dimension).
  { intros. now rewrite at_point_row, map_length, row_length. }
  pose proof ratio_has_positive_numerator.
  split; cbn [points_gauge exact_from wider_than ruler_for].
  - intros p f ? [= <-] q steps ?. now apply points_row.
  - intros steps points ? valid none p q Hp Hq. rewrite Forall_forall in valid.
    eapply no_wide_pair with (p := p) (q := q) in none as [?|?]; eauto;
      [|apply reaches_symmetric]; apply points_row; auto.
  - intros _. replace (how_many _) with (point_count X)
      by (unfold point_count; now rewrite shape, how_many_length, each_map, map_length).
    apply coarse_ruler_surveys with (Z.to_nat dimension); trivial. lia.
  - intros _ boxes steps p q ? ?. now apply points_row.
Qed.

End Points.
