(** Integers among the rationals, powers of two, and fractions with a bounded denominator. *)

From Refmsr Require Export library.sums.

Lemma of_nat_mul m n : of_nat (m * n) == of_nat m * of_nat n.
Proof. unfold of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma of_nat_lt m n : (m < n)%nat <-> of_nat m < of_nat n.
Proof. unfold of_nat. rewrite <- Zlt_Qlt. lia. Qed.

#[export] Instance integer_proper : Proper (Qeq ==> iff) integer.
Proof. intros p q same. unfold integer. now setoid_rewrite same. Qed.

Lemma integer_as p q : integer p -> q == p -> integer q.
Proof. now intros ? ->. Qed.

Lemma integer_literal z : integer (z # 1).
Proof. now exists z. Qed.

Lemma integer_of_nat n : integer (of_nat n).
Proof. apply integer_literal. Qed.

Lemma integer_plus p q : integer p -> integer q -> integer (p + q).
Proof. intros [a ->] [b ->]. exists (a + b)%Z. now rewrite inject_Z_plus. Qed.

Lemma integer_mult p q : integer p -> integer q -> integer (p * q).
Proof. intros [a ->] [b ->]. exists (a * b)%Z. now rewrite inject_Z_mult. Qed.

Lemma integer_minus p q : integer p -> integer q -> integer (p - q).
Proof.
  intros. apply (integer_as (p + -1 * q)); [|ring].
  auto using integer_plus, integer_mult, integer_literal.
Qed.

Create HintDb integer.
#[export] Hint Resolve integer_literal integer_of_nat integer_plus integer_mult integer_minus
  : integer.

Lemma integer_sum {A} (f : A -> Q) l : (forall a, In a l -> integer (f a)) -> integer (sum f l).
Proof. induction l; simpl; auto 6 with integer. Qed.

Lemma integer_gap p q : integer p -> integer q -> p < q + 1 -> p <= q.
Proof.
  intros [a ->] [b ->]. change 1 with (inject_Z 1).
  rewrite <- inject_Z_plus, <- Zlt_Qlt, <- Zle_Qle. lia.
Qed.

Lemma integer_positive q : integer q -> 0 < q -> 1 <= q.
Proof. intros. apply integer_gap; auto with integer. lra. Qed.

Lemma integer_is_nat q : integer q -> 0 <= q -> exists n, q == of_nat n.
Proof.
  intros [z same] nonneg. rewrite same, <- (Zle_Qle 0) in nonneg. exists (Z.to_nat z).
  unfold of_nat. now rewrite Z2Nat.id.
Qed.

(** ** Powers of two *)

Definition two_to (e : nat) : Q := of_nat (2 ^ e).

Lemma two_to_add a b : two_to (a + b) == two_to a * two_to b.
Proof. unfold two_to. rewrite Nat.pow_add_r. apply of_nat_mul. Qed.

Lemma two_to_le a b : (a <= b)%nat -> two_to a <= two_to b.
Proof. intros. now apply of_nat_le, Nat.pow_le_mono_r. Qed.

Lemma two_to_lt a b : (a < b)%nat -> two_to a < two_to b.
Proof. intros. apply of_nat_lt, Nat.pow_lt_mono_r; lia. Qed.

Lemma two_to_ge_1 e : 1 <= two_to e.
Proof. apply (two_to_le 0). lia. Qed.

Lemma binary_digits_enough n : (n < 2 ^ binary_digits n)%nat.
Proof. destruct n; [simpl; lia | apply Nat.log2_spec; lia]. Qed.

Lemma product_le p q p' q' : 0 <= p <= p' -> 0 <= q <= q' -> p * q <= p' * q'.
Proof. nra. Qed.

(** ** Denominators *)

Definition denominator (e : nat) (d : Q) : Prop := integer d /\ 1 <= d <= two_to e.

(** [q] can be written over a denominator of at most 2^e. *)
Definition coarse (e : nat) (q : Q) : Prop := exists d, denominator e d /\ integer (q * d).

Lemma denominator_mult a b d f : denominator a d -> denominator b f -> denominator (a + b) (d * f).
Proof.
  intros [? ?] [? ?]. split; [auto with integer|]. rewrite two_to_add.
  split; [nra | apply product_le; lra].
Qed.

#[export] Instance coarse_proper e : Proper (Qeq ==> iff) (coarse e).
Proof. intros p q same. unfold coarse. now setoid_rewrite same. Qed.

Lemma coarse_le a b q : (a <= b)%nat -> coarse a q -> coarse b q.
Proof. intros ?%two_to_le (d & [? ?] & ?). exists d. repeat split; trivial; lra. Qed.

Lemma coarse_apart e p q : coarse e p -> coarse e q -> p < q -> 1 <= (q - p) * two_to (e + e).
Proof.
  intros (d & Hd & ?) (f & Hf & ?) ?. destruct (denominator_mult _ _ _ _ Hd Hf) as [_ ?].
  enough (1 <= (q - p) * (d * f)) by nra. apply integer_positive; [|nra].
  destruct Hd, Hf. apply (integer_as (q * f * d - p * d * f)); [auto with integer | ring].
Qed.

Lemma coarse_digits a e digits q :
  (a + e < digits)%nat -> 0 <= q <= two_to a -> coarse e q -> fraction_of_digits digits q.
Proof.
  intros room%two_to_lt range (d & [Hd ?] & Hp). rewrite two_to_add in room.
  apply integer_is_nat in Hd as [d' Ed], Hp as [p Ep]; [| nra | lra].
  assert (q * d <= two_to a * two_to e) by (apply product_le; lra). pose proof (two_to_ge_1 a).
  exists p, d'. rewrite !of_nat_lt, <- Ep, <- Ed. fold (two_to digits). change (of_nat 0) with 0.
  split; [nra | field; lra].
Qed.
