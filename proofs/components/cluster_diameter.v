(** A shortest chain is two families of disjoint balls, so a cluster's diameter is at most 4 times
    its purses, and one diameter of b*. *)

From Refmsr Require Export components.chains.

Theorem cluster_diameter `{Metric} I lambda y star parts K :
  dual_feasible I lambda y -> made_of I lambda y star parts K ->
  diameter (held I K) <= 4 * sum (purse I lambda y) parts + 2 * radius star.
Proof.
  intros dual ([_ whole] & _ & within & nonneg & all).
  pose proof (purses_nonneg I lambda y dual parts all). apply diameter_le; [lra|].
  intros i j [_ (a & Ha & own)%covered_iff]%filter_In [_ (c & Hc & holds)%covered_iff]%filter_In.
  destruct (shorten _ _ _ _ (whole a c Ha Hc)) as (p & path & ? & induced).
  apply (chordless_weight _ (load star) (star :: concat parts) (sum (purse I lambda y) parts))
    in induced; [| now apply purses_pay | eauto using incl_tran, incl_cons].
  destruct (chain_length I star nonneg a p c j i path holds own). lra.
Qed.
