(** A tree of boxes over some points. Each is halved across its longest side. *)

From Refmsr Require Export checker.norms.
Local Open Scope Z_scope.

Definition in_box (b : box) (x : list Z) : Prop :=
  Forall2 (fun ends a => fst ends <= a <= snd ends) b x.

Definition to_farther_end (a : Z) (ends : Z * Z) : Z := Z.max (a - fst ends) (snd ends - a).

Fixpoint stretched (b : box) (x : list Z) : box :=
  match b, x with
  | (low, high) :: b, a :: x => (Z.min low a, Z.max high a) :: stretched b x
  | _, _ => []
  end.

(** A point is its number and its vector. *)
Definition box_around (points : list (Z * list Z)) : box :=
  fold_left (fun b p => stretched b (snd p)) points
    (map (fun a => (a, a)) (snd (hd (0, []) points))).

Definition longest_side (b : box) : nat * (Z * Z) :=
  top_by (fun e => snd (snd e) - fst (snd e)) (O, (0, 0)) (combine (seq 0 (length b)) b).

Fixpoint planted (fuel : nat) (points : list (Z * list Z)) : region :=
  let b := box_around points in
  let '(axis, (low, high)) := longest_side b in
  match fuel, low <? high with
  | S fuel, true =>
      let middle := (low + high) / 2 in
      let lower p := nth axis (snd p) 0 <=? middle in
      Boxed b (Both (planted fuel (keep lower points))
                    (planted fuel (keep (fun p => negb (lower p)) points)))
  | _, _ => Boxed b (fold_left (fun others p => Both (Spot (fst p)) others) points Void)
  end.

Definition tree_of := planted 200.

Lemma box_holds_all points d : (forall p, In p points -> length (snd p) = d) ->
  forall p, In p points -> in_box (box_around points) (snd p).
Proof.
  intros sizes. unfold box_around. destruct points as [|first later] eqn:E; [easy|]. cbn [hd].
  rewrite <- E in *.
  assert (start : length (map (fun a => (a, a)) (snd first)) = d)
    by (rewrite map_length, sizes; subst; auto with datatypes).
  set (b := map _ _) in *. clearbody b. clear E.
  enough (length (fold_left (fun b p => stretched b (snd p)) points b) = d /\
          forall p, In p points ->
          in_box (fold_left (fun b p => stretched b (snd p)) points b) (snd p)) by easy.
  induction points as [|q points IH] using rev_ind; [easy|]. rewrite fold_left_app. cbn [fold_left].
  destruct IH as [size all]; [auto with datatypes|].
  rewrite <- (sizes q) in * by auto with datatypes. setoid_rewrite in_app_iff.
  set (old := fold_left (fun (b : box) p => stretched b (snd p)) points b) in *.
  enough (length (stretched old (snd q)) = length (snd q) /\
    in_box (stretched old (snd q)) (snd q) /\
          forall x, in_box old x -> in_box (stretched old (snd q)) x) as (? & ? & ?).
  { split; trivial. intros p [?|[<-|[]]]; auto. }
  clearbody old. clear - size. revert old size.
  induction (snd q) as [|a y IH]; intros [|[low high] old] size; try easy.
  { repeat split; [constructor | now inversion 1; constructor]. }
  injection size as size.
  destruct (IH old size) as (? & ? & wider). simpl.
  repeat split; [lia | constructor; simpl; trivial; lia|].
  inversion 1; constructor; simpl in *; [lia | now apply wider].
Qed.

Theorem planted_leads (P : box -> Prop) d c x : (forall b, in_box b x -> P b) ->
  forall fuel points, (forall p, In p points -> length (snd p) = d) -> In (c, x) points ->
  leads_to P (planted fuel points) c.
Proof.
  intros true_boxes.
  assert (flat : forall points, In (c, x) points ->
    leads_to P (fold_left (fun others p => Both (Spot (fst p)) others) points Void) c).
  { induction points as [|p points IH] using rev_ind; [easy|]. rewrite fold_left_app.
    intros [?|[->|[]]]%in_app_iff; simpl; auto. }
  induction fuel as [|fuel IH]; intros points sizes listed; cbn [planted];
    pose proof (true_boxes _ (box_holds_all points d sizes _ listed));
    destruct (longest_side _) as [axis [low high]]; [|destruct (low <? high)]; split; auto.
  rewrite !keep_filter. destruct (nth axis x 0 <=? (low + high) / 2) eqn:side; [left | right];
    (apply IH; [intros p [? _]%filter_In; auto | apply filter_In; cbn [snd]; now rewrite side]).
Qed.

Lemma far_corner measure x y b :
  in_box b y -> square_between measure x y <= square_by measure to_farther_end x b.
Proof.
  intros inside. unfold square_between. rewrite !square_by_gaps.
  pose proof (square_scales measure 1 1 (gaps_of apart x y) (gaps_of to_farther_end x b)) as scaled.
  rewrite !Z.mul_1_l in scaled. apply scaled; try easy. clear scaled. revert x.
  induction inside as [|ends a b y ? _ IH]; intros [|c x]; constructor; [|apply IH].
  unfold apart, to_farther_end. cbn [fst snd]. lia.
Qed.
