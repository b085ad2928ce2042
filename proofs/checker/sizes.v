(** Whether one cluster has the radius or the diameter that it states. *)

From Refmsr Require Export checker.outcome.
Local Open Scope Z_scope.

Section Sizes.
Variables (X : instance) (G : gauge) (n : Z) (unit grain : Q) (row_at : Z -> list Q).

Definition length_of (steps : Z) : Q := inject_Z steps * unit.
Definition is_roomy (how : fit) : bool := match how with Roomy => true | _ => false end.
Definition too_much_work (number : Z) : outcome :=
  Stuck [Say "cluster "; Count number; Say " is past the limit on work"].

(** A round takes the most hopeful centre, and rules out all far from its farthest member. *)
Definition rule_out (first : Z) (held : list Z) (radius : Z) (hopeful : list (Z * Z)) :
  list (Z * Z) + bool :=
  match hopeful with
  | [] => inr true
  | one :: others =>
      match exact_from G (fst (top_by (fun e => - snd e) one others)) with
      | None => inl hopeful
      | Some f =>
          let far := top_by f first held in
          match radius <=? f far, exact_from G far with
          | false, _ => inr false
          | _, None => inl hopeful
          | _, Some g =>
              inl (keep (fun e => snd e <? radius)
                (each (fun e => (fst e, Z.max (snd e) (g (fst e)))) hopeful))
          end
      end
  end.

(** It gives up after 2 ^ 12 rounds. *)
Definition no_better_centre (number : Z) (held : list Z) (radius : Z) : outcome :=
  match held, 0 <? radius with
  | first :: _, true =>
      match loop 12 (rule_out first held radius) (each (fun c => (c, 0)) (below n)) with
      | inr true => Fine
      | inr false =>
          Unshown [Say "another centre gives cluster "; Count number; Say " a smaller radius"]
      | inl _ => too_much_work number
      end
  | _, _ => Fine
  end.

Definition check_radius (number c : Z) (C : cluster) (how : fit) : outcome :=
  match exact_from G c with
  | None => too_much_work number
  | Some f =>
      let radius := highest f (members C) in
      let why :=
        [Say "the radius of cluster "; Count number; Say " is "; Show (length_of radius);
         Say ", not as stated"] in
      need Qle_bool (length_of radius) (size C) or Wrong why ;;
      need is_roomy how || Qle_bool (size C) (length_of radius) or Unshown why ;;
      match how with Best => no_better_centre number (members C) radius | _ => Fine end
  end.

(** The distance of a pair that was found, or -1. *)
Definition width_of (held : list Z) (ends : Z * Z) : Z :=
  let (p, q) := ends in
  match existsb (Z.eqb p) held && existsb (Z.eqb q) held, exact_from G p with
  | true, Some f => f q
  | _, _ => -1
  end.

Definition check_diameter (number : Z) (C : cluster) (how : fit) : outcome :=
  let why words := [Say "the diameter of cluster "; Count number; Say words] in
  let wider := wider_than G (members C) in
  match wider (Qfloor (size C / unit)) with
  | None => Fine
  | Some ends =>
      let wide := length_of (width_of (members C) ends) in
      if Qle_bool wide (size C) then too_much_work number
      else Wrong (why " is at least "%string ++ [Show wide; Say ", not as stated"])
  end ;;
  if is_roomy how || Qle_bool (size C) 0 then Fine else
  match wider (Qceiling (size C / unit) - 1) with
  | None => Unshown (why " is less than stated"%string)
  | Some ends =>
      need Qle_bool (size C) (length_of (width_of (members C) ends)) or too_much_work number
  end.

Definition square_to (x : list Q) (p : Z) : Q :=
  sum_up (fun ends => let gap := (fst ends - snd ends)%Q in (gap * gap)%Q) (combine x (row_at p)).

Definition check_free_radius (number : Z) (x : list Q) (C : cluster) (how : fit) : outcome :=
  let why words := [Say "the radius of cluster "; Count number; Say words] in
  let '(d, outer, inner) := (how_many x, (size C * size C)%Q, (size C - grain)%Q) in
  need forallb (fun p => (how_many (row_at p) =? d) && Qle_bool (square_to x p) outer) (members C)
    or Wrong (why " does not reach from its centre to all its points"%string) ;;
  match how with
  | Roomy => Fine
  | Snug =>
      need Qeq_bool (inject_Z (Qfloor (size C / grain)) * grain) (size C) &&
           (Qle_bool (size C) 0 ||
            existsb (fun p => negb (Qle_bool (square_to x p) (inner * inner))) (members C))
        or Unshown (why " is not the true one, rounded up"%string)
  | Best => Stuck [Say "it cannot show that a free centre is the best"]
  end.

Definition check_size (goal : objective) (number : Z) (C : cluster) (how : fit) : outcome :=
  let misplaced :=
    Wrong [Say "the centre of cluster "; Count number; Say " is not a possible one"] in
  need Qle_bool 0 (size C)
    or Wrong [Say "the size of cluster "; Count number; Say " is negative"] ;;
  match goal, hub C with
  | Radii, AtPoint c => if is_index n c then check_radius number c C how else misplaced
  | Diameters, Nowhere => check_diameter number C how
  | FreeRadii, AtPosition x => check_free_radius number x C how
  | _, _ => misplaced
  end.

(** ** Soundness *)

Hypothesis counted : n = point_count X.
Hypothesis stepped : unit = step X.
Hypothesis coarse : (0 <= grain)%Q.
Variables (goal : objective) (C other : cluster) (how : fit).
Hypothesis valid : Forall (is_point X) (members C).

(** [other] is any rival to [C]. *)
Definition is_as_stated : Prop := fits X goal C /\
  (how = Best \/ how = Snug /\ hub other = hub C -> members other = members C ->
   fits X goal other -> (size C <= size other + grain)%Q).

Section AmongPoints.
Hypothesis measures : gauges X G.
Hypothesis positive : (0 < unit)%Q.

Lemma within_iff p f q s :
  is_row X p f -> is_point X q -> within X s p q <-> (length_of (f q) <= s)%Q.
Proof.
  intros exact Hq. unfold within, length_of. rewrite <- stepped. split.
  - intros (steps & short%exact & ?); trivial. rewrite Zle_Qle in short. nra.
  - exists (f q). split; trivial. now apply exact.
Qed.

Lemma radius_iff c f held s : is_row X c f -> Forall (is_point X) held -> (0 <= s)%Q ->
  (forall p, In p held -> within X s c p) <-> (length_of (highest f held) <= s)%Q.
Proof.
  rewrite Forall_forall. intros exact real ?. unfold length_of. rewrite <- floor_iff by easy. split.
  - intros all. apply highest_le; [apply floor_iff; trivial; change (inject_Z 0) with 0%Q; lra|].
    intros p ?. apply floor_iff, (within_iff c); auto.
  - intros ? p Hp. apply (within_iff c f); auto. apply floor_iff; trivial.
    pose proof (highest_ge f held p Hp). lia.
Qed.

Lemma no_centre_is_better claimed number held radius c s : Forall (is_point X) held ->
  (held = [] -> radius = 0) -> is_point X c -> (0 <= s)%Q ->
    (forall p, In p held -> within X s c p) ->
  tells_of claimed (length_of radius <= s)%Q (no_better_centre number held radius).
Proof.
  rewrite Forall_forall. intros real empty Hc ? holds. unfold no_better_centre.
  assert (small : radius <= 0 -> (length_of radius <= s)%Q).
  { rewrite Zle_Qle. unfold length_of. change (inject_Z 0) with 0%Q. nra. }
  destruct held as [|first later] eqn:E; [apply small; now rewrite empty|].
  destruct (Z.ltb_spec 0 radius); [|now apply small].
  assert (In first held) by (subst held; now left).
  rewrite <- E in *. clear E. set (result := loop _ _ _).
  set (P := fun r : list (Z * Z) + bool => match r with
    | inl l => (length_of radius <= s)%Q \/ exists v, v < radius /\ In (c, v) l
    | inr done => done = true -> (length_of radius <= s)%Q end).
  enough (P result) by (destruct result as [|[]]; simpl in *; auto).
  apply loop_invariant.
  2: { right. exists 0. rewrite each_map. split; trivial. apply in_map_iff. exists c.
       now rewrite in_below, counted. }
  intros l so_far. unfold rule_out.
  destruct l as [|one others] eqn:E; [now destruct so_far as [?|(? & _ & [])]|].
  rewrite <- E in *. clear E. destruct (exact_from G _) as [f|]; [|easy].
  assert (Hfar : In (top_by f first held) held)
    by (destruct (top_by_in f first held) as [<-|]; trivial).
  destruct (_ <=? _); [|easy]. destruct (exact_from G _) as [g|] eqn:exact; [|easy].
  apply (exact_is_row _ _ measures) in exact; auto. destruct so_far as [?|(v & ? & ?)]; [now left|].
  destruct (Z.le_gt_cases radius (g c)) as [far|]; [left | right].
  - destruct (holds _ Hfar) as (steps & near%reaches_symmetric & ?). apply exact in near; trivial.
    unfold length_of. rewrite Zle_Qle in far, near. rewrite stepped in *. nra.
  - exists (Z.max v (g c)). rewrite keep_filter, each_map, filter_In, in_map_iff. simpl.
    repeat split; try lia. now exists (c, v).
Qed.

Lemma width_is_needed held ends s : Forall (is_point X) held -> (0 <= s)%Q ->
  (forall p q, In p held -> In q held -> within X s p q) -> (length_of (width_of held ends) <= s)%Q.
Proof.
  rewrite Forall_forall. intros real ? all. destruct ends as [p q]. unfold width_of.
  assert (length_of (-1) <= s)%Q by (unfold length_of; change (inject_Z (-1)) with (-1#1)%Q; lra).
  destruct (_ && _) eqn:both; [|easy]. destruct (exact_from G p) as [f|] eqn:exact; [|easy].
  apply andb_true_iff in both
    as [(? & ? & <-%Z.eqb_eq)%existsb_exists (? & ? & <-%Z.eqb_eq)%existsb_exists].
  apply (exact_is_row _ _ measures) in exact; auto. apply (within_iff p); auto.
Qed.

Lemma radius_is_checked number c :
  goal = Radii -> hub C = AtPoint c -> is_point X c -> (0 <= size C)%Q ->
  tells_of (fits X goal C) is_as_stated (check_radius number c C how).
Proof.
  intros aim at_c Hc nonneg. unfold check_radius, is_as_stated, fits. rewrite aim, at_c.
  destruct (exact_from G c) as [f|] eqn:exact; [|easy].
  apply (exact_is_row _ _ measures) in exact; trivial.
  pose proof (fun s => radius_iff c f _ s exact valid) as spec. set (r := highest f _) in *.
  destruct (Qle_bool_spec (length_of r) (size C)) as [holds|];
    [|intros (_ & _ & ?%spec); trivial; lra].
  rewrite <- spec in holds by easy.
  destruct how; cbn [is_roomy orb]; [split; [easy | now intros [|[]]]|..];
    (destruct (Qle_bool_spec (size C) (length_of r)); [|easy]).
  - split; [easy|]. intros [|[_ ->]] ->; [easy|]. intros (? & _ & ?%spec); trivial. lra.
  - pose proof (fun claimed c s => no_centre_is_better claimed number (members C) r c s valid)
      as best.
    assert (members C = [] -> r = 0) by (subst r; now intros ->).
    pose proof (best True c (size C) ltac:(easy) Hc nonneg holds) as never_wrong.
    destruct (no_better_centre _ _ _); try easy. split; [easy|]. intros _ -> [? rival].
    destruct (hub other) as [c'| |]; try easy. destruct rival.
    enough (length_of r <= size other)%Q by lra. now apply (best True c').
Qed.

Lemma diameter_is_checked number : goal = Diameters -> hub C = Nowhere -> (0 <= size C)%Q ->
  tells_of (fits X goal C) is_as_stated (check_diameter number C how).
Proof.
  intros aim nowhere nonneg. unfold check_diameter, is_as_stated, fits. rewrite aim, nowhere.
  destruct (wider_than G _ (Qfloor _)) as [ends|] eqn:found.
  { destruct (Qle_bool_spec (length_of (width_of (members C) ends)) (size C)); [easy|].
    intros [_ ?%(width_is_needed _ ends)]; trivial. lra. }
  assert (holds : forall p q, In p (members C) -> In q (members C) -> within X (size C) p q).
  { intros p q ? ?. exists (Qfloor (size C / unit)). rewrite <- stepped, <- floor_iff by easy.
    split; [|easy]. apply (none_wider _ _ measures _ (members C)); trivial.
    apply floor_iff; trivial. change (inject_Z 0) with 0%Q. lra. }
  destruct (is_roomy how) eqn:roomy; [split; [easy | now intros [->|[-> _]]]|]. cbn [orb].
  destruct (Qle_bool_spec (size C) 0); [split; [easy | intros _ _ [? _]; lra]|].
  destruct (wider_than G _ (_ - 1)) as [ends|]; [|easy].
  destruct (Qle_bool_spec (size C) (length_of (width_of (members C) ends))); [|easy].
  split; [easy|]. intros _ -> [? rival]. destruct (hub other); try easy.
  apply (width_is_needed _ ends) in rival; trivial. lra.
Qed.

End AmongPoints.

Section Anywhere.
Hypothesis rows : forall p, row_at p = row X p.

Lemma square_to_eq x p : (square_to x p == squared Euclidean x (row X p))%Q.
Proof.
  unfold square_to, squared. rewrite sum_up_eq, rows. apply sum_eq. intros e _. rewrite square_eq.
  apply Qabs_case; intros _; ring.
Qed.

Lemma free_radius_is_checked number x :
  goal = FreeRadii -> hub C = AtPosition x -> (0 <= size C)%Q ->
  tells_of (fits X goal C) is_as_stated (check_free_radius number x C how).
Proof.
  intros aim at_x nonneg. unfold check_free_radius, is_as_stated, fits. rewrite aim, at_x.
  set (test := fun p => _ && _).
  assert (spec : forall p, test p = true <->
    length x = length (row X p) /\ (squared Euclidean x (row X p) <= size C ^ 2)%Q).
  { intros p. unfold test.
    rewrite andb_true_iff, Qle_bool_iff, square_to_eq, !how_many_length, rows, square_eq.
    apply and_iff_compat_r. lia. }
  pose proof (forallb_forall test (members C)) as all. setoid_rewrite spec in all.
  destruct (forallb test _); [|now intros [_ ?%all]]. destruct all as [all _].
  destruct how; [split; [auto | now intros [|[]]] | | easy].
  destruct (_ && _) eqn:snug; [|easy]. split; [auto|]. intros [|[_ ->]] -> [? rival]; [easy|].
  apply andb_true_iff in snug
    as [_ [?%Qle_bool_iff|(p &
    [_ near]%rival & far%negb_true_iff%Qle_bool_false)%existsb_exists]%orb_true_iff]; [lra|].
  rewrite square_to_eq in far. rewrite square_eq in near. nra.
Qed.

End Anywhere.

(** Free centres need the rows, and the others need the gauge. *)
Definition is_equipped : Prop :=
  if is_free goal then forall p, row_at p = row X p else gauges X G /\ (0 < unit)%Q.

Theorem size_is_checked number :
  is_equipped -> tells_of (fits X goal C) is_as_stated (check_size goal number C how).
Proof.
  unfold is_equipped, check_size. intros equipped.
  destruct (Qle_bool_spec 0 (size C)); [|intros [? _]; lra].
  assert (misplaced : forall why, match goal, hub C with
    | Radii, AtPoint c =>
        ~ is_point X c | Diameters, Nowhere | FreeRadii, AtPosition _ => False | _, _ => True end ->
    tells_of (fits X goal C) is_as_stated (Wrong why)).
  { intros why. unfold tells_of, fits. destruct goal, (hub C); tauto. }
  remember goal as aim eqn:E in equipped, misplaced at 1 |- * at 2.
  destruct aim, (hub C) as [c|x|] eqn:?; auto; cbn [is_free] in equipped.
  - pose proof (is_index_iff n c) as spec. rewrite counted in spec at 2.
    destruct (is_index n c);
      [apply radius_is_checked; try easy; now apply spec | apply misplaced; now intros ?%spec].
  - now apply diameter_is_checked.
  - now apply free_radius_is_checked.
Qed.

End Sizes.
