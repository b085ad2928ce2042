(** The search for a set of demands that weighs more than an excess above its price.

    Pairs of demands are made to clash, the dearest first. A set is a clique until its dearest pair
    has had its turn, so it lies among the demands that clash with neither of that pair. *)

From Coq Require Import FMapPositive MSetPositive Mergesort Orders.
From Refmsr Require Export certificate.tree.
Local Open Scope Z_scope.

(** A demand of a leaf. A cluster that meets it holds one of the groups of points in [choices],
    and has a diameter of at least [floor] and below [ceiling]. *)
Record vertex :=
  Vertex { label : positive; worth : N; choices : list (list Z); floor : Z; ceiling : Z }.

Module ByPrice <: TotalLeBool.
  Definition t := (Z * (vertex * vertex))%type.
  Definition leb (a b : t) : bool := fst b <=? fst a.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb. rewrite !Z.leb_le. lia. Qed.
End ByPrice.
Module Dearest := Sort ByPrice.

(** ** The heaviest clique *)

Section Clique.
Variable clash : vertex -> vertex -> bool.

(** A share of weight, and demands that all clash. A clique takes the share at most once. *)
Definition colour := (N * list vertex)%type.

(** [forallb], but the virtual machine stops at the first failure. *)
Fixpoint every (test : vertex -> bool) (l : list vertex) : bool :=
  match l with [] => true | a :: rest => if test a then every test rest else false end.

(** Spread [owed], the weight of [a], over the colours that it can join and then a new one. *)
Fixpoint paint (a : vertex) (clashes : vertex -> bool) (owed : N) (colours : list colour) :=
  match colours with
  | [] => [(owed, [a])]
  | (share, held) as first :: rest =>
      if every clashes held then
        match (owed ?= share)%N with
        | Gt => (share, a :: held) :: paint a clashes (owed - share) rest
        | Eq => (share, a :: held) :: rest
        | Lt => (owed, a :: held) :: ((share - owed)%N, held) :: rest
        end
      else first :: paint a clashes owed rest
  end.

Definition colours_of : list vertex -> list colour :=
  fold_right (fun a => paint a (clash a) (worth a)) [].
Definition coloured (free : list vertex) : Z :=
  total (map (fun c => Z.of_N (fst c)) (colours_of free)).

(** Those with the most clashes come first, and so are coloured last. *)
Definition by_degree (free : list vertex) : list vertex :=
  let ranked a := (Z.of_nat (length (filter (clash a) free)), (a, a)) in
  map (fun e => fst (snd e)) (Dearest.sort (map ranked free)).

(** Those that a chain of clashes links to one of [new], and the rest of [others]. *)
Fixpoint component (fuel : nat) (new others : list vertex) : list vertex * list vertex :=
  match fuel, new with
  | S fuel, a :: later =>
      let (near, far) := partition (clash a) others in
      let (linked, rest) := component fuel (near ++ later) far in (a :: linked, rest)
  | _, _ => (new, others)
  end.

(** A bound on the weight of a clique. Given fuel for each vertex, it is exact if above [need]. *)
Fixpoint heaviest (fuel : nat) (free : list vertex) (need : Z) : Z :=
  let quick := coloured free in
  if quick <=? need then quick else
  let sorted := by_degree free in
  let bound := coloured sorted in
  match fuel, sorted with
  | S fuel, top :: others =>
      if (bound <=? need) || negb (existsb (clash top) others) then bound else
      match component (length free) [top] others with
      | (_, []) =>
          let (own, clashes) := (Z.of_N (worth top), clash top) in
          let beside := filter (fun b => negb (clashes b)) others in
          let with_top := own + heaviest fuel beside (need - own) in
          Z.max with_top (heaviest fuel others (Z.max need with_top))
      | (one, other) =>
          let both small large :=
            let first := heaviest fuel small (need - coloured large) in
            first + heaviest fuel large (need - first) in
          if (length one <=? length other)%nat then both one other else both other one
      end
  | _, _ => bound
  end.

End Clique.

(** ** All prices *)

Definition graph := PositiveMap.t PositiveSet.t.

Definition clashing (g : graph) (a : vertex) : PositiveSet.t :=
  match PositiveMap.find (label a) g with Some set => set | None => PositiveSet.empty end.
Definition clash_in (g : graph) (a : vertex) : vertex -> bool :=
  let set := clashing g a in fun b => PositiveSet.mem (label b) set.
Definition mark (a b : vertex) (g : graph) : graph :=
  PositiveMap.add (label a) (PositiveSet.add (label b) (clashing g a)) g.
Definition divide (pair : vertex * vertex) (g : graph) : graph :=
  let (a, b) := pair in mark a b (mark b a g).

Section Sweep.
Variables (table : vertex -> vertex -> Z) (scale excess : Z) (vertices : list vertex).

Definition around (g : graph) (price : Z) (a b : vertex) : list vertex :=
  let (with_a, with_b) := (clash_in g a, clash_in g b) in
  filter (fun c => if with_a c || with_b c then false else price <? ceiling c) vertices.

Definition at_most (g : graph) (free : list vertex) (need : Z) : bool :=
  heaviest (clash_in g) (length free) free need <=? need.

(** No clique of [g] weighs more than [known]. One colouring of the whole graph often settles a
    long run of pairs, so the next pair that needs a search also renews it, once [wait] is 0. *)
Fixpoint sweep (pairs : list ByPrice.t) (g : graph) (known : Z) (wait : nat) : bool :=
  match pairs with
  | [] => true
  | (price, (a, b)) :: cheaper =>
      let (need, next) := (scale * price + excess, divide (a, b) g) in
      if known <=? need then sweep cheaper next known (pred wait)
      else if at_most g (around g price a b) need then
        match wait with
        | O => sweep cheaper next (coloured (clash_in g) (by_degree (clash_in g) vertices)) 16
        | S wait => sweep cheaper next known wait
        end
      else false
  end.

(** Each vertex is paired with itself too. *)
Fixpoint priced_pairs (l : list vertex) : list ByPrice.t :=
  match l with
  | [] => []
  | a :: rest => map (fun b => (table a b, (a, b))) l ++ priced_pairs rest
  end.

Definition is_allowed (e : ByPrice.t) : bool :=
  let '(price, (a, b)) := e in (price <? ceiling a) && (price <? ceiling b).

Definition none_overpaid : bool :=
  let pairs := priced_pairs vertices in
  let barred := map snd (filter (fun e => negb (is_allowed e)) pairs) in
  let g := fold_right divide (PositiveMap.empty _) barred in
  sweep (Dearest.sort (filter is_allowed pairs)) g (coloured (clash_in g) vertices) 0.

End Sweep.
