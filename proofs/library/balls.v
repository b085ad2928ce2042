(** Balls, covers and diameters in any space. Nothing here uses the triangle inequality. *)

From Refmsr Require Export library.sums.

Section Balls.
Context {space : Space}.

Lemma inside_iff b j : inside b j = true <-> dist (center b) j <= radius b.
Proof. apply Qle_bool_iff. Qed.

Lemma covered_iff B j : covered B j = true <-> exists b, In b B /\ dist (center b) j <= radius b.
Proof. unfold covered. rewrite existsb_exists. now setoid_rewrite inside_iff. Qed.

Lemma covered_app B B' j : covered (B ++ B') j = covered B j || covered B' j.
Proof. apply existsb_app. Qed.

Lemma covered_incl B B' j : incl B B' -> covered B j = true -> covered B' j = true.
Proof. rewrite !covered_iff. intros subset (b & Hb & close). eauto. Qed.

Lemma tripled_iff B j :
  covered (map triple B) j = true <-> exists b, In b B /\ dist (center b) j <= 3 * radius b.
Proof.
  rewrite covered_iff. split.
  - intros (_ & (b & <- & Hb)%in_map_iff & close). eauto.
  - intros (b & Hb & close). exists (triple b). auto using in_map.
Qed.

Lemma cost_tripled B : cost (map triple B) == 3 * cost B.
Proof. unfold cost. rewrite sum_map. apply sum_scale. Qed.

Lemma cost_app B B' : cost (B ++ B') == cost B + cost B'.
Proof. apply sum_app. Qed.

Lemma charge_eq lambda B : charge lambda B == cost B + lambda * count B.
Proof. unfold charge. now rewrite sum_plus, sum_constant. Qed.

Lemma cover_cost_nonneg centers targets k B : ball_cover centers targets k B -> 0 <= cost B.
Proof. intros (_ & valid & _). apply sum_nonneg, valid. Qed.

Lemma cover_permutation centers targets k B B' :
  Permutation B B' -> ball_cover centers targets k B -> ball_cover centers targets k B'.
Proof.
  intros same (few & valid & covers). split; [now rewrite <- same|]. split.
  - intros b. rewrite <- same. apply valid.
  - intros j Hj%covers. revert Hj. apply covered_incl. intros b. now rewrite same.
Qed.

Lemma meets_iff I b b' :
  meets I b b' = true <->
  exists j, In j (targets I) /\ dist (center b) j <= radius b /\ dist (center b') j <= radius b'.
Proof.
  unfold meets. rewrite existsb_exists. setoid_rewrite andb_true_iff. now setoid_rewrite inside_iff.
Qed.

Lemma meets_symmetric I b b' : meets I b b' = meets I b' b.
Proof. apply eq_true_iff_eq. rewrite !meets_iff. split; intros (j & ? & ? & ?); eauto. Qed.

Definition apart I (B B' : list ball) : Prop :=
  forall b b', In b B -> In b' B' -> meets I b b' = false.

Lemma weight_apart I y B B' : apart I B B' ->
  weight I y (covered (B ++ B')) == weight I y (covered B) + weight I y (covered B').
Proof.
  intros separate. unfold weight. rewrite !sum_filter, <- sum_plus. apply sum_eq. intros j Hj.
  rewrite covered_app. destruct (covered B j) eqn:here, (covered B' j) eqn:there; simpl; try lra.
  apply covered_iff in here as (b & Hb & here), there as (b' & Hb' & there).
  enough (meets I b b' = true) by now rewrite separate in *. apply meets_iff. eauto.
Qed.

(** A ball holds no target, or it can shrink to the farthest target that it holds. *)
Lemma farthest_target b (P : list point) :
  filter (inside b) P = [] \/
  exists j, In j P /\ dist (center b) j <= radius b /\
    forall l, In l P -> dist (center b) l <= radius b -> dist (center b) l <= dist (center b) j.
Proof.
  destruct (filter (inside b) P) eqn:held; [now left | right].
  destruct (maximum_exists (dist (center b)) (filter (inside b) P)) as (j & Hj & top);
    [congruence|].
  apply filter_In in Hj as [Hj close%inside_iff]. exists j. repeat split; trivial.
  intros m Hm ?%inside_iff. now apply top, filter_In.
Qed.

(** A smallest ball around any points exists, as soon as one centre is allowed. *)
Lemma smallest_exists I : centers I <> [] -> exists around, forall P, smallest_ball I P (around P).
Proof.
  intros nonempty. set (middle P := minimum_exists (fun i => largest (dist i) P) _ nonempty).
  exists (fun P => let i := proj1_sig (middle P) in Ball i (largest (dist i) P)). intros P.
  destruct (middle P) as (i & Hi & least). split; [|exact least]. split; [easy|]. split.
  - intros c [<-|[]]. split; [exact Hi | apply largest_nonneg].
  - intros j Hj. apply covered_iff. eexists. split; [now left | now apply largest_ge].
Qed.

(** The union bound: covering balls together weigh at least as much as what they cover. *)
Lemma weight_of_cover (y : point -> Q) P B :
  (forall j, In j P -> 0 <= y j) -> (forall j, In j P -> covered B j = true) ->
  sum y P <= sum (fun b => sum y (filter (inside b) P)) B.
Proof.
  intros nonneg covers. rewrite (sum_eq _ _ B (fun b _ => sum_filter y (inside b) P)), sum_swap.
  apply sum_le. intros j Hj. specialize (nonneg j Hj).
  apply covers, existsb_exists in Hj as (b & Hb & holds).
  rewrite <- (sum_member _ B b); [rewrite holds; lra | | exact Hb].
  intros b' _. destruct (inside b' j); lra.
Qed.

Lemma diameter_ge C i j : In i C -> In j C -> dist i j <= diameter C.
Proof.
  intros Hi Hj. unfold diameter. rewrite <- (largest_ge _ C i Hi). now apply largest_ge.
Qed.

Lemma diameter_le C c :
  0 <= c -> (forall i j, In i C -> In j C -> dist i j <= c) -> diameter C <= c.
Proof. intros. apply largest_le; trivial. intros. apply largest_le; auto. Qed.

Lemma diameter_incl C C' : incl C C' -> diameter C <= diameter C'.
Proof. intros subset. apply diameter_le; [apply largest_nonneg | auto using diameter_ge]. Qed.

(** OPT_R <= OPT_D: centre each cluster at one of its points. *)
Lemma radii_below_diameters k clusters :
  diameters_solution k clusters -> exists B, radii_solution k B /\ cost B <= sum diameter clusters.
Proof.
  intros (few & covers & within).
  set (around := fun C => match C with [] => [] | i :: _ => [Ball i (diameter C)] end).
  exists (flat_map around clusters). split; [split; [|split]|].
  - apply Nat.le_trans with (2 := few). clear. induction clusters as [|[|i C] rest IH]; simpl; lia.
  - intros b ([|i C] & HC & Hb)%in_flat_map; [easy|]. destruct Hb as [<-|[]].
    split; [|apply largest_nonneg]. apply within, in_concat. exists (i :: C). simpl. auto.
  - intros j ([|i C] & HC & Hj)%covers%in_concat; [easy|]. apply covered_iff.
    exists (Ball i (diameter (i :: C))). split; [|apply diameter_ge; simpl; auto].
    apply in_flat_map. exists (i :: C). simpl. auto.
  - unfold cost. rewrite sum_flat_map. apply sum_le. intros [|i C] _; [apply Qle_refl | simpl; lra].
Qed.

End Balls.
