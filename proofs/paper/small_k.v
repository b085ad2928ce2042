(** For k <= g every guess has k balls, and Algorithm 1 is brute force. *)

From Refmsr.paper Require Export theorem3_radii theorem4_diameters.

Theorem small_k : small_k_statement.
Proof.
  intros space metric k consolidating g size.
  split; [apply radii_algorithm | apply diameters_algorithm]; lia || lra.
Qed.
