(** What the certificates share: one binary tree, listed in preorder. Every solution answers the
    splits in some way, and so reaches a leaf. *)

From Refmsr Require Export certificate.weights.
Local Open Scope Z_scope.

(** Of a leaf, or of a tree. A leaf that is [Open] is past a limit on work. *)
Inductive finding := Holds | Malformed | Fails | Open.
Definition holds_if (test : bool) : finding := if test then Holds else Fails.

Lemma holds_if_true test : holds_if test = Holds -> test = true.
Proof. now destruct test. Qed.

(** The format allows no deeper tree. *)
Definition most_depth := 5000.

Section Tree.
Context {split leaf : Type}.

Inductive node := Split (question : split) | Leaf (proof : leaf).

(** The splits above a node, the latest first. *)
Record branch := Branch { depth : Z; yes : list split; no : list split }.

Variables (valid_split : split -> bool) (examine : branch -> leaf -> finding).

(** [nodes] should be a whole tree for each branch in [waiting]. Returns a finding with the number
    of its node. A leaf that fails comes before one that is open. *)
Fixpoint examine_below (nodes : list node) (number : Z) (waiting : list branch) (open : option Z)
    : finding * Z :=
  match nodes, waiting with
  | [], [] => match open with None => (Holds, number) | Some earlier => (Open, earlier) end
  | Split s :: later, Branch depth yeses noes :: others =>
      if valid_split s && (depth <? most_depth) then
        let branches :=
          Branch (depth + 1) (s :: yeses) noes :: Branch (depth + 1) yeses (s :: noes) :: others in
        examine_below later (number + 1) branches open
      else (Malformed, number)
  | Leaf l :: later, above :: others =>
      match examine above l with
      | Holds => examine_below later (number + 1) others open
      | Open => examine_below later (number + 1) others (Some number)
      | bad => (bad, number)
      end
  | _, _ => (Malformed, number)
  end.

Definition examine_tree (nodes : list node) := examine_below nodes 0 [Branch 0 [] []] None.

(** How some solution answers each split. *)
Variable answer : split -> bool.

Definition given (above : branch) : Prop :=
  Forall (fun s => valid_split s = true /\ answer s = true) (yes above) /\
  Forall (fun s => valid_split s = true /\ answer s = false) (no above).

Hypothesis refuted : forall above l, given above -> examine above l <> Holds.

Lemma refuted_below nodes : forall number waiting open,
  Exists given waiting \/ open <> None -> fst (examine_below nodes number waiting open) <> Holds.
Proof.
  induction nodes as [|[s|l] later IH]; intros number [|above others] open; try easy;
    cbn [examine_below].
  - rewrite Exists_nil. destruct open; [easy | tauto].
  - destruct above as [depth yeses noes]. destruct (valid_split s) eqn:valid, (_ <? _); try easy.
    intros here. apply IH. rewrite !Exists_cons in *. unfold given in *. cbn [yes no] in *.
    rewrite !Forall_cons_iff. destruct (answer s); tauto.
  - rewrite Exists_cons. specialize (refuted above l).
    destruct (examine above l); try easy; intros ?; apply IH; [tauto | now right].
Qed.

Lemma tree_refuted nodes : fst (examine_tree nodes) <> Holds.
Proof. apply refuted_below. left. left. split; constructor. Qed.

End Tree.
Arguments node : clear implicits.
Arguments branch : clear implicits.

(** Demand j asks for point j, and from n on for what the yeses ask, from the root down. *)
Definition demand_at {split} (n : Z) (of_point : Z -> split) (above : branch split) : Z -> split :=
  let added := indexed (rev' (yes above)) (of_point 0) in
  fun j => if j <? n then of_point j else added (j - n).

Lemma demand_at_cases {split} n of_point (above : branch split) j :
  0 <= j < n + how_many (yes above) ->
  j < n /\ demand_at n of_point above j = of_point j \/
    In (demand_at n of_point above j) (yes above).
Proof.
  unfold demand_at. rewrite how_many_length. intros ?.
  destruct (Z.ltb_spec j n); [now left | right].
  rewrite indexed_nth, rev'_rev. apply in_rev, nth_In. rewrite rev_length. lia.
Qed.
