(** The splits of the format refmsr-certificate/1, and how to ask them of many centres at once. *)

From Refmsr Require Export certificate.tree.
Local Open Scope Z_scope.

(** A box has a low and a high end on each axis. *)
Definition box := list (Z * Z).
Inductive region :=
| Void | Spot (c : Z) | Boxed (around : box) (inner : region) | Both (one other : region).

(** Distances from a point: to another, and at least and at most to those in a box. *)
Record ruler := Ruler {
  distance : Z -> Z -> Z; nearest : Z -> box -> Z; farthest : Z -> box -> Z;
  regions : list region }.

Definition encloses (R : ruler) (b : box) (c : Z) : Prop :=
  forall p, nearest R p b <= distance R p c <= farthest R p b.

(** The region has a spot for [c], and the boxes on the way to it are true. *)
Fixpoint leads_to (encloses : box -> Prop) (r : region) (c : Z) : Prop :=
  match r with
  | Void => False
  | Spot spot => spot = c
  | Boxed b inner => encloses b /\ leads_to encloses inner c
  | Both one other => leads_to encloses one c \/ leads_to encloses other c
  end.
Definition surveys (R : ruler) (n : Z) : Prop :=
  forall c, 0 <= c < n -> exists r, In r (regions R) /\ leads_to (fun b => encloses R b c) r c.

Definition without_boxes (n : Z) (distance : Z -> Z -> Z) : ruler :=
  Ruler distance (fun _ _ => 0) (fun _ _ => 0) (each Spot (below n)).

Lemma without_boxes_surveys n distance : surveys (without_boxes n distance) n.
Proof. intros c ?%in_below. exists (Spot c). simpl. rewrite each_map. auto using in_map. Qed.

Inductive reach := Reach (radius : Z) (point center : option Z).

Definition valid_reach (n : Z) (s : reach) : bool :=
  let (r, p, c) := s in
  let optional i := match i with Some i => is_index n i | None => true end in
  (0 <=? r) && optional p && optional c.

(** The radius at which a ball answers yes: for one centre, and bounds for a box of them. *)
Record need := Need { exactly : Z -> Z; at_least : box -> Z; at_most : box -> Z }.

Section Needs.
Variables (t : target) (R : ruler).

Definition need_of (s : reach) : need :=
  let (r, p, only) := s in
  let (exact, low, high) :=
    match p with
    | Some p => Need (distance R p) (nearest R p) (farthest R p)
    | None => Need (fun _ => 0) (fun _ => 0) (fun _ => 0)
    end in
  match only with
  | None => Need (fun c => Z.max r (exact c)) (fun b => Z.max r (low b)) (fun b => Z.max r (high b))
  | Some i =>
      Need (fun c => if c =? i then Z.max r (exact c) else cutoff t) (fun b => Z.max r (low b))
        (fun _ => cutoff t)
  end.

Lemma need_in_box s b c : encloses R b c ->
  Z.min (cutoff t) (at_least (need_of s) b) <= exactly (need_of s) c /\
  Z.min (cutoff t) (exactly (need_of s) c) <= at_most (need_of s) b.
Proof.
  intros inside. destruct s as [r [p|] [i|]]; try specialize (inside p); simpl;
    try destruct (c =? i); lia.
Qed.

(** The least radius that the answers "no" rule out, where [radius] reads their needs. *)
Definition limit (radius : need -> Z) (noes : list need) : Z :=
  fold_left (fun least no => Z.min least (radius no)) noes (cutoff t).

Lemma below_limit radius noes s :
  s < cutoff t -> (forall no, In no noes -> s < radius no) -> s < limit radius noes.
Proof.
  unfold limit. induction noes using rev_ind; [easy|]. rewrite fold_left_app. simpl. intros.
  apply Z.min_glb_lt; auto with datatypes.
Qed.

End Needs.
