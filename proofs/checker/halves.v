(** Free centres. A radius is at least half the distance between two of its points, so the bound
    for diameters holds on the halved distances, but for their rounding. *)

From Refmsr Require Export checker.gauge.

Definition halved (X : instance) (grain : Q) : instance :=
  Table (Points Euclidean false 1) (2 * grain) (table X).

(** Then no half of a distance is rounded. *)
Definition is_even_line (X : instance) (grain : Q) : bool :=
  forallb (fun row => match row with
    | [x] => Qeq_bool (inject_Z (Qfloor (x / (2 * grain))) * (2 * grain)) x
    | _ => false
    end) (table X).

Lemma through_a_centre x : forall p q, length x = length p -> length x = length q ->
  squared Euclidean p q <= 2 * squared Euclidean x p + 2 * squared Euclidean x q.
Proof.
  assert (plain : forall v, Qabs v ^ 2 == v * v)
    by (intros; rewrite square_eq; apply Qabs_case; intros _; ring).
  unfold squared. induction x as [|c x IH]; intros [|a p] [|b q] [=] [=]; [easy|].
  cbn [combine]. rewrite !sum_cons, !plain. cbn [fst snd]. specialize (IH p q).
  assert (0 <= (a + b - 2 * c) * (a + b - 2 * c)) by (generalize (a + b - 2 * c); intros; nra).
  intuition lra.
Qed.

Lemma reaches_itself X grain p : reaches (halved X grain) 0 p p.
Proof.
  split; [easy|]. cbn [halved kind step].
  setoid_replace (1 * (inject_Z 0 * (2 * grain)) ^ 2) with 0 by (rewrite square_eq; ring).
  unfold squared. induction (row _ p) as [|a x IH]; [easy|]. cbn [combine].
  rewrite sum_cons, square_eq. cbn [fst snd]. apply Qabs_case; nra.
Qed.

Section Halves.
Variables (X : instance) (grain : Q) (C : cluster) (p q : Z).
Hypothesis positive : 0 < grain.
Hypothesis ball : fits X FreeRadii C.
Hypothesis both : In p (members C) /\ In q (members C).

Lemma twice_the_radius : squared Euclidean (row X p) (row X q) <= 4 * (size C * size C).
Proof.
  destruct ball as [_ all], (hub C) as [|x|]; try easy. destruct both as [[? Hp]%all [? Hq]%all].
  rewrite square_eq in Hp, Hq. pose proof (through_a_centre x (row X p) (row X q)). intuition lra.
Qed.

Lemma reaches_when_rounded_up steps :
  size C <= inject_Z steps * grain -> reaches (halved X grain) steps p q.
Proof.
  intros ?. destruct ball as [? _]. split; [rewrite Zle_Qle; change (inject_Z 0) with 0; nra|].
  cbn [halved kind step]. rewrite square_eq. change (row _ p) with (row X p).
  change (row _ q) with (row X q). rewrite twice_the_radius. set (r := inject_Z steps * grain) in *.
  setoid_replace (inject_Z steps * (2 * grain)) with (2 * r) by (unfold r; ring). nra.
Qed.

Lemma reaches_on_a_line :
  is_even_line X grain = true -> In (row X p) (table X) -> In (row X q) (table X) ->
  reaches (halved X grain) (Qfloor (size C / grain)) p q.
Proof.
  unfold is_even_line. rewrite forallb_forall. intros even Hp%even Hq%even. destruct ball as [? _].
  pose proof twice_the_radius as near.
  assert (nonneg : (0 <= Qfloor (size C / grain))%Z)
    by (apply floor_iff; trivial; change (inject_Z 0) with 0; lra).
  split; trivial. cbn [halved kind step]. change (row _ p) with (row X p).
  change (row _ q) with (row X q).
  destruct (row X p) as [|a []], (row X q) as [|b []]; try easy. apply Qeq_bool_iff in Hp, Hq.
  set (i := Qfloor (a / _)) in *. set (j := Qfloor (b / _)) in *. clearbody i j.
  assert (gap : squared Euclidean [a] [b] ==
    4 * (inject_Z (Z.abs (i - j)) * grain * (inject_Z (Z.abs (i - j)) * grain))).
  { unfold squared. cbn [combine sum fold_right fst snd]. rewrite square_eq, <- Hp, <- Hq.
    apply Qabs_case; intros _; destruct (Z.abs_eq_or_opp (i - j)) as [-> | ->];
      unfold Z.sub; rewrite ?inject_Z_opp, inject_Z_plus, inject_Z_opp; ring. }
  rewrite gap, square_eq in *.
  assert (0 <= inject_Z (Z.abs (i - j))) by (rewrite <- (Zle_Qle 0); lia).
  assert (few : (Z.abs (i - j) <= Qfloor (size C / grain))%Z).
  { apply floor_iff; trivial. generalize dependent (inject_Z (Z.abs (i - j)) * grain). intros.
    nra. }
  rewrite Zle_Qle in few. set (u := inject_Z (Z.abs _)) in *. set (v := inject_Z (Qfloor _)) in *.
  assert (0 <= u * grain <= v * grain) as ordered by nra.
  setoid_replace (v * (2 * grain)) with (2 * (v * grain)) by ring.
  revert ordered. generalize (u * grain), (v * grain). clear. intros. nra.
Qed.

End Halves.
