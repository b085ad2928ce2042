(** Both candidates are feasible, and so is either of them with the guessed balls. *)

From Refmsr Require Export paper.guess paper.lemma7_choose.

Section Solution.
Context `{Metric} (I : residual).

Lemma in_assemble {A} (single : ball -> A) whole gs a :
  In a (assemble single whole gs) ->
  exists g, In g gs /\ (a = whole g \/ exists b, In b (members g) /\ a = single b).
Proof.
  intros (g & Hg & Ha)%in_flat_map. exists g. split; [exact Hg|]. destruct (Qeq_bool (z g) 0).
  - apply in_map_iff in Ha as (b & <- & Hb). eauto.
  - destruct Ha as [<-|[]]. auto.
Qed.

Lemma assemble_keeps {A} (single : ball -> A) whole gs g b :
  In g gs -> In b (members g) ->
  In (single b) (assemble single whole gs) \/ In (whole g) (assemble single whole gs).
Proof.
  intros Hg Hb. destruct (Qeq_bool (z g) 0) eqn:kept; [left | right]; apply in_flat_map; exists g;
    rewrite kept; auto using in_map with datatypes.
Qed.

(** At most k' sets of targets that hold all the targets. *)
Definition set_cover (sets : list (list point)) : Prop :=
  (length sets <= budget I)%nat /\ incl (targets I) (concat sets) /\ incl (concat sets) (targets I).

Lemma balls_around sets B :
  set_cover sets -> Forall2 (smallest_ball I) sets B ->
  ball_cover (centers I) (targets I) (budget I) B.
Proof.
  intros (few & covers & _) around.
  enough (ball_cover (centers I) (concat sets) (length sets) B) as (? & ? & ?)
    by (split; [lia | auto]).
  clear few covers. induction around as [|P b sets B [(_ & valid & holds) _] _ (? & ? & ?)];
    [easy|].
  split; [simpl; lia|]. split; [intros c [<-|?]; auto with datatypes|].
  intros j Hj%in_app_iff. change (b :: B) with ([b] ++ B). rewrite covered_app, orb_true_iff.
  intuition.
Qed.

Section Candidates.
Variables (consolidating : bool) (lambda : Q) (y : point -> Q) (B1 B2 : list ball).
Hypothesis is_bipoint : bipoint I consolidating lambda y B1 B2.

Lemma tripled_feasible : ball_cover (centers I) (targets I) (budget I) (map triple B2).
Proof.
  destruct is_bipoint as (_ & [few _] & _ & _ & valid & covers & _).
  split; [now rewrite map_length|]. split; [|exact covers].
  intros _ (b & <- & [? ?]%valid)%in_map_iff. simpl. split; [assumption | lra].
Qed.

Lemma target_in_group gs j : grouping I B1 B2 gs -> In j (targets I) ->
  exists g b, In g gs /\ In b (members g) /\ dist (center b) j <= 3 * radius b.
Proof.
  intros grouped. destruct is_bipoint as (_ & _ & _ & (_ & covers & _) & _).
  intros (b & (g & ? & ?)%(member_in_B1 I B1 B2 gs grouped) & ?)%covers%tripled_iff. eauto.
Qed.

Lemma merged_feasible gs :
  grouping I B1 B2 gs -> (forall g, In g gs -> cheapest I g) -> choose_feasible I gs z ->
  ball_cover (centers I) (targets I) (budget I) (assemble triple merged gs).
Proof.
  intros grouped least feasible.
  split; [apply rounded_length; [apply grouped | exact feasible]|]. split.
  - intros c (g & Hg & [-> | (b & Hb & ->)])%in_assemble; [apply (least g Hg); now left|].
    apply (groups_proper I B1 B2 gs grouped _ _ _ g is_bipoint Hg) in Hb as [[? ?] _].
    simpl. split; [assumption | lra].
  - intros j Hj. destruct (target_in_group gs j grouped Hj) as (g & b & Hg & Hb & close).
    destruct (assemble_keeps triple merged gs g b Hg Hb);
      [apply covered_iff; now exists (triple b)|].
    apply covered_incl with [merged g]; [now intros c [<-|[]]|].
    apply (least g Hg), in_territory. eauto.
Qed.

Lemma radii_rest_feasible rest :
  radii_rest I B1 B2 rest -> ball_cover (centers I) (targets I) (budget I) rest.
Proof.
  intros (gs & grouped & least & [feasible _] & [-> | ->] & _);
    auto using tripled_feasible, merged_feasible.
Qed.

Lemma diameters_rest_feasible rest : diameters_rest I B1 B2 rest -> set_cover rest.
Proof.
  intros (gs & grouped & [feasible _] & [-> | ->] & _); repeat split.
  - rewrite map_length. apply is_bipoint.
  - intros j Hj. destruct (proj1 (tripled_iff B2 j)) as (b & Hb & close);
      [now apply tripled_feasible|].
    apply in_concat. exists (territory I [b]). rewrite in_map_iff, in_territory. simpl. eauto 8.
  - now intros j (_ & (b & <- & _)%in_map_iff & ?%in_territory)%in_concat.
  - apply rounded_length; [apply grouped | exact feasible].
  - intros j Hj. destruct (target_in_group gs j grouped Hj) as (g & b & Hg & Hb & close).
    apply in_concat.
    destruct (assemble_keeps (fun b => territory I [b]) (fun g => territory I (members g))
        gs g b Hg Hb)
      as [kept|kept]; eexists; (split; [exact kept|]); rewrite in_territory; simpl; eauto.
  - now intros j (_ & (g & _ & [-> | (b & _ & ->)])%in_assemble & ?%in_territory)%in_concat.
Qed.

End Candidates.

Variables (k g : nat) (G : list ball).
Hypothesis guessed : is_guess g G.
Hypothesis residue : leaves k G I.

Lemma guessed_valid b : In b G -> In (center b) points /\ 0 <= radius b.
Proof. intros (? & j & _ & reach)%guessed. rewrite reach. auto using dist_nonneg. Qed.

Lemma guessed_or_target j : In j points -> covered G j = true \/ In j (targets I).
Proof. intros Hj. rewrite (proj1 residue), filter_In. destruct (covered G j); auto. Qed.

Theorem solution_feasible rest :
  ball_cover (centers I) (targets I) (budget I) rest -> radii_solution k (G ++ rest).
Proof.
  intros (few & valid & covers). pose proof residue as (_ & _ & within & total & _).
  split; [rewrite app_length; lia|]. split.
  - intros b [?%guessed_valid | [? ?]%valid]%in_app_iff; auto.
  - intros j Hj. rewrite covered_app. apply orb_true_iff. destruct (guessed_or_target j Hj); auto.
Qed.

Theorem solution_feasible_diameters rest :
  set_cover rest -> diameters_solution k (map (of_ball diameters) G ++ rest).
Proof.
  intros (few & covers & only). pose proof residue as (_ & allowed & within & total & _).
  unfold diameters_solution. simpl. rewrite app_length, map_length, concat_app.
  split; [lia|]. split.
  - intros j Hj. apply in_app_iff.
    destruct (guessed_or_target j Hj) as [(b & Hb & holds)%existsb_exists | ?]; [left | auto].
    apply in_concat. exists (filter (inside b) points). rewrite in_map_iff, filter_In. eauto.
  - intros j [(_ & (b & <- & _)%in_map_iff & [? _]%filter_In)%in_concat | ?]%in_app_iff; auto.
Qed.

End Solution.

Section Partition.
Context `{Metric}.

(** However points are taken out of overlapping clusters, the cost does not rise. *)
Lemma carving_is_cheaper parts clusters :
  Forall2 (@incl point) parts clusters -> sum diameter parts <= sum diameter clusters.
Proof. induction 1 as [|part cluster ? ? ?%diameter_incl]; simpl; lra. Qed.

(** Give each point to the first cluster that holds it. *)
Lemma carving_exists clusters : forall P, incl P (concat clusters) ->
  exists parts, length parts = length clusters /\ Forall2 (@incl point) parts clusters /\
    Permutation (concat parts) P.
Proof.
  induction clusters as [|C clusters IH]; intros P covers.
  { apply incl_l_nil in covers as ->. now exists []. }
  set (held := fun j => if in_dec point_eq_dec j C then true else false).
  destruct (IH (filter (fun j => negb (held j)) P)) as (parts & size & carved & partition).
  { intros j [[?|?]%covers%in_app_iff free]%filter_In; [|assumption].
    unfold held in free. now destruct (in_dec _ j C). }
  exists (filter held P :: parts). simpl. rewrite partition, filter_permutation. repeat split; auto.
  constructor; [|exact carved]. intros j [_ taken]%filter_In.
  unfold held in taken. now destruct (in_dec _ j C).
Qed.

End Partition.

Theorem partition_exists : partition_statement.
Proof.
  intros space metric k clusters (few & (parts & size & carved & partition)%carving_exists & _).
  exists parts. rewrite size. auto using carving_is_cheaper.
Qed.
