(** A finite test that a recorded run of the paper's steps is an outcome as stated. *)

From Refmsr Require Export replay.search paper.lemma7_choose.

Section Run.
Context `{Metric}.

(** [anchors] are the precheck's centres, [added] is what Fill adds, [unused] the balls of B2
    without a group, and [rate] the dual price of a ball in LP-Choose. *)
Record run := {
  probes : list (probe ball);
  anchors : list point;
  added : list ball;
  B1 : list ball;
  B2 : list ball;
  formed : list group;
  unused : list ball;
  rate : Q;
  merged_wins : bool }.

Variables (I : residual) (consolidating : bool).

#[local] Instance rounds_dec x B : Decidable (rounds I x B).
Proof. unfold rounds, disjoint. exact _. Defined.

Definition paper_ending (A : list point) : list (probe ball) -> search_state :=
  ending I (rounds I) consolidating (returns_early I consolidating A).
Definition prechecked (A :
  list point) : Prop := if consolidating then net I (2 * cap I) A else A = [].
#[export] Instance prechecked_dec A : Decidable (prechecked A).
Proof. unfold prechecked. destruct consolidating; exact _. Defined.

Lemma searched A tried : prechecked A -> paper_search I consolidating A (paper_ending A tried).
Proof. split; [assumption | apply ending_reachable]. Qed.

Lemma precheck_rejected far : spread_by I (2 * cap I) far -> paper_rejects I consolidating.
Proof. left. now exists far. Qed.

Lemma search_rejected tried A :
  prechecked A /\ is_hopeless (paper_ending A tried) = true -> paper_rejects I consolidating.
Proof. intros [run%(searched A tried) ?]. right. exists A. now destruct (paper_ending A tried). Qed.

(** Fill, with the balls that it adds spelled out. *)
Fixpoint fill_checks (r : run) (many so_far more : list ball) : Prop :=
  match more with
  | [] => B2 r = so_far /\
      (length so_far = budget I /\ B1 r = so_far \/ all_meet I many so_far /\ B1 r = many)
  | b :: later => In b many /\ (length so_far < budget I)%nat /\
      existsb (meets I b) so_far = false /\ fill_checks r many (so_far ++ [b]) later
  end.

#[local] Instance fill_checks_dec r many more : forall few, Decidable (fill_checks r many few more).
Proof. induction more; intros; cbn [fill_checks]; unfold all_meet; exact _. Defined.

Lemma fill_checked r many more : forall so_far,
  fill_checks r many so_far more -> fills I many so_far (B1 r, B2 r).
Proof.
  induction more as [|b later IH]; intros so_far.
  - intros [-> [[? ->] | [? ->]]]; [now apply fill_full | now apply fill_done].
  - intros (? & ? & ? & ?). apply fill_add with b; auto.
Qed.

Definition bipoint_checks (r : run) : Prop :=
  prechecked (anchors r) /\
  match paper_ending (anchors r) (probes r) with
  | Found low high _ => fill_checks r (pieces low) (pieces high) (added r)
  | Early p =>
      fill_checks r (pieces p) (consolidate I (multiplier p) (anchors r) (pieces p)) (added r)
  | _ => False
  end.

#[export] Instance bipoint_checks_dec r : Decidable (bipoint_checks r).
Proof. unfold bipoint_checks. destruct (paper_ending _ _); exact _. Defined.

Lemma bipoint_checked r : bipoint_checks r -> finds I consolidating (B1 r) (B2 r).
Proof.
  intros [run%(searched _ (probes r)) filled]. exists (anchors r).
  destruct (paper_ending _ _); try easy; apply fill_checked in filled; eauto 6.
Qed.

Definition choice_checks factor price (r : run) : Prop :=
  let gs := formed r in
  Permutation (flat_map members gs) (B1 r) /\ Permutation (map leader gs ++ unused r) (B2 r) /\
  (forall g, In g gs ->
     (members g = [] -> False) /\ forall b, In b (members g) -> meets I b (leader g) = true) /\
  choose_feasible I gs z /\ (length (filter fractional gs) <= 1)%nat /\ 0 <= rate r /\
  (forall g, In g gs -> responds factor price (rate r) g) /\
  rate r * load gs z == rate r * of_nat (budget I).

#[export] Instance choice_checks_dec factor price r : Decidable (choice_checks factor price r).
Proof. unfold choice_checks, choose_feasible, responds. exact _. Defined.

Lemma choice_checked factor price r :
  choice_checks factor price r ->
    grouping I (B1 r) (B2 r) (formed r) /\ chosen I factor price (formed r).
Proof.
  intros (? & ? & ? & ? & ? & ? & ? & ?). split; [unfold grouping; eauto|].
  do 2 (split; [assumption|]). intros w. now apply choose_optimal with (rate r).
Qed.

Definition winner {A} (single : ball -> A) (whole : group -> A) (r : run) : list A :=
  if merged_wins r then assemble single whole (formed r) else map single (B2 r).
Definition winner_checks {A} (size : A -> Q) single whole (r : run) : Prop :=
  sum size (winner single whole r) <= sum size (map single (B2 r)) /\
  sum size (winner single whole r) <= sum size (assemble single whole (formed r)).

Lemma winner_checked {A} (size : A -> Q) single whole r : winner_checks size single whole r ->
  cheaper (sum size) (map single (B2 r)) (assemble single whole (formed r)) (winner single whole r).
Proof. split; [unfold winner; destruct (merged_wins r); auto | assumption]. Qed.

Definition radii_of : run -> list ball := winner triple merged.
Definition radii_checks (r : run) : Prop :=
  choice_checks 3 (fun g => radius (merged g)) r /\ winner_checks radius triple merged r /\
  forall g, In g (formed r) -> cheapest I g.

#[export] Instance radii_checks_dec r : Decidable (radii_checks r).
Proof. unfold radii_checks, winner_checks, cheapest. exact _. Defined.

Lemma radii_completed r : bipoint_checks r /\ radii_checks r ->
  completes radii (paper_for_radii consolidating) I (radii_of r).
Proof.
  intros (?%bipoint_checked & [? ?]%choice_checked & ?%winner_checked & ?).
  exists (B1 r), (B2 r). split; [assumption | now exists (formed r)].
Qed.

Let single b := territory I [b].
Let whole g := territory I (members g).
Definition diameters_of : run -> list (list point) := winner single whole.
Definition diameters_checks (r : run) : Prop :=
  choice_checks 6 (fun g => diameter (whole g)) r /\ winner_checks diameter single whole r.

#[export] Instance diameters_checks_dec r : Decidable (diameters_checks r).
Proof. unfold diameters_checks, winner_checks. exact _. Defined.

Lemma diameters_completed r : bipoint_checks r /\ diameters_checks r ->
  completes diameters (paper_for_diameters consolidating) I (diameters_of r).
Proof.
  intros (?%bipoint_checked & [? ?]%choice_checked & ?%winner_checked).
  exists (B1 r), (B2 r). split; [assumption | now exists (formed r)].
Qed.

End Run.
