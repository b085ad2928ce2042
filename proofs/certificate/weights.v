(** The argument of every leaf: clusters meet all the weight that outliers do not take away, so
    if none holds much more than its price, they cost nearly that weight. *)

From Refmsr Require Export certificate.target.
Local Open Scope Z_scope.

(** Each demand's number, with its weight. *)
Definition weights := list (Z * Z).

Definition load (met : Z -> bool) (y : weights) : Z :=
  total (map (fun e => if met (fst e) then snd e else 0) y).

Definition well_formed (demands : Z) (y : weights) : bool :=
  forallb (fun e => is_index demands (fst e) && (0 <=? snd e)) y && distinct (each fst y).

(** The weights less the M largest of points. With h the next largest, those M are each h and
    what they have above h; and that sum is a bound on any M of them, whatever h is. *)
Definition owed (t : target) (y : weights) : Z :=
  let of_points := keep (fun e => fst e <? points_below t) y in
  let lighter := snd (cut (most_outliers t) (sorted_by (fun e => - snd e) of_points) []) in
  let h := Z.max 0 (snd (hd (0, 0) lighter)) in
  add_up snd y - most_outliers t * h - add_up (fun e => Z.max 0 (snd e - h)) of_points.

(** What k excesses may add up to, if the weights are to prove the bound. *)
Definition spare (t : target) (scale : Z) (y : weights) : Z := owed t y - scale * (bound t - 1) - 1.

Lemma well_formed_true demands y : well_formed demands y = true ->
  NoDup (map fst y) /\ forall e, In e y -> 0 <= fst e < demands /\ 0 <= snd e.
Proof.
  unfold well_formed. rewrite andb_true_iff, forallb_forall, each_map.
  intros [all ?%distinct_NoDup]. split; trivial.
  now intros e [?%is_index_iff ?%Z.leb_le]%all%andb_true_iff.
Qed.

Lemma load_cons met e y : load met (e :: y) = (if met (fst e) then snd e else 0) + load met y.
Proof. reflexivity. Qed.

Section Union.
Context {cluster : Type}.
Variables (t : target) (size : cluster -> Z) (clusters : list cluster) (left_out : list Z).
Variable meets : cluster -> Z -> bool.

Definition served (j : Z) : Prop :=
  j < points_below t /\ In j left_out \/ exists c, In c clusters /\ meets c j = true.

Lemma union_bound h y : 0 <= h -> (forall e, In e y -> 0 <= snd e /\ served (fst e)) ->
  total (map snd y) <=
    total (map (fun c => load (meets c) y) clusters) +
    h * Z.of_nat (length (filter (fun j => if in_dec Z.eq_dec j left_out then true
      else false) (map fst y))) +
    total (map (fun e => Z.max 0 (snd e - h)) (filter (fun e => fst e <? points_below t) y)).
Proof.
  intros ?. induction y as [|e y IH]; intros all.
  { simpl. rewrite Z.mul_0_r, !Z.add_0_r. apply total_nonneg.
    now intros _ (? & <- & _)%in_map_iff. }
  specialize (IH (fun e' listed => all e' (or_intror listed))).
  rewrite (map_ext _ _ (fun c => load_cons (meets c) e y)), total_plus.
  set (share := fun c => if meets c (fst e) then snd e else 0).
  destruct (all e (or_introl eq_refl)) as [? how].
  assert (nonneg : forall c, 0 <= share c) by (intros c; unfold share; now destruct (meets c _)).
  assert (0 <= total (map share clusters))
    by (apply total_nonneg; now intros _ (? & <- & _)%in_map_iff).
  assert (fst e < points_below t /\ In (fst e) left_out \/ snd e <= total (map share clusters)).
  { destruct how as [?|(c & listed & met)]; [now left | right].
    rewrite <- (total_member share clusters c); trivial. unfold share. now rewrite met. }
  cbn [map filter]. destruct (in_dec _ _ _), (Z.ltb_spec (fst e) (points_below t));
    unfold total in *; cbn [map fold_right length]; intuition lia.
Qed.

Hypothesis rival : cheap t size clusters left_out.
Variables (demands : Z) (y : weights).
Hypothesis formed : well_formed demands y = true.
Hypothesis all_served : forall j, 0 <= j < demands -> served j.

Lemma owed_is_loaded : owed t y <= total (map (fun c => load (meets c) y) clusters).
Proof.
  unfold owed. set (h := Z.max 0 _). rewrite !add_up_total, keep_filter.
  destruct (well_formed_true _ _ formed) as [once ranges]. assert (nonneg : 0 <= h) by lia.
  unshelve epose proof (union_bound h y nonneg _) as union; [intros e [? ?]%ranges; auto|].
  set (excused := filter _ (map fst y)) in union. pose proof (few_outliers _ _ _ _ rival).
  enough (length excused <= length left_out)%nat by nia.
  apply NoDup_incl_length; [now apply NoDup_filter|]. intros j [_ ?]%filter_In.
  now destruct (in_dec _ j _).
Qed.

Theorem some_cluster_is_overpaid scale : 0 <= scale -> 0 <= spare t scale y ->
  ~ forall c, In c clusters ->
      load (meets c) y <= scale * price_of t (size c) + spare t scale y / most_clusters t.
Proof.
  intros ? ? paid%total_affine. pose proof owed_is_loaded. destruct rival as [_ few _ _ cheaper].
  assert (0 <= spare t scale y / most_clusters t) by (apply Z_div_nonneg_nonneg; lia).
  assert (most_clusters t * (spare t scale y / most_clusters t) <= spare t scale y).
  { destruct (Z.eq_dec (most_clusters t) 0) as [->|]; [easy | apply Z.mul_div_le; lia]. }
  set (excess := _ / _) in *. unfold spare in *. nia.
Qed.

End Union.
