(** The verifier for diameters is sound for clusters that are lists of points, which may overlap. *)

From Refmsr Require Export certificate.diameters.tree_sound.
Local Open Scope Z_scope.

Lemma map_by_index {A B} (f : A -> B) l default :
  map (fun c => f (nth c l default)) (seq 0 (length l)) = map f l.
Proof. induction l as [|a l IH]; simpl; [easy|]. now rewrite <- seq_shift, map_map, IH. Qed.

(** A cluster is its size and its points. A point's home is the first cluster that holds it. *)
Theorem sets_refuted t distance (sets : list (Z * list Z)) left_out nodes :
  cheap t fst sets left_out ->
  (forall C p q, In C sets -> In p (snd C) -> In q (snd C) -> distance p q <= fst C) ->
  (forall p, 0 <= p < points_below t -> In p left_out \/ exists C, In C sets /\ In p (snd C)) ->
  fst (examine_diameters t distance nodes) <> Holds.
Proof.
  intros [rises few spared small cheaper] narrow covers.
  set (numbers := seq 0 (length sets)). set (set_at c := nth c sets (0, [])).
  set (home p := find (fun c => among (snd (set_at c)) p) numbers).
  assert (real : forall c, In c numbers -> In (set_at c) sets)
    by (intros c ?%in_seq; apply nth_In; lia).
  apply (diameters_refuted t distance numbers left_out home (fun c => fst (set_at c))).
  - split; auto; [unfold numbers; now rewrite seq_length|].
    now rewrite <- (map_by_index _ sets (0, [])) in cheaper.
  - intros c p q [?%real ?%among_iff]%find_some [_ ?%among_iff]%find_some. auto.
  - intros p [?|(C & (c & ? & <-)%(In_nth _ _ (0, [])) & here%among_iff)]%covers;
      [now left | right].
    destruct (home p) as [own|] eqn:found; [exists own; now apply find_some in found|].
    apply find_none with (x := c) in found;
      [unfold set_at in found; congruence | apply in_seq; lia].
Qed.
