(** Statements about finitely many things, settled by computation. *)

From Refmsr Require Export library.lists.

Class Decidable (P : Prop) := { decide : bool; decide_spec : decide = true <-> P }.
Arguments decide P {_}.
#[export] Hint Mode Decidable ! : typeclass_instances.

Lemma decided P `{Decidable P} : decide P = true -> P.
Proof. apply decide_spec. Qed.

(** The kernel does the computation when the proof is closed. *)
Ltac compute_it := refine (decided _ _); vm_cast_no_check (eq_refl true).

Section Logic.
Context (P R : Prop) `{Decidable P} `{Decidable R}.

Lemma and_spec : decide P && decide R = true <-> P /\ R.
Proof. now rewrite andb_true_iff, !decide_spec. Qed.
Lemma or_spec : decide P || decide R = true <-> P \/ R.
Proof. now rewrite orb_true_iff, !decide_spec. Qed.
Lemma implies_spec : implb (decide P) (decide R) = true <-> (P -> R).
Proof. now rewrite implb_true_iff, !decide_spec. Qed.

#[export] Instance and_dec : Decidable (P /\ R) := Build_Decidable _ _ and_spec.
#[export] Instance or_dec : Decidable (P \/ R) := Build_Decidable _ _ or_spec.
#[export] Instance implies_dec : Decidable (P -> R) | 9 := Build_Decidable _ _ implies_spec.
End Logic.

Section Quantifiers.
Context {A : Type} (l : list A) (P : A -> Prop) `{forall a, Decidable (P a)}.

Lemma all_spec : forallb (fun a => decide (P a)) l = true <-> forall a, In a l -> P a.
Proof. rewrite forallb_forall. now setoid_rewrite decide_spec. Qed.
Lemma some_spec : existsb (fun a => decide (P a)) l = true <-> exists a, In a l /\ P a.
Proof. rewrite existsb_exists. now setoid_rewrite decide_spec. Qed.

#[export] Instance all_dec : Decidable (forall a, In a l -> P a) := Build_Decidable _ _ all_spec.
#[export] Instance some_dec : Decidable (exists a, In a l /\ P a) := Build_Decidable _ _ some_spec.
End Quantifiers.

Definition equivalent P {R} (same : P <-> R) `{Decidable P} : Decidable R :=
  Build_Decidable R (decide P) (iff_trans decide_spec same).
Definition of_sumbool {P} (answer : {P} + {~ P}) : Decidable P.
Proof. exists (if answer then true else false). abstract now destruct answer. Defined.

#[export] Instance false_dec : Decidable False := of_sumbool (right (fun no => no)).
#[export] Instance le_dec m n : Decidable (m <= n)%nat := Build_Decidable _ _ (Nat.leb_le m n).
#[export] Instance lt_dec m n : Decidable (m < n)%nat := Build_Decidable _ _ (Nat.ltb_lt m n).
#[export] Instance Qle_dec x y : Decidable (x <= y) := Build_Decidable _ _ (Qle_bool_iff x y).
#[export] Instance Qeq_dec x y : Decidable (x == y) := Build_Decidable _ _ (Qeq_bool_iff x y).
#[export] Instance Qlt_dec x y : Decidable (x < y) := Build_Decidable _ _ (Z.ltb_lt _ _).

Class Equality A := equal : forall a b : A, {a = b} + {a <> b}.
#[export] Instance bool_equality : Equality bool := bool_dec.
#[export] Instance nat_equality : Equality nat := Nat.eq_dec.
#[export] Instance Q_equality : Equality Q.
Proof. unfold Equality. decide equality; [apply Pos.eq_dec | apply Z.eq_dec]. Defined.

Section Lists.
Context {A : Type} `{Equality A}.
Implicit Types l : list A.

#[export] Instance list_equality : Equality (list A) := list_eq_dec equal.
#[export] Instance equal_dec (a b : A) : Decidable (a = b) := of_sumbool (equal a b).
#[export] Instance member_dec a l : Decidable (In a l) := of_sumbool (in_dec equal a l).
#[export] Instance incl_dec l l' : Decidable (incl l l') := all_dec l (fun a => In a l').

Lemma permutation_spec l l' :
  (forall a, In a (l ++ l') -> count_occ equal l a = count_occ equal l' a) <-> Permutation l l'.
Proof.
  rewrite (Permutation_count_occ equal). split; [|auto]. intros same a.
  destruct (in_dec equal a (l ++ l')) as [|absent]; [auto|]. rewrite in_app_iff in absent.
  now rewrite !(proj1 (count_occ_not_In equal _ a)) by tauto.
Qed.

Lemma distinct_spec l : nodup equal l = l <-> NoDup l.
Proof. split; [intros <-; apply NoDup_nodup | apply nodup_fixed_point]. Qed.
End Lists.

#[export] Instance permutation_dec {A} `{Equality A} (l l' : list A) :
  Decidable (Permutation l l') :=
  equivalent _ (permutation_spec l l').
#[export] Instance distinct_dec {A} `{Equality A} (l : list A) : Decidable (NoDup l) :=
  equivalent _ (distinct_spec l).

#[export] Instance pairs_dec {A} (R : A -> A -> Prop) `{forall a b, Decidable (R a b)} l :
  Decidable (ForallOrdPairs R l).
Proof.
  induction l as [|a l rest]; [exact (of_sumbool (left (FOP_nil R)))|].
  exact (equivalent _ (iff_sym (pairs_cons R a l))).
Defined.
