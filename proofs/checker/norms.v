(** The three norms on integer vectors. *)

From Refmsr Require Export checker.gauge.
Local Open Scope Z_scope.

Section Norms.
Variable measure : norm.

Definition joined (so_far gap : Z) : Z :=
  match measure with
  | Euclidean => so_far + gap * gap | Manhattan => so_far + gap | Chebyshev => Z.max so_far gap
  end.
Definition finished_square (v : Z) : Z := match measure with Euclidean => v | _ => v * v end.

Fixpoint over_axes {A} (gap : Z -> A -> Z) (x : list Z) (y : list A) (so_far : Z) : Z :=
  match x, y with
  | a :: x, b :: y => over_axes gap x y (joined so_far (gap a b))
  | _, _ => finished_square so_far
  end.

(** The squared norm of the gaps between a point and a point or a box. *)
Definition square_by {A} (gap : Z -> A -> Z) (x : list Z) (y : list A) : Z := over_axes gap x y 0.
Definition apart (a b : Z) : Z := Z.abs (a - b).
Definition square_between : list Z -> list Z -> Z := square_by apart.

(** The same in the form that proofs want. *)
Definition square_of (gaps : list Z) : Z :=
  match measure with
  | Euclidean => total (map (fun g => g * g) gaps)
  | Manhattan => total gaps * total gaps
  | Chebyshev => most gaps * most gaps
  end.
Definition gaps_of {A} (gap : Z -> A -> Z) x y : list Z :=
  map (fun e => gap (fst e) (snd e)) (combine x y).

Lemma most_nonneg l : 0 <= most l.
Proof. induction l; simpl; lia. Qed.

Lemma square_by_gaps {A} (gap : Z -> A -> Z) x y : square_by gap x y = square_of (gaps_of gap x y).
Proof.
  assert (general : forall so_far, (measure = Chebyshev -> 0 <= so_far) ->
    over_axes gap x y so_far = finished_square
    match measure with
    | Euclidean => so_far + total (map (fun g => g * g) (gaps_of gap x y))
    | Manhattan => so_far + total (gaps_of gap x y)
    | Chebyshev => Z.max so_far (most (gaps_of gap x y))
    end).
  { revert y. unfold gaps_of. induction x as [|a x IH]; intros [|b y] so_far nonneg; simpl;
      rewrite ?IH; unfold joined; try f_equal; destruct measure; try easy;
      try specialize (nonneg eq_refl); lia. }
  unfold square_by, square_of. rewrite general by easy. unfold finished_square.
  destruct measure; trivial. now rewrite Z.max_r by apply most_nonneg.
Qed.

Lemma square_nonneg {A} (gap : Z -> A -> Z) x y : 0 <= square_by gap x y.
Proof.
  rewrite square_by_gaps. unfold square_of. destruct measure; try nia.
  induction (gaps_of gap x y); simpl; nia.
Qed.

Lemma square_scales a b small large : 0 <= a -> 0 <= b ->
  Forall2 (fun g h => 0 <= g /\ a * g <= b * h) small large ->
  a * a * square_of small <= b * b * square_of large.
Proof.
  intros ? ? all.
  assert (squares : forall g h, 0 <= g /\ a * g <= b * h -> a * a * (g * g) <= b * b * (h * h)).
  { intros g h ?. pose proof (Z.square_le_mono_nonneg (a * g) (b * h)). nia. }
  unfold square_of.
  destruct measure; [|apply squares..]; induction all as [|g h ? ? here]; simpl; try lia.
  - apply squares in here. lia.
  - rewrite <- !Z.mul_max_distr_nonneg_l by easy. lia.
Qed.

(** The triangle inequality, by way of a pivot [p]. *)
Lemma square_via p x y r s : length x = length p -> length y = length p -> 0 < r -> 0 < s ->
  square_between x p <= r * r -> square_between y p <= s * s ->
    square_between x y <= (r + s) * (r + s).
Proof.
  unfold square_between. rewrite !square_by_gaps. intros Hx Hy ? ?.
  assert (each_axis : forall P : list Z -> list Z -> list Z -> Prop, P [] [] [] ->
    (forall g h j u v w, 0 <= g -> 0 <= h -> 0 <= j <= g + h -> P u v w ->
    P (g :: u) (h :: v) (j :: w)) ->
    P (gaps_of apart x p) (gaps_of apart y p) (gaps_of apart x y)).
  { intros P ? next. revert x y Hx Hy.
    induction p as [|c p IH]; intros [|a x] [|b y] [=] [=]; trivial.
    apply next; [unfold apart; simpl; lia.. | now apply IH]. }
  assert (roots : forall u v w, 0 <= w <= u + v -> u * u <= r * r -> v * v <= s * s ->
    w * w <= (r + s) * (r + s)).
  { intros u v w ? ?%Z.square_le_simpl_nonneg ?%Z.square_le_simpl_nonneg; try lia.
    apply Z.square_le_mono_nonneg; lia. }
  unfold square_of. destruct measure; [|apply roots, each_axis; simpl; lia..].
  set (squares l := total (map (fun g => g * g) l)).
  assert (weighted : r * s * squares (gaps_of apart x y) <=
                     (r + s) * (s * squares (gaps_of apart x p) + r * squares (gaps_of apart y p))).
  { apply each_axis
      with (P := fun u v w => r * s * squares w <= (r + s) * (s * squares u + r * squares v));
      unfold squares; simpl; [lia|]. intros g h j u v w ? ? ? ?.
    pose proof (Z.square_nonneg (s * g - r * h)).
    assert (r * s * (j * j) <= r * s * ((g + h) * (g + h))); [|lia].
    apply Z.mul_le_mono_nonneg_l, Z.square_le_mono_nonneg; lia. }
  unfold squares in *. intros. apply (Z.mul_le_mono_pos_l _ _ (r * s)); [lia|]. rewrite weighted.
  replace (r * s * _) with ((r + s) * (s * (r * r) + r * (s * s))) by ring.
  apply Z.mul_le_mono_nonneg_l; nia.
Qed.

(** Rational vectors on a grid have the squared distance of their integers, over the square. *)
Lemma squared_on_grid (den : positive) (whole : Q -> Z) x y :
  Forall (fun a => a == whole a # den)%Q x -> Forall (fun a => a == whole a # den)%Q y ->
  (squared measure x y == square_between (map whole x) (map whole y) # (den * den))%Q.
Proof.
  intros Hx Hy. unfold square_between. rewrite square_by_gaps.
  assert (gaps : Forall2 (fun pair g => Qabs (fst pair - snd pair) == g # den)%Q
                   (combine x y) (gaps_of apart (map whole x) (map whole y))).
  { revert y Hy.
    induction Hx as [|a x Ha _ IH]; intros _ [|b y Hb Hy]; constructor; [|now apply IH].
    cbn [fst snd]. rewrite Ha, Hb at 1. unfold apart. change (Z.abs ?v # den) with (Qabs (v # den)).
    apply Qabs_wd. unfold Qeq. simpl. lia. }
  assert (plus : forall u v d, ((u # d) + (v # d) == (u + v) # d)%Q)
    by (intros; unfold Qeq; simpl; lia).
  unfold squared, square_of. destruct measure.
  - induction gaps as [|pair g ? ? here _ IH]; [easy|]. rewrite sum_cons, IH, here. apply plus.
  - enough (sum _ (combine x y) == total (gaps_of apart (map whole x) (map whole y)) # den)%Q as ->
      by easy.
    induction gaps as [|pair g ? ? here _ IH]; [easy|]. rewrite sum_cons, IH, here. apply plus.
  - enough (largest _ (combine x y) == most (gaps_of apart (map whole x) (map whole y)) # den)%Q
      as -> by easy.
    induction gaps as [|pair g ? rest here _ IH]; [easy|]. unfold largest in *.
    cbn [fold_right most]. rewrite IH, here. fold (most rest).
    destruct (Z.max_spec g (most rest)) as [[? ->]|[? ->]]; [apply Q.max_r | apply Q.max_l];
      unfold Qle; simpl; nia.
Qed.

End Norms.
