(** The search misses no set: if it finds none, the demands that a cluster meets are paid for. *)

From Coq Require Import FMapPositive MSetPositive.
From Refmsr Require Export certificate.diameters.cliques.
Local Open Scope Z_scope.

Lemma partition_permutation {A} test (l : list A) :
  Permutation l (fst (partition test l) ++ snd (partition test l)).
Proof.
  induction l as [|a l IH]; simpl; [easy|].
  destruct (partition test l), (test a); simpl; [|rewrite <- Permutation_middle]; now constructor.
Qed.

Lemma component_permutation clash fuel : forall new others,
  let parts := component clash fuel new others in
  Permutation (new ++ others) (fst parts ++ snd parts).
Proof.
  induction fuel as [|fuel IH]; intros [|a later] others; try reflexivity. simpl.
  pose proof (partition_permutation (clash a) others) as same.
  destruct (partition _ others) as [near far]. specialize (IH (near ++ later) far).
  destruct (component _ _ _ _). simpl in *.
  now rewrite <- IH, same, app_assoc, (Permutation_app_comm later).
Qed.

Lemma by_degree_permutation clash free : Permutation free (by_degree clash free).
Proof. unfold by_degree. now rewrite <- Dearest.Permuted_sort, map_map, map_id. Qed.

Section OneSet.
Variable chosen : positive -> bool.
Local Notation member a := (chosen (label a)).

Definition load (l : list vertex) : Z :=
  total (map (fun a => if member a then Z.of_N (worth a) else 0) l).

Lemma load_cons a l : load (a :: l) = (if member a then Z.of_N (worth a) else 0) + load l.
Proof. reflexivity. Qed.

Lemma load_app l l' : load (l ++ l') = load l + load l'.
Proof. induction l; [reflexivity|]. rewrite <- app_comm_cons, !load_cons. lia. Qed.

Lemma load_permutation l l' : Permutation l l' -> load l = load l'.
Proof. intros. now apply total_permutation, Permutation_map. Qed.

Lemma load_filter test l :
  (forall a, In a l -> member a = true -> test a = true) -> load (filter test l) = load l.
Proof.
  induction l as [|a l IH]; intros kept; [reflexivity|]. simpl.
  pose proof (kept a (or_introl eq_refl)).
  destruct (test a); rewrite !load_cons, IH by auto with datatypes; destruct (member a); lia.
Qed.

Definition is_clique (clash : vertex -> vertex -> bool) : Prop :=
  forall a b, member a = true -> member b = true -> clash a b = false.

Section Clique.
Variable clash : vertex -> vertex -> bool.
Hypothesis clique : is_clique clash.

(** The shares of the colours that hold a member. *)
Fixpoint taken (colours : list colour) : Z :=
  match colours with
  | [] => 0
  | (share, held) :: rest =>
      (if existsb (fun a => member a) held then Z.of_N share else 0) + taken rest
  end.

Lemma one_member a held :
  every (clash a) held = true -> member a && existsb (fun b => member b) held = false.
Proof.
  induction held as [|b held IH]; simpl; [now rewrite andb_false_r|].
  specialize (clique a b). destruct (clash a b); [|easy].
  destruct (member a), (member b); auto.
Qed.

Lemma paint_taken a colours : forall owed,
  (if member a then Z.of_N owed else 0) + taken colours = taken (paint a (clash a) owed colours).
Proof.
  induction colours as [|[share held] rest IH]; intros owed; cbn [paint].
  { simpl. now rewrite orb_false_r. }
  destruct (every _ held) eqn:joins; [apply one_member in joins | simpl; rewrite <- IH; lia].
  destruct (N.compare_spec owed share); simpl; rewrite <- ?IH;
    destruct (member a), (existsb _ held); simpl in *; lia.
Qed.

Lemma coloured_bound free : load free <= coloured clash free.
Proof.
  transitivity (taken (colours_of clash free)).
  - induction free as [|a free IH]; [easy|]. simpl. rewrite load_cons, <- paint_taken. lia.
  - unfold coloured. induction (colours_of clash free) as [|[share held] rest IH]; simpl; [easy|].
    destruct (existsb _ held); lia.
Qed.

Lemma sorted_bound free : load free <= coloured clash (by_degree clash free).
Proof. rewrite (load_permutation _ _ (by_degree_permutation clash free)). apply coloured_bound. Qed.

Lemma heaviest_bound fuel : forall free need, load free <= heaviest clash fuel free need.
Proof.
  induction fuel as [|fuel IH]; intros free need; cbn [heaviest];
    (destruct (_ <=? need); [apply coloured_bound|]); [apply sorted_bound|].
  rewrite (load_permutation _ _ (by_degree_permutation clash free)).
  destruct (by_degree clash free) as [|top others]; [easy|].
  destruct (_ || _); [apply coloured_bound|].
  pose proof (load_permutation _ _ (component_permutation clash (length free) [top] others)) as two.
  rewrite (load_app (fst _)) in two. destruct (component _ _ _ _) as [one [|b other]].
  - rewrite load_cons. apply Z.max_le_iff. destruct (member top) eqn:here; [left | right; apply IH].
    apply Z.add_le_mono_l. rewrite <- IH, load_filter; [easy|]. intros. now rewrite clique.
  - cbn [app fst snd] in two. rewrite two.
    destruct (_ <=? _)%nat; [|rewrite Z.add_comm]; apply Z.add_le_mono; apply IH.
Qed.

End Clique.

Lemma mark_clique a b g :
  member a && member b = false -> is_clique (clash_in g) -> is_clique (clash_in (mark a b g)).
Proof.
  intros not_both clique u v Hu Hv. unfold clash_in, mark. unfold clashing at 1.
  destruct (Pos.eq_dec (label u) (label a)) as [same|other].
  - rewrite same in *. rewrite PositiveMap.gss. apply not_true_iff_false.
    intros [same'|before]%PositiveSet.add_spec.
    + rewrite same' in Hv. now rewrite Hu, Hv in not_both.
    + now apply not_true_iff_false in before; [|apply clique].
  - rewrite PositiveMap.gso by assumption. now apply clique.
Qed.

Lemma divide_clique a b g :
  member a && member b = false -> is_clique (clash_in g) -> is_clique (clash_in (divide (a, b) g)).
Proof. intros. apply mark_clique, mark_clique; trivial. now rewrite andb_comm. Qed.

(** The set is met by one cluster, of diameter [size]. *)
Variables (table : vertex -> vertex -> Z) (scale excess size : Z) (vertices : list vertex).
Hypothesis nonneg : 0 <= scale /\ 0 <= excess /\ 0 <= size.
Hypothesis priced : forall a b,
  In a vertices -> In b vertices -> member a = true -> member b = true -> table a b <= size.
Hypothesis below : forall a, In a vertices -> member a = true -> size < ceiling a.

Definition within (e : ByPrice.t) : bool := member (fst (snd e)) && member (snd (snd e)).

Lemma sweep_sound pairs : forall g known wait,
  sweep scale excess vertices pairs g known wait = true ->
  is_clique (clash_in g) -> load vertices <= known ->
  (forall e, In e pairs -> within e = true -> fst e <= size) -> existsb within pairs = true ->
  load vertices <= scale * size + excess.
Proof.
  induction pairs as [|[price [a b]] cheaper IH]; [easy|]. cbn [sweep existsb].
  intros g known wait passed clique bounded cheap some. destruct (within _) eqn:both in some.
  - pose proof (cheap _ (or_introl eq_refl) both) as affordable. simpl in affordable.
    enough (load vertices <= scale * price + excess) by nia.
    destruct (Z.leb_spec known (scale * price + excess)); [lia|].
    destruct (at_most _ _ _) eqn:searched; [|easy]. apply Z.leb_le in searched.
    rewrite <- searched, <- heaviest_bound by assumption. apply andb_true_iff in both as [? ?].
    unfold around. rewrite load_filter; [easy|]. intros c Hc here.
    rewrite !clique by assumption. apply Z.ltb_lt. specialize (below c Hc here). lia.
  - pose proof (divide_clique a b g both clique). pose proof (sorted_bound _ clique vertices).
    destruct (known <=? _); [|destruct (at_most _ _ _); [destruct wait | easy]];
      apply (IH _ _ _ passed); auto with datatypes.
Qed.

Lemma priced_pairs_in l price a b :
  In (price, (a, b)) (priced_pairs table l) -> price = table a b /\ In a l /\ In b l.
Proof.
  induction l as [|first l IH]; [easy|]. cbn [priced_pairs].
  intros [(c & [= <- <- <-] & ?)%in_map_iff | (? & ? & ?)%IH]%in_app_iff; auto with datatypes.
Qed.

Lemma some_pair_within l : load l = 0 \/ exists e, In e (priced_pairs table l) /\ within e = true.
Proof.
  induction l as [|a l IH]; [now left|]. rewrite load_cons. destruct (member a) eqn:here.
  - right. exists (table a a, (a, a)). split; [now left | now apply andb_true_iff].
  - destruct IH as [?|(e & ? & ?)]; [now left | right]. exists e. cbn [priced_pairs].
    auto with datatypes.
Qed.

Theorem none_overpaid_sound :
  none_overpaid table scale excess vertices = true -> load vertices <= scale * size + excess.
Proof.
  assert (allowed : forall e, In e (priced_pairs table vertices) -> within e = true ->
                              fst e <= size /\ is_allowed e = true).
  { intros [price [a b]] (-> & Ha & Hb)%priced_pairs_in [in_a in_b]%andb_true_iff. simpl in *.
    pose proof (priced a b Ha Hb in_a in_b). apply below in in_a, in_b; trivial. lia. }
  destruct (some_pair_within vertices) as [-> | (e & listed & both)]; [nia|].
  unfold none_overpaid. set (g := fold_right _ _ _).
  assert (clique : is_clique (clash_in g)).
  { subst g. clear listed. induction (priced_pairs table vertices) as [|[price [a b]] rest IH].
    - intros a b _ _. unfold clash_in, clashing. simpl. now rewrite PositiveMap.gempty.
    - cbn [filter]. destruct (is_allowed _) eqn:barred; [auto with datatypes|].
      apply divide_clique; [|auto with datatypes]. apply not_true_iff_false.
      intros [_ ?]%(allowed _ (or_introl eq_refl)). congruence. }
  intros passed. apply (sweep_sound _ _ _ _ passed clique (coloured_bound _ clique _)).
  - intros e'. rewrite <- Dearest.Permuted_sort, filter_In. intros [? _] ?. now apply allowed.
  - apply existsb_exists. exists e. rewrite <- Dearest.Permuted_sort, filter_In.
    destruct (allowed e); auto.
Qed.

End OneSet.
