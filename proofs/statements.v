(** * What is proved

    This file holds every definition that the main theorems mention, and their statements.
    It imports only Coq's standard library. [theorems.v] proves each statement, with no axiom.
    An algorithm is a relation between its input and its outcomes, so it allows any tie-breaking.
    The paper is Friggstad and Jamshidian, ESA 2022, doi:10.4230/LIPIcs.ESA.2022.56. *)

From Coq Require Export Bool List Permutation ZArith QArith Qminmax.
From Coq Require Qabs String Strings.Byte.
Export ListNotations.

Definition sum {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a s => f a + s) 0 l.
Definition largest {A} (f : A -> Q) (l : list A) : Q := fold_right (fun a m => Qmax (f a) m) 0 l.
Definition of_nat (n : nat) : Q := inject_Z (Z.of_nat n).
Definition count {A} (l : list A) : Q := of_nat (length l).
Definition integer (q : Q) : Prop := exists z, q == inject_Z z.
Definition binary_digits (n : nat) : nat := S (Nat.log2 n).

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

(** Either problem: what a cluster is, the one that a ball makes, its price, and the solutions. *)
Record problem := {
  cluster : Type;
  of_ball : ball -> cluster;
  price : cluster -> Q;
  feasible_for : nat -> list cluster -> Prop }.
Definition radii := Build_problem ball (fun b => b) radius radii_solution.
Definition diameters :=
  Build_problem (list point) (fun b => filter (inside b) points) diameter diameters_solution.

(** There is an outcome, and every outcome is a solution within [ratio] of every other. *)
Definition approximates (goal : problem) k (outcome : list (cluster goal) -> Prop) ratio : Prop :=
  (exists answer, outcome answer) /\
  forall answer, outcome answer -> feasible_for goal k answer /\
    forall other, feasible_for goal k other ->
      sum (price goal) answer <= ratio * sum (price goal) other.

(** ** 2. Guesses *)

(** What a guess leaves: the paper's X', the allowed centres, k' and R_m. *)
Record residual := Residual { targets : list point; centers : list point; budget : nat; cap : Q }.

(** The guess B': [g] balls, each with some point on its edge. *)
Definition is_guess (g : nat) (G : list ball) : Prop :=
  length G = g /\
  forall b, In b G -> In (center b) points /\ exists j, In j points /\ radius b = dist (center b) j.

(** Further balls are centred in X', as in the paper, or [anywhere]. R_m is the least radius. *)
Definition residual_of (anywhere : bool) (k : nat) (G : list ball) : residual :=
  let uncovered := filter (fun j => negb (covered G j)) points in
  Residual uncovered (if anywhere then points else uncovered) (k - length G)
    (fold_right Qmin (hd 0 (map radius G)) (map radius G)).

Definition completion (I : residual) (B : list ball) : Prop :=
  ball_cover (centers I) (targets I) (budget I) B /\ forall b, In b B -> radius b <= cap I.

(** At most k' targets [A] come within [r] of all; or more than k' are farther apart than [r]. *)
Definition net (I : residual) (r : Q) (A : list point) : Prop :=
  incl A (targets I) /\ (length A <= budget I)%nat /\
  forall j, In j (targets I) -> exists a, In a A /\ dist a j <= r.
Definition spread (I : residual) (r : Q) : Prop :=
  exists far, incl far (targets I) /\ (budget I < length far)%nat /\
    ForallOrdPairs (fun i j => r < dist i j) far.

(** A method rejects or completes a guess that leaves more than k' distinct points. *)
Record method (goal : problem) := Method {
  anywhere : bool;
  rejects : residual -> Prop;
  completes : residual -> list (cluster goal) -> Prop }.

Section Algorithm.
Variables (goal : problem) (steps : method goal) (k g : nat).
Let left_by := residual_of (anywhere goal steps) k.

(** Balls of radius 0 finish a guess if they can. If not, the method has its turn. *)
Definition discards (G : list ball) : Prop :=
  spread (left_by G) 0 /\ rejects goal steps (left_by G).
Definition answers (G : list ball) (answer : list (cluster goal)) : Prop :=
  (exists A, net (left_by G) 0 A /\
     answer = map (of_ball goal) (G ++ map (fun a => Ball a 0) A)) \/
  spread (left_by G) 0 /\
  exists rest, completes goal steps (left_by G) rest /\ answer = map (of_ball goal) G ++ rest.

(** Algorithm 1: try every guess of [g] balls, or as many as there is room for; keep the best. *)
Definition best_answer (answer : list (cluster goal)) : Prop :=
  let size := Nat.min g (Nat.min k (length points)) in
  (exists G, is_guess size G /\ answers G answer) /\
  forall G, is_guess size G -> NoDup (map center G) -> discards G \/
    exists other, answers G other /\ sum (price goal) answer <= sum (price goal) other.
End Algorithm.

(** ** 3. LP(lambda), and the search for lambda *)

Section Steps.
Variable I : residual.

Definition meets (b b' : ball) : bool := existsb (fun j => inside b j && inside b' j) (targets I).
Definition weight (y : point -> Q) (set : point -> bool) : Q := sum y (filter set (targets I)).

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

(** As small as a vertex of an LP with at most [n] rows, whose denominator is at most n!. *)
Definition vertex_sized (n : nat) (x : list (ball * Q)) : Prop :=
  (length x <= n)%nat /\ exists d, (0 < d < 2 ^ (n * binary_digits n))%nat /\
    forall e, In e x -> snd e <= 1 /\ integer (snd e * of_nat d).

(** LP(lambda) solved at one lambda, with the pieces that are counted: balls, or components. *)
Record probe (piece : Type) := Probe {
  multiplier : Q; primal : list (ball * Q); dual : point -> Q; pieces : list piece }.
#[global] Arguments multiplier {piece}. #[global] Arguments primal {piece}.
#[global] Arguments dual {piece}. #[global] Arguments pieces {piece}.

(** The search keeps a probe [low] with more than k' pieces and a probe [high] with at most k'.
    It probes between them until both are optimal at one lambda, or it may return [early]. *)
Section Search.
Context {piece : Type} (counts : list (ball * Q) -> list piece -> Prop).
Variables (consolidating : bool) (early : probe piece -> bool).
Implicit Types low high here : probe piece.

(** The solver may return any optimum, vertex or not, and another one each time. *)
Definition solved lambda here : Prop :=
  multiplier here == lambda /\ dual_feasible (multiplier here) (dual here) /\
  complementary (multiplier here) (dual here) (primal here) /\ counts (primal here) (pieces here).
Definition too_many here : bool := (budget I <? length (pieces here))%nat.
Definition optimal_at here (other : probe piece) : bool :=
  Qeq_bool (objective (multiplier here) (primal other)) (sum (dual here) (targets I)).

Definition first_multiplier : Q :=
  if consolidating then 4 * cap I else of_nat (budget I) * cap I + 1.
Definition crossing low high : Q :=
  let slope := sum snd (primal low) - sum snd (primal high) in
  if Qeq_bool slope 0 then multiplier low
  else (objective 0 (primal high) - objective 0 (primal low)) / slope.
Definition next_multiplier (bisect : bool) low high : Q :=
  if bisect then (multiplier low + multiplier high) * (1#2)
  else if negb consolidating && Qeq_bool (multiplier low) 0
  then Qmax (crossing low high) (multiplier high * (1#4))
  else crossing low high.

Inductive search_state :=
| Start | Between (bisect : bool) low high | Found low high here | Early here | Hopeless.
Definition finished (s : search_state) : Prop :=
  match s with Start | Between _ _ _ => False | _ => True end.

Definition opening low high : search_state :=
  if early high then Early high else if too_many high then Hopeless else Between false low high.
Definition narrowing (bisect : bool) low high here : search_state :=
  if early here then Early here
  else if optimal_at here low && optimal_at here high then Found low high here
  else if too_many here then Between (negb bisect) here high else Between (negb bisect) low here.
Inductive step : search_state -> search_state -> Prop :=
| step_opening low high : solved 0 low -> solved first_multiplier high ->
    step Start (opening low high)
| step_narrowing bisect low high here : solved (next_multiplier bisect low high) here ->
    step (Between bisect low high) (narrowing bisect low high here).

Inductive reachable : search_state -> Prop :=
| reach_start : reachable Start
| reach_step s next : reachable s -> step s next -> reachable next.

(** Every run from [s] is finite, and can go on until it has finished. *)
Inductive stops (s : search_state) : Prop :=
| stops_after : finished s \/ (exists next, step s next) ->
    (forall next, step s next -> stops next) -> stops s.

(** The same steps, with vertex-sized solutions. The list has the lambda of every LP so far. *)
Inductive tries (n : nat) : list Q -> search_state -> Prop :=
| tries_opening low high : solved 0 low -> solved first_multiplier high ->
    vertex_sized n (primal low) -> vertex_sized n (primal high) ->
    tries n [multiplier high; multiplier low] (opening low high)
| tries_narrowing lambdas bisect low high here : tries n lambdas (Between bisect low high) ->
    solved (next_multiplier bisect low high) here -> vertex_sized n (primal here) ->
    tries n (multiplier here :: lambdas) (narrowing bisect low high here).
Definition can_finish (n : nat) : Prop :=
  exists lambdas s, tries n lambdas s /\ reachable s /\ finished s.
End Search.

(** ** 4. The paper: from the search to a bipoint *)

Definition triple (b : ball) : ball := Ball (center b) (3 * radius b).
Definition charge (lambda : Q) (B : list ball) : Q := sum (fun b => radius b + lambda) B.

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

(** The paper is [consolidating], for the centres [A] of its precheck. Our variant is not. *)
Definition returns_early (consolidating : bool) (A : list point) (p : probe ball) : bool :=
  consolidating && (budget I <=? length (pieces p))%nat &&
  (length (consolidate (multiplier p) A (pieces p)) <=? budget I)%nat.
Definition paper_search (consolidating : bool) (A : list point) (s : search_state) : Prop :=
  (if consolidating then net I (2 * cap I) A else A = []) /\
  reachable rounds consolidating (returns_early consolidating A) s.

Definition paper_rejects (consolidating : bool) : Prop :=
  spread I (2 * cap I) \/ exists A, paper_search consolidating A Hopeless.
Definition finds (consolidating : bool) (B1 B2 : list ball) : Prop :=
  exists A,
    (exists low high here, paper_search consolidating A (Found low high here) /\
       fills (pieces low) (pieces high) (B1, B2)) \/
    exists p, paper_search consolidating A (Early p) /\
      fills (pieces p) (consolidate (multiplier p) A (pieces p)) (B1, B2).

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

(** ** 5. The paper: from a bipoint to an answer *)

Definition smallest_ball (P : list point) (b : ball) : Prop :=
  ball_cover (centers I) P 1 [b] /\ forall i, In i (centers I) -> radius b <= largest (dist i) P.

(** A ball of B2, balls of B1 that meet it, their one ball (for radii) and LP-Choose's value. *)
Record group := Group { leader : ball; members : list ball; merged : ball; z : Q }.
Definition grouping (B1 B2 : list ball) (groups : list group) : Prop :=
  Permutation (flat_map members groups) B1 /\
  (exists unused, Permutation (map leader groups ++ unused) B2) /\
  forall g, In g groups ->
    members g <> [] /\ forall b, In b (members g) -> meets b (leader g) = true.

Definition territory (B : list ball) : list point := filter (covered (map triple B)) (targets I).
Definition cheapest (g : group) : Prop := smallest_ball (territory (members g)) (merged g).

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

(** ** 6. The components algorithm *)

(** A new ball joins all the components that it meets. *)
Definition join (b : ball) (parts : list (list ball)) : list (list ball) :=
  (b :: concat (filter (existsb (meets b)) parts))
  :: filter (fun C => negb (existsb (meets b) C)) parts.
Definition components : list ball -> list (list ball) := fold_right join [].
Definition held (C : list ball) : list point := filter (covered C) (targets I).

Definition components_search : search_state -> Prop :=
  reachable (fun x parts => parts = components (map fst x)) false (fun _ => false).

(** Balls of x2 are added to those of x1, until the ball [star] leaves at most k' components. *)
Definition joins (parts : list (list ball)) : Prop :=
  exists low high here added star, components_search (Found low high here) /\
    incl (star :: added) (map fst (primal high)) /\
    let before := components (added ++ map fst (primal low)) in
    parts = join star before /\ (length parts <= budget I < length before)%nat.

End Steps.

(** ** 7. The methods *)

Definition paper_method goal (combine : residual -> list ball -> list ball -> _) consolidating :=
  Method goal (negb consolidating) (fun I => paper_rejects I consolidating)
    (fun I rest => exists B1 B2, finds I consolidating B1 B2 /\ combine I B1 B2 rest).
Definition paper_for_radii := paper_method radii radii_rest.
Definition paper_for_diameters := paper_method diameters diameters_rest.

Definition components_method goal (encloses : residual -> list point -> cluster goal -> Prop) :=
  Method goal true (fun I => components_search I Hopeless)
    (fun I rest => exists parts, joins I parts /\ Forall2 (encloses I) (map (held I) parts) rest).
Definition components_for_radii := components_method radii smallest_ball.
Definition components_for_diameters := components_method diameters (fun _ P C => C = P).

End Problems.

(** Points 0 to n - 1, at [unit] times a matrix's entries. A larger number stands for point 0. *)
Definition entry (rows : list (list Z)) (i j : nat) : Z := nth j (nth i rows []) 0%Z.
Definition matrix_space (unit : Q) (rows : list (list Z)) : Space :=
  let index i := if (i <? length rows)%nat then i else 0%nat in
  {| point := nat; points := seq 0 (length rows);
     dist i j := inject_Z (entry rows (index i) (index j)) * unit |}.

(** ** 8. The statements *)

(** The paper guesses at least 2 balls. Without CONSOLIDATE, 1 is enough. *)
Definition enough (consolidating : bool) (g : nat) : Prop :=
  ((if consolidating then 2 else 1) <= g)%nat.

(** Theorem 3, for [ratio] = 288/85 and 144/43, and Theorem 4. *)
Definition theorem3_statement (ratio : Q) := forall space (_ : Metric space) k consolidating g,
  (1 <= k)%nat -> enough consolidating g ->
  approximates radii k (best_answer radii (paper_for_radii consolidating) k g) ratio.

Definition theorem4_statement := forall space (_ : Metric space) k consolidating g,
  (1 <= k)%nat -> enough consolidating g ->
  approximates diameters k (best_answer diameters (paper_for_diameters consolidating) k g) (72#11).

(** For k <= g, Algorithm 1 is brute force. *)
Definition small_k_statement := forall space (_ : Metric space) k consolidating g,
  (1 <= k <= g)%nat ->
  approximates radii k (best_answer radii (paper_for_radii consolidating) k g) 1 /\
  approximates diameters k (best_answer diameters (paper_for_diameters consolidating) k g) 2.

Definition ratio3_statement := forall space (_ : Metric space) k, (1 <= k)%nat ->
  approximates radii k (best_answer radii components_for_radii k 1) 3.

Definition ratio4_statement := forall space (_ : Metric space) k, (1 <= k)%nat ->
  approximates diameters k (best_answer diameters components_for_diameters k 1) 4.

(** Theorem 6, on a guess that needs the LP: it is rightly rejected, or it has a bipoint. *)
Definition theorem6_statement := forall space (_ : Metric space) k consolidating g G,
  (1 <= g <= k)%nat -> is_guess g G -> let I := residual_of (negb consolidating) k G in
  spread I 0 ->
  (paper_rejects I consolidating \/ exists B1 B2, finds I consolidating B1 B2) /\
  (paper_rejects I consolidating -> forall B, ~ completion I B) /\
  forall B1 B2, finds I consolidating B1 B2 ->
    exists lambda y, bipoint I consolidating lambda y B1 B2.

(** Every LP has an optimum with a matching dual, and no choice of optima makes a search endless. *)
Definition search_statement := forall space (_ : Metric space) k anywhere g G,
  (1 <= g <= k)%nat -> is_guess g G -> let I := residual_of anywhere k G in
  (forall lambda, 0 <= lambda ->
     exists x y, dual_feasible I lambda y /\ complementary I lambda y x) /\
  (spread I 0 -> forall consolidating,
     (forall early, stops I (rounds I) consolidating early Start) /\
     stops I (fun x parts => parts = components I (map fst x)) false (fun _ => false) Start).

(** Polynomial time, counted in LPs. There are [n] points, at distances of [b] binary digits. *)
Definition integer_distances {space : Space} (b : nat) : Prop :=
  forall i j, In i points -> In j points -> integer (dist i j) /\ dist i j < of_nat (2 ^ b).
Definition lp_limit (n b : nat) : nat := 2 * b + 8 * (n + 2) * binary_digits n.
Definition fraction_of_digits (digits : nat) (q : Q) : Prop :=
  exists p d, (p < 2 ^ digits /\ 0 < d < 2 ^ digits)%nat /\ q == of_nat p / of_nat d.

(** A search, finished or not: the paper's, with or without CONSOLIDATE, or that of components. *)
Definition some_search {space : Space} (I : residual) (n : nat) (lambdas : list Q) : Prop :=
  (exists consolidating early s, tries I (rounds I) consolidating early n lambdas s) \/
  exists s,
    tries I (fun x parts => parts = components I (map fst x)) false (fun _ => false) n lambdas s.

(** One search solves at most [lp_limit n b] LPs, and no lambda has more digits than its square. *)
Definition search_length_statement := forall space (_ : Metric space) b k anywhere g G lambdas,
  integer_distances b -> (1 <= g <= k)%nat -> is_guess g G ->
  let n := length points in let I := residual_of anywhere k G in
  spread I 0 -> some_search I n lambdas ->
  (length lambdas <= lp_limit n b)%nat /\ Forall (fraction_of_digits (lp_limit n b ^ 2)) lambdas.

(** All of Algorithm 1: a search for each guess that needs one, or for any of those guesses. *)
Definition polynomial_time_statement := forall space (_ : Metric space) b k anywhere g searches,
  integer_distances b -> (1 <= g <= k)%nat -> NoDup (map fst searches) ->
  let n := length points in
  (forall G lambdas, In (G, lambdas) searches -> let I := residual_of anywhere k G in
     is_guess g G /\ spread I 0 /\ some_search I n lambdas) ->
  (length (flat_map snd searches) <= n ^ (2 * g) * lp_limit n b)%nat.

(** Neither is empty: every LP has a vertex-sized optimum, and with those every search finishes. *)
Definition small_optimum_statement := forall space (_ : Metric space) k anywhere g G,
  (1 <= g <= k)%nat -> is_guess g G ->
  let n := length points in let I := residual_of anywhere k G in
  (forall lambda, 0 <= lambda ->
     exists x y, dual_feasible I lambda y /\ complementary I lambda y x /\ vertex_sized n x) /\
  (spread I 0 ->
     (forall consolidating early, can_finish I (rounds I) consolidating early n) /\
     can_finish I (fun x parts => parts = components I (map fst x)) false (fun _ => false) n).

Definition partition_statement :=
  forall space (_ : Metric space) k clusters, diameters_solution k clusters ->
  exists parts, (length parts <= k)%nat /\ Permutation (concat parts) points /\
    sum diameter parts <= sum diameter clusters.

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

(** ** 9. The proved checker

    This section stands alone, but for [sum], [largest] and [count] at the top of the file. *)

Module verdicts.
Import Qabs String.StringSyntax.
Delimit Scope byte_scope with byte.
Delimit Scope string_scope with string.

(** *** An instance, and its distances *)

Inductive norm := Euclidean | Manhattan | Chebyshev.
Inductive layout := Matrix | Graph (n : Z) | Points (measure : norm) (nearest : bool) (divisor : Q).

(** A row of [table] is a row of the matrix, an edge with its length, or a point. *)
Record instance := Table { kind : layout; step : Q; table : list (list Q) }.

Definition point_count (X : instance) : Z :=
  match kind X with Graph n => n | _ => Z.of_nat (length (table X)) end.
Definition is_point (X : instance) (p : Z) : Prop := (0 <= p < point_count X)%Z.
Definition row (X : instance) (p : Z) : list Q := nth (Z.to_nat p) (table X) [].

(** The square of the distance from [x] to [y]. *)
Definition squared (measure : norm) (x y : list Q) : Q :=
  let gap pair := Qabs (fst pair - snd pair) in
  match measure with
  | Euclidean => sum (fun pair => gap pair ^ 2) (combine x y)
  | Manhattan => sum gap (combine x y) ^ 2
  | Chebyshev => largest gap (combine x y) ^ 2
  end.

Inductive walk (edges : list (list Q)) (p : Z) : Z -> Q -> Prop :=
| stay : walk edges p p 0
| go q r so_far edge : walk edges p q so_far ->
    In [inject_Z q; inject_Z r; edge] edges \/ In [inject_Z r; inject_Z q; edge] edges ->
    walk edges p r (so_far + edge).

(** The distance from [p] to [q] is the least whole number of steps that reaches. *)
Definition reaches (X : instance) (steps p q : Z) : Prop :=
  let r := inject_Z steps * step X in
  (0 <= steps)%Z /\
  match kind X with
  | Matrix => nth (Z.to_nat q) (row X p) 0 <= r /\ nth (Z.to_nat p) (row X q) 0 <= r
  | Graph _ => exists way, walk (table X) p q way /\ way <= r
  | Points measure false divisor => squared measure (row X p) (row X q) <= divisor * r ^ 2
  | Points measure true divisor =>
      squared measure (row X p) (row X q) < divisor * (r + step X * (1#2)) ^ 2
  end.
Definition within (X : instance) (size : Q) (p q : Z) : Prop :=
  exists steps, reaches X steps p q /\ inject_Z steps * step X <= size.

(** *** Clusterings, and what a result claims of them *)

Inductive objective := Radii | Diameters | FreeRadii.
Record tariff := Tariff { power : positive; opening_cost : Q; cap : option Q; outliers : Z }.
Record problem := Problem { goal : objective; k : Z; terms : tariff }.

Inductive centre := AtPoint (c : Z) | AtPosition (x : list Q) | Nowhere.
Record cluster := Cluster { hub : centre; size : Q; members : list Z }.

(** A free centre measures the true Euclidean distance between coordinates. *)
Definition fits (X : instance) (goal : objective) (C : cluster) : Prop :=
  0 <= size C /\
  match goal, hub C with
  | Radii, AtPoint c => is_point X c /\ forall p, In p (members C) -> within X (size C) c p
  | Diameters, Nowhere => forall p q, In p (members C) -> In q (members C) -> within X (size C) p q
  | FreeRadii, AtPosition x => forall p, In p (members C) ->
      length x = length (row X p) /\ squared Euclidean x (row X p) <= size C ^ 2
  | _, _ => False
  end.

Definition solution (X : instance) (P : problem) (clusters : list cluster) : Prop :=
  let held := flat_map members clusters in
  (Z.of_nat (length clusters) <= k P)%Z /\
  NoDup held /\ (forall p, In p held -> is_point X p) /\
  (point_count X - Z.of_nat (length held) <= outliers (terms P))%Z /\
  forall C, In C clusters ->
    fits X (goal P) C /\ forall most, cap (terms P) = Some most -> size C <= most.

Definition cost (P : problem) : list cluster -> Q :=
  sum (fun C => opening_cost (terms P) + size C ^ Zpos (power (terms P))).

(** Is a size more than is needed, the least for its centre, or the least for any centre? *)
Inductive fit := Roomy | Snug | Best.

Record claim := Claim {
  about : problem;
  answer : option (list (cluster * fit) * Q);   (** the clusters and their cost *)
  lower_bound : Q;
  optimal : bool;
  infeasible : bool;
  rounding : Q }.                               (** of free radii; otherwise 0 *)

Definition right_answer (X : instance) (c : claim) : Prop :=
  forall listed stated, answer c = Some (listed, stated) ->
  solution X (about c) (map fst listed) /\ cost (about c) (map fst listed) == stated.

Definition right_sizes (X : instance) (c : claim) : Prop :=
  forall listed stated C how other, answer c = Some (listed, stated) -> In (C, how) listed ->
  how = Best \/ how = Snug /\ hub other = hub C ->
  members other = members C -> fits X (goal (about c)) other -> size C <= size other + rounding c.

(** Free radii are called optimal among those that are rounded alike. *)
Definition rounded (c : claim) (C : cluster) : Prop :=
  goal (about c) = FreeRadii -> exists steps, size C == inject_Z steps * rounding c.

Definition right_bounds (X : instance) (c : claim) : Prop :=
  forall other, solution X (about c) other ->
  infeasible c = false /\ lower_bound c <= cost (about c) other /\
  forall listed stated, answer c = Some (listed, stated) -> optimal c = true ->
    Forall (rounded c) other -> stated <= cost (about c) other.

(** *** The text of an instance *)

Definition text := list String.string.   (** a file, cut into pieces anywhere *)
Definition word := list Byte.byte.

Section Reading.
Local Open Scope Z_scope.

Definition code (c : Byte.byte) : Z := Z.of_N (Strings.Byte.to_N c).
Definition code_of_0 := code "0"%byte.
Definition base := 10.
Definition most_digits := 5000.

(** [value] with the digits that begin [w] written after it; their number; the rest of [w]. *)
Fixpoint digits (w : word) (value places : Z) : Z * Z * word :=
  match w with
  | c :: rest =>
      let digit := code c - code_of_0 in
      if (0 <=? digit) && (digit <? base) && (places <? most_digits)
      then digits rest (base * value + digit) (Z.succ places) else (value, places, w)
  | [] => (value, places, w)
  end.

Definition signed (w : word) : Z * word :=
  match w with "-" :: rest => (-1, rest) | "+" :: rest => (1, rest) | _ => (1, w) end%byte.

(** As in 12, -0.5, 1.5e-3 or 7/3. *)
Definition number (w : word) : option Q :=
  let (sign, w) := signed w in
  let '(whole, before, w) := digits w 0 0 in
  let '(all, after, w) := match w with "."%byte :: w => digits w whole 0 | _ => (whole, 0, w) end in
  let value := sign * all # Z.to_pos (base ^ after) in
  if before + after =? 0 then None else
  match w with
  | [] => Some value
  | "/"%byte :: w =>
      match digits w 0 0 with (Zpos q, _, []) => Some (value * (1 # q))%Q | _ => None end
  | ("e" | "E")%byte :: w =>
      let (sign, w) := signed w in
      match digits w 0 0 with
      | (e, Zpos _, []) =>
          if e <=? most_digits then Some (value * inject_Z base ^ (sign * e))%Q else None
      | _ => None
      end
  | _ => None
  end.

Fixpoint numbers (words : list word) (done : list Q) : option (list Q) :=
  match words with
  | [] => Some (rev' done)
  | w :: rest => match number w with Some x => numbers rest (x :: done) | None => None end
  end.

Definition spells (w : word) (name : String.string) :=
  String.eqb (String.string_of_list_byte w) name.
Definition choice {A} (w : word) (choices : list (String.string * A)) : option A :=
  option_map snd (find (fun e => spells w (fst e)) choices).

(** "matrix STEP", "graph STEP N" or "points STEP NORM ROUNDING DIVISOR". *)
Definition heading (words : list word) : option instance :=
  let norms :=
    [("euclidean", Euclidean); ("manhattan", Manhattan); ("chebyshev", Chebyshev)]%string in
  let made name w kind step :=
    if spells w name then option_map (fun step => Table kind step []) (number step) else None in
  match words with
  | [w; step] => made "matrix"%string w Matrix step
  | [w; step; n] =>
      match number n with Some (n # 1) => made "graph"%string w (Graph n) step | _ => None end
  | [w; step; measure; way; divisor] =>
      match choice measure norms, choice way [("up", false); ("nearest", true)]%string,
            number divisor with
      | Some measure, Some nearest, Some divisor =>
          made "points"%string w (Points measure nearest divisor) step
      | _, _, _ => None
      end
  | _ => None
  end.

(** The first line with a word is the heading, and each later one is a row. *)
Inductive progress := Start | Rows (X : instance) | BadLine (line : Z).
Definition take_line (so_far : progress) (line : Z) (words : list word) : progress :=
  match words, so_far with
  | [], _ | _, BadLine _ => so_far
  | _, Start => match heading words with Some X => Rows X | None => BadLine line end
  | _, Rows X =>
      match numbers words [] with
      | Some row => Rows (Table (kind X) (step X) (row :: table X))
      | None => BadLine line
      end
  end.

(** Spaces, tabs, commas and carriage returns part words, and # hides the rest of its line. *)
Record cursor := Cursor {
  taken : progress; line : Z; words : list word; letters : word; hidden : bool }.
Definition advance (here : cursor) (c : Byte.byte) : cursor :=
  let (so_far, line, words, letters, hidden) := here in
  let ended _ := match letters with [] => words | _ => rev' letters :: words end in
  match c, hidden with
  | "010", _ => Cursor (take_line so_far line (rev' (ended tt))) (Z.succ line) [] [] false
  | _, true => here
  | "#", _ => Cursor so_far line words letters true
  | (" " | "009" | "," | "013"), _ => Cursor so_far line (ended tt) [] false
  | _, _ => Cursor so_far line words (c :: letters) false
  end%byte.

Definition over_bytes {state} (next : state -> Byte.byte -> state) : text -> state -> state :=
  fold_left (fun s piece => fold_left next (String.list_byte_of_string piece) s).

Definition read_instance (file : text) : progress :=
  match taken (advance (over_bytes advance file (Cursor Start 1 [] [] false)) "010"%byte) with
  | Rows X => Rows (Table (kind X) (step X) (rev' (table X)))
  | other => other
  end.
End Reading.

(** *** The verdict *)

Inductive phrase := Say (words : String.string) | Show (x : Q).
Inductive verdict :=
| Confirmed (c : claim)
| Defective (c : claim) (why : list phrase)
| Unproven (why : list phrase) | Undecided (why : list phrase) | Unreadable (why : list phrase).

(** Whatever the [hints], a confirmed claim is true and a defective one is false. The checker's
    own reader of results, [claim_in], is not specified: the verdict says what it has read. *)
Definition checker_statement {hints} (claim_in : text -> option claim)
    (check : hints -> text -> text -> verdict) := forall h input result,
  let read c holds :=
    claim_in result = Some c /\ exists X, read_instance input = Rows X /\ holds X in
  match check h input result with
  | Confirmed c => read c (fun X => right_answer X c /\ right_sizes X c /\ right_bounds X c)
  | Defective c _ => read c (fun X => ~ right_answer X c)
  | _ => True
  end.

End verdicts.
