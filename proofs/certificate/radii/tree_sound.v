(** Every cover by balls reaches some leaf, so the verifier for radii is sound. *)

From Refmsr Require Export certificate.radii.leaf_sound certificate.units.

Section Tree.
Local Open Scope Z_scope.
Variables (rows : list (list Z)) (k : nat) (far : Z) (S : solution).
Hypothesis few : (length S <= k)%nat.
Hypothesis valid : forall b, In b S -> (fst b < length rows)%nat /\ 0 <= snd b.
Hypothesis covers : forall j, (j < length rows)%nat -> meets_demand S (fun c => entry rows c j).

Definition reaches (s : reach) : bool :=
  existsb (fun b => split_demand rows far s (fst b) <=? snd b) S.

Lemma demands_are_met above t :
  given reaches above -> In t (demands rows far above) -> meets_demand S t.
Proof.
  intros [yeses _] [(j & <- & ?%in_seq)%in_map_iff | (s & <- & listed)%in_map_iff]%in_app_iff.
  - apply covers. lia.
  - rewrite Forall_forall in yeses. apply yeses, existsb_exists in listed as (b & ? & ?%Z.leb_le).
    now exists b.
Qed.

(** So [S] loses nothing if entries at the limit are read as [far]. *)
Lemma within_limit above b :
  given reaches above -> In b S -> snd b < limit rows far (no above) (fst b) \/ far <= snd b.
Proof.
  intros [_ noes] Hb. induction noes as [|s rest refusal _ IH]; simpl; [lia|].
  apply (proj1 (existsb_false _ _) refusal), Z.leb_gt in Hb. lia.
Qed.

Lemma reached_leaf above leaf :
  given reaches above -> valid_vectors rows far (length (yes above)) leaf = true ->
  bound_below rows k far above leaf <= spent S.
Proof.
  intros answered. destruct leaf as [listed weights scale]. unfold valid_vectors, bound_below.
  rewrite !andb_true_iff, !forallb_forall, in_range_iff.
  intros (((positive & indices) & _) & shaped). destruct listed as [|first later] eqn:nonempty.
  { apply total_nonneg. intros _ (b & <- & Hb)%in_map_iff. now apply valid. }
  rewrite <- nonempty in *.
  set (read := fun j c => let u := nth (Z.to_nat j) (demands rows far above) (fun _ => 0) c in
                          if u <? limit rows far (no above) c then u else far).
  replace (leaf_table rows far above listed)
      with (map (row_of (map read listed)) (seq 0 (length rows)))
    by (apply map_ext; intros c; unfold row_of; now rewrite !map_map).
  apply leaf_sound; trivial; try lia.
  - intros _ (j & <- & ?%indices%in_range_iff)%in_map_iff.
    destruct (demands_are_met above (nth (Z.to_nat j) (demands rows far above) (fun _ => 0)))
      as (b & Hb & hit); [exact answered | |].
    { apply nth_In. unfold demands. rewrite app_length, !map_length, seq_length. lia. }
    exists b. split; [exact Hb|]. pose proof (within_limit above b answered Hb).
    unfold read. cbv zeta.
    match goal with |- context [?u <? ?l] => destruct (Z.ltb_spec u l) end; unfold demand in *; lia.
  - now rewrite nonempty.
  - intros y [size%Nat.eqb_eq range]%shaped%andb_true_iff. rewrite map_length. split; [exact size|].
    rewrite forallb_forall in range. now intros w ?%range%in_range_iff.
Qed.

End Tree.

Lemma integer_sound rows k nodes bound (S : solution) :
  proven_bound rows k nodes = Some bound -> (length S <= k)%nat ->
  (forall b, In b S -> (fst b < length rows)%nat /\ (0 <= snd b)%Z) ->
  (forall j, (j < length rows)%nat -> meets_demand S (fun c => entry rows c j)) ->
  (bound <= spent S)%Z.
Proof.
  unfold proven_bound. set (far := most _).
  destruct (read_tree _ _ _) as [leaves|] eqn:read; [|easy].
  intros [= <-] few valid covers.
  apply (some_leaf_reached _ _ (reaches rows far S)) in read as (above & leaf & ? & ? & ?).
  rewrite <- (reached_leaf rows k far S few valid covers above leaf) by assumption.
  apply least_le, in_map_iff. now exists (above, leaf).
Qed.

Lemma radii_sound unit rows k nodes bound : 0 < unit -> proven_bound rows k nodes = Some bound ->
  let space := matrix_space unit rows in
  forall B, radii_solution k B -> inject_Z bound * unit <= cost B.
Proof.
  intros positive proven space B (few & valid & covers). apply sum_in_units; [exact positive|].
  set (S := map (fun b => (center b, in_units unit (radius b))) B).
  replace (total _) with (spent S) by (unfold spent, S; now rewrite map_map).
  apply (integer_sound rows k nodes); [exact proven | unfold S; now rewrite map_length | |].
  - intros _ (b & <- & [?%in_seq ?]%valid)%in_map_iff. split; [easy | now apply in_units_nonneg].
  - intros j within. assert (Hj : In j points) by (apply in_seq; lia).
    destruct (proj1 (covered_iff B j) (covers j Hj)) as (b & Hb & holds).
    exists (center b, in_units unit (radius b)). split; [apply in_map_iff; eauto|].
    apply entry_in_units; trivial. now apply valid.
Qed.

Theorem certificate_sound : sound proven_bound.
Proof.
  intros unit rows k nodes bound positive proven. split.
  - now apply radii_sound with nodes.
  - intros clusters (B & solves & <-)%radii_below_diameters. now apply radii_sound with k nodes.
Qed.
