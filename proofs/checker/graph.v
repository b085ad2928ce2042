(** Shortest paths. They come from code that is not proved, and are checked here. *)

From Refmsr Require Export checker.grid.
Local Open Scope Z_scope.

Notation edge := (Z * Z * Z)%type (only parsing).

(** From n, the edges and a source: each vertex's distance, and how many edges its path has. *)
Definition hints := Z -> list edge -> Z -> (Z -> Z) * (Z -> Z).

(** The limits on work, in edges that are looked at for one diameter, and in distances kept. *)
Definition most_edges_seen := 2 ^ 31.
Definition most_kept := 2 ^ 27.

Section Paths.
Variables (n : Z) (edges : list edge).

Definition add_arc (u v w : Z) (arcs : memory (list (Z * Z))) :=
  put v ((u, w) :: get (fun _ => []) arcs v) arcs.

(** Each vertex with its neighbours, and the length to each. *)
Definition neighbourhoods : list (Z * list (Z * Z)) :=
  let arcs := fold_left (fun arcs '(u, v, w) => add_arc u v w (add_arc v u w arcs)) edges
                (memorised (fun _ => []) (below n)) in
  each (fun v => (v, get (fun _ => []) arcs v)) (below n).

(** Then no walk is shorter than [far] says. That is all that a certificate needs. *)
Definition no_short_cut (source : Z) (far : Z -> Z) : bool :=
  (far source =? 0) && forallb (fun '(u, v, w) => Z.abs (far u - far v) <=? w) edges.

(** Then some walk is no longer: each vertex has a neighbour on its way. *)
Definition all_reached (around : list (Z * list (Z * Z))) (source : Z) (far hops : Z -> Z) : bool :=
  forallb (fun '(v, arcs) =>
    let here := far v in
    (v =? source) ||
    existsb (fun '(u, w) => (far u + w <=? here) && in_range 0 (Z.pred (hops v)) (hops u)) arcs)
  around.

Lemma neighbours_are_joined v : 0 <= v < n -> exists arcs, In (v, arcs) neighbourhoods /\
  forall u w, In (u, w) arcs -> In (u, v, w) edges \/ In (v, u, w) edges.
Proof.
  intros within%in_below. unfold neighbourhoods. rewrite each_map. eexists.
  split; [apply in_map_iff; now exists v|]. intros u w. clear within.
  induction edges as [|[[a b] c] l IH] using rev_ind; [simpl; now rewrite get_memorised|].
  rewrite fold_left_app, !in_app_iff. cbn [fold_left]. set (arcs := fold_left _ l _) in *.
  unfold add_arc. rewrite !get_put.
  destruct (Z.eqb_spec v b), (Z.eqb_spec v a), (Z.eqb_spec b a); subst; simpl; intuition congruence.
Qed.
End Paths.

(** ** A wide pair, in any metric

    Both its ends are far from any pivot, so each pivot's row rules some points out. Outlying points
    take turns as the pivot, and now and then a central one, whose row is kept and used again. *)

Section Thinning.
Variables (exact_from : Z -> option (Z -> Z)) (most : Z).

(** [outermost] has each point with its largest distance from a pivot so far. *)
Record thinning := Thinning {
  suspects : list Z; pivot : Z; turn : Z; central : Z -> Z; outermost : list (Z * Z) }.

Definition thin (f : Z -> Z) (suspects : list Z) : list Z :=
  let room := most - highest f suspects in keep (fun p => room <? f p) suspects.

(** These turns only tune the speed. After the last of them, [outermost] is no longer kept. *)
Definition is_central (turn : Z) : bool := existsb (Z.eqb turn) [3; 6; 12; 24; 48].

Definition next_pivot (here : thinning) : thinning + option (Z * Z) :=
  let (suspects, pivot, turn, central, outermost) := here in
  match suspects, exact_from pivot with
  | [], _ => inr None
  | _, None => inr (Some (pivot, pivot))
  | _, Some f =>
      if most <? highest f suspects then inr (Some (pivot, top_by f pivot suspects)) else
      let central := if (turn =? 0) || is_central turn then f else central in
      let suspects := thin central (thin f (keep (fun p => negb (p =? pivot)) suspects)) in
      let outermost :=
        if turn <? 48 then each (fun e => (fst e, Z.max (snd e) (f (fst e)))) outermost else [] in
      let next :=
        if is_central (turn + 1)
        then fst (top_by (fun e => - snd e) (hd (pivot, 0) outermost) outermost)
        else top_by (if Z.even turn then f else central) (hd pivot suspects) suspects in
      inl (Thinning suspects next (turn + 1) central outermost)
  end.

Definition wide_pair_by_pivots (depth : nat) (points : list Z) : option (Z * Z) :=
  match loop depth next_pivot
    (Thinning points (hd 0 points) 0 (fun _ => most) (each (fun p => (p, 0)) points)) with
  | inl here => Some (pivot here, pivot here)
  | inr found => found
  end.

(** Soundness, for any two points that are not [close]. *)
Variables (p q : Z) (close : Prop).
Definition tells (f : Z -> Z) : Prop := f p + f q <= most -> close.
Hypothesis rows_tell : forall c f, exact_from c = Some f ->
  tells f /\ (c = p -> f q <= most -> close) /\ (c = q -> f p <= most -> close).

Lemma thin_keeps f l :
  tells f -> close \/ In p l /\ In q l -> close \/ In p (thin f l) /\ In q (thin f l).
Proof.
  intros told [?|[Hp Hq]]; [now left|]. unfold thin. rewrite keep_filter, !filter_In, !Z.ltb_lt.
  pose proof (highest_ge f l p Hp). pose proof (highest_ge f l q Hq).
  destruct (Z.le_gt_cases (f p + f q) most); [auto | right]. repeat split; trivial; lia.
Qed.

Theorem no_pair_by_pivots depth points :
  In p points -> In q points -> wide_pair_by_pivots depth points = None -> close.
Proof.
  intros ? ?. unfold wide_pair_by_pivots. set (outcome := loop _ _ _).
  set (P := fun r : thinning + option (Z * Z) => match r with
    | inl s =>
        (turn s = 0 \/ tells (central s)) /\ (close \/ In p (suspects s) /\ In q (suspects s))
    | inr found => found = None -> close end).
  enough (P outcome) by now destruct outcome. apply loop_invariant; [|simpl; auto].
  intros [l c turn central outermost] [told both]. simpl in told, both. unfold next_pivot.
  destruct l as [|first later] eqn:E; [simpl in *; tauto | rewrite <- E in *; clear E].
  destruct (exact_from c) as [f|] eqn:row; [|easy]. apply rows_tell in row as (? & from_p & from_q).
  destruct (Z.ltb_spec most (highest f l)); [easy|]. unfold P, suspects.
  assert (tells (if (turn =? 0) || is_central turn then f else central)).
  { destruct told as [->|?]; [easy | now destruct (_ || _)]. }
  split; [now right|]. do 2 (apply thin_keeps; trivial). destruct both as [?|[Hp Hq]]; [now left|].
  pose proof (highest_ge f l p Hp). pose proof (highest_ge f l q Hq).
  rewrite keep_filter, !filter_In. destruct (Z.eqb_spec p c); [left; apply from_p; lia|].
  destruct (Z.eqb_spec q c); [left; apply from_q; lia | auto].
Qed.
End Thinning.

(** ** The gauge *)

Section Graph.
Variables (h : hints) (X : instance) (n : Z) (den : positive).

Definition is_edge (row : list Q) : bool :=
  match row with
  | [u # 1; v # 1; w] => is_index n u && is_index n v && Qle_bool 0 w
  | _ => false
  end.
Definition edge_of (row : list Q) : edge :=
  (Qnum (nth 0 row 0%Q), Qnum (nth 1 row 0%Q), on_grid den (nth 2 row 0%Q)).

(** A length on the grid, rounded up to steps. *)
Definition in_steps : Z -> Z :=
  let unit := reduced (inject_Z (Zpos den) * step X) in
  if Qeq_bool unit 1 then Z.max 0 else fun v => Z.max 0 (Qceiling (inject_Z v / unit)).

Section Rows.
Variables (edges : list edge) (around : list (Z * list (Z * Z)))
  (hinted : Z -> (Z -> Z) * (Z -> Z)) (scaled : Z -> Z).

Definition shortest_from (source : Z) : option (Z -> Z) :=
  if is_index n source then
    let (far, hops) := hinted source in
    if no_short_cut edges source far && all_reached around source far hops
    then Some (fun q => scaled (far q)) else None
  else None.

(** Distances that are only checked from below, which is all that a lower bound needs. *)
Definition at_least_from (source : Z) : Z -> Z :=
  let far := fst (hinted source) in
  if no_short_cut edges source far then fun q => scaled (far q) else fun _ => 0.
End Rows.

Definition graph_gauge : gauge :=
  let edges := each edge_of (table X) in
  let (hinted, scaled) := (h n edges, in_steps) in
  let (exact, short) :=
    (shortest_from edges (neighbourhoods n edges) hinted scaled,
     at_least_from edges hinted scaled) in
  let depth := Z.to_nat (Z.log2 (most_edges_seen / (n + how_many edges))) in
  Gauge exact (fun points most => wide_pair_by_pivots exact most depth points)
    (fun named _ =>
      without_boxes n (get short (memorised short (rev' (fst (cut (most_kept / n) named [])))))).

Hypothesis shape : kind X = Graph n.
Hypothesis positive : (0 < step X)%Q.
Hypothesis all_edges : forallb is_edge (table X) = true.
Hypothesis common : common_denominator (table X) = Some den.

Let edges := each edge_of (table X).

Lemma edge_is_row u v w : In (u, v, w) edges ->
  0 <= u < n /\ 0 <= v < n /\
  exists x, In [inject_Z u; inject_Z v; x] (table X) /\ (x == w # den)%Q.
Proof.
  unfold edges. rewrite each_map. intros (r & made & listed)%in_map_iff.
  rewrite forallb_forall in all_edges. pose proof (all_edges r listed) as valid.
  destruct r as [|[a []] [|[b []] [|x [|]]]]; try easy. injection made as <- <- <-.
  simpl in valid. rewrite !andb_true_iff, !is_index_iff in valid. repeat split; try easy.
  exists x. split; trivial. apply (on_grid_eq _ _ _ _ common listed). simpl. auto.
Qed.

Lemma row_is_edge u v x :
  In [inject_Z u; inject_Z v; x] (table X) -> exists w, In (u, v, w) edges /\ (x == w # den)%Q.
Proof.
  intros listed. exists (on_grid den x).
  split; [unfold edges; rewrite each_map; apply (in_map edge_of _ _ listed)|].
  apply (on_grid_eq _ _ _ _ common listed). simpl. auto.
Qed.

Lemma sum_on_grid a b c : a + b <= c <-> ((a # den) + (b # den) <= c # den)%Q.
Proof. rewrite Qinv_plus_distr. unfold Qle. simpl. nia. Qed.

Lemma in_steps_iff v steps :
  in_steps v <= steps <-> 0 <= steps /\ (v # den <= inject_Z steps * step X)%Q.
Proof.
  unfold in_steps. assert (0 < inject_Z (Zpos den))%Q by easy.
  assert (whole : (inject_Z v == (v # den) * inject_Z (Zpos den))%Q) by (unfold Qeq; simpl; lia).
  pose proof (reduced_eq (inject_Z (Zpos den) * step X)) as same. set (unit := reduced _) in *.
  assert (scale : (inject_Z v <= inject_Z steps * unit <-> v # den <= inject_Z steps * step X)%Q).
  { rewrite whole, same, <- (Qmult_le_r (v # den) _ (inject_Z (Zpos den))) by easy. split; lra. }
  rewrite <- scale. destruct (Qeq_bool_spec unit 1) as [one|]; rewrite Z.max_lub_iff.
  - now rewrite one, Qmult_1_r, <- Zle_Qle.
  - rewrite ceiling_iff; [easy | nra].
Qed.

Lemma no_walk_is_shorter p far q steps :
  no_short_cut edges p far = true -> reaches X steps p q -> in_steps (far q) <= steps.
Proof.
  unfold no_short_cut, reaches.
  rewrite shape, andb_true_iff, forallb_forall, Z.eqb_eq, in_steps_iff.
  intros [start no_cut] (? & way & walked & <-). split; trivial. clear steps H.
  induction walked as [|u v way x _ IH joins]; [now rewrite start|].
  assert (exists w, far v <= far u + w /\ (x == w # den)%Q) as (w & ? & ->).
  { destruct joins as [(w & ?%no_cut & ?)%row_is_edge|(w & ?%no_cut & ?)%row_is_edge]; exists w;
      split; trivial; lia. }
  rewrite <- IH, Qinv_plus_distr. unfold Qle. simpl. nia.
Qed.

Lemma some_walk_is_as_short p far hops q :
  far p = 0 -> all_reached (neighbourhoods n edges) p far hops = true ->
  0 <= q < n -> exists way, walk (table X) p q way /\ (way <= far q # den)%Q.
Proof.
  unfold all_reached. rewrite forallb_forall. intros start on_way.
  induction q as [q IH] using
    (well_founded_induction (Wf_nat.well_founded_ltof _ (fun q => Z.to_nat (hops q)))).
  intros (arcs & here%on_way & joined)%(neighbours_are_joined n edges).
  apply orb_true_iff in here as [->%Z.eqb_eq | ([u w] & arc%joined & nearer)%existsb_exists].
  { exists 0%Q. split; [constructor | now rewrite start]. }
  apply andb_true_iff in nearer as [shorter%Z.leb_le%sum_on_grid ?%in_range_iff].
  destruct arc as [(? & ? & x & ? & ?)%edge_is_row|(? & ? & x & ? & ?)%edge_is_row];
    (destruct (IH u) as (way & ? & ?); [unfold ltof; lia | easy |]);
    exists (way + x)%Q; (split; [apply go with u; auto | lra]).
Qed.

Lemma shortest_is_row hinted p f :
  shortest_from edges (neighbourhoods n edges) hinted in_steps p = Some f -> is_row X p f.
Proof.
  unfold shortest_from. destruct (is_index n p); [|easy]. destruct (hinted p) as [far hops].
  destruct (no_short_cut _ _ _) eqn:lower, (all_reached _ _ _ _) eqn:upper; try easy.
  intros [= <-] q steps Hq. split; [now apply no_walk_is_shorter|].
  unfold is_point, point_count, reaches in *. rewrite shape in *.
  apply andb_true_iff in lower as [start%Z.eqb_eq _]. intros [? ?]%in_steps_iff. split; trivial.
  destruct (some_walk_is_as_short p far hops q start upper Hq) as (way & ? & ?). exists way.
  split; trivial. lra.
Qed.

Lemma reaches_via a b c p q :
  reaches X a c p -> reaches X b c q -> forall most, a + b <= most -> reaches X most p q.
Proof.
  intros first%reaches_symmetric second%reaches_symmetric most short. unfold reaches in *.
  rewrite shape in *.
  destruct first as (? & u & first & ?), second as (? & v & second & ?). split; [lia|].
  destruct (walks_join _ _ _ _ _ _ first second) as (way & ? & ?). exists way. split; trivial.
  rewrite Zle_Qle, inject_Z_plus in short. nra.
Qed.

Theorem graph_gauges : gauges X graph_gauge.
Proof.
  split; cbn [graph_gauge exact_from wider_than ruler_for].
  - intros p f _. apply shortest_is_row.
  - intros steps points ? valid none p q Hp Hq. rewrite Forall_forall in valid. revert none.
    apply no_pair_by_pivots with p q; trivial. intros c f row%shortest_is_row. split; [|split].
    + refine (reaches_via _ _ c p q _ _ _); apply row; auto; lia.
    + intros -> ?. apply row; auto.
    + intros -> ?. apply reaches_symmetric, row; auto.
  - intros named. unfold point_count. rewrite shape. apply without_boxes_surveys.
  - intros named _ steps p q _ ? near. cbn [distance without_boxes]. rewrite get_memorised.
    unfold at_least_from.
    destruct (no_short_cut _ _ _) eqn:?; [now apply no_walk_is_shorter with p | apply near].
Qed.

End Graph.
