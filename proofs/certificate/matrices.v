(** The two verifiers on a matrix, for the plain sum. Coq's kernel can run these. *)

From Refmsr Require Export certificate.diameters.covers certificate.radii.tree_sound.
From Refmsr Require Export certificate.units.

Section Plain.
Variables (rows : list (list Z)) (k : nat).

Definition plain_target (bound : Z) : target :=
  Target (Z.of_nat (length rows)) (Z.of_nat k) 0 (fun size => size) bound bound.
Definition entry_to (p c : Z) : Z := entry rows (Z.to_nat c) (Z.to_nat p).
Definition if_it_holds (bound : Z) (found : finding * Z) : option Z :=
  match fst found with Holds => Some bound | _ => None end.

(** Each takes a bound, in units of the matrix, with the nodes that should prove it. *)
Definition proven_bound (c : Z * list (node reach vectors)) : option Z :=
  let R := without_boxes (Z.of_nat (length rows)) entry_to in
  if_it_holds (fst c) (examine_radii (plain_target (fst c)) R (snd c)).
Definition confirmed_bound (c : Z * list (node question weighing)) : option Z :=
  if_it_holds (fst c) (examine_diameters (plain_target (fst c)) entry_to (snd c)).

Lemma plainly_cheap {A} (size : A -> Z) clusters bound :
  (length clusters <= k)%nat -> (forall c, In c clusters -> 0 <= size c)%Z ->
  (total (map size clusters) < bound)%Z -> cheap (plain_target bound) size clusters [].
Proof.
  intros ? nonneg ?. split; simpl; trivial; try lia.
  intros c listed. pose proof (total_member size clusters c nonneg listed).
  specialize (nonneg c listed). lia.
Qed.
End Plain.

Lemma radii_sound unit rows k c bound : 0 < unit -> proven_bound rows k c = Some bound ->
  let space := matrix_space unit rows in
  forall B, radii_solution k B -> inject_Z bound * unit <= cost B.
Proof.
  intros positive proven space B (few & valid & covers). apply sum_in_units; [exact positive|].
  unfold proven_bound, if_it_holds in proven.
  destruct (fst (examine_radii _ _ _)) eqn:passed; try easy.
  injection proven as <-. apply Z.nlt_ge. intros cheaper. revert passed.
  apply radii_refuted
    with (map (fun b => (Z.of_nat (@center space b), in_units unit (radius b))) B) [].
  - apply without_boxes_surveys.
  - apply plainly_cheap; [now rewrite map_length | | now rewrite map_map].
    intros _ (b & <- & [_ ?]%valid)%in_map_iff. now apply in_units_nonneg.
  - intros _ (b & <- & [?%in_seq _]%valid)%in_map_iff. simpl. lia.
  - intros p within. right. assert (Hp : In (Z.to_nat p) points) by (apply in_seq; simpl in *; lia).
    destruct (proj1 (covered_iff B _) (covers _ Hp)) as (b & Hb & holds).
    eexists. split; [apply in_map, Hb|]. cbn. unfold entry_to. rewrite Nat2Z.id.
    apply entry_in_units; trivial. now apply valid.
Qed.

Theorem certificate_sound : sound proven_bound.
Proof.
  intros unit rows k nodes bound positive proven. split.
  - now apply radii_sound with nodes.
  - intros clusters (B & solves & <-)%radii_below_diameters. now apply radii_sound with k nodes.
Qed.

Theorem diameters_certificate_sound : sound_for_diameters confirmed_bound.
Proof.
  intros unit rows k c bound positive proven space clusters (few & covers & valid).
  apply sum_in_units; [exact positive|].
  unfold confirmed_bound, if_it_holds in proven.
  destruct (fst (examine_diameters _ _ _)) eqn:passed; try easy.
  injection proven as <-. apply Z.nlt_ge. intros cheaper. revert passed.
  apply sets_refuted
    with (map (fun C => (in_units unit (@diameter space C), map Z.of_nat C)) clusters) [].
  - apply plainly_cheap; [now rewrite map_length | | now rewrite map_map].
    intros _ (C & <- & _)%in_map_iff. now apply in_units_nonneg, largest_nonneg.
  - intros S p q (C & <- & ?)%in_map_iff (i & <- & ?)%in_map_iff (j & <- & ?)%in_map_iff.
    unfold entry_to. rewrite !Nat2Z.id.
    apply entry_in_units; [exact positive | | | now apply (@diameter_ge space)];
      apply valid, in_concat; eauto.
  - intros p within. right. assert (Hp : In (Z.to_nat p) points) by (apply in_seq; simpl in *; lia).
    apply covers, in_concat in Hp as (C & HC & Hp). eexists. split; [apply in_map, HC|].
    apply in_map_iff. exists (Z.to_nat p). split; [lia | easy].
Qed.
