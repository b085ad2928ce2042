(** What the checker needs of any kind of instance, and facts about distances that hold for all. *)

From Coq Require Export Qabs Qround.
From Refmsr Require Export certificate.radii.demands library.sums.
Export verdicts.
Local Open Scope Z_scope.

Record gauge := Gauge {
  (** The distances from a point, in steps; None if a hint is wrong. *)
  exact_from : Z -> option (Z -> Z);
  (** Two of some points that seem to be more than so many steps apart. *)
  wider_than : list Z -> Z -> option (Z * Z);
  (** For a certificate that names some points, and that may want boxes of centres. *)
  ruler_for : list Z -> bool -> ruler }.

Definition is_row (X : instance) (p : Z) (f : Z -> Z) : Prop :=
  forall q steps, is_point X q -> reaches X steps p q <-> f q <= steps.

Record gauges (X : instance) (G : gauge) : Prop := {
  exact_is_row : forall p f, is_point X p -> exact_from G p = Some f -> is_row X p f;
  none_wider : forall steps points, 0 <= steps -> Forall (is_point X) points ->
    wider_than G points steps = None ->
    forall p q, In p points -> In q points -> reaches X steps p q;
  ruler_surveys : forall named, surveys (ruler_for G named true) (point_count X);
  ruler_is_short : forall named boxes steps p q, is_point X p -> is_point X q ->
    reaches X steps p q -> distance (ruler_for G named boxes) p q <= steps }.

Definition is_free (goal : objective) : bool := match goal with FreeRadii => true | _ => false end.

Fixpoint first_some {A B} (f : A -> option B) (l : list A) : option B :=
  match l with
  | [] => None
  | a :: rest => match f a with None => first_some f rest | found => found end
  end.

Lemma first_some_none {A B} (f : A -> option B) l :
  first_some f l = None -> forall a, In a l -> f a = None.
Proof.
  induction l as [|b l IH]; [easy|]. simpl. destruct (f b) eqn:here; [easy|].
  intros ? a [<-|?]; auto.
Qed.

(** An item at which [f] is greatest. No proof needs that. *)
Definition top_by {A} (f : A -> Z) (first : A) (l : list A) : A :=
  snd (fold_left (fun top a => let v := f a in if fst top <? v then (v, a) else top)
         l (f first, first)).

Lemma top_by_in {A} (f : A -> Z) first l : In (top_by f first l) (first :: l).
Proof.
  unfold top_by. induction l as [|a l IH] using rev_ind; [now left|]. rewrite fold_left_app.
  simpl in *. rewrite in_app_iff. destruct (_ <? _); simpl; tauto.
Qed.

Local Open Scope Q_scope.

(** In lowest terms, by a quicker way than [Qred]. *)
Definition reduced (x : Q) : Q :=
  let common := Z.gcd (Qnum x) (Zpos (Qden x)) in
  (Qnum x / common) # Z.to_pos (Zpos (Qden x) / common).

Lemma reduced_eq x : reduced x == x.
Proof.
  destruct x as [a b]. unfold reduced, Qeq. cbn [Qnum Qden]. set (g := Z.gcd _ _).
  pose proof (Z.gcd_nonneg a (Zpos b) : (0 <= g)%Z).
  destruct (Z.gcd_divide_l a (Zpos b) : (g | a)%Z) as [u Ha],
    (Z.gcd_divide_r a (Zpos b) : (g | Zpos b)%Z) as [v Hb].
  clearbody g. rewrite Ha, Hb, !Z.div_mul, Z2Pos.id by nia. ring.
Qed.

Definition sum_up {A} (f : A -> Q) (l : list A) : Q := fold_left (fun s a => reduced (s + f a)) l 0.

Lemma sum_up_eq {A} (f : A -> Q) l : sum_up f l == sum f l.
Proof.
  unfold sum_up. induction l using rev_ind; [easy|]. rewrite fold_left_app, sum_app. simpl.
  rewrite reduced_eq. lra.
Qed.

Lemma floor_iff unit x m : 0 < unit -> (m <= Qfloor (x / unit))%Z <-> inject_Z m * unit <= x.
Proof.
  intros ?. split.
  - rewrite Zle_Qle. intros ?. pose proof (Qfloor_le (x / unit)).
    assert (x / unit * unit == x) by (field; lra). nra.
  - intros ?. rewrite <- (Qfloor_Z m) at 1. now apply Qfloor_resp_le, Qle_shift_div_l.
Qed.

Lemma ceiling_iff unit x m : 0 < unit -> (Qceiling (x / unit) <= m)%Z <-> x <= inject_Z m * unit.
Proof.
  intros ?. split.
  - rewrite Zle_Qle. intros ?. pose proof (Qle_ceiling (x / unit)).
    assert (x / unit * unit == x) by (field; lra). nra.
  - intros ?. rewrite <- (Qceiling_Z m). now apply Qceiling_resp_le, Qle_shift_div_r.
Qed.

Lemma square_eq x : x ^ 2 == x * x.
Proof. reflexivity. Qed.

Lemma squared_symmetric measure x y : squared measure x y == squared measure y x.
Proof.
  assert (forall f (join : Q -> Q -> Q), Proper (Qeq ==> Qeq) f ->
    Proper (Qeq ==> Qeq ==> Qeq) join ->
    let over := fold_right (fun pair s => join (f (Qabs (fst pair - snd pair))) s) 0 in
    over (combine x y) == over (combine y x)) as swap.
  { intros f join ? ?. revert y. induction x as [|a x IH]; intros [|b y]; try easy.
    cbn [combine fold_right fst snd]. now rewrite IH, Qabs_Qminus. }
  destruct measure; unfold squared, sum, largest.
  - apply (swap (fun g => g ^ 2) Qplus); [now intros ? ? -> | exact _].
  - rewrite (swap (fun g => g) Qplus); [easy | now intros ? ? | exact _].
  - rewrite (swap (fun g => g) Qmax); [easy | now intros ? ? | exact _].
Qed.

(** A walk may be followed by another, backwards. *)
Lemma walks_join edges p q r a b : walk edges p r a -> walk edges q r b ->
  exists way, walk edges p q way /\ way == a + b.
Proof.
  intros first second. revert a first. induction second as [|u v b edge _ IH joins]; intros a first.
  - exists a. split; [easy | lra].
  - destruct (IH (a + edge)) as (way & ? & ?); [apply go with v; tauto|]. exists way.
    split; [easy | lra].
Qed.

Lemma reaches_symmetric X steps p q : reaches X steps p q -> reaches X steps q p.
Proof.
  unfold reaches. intros [? near]. split; trivial.
  destruct (kind X) as [|n|measure [] divisor]; try tauto;
    try now rewrite squared_symmetric.
  destruct near as (a & walked & ?).
  destruct (walks_join _ _ _ _ _ _ (stay _ q) walked) as (way & ? & ?).
  exists way. split; [easy | lra].
Qed.
