(** Dirichlet's theorem on simultaneous approximation, by the pigeonhole principle. *)

From Coq Require Import Qround.
From Refmsr Require Export library.integers library.words.

Lemma collision {A} (same : forall a b : A, {a = b} + {a <> b}) (f : nat -> A) n :
  NoDup (map f (seq 0 n)) \/ exists s t, (s < t < n)%nat /\ f s = f t.
Proof.
  induction n as [|n [distinct | (s & t & ? & ?)]]; [left; constructor | |].
  - destruct (in_dec same (f n) (map f (seq 0 n))) as [(s & ? & ?%in_seq)%in_map_iff | fresh].
    + right. exists s, n. split; [lia | assumption].
    + left. rewrite seq_S, map_app. simpl. rewrite <- Permutation_cons_append. now constructor.
  - right. exists s, t. split; [lia | assumption].
Qed.

(** One multiplier [d] brings all the values within 1/n of integers. *)
Theorem dirichlet (values : list Q) n : (0 < n)%nat ->
  exists d (nearest : Q -> Q), (0 < d <= n ^ length values)%nat /\ forall v, In v values ->
    integer (nearest v) /\ -1 < of_nat n * (nearest v - v * of_nat d) < 1.
Proof.
  intros positive. set (N := Z.of_nat n).
  set (floor t v := Qfloor (of_nat n * v * of_nat t)).
  set (box t := map (fun v => Z.to_nat (floor t v mod N)) values).
  assert (range : forall z, (0 <= z mod N < N)%Z) by (intros; apply Z.mod_pos_bound; lia).
  destruct (collision (list_eq_dec Nat.eq_dec) box (S (n ^ length values)))
    as [distinct | (s & t & order & same)].
  { apply (few_words (seq 0 n) (length values)) in distinct.
    - rewrite map_length, !seq_length in distinct. lia.
    - intros _ (t & <- & _)%in_map_iff. split; [apply map_length|].
      intros _ (v & <- & _)%in_map_iff. apply in_seq. specialize (range (floor t v)). lia. }
  exists (t - s)%nat, (fun v => inject_Z (floor t v / N - floor s v / N)). split; [lia|].
  intros v Hv. split; [apply integer_literal|].
  assert (exact : (floor t v = floor s v + N * (floor t v / N - floor s v / N))%Z).
  { unfold box in same. rewrite map_ext_in_iff in same.
    apply same, Z2Nat.inj in Hv; try apply range.
    rewrite !Z.mod_eq in Hv by lia. lia. }
  apply (f_equal inject_Z) in exact. rewrite inject_Z_plus, inject_Z_mult in exact.
  assert (below : forall u, 0 <= of_nat n * v * of_nat u - inject_Z (floor u v) < 1).
  { intros u. pose proof (Qfloor_le (of_nat n * v * of_nat u)).
    pose proof (Qlt_floor (of_nat n * v * of_nat u)) as above. rewrite inject_Z_plus in above.
    change (inject_Z 1) with 1 in above. unfold floor. lra. }
  assert (of_nat (t - s) == of_nat t - of_nat s) as ->.
  { unfold of_nat. rewrite Nat2Z.inj_sub by lia. unfold Z.sub. now rewrite inject_Z_plus. }
  pose proof (below s). specialize (below t). rewrite exact in below.
  change (inject_Z N) with (of_nat n) in below. lra.
Qed.

(** At most [n] errors of less than 1/n add up to less than 1. *)
Lemma errors_add_up {A} (error : A -> Q) l n : (length l <= n)%nat ->
  (forall a, In a l -> -1 < of_nat n * error a < 1) -> -1 < sum error l < 1.
Proof.
  destruct l as [|a l]; [simpl; lra|]. intros few%of_nat_le small. simpl in *.
  rewrite of_nat_S in few. pose proof (of_nat_nonneg (length l)).
  assert (-1 * count l <= of_nat n * sum error l <= 1 * count l).
  { rewrite <- !sum_constant, <- sum_scale. split; apply sum_le; intros b ?;
      destruct (small b); auto using Qlt_le_weak. }
  destruct (small a); [auto|]. unfold count in *. nra.
Qed.
