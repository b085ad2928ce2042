(** What a certificate that holds says about every solution, once its sizes are whole numbers. *)

From Refmsr Require Export certificate.diameters.covers certificate.radii.tree_sound.
From Refmsr Require Export checker.prices.
Export verdicts.
Local Open Scope Z_scope.

Inductive tree :=
| ForRadii (nodes : list (node reach vectors))
| ForDiameters (nodes : list (node question weighing)).

Fixpoint without_repeats (l done : list Z) : list Z :=
  match l with
  | a :: (b :: _) as rest => without_repeats rest (if a =? b then done else a :: done)
  | _ => rev_append done l
  end.

(** The points whose distances the tree will ask for, in order. *)
Definition named_in (n : Z) (c : tree) : list Z :=
  let named :=
    match c with
    | ForRadii nodes => gather (fun e => match e with
        | Split (Reach _ (Some p) _) => [p]
        | Split _ => []
        | Leaf (Vectors listed _) => each fst listed
        end) nodes
    | ForDiameters nodes => gather (fun e => match e with
        | Split (Wide _ ps) => ps | Split (Together p q) => [p; q]
        | Leaf (Weighing y _) => each fst y | Leaf (Chain _ _) => [] end) nodes
    end in
  without_repeats (sorted_by (fun p => p) (keep (is_index n) named)) [].

Definition examine (t : target) (G : gauge) (c : tree) : finding * Z :=
  let ruler := ruler_for G (named_in (points_below t) c) in
  match c with
  | ForRadii nodes => examine_radii t (ruler true) nodes
  | ForDiameters nodes => examine_diameters t (distance (ruler false)) nodes
  end.

(** No clustering needs more clusters than points. *)
Definition target_of (P : problem) (w : prices) (n : Z) (most : option Z) (bound : Z) : target :=
  let dear := reaching w bound in
  Target n (Z.min (k P) n) (Z.min (outliers (terms P)) n) (price_at w) bound
    match most with Some most => Z.min dear (most + 1) | None => dear end.

Definition occupied (C : cluster) : bool := match members C with [] => false | _ => true end.

Lemma fewer_than_points n held :
  NoDup held -> (forall p, In p held -> 0 <= p < n) -> Z.of_nat (length held) <= Z.max 0 n.
Proof.
  intros once valid.
  apply NoDup_incl_length with (l' := below n) in once; [|now intros p ?%valid%in_below].
  rewrite below_seq, map_length, seq_length in once. lia.
Qed.

Lemma occupied_solution X P clusters :
  solution X P clusters -> solution X P (filter occupied clusters).
Proof.
  assert (same : flat_map members (filter occupied clusters) = flat_map members clusters /\
                 (length (filter occupied clusters) <= length clusters)%nat).
  { induction clusters as [|C l [IH ?]]; [easy|]. simpl.
    destruct (occupied C) eqn:E; simpl; rewrite IH.
    - split; trivial. lia.
    - unfold occupied in E. destruct (members C); [split; trivial; lia | easy]. }
  unfold solution. destruct same as [-> ?]. intros (? & ? & ? & ? & all). split; [lia|].
  do 3 (split; trivial). intros C [? _]%filter_In. auto.
Qed.

Section Sound.
Variables (X : instance) (P : problem) (clusters : list cluster).
Hypothesis solves : solution X P clusters.
Hypothesis none_empty : forall C, In C clusters -> members C <> [].
Hypothesis some_points : 0 <= point_count X.

Lemma few_occupied : Z.of_nat (length clusters) <= Z.min (k P) (point_count X).
Proof.
  destruct solves as (? & once & valid & _).
  apply (fewer_than_points (point_count X)) in once; [|exact valid].
  enough (length clusters <= length (flat_map members clusters))%nat by lia. clear - none_empty.
  induction clusters as [|C l IH]; simpl; [easy|]. rewrite app_length.
  lapply IH; [|auto with datatypes].
  specialize (none_empty C (or_introl eq_refl)). destruct (members C); simpl; [easy | lia].
Qed.

Lemma few_left_out : exists left_out,
  Z.of_nat (length left_out) <= Z.min (outliers (terms P)) (point_count X) /\
  forall p, is_point X p -> In p left_out \/ exists C, In C clusters /\ In p (members C).
Proof.
  destruct solves as (_ & once & valid & spared & _). set (held := flat_map members clusters) in *.
  set (all := below (point_count X)). exists (filter (fun p => negb (among held p)) all). split.
  - pose proof (Permutation_length (filter_permutation (among held) all)) as parts.
    rewrite app_length in parts. unfold all in parts at 3.
    rewrite below_seq, map_length, seq_length in parts.
    apply NoDup_incl_length with (l' := filter (among held) all) in once; [lia|].
    intros p ?. apply filter_In. split; [now apply in_below, valid | now apply among_iff].
  - intros p ?%in_below.
    destruct (among held p) eqn:here; [right | left; apply filter_In; now rewrite here].
    now apply in_flat_map, among_iff.
Qed.

(** [Y] is [X], or has half its distances. *)
Variables (Y : instance) (G : gauge) (unit : Q) (w : prices) (most : option Z)
  (whole : cluster -> Z).
Hypothesis same_points : point_count Y = point_count X.
Hypothesis measures : gauges Y G.
Hypothesis in_whole_coins : in_coins (terms P) unit = Some w.
Hypothesis capped :
  forall C, In C clusters -> 0 <= whole C /\ forall top, most = Some top -> whole C <= top.

Definition is_near (C : cluster) (p q : Z) : Prop :=
  exists steps, steps <= whole C /\ reaches Y steps p q.
Definition is_narrow (C : cluster) : Prop :=
  forall p q, In p (members C) -> In q (members C) -> is_near C p q.
Definition is_a_ball (C : cluster) : Prop :=
  exists c, is_point X c /\ forall p, In p (members C) -> is_near C c p.

Theorem holds_for_all bound c :
  (forall C, In C clusters -> is_narrow C) \/
  (exists nodes, c = ForRadii nodes) /\ (forall C, In C clusters -> is_a_ball C) ->
  fst (examine (target_of P w (point_count X) most bound) G c) = Holds ->
  bound <= total (map (fun C => price_at w (whole C)) clusters).
Proof.
  intros shapes passed. apply Z.nlt_ge. intros cheaper. revert passed.
  destruct few_left_out as (left_out & ? & covers). pose proof few_occupied.
  pose proof (price_at_rises _ _ _ in_whole_coins) as rises. set (t := target_of _ _ _ _ _).
  assert (valid : forall C p, In C clusters -> In p (members C) -> is_point X p).
  { intros. apply solves, in_flat_map. eauto. }
  assert (rival : forall A (size : A -> Z) l, Forall2 (fun C a => size a = whole C) clusters l ->
    cheap t size l left_out).
  { intros A size l same.
    assert (sizes : map size l = map whole clusters)
      by (clear - same; induction same; simpl; congruence).
    split; trivial.
    - now rewrite <- (map_length size), sizes, map_length.
    - intros a Ha%(in_map size). rewrite sizes in Ha. apply in_map_iff in Ha as (C & <- & HC).
      destruct (capped C HC) as [? top], (reaching_costs _ _ _ in_whole_coins bound).
      assert (price_at w (whole C) < bound).
      { eapply Z.le_lt_trans, cheaper.
        apply (total_member (fun C => price_at w (whole C))); trivial.
        intros D [? _]%capped. apply (rises _ (whole D)). lia. }
      specialize (rises (reaching w bound) (whole C)). simpl.
      destruct most; [specialize (top _ eq_refl)|]; lia.
    - now rewrite <- (map_map size), sizes, map_map. }
  assert (short : forall named boxes C p q, is_point X p -> is_point X q ->
    is_near C p q -> distance (ruler_for G named boxes) p q <= whole C).
  { intros named boxes C p q ? ? (steps & <- & ?).
    apply (ruler_is_short _ _ measures); unfold is_point; now rewrite ?same_points. }
  destruct c as [nodes|nodes]; cbn [examine].
  - assert (balls : forall C, In C clusters -> is_a_ball C).
    { destruct shapes as [narrow|[_ ?]]; [|easy]. intros C HC. specialize (narrow C HC).
      specialize (none_empty C HC). specialize (valid C). unfold is_a_ball, is_narrow in *.
      destruct (members C) as [|c later]; [easy|]. exists c. auto with datatypes. }
    assert (exists l, Forall2 (fun C b => snd b = whole C) clusters l /\
      (forall b, In b l -> is_point X (fst b)) /\
      forall C, In C clusters -> exists c, In (c, whole C) l /\
        forall p, In p (members C) -> is_near C c p)
      as (l & ?%rival & centred & holds).
    { clear - balls. induction clusters as [|C others IH]; [exists []; easy|].
      destruct IH as (l & ? & ? & later); [auto with datatypes|].
      destruct (balls C) as (c & ? & ?); [now left|].
      exists ((c, whole C) :: l). split; [now constructor|]. split; [intros b [<-|?]; auto|].
      intros D [<-|(d & ? & ?)%later]; eauto with datatypes. }
    apply radii_refuted with l left_out; trivial.
    + cbn [t target_of points_below]. rewrite <- same_points at 2. apply measures.
    + intros p Hp.
      destruct (covers p Hp) as [?|(C & (c & Hc & all)%holds & (steps & ? & ?)%all)];
        [now left | right].
      exists (c, whole C). split; trivial. apply short; [easy | now apply (centred _ Hc) |].
      exists steps. auto using reaches_symmetric.
  - destruct shapes as [narrow|[[? [=]] _]].
    apply sets_refuted with (map (fun C => (whole C, members C)) clusters) left_out.
    + apply rival. clear. induction clusters; now constructor.
    + intros S p q (C & <- & ?)%in_map_iff ? ?. apply short; eauto. now apply narrow.
    + intros p [?|(C & HC & ?)]%covers; [now left | right]. eexists. now split; [apply in_map, HC|].
Qed.

End Sound.
