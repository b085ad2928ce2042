(** Whether a claim's clusters are a solution of the stated cost. *)

From Refmsr Require Export checker.sizes.
Local Open Scope Z_scope.

Fixpoint first_repeat (l : list Z) : option Z :=
  match l with
  | a :: (b :: _) as rest => if a =? b then Some a else first_repeat rest
  | _ => None
  end.

Lemma repeat_is_real l : NoDup l -> first_repeat l = None.
Proof.
  induction 1 as [|a [|b l] new _ IH]; trivial. cbn [first_repeat].
  destruct (Z.eqb_spec a b); [destruct new; now left | exact IH].
Qed.

Section Answer.
Variables (X : instance) (G : gauge) (n : Z) (unit : Q) (row_at : Z -> list Q) (c : claim).
Let P := about c.

Definition check_points (held : list Z) : outcome :=
  match find (fun p => negb (is_index n p)) held with
  | Some p => Wrong [Count p; Say " is none of the points 0 to "; Count (n - 1)]
  | None => Fine
  end ;;
  need distinct held or
    match first_repeat (sorted_by (fun p => p) held) with
    | Some p => Wrong [Say "point "; Count p; Say " is listed twice"]
    | None => Stuck [Say "the points could not be sorted"]
    end ;;
  let missing := n - how_many held in
  need missing <=? outliers (terms P) or
    Wrong [Say "no cluster holds "; Count missing; Say " of the points, and ";
      Count (outliers (terms P)); Say " may be left out"].

Definition check_cluster (number : Z) (e : cluster * fit) : outcome :=
  let (C, how) := e in
  need match cap (terms P) with Some most => Qle_bool (size C) most | None => true end or
    Wrong [Say "cluster "; Count number; Say " is larger than the cap"] ;;
  check_size G n unit (rounding c) row_at (goal P) number C how.

Definition check_answer : outcome :=
  match answer c with
  | None => Fine
  | Some (listed, stated) =>
      let clusters := each fst listed in
      need how_many listed <=? k P or
        Wrong [Say "there are "; Count (how_many listed); Say " clusters, but k is ";
          Count (k P)] ;;
      check_points (gather members clusters) ;;
      each_in_turn check_cluster 0 listed ;;
      let sum :=
        sum_up (fun C => opening_cost (terms P) + size C ^ Zpos (power (terms P)))%Q clusters in
      need Qeq_bool sum stated or Wrong [Say "the cost is "; Show sum; Say ", not as stated"]
  end.

Hypothesis counted : n = point_count X.
Hypothesis stepped : unit = step X.
Hypothesis coarse : (0 <= rounding c)%Q.
Hypothesis equipped : is_equipped X G unit row_at (goal P).

Lemma points_are_checked held :
  let right := NoDup held /\ (forall p, In p held -> is_point X p) /\
               point_count X - Z.of_nat (length held) <= outliers (terms P) in
  tells_of right right (check_points held).
Proof.
  unfold check_points, is_point. rewrite <- counted, how_many_length.
  destruct (find _ held) as [p|] eqn:found.
  { apply find_some in found as [listed outside]. intros (_ & valid & _).
    apply valid, is_index_iff in listed. now rewrite listed in outside. }
  destruct (distinct held) eqn:once.
  - destruct (Z.leb_spec (n - Z.of_nat (length held)) (outliers (terms P))); simpl; [|lia].
    split; [now apply distinct_NoDup|]. split; trivial.
    now intros p ?%(find_none _ _ found)%negb_false_iff%is_index_iff.
  - destruct (first_repeat _) eqn:twice; [|easy]. intros [? _].
    rewrite repeat_is_real in twice; [easy | now rewrite sorted_by_permutation].
Qed.

Definition is_allowed (C : cluster) : Prop :=
  fits X (goal P) C /\ forall most, cap (terms P) = Some most -> (size C <= most)%Q.

Lemma cluster_is_checked number C how : Forall (is_point X) (members C) ->
  tells_of (is_allowed C) (is_allowed C /\ forall other,
    is_as_stated X (rounding c) (goal P) C other how)
    (check_cluster number (C, how)).
Proof.
  intros valid. unfold check_cluster, is_allowed.
  apply in_turn with (forall most, cap (terms P) = Some most -> (size C <= most)%Q).
  { destruct (cap _) as [most|]; [|easy].
    destruct (Qle_bool_spec (size C) most); [now intros ? [= <-]|]. intros [_ all].
    specialize (all _ eq_refl). lra. }
  intros ?. pose proof (fun other => size_is_checked X G n unit (rounding c) row_at counted stepped
    coarse (goal P) C other how valid number equipped) as checked.
  destruct (check_size _ _ _ _ _ _ _ _ _); simpl in *; trivial; [|now intros [?%(checked C) _]].
  now destruct (checked C).
Qed.

Theorem answer_is_checked :
  tells_of (right_answer X c) (right_answer X c /\ right_sizes X c) check_answer.
Proof.
  unfold check_answer, right_answer, right_sizes. fold P.
  destruct (answer c) as [[listed stated]|]; [|easy].
  rewrite gather_flat_map, !each_map, how_many_length, <- (map_length fst).
  set (clusters := map fst listed).
  apply tells_less with (solution X P clusters /\ (cost P clusters == stated)%Q)
    ((solution X P clusters /\ (cost P clusters == stated)%Q) /\
     forall e, In e listed ->
     forall other, is_as_stated X (rounding c) (goal P) (fst e) other (snd e)).
  2: now intros all; apply all.
  2: { intros [? sizes]. split; [now intros ? ? [= <- <-]|].
       intros ? ? C how other [= <- <-] listed'. apply (sizes _ listed'). }
  unfold solution. destruct (Z.leb_spec (Z.of_nat (length clusters)) (k P)); [|simpl; lia].
  eapply in_turn; [eapply tells_less; [apply points_are_checked | tauto | exact id]|].
  intros (? & valid & ?). eapply in_turn.
  { apply all_in_turn with (P := fun e => is_allowed (fst e) /\
      forall other, is_as_stated X (rounding c) (goal P) (fst e) other (snd e)).
    intros number [C how] here%(in_map fst). eapply tells_less; [apply cluster_is_checked | | easy].
    - apply Forall_forall. intros. apply valid, in_flat_map. eauto.
    - intros [(_ & _ & _ & _ & all) _]. now apply all. }
  intros all. cbv beta in all. set (total := sum_up _ _).
  assert (total == cost P clusters)%Q by apply sum_up_eq.
  destruct (Qeq_bool_spec total stated); [|intros [_ ?]; lra].
  split; [split; [|lra] | now intros e ?%all]. do 4 (split; trivial).
  intros _ (e & <- & ?)%in_map_iff. now apply all.
Qed.

End Answer.
