(** The lists of [n] letters from an alphabet, and how many there are. *)

From Refmsr Require Export statements.

Fixpoint words {A} (alphabet : list A) (n : nat) : list (list A) :=
  match n with
  | O => [[]]
  | S m => map (fun '(a, word) => a :: word) (list_prod alphabet (words alphabet m))
  end.

Lemma in_words {A} (alphabet word : list A) :
  incl word alphabet -> In word (words alphabet (length word)).
Proof.
  induction word as [|a word IH]; simpl; [auto|]. intros [? ?]%incl_cons_inv.
  apply in_map_iff. exists (a, word). auto using in_prod.
Qed.

Lemma few_words {A} (alphabet : list A) n l : NoDup l ->
  (forall word, In word l -> length word = n /\ incl word alphabet) ->
  (length l <= length alphabet ^ n)%nat.
Proof.
  intros distinct spelled. replace (length alphabet ^ n)%nat with (length (words alphabet n)).
  - apply (NoDup_incl_length distinct). intros word [<- ?]%spelled. now apply in_words.
  - clear. induction n; simpl; [|rewrite map_length, prod_length]; congruence.
Qed.
