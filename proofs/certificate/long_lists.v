(** Lists of millions of items, handled with little stack once they are extracted. *)

From Refmsr Require Export certificate.totals.
Local Open Scope Z_scope.

Lemma rev'_rev {A} (l : list A) : rev' l = rev l.
Proof. symmetry. apply rev_alt. Qed.

Section Lists.
Context {A : Type}.
Implicit Types (l : list A).

Definition each {B} (f : A -> B) l : list B := rev' (fold_left (fun done a => f a :: done) l []).
Definition gather {B} (f : A -> list B) l : list B :=
  rev' (fold_left (fun done a => rev_append (f a) done) l []).
Definition keep (test : A -> bool) l : list A :=
  rev' (fold_left (fun done a => if test a then a :: done else done) l []).
Definition add_up (f : A -> Z) l : Z := fold_left (fun sum a => sum + f a) l 0.
Definition highest (f : A -> Z) l : Z := fold_left (fun top a => Z.max top (f a)) l 0.
Definition how_many l : Z := fold_left (fun n _ => Z.succ n) l 0.

Lemma each_map {B} (f : A -> B) l : each f l = map f l.
Proof.
  unfold each. rewrite rev'_rev. induction l using rev_ind; [easy|].
  rewrite fold_left_app, map_app. simpl. congruence.
Qed.

Lemma gather_flat_map {B} (f : A -> list B) l : gather f l = flat_map f l.
Proof.
  unfold gather. rewrite rev'_rev. induction l as [|a l IH] using rev_ind; [easy|].
  rewrite fold_left_app, flat_map_app. simpl.
  now rewrite rev_append_rev, rev_app_distr, rev_involutive, IH, app_nil_r.
Qed.

Lemma keep_filter test l : keep test l = filter test l.
Proof.
  unfold keep. rewrite rev'_rev. induction l as [|a l IH] using rev_ind; [easy|].
  rewrite fold_left_app, filter_app. simpl.
  destruct (test a); simpl; rewrite ?app_nil_r; congruence.
Qed.

Lemma add_up_total f l : add_up f l = total (map f l).
Proof.
  unfold add_up. rewrite <- Z.add_0_l. generalize 0.
  induction l as [|a l IH]; intros start; simpl; rewrite ?IH; lia.
Qed.

Lemma highest_ge f l a : In a l -> f a <= highest f l.
Proof.
  unfold highest. induction l as [|b l IH] using rev_ind; [easy|]. rewrite fold_left_app. simpl.
  intros [?%IH|[->|[]]]%in_app_iff; lia.
Qed.

Lemma highest_le f l top : 0 <= top -> (forall a, In a l -> f a <= top) -> highest f l <= top.
Proof.
  unfold highest. induction l using rev_ind; [easy|]. rewrite fold_left_app. simpl. intros.
  apply Z.max_lub; auto with datatypes.
Qed.

Lemma how_many_length l : how_many l = Z.of_nat (length l).
Proof.
  unfold how_many. induction l using rev_ind; [easy|]. rewrite fold_left_app, app_length. simpl.
  lia.
Qed.

(** The first [n] items, in reverse, and the others. *)
Fixpoint cut (n : Z) l (front : list A) : list A * list A :=
  match l with
  | a :: rest => if 0 <? n then cut (Z.pred n) rest (a :: front) else (front, l)
  | [] => (front, l)
  end.

Lemma cut_permutation l : forall n front,
  Permutation (fst (cut n l front) ++ snd (cut n l front)) (front ++ l).
Proof.
  induction l as [|a l IH]; intros n front; simpl; [easy|]. destruct (0 <? n); [|easy].
  rewrite IH. apply Permutation_middle.
Qed.

(** ** Merge sort. No proof needs the order: a wrong one could only make a check fail. *)

Variable key : A -> Z.

Fixpoint merge (one : list A) : list A -> list A -> list A :=
  fix with_one other done :=
    match one, other with
    | [], _ => rev_append done other
    | _, [] => rev_append done one
    | a :: one', b :: other' =>
        if key a <=? key b then merge one' other (a :: done) else with_one other' (b :: done)
    end.

(** The runs that wait have 1, 2, 4, ... items, or none. *)
Fixpoint carry (waiting : list (list A)) (run : list A) : list (list A) :=
  match waiting with
  | [] => [run]
  | [] :: longer => run :: longer
  | earlier :: longer => [] :: carry longer (merge earlier run [])
  end.

Definition sorted_by l : list A :=
  fold_left (fun run earlier => merge earlier run []) (fold_left (fun w a => carry w [a]) l []) [].

Lemma merge_permutation one : forall other done,
  Permutation (merge one other done) (done ++ one ++ other).
Proof.
  induction one as [|a one IH]; induction other as [|b other IH']; intros done; simpl;
    try (now rewrite rev_append_rev, <- Permutation_rev, ?app_nil_r).
  destruct (_ <=? _); [rewrite IH; apply Permutation_middle|]. simpl in IH'. rewrite IH'. simpl.
  rewrite (Permutation_middle done), perm_swap.
  apply Permutation_app_head, perm_skip, Permutation_middle.
Qed.

Lemma carry_permutation waiting : forall run,
  Permutation (concat (carry waiting run)) (run ++ concat waiting).
Proof.
  induction waiting as [|[|a earlier] longer IH]; intros run; try easy. cbn [carry concat].
  rewrite IH, merge_permutation, !app_nil_l, app_assoc.
  apply Permutation_app_tail, Permutation_app_comm.
Qed.

Lemma sorted_by_permutation l : Permutation (sorted_by l) l.
Proof.
  unfold sorted_by. transitivity (concat (fold_left (fun w a => carry w [a]) l [])).
  - induction (fold_left _ l []) as [|run runs IH] using rev_ind; [easy|].
    rewrite fold_left_app, concat_app. simpl. rewrite merge_permutation, IH, app_nil_r. simpl.
    apply Permutation_app_comm.
  - induction l as [|a l IH] using rev_ind; [easy|]. rewrite fold_left_app. simpl.
    rewrite carry_permutation, IH. apply Permutation_app_comm.
Qed.

End Lists.

Fixpoint rising (l : list Z) : bool :=
  match l with a :: (b :: _) as rest => if a <? b then rising rest else false | _ => true end.
Definition distinct (l : list Z) : bool := rising (sorted_by (fun a => a) l).

Lemma distinct_NoDup l : distinct l = true -> NoDup l.
Proof.
  unfold distinct. rewrite <- (sorted_by_permutation (fun a => a) l) at 2.
  generalize (sorted_by (fun a => a) l). clear l.
  assert (above : forall l a, rising (a :: l) = true -> rising l = true /\ forall b, In b l ->
    a < b).
  { induction l as [|b l IH]; intros a; [easy|]. cbn [rising]. destruct (Z.ltb_spec a b); [|easy].
    intros rest. split; [exact rest|]. intros c [<-|?%(IH b rest)]; lia. }
  induction l as [|a l IH]; [constructor|]. intros [?%IH larger]%above. constructor; trivial.
  intros ?%larger. lia.
Qed.

(** ** The numbers below n *)

Fixpoint span (n : positive) (from : Z) (rest : list Z) : list Z :=
  match n with
  | xH => from :: rest
  | xO half => span half from (span half (from + Zpos half) rest)
  | xI half => from :: span half (from + 1) (span half (from + 1 + Zpos half) rest)
  end.
Definition below (n : Z) : list Z := match n with Zpos n => span n 0 [] | _ => [] end.

Lemma span_seq n : forall from rest,
  span n (Z.of_nat from) rest = map Z.of_nat (seq from (Pos.to_nat n)) ++ rest.
Proof.
  induction n as [n IH|n IH|]; intros from rest; cbn [span]; [| |easy].
  - replace (Pos.to_nat n~1) with (S (Pos.to_nat n + Pos.to_nat n)) by lia.
    cbn [seq map app]. rewrite seq_app, map_app, <- app_assoc, <- !IH. repeat f_equal; lia.
  - replace (Pos.to_nat n~0) with (Pos.to_nat n + Pos.to_nat n)%nat by lia.
    rewrite seq_app, map_app, <- app_assoc, <- !IH. repeat f_equal; lia.
Qed.

Lemma below_seq n : below n = map Z.of_nat (seq 0 (Z.to_nat n)).
Proof. destruct n; trivial. simpl. now rewrite (span_seq _ 0), app_nil_r. Qed.

Lemma in_below n i : In i (below n) <-> 0 <= i < n.
Proof.
  rewrite below_seq, in_map_iff. setoid_rewrite in_seq.
  split; [intros (? & ?); lia | exists (Z.to_nat i); lia].
Qed.

Lemma below_NoDup n : NoDup (below n).
Proof.
  apply (NoDup_map_inv Z.to_nat). rewrite below_seq, map_map, (map_ext _ _ Nat2Z.id), map_id.
  apply seq_NoDup.
Qed.

(** ** A while loop, which gives up after 2 ^ [depth] rounds *)

Fixpoint loop {state result} (depth : nat) (round : state -> state + result) (s : state) :=
  match depth with
  | O => round s
  | S depth => match loop depth round s with inl s => loop depth round s | done => done end
  end.

Lemma loop_invariant {state result} (round : state -> state + result) (P : state + result -> Prop) :
  (forall s, P (inl s) -> P (round s)) -> forall depth s, P (inl s) -> P (loop depth round s).
Proof.
  intros kept. induction depth as [|depth IH]; intros s start; simpl; [auto|].
  apply IH in start. destruct (loop depth round s); auto.
Qed.
