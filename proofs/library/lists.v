(** Facts about lists that the standard library lacks. *)

From Refmsr Require Export library.sums.

Section Lists.
Context {A : Type}.
Implicit Types (l : list A) (R : A -> A -> Prop) (p : A -> bool).

Lemma existsb_false p l : existsb p l = false <-> forall a, In a l -> p a = false.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. rewrite orb_false_iff, IH.
  split; [intros [? ?] b [<-|?] | ]; auto.
Qed.

Lemma filter_permutation p l : Permutation (filter p l ++ filter (fun a => negb (p a)) l) l.
Proof.
  induction l as [|a l IH]; simpl; [constructor|].
  destruct (p a); simpl; [|rewrite <- Permutation_middle]; now constructor.
Qed.

Lemma member_first (a : A) l : In a l -> exists others, Permutation l (a :: others).
Proof.
  intros (before & after & ->)%in_split. exists (before ++ after). symmetry.
  apply Permutation_middle.
Qed.

Lemma pairs_cons R a l :
  ForallOrdPairs R (a :: l) <-> (forall b, In b l -> R a b) /\ ForallOrdPairs R l.
Proof. rewrite <- Forall_forall. split; [now inversion 1 | now constructor]. Qed.

Lemma pairs_app R l l' :
  ForallOrdPairs R (l ++ l') <->
  ForallOrdPairs R l /\ ForallOrdPairs R l' /\ forall a b, In a l -> In b l' -> R a b.
Proof.
  induction l as [|a l IH]; simpl; [intuition constructor|].
  rewrite !pairs_cons, IH. setoid_rewrite in_app_iff. intuition (subst; auto).
Qed.

Lemma pairs_permutation R l l' :
  (forall a b, R a b -> R b a) -> Permutation l l' -> ForallOrdPairs R l -> ForallOrdPairs R l'.
Proof.
  intros symmetric. induction 1 as [|a l l' same| |]; rewrite ?pairs_cons; auto.
  - setoid_rewrite <- same at 1. tauto.
  - simpl. intuition (subst; auto).
Qed.

Lemma pairs_weaken R (R' : A -> A -> Prop) l :
  (forall a b, In a l -> In b l -> R a b -> R' a b) -> ForallOrdPairs R l -> ForallOrdPairs R' l.
Proof.
  induction l as [|a l IH]; [constructor|]. rewrite !pairs_cons. intros implies [first rest].
  split; auto 6 with datatypes.
Qed.

Lemma pairs_filter R p l : ForallOrdPairs R l -> ForallOrdPairs R (filter p l).
Proof.
  induction l as [|a l IH]; [constructor|]. intros [first rest%IH]%pairs_cons. simpl.
  destruct (p a); [|exact rest]. apply pairs_cons. split; [|exact rest].
  intros b [? _]%filter_In. auto.
Qed.

Lemma all_or_one (P R : A -> Prop) l :
  (forall a, In a l -> P a \/ R a) -> (forall a, In a l -> P a) \/ exists a, In a l /\ R a.
Proof.
  induction l as [|a l IH]; [now left|]. intros cases.
  destruct IH as [all | (b & ? & ?)]; [auto with datatypes | | eauto with datatypes].
  destruct (cases a); [now left | left; intros b [<-|?]; auto | eauto with datatypes].
Qed.

(** Sorted by non-increasing [key], with ties in any order. *)
Definition descending (key : A -> Q) : list A -> Prop := ForallOrdPairs (fun a b => key b <= key a).

Lemma sort_exists key l : exists sorted, Permutation l sorted /\ descending key sorted.
Proof.
  remember (length l) as n eqn:size. revert l size. induction n as [|n IH]; intros l size.
  - destruct l; [|easy]. exists []. split; constructor.
  - destruct (maximum_exists key l) as (a & (others & same)%member_first & top); [now destruct l|].
    destruct (IH others) as (sorted & same' & order).
    { apply Permutation_length in same. simpl in same. lia. }
    exists (a :: sorted). rewrite same' in same. split; [exact same|].
    apply pairs_cons. split; [|exact order]. intros b Hb. apply top. rewrite same. now right.
Qed.

End Lists.

(** Everything in [l] has a hole, and no two share one. *)
Lemma pigeonhole {A B} (sits : A -> B -> Prop) l : forall holes,
  (forall a, In a l -> exists h, In h holes /\ sits a h) ->
  ForallOrdPairs (fun a b => forall h, In h holes -> sits a h -> ~ sits b h) l ->
  (length l <= length holes)%nat.
Proof.
  induction l as [|a l IH]; [simpl; lia|]. intros holes housed [alone apart]%pairs_cons.
  destruct (housed a) as (h & Hh & own); [now left|].
  destruct (member_first h holes Hh) as [others same]. rewrite same. apply le_n_S, IH.
  - intros b Hb. destruct (housed b) as (h' & Hh' & ?); [now right|]. rewrite same in Hh'.
    destruct Hh' as [<-|?]; [now destruct (alone b Hb h) | eauto].
  - revert apart. apply pairs_weaken. intros b c _ _ apart h' ?. apply apart. rewrite same.
    now right.
Qed.
