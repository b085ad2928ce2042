(** The verifier of the format refmsr-certificate/1, as a program that Coq can run.

    It need not be read to trust its answers: [certificate_sound] covers them. *)

From Refmsr Require Export certificate.tree certificate.radii.running.
Local Open Scope Z_scope.

Inductive reach := Reach (radius : Z) (point center : option Z).
Inductive vectors := Vectors (demands : list Z) (weights : list (list Z)) (scale : Z).

(** The ball (c, s) meets the demand [t] if [t c <= s]. *)
Definition demand := nat -> Z.

(** ** One leaf. [table] has a row for each centre: the radius that meets each listed demand. *)

Section Leaf.
Variables (table : list (list Z)) (k scale : Z).

(** For each ball of radius [s], its weight less [scale * s]. *)
Definition surpluses (held : list (Z -> Z)) : list (Z * Z) :=
  flat_map (fun line => map (fun s => (s, snd line s - scale * s)) (fst line)) (combine table held).

(** Given a centre and a radius, what the other balls cost at least, times [scale]. *)
Definition rest_bound_of (y : list Z) : nat -> Z -> Z :=
  let held := map (fun row => running Z.add (combine row y)) table in
  let excess := running Z.max (surpluses held) in
  let all := total y in
  fun c => let held_at := nth c held (fun _ => 0) in fun r => all - held_at r - (k - 1) * excess r.

(** The least bound of a guess of the largest ball, rounded up to the unit. *)
Definition leaf_bound (weights : list (list Z)) : Z :=
  let bounds := map rest_bound_of weights in
  let at_center c :=
    let here := map (fun bound => bound c) bounds in
    least (map (fun r => scale * r + most (map (fun bound => bound r) here)) (nth c table [])) in
  - (- least (map at_center (seq 0 (length table))) / scale).

End Leaf.

(** ** The tree *)

Section Tree.
Variables (rows : list (list Z)) (k : nat) (far : Z).

Definition valid_reach (s : reach) : bool :=
  let (r, p, c) := s in
  let optional i := match i with Some i => is_index (length rows) i | None => true end in
  in_range 0 far r && optional p && optional c.

Definition valid_vectors (yeses : nat) (leaf : vectors) : bool :=
  let (listed, weights, scale) := leaf in
  let heaviest := 2 ^ 96 * far in
  in_range 1 (2 ^ 32) scale && forallb (is_index (length rows + yeses)) listed && distinct listed &&
  forallb (fun y => (length y =? length listed)%nat && forallb (in_range 0 heaviest) y) weights.

Definition split_demand (s : reach) : demand := fun c =>
  let (r, p, i) := s in
  let needed := match p with Some p => Z.max r (entry rows c (Z.to_nat p)) | None => r end in
  match i with Some i => if Z.of_nat c =? i then needed else far | None => needed end.

Definition demands (above : branch reach) : list demand :=
  map (fun j c => entry rows c j) (seq 0 (length rows)) ++ map split_demand (yes above).

Definition limit (noes : list reach) (c : nat) : Z :=
  fold_right (fun s => Z.min (split_demand s c)) far noes.

(** A radius that the answers "no" rule out reads as [far]. *)
Definition leaf_table (above : branch reach) (listed : list Z) : list (list Z) :=
  let all := demands above in
  let wanted := map (fun j => nth (Z.to_nat j) all (fun _ => 0)) listed in
  let row c :=
    let below := limit (no above) c in
    map (fun t => let u := t c in if u <? below then u else far) wanted in
  map row (seq 0 (length rows)).

Definition bound_below (above : branch reach) (leaf : vectors) : Z :=
  match leaf with
  | Vectors [] _ _ => 0
  | Vectors listed weights scale => leaf_bound (leaf_table above listed) (Z.of_nat k) scale weights
  end.

End Tree.

(** What the certificate proves, in units of the matrix; [None] if it breaks the format. *)
Definition proven_bound (rows : list (list Z)) (k : nat) (nodes : list (node reach vectors)) :=
  let far := most (map most rows) in
  option_map (fun leaves => least (map (fun e => bound_below rows k far (fst e) (snd e)) leaves))
    (read_tree (valid_reach rows far) (valid_vectors rows far) nodes).
