(** What a result file claims, and its certificate. The verdict states the claim that was read. *)

From Refmsr Require Export checker.bounds checker.fields.
Local Open Scope Z_scope.

(** Together these keep a price short enough to compute. *)
Definition most_power := 64.
Definition most_bits_of_a_price := 2 ^ 16.

Definition an_integer_from (least : Z) : reader Z := fun v =>
  read n <- an_integer v in
  if least <=? n then inl n else inr [Say "must be at least "; Count least].

Definition an_amount : reader Q := fun v =>
  read x <- a_number v in if Qle_bool 0 x then inl x else must_be "at least 0".

Definition a_power : reader positive := fun v =>
  read n <- an_integer v in
  if in_range 1 most_power n then inl (Z.to_pos n) else must_be "from 1 to 64".

(** Whether a value is this very text. *)
Definition saying (word : String.string) : reader bool :=
  fun v => inl match v with Text s => String.eqb s word | _ => false end.
Arguments saying word%string v.

(** A term that is missing or unknown is refused: it would change what the result says. *)
Definition a_tariff : reader tariff := fun v =>
  read power <- field "power" a_power v in
  read opening_cost <- field "opening_cost" an_amount v in
  read cap <- field "cap" (maybe an_amount) v in
  read outliers <- field "outliers" (an_integer_from 0) v in
  match v with
  | Fields ([_; _; _; _] as terms) =>
      if existsb (fun e => String.eqb (fst e) "cap"%string) terms
      then inl (Tariff power opening_cost cap outliers)
      else must_be "an object with a cap, which may be null"
  | _ => must_be "an object with just a power, an opening_cost, a cap and outliers"
  end.

Definition is_plain (T : tariff) : bool :=
  if cap T then false
  else (power T =? 1)%positive && Qeq_bool (opening_cost T) 0 && (outliers T =? 0).

Definition a_problem : reader problem := fun v =>
  let formats := ["refmsr-result/1"; "refmsr-result/2"; "refmsr-result/3"]%string in
  read _ <- field "format" (one_of (map (fun name => (name, tt)) formats)) v in
  read goal <- field "objective" (one_of [("radii", Radii); ("diameters", Diameters)]%string) v in
  read goal <- field "centers" (or_else goal (one_of
    (("points", goal) :: match goal with Radii => [("free", FreeRadii)] | _ => [] end)%string)) v in
  read k <- field "k" (an_integer_from 1) v in
  read terms <- field "tariff" (or_else (Tariff 1 0 None 0) a_tariff) v in
  inl (Problem goal k terms).

Definition has_short_price (P : problem) (x : Q) : bool :=
  Zpos (power (terms P)) * Z.log2 (Z.abs (Qnum x) * Zpos (Qden x)) <=? most_bits_of_a_price.

Definition a_size (P : problem) : reader Q := fun v =>
  read x <- a_number v in
  if has_short_price P x then inl x else must_be "short enough for its power to be computed".

Definition a_cluster (P : problem) : reader (cluster * fit) := fun v =>
  read members <- field "points" (a_list an_integer) v in
  read size <- field match goal P with Diameters => "diameter" | _ => "radius" end (a_size P) v in
  read hub <- match goal P with
    | Radii => read c <- field "center" an_integer v in inl (AtPoint c)
    | FreeRadii => read x <- field "center" (a_list a_number) v in inl (AtPosition x)
    | Diameters => inl Nowhere
    end in
  read how <- field "fit"
    (or_else Snug (one_of [("roomy", Roomy); ("snug", Snug); ("best", Best)]%string)) v in
  inl (Cluster hub size members, how).

(** The lower bound that a ratio amounts to. None would do for a ratio of 0. *)
Definition bound_for (cost : Q) (ratio : option Q) : Q :=
  match ratio with
  | Some ratio => if Qle_bool ratio 0 then 2 * cost else reduced (cost / ratio)
  | None => 0
  end.

(** What rests on a search, or on trying every guess, is no part of the claim. Without a clustering,
    any word of optimality or of a ratio makes the claim [optimal], which is then refused. *)
Definition a_claim : reader claim := fun v =>
  read P <- a_problem v in
  read rounding <- if is_free (goal P) then field "rounding" (a_size P) v else inl 0%Q in
  read is_later <- field "format" (saying "refmsr-result/3") v in
  read feasible <- if is_later : bool then field "feasible" (maybe a_flag) v else inl (Some true) in
  read listed <- field "clusters" (a_list (a_cluster P)) v in
  read stated <- field "cost" (maybe a_number) v in
  read answer <- match feasible, stated, listed with
    | Some true, Some cost, _ => inl (Some (listed, cost))
    | (Some false | None), None, [] => inl None
    | _, _, _ =>
        inr [Say "a result has a cost and clusters if it is feasible, and otherwise neither"]
    end in
  read lower <- field "lower_bound" (or_else 0%Q a_number) v in
  read called <- field "optimal" a_flag v in
  read by_search <-
    field "optimal_by" (maybe (one_of [("certificate", false); ("search", true)]%string)) v in
  read by_guesses <- field "method" (saying "paper") v in
  read proven <- field "proven_ratio" (maybe a_number) v in
  read promised <- field "guaranteed_ratio" (maybe a_number) v in
  let optimal :=
    match stated, by_search, proven, promised with
    | Some _, Some searched, _, _ => negb searched
    | Some _, None, _, _ | None, None, None, None => called
    | None, _, _, _ => true
    end in
  let excused :=
    match by_search with Some true => true | _ => by_guesses && is_plain (terms P) end in
  let promised :=
    match promised with
    | Some r => if excused && Qle_bool 1 r then None else promised
    | _ => None
    end in
  let cost := match stated with Some cost => cost | None => 0%Q end in
  let lower := Qmax lower (Qmax (bound_for cost proven) (bound_for cost promised)) in
  let infeasible := match feasible with Some false => true | _ => false end in
  inl (Claim P answer lower optimal infeasible rounding).

(** ** Certificates *)

Definition integers (key : String.string) : reader (list Z) := field key (a_list an_integer).
Arguments integers key%string v.

Fixpoint paired {A B} (one : list A) (other : list B) (done : list (A * B)) :
  reading (list (A * B)) :=
  match one, other with
  | [], [] => inl (rev' done)
  | a :: one, b :: other => paired one other ((a, b) :: done)
  | _, _ => inr [Say "a leaf's lists must be equally long"]
  end.

Fixpoint never_falls (from : Z) (l : list Z) : bool :=
  match l with [] => true | a :: rest => if from <=? a then never_falls a rest else false end.

Definition neither {A} : reading A := inr [Say "neither a split nor a leaf"].

Definition a_node_for_radii : reader (node reach vectors) := fun v =>
  if has_just ["demands"; "weights"; "scale"]%string v then
    read demands <- integers "demands" v in
    read weights <- field "weights" (a_list (a_list an_integer)) v in
    read scale <- field "scale" an_integer v in
    let with_vector so_far y :=
      read listed <- so_far in
      read both <- paired listed y [] in
      inl (each (fun '(j, ys, y) => (j, y :: ys)) both) in
    read listed <- fold_left with_vector weights (inl (each (fun j => (j, [])) demands)) in
    inl (Leaf (Vectors listed scale))
  else if existsb (fun more => has_just ("radius"%string :: more) v)
            [[]; ["point"]; ["center"]; ["point"; "center"]]%string then
    read radius <- field "radius" an_integer v in
    read point <- field "point" (maybe an_integer) v in
    read center <- field "center" (maybe an_integer) v in
    inl (Split (Reach radius point center))
  else neither.

Definition a_node_for_diameters (chains : bool) : reader (node question weighing) := fun v =>
  let leaf := ["demands"; "weights"; "scale"]%string in
  let is_chain := chains && has_just ("positions"%string :: leaf) v in
  if has_just leaf v || is_chain then
    read demands <- integers "demands" v in
    read weights <- integers "weights" v in
    read scale <- field "scale" an_integer v in
    read y <- paired demands weights [] in
    if is_chain then
      read positions <- integers "positions" v in
      read links <- paired y positions [] in
      if never_falls 0 positions then inl (Leaf (Chain links scale))
      else inr [Say "the positions must rise from 0"]
    else inl (Leaf (Weighing y scale))
  else if has_just ["diameter"; "points"]%string v then
    read diameter <- field "diameter" an_integer v in
    read points <- integers "points" v in inl (Split (Wide diameter points))
  else if has_just ["first"; "second"]%string v then
    read first <- field "first" an_integer v in
    read second <- field "second" an_integer v in inl (Split (Together first second))
  else neither.

Definition a_certificate : reader certificate := fun v =>
  read chains <- field "format" (one_of
    [("refmsr-certificate/1", None); ("refmsr-diameters-certificate/1", Some false);
     ("refmsr-diameters-certificate/2", Some true)]%string) v in
  read unit <- field "unit" a_number v in
  match chains with
  | None =>
      read nodes <- field "nodes" (a_list a_node_for_radii) v in
      inl (Certificate unit None (ForRadii nodes))
  | Some chains =>
      read bound <- field "bound" (an_integer_from 0) v in
      read nodes <- field "nodes" (a_list (a_node_for_diameters chains)) v in
      inl (Certificate unit (Some bound) (ForDiameters nodes))
  end.

(** The claim, the points that it lists as left out, and its certificate or that one's fault. *)
Definition read_result (file : text) : reading (claim * list Z * reading (option certificate)) :=
  match read_json file with
  | inr line => inr [Say "line "; Count line; Say " is not JSON"]
  | inl v =>
      read c <- a_claim v in
      read left_out <- field "outliers" (or_else [] (a_list an_integer)) v in
      inl (c, left_out, field "certificate" (maybe a_certificate) v)
  end.

Definition claim_in (file : text) : option claim :=
  match read_result file with inl (c, _, _) => Some c | inr _ => None end.
