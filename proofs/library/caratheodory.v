(** Caratheodory's theorem: a non-negative combination of columns needs only as many as there are
    rows. A combination is a list of columns, each with its value. *)

From Refmsr Require Export library.lists.

Section Combinations.
Context {R : Type}.

Definition combined {C} (a : C -> R -> Q) (x : list (C * Q)) (r : R) : Q :=
  sum (fun e => a (fst e) r * snd e) x.

(** More columns than rows are linearly dependent, by Gaussian elimination. *)
Lemma dependent {C} rows : forall a (columns : list C), (length rows < length columns)%nat ->
  exists w, Permutation (map fst w) columns /\ (exists e, In e w /\ 0 < snd e) /\
    forall r, In r rows -> combined a w r == 0.
Proof.
  induction rows as [|r rows IH]; simpl; intros a columns many.
  { exists (map (fun c => (c, 1)) columns). rewrite map_map, map_id.
    destruct columns as [|c ?]; [easy|]. repeat split; try easy.
    now exists (c, 1); split; [left|]. }
  destruct (all_or_one (fun c => a c r == 0) (fun c => ~ a c r == 0) columns)
    as [zero | (pivot & [others same]%member_first & nonzero)].
  - intros c _. destruct (Qeq_dec (a c r) 0); auto.
  - destruct (IH a columns) as (w & all & some & vanishes); [lia|].
    exists w. repeat split; trivial. intros s [<-|?]; [|auto].
    unfold combined. rewrite (sum_eq _ (fun _ => 0)), sum_constant; [lra|].
    intros e He%(in_map fst). rewrite all in He. rewrite (zero _ He). lra.
  - destruct (IH (fun c s => a c s - a c r * (a pivot s / a pivot r)) others)
      as (w & all & (e & ? & ?) & vanishes); [rewrite same in many; simpl in many; lia|].
    exists ((pivot, - combined a w r / a pivot r) :: w).
    split; [simpl; now rewrite all | split; [exists e; simpl; auto|]].
    intros s Hs. change (a pivot s * (- combined a w r / a pivot r) + combined a w s == 0).
    destruct Hs as [<-|Hs]; [now field|]. rewrite <- (vanishes s Hs).
    clear - nonzero. unfold combined.
    induction w as [|e w IH]; simpl in *; [|rewrite <- IH]; now field.
Qed.

Context {C : Type} (a : C -> R -> Q) (rows : list R).

(** [x'] combines some columns of [x] to the same effect. *)
Definition replaces (x' x : list (C * Q)) : Prop :=
  incl (map fst x') (map fst x) /\ (forall e, In e x' -> 0 <= snd e) /\
  forall r, In r rows -> combined a x' r == combined a x r.

(** Move against a dependence until one value is 0. *)
Lemma one_fewer x : (forall e, In e x -> 0 <= snd e) -> (length rows < length x)%nat ->
  exists x', (length x' < length x)%nat /\ replaces x' x.
Proof.
  intros nonneg many.
  destruct (dependent rows (fun e => a (fst e)) x many) as (w & all & (some & ? & ?) & vanishes).
  set (falling := filter (fun e => negb (Qle_bool (snd e) 0)) w).
  assert (falls : forall e, In e falling <-> In e w /\ 0 < snd e)
    by (intros; unfold falling; now rewrite filter_In, negb_true_iff, Qle_bool_false).
  destruct (minimum_exists (fun e => snd (fst e) / snd e) falling) as (first & Hfirst & least).
  { intros none. apply (@in_nil _ some). now rewrite <- none, falls. }
  assert (from_x : forall e, In e w -> In (fst e) x) by (intros; rewrite <- all; now apply in_map).
  apply falls in Hfirst as [Hfirst ?]. set (t := snd (fst first) / snd first) in *.
  assert (0 <= t) by (apply Qle_shift_div_l; [|rewrite Qmult_0_l]; auto).
  destruct (member_first first w Hfirst) as [others same].
  assert (from_w : incl others w) by (intros e ?; rewrite same; now right).
  set (moved := fun e : C * Q * Q => (fst (fst e), snd (fst e) - t * snd e)).
  exists (map moved others). split; [|split; [|split]].
  - rewrite <- all, !map_length, same. simpl. lia.
  - rewrite map_map. intros _ (e & <- & ?)%in_map_iff. apply (in_map fst x (fst e)). auto.
  - intros _ (e & <- & He%from_w)%in_map_iff. pose proof (nonneg _ (from_x e He)). simpl.
    destruct (Qlt_le_dec 0 (snd e)); [|nra]. pose proof (Qmult_div_r (snd (fst e)) (snd e)).
    assert (t <= snd (fst e) / snd e) by now apply least, falls. nra.
  - intros r Hr%vanishes. transitivity (combined a (map moved w) r); unfold combined in *.
    + rewrite !sum_map, (sum_permutation _ _ _ same). simpl. unfold t. field. lra.
    + rewrite <- (sum_permutation _ _ _ all), !sum_map.
      rewrite (sum_eq _ (fun e => a (fst (fst e)) r * snd (fst e) +
                                  - t * (a (fst (fst e)) r * snd e)))
        by (intros; simpl; ring).
      rewrite sum_plus, sum_scale, Hr. ring.
Qed.

Theorem caratheodory x :
  (forall e, In e x -> 0 <= snd e) -> exists x', (length x' <= length rows)%nat /\ replaces x' x.
Proof.
  induction x as [x IH] using (induction_ltof1 _ (@length _)). intros nonneg.
  destruct (le_lt_dec (length x) (length rows)) as [few|many]; [now exists x|].
  destruct (one_fewer x nonneg many) as (x' & shorter & among & nonneg' & same).
  destruct (IH x' shorter nonneg') as (x'' & ? & ? & ? & same').
  exists x''. repeat split; eauto using incl_tran. intros r Hr. now rewrite same', same.
Qed.

End Combinations.
