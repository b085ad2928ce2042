(** Running sums and maxima: the one optimisation in the verifier, and its correctness. *)

From Coq Require Import FMapPositive Lia List Mergesort Orders Permutation Sorted ZArith.
Import ListNotations.
Local Open Scope Z_scope.

Module ByKey <: TotalLeBool.
  Definition t := (Z * Z)%type.
  Definition leb (a b : t) : bool := fst b <=? fst a.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !Z.leb_le. lia. Qed.
End ByKey.
Module Descending := Sort ByKey.

Section Running.
Variable combine : Z -> Z -> Z.
Hypothesis any_order : forall a b c, combine a (combine b c) = combine b (combine a c).

(** The specification: combine, from 0, the values of the items whose key is at most [r]. *)
Definition upto (items : list (Z * Z)) (r : Z) : Z :=
  fold_right (fun item total => if fst item <=? r then combine (snd item) total else total) 0 items.

Definition slot (key : Z) : positive :=
  match key with Z0 => xH | Zpos p => xO p | Zneg p => xI p end.

Fixpoint tabulate (sorted : list (Z * Z)) : Z * PositiveMap.t Z :=
  match sorted with
  | [] => (0, PositiveMap.empty Z)
  | (key, value) :: smaller =>
      let (below, table) := tabulate smaller in
      let total := combine value below in (total, PositiveMap.add (slot key) total table)
  end.

(** [upto items], with the answers at the items' own keys worked out in one pass. *)
Definition running (items : list (Z * Z)) : Z -> Z :=
  let table := snd (tabulate (Descending.sort items)) in
  fun r =>
    match PositiveMap.find (slot r) table with Some total => total | None => upto items r end.

Lemma upto_permutation items items' r : Permutation items items' -> upto items r = upto items' r.
Proof. induction 1; simpl; repeat destruct (_ <=? r); congruence. Qed.

Lemma tabulate_correct sorted : StronglySorted (fun a b => is_true (ByKey.leb a b)) sorted ->
  (forall r, (forall item, In item sorted -> fst item <= r) ->
    fst (tabulate sorted) = upto sorted r) /\
  forall r total, PositiveMap.find (slot r) (snd (tabulate sorted)) = Some total ->
    In r (map fst sorted) /\ total = upto sorted r.
Proof.
  induction 1 as [|[key value] smaller _ [whole stored] order]; simpl.
  { split; [reflexivity|]. intros r total. now rewrite PositiveMap.gempty. }
  rewrite Forall_forall in order. unfold is_true, ByKey.leb in order.
  setoid_rewrite Z.leb_le in order.
  destruct (tabulate smaller) as [below table]. simpl in *. split.
  - intros r all. rewrite (proj2 (Z.leb_le key r) (all _ (or_introl eq_refl))), (whole r); auto.
  - intros r total. destruct (Z.eq_dec r key) as [->|other].
    + rewrite PositiveMap.gss, Z.leb_refl, (whole key order). intros [= <-]. auto.
    + rewrite PositiveMap.gso by (destruct r, key; simpl; congruence).
      intros [known ->]%stored. split; [auto|]. apply in_map_iff in known as (item & <- & ?%order).
      destruct (Z.leb_spec key (fst item)); [lia | reflexivity].
Qed.

Theorem running_correct items r : running items r = upto items r.
Proof.
  unfold running. destruct (PositiveMap.find _ _) as [total|] eqn:found; [|reflexivity].
  apply tabulate_correct in found as [_ ->].
  - symmetry. apply upto_permutation, Descending.Permuted_sort.
  - apply Descending.StronglySorted_sort. intros a b c. unfold is_true, ByKey.leb.
    rewrite !Z.leb_le. lia.
Qed.

End Running.
