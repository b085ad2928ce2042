(** Strong duality: LP(lambda) has an optimum, and DUAL(lambda) has one of the same value. *)

From Refmsr Require Export paper.lemma5_lower_bound.
From Refmsr Require Import library.farkas.

Section Optimum.
Context `{Metric} (I : residual) (lambda : Q).
Hypothesis lambda_nonneg : 0 <= lambda.
Hypothesis cap_nonneg : 0 <= cap I.
Hypothesis allowed : incl (targets I) (centers I).
Hypothesis distinct : NoDup (targets I).

Definition scaled (a : Q) (x : list (ball * Q)) := map (fun e => (fst e, a * snd e)) x.
Definition on_columns (x : list (ball * Q)) : Prop :=
  forall e, In e x -> column I (fst e) /\ 0 < snd e.

Lemma scaled_columns a x : 0 < a -> on_columns x -> on_columns (scaled a x).
Proof. intros ? valid _ (e & <- & [? ?]%valid)%in_map_iff. simpl. split; [assumption | nra]. Qed.

Lemma scaled_objective a x : objective lambda (scaled a x) == a * objective lambda x.
Proof. unfold objective. induction x; simpl; lra. Qed.

Lemma scaled_coverage a x j : coverage (scaled a x) j == a * coverage x j.
Proof. unfold coverage. induction x as [|e x IH]; simpl; [|destruct (inside _ j); simpl]; lra. Qed.

(** The multipliers that derive a row from the dual's constraints are values for the columns. *)
Definition derived (r : row) : Prop :=
  0 <= goal r /\ exists x, on_columns x /\ objective lambda x <= limit r /\
    forall j, In j (targets I) -> coefficient r j + goal r <= coverage x j.

Lemma derived_cone : cone derived.
Proof.
  intros a r b s ? ? (? & x & ? & ? & covers) (? & x' & ? & ? & covers'). split; [simpl; nra|].
  exists (scaled a x ++ scaled b x'). split; [|split].
  - intros e [He|He]%in_app_iff; revert He; now apply scaled_columns.
  - unfold objective. rewrite sum_app, (scaled_objective a x), (scaled_objective b x'). simpl. nra.
  - intros j Hj. specialize (covers j Hj). specialize (covers' j Hj). unfold coverage.
    rewrite filter_app, sum_app, (scaled_coverage a x j), (scaled_coverage b x' j). simpl. nra.
Qed.

(** DUAL(lambda), with [t] at most its objective. *)
Definition value_row : row := Row 1 (fun _ : point => -1) 0.
Definition sign_row (j : point) : row := Row 0 (fun l => if point_eq_dec l j then -1 else 0) 0.
Definition ball_row (b : ball) : row :=
  Row 0 (fun j => if inside b j then 1 else 0) (radius b + lambda).
Definition columns : list ball :=
  filter (fun b => Qle_bool (radius b) (cap I))
    (map (fun '(i, j) => Ball i (dist i j)) (list_prod (centers I) (targets I))).
Definition dual_rows : list row := value_row :: map sign_row (targets I) ++ map ball_row columns.

Lemma rows_derived r : In r dual_rows -> derived r.
Proof.
  intros [<- | [(j & <- & _)%in_map_iff | (b & <- & Hb)%in_map_iff]%in_app_iff]; (split; [easy|]).
  - now exists [].
  - exists []. repeat split; try easy. intros l _. simpl. now destruct (point_eq_dec l j).
  - exists [(b, 1)]. split; [|split].
    + apply filter_In in Hb as [([i j] & <- & [Hi Hj]%in_prod_iff)%in_map_iff ?%Qle_bool_iff].
      intros _ [<-|[]]. repeat split; trivial. exists j. now rewrite inside_iff.
    + unfold objective. simpl. lra.
    + intros j _. unfold coverage. simpl. now destruct (inside b j).
Qed.

Lemma sum_at_one (y : point -> Q) j P : NoDup P ->
  sum (fun l => (if point_eq_dec l j then -1 else 0) * y l) P ==
  if in_dec point_eq_dec j P then - y j else 0.
Proof.
  induction 1 as [|l P fresh _ IH]; simpl; [lra|]. rewrite IH.
  destruct (point_eq_dec l j) as [->|], (in_dec point_eq_dec j P); easy || lra.
Qed.

Lemma rows_mean_dual t y : (forall r, In r dual_rows -> 0 <= room (targets I) t y r) ->
  dual_feasible I lambda y /\ t <= sum y (targets I).
Proof.
  unfold dual_rows, room. intros holds. repeat split; [exact lambda_nonneg | | |].
  - intros j Hj. lapply (holds (sign_row j)); [simpl | auto using in_map with datatypes].
    rewrite (sum_at_one y j _ distinct). destruct (in_dec _ _ _); [lra | easy].
  - intros i Hi j Hj small. set (b := Ball i (dist i j)). lapply (holds (ball_row b)).
    + unfold weight. rewrite sum_filter. cbn -[sum inside].
      rewrite (sum_eq _ (fun l => if inside b l then y l else 0)); [lra|].
      intros l _. destruct (inside b l); lra.
    + right. apply in_or_app. right. apply in_map, filter_In. rewrite Qle_bool_iff, in_map_iff.
      split; [exists (i, j); auto using in_prod | exact small].
  - lapply (holds value_row); [simpl | now left]. rewrite sum_scale. lra.
Qed.

(** Balls of radius 0 are feasible. *)
Lemma feasible_exists : exists x, primal_feasible I x.
Proof.
  assert (own : forall j, inside (Ball j 0) j = true)
    by (intros; now rewrite inside_iff, dist_self).
  exists (map (fun j => (Ball j 0, 1)) (targets I)). split.
  - intros _ (j & <- & Hj)%in_map_iff. repeat split; simpl; eauto.
  - intros j Hj. apply (sum_member snd _ (Ball j 0, 1)).
    + now intros _ [(l & <- & _)%in_map_iff _]%filter_In.
    + apply filter_In. rewrite in_map_iff. eauto.
Qed.

(** A consequence [goal * t <= limit] with a positive [goal] is a solution of LP(lambda). *)
Lemma consequence_is_primal r :
  derived r -> (forall j, In j (targets I) -> coefficient r j == 0) ->
  (goal r == 0 /\ 0 <= limit r) \/
  exists x, primal_feasible I x /\ goal r * objective lambda x <= limit r /\ 0 < goal r.
Proof.
  intros ([positive|zero]%Qle_lteq & x & valid & cheap & covers) free; [right | left].
  - pose proof (Qinv_lt_0_compat _ positive). assert (one : goal r * / goal r == 1) by (field; lra).
    exists (scaled (/ goal r) x). rewrite scaled_objective, Qmult_assoc, one.
    split; [split; [now apply scaled_columns|] | lra].
    intros j Hj. pose proof (scaled_coverage (/ goal r) x j). specialize (covers j Hj).
    rewrite (free j Hj) in covers. unfold coverage in *. nra.
  - split; [lra|]. rewrite <- cheap. apply sum_nonneg. intros e [[_ ?]%column_valid ?]%valid. nra.
Qed.

Theorem lp_optimum_exists : exists x y, dual_feasible I lambda y /\ complementary I lambda y x.
Proof.
  destruct (farkas point_eq_dec _ distinct derived dual_rows derived_cone rows_derived)
    as (consequences & valid & complete).
  assert (exists x, primal_feasible I x /\
            forall r, In r consequences -> goal r * objective lambda x <= limit r)
    as (x & primal & [y [dual reached]%rows_mean_dual]%complete).
  { clear complete. induction consequences as [|r rest IH].
    { destruct feasible_exists as [x ?]. now exists x. }
    destruct IH as (x & ? & below); [auto with datatypes|].
    destruct (valid r) as [Hr free]; [now left|].
    destruct (consequence_is_primal r Hr free) as [? | (x' & ? & ? & ?)].
    { exists x. split; [assumption|]. intros s [<-|?]; [nra | auto]. }
    destruct (Qlt_le_dec (objective lambda x) (objective lambda x')); [exists x | exists x'];
      (split; [assumption|]); intros s [<-|Hs]; auto; [nra|].
    destruct (valid s) as [[? _] _]; [now right|]. apply below in Hs. nra. }
  exists x, y. split; [exact dual|]. split; [exact primal|].
  pose proof (weak_duality I lambda y dual x primal). lra.
Qed.

End Optimum.
