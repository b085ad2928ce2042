(** A cluster lies within 3 times its purses, and one diameter of b*, of some ball's centre. *)

From Refmsr Require Export components.center_lemma components.chains.

Theorem cluster_radius `{Metric} I lambda y star parts K b :
  dual_feasible I lambda y -> made_of I lambda y star parts K -> smallest_ball I (held I K) b ->
  radius b <= 3 * sum (purse I lambda y) parts + 2 * radius star.
Proof.
  intros dual ([nonempty whole] & columns & within & ? & all) [_ least].
  set (farthest a c := exists j, dist (center c) j <= radius c /\
         largest (dist (center a)) (held I K) <= dist (center a) j).
  destruct (center_lemma (meets I) K (load star) farthest (sum (purse I lambda y) parts))
    as (a & c & length & Ha & (j & holds & far) & (p & path & _ & ?) & ?); trivial.
  - apply meets_symmetric.
  - intros a ?%columns%column_valid. destruct (load_cases star a) as [[_ ->] | ->]; lra.
  - intros a Ha. destruct (maximum_exists (dist (center a)) (held I K)) as (j & Hj & top).
    + destruct (columns a Ha) as (_ & _ & j & ? & ?). intros none. apply (@in_nil _ j).
      rewrite <- none. apply filter_In. split; [|apply existsb_exists]; eauto.
    + apply filter_In in Hj as [_ (c & ? & ?)%covered_iff]. exists c. split; [assumption|].
      exists j. auto using largest_le, dist_nonneg.
  - intros D ? ?. apply purses_pay; eauto using incl_tran.
  - apply columns, column_valid in Ha as [allowed ?]. rewrite (least _ allowed), far.
    destruct (chain_length I star ltac:(assumption) a p c j (center a) path holds); [|lra].
    rewrite dist_self. lra.
Qed.
