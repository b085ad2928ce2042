(** * What is proved

    This file holds every definition that the main theorems mention, and their statements.
    It imports only Coq's standard library. [theorems.v] proves each statement, with no axiom.
    The paper is Friggstad and Jamshidian, ESA 2022, doi:10.4230/LIPIcs.ESA.2022.56. *)

From Coq Require Export Bool List Permutation ZArith QArith Qminmax.
Export ListNotations.

Definition sum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a s => f a + s) 0 l.
Definition largest {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a m => Qmax (f a) m) 0 l.
Definition of_nat (n : nat) : Q := inject_Z (Z.of_nat n).
Definition count {A} (l : list A) : Q := of_nat (length l).

(** ** 1. The two problems *)

Class Space := { point : Type; points : list point; dist : point -> point -> Q }.

(** Distinct points may be at distance 0. *)
Class Metric (space : Space) := {
  point_eq_dec : forall i j : point, {i = j} + {i <> j};
  points_distinct : NoDup points;
  dist_self : forall i, dist i i == 0;
  dist_symmetric : forall i j, dist i j == dist j i;
  dist_triangle : forall i j l, dist i l <= dist i j + dist j l }.

Section Problems.
Context {space : Space}.

Record ball := Ball { center : point; radius : Q }.
Definition inside (b : ball) (j : point) : bool := Qle_bool (dist (center b) j) (radius b).
Definition covered (B : list ball) (j : point) : bool := existsb (fun b => inside b j) B.
Definition cost (B : list ball) : Q := sum radius B.

(** At most [k] balls, centred in [centers], that cover [targets]. *)
Definition ball_cover (centers targets : list point) (k : nat) (B : list ball) : Prop :=
  (length B <= k)%nat /\ (forall b, In b B -> In (center b) centers /\ 0 <= radius b) /\
  forall j, In j targets -> covered B j = true.
Definition radii_solution := ball_cover points points.

(** Clusters may overlap here. [partition_statement] shows that this changes nothing. *)
Definition diameter (C : list point) : Q := largest (fun i => largest (dist i) C) C.
Definition diameters_solution (k : nat) (clusters : list (list point)) : Prop :=
  (length clusters <= k)%nat /\ incl points (concat clusters) /\ incl (concat clusters) points.

(** ** 2. Guesses *)

(** What a guess leaves: the paper's X', the allowed centres, k' and R_m. *)
Record residual := Residual { targets : list point; centers : list point; budget : nat; cap : Q }.

(** The guess B': [g] balls, each with some point on its edge. *)
Definition is_guess (g : nat) (G : list ball) : Prop :=
  length G = g /\
  forall b, In b G -> In (center b) points /\ exists j, In j points /\ radius b = dist (center b) j.

Definition leaves (k : nat) (G : list ball) (I : residual) : Prop :=
  targets I = filter (fun j => negb (covered G j)) points /\
  incl (targets I) (centers I) /\ incl (centers I) points /\ (length G + budget I = k)%nat /\
  (forall b, In b G -> cap I <= radius b) /\ exists b, In b G /\ radius b == cap I.

Definition completion (I : residual) (B : list ball) : Prop :=
  ball_cover (centers I) (targets I) (budget I) B /\ forall b, In b B -> radius b <= cap I.

(** [G] is correct for the value [optimum] if balls no larger complete it within that value. *)
Definition correct (G : list ball) (I : residual) (optimum : Q) : Prop :=
  exists B, completion I B /\ cost G + cost B <= optimum.

(** ** 3. From the LP to a bipoint. Every step allows any tie-breaking. *)

Section Steps.
Variable I : residual.

Definition triple (b : ball) : ball := Ball (center b) (3 * radius b).
Definition meets (b b' : ball) : bool := existsb (fun j => inside b j && inside b' j) (targets I).
Definition weight (y : point -> Q) (set : point -> bool) : Q := sum y (filter set (targets I)).
Definition charge (lambda : Q) (B : list ball) : Q := sum (fun b => radius b + lambda) B.

Definition dual_feasible (lambda : Q) (y : point -> Q) : Prop :=
  0 <= lambda /\ (forall j, In j (targets I) -> 0 <= y j) /\
  forall i, In i (centers I) -> forall j, In j (targets I) -> dist i j <= cap I ->
    weight y (inside (Ball i (dist i j))) <= dist i j + lambda.

(** A solution [x] of LP(lambda) lists the balls of its support, each with its value. *)
Definition column (b : ball) : Prop :=
  In (center b) (centers I) /\ radius b <= cap I /\ exists j, In j (targets I) /\ inside b j = true.
Definition primal_feasible (x : list (ball * Q)) : Prop :=
  (forall e, In e x -> column (fst e) /\ 0 < snd e) /\
  forall j, In j (targets I) -> 1 <= sum snd (filter (fun e => inside (fst e) j) x).
Definition objective (lambda : Q) (x : list (ball * Q)) : Q :=
  sum (fun e => (radius (fst e) + lambda) * snd e) x.
Definition complementary (lambda : Q) (y : point -> Q) (x : list (ball * Q)) : Prop :=
  primal_feasible x /\ objective lambda x == sum y (targets I).

(** ROUND (Algorithm 2) keeps disjoint balls, and drops a ball only for one at least as large. *)
Definition disjoint : list ball -> Prop := ForallOrdPairs (fun b b' => meets b b' = false).
Definition rounds (x : list (ball * Q)) (B : list ball) : Prop :=
  incl B (map fst x) /\ disjoint B /\
  forall b, In b (map fst x) -> exists b', In b' B /\ meets b b' = true /\ radius b <= radius b'.

(** CONSOLIDATE (Algorithm 3), for the precheck's centres [A] in any order. *)
Definition near (a : point) (b : ball) : bool := inside (Ball a (2 * cap I)) (center b).
Fixpoint consolidate (lambda : Q) (A : list point) (B : list ball) : list ball :=
  match A with
  | [] => B
  | a :: A' =>
      if Qle_bool (3 * cap I + lambda) (charge lambda (filter (near a) B))
      then Ball a (3 * cap I) :: consolidate lambda A' (filter (fun b => negb (near a b)) B)
      else consolidate lambda A' B
  end.

(** Fill takes the pair [B1], [B2] to the pair in its last argument. *)
Definition all_meet (B1 B2 : list ball) : Prop :=
  forall b, In b B1 -> exists b', In b' B2 /\ meets b b' = true.
Inductive fills (B1 B2 : list ball) : list ball * list ball -> Prop :=
| fill_add b result : In b B1 -> (length B2 < budget I)%nat -> existsb (meets b) B2 = false ->
    fills B1 (B2 ++ [b]) result -> fills B1 B2 result
| fill_full : length B2 = budget I -> fills B1 B2 (B2, B2)
| fill_done : all_meet B1 B2 -> fills B1 B2 (B1, B2).

(** Two LP solutions, complementary to one dual, whose roundings lie on either side of k'.
    The paper's early return has [x1 = x2]; [A = []] leaves CONSOLIDATE out. *)
Definition from_lp (consolidating : bool) lambda y (B1 B2 : list ball) : Prop :=
  exists x1 x2 rounded1 rounded2 A,
    dual_feasible lambda y /\ complementary lambda y x1 /\ complementary lambda y x2 /\
    rounds x1 rounded1 /\ rounds x2 rounded2 /\ incl A (if consolidating then targets I else []) /\
    (length (consolidate lambda A rounded2) <= budget I <= length rounded1)%nat /\
    fills rounded1 (consolidate lambda A rounded2) (B1, B2).

(** The conclusion of Theorem 6. *)
Definition stretch (consolidating : bool) : Q := if consolidating then 3 else 1.
Definition half (consolidating : bool) lambda (y : point -> Q) (B : list ball) : Prop :=
  (forall b, In b B ->
    In (center b) (centers I) /\ 0 <= radius b <= stretch consolidating * cap I) /\
  (forall j, In j (targets I) -> covered (map triple B) j = true) /\
  charge lambda B <= sum y (targets I).
Definition bipoint (consolidating : bool) lambda y (B1 B2 : list ball) : Prop :=
  dual_feasible lambda y /\ (length B2 <= budget I <= length B1)%nat /\ all_meet B1 B2 /\
  half consolidating lambda y B1 /\ half consolidating lambda y B2.

(** ** 4. From a bipoint to an answer *)

(** A ball of B2, balls of B1 that meet it, their one ball (for radii) and LP-Choose's value. *)
Record group := Group { leader : ball; members : list ball; merged : ball; z : Q }.
Definition grouping (B1 B2 : list ball) (groups : list group) : Prop :=
  Permutation (flat_map members groups) B1 /\
  (exists unused, Permutation (map leader groups ++ unused) B2) /\
  forall g, In g groups ->
    members g <> [] /\ forall b, In b (members g) -> meets b (leader g) = true.

Definition territory (B : list ball) : list point := filter (covered (map triple B)) (targets I).
Definition cheapest (g : group) : Prop :=
  ball_cover (centers I) (territory (members g)) 1 [merged g] /\
  forall i, In i (centers I) -> radius (merged g) <= largest (dist i) (territory (members g)).

(** LP-Choose, where a ball costs [factor] times its radius and a merged group costs [price]. *)
Definition choose_feasible (groups : list group) (w : group -> Q) : Prop :=
  (forall g, In g groups -> 0 <= w g <= 1) /\
  sum (fun g => (1 - w g) * count (members g) + w g) groups <= of_nat (budget I).
Definition choose_value factor (price : group -> Q) (groups : list group) (w : group -> Q) : Q :=
  sum (fun g => (1 - w g) * (factor * cost (members g)) + w g * price g) groups.
Definition fractional (g : group) : bool := negb (Qeq_bool (z g) 0 || Qeq_bool (z g) 1).
Definition chosen factor price (groups : list group) : Prop :=
  choose_feasible groups z /\ (length (filter fractional groups) <= 1)%nat /\
  forall w, choose_feasible groups w ->
    choose_value factor price groups z <= choose_value factor price groups w.

(** Merge each group whose [z] is not 0; take the cheaper of that and B2 tripled. *)
Definition assemble {A} (single : ball -> A) (whole : group -> A) : list group -> list A :=
  flat_map (fun g => if Qeq_bool (z g) 0 then map single (members g) else [whole g]).
Definition cheaper {A} (price : A -> Q) (one other result : A) : Prop :=
  (result = one \/ result = other) /\ price result <= price one /\ price result <= price other.

Definition radii_rest (B1 B2 rest : list ball) : Prop :=
  exists groups, grouping B1 B2 groups /\ (forall g, In g groups -> cheapest g) /\
    chosen 3 (fun g => radius (merged g)) groups /\
    cheaper cost (map triple B2) (assemble triple merged groups) rest.

Definition diameters_rest (B1 B2 : list ball) (rest : list (list point)) : Prop :=
  let single b := territory [b] in
  let whole g := territory (members g) in
  exists groups, grouping B1 B2 groups /\ chosen 6 (fun g => diameter (whole g)) groups /\
    cheaper (sum diameter) (map single B2) (assemble single whole groups) rest.

(** The grounds for rejecting a guess: k' + 1 points far apart, or a dual that is too large. *)
Definition rejected : Prop :=
  (exists far, incl far (targets I) /\ (budget I < length far)%nat /\
     ForallOrdPairs (fun i j => 2 * cap I < dist i j) far) \/
  exists lambda y, dual_feasible lambda y /\
    of_nat (budget I) * (cap I + lambda) < sum y (targets I).

End Steps.

(** A guess as clusters, and the least g: 2 with CONSOLIDATE and 1 without. *)
Definition clusters_of (G : list ball) : list (list point) :=
  map (fun b => filter (inside b) points) G.
Definition enough (consolidating : bool) (g : nat) : Prop :=
  ((if consolidating then 2 else 1) <= g)%nat.

(** [value] is at most the price of what Algorithm 1 makes of each guess that it does not reject.
    [alone G] prices a guess that balls of radius 0 complete; [answers G I B1 B2 p] says that the
    bipoint leads to an answer of price [p]. *)
Definition best_of_all_guesses (alone : list ball -> Q) answers consolidating k g value : Prop :=
  forall G, is_guess g G -> NoDup (map center G) -> exists I, leaves k G I /\
    (rejected I \/ ((length (targets I) <= budget I)%nat /\ value <= alone G) \/
     exists lambda y B1 B2 p,
       from_lp I consolidating lambda y B1 B2 /\ answers G I B1 B2 p /\ value <= p).
Definition best_for_radii := best_of_all_guesses cost
  (fun G I B1 B2 p => exists rest, radii_rest I B1 B2 rest /\ p = cost (G ++ rest)).
Definition best_for_diameters := best_of_all_guesses (fun G => sum diameter (clusters_of G))
  (fun G I B1 B2 p =>
     exists rest, diameters_rest I B1 B2 rest /\ p = sum diameter (clusters_of G ++ rest)).

End Problems.

(** Points 0 to n - 1, at [unit] times a matrix's entries. A larger number stands for point 0. *)
Definition entry (rows : list (list Z)) (i j : nat) : Z := nth j (nth i rows []) 0%Z.
Definition matrix_space (unit : Q) (rows : list (list Z)) : Space :=
  let index i := if (i <? length rows)%nat then i else 0%nat in
  {| point := nat; points := seq 0 (length rows);
     dist i j := inject_Z (entry rows (index i) (index j)) * unit |}.

(** ** 5. The statements *)

(** Any solution, optimal or not, has a correct guess, even if it has fewer than [g] balls. *)
Definition guess_statement := forall space (_ : Metric space) k g best,
  (1 <= g <= k)%nat -> (g <= length points)%nat -> radii_solution k best ->
  exists G, is_guess g G /\ NoDup (map center G) /\ (exists I, leaves k G I) /\
    forall I, leaves k G I -> correct G I (cost best) /\ ~ rejected I.

Definition theorem6_statement := forall space (_ : Metric space) I consolidating lambda y B1 B2,
  0 <= cap I -> incl (targets I) (centers I) ->
  from_lp I consolidating lambda y B1 B2 -> bipoint I consolidating lambda y B1 B2.

(** Theorem 3, for [ratio] = 288/85 and 144/43, and Theorem 4. Theorem 6 supplies the bipoint. *)
Definition theorem3_statement (ratio : Q) :=
  forall space (_ : Metric space) k g G I consolidating lambda y B1 B2 rest,
  is_guess g G -> enough consolidating g -> leaves k G I ->
  bipoint I consolidating lambda y B1 B2 -> radii_rest I B1 B2 rest ->
  radii_solution k (G ++ rest) /\
  forall optimum, correct G I optimum -> cost (G ++ rest) <= ratio * optimum.

Definition theorem4_statement :=
  forall space (_ : Metric space) k g G I consolidating lambda y B1 B2 rest,
  is_guess g G -> enough consolidating g -> leaves k G I ->
  bipoint I consolidating lambda y B1 B2 -> diameters_rest I B1 B2 rest ->
  diameters_solution k (clusters_of G ++ rest) /\
  forall optimum, correct G I optimum -> sum diameter (clusters_of G ++ rest) <= (72#11) * optimum.

(** End to end: from checked LP solutions to the ratio against every solution. *)
Definition radii_algorithm_statement :=
  forall space (_ : Metric space) consolidating k g value best,
  enough consolidating g -> (g <= k)%nat -> (g <= length points)%nat ->
  best_for_radii consolidating k g value ->
  radii_solution k best -> value <= (144#43) * cost best.

Definition diameters_algorithm_statement :=
  forall space (_ : Metric space) consolidating k g value best,
  enough consolidating g -> (g <= k)%nat -> (g <= length points)%nat ->
  best_for_diameters consolidating k g value ->
  diameters_solution k best -> value <= (72#11) * sum diameter best.

Definition partition_statement :=
  forall space (_ : Metric space) k clusters, diameters_solution k clusters ->
  exists parts, (length parts <= k)%nat /\ Permutation (concat parts) points /\
    sum diameter parts <= sum diameter clusters.

(** The other steps can always be carried out, so only the LP solutions are assumed to exist. *)
Definition steps_statement := forall space (_ : Metric space) I,
  (forall x, primal_feasible I x -> exists B, rounds I x B) /\
  (forall B1 B2, (length B2 <= budget I)%nat -> exists result, fills I B1 B2 result) /\
  forall consolidating lambda y B1 B2, centers I <> [] -> bipoint I consolidating lambda y B1 B2 ->
    (exists rest, radii_rest I B1 B2 rest) /\ exists rest, diameters_rest I B1 B2 rest.

(** A verifier is sound if what it returns bounds both objectives, on any matrix at all. *)
Definition sound {certificate} (verifier : list (list Z) -> nat -> certificate -> option Z) :=
  forall unit rows k c bound, 0 < unit -> verifier rows k c = Some bound ->
  let space := matrix_space unit rows in
  (forall B, radii_solution k B -> inject_Z bound * unit <= cost B) /\
  forall clusters, diameters_solution k clusters -> inject_Z bound * unit <= sum diameter clusters.

Definition sound_for_diameters {certificate}
    (verifier : list (list Z) -> nat -> certificate -> option Z) :=
  forall unit rows k c bound, 0 < unit -> verifier rows k c = Some bound ->
  let space := matrix_space unit rows in
  forall clusters, diameters_solution k clusters -> inject_Z bound * unit <= sum diameter clusters.
