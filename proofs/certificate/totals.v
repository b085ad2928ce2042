(** Sums, maxima and minima of integers. *)

From Coq Require Export Lia.
From Refmsr Require Export statements.
Local Open Scope Z_scope.

Definition total (values : list Z) : Z := fold_right Z.add 0 values.
Definition most (values : list Z) : Z := fold_right Z.max 0 values.
Definition least (values : list Z) : Z := fold_right Z.min (hd 0 values) values.

Lemma total_nonneg values : (forall v, In v values -> 0 <= v) -> 0 <= total values.
Proof. induction values; simpl; intros; [lia | apply Z.add_nonneg_nonneg; auto]. Qed.

Lemma total_permutation values values' : Permutation values values' -> total values = total values'.
Proof. induction 1; simpl; lia. Qed.

Section Totals.
Context {A : Type}.
Implicit Types (f g : A -> Z) (l : list A).

Lemma total_plus f g l : total (map (fun a => f a + g a) l) = total (map f l) + total (map g l).
Proof. induction l; simpl; lia. Qed.

Lemma total_affine f g scale extra l : (forall a, In a l -> f a <= scale * g a + extra) ->
  total (map f l) <= scale * total (map g l) + Z.of_nat (length l) * extra.
Proof.
  rewrite <- Forall_forall. unfold total. induction 1; cbn [map fold_right length]; lia.
Qed.

Lemma total_member f l a : (forall b, In b l -> 0 <= f b) -> In a l -> f a <= total (map f l).
Proof.
  induction l as [|b l IH]; [easy|]. simpl. intros nonneg [->|?%IH]; auto.
  - enough (0 <= total (map f l)) by lia. apply total_nonneg. intros _ (? & <- & ?)%in_map_iff.
    auto.
  - specialize (nonneg b (or_introl eq_refl)). lia.
Qed.

Lemma total_two f l a b :
  (forall c, In c l -> 0 <= f c) -> In a l -> In b l -> a <> b -> f a + f b <= total (map f l).
Proof.
  induction l as [|c l IH]; [easy|]. simpl. intros all. pose proof (all c (or_introl eq_refl)).
  pose proof (fun d listed => all d (or_intror listed)) as nonneg. specialize (IH nonneg).
  pose proof (total_member f l a nonneg). pose proof (total_member f l b nonneg). clear all nonneg.
  intros [?|?] [?|?] ?; subst; intuition lia.
Qed.

End Totals.
