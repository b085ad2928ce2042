(** A tariff in integers, for sizes that are whole multiples of a unit. *)

From Coq Require Import Qpower.
From Refmsr Require Export checker.gauge.
Local Open Scope Z_scope.

(** A size of s units costs [opening] + [factor] * s ^ [exponent] times [coin]. *)
Record prices := Prices { coin : Q; opening : Z; factor : Z; exponent : positive }.

Definition price_at (w : prices) : Z -> Z :=
  let (_, opening, factor, exponent) := w in
  if (exponent =? 1)%positive then fun s => opening + factor * s
  else fun s => opening + factor * s ^ Zpos exponent.

Definition price_in (T : tariff) (size : Q) : Q := opening_cost T + size ^ Zpos (power T).

(** The coin is the largest of which every price is a multiple. *)
Definition in_coins (T : tariff) (unit : Q) : option prices :=
  let (F, one) := (opening_cost T, (unit ^ Zpos (power T))%Q) in
  let coin :=
    reduced (Z.gcd (Qnum F * Zpos (Qden one)) (Qnum one * Zpos (Qden F)) # (Qden F * Qden one)) in
  let (opening, factor) := (Qfloor (F / coin), Qfloor (one / coin)) in
  if (0 <=? opening) && (0 <? factor) && negb (Qle_bool coin 0) &&
     Qeq_bool (inject_Z opening * coin) F && Qeq_bool (inject_Z factor * coin) one
  then Some (Prices coin opening factor (power T)) else None.

(** The least size that costs [bound], by bisection. Any that costs so much would be sound. *)
Definition reaching (w : prices) (bound : Z) : Z :=
  let price := price_at w in
  let halve '(low, high) :=
    let middle := (low + high) / 2 in
    if middle <=? low then inr high
    else if bound <=? price middle then inl (low, middle) else inl (middle, high) in
  match loop 20 halve (-1, 2 ^ (1 + Z.log2 bound / Zpos (exponent w))) with
  | inr found => if (0 <=? found) && (bound <=? price found) then found else Z.max 0 bound
  | inl _ => Z.max 0 bound
  end.

(** The most that its last unit adds to the price of a cluster that is cheaper than [bound]. *)
Definition last_unit (w : prices) (bound : Z) : Z :=
  let top := Z.max 1 (reaching w bound) in price_at w top - price_at w (top - 1).

Lemma price_at_eq w s : price_at w s = opening w + factor w * s ^ Zpos (exponent w).
Proof.
  destruct w as [? ? ? e]. cbn [price_at opening factor exponent].
  destruct (Pos.eqb_spec e 1) as [->|]; lia.
Qed.

Lemma power_rises (e : positive) (x y : Q) : (0 <= x <= y -> 0 <= x ^ Zpos e <= y ^ Zpos e)%Q.
Proof.
  intros ?. induction e as [|e IH] using Pos.peano_ind; [easy|].
  replace (Zpos (Pos.succ e)) with (Zpos e + 1) by lia. rewrite !Qpower_plus' by easy.
  change (?v ^ 1)%Q with v. nra.
Qed.

Lemma price_in_rises T x y : (0 <= x <= y -> price_in T x <= price_in T y)%Q.
Proof. intros ?%(power_rises (power T)). unfold price_in. lra. Qed.

Section Sound.
Variables (T : tariff) (unit : Q) (w : prices).
Hypothesis whole : in_coins T unit = Some w.

Lemma in_coins_true : (0 < coin w)%Q /\ 0 <= opening w /\ 0 < factor w /\
  forall s, (inject_Z (price_at w s) * coin w == price_in T (inject_Z s * unit))%Q.
Proof.
  revert whole. unfold in_coins. set (piece := reduced _). clearbody piece.
  generalize (Qfloor (opening_cost T / piece)), (Qfloor (unit ^ Zpos (power T) / piece)).
  intros F f. destruct (_ && _) eqn:checked; [intros [= <-] | easy].
  rewrite !andb_true_iff, negb_true_iff, Qle_bool_false, !Qeq_bool_iff, Z.leb_le,
    Z.ltb_lt in checked.
  destruct checked as [[[[? ?] ?] first] second]. repeat split; trivial. intros s.
  rewrite price_at_eq. cbn [opening factor exponent coin]. unfold price_in.
  rewrite inject_Z_plus, inject_Z_mult, Zpower_Qpower, Qmult_power by easy.
  rewrite <- first, <- second. ring.
Qed.

Lemma price_at_rises a b : 0 <= a <= b -> 0 <= price_at w a <= price_at w b.
Proof.
  intros ordered. destruct in_coins_true as (_ & ? & ? & _). rewrite !price_at_eq.
  pose proof (Z.pow_le_mono_l a b (Zpos (exponent w)) ordered).
  pose proof (Z.pow_nonneg a (Zpos (exponent w))). nia.
Qed.

Lemma reaching_costs bound : 0 <= reaching w bound /\ bound <= price_at w (reaching w bound).
Proof.
  assert (0 <= Z.max 0 bound /\ bound <= price_at w (Z.max 0 bound)).
  { destruct in_coins_true as (_ & ? & ? & _). rewrite price_at_eq. split; [lia|].
    pose proof (Z.pow_nonneg (Z.max 0 bound) (Zpos (exponent w))).
    pose proof (Z.pow_le_mono_r (Z.max 0 bound) 1 (Zpos (exponent w))). rewrite Z.pow_1_r in *.
    nia. }
  unfold reaching. destruct (loop _ _ _); [easy|]. destruct (_ && _) eqn:?; [lia | easy].
Qed.

(** The last unit of a larger size is the dearer. *)
Lemma last_unit_rises a b :
  1 <= a <= b -> price_at w a - price_at w (a - 1) <= price_at w b - price_at w (b - 1).
Proof.
  intros ?. destruct in_coins_true as (_ & _ & ? & _). rewrite !price_at_eq. set (e := exponent w).
  enough (0 <= a ^ Zpos e - (a - 1) ^ Zpos e <= b ^ Zpos e - (b - 1) ^ Zpos e) by nia.
  clearbody e. induction e as [|e IH] using Pos.peano_ind; [lia|].
  rewrite Pos2Z.inj_succ, !Z.pow_succ_r by easy.
  pose proof (Z.pow_le_mono_l (a - 1) (b - 1) (Zpos e)). pose proof (Z.pow_nonneg (a - 1) (Zpos e)).
  assert (0 <= a * (a ^ Zpos e - (a - 1) ^ Zpos e) <= b * (b ^ Zpos e - (b - 1) ^ Zpos e)); [|lia].
  split; [apply Z.mul_nonneg_nonneg | apply Z.mul_le_mono_nonneg]; lia.
Qed.

End Sound.
