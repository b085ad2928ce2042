(** Distances are multiples of the unit, so a radius or a diameter can be rounded down to one. *)

From Coq Require Import Qround.
From Refmsr Require Export certificate.totals library.balls.

Section Units.
Variables (unit : Q) (rows : list (list Z)).
Hypothesis positive : 0 < unit.
Let space := matrix_space unit rows.
#[local] Existing Instance space.

Definition in_units (r : Q) : Z := Qfloor (r / unit).

Lemma in_units_ge (m : Z) r : inject_Z m * unit <= r -> (m <= in_units r)%Z.
Proof. intros. rewrite <- (Qfloor_Z m). now apply Qfloor_resp_le, Qle_shift_div_l. Qed.

Lemma in_units_nonneg r : 0 <= r -> (0 <= in_units r)%Z.
Proof. intros. apply in_units_ge. change (inject_Z 0) with 0. lra. Qed.

Lemma entry_in_units (i j : nat) r :
  In i points -> In j points -> dist i j <= r -> (entry rows i j <= in_units r)%Z.
Proof.
  intros [_ Hi%Nat.ltb_lt]%in_seq [_ Hj%Nat.ltb_lt]%in_seq. cbn in Hi, Hj |- *. rewrite Hi, Hj.
  apply in_units_ge.
Qed.

Lemma sum_in_units {A} (f : A -> Q) l bound :
  (bound <= total (map (fun a => in_units (f a)) l))%Z -> inject_Z bound * unit <= sum f l.
Proof.
  rewrite Zle_Qle. intros below. apply (Qmult_le_r _ _ unit positive) in below.
  rewrite below. clear below.
  induction l as [|a l IH]; [change (0 * unit <= 0); lra|].
  pose proof (Qfloor_le (f a / unit)). assert (f a / unit * unit == f a) by (field; lra).
  unfold total, in_units in *. cbn [map fold_right]. rewrite inject_Z_plus, sum_cons. nra.
Qed.

End Units.
