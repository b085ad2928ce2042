(** The verifier for diameters, and that no cheap clustering reaches a leaf that holds. *)

From Refmsr Require Export certificate.diameters.chain certificate.diameters.cliques.
From Refmsr Require Export certificate.diameters.sizes.
Local Open Scope Z_scope.

Inductive weighing := Weighing (y : weights) (scale : Z) | Chain (links : list link) (scale : Z).

(** The limits on work. *)
Definition most_named := 4000.
Definition most_links := 20000.
Definition work_per_demand := 50000.

Section Verifier.
Variables (t : target) (distance : Z -> Z -> Z).
Let n := points_below t.

Definition paid (scale : Z) (y : weights) : Z -> Z :=
  let excess := spare t scale y / most_clusters t in
  fun s => scale * price_of t (Z.max 0 s) + excess.

(** What is asked of both kinds of leaf, before their own [search]. *)
Definition weighed (demands scale : Z) (y : weights) (search : unit -> finding) : finding :=
  if negb (is_scale scale && well_formed demands y) then Malformed
  else if bound t <=? 0 then Holds
  else if spare t scale y <? 0 then Fails
  else search tt.

Definition point_question (j : Z) : question := Wide 0 [j].

Definition search_sets (above : branch question) (scale : Z) (y : weights) : finding :=
  let (asked, m) := (demand_at n point_question above, how_many y) in
  let named := 2 * how_many (keep is_pair (yes above)) +
               add_up (fun e => Z.max 1 (how_many (anchors (asked (fst e))))) y in
  if most_named <? named then Open else
  let groups := group_of (yes above) in
  let grouped := add_up (fun e => add_up how_many (choices_of groups (asked (fst e)))) y in
  let for_each_pair := 1 + how_many (keep is_pair (no above)) / 16 in
  let work := work_per_demand * m - grouped * grouped * for_each_pair / 16 in
  if work <? 0 then Open else
  let size := size_of t distance (no above) (most (map width (yes above))) in
  let vertices := each (fun e => (vertex_of t distance (no above) groups (asked (fst e)), e)) y in
  (* Colouring works best if it takes the central demands first, and it starts at the high bits. *)
  let outlying a := let from := size (fst a) in (- highest (fun b => from (fst b)) vertices, a) in
  let at_place :=
    indexed (each snd (sorted_by fst (each outlying vertices))) (Vertex [] 0 0, (0, 0)) in
  no_set_overpaid m (fun a => snd (snd (at_place a))) (fun a => ceiling (fst (at_place a)))
    (fun a => let from := size (fst (at_place a)) in fun b => from (fst (at_place b)))
    (paid scale y) work.

Definition search_chain (scale : Z) (links : list link) : finding :=
  if most_links <? how_many links then Open
  else holds_if (all_stretches t distance (paid scale (each fst links)) links).

Definition examine_weighing (above : branch question) (leaf : weighing) : finding :=
  match leaf with
  | Weighing y scale =>
      weighed (n + how_many (yes above)) scale y (fun _ => search_sets above scale y)
  | Chain links scale => weighed n scale (each fst links) (fun _ => search_chain scale links)
  end.

Definition examine_diameters := examine_tree (valid_question n) examine_weighing.

(** ** Soundness *)

Variables (clusters : list nat) (left_out : list Z) (home : Z -> option nat) (size : nat -> Z).
Hypothesis rival : cheap t size clusters left_out.
Hypothesis wide_enough : forall c p q, home p = Some c -> home q = Some c -> distance p q <= size c.
Hypothesis covers :
  forall p, 0 <= p < n -> In p left_out \/ exists c, In c clusters /\ home p = Some c.

Lemma weighed_refutes meets demands scale y search :
  (forall j, 0 <= j < demands -> served t clusters left_out meets j) ->
  (search tt = Holds -> Forall (fun e => 0 <= snd e) y -> forall c most, In c clusters ->
    0 <= most ->
     (forall r, r <= size c -> paid scale y r <= most) -> load (meets c) y <= most) ->
  weighed demands scale y search <> Holds.
Proof.
  intros all_served searched. unfold weighed. destruct (_ && _) eqn:valid; [cbn [negb] | easy].
  apply andb_true_iff in valid as [?%in_range_iff formed].
  destruct (Z.leb_spec (bound t) 0); [pose proof (bound_is_positive _ _ _ _ rival); lia|].
  destruct (Z.ltb_spec (spare t scale y) 0); [easy|]. intros passed.
  apply (some_cluster_is_overpaid t size clusters left_out meets rival _ y formed all_served scale);
    [lia | easy |]. intros c Hc.
  pose proof (few_clusters _ _ _ _ rival). pose proof (small_clusters _ _ _ _ rival c Hc).
  pose proof (prices_are_nonneg _ _ _ _ rival c Hc).
  assert (0 <= spare t scale y / most_clusters t) by (apply Z_div_nonneg_nonneg; lia).
  apply searched; trivial;
    [apply Forall_forall; now intros e ?%(well_formed_true _ _ formed) | nia |].
  intros r ?. unfold paid. pose proof (price_rises _ _ _ _ rival (Z.max 0 r) (size c)). nia.
Qed.

Lemma search_sets_sound above scale y c most :
  given (valid_question n) (answer_to clusters home size) above ->
    search_sets above scale y = Holds ->
  In c clusters -> 0 <= most -> (forall r, r <= size c -> paid scale y r <= most) ->
  load (fun j => affirms home size c (demand_at n point_question above j)) y <= most.
Proof.
  intros answered passed Hc ? ?. unfold search_sets in passed.
  do 2 (destruct (_ <? _); [easy|]). set (met := fun j => _).
  set (vertex_at := fun e : Z * Z => (vertex_of t distance (no above) (group_of (yes above))
    (demand_at n point_question above (fst e)), e)) in passed.
  set (order := each snd _) in passed. set (nothing := (Vertex [] 0 0, (0, 0))) in passed.
  assert (same : Permutation order (map vertex_at y)).
  { subst order. now rewrite !each_map, sorted_by_permutation, map_map, map_id. }
  clearbody order. rewrite how_many_length, <- (map_length vertex_at), <- same in passed.
  set (chosen a := is_index (Z.of_nat (length order)) a &&
    met (fst (snd (indexed order nothing a)))).
  assert (origin : forall a, chosen a = true -> 0 <= a < Z.of_nat (length order) /\
    exists e, indexed order nothing a = vertex_at e /\ met (fst e) = true).
  { intros a [?%is_index_iff here]%andb_true_iff. split; trivial.
    assert (listed : In (indexed order nothing a) order)
      by (rewrite indexed_nth; apply nth_In; lia).
    rewrite same in listed at 2. apply in_map_iff in listed as (e & E & _). rewrite <- E in *.
    eauto. }
  apply no_set_overpaid_sound with (chosen := chosen) (s := size c) (most := most) in passed;
    trivial.
  - etransitivity; [apply Z.eq_le_incl | exact passed].
    transitivity (total (map (fun v => if met (fst (snd v)) then snd (snd v) else 0) order)).
    { now rewrite (total_permutation _ _ (Permutation_map _ same)), map_map. }
    rewrite <- (numbered_values order) at 1. rewrite (numbered_below order nothing), !map_map.
    apply (f_equal total), map_ext_in. intros a within%in_below%is_index_iff. unfold chosen.
    now rewrite within, indexed_nth.
  - intros a (? & e & -> & ?)%origin. split; trivial.
    now apply
      (met_vertex t distance clusters left_out home size rival wide_enough above answered c Hc).
  - intros a b (_ & e & -> & ?)%origin (_ & f & -> & ?)%origin.
    now apply
      (met_pair t distance clusters left_out home size rival wide_enough above answered c Hc).
Qed.

Theorem diameters_refuted nodes : fst (examine_diameters nodes) <> Holds.
Proof.
  apply (tree_refuted _ _ (answer_to clusters home size)).
  intros above [y scale|links scale] answered.
  - apply (weighed_refutes (fun c j => affirms home size c (demand_at n point_question above j))).
    + intros j range. unfold served.
      destruct (demand_at_cases n point_question above j range) as [[? ->] | added].
      * destruct (covers j) as [?|(c & Hc & here%houses_iff)]; [lia | now left | right].
        exists c. split; trivial. apply (small_clusters _ _ _ _ rival) in Hc. simpl. rewrite here.
        lia.
      * right. apply existsb_exists. now apply (proj1 (Forall_forall _ _) (proj1 answered)).
    + intros. now apply search_sets_sound with scale.
  - apply (weighed_refutes (houses home)).
    + intros j range.
      destruct (covers j range) as [?|(c & ? & ?%houses_iff)]; [now left | right; eauto].
    + unfold search_chain. destruct (_ <? _); [easy|]. rewrite each_map.
      intros passed%holds_if_true signs c most Hc ? ?. revert passed.
      apply all_stretches_sound with (size c); trivial; [|now apply (small_clusters _ _ _ _ rival)].
      intros p q ?%houses_iff ?%houses_iff. auto.
Qed.

End Verifier.
