(** Distances that are given as a matrix. *)

From Refmsr Require Export checker.gauge.
Local Open Scope Z_scope.

Section Matrix.
Variable X : instance.

(** A square, or a lower triangle with its diagonal, with no negative entry. *)
Definition is_matrix : bool :=
  let (n, rows) := (how_many (table X), numbered (table X)) in
  (forallb (fun e => how_many (snd e) =? n) rows ||
   forallb (fun e => how_many (snd e) =? fst e + 1) rows) &&
  forallb (forallb (Qle_bool 0)) (table X).

Definition matrix_distance : Z -> Z -> Z :=
  let unit := step X in
  let in_steps row := indexed (each (fun x => Qceiling (x / unit)) row) (Qceiling (0 / unit)) in
  let row_at := indexed (each in_steps (table X)) (in_steps []) in
  fun p => let own := row_at p in fun q => Z.max 0 (Z.max (own q) (row_at q p)).

Definition matrix_gauge : gauge :=
  let (n, from) := (how_many (table X), matrix_distance) in
  let wider steps points p :=
    let row := from p in
    option_map (pair p) (find (fun q => (q <=? p) && (steps <? row q)) points) in
  Gauge (fun p => Some (from p)) (fun points steps => first_some (wider steps points) points)
    (fun _ _ => without_boxes n from).

Hypothesis shape : kind X = Matrix.
Hypothesis positive : (0 < step X)%Q.

Lemma matrix_row p q steps : reaches X steps p q <-> matrix_distance p q <= steps.
Proof.
  unfold reaches, matrix_distance, row. rewrite shape, !indexed_nth, each_map.
  rewrite !(map_nth (fun row => indexed _ _)), !indexed_nth, !each_map.
  now rewrite !(map_nth (fun x => Qceiling (x / step X))), !Z.max_lub_iff, !ceiling_iff.
Qed.

Theorem matrix_gauges : gauges X matrix_gauge.
Proof.
  split; cbn [matrix_gauge exact_from wider_than ruler_for].
  - intros p f _ [= <-] q steps _. apply matrix_row.
  - intros steps points _ _ none.
    assert (half : forall p q, In p points -> In q points -> q <= p -> reaches X steps p q).
    { intros p q Hp%(first_some_none _ _ none) Hq ?. destruct (find _ _) eqn:found in Hp; [easy|].
      apply find_none with (x := q) in found; trivial. apply matrix_row. lia. }
    intros p q ? ?. destruct (Z.le_ge_cases q p); auto using reaches_symmetric.
  - intros _. unfold point_count. rewrite shape, how_many_length. apply without_boxes_surveys.
  - intros _ _ steps p q _ _. apply matrix_row.
Qed.

End Matrix.
