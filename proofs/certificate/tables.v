(** Search trees, as a memory in front of a function. No proof needs their order or balance. *)

From Refmsr Require Export certificate.long_lists.
Local Open Scope Z_scope.

Section Tables.
Context {A : Type}.

Inductive memory := Blank | Fork (lower : memory) (key : Z) (value : A) (higher : memory).

(** The stored value, or else that of [f]. *)
Fixpoint get (f : Z -> A) (t : memory) (i : Z) : A :=
  match t with
  | Blank => f i
  | Fork lower key value higher =>
      match i ?= key with Lt => get f lower i | Eq => value | Gt => get f higher i end
  end.

Fixpoint put (i : Z) (new : A) (t : memory) : memory :=
  match t with
  | Blank => Fork Blank i new Blank
  | Fork lower key value higher =>
      match i ?= key with
      | Lt => Fork (put i new lower) key value higher
      | Eq => Fork lower key new higher
      | Gt => Fork lower key value (put i new higher)
      end
  end.

Lemma get_put f t i new j : get f (put i new t) j = if j =? i then new else get f t j.
Proof.
  induction t as [|lower ? key value higher ?]; simpl;
    [|destruct (Z.compare_spec i key); simpl]; destruct (Z.eqb_spec j i);
    match goal with |- context [j ?= ?b] => destruct (Z.compare_spec j b) end; trivial; lia.
Qed.

(** A tree of the first entries, whose keys should rise, and the entries that are left. *)
Fixpoint grow (depth : nat) (entries : list (Z * A)) : memory * list (Z * A) :=
  match depth with
  | O => (Blank, entries)
  | S depth =>
      match grow depth entries with
      | (lower, (key, value) :: rest) =>
          let (higher, rest) := grow depth rest in (Fork lower key value higher, rest)
      | done => done
      end
  end.
Definition stored (entries : list (Z * A)) : memory := fst (grow 32 entries).

Lemma get_stored f entries i :
  Forall (fun e => snd e = f (fst e)) entries -> get f (stored entries) i = f i.
Proof.
  set (true_to_f := Forall _). intros right.
  enough (forall depth entries, true_to_f entries ->
    get f (fst (grow depth entries)) i = f i /\ true_to_f (snd (grow depth entries))) as all
    by now apply all.
  clear. induction depth as [|depth IH]; intros entries right; [easy|]. cbn [grow].
  apply IH in right. destruct (grow depth entries) as [lower [|[key value] rest]]; [easy|].
  destruct right as [? [here later%IH]%Forall_cons_iff]. destruct (grow depth rest). simpl in *.
  destruct (Z.compare_spec i key); intuition congruence.
Qed.

Definition memorised (f : Z -> A) (keys : list Z) : memory :=
  stored (each (fun i => (i, f i)) keys).

Lemma get_memorised f keys i : get f (memorised f keys) i = f i.
Proof. apply get_stored. rewrite each_map. now apply Forall_map, Forall_forall. Qed.

Definition numbered (l : list A) : list (Z * A) :=
  rev' (snd (fold_left (fun '(i, done) a => (Z.succ i, (i, a) :: done)) l (0, []))).

Lemma numbered_last l a : numbered (l ++ [a]) = numbered l ++ [(Z.of_nat (length l), a)].
Proof.
  unfold numbered. rewrite !rev'_rev, fold_left_app. set (next := fun '(i, done) a => _).
  enough (fst (fold_left next l (0, [])) = Z.of_nat (length l)) as <-
    by now destruct (fold_left next l _).
  induction l as [|b l IH] using rev_ind; [easy|]. rewrite fold_left_app, app_length.
  destruct (fold_left next l _). simpl in *. lia.
Qed.

Lemma numbered_values l : map snd (numbered l) = l.
Proof. induction l using rev_ind; [easy|]. rewrite numbered_last, map_app. simpl. congruence. Qed.

Lemma numbered_below l default :
  numbered l = map (fun i => (i, nth (Z.to_nat i) l default)) (below (Z.of_nat (length l))).
Proof.
  rewrite below_seq, Nat2Z.id, map_map. induction l as [|a l IH] using rev_ind; [easy|].
  rewrite numbered_last, IH, app_length, seq_app, map_app. simpl. f_equal.
  - apply map_ext_in. intros i ?%in_seq. rewrite app_nth1; [easy | lia].
  - now rewrite Nat2Z.id, nth_middle.
Qed.

(** [nth], in logarithmic time. *)
Definition indexed (l : list A) (default : A) : Z -> A :=
  let (n, t) := (how_many l, stored (numbered l)) in
  let slowly i := nth (Z.to_nat i) l default in
  fun i => if i <? n then get slowly t i else default.

Lemma indexed_nth l default i : indexed l default i = nth (Z.to_nat i) l default.
Proof.
  unfold indexed. rewrite how_many_length. destruct (Z.ltb_spec i (Z.of_nat (length l))).
  - rewrite get_stored; [easy|]. rewrite (numbered_below l default).
    now apply Forall_map, Forall_forall.
  - rewrite nth_overflow; [easy | lia].
Qed.

End Tables.
Arguments memory : clear implicits.
