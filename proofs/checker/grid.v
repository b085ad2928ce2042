(** Rational numbers as integers over one denominator. *)

From Refmsr Require Export checker.gauge.
Local Open Scope Z_scope.

(** So many bits may all the integers of a table have, and so many the denominator. *)
Definition most_bits := 2 ^ 33.
Definition longest_denominator := 2 ^ 14.

Definition on_grid (den : positive) (x : Q) : Z := Qnum x * (Zpos den / Zpos (Qden x)).
Definition divides (den : positive) (x : Q) : bool := Zpos den mod Zpos (Qden x) =? 0.

Definition common_denominator (rows : list (list Q)) : option positive :=
  let widen den x :=
    if divides den x || (longest_denominator <? Z.log2 (Zpos den)) then den
    else Z.to_pos (Z.lcm (Zpos den) (Zpos (Qden x))) in
  let den := fold_left (fun den row => fold_left widen row den) rows 1%positive in
  if forallb (forallb (divides den)) rows &&
    (add_up how_many rows * Z.log2 (Zpos den) <=? most_bits)
  then Some den else None.

Lemma on_grid_eq rows den row x : common_denominator rows = Some den -> In row rows -> In x row ->
  (x == on_grid den x # den)%Q.
Proof.
  unfold common_denominator. set (found := fold_left _ _ _). destruct (_ && _) eqn:checked; [|easy].
  intros [= <-] Hrow Hx. apply andb_true_iff in checked as [all _]. rewrite forallb_forall in all.
  apply all in Hrow. rewrite forallb_forall in Hrow.
  apply Hrow, Z.eqb_eq, Z.div_exact in Hx; [|easy].
  unfold Qeq, on_grid. cbn [Qnum Qden]. rewrite Hx at 1. ring.
Qed.
