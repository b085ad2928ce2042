(** The checks by which an exported result becomes a theorem. *)

From Refmsr Require Export library.sums.

Section Verify.
Variables (unit : Q) (rows : list (list Z)) (k : nat).
Let space := matrix_space unit rows.
#[local] Existing Instance space.

Definition is_point (i : nat) : bool := (i <? length rows)%nat.

Lemma is_point_true i : is_point i = true -> In i points.
Proof. intros ?%Nat.ltb_lt. apply in_seq. lia. Qed.

Lemma verify_radii B price :
  (length B <=? k)%nat && forallb (fun b => is_point (center b) && Qle_bool 0 (radius b)) B &&
  forallb (covered B) points && Qle_bool (cost B) price = true ->
  radii_solution k B /\ cost B <= price.
Proof.
  rewrite !andb_true_iff, !forallb_forall, Nat.leb_le, Qle_bool_iff.
  intros [[[few valid] covers] cheap].
  split; [|exact cheap]. split; [exact few|]. split; [|exact covers].
  now intros b [?%is_point_true ?%Qle_bool_iff]%valid%andb_true_iff.
Qed.

Lemma verify_diameters (clusters : list (list point)) price :
  (length clusters <=? k)%nat && forallb (fun j => existsb (Nat.eqb j) (concat clusters)) points &&
  forallb is_point (concat clusters) && Qle_bool (sum diameter clusters) price = true ->
  diameters_solution k clusters /\ sum diameter clusters <= price.
Proof.
  rewrite !andb_true_iff, !forallb_forall, Nat.leb_le, Qle_bool_iff.
  intros [[[few covers] valid] cheap].
  repeat split; trivial.
  - now intros j (_ & ? & <-%Nat.eqb_eq)%covers%existsb_exists.
  - now intros j ?%valid%is_point_true.
Qed.

Context {certificate} (verifier : list (list Z) -> nat -> certificate -> option Z).

Definition proves (c : certificate) (claimed : Q) : bool :=
  match verifier rows k c with
  | Some bound => negb (Qle_bool unit 0) && Qle_bool claimed (inject_Z bound * unit)
  | None => false
  end.

Lemma proves_true c claimed : proves c claimed = true ->
  exists bound, 0 < unit /\ verifier rows k c = Some bound /\ claimed <= inject_Z bound * unit.
Proof.
  unfold proves. destruct (verifier rows k c) as [bound|]; [|discriminate].
  intros [?%negb_true_iff%Qle_bool_false ?%Qle_bool_iff]%andb_true_iff. now exists bound.
Qed.

Lemma verify_radii_bound c claimed : sound verifier -> proves c claimed = true ->
  forall B, radii_solution k B -> claimed <= cost B.
Proof.
  intros trusted (bound & positive & proven & below)%proves_true B. rewrite below.
  now apply (trusted unit rows k c).
Qed.

Lemma verify_diameters_bound c claimed : sound_for_diameters verifier -> proves c claimed = true ->
  forall clusters, diameters_solution k clusters -> claimed <= sum diameter clusters.
Proof.
  intros trusted (bound & positive & proven & below)%proves_true clusters. rewrite below.
  now apply (trusted unit rows k c).
Qed.

Lemma also_for_diameters : sound verifier -> sound_for_diameters verifier.
Proof. intros trusted u r n c bound positive proven. now apply (trusted u r n c). Qed.

End Verify.
