(** Every clustering reaches some leaf, so the verifier for diameters is sound. *)

From Refmsr Require Export certificate.diameters.leaf_sound certificate.units.

(** A point's home is the first cluster that holds it. *)
Definition first_home (clusters : list (list nat)) (p : Z) : option nat :=
  find (fun c => existsb (Nat.eqb (Z.to_nat p)) (nth c clusters [])) (seq 0 (length clusters)).

Lemma first_home_holds clusters p c : first_home clusters p = Some c ->
  (c < length clusters)%nat /\ In (Z.to_nat p) (nth c clusters []).
Proof. now intros [[_ ?]%in_seq (_ & ? & <-%Nat.eqb_eq)%existsb_exists]%find_some. Qed.

Lemma first_home_exists clusters p : In (Z.to_nat p) (concat clusters) ->
  exists c, In c (seq 0 (length clusters)) /\ first_home clusters p = Some c.
Proof.
  intros (C & (c & ? & <-)%(In_nth _ _ []) & ?)%in_concat.
  destruct (first_home clusters p) as [own|] eqn:found.
  - exists own. now apply find_some in found.
  - apply find_none with (x := c), not_true_iff_false in found; [|apply in_seq; lia].
    destruct found. apply existsb_exists. eauto using Nat.eqb_refl.
Qed.

Lemma map_by_index {A B} (f : A -> B) l default :
  map (fun c => f (nth c l default)) (seq 0 (length l)) = map f l.
Proof. induction l as [|a l IH]; simpl; [easy|]. now rewrite <- seq_shift, map_map, IH. Qed.

Theorem diameters_certificate_sound : sound_for_diameters confirmed_bound.
Proof.
  intros unit rows k [claimed nodes] bound positive confirmed space clusters (few & covers & valid).
  apply sum_in_units; [exact positive|]. rewrite <- (map_by_index _ clusters []).
  set (size := fun c => in_units unit _).
  assert (nonneg : forall c, (0 <= size c)%Z).
  { intros. now apply in_units_nonneg, largest_nonneg. }
  unfold confirmed_bound in confirmed. destruct (read_tree _ _ _) as [leaves|] eqn:read; [|easy].
  destruct (claimed =? 0)%Z.
  { injection confirmed as <-. apply total_nonneg. now intros _ (c & <- & _)%in_map_iff. }
  destruct (_ && _) eqn:checked in confirmed; [injection confirmed as -> | easy].
  rewrite andb_true_iff, forallb_forall in checked. apply Z.nlt_ge. intros cheap.
  apply (some_leaf_reached _ _ (answer_to (seq 0 (length clusters)) (first_home clusters) size))
    in read as (above & leaf & holds%checked & answered & formed).
  eapply (leaf_refutes rows _ (first_home clusters)) in holds; eauto; [| |now rewrite seq_length].
  - intros p ?. apply first_home_exists, covers, in_seq. lia.
  - intros c p q [within Hp]%first_home_holds [_ Hq]%first_home_holds.
    apply (nth_In _ []) in within.
    apply entry_in_units; [exact positive | | | now apply (@diameter_ge space)];
      apply valid, in_concat; eauto.
Qed.
