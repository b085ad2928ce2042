(** What the certificates share: one binary tree, listed in preorder. Every solution answers the
    splits in some way, and so reaches a leaf. *)

From Refmsr Require Export certificate.totals.
Local Open Scope Z_scope.

Definition in_range (low high value : Z) : bool := (low <=? value) && (value <=? high).
Definition is_index (size : nat) (i : Z) : bool := in_range 0 (Z.of_nat size - 1) i.
Fixpoint distinct (l : list Z) : bool :=
  match l with [] => true | i :: rest => negb (existsb (Z.eqb i) rest) && distinct rest end.

Section Tree.
Context {split leaf : Type}.

Inductive node := Split (question : split) | Leaf (proof : leaf).

(** The splits above a node. The yeses are in order from the root down. *)
Record branch := Branch { yes : list split; no : list split }.

(** A leaf may name the demand of each "yes" above it, so [valid_leaf] gets their number. *)
Variables (valid_split : split -> bool) (valid_leaf : nat -> leaf -> bool).

(** The leaves, if [nodes] is one whole, valid tree for each depth and branch in [waiting]. *)
Fixpoint leaves_below (nodes : list node) (waiting : list (Z * branch))
    : option (list (branch * leaf)) :=
  match nodes, waiting with
  | [], [] => Some []
  | first :: later, (depth, Branch yeses noes) :: others =>
      if depth <=? 5000 then
        match first with
        | Split s =>
            if valid_split s then
              leaves_below later ((depth + 1, Branch (yeses ++ [s]) noes) ::
                                  (depth + 1, Branch yeses (s :: noes)) :: others)
            else None
        | Leaf l =>
            if valid_leaf (length yeses) l
            then option_map (cons (Branch yeses noes, l)) (leaves_below later others)
            else None
        end
      else None
  | _, _ => None
  end.

Definition read_tree (nodes : list node) := leaves_below nodes [(0, Branch [] [])].

(** How some solution answers each split. *)
Variable answer : split -> bool.

Definition given (above : branch) : Prop :=
  Forall (fun s => answer s = true) (yes above) /\ Forall (fun s => answer s = false) (no above).

Definition reached (leaves : list (branch * leaf)) : Prop :=
  exists above l, In (above, l) leaves /\ given above /\ valid_leaf (length (yes above)) l = true.

Lemma reached_below nodes : forall waiting leaves,
  leaves_below nodes waiting = Some leaves -> Exists given (map snd waiting) -> reached leaves.
Proof.
  induction nodes as [|first later IH]; intros [|[depth [yeses noes]] others] leaves;
    try discriminate; [now inversion 2|].
  cbn [leaves_below map snd]. destruct (_ <=? _); [|discriminate]. rewrite Exists_cons.
  destruct first as [s|l].
  - destruct (valid_split s); [|discriminate]. intros rest here. apply (IH _ _ rest).
    cbn [map snd]. rewrite !Exists_cons. unfold given in *. cbn [yes no] in *.
    rewrite !Forall_app, !Forall_cons_iff. destruct (answer s); intuition constructor.
  - destruct (valid_leaf _ l) eqn:valid; [|discriminate]. specialize (IH others).
    destruct (leaves_below later others) as [rest|]; [|discriminate].
    intros [= <-] [here | (above & l' & ? & ?)%(IH rest eq_refl)].
    + exists (Branch yeses noes), l. auto with datatypes.
    + exists above, l'. auto with datatypes.
Qed.

Lemma some_leaf_reached nodes leaves : read_tree nodes = Some leaves -> reached leaves.
Proof. intros read. apply (reached_below _ _ _ read). left. split; constructor. Qed.

End Tree.
Arguments node : clear implicits.
Arguments branch : clear implicits.

Lemma in_range_iff low high value : in_range low high value = true <-> low <= value <= high.
Proof. unfold in_range. now rewrite andb_true_iff, !Z.leb_le. Qed.
