(** JSON, read a byte at a time with a stack of its own, so that no depth of nesting overflows. *)

From Refmsr Require Export checker.outcome.
Local Open Scope Z_scope.

(** A string keeps its escapes. A number with a point or an exponent is kept as its text. *)
Inductive json :=
| Null | Flag (b : bool) | Whole (n : Z) | Text (s : String.string)
| Items (l : list json) | Fields (l : list (String.string * json)).

(** A list or an object that is still open, with its entries so far, the latest first. *)
Inductive frame :=
| InItems (done : list json)
| InFields (done : list (String.string * json)) (key : String.string).
Inductive expecting :=
| Value | ValueOrEnd | Key | KeyOrEnd | Colon | CommaOrEnd | Complete (v : json) | Broken.
Inductive token := Mark (c : Byte.byte) | Quoted (s : String.string) | Bare (w : word).

Definition finish (v : json) (stack : list frame) : expecting * list frame :=
  match stack with
  | [] => (Complete v, [])
  | InItems done :: outer => (CommaOrEnd, InItems (v :: done) :: outer)
  | InFields done key :: outer => (CommaOrEnd, InFields ((key, v) :: done) key :: outer)
  end.

Definition bare_value (w : word) : option json :=
  let (sign, rest) := signed w in
  match digits rest 0 0 with
  | (n, Zpos _, []) => Some (Whole (sign * n))
  | _ =>
      match number w with
      | Some _ => Some (Text (String.string_of_list_byte w))
      | None => choice w [("null", Null); ("true", Flag true); ("false", Flag false)]%string
      end
  end.

Definition closing (c : Byte.byte) (stack : list frame) : expecting * list frame :=
  match stack with
  | InItems done :: outer =>
      match c with "]"%byte => finish (Items (rev' done)) outer | _ => (Broken, []) end
  | InFields done _ :: outer =>
      match c with "}"%byte => finish (Fields done) outer | _ => (Broken, []) end
  | [] => (Broken, [])
  end.

Definition take_token (so_far : expecting * list frame) (next : token) : expecting * list frame :=
  let (wanted, stack) := so_far in
  match wanted, next, stack with
  | (Value | ValueOrEnd), Quoted s, _ => finish (Text s) stack
  | (Value | ValueOrEnd), Bare w, _ =>
      match bare_value w with Some v => finish v stack | None => (Broken, []) end
  | (Value | ValueOrEnd), Mark c, _ =>
      match c with
      | "["%byte => (ValueOrEnd, InItems [] :: stack)
      | "{"%byte => (KeyOrEnd, InFields [] ""%string :: stack)
      | _ => match wanted with ValueOrEnd => closing c stack | _ => (Broken, []) end
      end
  | (Key | KeyOrEnd), Quoted key, InFields done _ :: outer => (Colon, InFields done key :: outer)
  | KeyOrEnd, Mark c, _ => closing c stack
  | Colon, Mark c, _ => match c with ":"%byte => (Value, stack) | _ => (Broken, []) end
  | CommaOrEnd, Mark c, inner :: _ =>
      match c with
      | ","%byte => (match inner with InItems _ => Value | _ => Key end, stack)
      | _ => closing c stack
      end
  | _, _, _ => (Broken, [])
  end.

Inductive quoting := Outside | Inside | Escaped.
Record scanner := Scanner {
  parsed : expecting * list frame; at_line : Z; quote : quoting; pending : word }.

Definition scan (here : scanner) (c : Byte.byte) : scanner :=
  let (parsed, line, quote, pending) := here in
  let ended _ :=
    match pending with [] => parsed | _ => take_token parsed (Bare (rev' pending)) end in
  match fst parsed, quote with
  | Broken, _ => here
  | _, Escaped => Scanner parsed line Inside (c :: pending)
  | _, Inside =>
      match c with
      | """"%byte =>
          Scanner (take_token parsed (Quoted (String.string_of_list_byte (rev' pending))))
            line Outside []
      | "\"%byte => Scanner parsed line Escaped (c :: pending)
      | _ => Scanner parsed line Inside (c :: pending)
      end
  | _, Outside =>
      match c with
      | "010" => Scanner (ended tt) (Z.succ line) Outside []
      | " " | "009" | "013" => Scanner (ended tt) line Outside []
      | """" => Scanner (ended tt) line Inside []
      | "[" | "]" | "{" | "}" | "," | ":" =>
          Scanner (take_token (ended tt) (Mark c)) line Outside []
      | _ => Scanner parsed line Outside (c :: pending)
      end%byte
  end.

(** The value, or the line at which the text is no longer JSON. *)
Definition read_json (file : text) : json + Z :=
  match scan (over_bytes scan file (Scanner (Value, []) 1 Outside [])) " "%byte with
  | Scanner (Complete v, _) _ Outside _ => inl v
  | stopped => inr (at_line stopped)
  end.
