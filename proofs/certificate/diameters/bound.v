(** The verifier of the format refmsr-diameters-certificate/1, as a program that Coq can run.

    It need not be read to trust its answers: [diameters_certificate_sound] covers them. *)

From Refmsr Require Export certificate.diameters.cliques.
Local Open Scope Z_scope.

Inductive question := Wide (diameter : Z) (points : list Z) | Together (first second : Z).
Inductive weighing := Weighing (demands weights : list Z) (scale : Z).

Definition width (s : question) : Z := match s with Wide r _ => r | Together _ _ => 0 end.
Definition anchors (s : question) : list Z :=
  match s with Wide _ ps => ps | Together p _ => [p] end.

(** A split that lists no points is about every cluster. *)
Definition applies (holds : Z -> bool) (ps : list Z) : bool :=
  match ps with [] => true | _ => existsb holds ps end.

(** ** What a clustering that gives the answers, and costs less than [bound], has to obey *)

Section Prices.
Variables (rows : list (list Z)) (bound : Z) (above : branch question).

Definition among (l : list Z) (p : Z) : bool := existsb (Z.eqb p) l.

(** The points that the answers [yeses] put in one cluster with [p]. *)
Fixpoint group_of (yeses : list question) : Z -> list Z :=
  match yeses with
  | [] => fun p => [p]
  | Wide _ _ :: rest => group_of rest
  | Together p q :: rest =>
      let before := group_of rest in
      if among (before p) q then before else
      let both := before p ++ before q in fun r => if among both r then both else before r
  end.

Definition parts (one other : list Z) (s : question) : bool :=
  match s with
  | Together p q => among one p && among other q || among one q && among other p
  | Wide _ _ => false
  end.

(** The least diameter of a cluster that holds both groups. *)
Definition across (one other : list Z) : Z :=
  if existsb (parts one other) (no above) then bound
  else most (flat_map (fun p => map (fun q => entry rows (Z.to_nat p) (Z.to_nat q)) other) one).

Definition nearest (ones others : list (list Z)) : Z :=
  least (flat_map (fun one => map (across one) others) ones).

Fixpoint limit_of (noes : list question) (group : list Z) : Z :=
  match noes with
  | [] => bound
  | Wide r ps :: rest =>
      if applies (among group) ps then Z.min r (limit_of rest group) else limit_of rest group
  | Together _ _ :: rest => limit_of rest group
  end.

Definition demand_at (j : Z) : question :=
  let n := Z.of_nat (length rows) in
  if j <? n then Wide 0 [j] else nth (Z.to_nat (j - n)) (yes above) (Wide 0 []).

(** A demand is met through whichever of its points is the most lenient. *)
Definition vertex_of (groups : Z -> list Z) (j weight : Z) : vertex :=
  let demand := demand_at j in
  let held := match anchors demand with [] => [[]] | ps => map groups ps end in
  Vertex (Z.to_pos (j + 1)) (Z.to_N weight) held
    (Z.max (width demand) (nearest held held)) (most (map (limit_of (no above)) held)).

(** Some cluster is [widest] wide, so any narrower one has only the rest of the bound to spend. *)
Definition price_of (widest : Z) : vertex -> vertex -> Z :=
  let spare := bound - widest in
  fun a b =>
    let plain := Z.max (nearest (choices a) (choices b)) (Z.max (floor a) (floor b)) in
    if spare <=? plain then Z.max plain widest else plain.

Definition vertices_of (js ys : list Z) : list vertex :=
  let groups := group_of (yes above) in
  map (fun e => vertex_of groups (fst e) (snd e)) (combine js ys).

Definition leaf_holds (k : nat) (leaf : weighing) : bool :=
  let (listed, weights, scale) := leaf in
  let surplus := total weights - scale * (bound - 1) - 1 in
  let table := price_of (most (map width (yes above))) in
  (0 <=? surplus) && none_overpaid table scale (surplus / Z.of_nat k) (vertices_of listed weights).

End Prices.

(** ** The tree *)

Definition is_number : Z -> bool := in_range 0 (Z.shiftl 1 16384).

Definition valid_question (n : nat) (s : question) : bool :=
  match s with
  | Wide r ps => is_number r && forallb (is_index n) ps
  | Together p q => is_index n p && is_index n q
  end.

Definition valid_weighing (n yeses : nat) (leaf : weighing) : bool :=
  let (listed, weights, scale) := leaf in
  in_range 1 (2 ^ 32) scale && forallb (is_index (n + yeses)) listed && distinct listed &&
  (length weights =? length listed)%nat && forallb is_number weights.

(** The bound that the certificate claims, in units of the matrix; [None] unless it proves it. *)
Definition confirmed_bound (rows : list (list Z)) (k : nat)
    (certificate : Z * list (node question weighing)) : option Z :=
  let (bound, nodes) := certificate in
  match read_tree (valid_question (length rows)) (valid_weighing (length rows)) nodes with
  | Some leaves =>
      if bound =? 0 then Some 0
      else if is_number bound && forallb (fun e => leaf_holds rows bound (fst e) k (snd e)) leaves
      then Some bound else None
  | None => None
  end.
