(** Taking typed values out of JSON. A failure names the field, and what it should have been. *)

From Refmsr Require Export checker.json.
Local Open Scope Z_scope.

Definition reading (A : Type) := (A + list phrase)%type.
Definition reader (A : Type) := json -> reading A.

Notation "'read' x <- first 'in' next" := (match first with inl x => next | inr why => inr why end)
  (at level 200, x pattern, first at level 100, only parsing).

Definition must_be {A} (what : String.string) : reading A := inr [Say "must be "; Say what].
Arguments must_be {A} what%string.

Definition an_integer : reader Z :=
  fun v => match v with Whole n => inl n | _ => must_be "an integer" end.
(** A field that is missing is read as [Null], so a missing flag is false. *)
Definition a_flag : reader bool :=
  fun v => match v with Flag b => inl b | Null => inl false | _ => must_be "true or false" end.

Definition a_number : reader Q := fun v =>
  match v with
  | Whole n => inl (inject_Z n)
  | Text s =>
      match number (String.list_byte_of_string s) with
      | Some x => inl x
      | None => must_be "a number"
      end
  | _ => must_be "a number"
  end.

Definition one_of {A} (choices : list (String.string * A)) : reader A := fun v =>
  match find (fun e => match v with Text s => String.eqb s (fst e) | _ => false end) choices with
  | Some e => inl (snd e)
  | None => must_be (String.concat " or "%string (map fst choices))
  end.

Definition maybe {A} (inner : reader A) : reader (option A) := fun v =>
  match v with Null => inl None | _ => read x <- inner v in inl (Some x) end.
Definition or_else {A} (default : A) (inner : reader A) : reader A :=
  fun v => match v with Null => inl default | _ => inner v end.

Fixpoint read_items {A} (inner : reader A) (l : list json) (done : list A) : reading (list A) :=
  match l with
  | [] => inl (rev' done)
  | v :: rest =>
      match inner v with
      | inl x => read_items inner rest (x :: done)
      | inr why => inr (Say "item " :: Count (how_many done) :: Say ": " :: why)
      end
  end.
Definition a_list {A} (inner : reader A) : reader (list A) :=
  fun v => match v with Items l => read_items inner l [] | _ => must_be "a list" end.

(** A key with an escape could be another spelling of this one, so it is refused like a repeat. *)
Definition field {A} (key : String.string) (inner : reader A) : reader A := fun v =>
  let could_be e :=
    String.eqb (fst e) key ||
    existsb (fun c => match c with "\"%byte => true | _ => false end)
      (String.list_byte_of_string (fst e)) in
  let named found :=
    match found with inr why => inr (Say """" :: Say key :: Say """ " :: why) | good => good end in
  match v with
  | Fields l =>
      named match keep could_be l with
      | [] => inner Null
      | [(spelled, value)] =>
          if String.eqb spelled key then inner value else must_be "among keys that have no escapes"
      | _ => must_be "given once, among keys that have no escapes"
      end
  | _ => must_be "an object"
  end.
Arguments field {A} key%string inner v.

(** Whether an object has these keys, with values that are not null, and no others. *)
Definition has_just (keys : list String.string) (v : json) : bool :=
  match v with
  | Fields l =>
      (how_many l =? how_many keys) &&
      forallb (fun key =>
        existsb (fun e => match snd e with Null => false | _ => String.eqb (fst e) key end) l) keys
  | _ => false
  end.
