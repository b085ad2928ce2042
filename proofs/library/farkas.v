(** Farkas' lemma, by Fourier-Motzkin elimination. *)

From Refmsr Require Export library.lists.

Lemma between_exists (lower upper : list Q) :
  (forall l u, In l lower -> In u upper -> l <= u) ->
  exists v, (forall l, In l lower -> l <= v) /\ forall u, In u upper -> v <= u.
Proof.
  intros ordered. destruct upper as [|u upper].
  - exists (largest (fun l => l) lower). split; [apply (largest_ge (fun l => l)) | easy].
  - destruct (minimum_exists (fun u => u) (u :: upper)) as (v & ? & ?); [easy|]. exists v. auto.
Qed.

(** Inequalities [a r * v <= b r] in one unknown have a solution, unless one or two refute them. *)
Lemma one_unknown {R} (a b : R -> Q) (rows : list R) :
  (forall r, In r rows -> a r == 0 -> 0 <= b r) ->
  (forall p n, In p rows -> In n rows -> a n < 0 < a p -> 0 <= - a n * b p + a p * b n) ->
  exists v, forall r, In r rows -> a r * v <= b r.
Proof.
  intros zero pair. set (limit r := b r / a r).
  assert (exact : forall r, ~ a r == 0 -> a r * limit r == b r) by (intros; now apply Qmult_div_r).
  destruct (between_exists (map limit (filter (fun r => negb (Qle_bool 0 (a r))) rows))
                           (map limit (filter (fun r => negb (Qle_bool (a r) 0)) rows)))
    as (v & above & below).
  - intros _ _ (n & <- & [Hn ?%negb_true_iff%Qle_bool_false]%filter_In)%in_map_iff
      (p & <- & [Hp ?%negb_true_iff%Qle_bool_false]%filter_In)%in_map_iff.
    specialize (pair p n Hp Hn). rewrite <- (exact p), <- (exact n) in pair by lra.
    assert (0 < - a n * a p) by nra. nra.
  - exists v. intros r Hr. specialize (zero r Hr). specialize (exact r).
    destruct (Q_dec (a r) 0) as [[sign|sign]|sign]; [| | nra].
    + enough (limit r <= v) by nra. apply above, in_map, filter_In.
      now rewrite negb_true_iff, Qle_bool_false.
    + enough (v <= limit r) by nra. apply below, in_map, filter_In.
      now rewrite negb_true_iff, Qle_bool_false.
Qed.

Section Farkas.
Context {V : Type} (same : forall u v : V, {u = v} + {u <> v}).

(** The inequality [goal * t + sum of coefficient v * y v <= limit], in unknowns [t] and [y]. *)
Record row := Row { goal : Q; coefficient : V -> Q; limit : Q }.
Definition room (unknowns : list V) (t : Q) (y : V -> Q) (r : row) : Q :=
  limit r - goal r * t - sum (fun v => coefficient r v * y v) unknowns.

Definition blend (a : Q) (r : row) (b : Q) (s : row) : row :=
  Row (a * goal r + b * goal s) (fun v => a * coefficient r v + b * coefficient s v)
    (a * limit r + b * limit s).
Definition cone (P : row -> Prop) : Prop :=
  forall a r b s, 0 < a -> 0 < b -> P r -> P s -> P (blend a r b s).

Lemma room_blend unknowns t y a r b s :
  room unknowns t y (blend a r b s) == a * room unknowns t y r + b * room unknowns t y s.
Proof. unfold room. induction unknowns; simpl in *; lra. Qed.

Definition without (v : V) (rows : list row) : list row :=
  filter (fun r => Qeq_bool (coefficient r v) 0) rows ++
  map (fun '(p, n) => blend (- coefficient n v) p (coefficient p v) n)
    (filter (fun '(p, n) => negb (Qle_bool 0 (coefficient n v) || Qle_bool (coefficient p v) 0))
       (list_prod rows rows)).

Lemma in_without v rows r : In r (without v rows) <->
  (In r rows /\ coefficient r v == 0) \/
  exists p n, In p rows /\ In n rows /\ coefficient n v < 0 < coefficient p v /\
    r = blend (- coefficient n v) p (coefficient p v) n.
Proof.
  unfold without. rewrite in_app_iff, filter_In, Qeq_bool_iff, in_map_iff.
  apply or_iff_compat_l. split; [intros ([p n] & <- & chosen); exists p, n |
                                 intros (p & n & chosen); exists (p, n)];
    rewrite filter_In, in_prod_iff, negb_true_iff, orb_false_iff, !Qle_bool_false in *; intuition.
Qed.

(** Positive combinations of the rows, free of [y], say exactly for which [t] there is a [y]. *)
Theorem farkas unknowns : NoDup unknowns -> forall P rows, cone P -> (forall r, In r rows -> P r) ->
  exists consequences,
    (forall r, In r consequences -> P r /\ forall v, In v unknowns -> coefficient r v == 0) /\
    forall t, (forall r, In r consequences -> goal r * t <= limit r) ->
      exists y, forall r, In r rows -> 0 <= room unknowns t y r.
Proof.
  induction 1 as [|v unknowns fresh _ IH]; intros P rows closed given.
  { exists rows. split; [now split; auto|]. intros t holds. exists (fun _ => 0).
    intros r ?%holds. unfold room. simpl. lra. }
  destruct (IH (fun r => P r /\ coefficient r v == 0) (without v rows))
    as (consequences & derived & complete).
  { intros a r b s ? ? [? zero] [? zero']. split; [auto|]. simpl. rewrite zero, zero'. lra. }
  { intros r [[? ?] | (p & n & ? & ? & ? & ->)]%in_without; [auto|].
    split; [apply closed; auto|simpl]; lra. }
  exists consequences. split.
  { intros r [[? ?] ?]%derived. split; [assumption|]. intros u [<-|?]; auto. }
  intros t [y holds]%complete.
  destruct (one_unknown (fun r => coefficient r v) (room unknowns t y) rows) as [value fits].
  { intros r ? ?. apply holds, in_without. auto. }
  { intros p n ? ? ?. rewrite <- room_blend. apply holds, in_without. right. now exists p, n. }
  exists (fun u => if same u v then value else y u). intros r Hr%fits. unfold room in *. simpl.
  rewrite (sum_eq _ (fun u => coefficient r u * y u)); [destruct (same v v); easy || lra|].
  intros u Hu. destruct (same u v) as [->|]; easy.
Qed.

End Farkas.
