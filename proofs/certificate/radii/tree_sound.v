(** The verifier for radii, and that no cheap cover reaches a leaf that holds. *)

From Refmsr Require Export certificate.radii.one_vector certificate.radii.many_vectors.
From Refmsr Require Export library.lists.
Local Open Scope Z_scope.

(** Each listed demand, with its weight in each vector. *)
Inductive vectors := Vectors (listed : list (Z * amounts)) (scale : Z).

(** Limits on points times demands: for one vector, and for more, whose balls are all stored. *)
Definition most_pairs := 10 ^ 11.
Definition most_stored := 10 ^ 8.
Definition most_vectors := 1000.

Section Verifier.
Variables (t : target) (R : ruler).
Let n := points_below t.

Definition vector (listed : list (Z * amounts)) (j : nat) : weights :=
  each (fun e => (fst e, amount j (snd e))) listed.

Definition can_be_left_out (listed : list (Z * amounts)) : bool :=
  forallb (fun e => fst e <? n) listed && (how_many listed <=? most_outliers t).

Definition point_demand (j : Z) : reach := Reach 0 (Some j) None.

Definition examine_vectors (above : branch reach) (leaf : vectors) : finding :=
  let (listed, scale) := leaf in
  let (count, pairs) := (highest (fun e => how_many (snd e)) listed, n * how_many listed) in
  let first := vector listed 0 in
  if negb (is_scale scale && well_formed (n + how_many (yes above)) first &&
           forallb (fun e => forallb (Z.leb 0) (snd e)) listed) then Malformed
  else if bound t <=? 0 then Holds
  else if can_be_left_out listed then Fails
  else if (most_pairs <? pairs) || (most_vectors <? count) then Open else
  let asked := demand_at n point_demand above in
  let needs {A} (l : list (Z * A)) := each (fun e => (need_of t R (asked (fst e)), snd e)) l in
  let noes := each (need_of t R) (no above) in
  let paid r := scale * price_of t (Z.max 0 r) in
  let excess := Z.max 0 (spare t scale first / most_clusters t) in
  if (count =? 1) && negb (none_overpaid t R (fun r => paid r + excess) noes (needs first))
  then Fails
  else if (count =? 1) && (0 <=? spare t scale first) then Holds
  else if most_stored <? pairs * (count + 2) then Open
  else let spares := map (fun j => (j, spare t scale (vector listed j))) (seq 0 (Z.to_nat count)) in
       holds_if (every_guess_fails t paid noes (needs listed) spares).

Definition examine_radii := examine_tree (valid_reach n) examine_vectors.

(** ** Soundness. A ball is a centre and a radius. *)

Variables (balls : list (Z * Z)) (left_out : list Z).
Hypothesis survey : surveys R n.
Hypothesis rival : cheap t snd balls left_out.
Hypothesis centred : forall b, In b balls -> 0 <= fst b < n.
Hypothesis covers : forall p, 0 <= p < n ->
  In p left_out \/ exists b, In b balls /\ distance R p (fst b) <= snd b.

Definition says_yes (s : reach) (b : Z * Z) : bool := exactly (need_of t R s) (fst b) <=? snd b.

Section Leaf.
Variables (above : branch reach) (listed : list (Z * amounts)) (scale : Z).
Hypothesis answered : given (valid_reach n) (fun s => existsb (says_yes s) balls) above.
Hypothesis positive : 0 < scale.
Hypothesis formed : well_formed (n + how_many (yes above)) (vector listed 0) = true.
Hypothesis nonneg : forall e j, In e listed -> 0 <= amount j (snd e).

Let meets (b : Z * Z) (j : Z) : bool := says_yes (demand_at n point_demand above j) b.
Let needs {A} (l : list (Z * A)) :=
  each (fun e => (need_of t R (demand_at n point_demand above (fst e)), snd e)) l.
Let noes := each (need_of t R) (no above).
Let paid r := scale * price_of t (Z.max 0 r).

Lemma demands_are_served j : 0 <= j < n + how_many (yes above) -> served t balls left_out meets j.
Proof.
  intros range. unfold served, meets.
  destruct (demand_at_cases n point_demand above j range) as [[? ->] | added].
  - destruct (covers j) as [?|(b & Hb & ?)]; [lia | now left | right]. exists b. split; trivial.
    apply Z.leb_le. simpl. apply (small_clusters _ _ _ _ rival) in Hb. lia.
  - right. apply existsb_exists. now apply (proj1 (Forall_forall _ _) (proj1 answered)).
Qed.

Lemma noes_refuse b : In b balls ->
  forall a, In a noes -> snd b < exactly a (fst b) /\ exists s, a = need_of t R s.
Proof.
  intros Hb a. unfold noes. rewrite each_map. intros (s & <- & Hs)%in_map_iff.
  split; [|now exists s]. apply (proj1 (Forall_forall _ _) (proj2 answered)) in Hs as [_ refusal].
  now apply Z.leb_gt, (proj1 (existsb_false _ _) refusal).
Qed.

Lemma paid_rises b r : In b balls -> r <= snd b -> 0 <= paid r <= scale * price_of t (snd b).
Proof.
  intros ?%(small_clusters _ _ _ _ rival) ?. unfold paid.
  pose proof (price_rises _ _ _ _ rival (Z.max 0 r) (snd b)). nia.
Qed.

Lemma one_vector_refutes : let y := vector listed 0 in 0 <= spare t scale y ->
  none_overpaid t R (fun r => paid r + Z.max 0 (spare t scale y / most_clusters t)) noes
    (needs y) <> true.
Proof.
  intros y enough passed. pose proof (few_clusters _ _ _ _ rival).
  assert (0 <= spare t scale y / most_clusters t) by (apply Z_div_nonneg_nonneg; lia).
  apply (some_cluster_is_overpaid t snd balls left_out meets rival _ y formed demands_are_served
    scale);
    [lia | easy |]. intros b Hb. pose proof (fun r => paid_rises b r Hb) as rises.
  replace (load _ y) with (weight_held (fst b) (snd b) (needs y))
    by (unfold weight_held, needs; now rewrite each_map, map_map).
  eapply no_ball_is_overpaid; try exact passed; eauto using noes_refuse.
  - now apply (small_clusters _ _ _ _ rival).
  - specialize (rises (snd b)). lia.
  - intros r ?%rises. cbv beta. lia.
  - unfold needs. rewrite each_map. apply Forall_map, Forall_forall.
    intros e [_ ?]%(well_formed_true _ _ formed). split; simpl; eauto.
Qed.

Lemma vector_is_formed j : well_formed (n + how_many (yes above)) (vector listed j) = true.
Proof.
  revert formed. unfold well_formed, vector.
  rewrite !each_map, !map_map, !andb_true_iff, !forallb_forall.
  intros [all ?]. split; trivial. intros _ (e & <- & He)%in_map_iff.
  specialize (all _ (in_map _ _ _ He)). specialize (nonneg e j He). simpl in *.
  apply andb_true_iff in all as [-> _]. now apply Z.leb_le.
Qed.

Lemma many_vectors_refute js : can_be_left_out listed = false ->
  every_guess_fails t paid noes (needs listed)
    (map (fun j => (j, spare t scale (vector listed j))) js) <> true.
Proof.
  intros needed passed. set (stands b := represents t noes (needs listed) (fst b) (snd b)).
  assert (loads : forall b j,
    load (meets b) (vector listed j) = holding (needs listed) (fst b) (snd b) j).
  { intros. unfold load, holding, vector, needs. now rewrite !each_map, !map_map. }
  assert (cases : forall b, In b balls ->
    (forall e, In e listed -> meets b (fst e) = false) \/ exists g, stands b g).
  { intros b Hb.
    destruct (some_guess_represents t noes (needs listed) (fst b) (snd b)) as [none|?]; auto.
    - unfold needs. rewrite each_map. intros _ j (e & <- & ?)%in_map_iff. now apply nonneg.
    - apply below_limit; [now apply (small_clusters _ _ _ _ rival) | now apply noes_refuse].
    - left. intros e He.
      apply Z.leb_gt, (none (need_of t R (demand_at n point_demand above (fst e)), snd e)).
      unfold needs. rewrite each_map. apply in_map_iff. now exists e. }
  assert (none : forall g, ~ exists b, In b balls /\ stands b g).
  { eapply no_guess_is_right; [| exact passed | now intros g (b & _ & ? & _) |].
    { intros r. unfold paid. pose proof (price_rises _ _ _ _ rival 0 (Z.max 0 r)). nia. }
    intros top excess (b & Hb & _ & ?%(paid_rises b _ Hb) & holds) above_0 bounded.
    intros (_ & (j & <- & _)%in_map_iff & settled%Z.leb_le)%existsb_exists.
    destruct (member_first _ _ Hb) as [others same].
    pose proof (owed_is_loaded t snd balls left_out meets rival _ _
      (vector_is_formed j) demands_are_served) as owing.
    assert (total (map (fun c => load (meets c) (vector listed j)) others) <=
      scale * total (map (fun c => price_of t (snd c)) others) +
      Z.of_nat (length others) * amount j excess).
    { apply total_affine. intros c ?. assert (Hc : In c balls) by (rewrite same; now right).
      destruct (cases c Hc) as [idle | [g stand]].
      - pose proof (paid_rises c (snd c) Hc). specialize (above_0 j).
        enough (load (meets c) (vector listed j) = 0) by lia. unfold load, vector.
        rewrite each_map, map_map. clear - idle. induction listed as [|e l IH]; simpl in *; [easy|].
        rewrite idle, IH; auto.
      - specialize (bounded g (ex_intro _ c (conj Hc stand)) j). rewrite loads.
        destruct stand as (_ & ?%(paid_rises c _ Hc) & all). specialize (all j). lia. }
    destruct rival as [_ few _ _ cheaper]. rewrite (Permutation_length same) in few.
    rewrite (total_permutation _ _ (Permutation_map _ same)) in owing.
    rewrite (total_permutation _ _ (Permutation_map _ same)) in cheaper.
    cbn [map length] in *. change (total (?x :: ?l)) with (x + total l) in *.
    rewrite loads in owing. specialize (holds j). specialize (above_0 j). unfold spare in settled.
    nia. }
  destruct (well_formed_true _ _ formed) as [once ranges]. unfold vector in once, ranges.
  rewrite each_map in once, ranges. rewrite map_map in once.
  assert (out : forall e, In e listed -> fst e < n /\ In (fst e) left_out).
  { intros e He. destruct (demands_are_served (fst e)) as [?|(b & Hb & met)]; trivial.
    - now apply (ranges (fst e, amount 0 (snd e))), in_map_iff; exists e.
    - destruct (cases b Hb) as [idle|[g ?]]; [now rewrite idle in met | destruct (none g); eauto]. }
  apply not_true_iff_false in needed. apply needed, andb_true_iff. split.
  - apply forallb_forall. now intros e [?%Z.ltb_lt _]%out.
  - apply Z.leb_le. rewrite how_many_length, <- (few_outliers _ _ _ _ rival), <- (map_length fst).
    apply inj_le, NoDup_incl_length; [exact once|]. now intros _ (e & <- & ?%out)%in_map_iff.
Qed.

End Leaf.

Theorem radii_refuted nodes : fst (examine_radii nodes) <> Holds.
Proof.
  apply (tree_refuted _ _ (fun s => existsb (says_yes s) balls)).
  intros above [listed scale] answered.
  unfold examine_vectors. destruct (is_scale scale && _ && _) eqn:valid; [cbn [negb] | easy].
  rewrite !andb_true_iff, forallb_forall in valid.
  destruct valid as [[?%in_range_iff formed] signs].
  assert (nonneg : forall e j, In e listed -> 0 <= amount j (snd e)).
  { intros e j He%signs. rewrite forallb_forall in He. unfold amount.
    now destruct (nth_in_or_default j (snd e) 0) as [?%He%Z.leb_le | ->]. }
  destruct (Z.leb_spec (bound t) 0); [pose proof (bound_is_positive _ _ _ _ rival); lia|].
  destruct (can_be_left_out _) eqn:needed; [easy|]. destruct (_ || _); [easy|].
  destruct (_ && negb _) eqn:overpaid; [easy|]. destruct (_ && (0 <=? _)) eqn:single.
  - apply andb_true_iff in single as [one ?%Z.leb_le]. rewrite one in overpaid.
    apply negb_false_iff in overpaid. now apply one_vector_refutes in overpaid; trivial; lia.
  - destruct (most_stored <? _); [easy|]. intros passed%holds_if_true.
    now apply many_vectors_refute in passed; trivial; lia.
Qed.

End Verifier.
