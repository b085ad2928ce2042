(** The search for a set of demands that weighs more than is paid for its size.

    Pairs of demands are joined in order of size. A set becomes a clique when its last pair is
    joined, so it lies among that pair's common neighbours. *)

From Refmsr Require Export certificate.diameters.colouring.
Local Open Scope Z_scope.

(** No fewer pairs are tried with one colouring. *)
Definition shortest_run := 16.

Section Sweep.
(** A cluster that meets a and b is at least [size a b] wide, and narrower than [ceiling a]. *)
Variables (m : Z) (weight ceiling : Z -> Z) (size : Z -> Z -> Z) (paid : Z -> Z).

(** A size, and the two demands that have it. *)
Definition pair := (Z * (Z * Z))%type.

Definition allowed_pairs : list pair :=
  gather (fun a =>
    let (from, top) := (size a, ceiling a) in
    keep (fun e => fst e <? Z.min top (ceiling (snd (snd e))))
      (each (fun b => (from b, (a, b))) (below (a + 1))))
  (below m).

(** The graph holds, for each demand, the set of those not yet joined to it: its clashes. *)
Definition all_others (a : Z) : Z := Z.clearbit (Z.ones m) a.
Definition unclash (a b : Z) (g : memory Z) : memory Z :=
  put a (Z.clearbit (get all_others g a) b) g.
Definition join (g : memory Z) (e : pair) : memory Z :=
  let (a, b) := snd e in unclash a b (unclash b a g).

(** The demands that a cluster of size [s] could meet. [ends] should rise. *)
Fixpoint alive (s : Z) (ends : list (Z * Z)) (set : Z) : Z :=
  match ends with
  | (top, a) :: later => if top <=? s then alive s later (Z.clearbit set a) else set
  | [] => set
  end.

(** One colouring of the whole graph often settles a long run of pairs. That is tried on [ahead]
    of them whenever [work] has fallen to [due]. *)
Record state := State { pending : list pair; graph : memory Z; ahead : Z; due : Z; work : Z }.

Section Rounds.
Variables (plenty : nat) (places : list Z) (weights : memory Z) (ends : list (Z * Z)).

Definition round (here : state) : state + finding :=
  let (pairs, g, ahead, due, work) := here in
  match pairs with
  | [] => inr Holds
  | (s, (a, b)) as first :: later =>
      if work <? 0 then inr Open
      else if work <=? due then
        let (run, rest) := cut ahead pairs [] in
        let (joined, low) :=
          (fold_left join run g, fold_left (fun low e => Z.min low (fst e)) run s) in
        let spent := m + how_many run in
        if coloured plenty places weight weights (get all_others joined)
             (alive low ends (Z.ones m)) <=? paid low
        then inl (State rest joined (2 * ahead) due (work - spent))
        else if shortest_run <? ahead then inl (State pairs g (ahead / 2) due (work - spent))
        else inl (State pairs g ahead (work - 5 * spent) (work - spent))
      else
        let joined := join g first in
        let clashes := get all_others joined in
        let around := Z.ldiff (alive s ends (Z.ones m)) (Z.lor (clashes a) (clashes b)) in
        let (most, work) :=
          heaviest plenty places weight weights clashes plenty around (paid s) work in
        if most <=? paid s then inl (State later joined ahead due work)
        else inr (if work <? 0 then Open else Fails)
  end.
End Rounds.

(** The loop may take 2 ^ 40 rounds, so it is [work] that ends it. *)
Definition no_set_overpaid (work : Z) : finding :=
  let places := below m in
  let ends := sorted_by fst (each (fun a => (ceiling a, a)) places) in
  let start :=
    State (sorted_by fst allowed_pairs) (memorised all_others places) shortest_run work work in
  match loop 40 (round (Z.to_nat (2 * m + 2)) places (memorised weight places) ends) start with
  | inl _ => Open
  | inr found => found
  end.

(** ** Soundness, for the demands that one cluster meets *)

Variables (chosen : Z -> bool) (s most : Z).
Hypothesis listed : forall a, chosen a = true -> 0 <= a < m /\ s < ceiling a.
Hypothesis narrow : forall a b, chosen a = true -> chosen b = true -> size a b <= s.
Hypothesis affordable : forall r, r <= s -> paid r <= most.
Hypothesis nonneg : 0 <= most.

Definition is_paid : Prop :=
  total (map (fun a => if chosen a then weight a else 0) (below m)) <= most.
Definition inside (e : pair) : bool := chosen (fst (snd e)) && chosen (snd (snd e)).
Definition is_clique (g : memory Z) : Prop :=
  forall a b, chosen a = true -> chosen b = true -> Z.testbit (get all_others g a) b = false.
Definition awaits (pairs : list pair) (a b : Z) : Prop :=
  exists e, In e pairs /\ (snd e = (a, b) \/ snd e = (b, a)).

Record on_course (pairs : list pair) (g : memory Z) : Prop := {
  sizes_are_low : forall e, In e pairs -> inside e = true -> fst e <= s;
  clashes_await : forall a b, chosen a = true -> chosen b = true ->
    Z.testbit (get all_others g a) b = true -> awaits pairs a b;
  not_missed : existsb inside pairs = false -> is_paid }.

Lemma joined_clash run :
  forall g a b, Z.testbit (get all_others (fold_left join run g) a) b = true ->
  Z.testbit (get all_others g a) b = true /\ forall e, In e run ->
    snd e <> (a, b) /\ snd e <> (b, a).
Proof.
  assert (one : forall u v g a b, Z.testbit (get all_others (unclash u v g) a) b = true ->
    Z.testbit (get all_others g a) b = true /\ (u, v) <> (a, b)).
  { intros u v g a b. unfold unclash. rewrite get_put. destruct (Z.eqb_spec a u) as [->|].
    - intros [? ?]%Z.clearbit_iff. split; congruence.
    - split; congruence. }
  induction run as [|[r [u v]] run IH]; intros g a b; [easy|]. cbn [fold_left].
  intros [[[? ?]%one ?]%one ?]%IH. split; trivial. intros e [<-|?]; auto. simpl. split; congruence.
Qed.

Lemma stays_on_course pairs g run rest : on_course pairs g -> Permutation (run ++ rest) pairs ->
  (is_clique (fold_left join run g) -> forall e, In e run -> inside e = true -> fst e <= s ->
    is_paid) ->
  on_course rest (fold_left join run g).
Proof.
  intros [low await missed] same searched.
  assert (parts : forall e, In e pairs <-> In e run \/ In e rest)
    by (intros; now rewrite <- same, in_app_iff).
  assert (later : forall a b, chosen a = true -> chosen b = true ->
    Z.testbit (get all_others (fold_left join run g) a) b = true -> awaits rest a b).
  { intros a b Ha Hb [(e & [?|?]%parts & ?)%(await a b Ha Hb) gone]%joined_clash; [|now exists e].
    specialize (gone e). tauto. }
  split; trivial; [intros; apply low; trivial; apply parts; auto|]. intros none.
  assert (absent : forall e, In e rest -> inside e <> true).
  { intros e ? ?. apply not_true_iff_false in none. apply none, existsb_exists. eauto. }
  destruct (existsb inside pairs) eqn:some; [|auto].
  apply existsb_exists in some as (e & He & within). specialize (low e He within).
  apply parts in He as [He|?%absent]; [|easy]. apply searched with e; trivial.
  intros a b Ha Hb. apply not_true_iff_false. intros (f & Hf%absent & ends)%later; trivial.
  apply Hf. unfold inside. destruct ends as [-> | ->]; simpl; now rewrite Ha, Hb.
Qed.

Lemma chosen_are_alive r a : r <= s -> chosen a = true ->
  Z.testbit (alive r (sorted_by fst (each (fun a => (ceiling a, a)) (below m))) (Z.ones m)) a =
    true.
Proof.
  intros ? [range ?]%listed. assert (start := Z.ones_spec_low m a range). revert start.
  assert (all : forall e, In e (sorted_by fst (each (fun a => (ceiling a, a)) (below m))) ->
    fst e = ceiling (snd e)).
  { intros e. rewrite sorted_by_permutation, each_map. now intros (? & <- & _)%in_map_iff. }
  generalize (Z.ones m).
  induction (sorted_by _ _) as [|[top b] ends IH]; intros set ?; simpl; [easy|].
  destruct (Z.leb_spec top r); [|easy]. apply IH; [auto with datatypes|].
  rewrite Z.clearbit_neq; trivial. intros ->. specialize (all _ (or_introl eq_refl)). simpl in all.
  lia.
Qed.

Lemma paid_by_mass free r : (forall a, chosen a = true -> Z.testbit free a = true) -> r <= s ->
  mass (below m) chosen weight free <= paid r -> is_paid.
Proof.
  intros all ?%affordable ?. unfold is_paid.
  enough (total _ = mass (below m) chosen weight free) as -> by lia. apply (f_equal total), map_ext.
  intros a. specialize (all a). destruct (chosen a); [now rewrite all | easy].
Qed.

Lemma starts_on_course : on_course (sorted_by fst allowed_pairs) (memorised all_others (below m)).
Proof.
  assert (spec : forall e, In e (sorted_by fst allowed_pairs) <-> exists a b,
    e = (size a b, (a, b)) /\ 0 <= b <= a /\ a < m /\ size a b < Z.min (ceiling a) (ceiling b)).
  { intros e. rewrite sorted_by_permutation. unfold allowed_pairs.
    rewrite gather_flat_map, in_flat_map. setoid_rewrite keep_filter. setoid_rewrite filter_In.
    setoid_rewrite each_map. setoid_rewrite in_map_iff.
    setoid_rewrite in_below. setoid_rewrite Z.ltb_lt. split.
    - intros (a & ? & (b & <- & ?) & ?). exists a, b. simpl in *. repeat split; lia.
    - intros (a & b & -> & ?). exists a. simpl. repeat split; try lia. exists b.
      split; [easy | lia]. }
  assert (all : forall a b, chosen a = true -> chosen b = true -> b <= a ->
    In (size a b, (a, b)) (sorted_by fst allowed_pairs)).
  { intros a b Ha Hb ?. pose proof (narrow a b Ha Hb). apply listed in Ha, Hb. apply spec.
    exists a, b. split; [easy | lia]. }
  split.
  - intros _ (a & b & -> & _)%spec [? ?]%andb_true_iff. now apply narrow.
  - intros a b Ha Hb _.
    destruct (Z.le_ge_cases b a); [exists (size a b, (a, b)) | exists (size b a, (b, a))]; auto.
  - intros none%not_true_iff_false. unfold is_paid. enough (total _ = 0) as -> by lia.
    induction (below m) as [|a l IH]; simpl; [easy|]. destruct (chosen a) eqn:here; [|easy].
    destruct none. apply existsb_exists. exists (size a a, (a, a)).
    split; [now apply all | now apply andb_true_iff].
Qed.

Theorem no_set_overpaid_sound work : no_set_overpaid work = Holds -> is_paid.
Proof.
  unfold no_set_overpaid.
  set (P := fun r => match r with inl x => on_course (pending x) (graph x) |
    inr found => found = Holds -> is_paid end).
  set (outcome := loop _ _ _). enough (P outcome) by now destruct outcome.
  apply loop_invariant; [|exact starts_on_course]. clear outcome work.
  intros [[|[r [a b]] later] g ahead due work] course; cbn [P pending graph] in course.
  { intros _. now apply course. }
  unfold round. destruct (work <? 0); [easy|]. destruct (work <=? due).
  - pose proof (cut_permutation ((r, (a, b)) :: later) ahead []) as same.
    destruct (cut _ _ _) as [run rest]. set (low := fold_left _ run r).
    destruct (_ <=? paid low) eqn:settled; [|now destruct (_ <? ahead)].
    apply (stays_on_course _ _ _ _ course same). intros clique e He _ ?.
    assert (low <= fst e).
    { subst low. clear - He. induction run as [|f run IH] using rev_ind; [easy|].
      rewrite fold_left_app. simpl. apply in_app_iff in He as [?%IH|[->|[]]]; lia. }
    apply Z.leb_le in settled.
    rewrite <- coloured_bound in settled; eauto using below_NoDup, get_memorised.
    revert settled. apply paid_by_mass; [intros; apply chosen_are_alive; trivial|]; lia.
  - destruct (heaviest _ _ _ _ _ _ _ _ _) as [found left] eqn:searched.
    destruct (Z.leb_spec found (paid r)) as [settled|]; [|now destruct (left <? 0)].
    apply (stays_on_course _ _ [(r, (a, b))] _ course); [easy|].
    intros clique _ [<-|[]] [? ?]%andb_true_iff ?. apply (f_equal fst) in searched.
    cbn [fst] in searched.
    rewrite <- searched, <- heaviest_bound in settled; eauto using below_NoDup, get_memorised.
    revert settled. apply paid_by_mass; trivial. intros c ?.
    now rewrite Z.ldiff_spec, Z.lor_spec, chosen_are_alive, !clique.
Qed.

End Sweep.
