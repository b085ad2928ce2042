(** The splits of the certificate for diameters, and what their answers say about a cluster. *)

From Refmsr Require Export certificate.tree.
Local Open Scope Z_scope.

Inductive question := Wide (diameter : Z) (points : list Z) | Together (first second : Z).

Definition valid_question (n : Z) (s : question) : bool :=
  match s with
  | Wide r ps => (0 <=? r) && forallb (is_index n) ps
  | Together p q => is_index n p && is_index n q
  end.

Definition width (s : question) : Z := match s with Wide r _ => r | Together _ _ => 0 end.
Definition anchors (s : question) : list Z :=
  match s with Wide _ ps => ps | Together p _ => [p] end.
Definition is_pair (s : question) : bool := match s with Together _ _ => true | _ => false end.

(** A split that lists no points is about every cluster. *)
Definition applies (holds : Z -> bool) (ps : list Z) : bool :=
  match ps with [] => true | _ => existsb holds ps end.

Definition among (l : list Z) (p : Z) : bool := existsb (Z.eqb p) l.

(** The points that the answers [yeses] put in one cluster with [p]. *)
Fixpoint group_of (yeses : list question) : Z -> list Z :=
  match yeses with
  | [] => fun p => [p]
  | Wide _ _ :: rest => group_of rest
  | Together p q :: rest =>
      let before := group_of rest in
      if among (before p) q then before else
      let both := before p ++ before q in fun r => if among both r then both else before r
  end.

(** A cluster that meets a demand holds one of the groups in [choices], and its diameter is at
    least [floor] and below [ceiling]. *)
Record vertex := Vertex { choices : list (list Z); floor : Z; ceiling : Z }.

Section Sizes.
Variables (t : target) (distance : Z -> Z -> Z) (noes : list question).

Definition parts (one other : list Z) (s : question) : bool :=
  match s with
  | Together p q => among one p && among other q || among one q && among other p
  | Wide _ _ => false
  end.

(** The least diameter of a cluster that holds both groups. *)
Definition across (one : list Z) : list Z -> Z :=
  let (rows, pairs) := (each distance one, keep is_pair noes) in
  fun other =>
    if existsb (parts one other) pairs then cutoff t
    else highest (fun row => highest row other) rows.

Definition closest (ones : list (list Z)) : list (list Z) -> Z :=
  let from := each across ones in
  fun others =>
    fold_left (fun so_far f => fold_left (fun so_far other => Z.min so_far (f other)) others so_far)
      from (cutoff t).

Definition limit_of (group : list Z) : Z :=
  fold_right (fun s so_far =>
    match s with
    | Wide r ps => if applies (among group) ps then Z.min r so_far else so_far
    | Together _ _ => so_far
    end) (cutoff t) noes.

Definition choices_of (groups : Z -> list Z) (demand : question) : list (list Z) :=
  match anchors demand with [] => [[]] | ps => each groups ps end.

(** A demand is met through whichever of its points is the most lenient. *)
Definition vertex_of (groups : Z -> list Z) (demand : question) : vertex :=
  let held := choices_of groups demand in
  Vertex held (Z.max (width demand) (closest held held)) (highest limit_of held).

(** Some cluster is [widest] wide, so a narrower one has only the rest of the bound to spend. *)
Definition size_of (widest : Z) (a : vertex) : vertex -> Z :=
  let (from, rest) := (closest (choices a), bound t - price_of t widest) in
  fun b =>
    let plain := Z.max (Z.max 0 (from (choices b))) (Z.max (floor a) (floor b)) in
    if (plain <? widest) && (rest <=? price_of t plain) then widest else plain.

End Sizes.

(** ** Soundness. A cluster is its number, and [home] is the one that holds a point. *)

Lemma among_iff l p : among l p = true <-> In p l.
Proof.
  unfold among. rewrite existsb_exists. setoid_rewrite Z.eqb_eq.
  split; [now intros (? & ? & ->) | eauto].
Qed.

Section Partition.
Variables (t : target) (distance : Z -> Z -> Z).
Variables (clusters : list nat) (left_out : list Z) (home : Z -> option nat) (size : nat -> Z).
Hypothesis rival : cheap t size clusters left_out.
Hypothesis wide_enough : forall c p q, home p = Some c -> home q = Some c -> distance p q <= size c.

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

Lemma affirms_demand c s : In c clusters ->
  affirms c s = true -> width s <= size c /\ applies (houses c) (anchors s) = true.
Proof.
  intros ?%(small_clusters _ _ _ _ rival).
  destruct s; simpl; rewrite andb_true_iff, ?Z.leb_le, ?orb_false_r; tauto.
Qed.

Variable above : branch question.
Hypothesis answered : given (valid_question (points_below t)) answer_to above.

Lemma groups_share_a_home p q : In q (group_of (yes above) p) -> home q = home p.
Proof.
  revert p q. destruct answered as [yeses _].
  induction yeses as [|[r ps|a b] yeses [_ answer] _ IH]; simpl;
    [now intros p q [->|[]] | exact IH|].
  apply existsb_exists in answer as (c & _ & [?%houses_iff ?%houses_iff]%andb_true_iff).
  destruct (among _ b); [exact IH|]. intros p q. destruct (among _ p) eqn:joined; [|apply IH].
  apply among_iff, in_app_iff in joined as [?%IH|?%IH]; intros [?%IH|?%IH]%in_app_iff; congruence.
Qed.

Variable c : nat.
Hypothesis one_of_them : In c clusters.
Let small := small_clusters _ _ _ _ rival c one_of_them.

Definition housed (group : list Z) : Prop := forall p, In p group -> home p = Some c.

Lemma housed_among group p : housed group -> among group p = true -> houses c p = true.
Proof. intros all ?%among_iff. now apply houses_iff, all. Qed.

Lemma refused s : In s (no above) -> affirms c s <> true.
Proof.
  destruct answered as [_ noes]. rewrite Forall_forall in noes.
  intros [_ refusal%not_true_iff_false]%noes ?. apply refusal, existsb_exists. eauto.
Qed.

Lemma across_le one other :
  housed one -> housed other -> across t distance (no above) one other <= size c.
Proof.
  intros first second. unfold across. rewrite each_map, keep_filter.
  destruct (existsb _ _) eqn:parted.
  - apply existsb_exists in parted as ([|p q] & [refusal%refused _]%filter_In & parted); [easy|].
    destruct refusal. apply andb_true_iff. simpl in parted.
    rewrite orb_true_iff, !andb_true_iff in parted.
    destruct parted as [[? ?]|[? ?]]; eauto using housed_among.
  - apply highest_le; [easy|]. intros _ (p & <- & ?)%in_map_iff. apply highest_le; [easy | auto].
Qed.

Lemma closest_le ones others :
  Exists housed ones -> Exists housed others -> closest t distance (no above) ones others <= size c.
Proof.
  intros (one & listed & ?)%Exists_exists (other & listed' & ?)%Exists_exists.
  rewrite <- (across_le one other) by assumption. unfold closest. rewrite each_map.
  assert (inner : forall f start, let low :=
    fold_left (fun so_far other => Z.min so_far (f other)) others start in
    low <= start /\ (In other others -> low <= f other)).
  { clear. intros f start. induction others as [|g l [? IH]] using rev_ind; [easy|].
    cbv zeta. rewrite fold_left_app, in_app_iff. simpl. intuition (subst; lia). }
  induction ones as [|g ones IH] using rev_ind; [easy|]. rewrite map_app, fold_left_app.
  cbn [map fold_left]. apply in_app_iff in listed as [earlier%IH|[->|[]]]; [|now apply inner].
  rewrite <- earlier. apply inner.
Qed.

Lemma below_limit group : housed group -> size c < limit_of t (no above) group.
Proof.
  intros all. generalize refused.
  induction (no above) as [|s noes IH]; intros refusal; simpl; [easy|].
  specialize (IH (fun s listed => refusal s (or_intror listed))).
  destruct s as [r ps|]; [|exact IH]. destruct (applies _ ps) eqn:named; [|exact IH].
  assert (held : applies (houses c) ps = true).
  { destruct ps; [easy|]. apply existsb_exists in named as (p & ? & ?).
    apply existsb_exists. eauto using housed_among. }
  specialize (refusal _ (or_introl eq_refl)). simpl in refusal. rewrite held in refusal. lia.
Qed.

(** The widest cluster that the answers ask for is this one, or is paid for beside it. *)
Lemma widest_or_beside : let widest := most (map width (yes above)) in
  widest <= size c \/ price_of t widest + price_of t (size c) < bound t.
Proof.
  destruct answered as [yeses _]. induction yeses as [|s rest [_ answer] _ IH]; simpl in *; [lia|].
  apply existsb_exists in answer as (other & listed & [? _]%(affirms_demand _ _ listed)).
  destruct (Z.max_spec (width s) (most (map width rest))) as [[_ ->]|[_ ->]]; [exact IH|].
  destruct (Z.le_gt_cases (width s) (size c)); [now left | right].
  pose proof (price_rises _ _ _ _ rival (width s) (size other)).
  pose proof (below_bound _ _ _ _ rival).
  pose proof (total_two _ clusters other c (prices_are_nonneg _ _ _ _ rival) listed one_of_them).
  assert (other <> c) by (intros ->; lia). lia.
Qed.

Let vertex := vertex_of t distance (no above) (group_of (yes above)).

Lemma met_vertex s : affirms c s = true ->
  Exists housed (choices (vertex s)) /\ floor (vertex s) <= size c < ceiling (vertex s).
Proof.
  intros [? anchored]%affirms_demand; trivial. cbn [vertex vertex_of choices floor ceiling].
  set (groups := choices_of _ s). assert (some : Exists housed groups).
  { subst groups. unfold choices_of. destruct (anchors s); [now left|]. rewrite each_map.
    apply existsb_exists in anchored as (p & ? & here%houses_iff). apply Exists_map, Exists_exists.
    exists p. split; [easy|]. now intros q ->%groups_share_a_home. }
  repeat split; auto using Z.max_lub, closest_le.
  apply Exists_exists in some as (group & ? & below%below_limit).
  now apply Z.lt_le_trans with (1 := below), highest_ge.
Qed.

Theorem met_pair a b : affirms c a = true -> affirms c b = true ->
  size_of t distance (no above) (most (map width (yes above))) (vertex a) (vertex b) <= size c.
Proof.
  intros [first ?]%met_vertex [second ?]%met_vertex. pose proof (closest_le _ _ first second).
  pose proof widest_or_beside as widest. unfold size_of. cbv zeta in *. set (plain := Z.max _ _).
  pose proof (price_rises _ _ _ _ rival plain (size c)). destruct (_ && _) eqn:?; lia.
Qed.

End Partition.
