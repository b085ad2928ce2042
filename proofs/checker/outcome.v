(** Checks in a row, each of which may end the verdict with a reason. *)

From Refmsr Require Export checker.gauge.
Export String.StringSyntax.
Local Open Scope Z_scope.

(** [Wrong] is for what is shown to be false, and [Unshown] for what is not shown to be true. *)
Inductive outcome :=
| Fine | Wrong (why : list phrase) | Unshown (why : list phrase) | Stuck (why : list phrase).

Arguments Say words%string.
Definition Count (n : Z) : phrase := Show (inject_Z n).

Notation "first ;; next" :=
  (match first with
   | Fine => next | Wrong why => Wrong why | Unshown why => Unshown why | Stuck why => Stuck why
   end)
  (at level 100, right associativity, only parsing).
Notation "'need' test 'or' failure" := (if test then Fine else failure)
  (at level 99, test at level 98, only parsing).

Fixpoint each_in_turn {A} (check : Z -> A -> outcome) (number : Z) (l : list A) : outcome :=
  match l with
  | [] => Fine
  | a :: rest => check number a ;; each_in_turn check (Z.succ number) rest
  end.

(** The outcome shows [shown] if it is fine, and refutes [claimed] if it is wrong. *)
Definition tells_of (claimed shown : Prop) (o : outcome) : Prop :=
  match o with Fine => shown | Wrong _ => ~ claimed | _ => True end.

Lemma in_turn claimed first next (P shown : Prop) :
  tells_of claimed P first -> (P -> tells_of claimed shown next) ->
    tells_of claimed shown (first ;; next).
Proof. destruct first; simpl; auto. Qed.

Lemma tells_less (claimed claimed' shown shown' : Prop) o :
  tells_of claimed' shown' o -> (claimed -> claimed') -> (shown' -> shown) ->
    tells_of claimed shown o.
Proof. destruct o; simpl; auto. Qed.

Lemma all_in_turn {A} claimed (P : A -> Prop) check l :
  (forall number a, In a l -> tells_of claimed (P a) (check number a)) ->
  forall number, tells_of claimed (forall a, In a l -> P a) (each_in_turn check number l).
Proof.
  induction l as [|a l IH]; intros all number; [easy|]. cbn [each_in_turn].
  apply in_turn with (P a); [auto with datatypes|]. intros ?.
  eapply tells_less; [apply IH; auto with datatypes | easy |]. intros ? b [<-|?]; auto.
Qed.
