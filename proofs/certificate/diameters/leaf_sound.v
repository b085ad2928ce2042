(** No clustering that costs less than the bound gives the answers above a leaf that holds. *)

From Refmsr Require Export certificate.diameters.bound certificate.diameters.cliques_sound.
Local Open Scope Z_scope.

Lemma among_iff l p : among l p = true <-> In p l.
Proof.
  unfold among. rewrite existsb_exists. setoid_rewrite Z.eqb_eq.
  split; [now intros (? & ? & ->) | eauto].
Qed.

(** The union bound. *)
Lemma all_worth_is_loaded (sets : list (positive -> bool)) vertices :
  (forall a, In a vertices -> exists set, In set sets /\ set (label a) = true) ->
  total (map (fun a => Z.of_N (worth a)) vertices) <= total (map (fun s => load s vertices) sets).
Proof.
  induction vertices as [|a rest IH]; intros met.
  { apply total_nonneg. now intros _ (? & <- & _)%in_map_iff. }
  rewrite (map_ext _ _ (fun set => load_cons set a rest)), total_plus.
  apply Z.add_le_mono; [|auto with datatypes].
  destruct (met a) as (set & listed & here); [now left|].
  rewrite <- (total_member _ sets set), here; [easy | | easy]. intros s. destruct (s _); lia.
Qed.

(** A partition in integers: each point's cluster, and a price for each cluster. *)
Section Partition.
Variables (rows : list (list Z)) (clusters : list nat) (home : Z -> option nat) (size : nat -> Z).
Hypothesis covers :
  forall p, 0 <= p < Z.of_nat (length rows) -> exists c, In c clusters /\ home p = Some c.
Hypothesis size_nonneg : forall c, 0 <= size c.
Hypothesis wide_enough : forall c p q,
  home p = Some c -> home q = Some c -> entry rows (Z.to_nat p) (Z.to_nat q) <= size c.

Definition houses (c : nat) (p : Z) : bool :=
  match home p with Some own => (own =? c)%nat | None => false end.
Definition affirms (c : nat) (s : question) : bool :=
  match s with
  | Wide r ps => (r <=? size c) && applies (houses c) ps
  | Together p q => houses c p && houses c q
  end.
Definition answer_to (s : question) : bool := existsb (fun c => affirms c s) clusters.

Lemma houses_iff c p : houses c p = true <-> home p = Some c.
Proof. unfold houses. destruct (home p); [rewrite Nat.eqb_eq|]; split; congruence. Qed.

Lemma affirms_demand c s :
  affirms c s = true -> width s <= size c /\ applies (houses c) (anchors s) = true.
Proof.
  specialize (size_nonneg c). destruct s; simpl;
    rewrite andb_true_iff, ?Z.leb_le, ?orb_false_r; tauto.
Qed.

Lemma groups_share_a_home yeses : Forall (fun s => answer_to s = true) yeses ->
  forall p q, In q (group_of yeses p) -> home q = home p.
Proof.
  induction 1 as [|[r ps|a b] yeses answer _ IH]; simpl; [now intros p q [->|[]] | exact IH|].
  apply existsb_exists in answer as (c & _ & [?%houses_iff ?%houses_iff]%andb_true_iff).
  destruct (among _ b); [exact IH|]. intros p q. destruct (among _ p) eqn:joined; [|apply IH].
  apply among_iff, in_app_iff in joined as [?%IH|?%IH]; intros [?%IH|?%IH]%in_app_iff; congruence.
Qed.

Variables (bound : Z) (above : branch question).
Hypothesis cheap : total (map size clusters) < bound.
Hypothesis answered : given answer_to above.

Definition meets_label (c : nat) (l : positive) : bool :=
  affirms c (demand_at rows above (Z.pos l - 1)).

Section Cluster.
Variable c : nat.
Hypothesis one_of_them : In c clusters.

Definition housed (group : list Z) : Prop := forall p, In p group -> home p = Some c.

Lemma housed_among group p : housed group -> among group p = true -> houses c p = true.
Proof. intros all ?%among_iff. now apply houses_iff, all. Qed.

Lemma refused s : In s (no above) -> affirms c s <> true.
Proof.
  destruct answered as [_ noes]. rewrite Forall_forall in noes.
  intros refusal%noes%not_true_iff_false ?. apply refusal, existsb_exists. eauto.
Qed.

Lemma across_le one other :
  housed one -> housed other -> across rows bound above one other <= size c.
Proof.
  intros first second. unfold across. destruct (existsb _ _) eqn:parted.
  - apply existsb_exists in parted as ([|p q] & refusal%refused & parted); [easy|].
    destruct refusal. simpl in *. rewrite orb_true_iff, !andb_true_iff in *.
    intuition eauto using housed_among.
  - apply most_le; [easy|]. intros _ (p & ? & (q & <- & ?)%in_map_iff)%in_flat_map. auto.
Qed.

Lemma nearest_le ones others :
  Exists housed ones -> Exists housed others -> nearest rows bound above ones others <= size c.
Proof.
  intros (one & ? & ?)%Exists_exists (other & ? & ?)%Exists_exists.
  rewrite <- (across_le one other) by assumption. apply least_le, in_flat_map. eauto using in_map.
Qed.

Lemma below_limit group : housed group -> size c < limit_of bound (no above) group.
Proof.
  intros all. generalize refused. induction (no above) as [|s noes IH]; intros refusal; simpl.
  { pose proof (total_member size clusters c size_nonneg one_of_them). lia. }
  specialize (IH (fun s listed => refusal s (or_intror listed))).
  destruct s as [r ps|]; [|exact IH]. destruct (applies _ ps) eqn:named; [|exact IH].
  assert (held : applies (houses c) ps = true).
  { destruct ps; [easy|]. apply existsb_exists in named as (p & ? & ?).
    apply existsb_exists. eauto using housed_among. }
  specialize (refusal _ (or_introl eq_refl)). simpl in refusal. rewrite held in refusal. lia.
Qed.

(** The widest cluster that the answers ask for is this one, or is paid for beside it. *)
Lemma widest_or_beside :
  let widest := most (map width (yes above)) in widest <= size c \/ widest + size c < bound.
Proof.
  destruct answered as [yeses _]. induction yeses as [|s rest answer _ IH]; simpl in *; [auto|].
  apply existsb_exists in answer as (other & listed & [? _]%affirms_demand).
  destruct (Nat.eq_dec other c) as [->|different]; [lia|].
  pose proof (total_two size clusters other c size_nonneg listed one_of_them different). lia.
Qed.

Lemma met_vertex js ys a :
  (forall j, In j js -> 0 <= j) -> In a (vertices_of rows bound above js ys) ->
  meets_label c (label a) = true -> Exists housed (choices a) /\ floor a <= size c < ceiling a.
Proof.
  intros nonneg ([j y] & <- & ?%in_combine_l%nonneg)%in_map_iff. unfold meets_label.
  cbn [vertex_of fst label choices floor ceiling]. replace (Z.pos _ - 1) with j by lia.
  intros [? anchored]%affirms_demand. set (groups := match anchors _ with [] => _ | _ => _ end).
  assert (some : Exists housed groups).
  { subst groups. destruct (anchors _); [now left|].
    apply existsb_exists in anchored as (p & ? & here%houses_iff). apply Exists_map, Exists_exists.
    exists p. split; [easy|]. intros q ->%groups_share_a_home; [exact here | apply answered]. }
  repeat split; auto using Z.max_lub, nearest_le.
  apply Exists_exists in some as (group & ? & below%below_limit).
  now apply Z.lt_le_trans with (1 := below), most_ge, in_map.
Qed.

Lemma cluster_is_paid js ys scale excess :
  let vertices := vertices_of rows bound above js ys in
  (forall j, In j js -> 0 <= j) -> 0 <= scale -> 0 <= excess ->
  none_overpaid (price_of rows bound above (most (map width (yes above)))) scale excess vertices
    = true ->
  load (meets_label c) vertices <= scale * size c + excess.
Proof.
  intros vertices nonneg ? ?. pose proof (fun a => met_vertex js ys a nonneg) as met.
  apply none_overpaid_sound; [auto | | now apply met].
  intros a b Ha Hb [first ?]%(met a Ha) [second ?]%(met b Hb).
  pose proof (nearest_le _ _ first second). pose proof widest_or_beside as widest.
  unfold price_of. cbv zeta in *. destruct (_ <=? _) eqn:?; lia.
Qed.

End Cluster.

Lemma demand_is_met j : is_index (length rows + length (yes above)) j = true ->
  answer_to (demand_at rows above j) = true.
Proof.
  intros ?%in_range_iff. unfold demand_at. destruct (Z.ltb_spec j (Z.of_nat (length rows))).
  - destruct (covers j) as (c & ? & ?%houses_iff); [lia|]. apply existsb_exists. exists c.
    simpl. rewrite orb_false_r, andb_true_iff, Z.leb_le. auto.
  - apply (Forall_nth (fun s => answer_to s = true)); [apply answered | lia].
Qed.

Theorem leaf_refutes k leaf : (length clusters <= k)%nat ->
  valid_weighing (length rows) (length (yes above)) leaf = true ->
  leaf_holds rows bound above k leaf <> true.
Proof.
  destruct leaf as [js ys scale]. unfold valid_weighing, leaf_holds.
  rewrite !andb_true_iff, !forallb_forall, in_range_iff, Nat.eqb_eq, Z.leb_le.
  set (surplus := total ys - _ - 1). set (excess := surplus / _).
  set (vertices := vertices_of _ _ _ _ _).
  intros few ((((positive & indices) & _) & as_many) & _) [enough passed].
  assert (nonneg : forall j, In j js -> 0 <= j) by now intros j ?%indices%in_range_iff.
  assert (0 <= excess) by (apply Z_div_nonneg_nonneg; lia).
  assert (Z.of_nat k * excess <= surplus) by (destruct k; [easy | apply Z.mul_div_le; lia]).
  assert (total ys <= total (map (fun a => Z.of_N (worth a)) vertices)).
  { clear - as_many. subst vertices. revert js as_many. unfold vertices_of.
    induction ys as [|y ys IH]; intros [|j js] [=]; simpl; [|specialize (IH js)]; lia. }
  assert (total (map (fun a => Z.of_N (worth a)) vertices)
          <= total (map (fun c => load (meets_label c) vertices) clusters)).
  { rewrite <- (map_map meets_label (fun set => load set vertices)). apply all_worth_is_loaded.
    intros _ ([j y] & <- & listed%in_combine_l)%in_map_iff. specialize (nonneg j listed).
    apply indices, demand_is_met, existsb_exists in listed as (c & ? & ?).
    exists (meets_label c). split; [now apply in_map|]. unfold meets_label.
    cbn [vertex_of fst label]. now replace (Z.pos _ - 1) with j by lia. }
  enough (total (map (fun c => load (meets_label c) vertices) clusters)
          <= scale * total (map size clusters) + Z.of_nat (length clusters) * excess) by nia.
  apply total_affine. intros c listed. apply cluster_is_paid; trivial. lia.
Qed.

End Partition.
