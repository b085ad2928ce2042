(** The heaviest clique among some demands. A demand is its place in the leaf, and a set of them
    is the bits of an integer. Every function here returns a bound, even when it gives up. *)

From Refmsr Require Export certificate.tree.
Local Open Scope Z_scope.

Fixpoint ones_in (p : positive) : Z :=
  match p with xH => 1 | xO p => ones_in p | xI p => 1 + ones_in p end.
Definition popcount (set : Z) : Z := match set with Zpos p => ones_in p | _ => 0 end.

Fixpoint elements (fuel : nat) (set : Z) : list Z :=
  match fuel with
  | S fuel => if set <=? 0 then [] else let a := Z.log2 set in a :: elements fuel (Z.clearbit set a)
  | O => []
  end.

Section Colouring.
(** [plenty] is more than twice the number of places. *)
Variables (plenty : nat) (places : list Z) (weight : Z -> Z) (weights : memory Z)
  (clashes : Z -> Z).

(** Demands that all clash. A clique holds at most one of them. *)
Fixpoint colour (fuel : nat) (others : Z) : list Z :=
  match fuel with
  | S fuel =>
      if others <=? 0 then [] else
      let b := Z.log2 others in b :: colour fuel (Z.land others (clashes b))
  | O => []
  end.

Definition take (share : Z) (state : Z * memory Z) (b : Z) : Z * memory Z :=
  let (free, left) := state in
  let rest := get weight left b - share in
  if rest <=? 0 then (Z.clearbit free b, left) else (free, put b rest left).

(** Each colour takes an equal share off its demands' weights, until none is left. *)
Fixpoint paint (fuel : nat) (order : list Z) (state : Z * memory Z) (so_far : Z) : Z :=
  let (free, left) := state in
  match fuel, order with
  | S fuel, a :: later =>
      if Z.testbit free a then
        let coloured := a :: colour plenty (Z.land free (clashes a)) in
        let share := Z.max 0 (least (map (get weight left) coloured)) in
        paint fuel order (fold_left (take share) coloured state) (so_far + share)
      else paint fuel later state so_far
  | _, _ =>
      if free =? 0 then so_far else so_far + add_up (fun a => Z.max 0 (get weight left a)) places
  end.

(** With their numbers of clashes, the fewest first. *)
Definition by_degree (free : Z) : list (Z * Z) :=
  sorted_by fst (map (fun a => (popcount (Z.land free (clashes a)), a)) (elements plenty free)).
Definition coloured (free : Z) : Z := paint plenty (map snd (by_degree free)) (free, weights) 0.
Definition work_of (free : Z) : Z := 4 + popcount free.

(** The free demands that a chain of clashes links to [new]. *)
Fixpoint component (fuel : nat) (free part new : Z) : Z :=
  match fuel with
  | S fuel =>
      if new <=? 0 then part else
      let part := Z.lor part new in
      let next := fold_left (fun set a => Z.lor set (clashes a)) (elements plenty new) 0 in
      component fuel free part (Z.ldiff (Z.land next free) part)
  | O => part
  end.

(** A bound, and the work that is left. While some is, a bound above [need] is exact. *)
Fixpoint heaviest (fuel : nat) (free need work : Z) : Z * Z :=
  let (quick, work) := (coloured free, work - work_of free) in
  if (quick <=? need) || (work <? 0) then (quick, work) else
  let (degree, top) := last (by_degree free) (0, 0) in
  if degree =? 0 then (quick, work) else
  match fuel with
  | O => (quick, -1)
  | S fuel =>
      let part := component plenty free 0 (Z.setbit 0 top) in
      let (one, other) := (Z.land free part, Z.ldiff free part) in
      if other =? 0 then
        let (own, others) := (Z.max 0 (weight top), Z.clearbit free top) in
        let (beside, work) := heaviest fuel (Z.ldiff others (clashes top)) (need - own) work in
        let (without, work) := heaviest fuel others (Z.max need (own + beside)) work in
        (Z.max (own + beside) without, work)
      else
        let (small, large) :=
          if popcount one <=? popcount other then (one, other) else (other, one) in
        let (first, work) := heaviest fuel small (need - coloured large) (work - work_of large) in
        let (second, work) := heaviest fuel large (need - first) work in
        (first + second, work)
  end.

(** ** Soundness, for any one clique *)

Variable chosen : Z -> bool.
Hypothesis once : NoDup places.
Hypothesis clique :
  forall a b, chosen a = true -> chosen b = true -> Z.testbit (clashes a) b = false.
Hypothesis remembered : forall a, get weight weights a = weight a.

Definition mass (y : Z -> Z) (free : Z) : Z :=
  total (map (fun a => if chosen a && Z.testbit free a then y a else 0) places).

Lemma total_but_one (f g : Z -> Z) b extra : 0 <= extra -> f b <= g b + extra ->
  (forall a, a <> b -> f a = g a) -> total (map f places) <= total (map g places) + extra.
Proof.
  intros ? ? same. generalize places, once. induction 1 as [|a l new _ IH]; simpl; [lia|].
  destruct (Z.eq_dec a b) as [->|?%same]; [|lia].
  rewrite (map_ext_in f g); [lia|]. intros a ?. apply same. congruence.
Qed.

Lemma mass_cleared y free b :
  mass y free <= mass y (Z.clearbit free b) + (if chosen b then Z.max 0 (y b) else 0).
Proof.
  apply total_but_one with b; [destruct (chosen b); lia | |].
  - rewrite Z.clearbit_eq. destruct (chosen b), (Z.testbit free b); simpl; lia.
  - intros a ?. now rewrite Z.clearbit_neq by auto.
Qed.

Definition mass_left (state : Z * memory Z) : Z := mass (get weight (snd state)) (fst state).

Lemma take_mass share state b : 0 <= share ->
  mass_left state <= mass_left (take share state b) + (if chosen b then share else 0).
Proof.
  intros ?. destruct state as [free left]. unfold take, mass_left.
  destruct (Z.leb_spec (get weight left b - share) 0); cbn [fst snd].
  - pose proof (mass_cleared (get weight left) free b). destruct (chosen b); lia.
  - apply total_but_one with b; [destruct (chosen b); lia | |].
    + rewrite get_put, Z.eqb_refl. destruct (chosen b), (Z.testbit free b); simpl; lia.
    + intros a other%Z.eqb_neq. now rewrite get_put, other.
Qed.

Lemma colour_mass share fuel : 0 <= share -> forall others state,
  let after := mass_left (fold_left (take share) (colour fuel others) state) in
  mass_left state <= after + share /\
  ((forall b, chosen b = true -> Z.testbit others b = false) -> mass_left state <= after).
Proof.
  intros nonneg. induction fuel as [|fuel IH]; intros others state; cbn [colour]; [simpl; lia|].
  destruct (Z.leb_spec others 0) as [|some%Z.bit_log2]; [simpl; lia|]. cbn [fold_left].
  set (b := Z.log2 others) in *. pose proof (take_mass share state b nonneg).
  destruct (IH (Z.land others (clashes b)) (take share state b)) as [? none].
  setoid_rewrite Z.land_spec in none. destruct (chosen b) eqn:here.
  - split; [|intros all; now rewrite all in some]. lapply none; [lia|].
    intros. now rewrite clique, andb_false_r.
  - split; [lia|]. intros all. lapply none; [lia|]. intros. now rewrite all.
Qed.

Lemma paint_bound fuel :
  forall order state so_far, so_far + mass_left state <= paint fuel order state so_far.
Proof.
  assert (fallback : forall free left so_far, so_far + mass_left (free, left) <=
    if free =? 0 then so_far else so_far + add_up (fun a => Z.max 0 (get weight left a)) places).
  { intros. rewrite add_up_total. unfold mass_left, mass. clear.
    destruct (Z.eqb_spec free 0) as [->|]; induction places; simpl in *;
      rewrite ?Z.bits_0, ?andb_false_r; try destruct (_ && _); lia. }
  induction fuel as [|fuel IH]; intros [|a later] [free left] so_far; try apply fallback.
  cbn [paint]. destruct (Z.testbit free a); [|apply IH]. rewrite <- IH.
  set (share := Z.max 0 _). assert (nonneg : 0 <= share) by lia. cbn [fold_left].
  pose proof (take_mass share (free, left) a nonneg).
  destruct (colour_mass share plenty nonneg (Z.land free (clashes a)) (take share (free, left) a))
    as [? none].
  destruct (chosen a) eqn:here; [|lia]. lapply none; [lia|].
  intros. now rewrite Z.land_spec, clique, andb_false_r.
Qed.

Lemma coloured_bound free : mass weight free <= coloured free.
Proof.
  unfold coloured. rewrite <- paint_bound. apply Z.eq_le_incl, (f_equal total), map_ext.
  intros a. simpl. now rewrite remembered.
Qed.

Lemma mass_split free part :
  mass weight free = mass weight (Z.land free part) + mass weight (Z.ldiff free part).
Proof.
  unfold mass. rewrite <- total_plus. f_equal. apply map_ext. intros a.
  rewrite Z.land_spec, Z.ldiff_spec.
  destruct (chosen a), (Z.testbit free a), (Z.testbit part a); simpl; lia.
Qed.

Lemma mass_same y free free' :
  (forall a, chosen a = true -> Z.testbit free a = Z.testbit free' a) -> mass y free = mass y free'.
Proof.
  intros same. apply (f_equal total), map_ext. intros a. specialize (same a).
  destruct (chosen a); [now rewrite same | easy].
Qed.

Theorem heaviest_bound fuel :
  forall free need work, mass weight free <= fst (heaviest fuel free need work).
Proof.
  induction fuel as [|fuel IH]; intros free need work; cbn [heaviest];
    (destruct (_ || _); [apply coloured_bound|]); destruct (last _ _) as [degree top];
    (destruct (degree =? 0); [apply coloured_bound|]); [apply coloured_bound|].
  pose proof (mass_split free (component plenty free 0 (Z.setbit 0 top))).
  pose proof (mass_cleared weight free top).
  assert (chosen top = true ->
    mass weight (Z.ldiff (Z.clearbit free top) (clashes top)) = mass weight (Z.clearbit free top)).
  { intros. apply mass_same. intros. now rewrite Z.ldiff_spec, clique, andb_true_r. }
  destruct (_ =? 0); [|destruct (popcount _ <=? _)];
    do 2 match goal with |- context [heaviest fuel ?f ?n ?w] =>
           pose proof (IH f n w); destruct (heaviest fuel f n w) end;
    cbn [fst] in *; destruct (chosen top); lia.
Qed.

End Colouring.
