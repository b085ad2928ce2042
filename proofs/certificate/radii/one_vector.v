(** A leaf with one vector: no ball may hold more weight than its price and an excess.

    A ball that reaches a far demand is so dear that all the weight in sight could not overpay it.
    Then that demand is out of sight, which may settle the next. Most boxes of centres lose every
    demand in this way, and the rest hand only a few on. *)

From Refmsr Require Export certificate.radii.demands.
Local Open Scope Z_scope.

Section OneVector.
Variables (t : target) (R : ruler) (paid : Z -> Z) (noes : list need).

Local Notation demand := (need * Z)%type.
Local Notation sighted := (Z * demand)%type.   (** with a radius below which no ball meets it *)

Fixpoint drop (in_sight : Z) (unseen kept : list sighted) : list sighted :=
  match unseen with
  | [] => kept
  | (r, (_, y)) as first :: rest =>
      if in_sight <=? paid r then drop (in_sight - y) rest kept
      else drop in_sight rest (first :: kept)
  end.
Definition thinned (l : list sighted) : list sighted := drop (add_up (fun e => snd (snd e)) l) l [].

(** From the farthest inwards, one pass drops all that can go. The passes before it save sorting. *)
Definition sift (low high : need -> Z) (live : list demand) : list demand :=
  let forbidden := limit t high noes in
  let seen := keep (fun e => fst e <? forbidden) (each (fun a => (low (fst a), a)) live) in
  each snd (thinned (sorted_by (fun e => - fst e) (thinned (thinned seen)))).

Fixpoint settled (r : region) (live : list demand) : bool :=
  match live, r with
  | [], _ | _, Void => true
  | _, Spot c =>
      let radius a := exactly a c in match sift radius radius live with [] => true | _ => false end
  | _, Boxed b inner => settled inner (sift (fun a => at_least a b) (fun a => at_most a b) live)
  | _, Both one other => if settled one live then settled other live else false
  end.

Definition none_overpaid (live : list demand) : bool :=
  forallb (fun r => settled r live) (regions R).

(** ** Soundness, for any one ball *)

Variables (c s most : Z).
Hypothesis small : s < cutoff t.
Hypothesis nonneg : 0 <= most.
Hypothesis affordable : forall r, r <= s -> paid r <= most.
Hypothesis refusals :
  forall no, In no noes -> s < exactly no c /\ exists split, no = need_of t R split.

Definition share (a : demand) : Z := if exactly (fst a) c <=? s then snd a else 0.
Definition weight_held (l : list demand) : Z := total (map share l).
Definition genuine (a : demand) : Prop := 0 <= snd a /\ exists split, fst a = need_of t R split.
Definition truly (e : sighted) : Prop :=
  genuine (snd e) /\ (exactly (fst (snd e)) c <= s -> fst e <= s).

Definition stands_for (before after : list sighted) : Prop :=
  Forall truly before ->
  Forall truly after /\
  (weight_held (map snd after) <= most -> weight_held (map snd before) <= most).

Lemma permutation_stands before after : Permutation before after -> stands_for before after.
Proof.
  intros same ?. split; [now rewrite <- same|]. unfold weight_held.
  now rewrite (total_permutation _ _ (Permutation_map _ (Permutation_map snd same))).
Qed.

Lemma stands_in_turn a b d : stands_for a b -> stands_for b d -> stands_for a d.
Proof. unfold stands_for. tauto. Qed.

Lemma drop_stands unseen : forall kept in_sight,
  in_sight = total (map (fun e => snd (snd e)) (unseen ++ kept)) ->
  stands_for (unseen ++ kept) (drop in_sight unseen kept).
Proof.
  induction unseen as [|[r [a y]] rest IH]; intros kept in_sight sum; [easy|]. cbn [drop].
  destruct (Z.leb_spec in_sight (paid r)).
  - apply stands_in_turn with (rest ++ kept); [|apply IH; simpl in sum; lia].
    intros all. assert (weight_held (map snd ((r, (a, y)) :: rest ++ kept)) <= in_sight).
    { subst in_sight. clear - all. unfold weight_held.
      change (?e :: rest ++ kept) with ((e :: rest) ++ kept).
      induction all as [|e l [[? _] _] _ IH]; simpl; [easy|]. unfold share at 1.
      destruct (_ <=? s); lia. }
    apply Forall_cons_iff in all as [[_ near] ?]. split; trivial. specialize (affordable r).
    unfold weight_held in *. simpl in *. unfold share at 2. unfold share at 1 in H0. simpl in *.
    destruct (Z.leb_spec (exactly a c) s); lia.
  - eapply stands_in_turn; [apply permutation_stands, Permutation_middle | apply IH].
    subst. apply total_permutation, Permutation_map, Permutation_middle.
Qed.

Lemma thinned_stands l : stands_for l (thinned l).
Proof. rewrite <- (app_nil_r l) at 1. apply drop_stands. now rewrite app_nil_r, add_up_total. Qed.

Lemma sift_sound low high live :
  (forall split, let a := need_of t R split in
     Z.min (cutoff t) (low a) <= exactly a c /\ Z.min (cutoff t) (exactly a c) <= high a) ->
  Forall genuine live ->
  Forall genuine (sift low high live) /\
    (weight_held (sift low high live) <= most -> weight_held live <= most).
Proof.
  intros bounds all. unfold sift. rewrite !each_map, keep_filter. set (seen := filter _ _).
  assert (s < limit t high noes).
  { apply below_limit; trivial. intros no [? [split ->]]%refusals. destruct (bounds split). lia. }
  assert (start : Forall truly seen /\ weight_held (map snd seen) = weight_held live).
  { subst seen. unfold weight_held. induction all as [|a live real _ [? IH]]; simpl; [easy|].
    assert (exactly (fst a) c <= s -> low (fst a) <= s).
    { destruct real as [_ [split ->]], (bounds split). lia. }
    destruct (Z.ltb_spec (low (fst a)) (limit t high noes)); simpl; rewrite IH.
    - split; [now constructor | easy].
    - split; trivial. unfold share at 2. destruct (Z.leb_spec (exactly (fst a) c) s); lia. }
  destruct start as [start <-]. set (last := thinned _).
  assert (stands : stands_for seen last).
  { do 2 (eapply stands_in_turn; [apply thinned_stands|]).
    eapply stands_in_turn; [|apply thinned_stands]. apply permutation_stands.
    symmetry. apply sorted_by_permutation. }
  destruct (stands start) as [true_last ?]. split; trivial.
  apply Forall_map. revert true_last. apply Forall_impl. now intros e [? _].
Qed.

Lemma settled_sound r : forall live, leads_to (fun b => encloses R b c) r c ->
  Forall genuine live -> settled r live = true -> weight_held live <= most.
Proof.
  induction r as [|spot|b inner IH|one IH other IH']; intros [|a live] way all; try easy;
    cbn [settled leads_to] in *.
  - subst spot.
    destruct (sift_sound (fun a => exactly a c) (fun a => exactly a c) (a :: live)) as [_ back];
      [cbv zeta; lia | easy |]. destruct (sift _ _ _); [auto | easy].
  - destruct (sift_sound (fun a => at_least a b) (fun a => at_most a b) (a :: live)) as [? back];
      [intros; now apply need_in_box | easy |]. intros ?. now apply back, IH.
  - destruct (settled one _) eqn:first; [|easy]. destruct way; auto.
Qed.

Theorem no_ball_is_overpaid n live : surveys R n -> 0 <= c < n -> Forall genuine live ->
  none_overpaid live = true -> weight_held live <= most.
Proof.
  intros survey (r & listed & way)%survey all passed. apply (settled_sound r); trivial.
  unfold none_overpaid in passed. rewrite forallb_forall in passed. auto.
Qed.

End OneVector.
