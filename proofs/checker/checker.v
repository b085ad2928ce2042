(** The whole verdict, from the text of an instance and of a result. This is what is extracted. *)

From Refmsr Require Export checker.answer checker.graph checker.matrix checker.points.
From Refmsr Require Export checker.results.
Local Open Scope Z_scope.

(** No more are read. A graph states its size, so a short file could ask for any amount. *)
Definition most_points := 2000000.

(** The means of measuring distances in [X], or why it is no instance. *)
Definition gauge_for (h : hints) (X : instance) : reading gauge :=
  let refuse why := inr [Say why] in
  let on_grid made :=
    match common_denominator (table X) with
    | Some den => made den
    | None => refuse "its numbers have too many digits"%string
    end in
  if Qle_bool (step X) 0 then refuse "the step must be positive"%string else
  match kind X with
  | Matrix =>
      if is_matrix X then inl (matrix_gauge X)
      else refuse "a matrix must be a square or a lower triangle, with no negative entry"%string
  | Points measure nearest divisor =>
      if Qle_bool divisor 0 then refuse "the divisor must be positive"%string
      else if is_cloud X then on_grid (fun den => inl (points_gauge X measure nearest divisor den))
      else refuse "all points must have the same number of coordinates"%string
  | Graph n =>
      if forallb (is_edge n) (table X) then on_grid (fun den =>
        let G := graph_gauge h X n den in
        if exact_from G 0 then inl G else refuse "the graph is not connected"%string)
      else refuse
        "an edge must be two vertices, numbered from 0, and a length that is not negative"%string
  end.

Definition count_points (X : instance) : Z :=
  match kind X with Graph n => n | _ => how_many (table X) end.

Definition is_in_space (X : instance) : bool :=
  match kind X with Points Euclidean _ divisor => Qeq_bool divisor 1 | _ => false end.

Section Verdict.
Variables (c : claim) (left_out : list Z) (proof : reading (option certificate)) (n : Z).

(** What a result may say, and [checker_statement] does not speak of: which points are left out,
    and that a clustering is optimal where there is none. *)
Definition check_the_rest : outcome :=
  match answer c, left_out with
  | None, [] =>
      need negb (optimal c)
        or Unshown [Say "there is no clustering, so none is optimal or within a ratio"]
  | None, _ => Unshown [Say "there is no clustering, so there are no outliers"]
  | Some (listed, _), _ =>
      let all := rev_append left_out (gather (fun e => members (fst e)) listed) in
      let are_new := match left_out with [] => true | _ => distinct all end in
      need (how_many all =? n) && forallb (is_index n) left_out && are_new
        or Unshown [Say "the outliers must be the points that are in no cluster"]
  end.

(** A coarse rounding would make any clustering optimal. It may be the step, or add at most one
    part in 100,000 to the cost. *)
Definition check_rounding (own_step : Q) (w : prices) : outcome :=
  let added := Z.min (k (about c)) n * last_unit w (Qceiling (stated_cost c / coin w)) in
  need Qle_bool (rounding c) own_step ||
    Qle_bool (inject_Z (100000 * added) * coin w) (stated_cost c)
    or Unshown [Say "the radii are not rounded to a step that is fine enough"].

(** Bounds count in powers of the unit, and reach the cap's price if nothing is said to fit. *)
Definition has_short_bounds (unit : Q) : bool :=
  has_short_price (about c) unit &&
  match cap (terms (about c)), infeasible c with
  | Some most, true => has_short_price (about c) (inject_Z (Qceiling most))
  | _, _ => true
  end.

(** [G] counts in [unit]s, and [own_step] is the step of the instance as it was given. *)
Definition verdict_on (G : gauge) (own_step unit : Q) (exact : bool) (row_at : Z -> list Q) :
  verdict :=
  match (if has_short_bounds unit then in_coins (terms (about c)) unit else None) with
  | None => Unreadable [Say "the result: its power of the step or of the cap is too long"]
  | Some w =>
      match check_answer G n own_step row_at c with
      | Wrong why => Defective c why
      | Unshown why => Unproven why
      | Stuck why => Undecided why
      | Fine =>
          match
            check_the_rest ;; check_rounding own_step w ;;
            match proof with
            | inl proof => check_bounds G n unit exact c w proof
            | inr why => Unshown why
            end
          with
          | Fine => Confirmed c
          | Stuck why => Undecided why
          | Wrong why | Unshown why => Unproven why
          end
      end
  end.

(** Free radii are measured on the table itself, and bounded on its halved distances. *)
Definition verdict_for (h : hints) (X : instance) : verdict :=
  let refuse why := Unreadable (Say "the instance: " :: why) in
  if negb (in_range 1 most_points n)
  then refuse [Say "it must have from 1 to "; Count most_points; Say " points"]
  else if is_free (goal (about c)) then
    if negb (is_in_space X)
    then refuse [Say "free centres need coordinates with Euclidean distances"]
    else if Qle_bool (rounding c) 0 then Unproven [Say "the rounding of the radii must be positive"]
    else match gauge_for h (halved X (rounding c)) with
         | inl G =>
             verdict_on G (step X) (rounding c) (is_even_line X (rounding c)) (indexed (table X) [])
         | inr why => refuse why
         end
  else if negb (Qeq_bool (rounding c) 0) then Unproven [Say "only free radii are rounded"]
  else let own_step := step X in
       match gauge_for h X with
       | inl G => verdict_on G own_step own_step true (fun _ => [])
       | inr why => refuse why
       end.
End Verdict.

Definition check (h : hints) (input result : text) : verdict :=
  match read_result result with
  | inr why => Unreadable (Say "the result: " :: why)
  | inl (c, left_out, proof) =>
      match read_instance input with
      | Start => Unreadable [Say "the instance is empty"]
      | BadLine line =>
          Unreadable
            [Say "the instance: line "; Count line; Say " is neither its heading nor numbers"]
      | Rows X => verdict_for c left_out proof (count_points X) h X
      end
  end.

(** ** Soundness *)

Lemma gauge_for_gauges h X G : gauge_for h X = inl G -> (0 < step X)%Q /\ gauges X G.
Proof.
  unfold gauge_for. destruct (Qle_bool_spec (step X) 0); [easy|]. intros made. split; trivial.
  revert made. destruct (kind X) as [|n|measure nearest divisor] eqn:shape.
  - destruct (is_matrix X); [intros [= <-] | easy]. now apply matrix_gauges.
  - destruct (forallb _ _) eqn:?, (common_denominator (table X)) eqn:?; try easy.
    destruct (exact_from _ 0); [intros [= <-] | easy]. now apply graph_gauges.
  - destruct (Qle_bool_spec divisor 0), (is_cloud X) eqn:?, (common_denominator (table X)) eqn:?;
      try easy.
    intros [= <-]. now apply points_gauges.
Qed.

Definition is_true_of (X : instance) (c : claim) (v : verdict) : Prop :=
  match v with
  | Confirmed c' => c' = c /\ right_answer X c /\ right_sizes X c /\ right_bounds X c
  | Defective c' _ => c' = c /\ ~ right_answer X c
  | _ => True
  end.

Lemma verdict_on_is_true X c left_out proof n G own_step unit exact row_at :
  tells_of (right_answer X c) (right_answer X c /\
    right_sizes X c) (check_answer G n own_step row_at c) ->
  (forall w proof, in_coins (terms (about c)) unit = Some w ->
    check_bounds G n unit exact c w proof = Fine -> right_bounds X c) ->
  is_true_of X c (verdict_on c left_out proof n G own_step unit exact row_at).
Proof.
  intros answered bounded. unfold verdict_on. destruct (has_short_bounds _ _); [|easy].
  destruct (in_coins _ _) as [w|]; [|easy].
  destruct (check_answer _ _ _ _ _); try easy. destruct (check_the_rest _ _ _); try easy.
  destruct (check_rounding _ _ _ _); try easy. destruct proof as [proof|]; [|easy].
  specialize (bounded w proof eq_refl). destruct (check_bounds _ _ _ _ _ _ _); simpl in *; tauto.
Qed.

Lemma verdict_for_is_true h X c left_out proof :
  is_true_of X c (verdict_for c left_out proof (count_points X) h X).
Proof.
  assert (counted : count_points X = point_count X)
    by (unfold count_points; now rewrite how_many_length).
  unfold verdict_for.
  destruct (in_range _ _ _) eqn:some; [apply in_range_iff in some; cbn [negb] | easy].
  destruct (is_free _) eqn:free.
  - destruct (is_in_space X) eqn:spatial; [cbn [negb] | easy].
    destruct (Qle_bool_spec (rounding c) 0); [easy|].
    destruct (gauge_for _ _) as [G|] eqn:made; [apply gauge_for_gauges in made as [_ ?] | easy].
    apply verdict_on_is_true.
    + apply answer_is_checked; trivial; [lra|]. unfold is_equipped. rewrite free. intros p.
      apply indexed_nth.
    + intros w proof' ?. apply bounds_are_checked; rewrite ?free; trivial; [lia|].
      unfold is_in_space, point_count in *. now destruct (kind X).
  - destruct (Qeq_bool_spec (rounding c) 0); [cbn [negb] | easy].
    destruct (gauge_for _ _) as [G|] eqn:made; [apply gauge_for_gauges in made as [? ?] | easy].
    apply verdict_on_is_true.
    + apply answer_is_checked; trivial; [lra | unfold is_equipped; now rewrite free].
    + intros w proof' ?. apply bounds_are_checked; rewrite ?free; auto. lia.
Qed.

Theorem checker_sound : checker_statement claim_in check.
Proof.
  intros h input result. unfold check, claim_in.
  destruct (read_result result) as [[[c left_out] proof]|]; [|easy].
  destruct (read_instance input) as [|X|]; try easy.
  pose proof (verdict_for_is_true h X c left_out proof) as sound.
  destruct (verdict_for _ _ _ _ _ _); try easy; destruct sound as [-> ?]; eauto.
Qed.
