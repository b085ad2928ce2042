(** A leaf's bound holds for any balls that meet its demands, whatever the weights. *)

From Refmsr Require Export certificate.radii.bound library.lists.
Local Open Scope Z_scope.

Lemma greatest {A} (f : A -> Z) l : l = [] \/ exists a, In a l /\ forall b, In b l -> f b <= f a.
Proof.
  destruct l as [|first l]; [now left | right]. setoid_rewrite Zle_Qle.
  now apply (maximum_exists (fun a => inject_Z (f a))).
Qed.

Lemma nth_map_within {A B} (f : A -> B) l c a b :
  (c < length l)%nat -> nth c (map f l) b = f (nth c l a).
Proof. intros. rewrite (nth_indep _ b (f a)), map_nth; now rewrite ?map_length. Qed.

Lemma running_max items r :
  0 <= running Z.max items r /\ forall s v, In (s, v) items -> s <= r -> v <= running Z.max items r.
Proof.
  rewrite running_correct by lia.
  induction items as [|[key value] items [nonneg IH]]; simpl; [easy|].
  split; [|intros s v [[= <- <-] | listed]; [|specialize (IH s v listed)]];
    destruct (Z.leb_spec key r); lia.
Qed.

(** The weight of the demands that radius [s] meets at the centre with this [row]. *)
Definition held (y row : list Z) (s : Z) : Z := upto Z.add (combine row y) s.

Lemma held_same row s s' :
  (forall u, In u row -> u <= s <-> u <= s') -> forall y, held y row s = held y row s'.
Proof.
  unfold held. induction row as [|u row IH]; intros same [|w y]; trivial. simpl.
  rewrite IH by auto with datatypes. specialize (same u (or_introl eq_refl)).
  destruct (Z.leb_spec u s), (Z.leb_spec u s'); lia.
Qed.

Lemma held_none row s : (forall u, In u row -> s < u) -> forall y, held y row s = 0.
Proof.
  unfold held. induction row as [|u row IH]; intros none [|w y]; trivial. simpl.
  rewrite IH by auto with datatypes. specialize (none u (or_introl eq_refl)).
  destruct (Z.leb_spec u s); lia.
Qed.

(** A solution in integers: the centre and the radius of each ball. *)
Definition solution := list (nat * Z).
Definition spent (S : solution) : Z := total (map snd S).
Definition meets_demand (S : solution) (t : demand) : Prop :=
  exists b, In b S /\ t (fst b) <= snd b.
Definition row_of (wanted : list demand) (c : nat) : list Z := map (fun t => t c) wanted.

(** The union bound. *)
Lemma all_weight_is_held S wanted : (forall t, In t wanted -> meets_demand S t) ->
  forall y, length y = length wanted -> (forall w, In w y -> 0 <= w) ->
  total y <= total (map (fun b => held y (row_of wanted (fst b)) (snd b)) S).
Proof.
  induction wanted as [|t wanted IH]; intros met [|w y] size nonneg; try discriminate.
  { clear. induction S; simpl in *; unfold held in *; simpl in *; lia. }
  assert (0 <= w) by auto with datatypes. injection size as size%IH; auto with datatypes.
  set (before := fun b : nat * Z => held y (row_of wanted (fst b)) (snd b)) in *.
  set (after := fun b : nat * Z => held (w :: y) (row_of (t :: wanted) (fst b)) (snd b)).
  assert (step : forall b, after b = if t (fst b) <=? snd b then w + before b else before b)
    by reflexivity.
  destruct (met t) as (b & [others same]%member_first & hit%Z.leb_le); [now left|].
  rewrite (total_permutation _ _ (Permutation_map before same)) in size.
  rewrite (total_permutation _ _ (Permutation_map after same)). simpl in *. rewrite step, hit.
  enough (total (map before others) <= total (map after others)) by lia.
  clear same size.
  induction others as [|c others IH']; simpl; [|rewrite step; destruct (_ <=? snd c)]; lia.
Qed.

Section Leaf.
Variables (n : nat) (wanted : list demand) (k scale : Z).
Hypothesis scale_positive : 0 < scale.
Let table := map (row_of wanted) (seq 0 n).

Lemma table_row c : (c < n)%nat -> nth c table [] = row_of wanted c.
Proof.
  intros. unfold table. rewrite (nth_map_within _ _ _ 0%nat), seq_nth; now rewrite ?seq_length.
Qed.

Definition excess (y : list Z) : Z -> Z :=
  running Z.max (surpluses table scale (map (fun row => running Z.add (combine row y)) table)).

Lemma excess_listed y c s r : (c < n)%nat -> In s (row_of wanted c) -> s <= r ->
  held y (row_of wanted c) s - scale * s <= excess y r.
Proof.
  intros within listed. apply running_max, in_flat_map.
  exists (row_of wanted c, running Z.add (combine (row_of wanted c) y)). split.
  - assert (row : In (row_of wanted c) table) by (apply in_map, in_seq; lia).
    revert row. generalize table as lines. intros lines.
    induction lines; simpl; intuition (subst; auto).
  - apply in_map_iff. exists s. simpl. now rewrite running_correct by lia.
Qed.

(** A ball that uses no entry above [r] holds at most its own cost plus the excess at [r]. *)
Lemma excess_any_ball y c s r :
  (c < n)%nat -> 0 <= s -> (forall u, In u (row_of wanted c) -> u <= s -> u <= r) ->
  held y (row_of wanted c) s <= scale * s + excess y r.
Proof.
  intros within nonneg small.
  destruct (greatest id (filter (fun u => u <=? s) (row_of wanted c))) as [none | (u & Hu & top)].
  - rewrite held_none; [assert (0 <= excess y r) by apply running_max; nia|].
    intros u Hu. apply Z.nle_gt. intros ?%Z.leb_le. apply (@in_nil _ u).
    now rewrite <- none, filter_In.
  - setoid_rewrite filter_In in top. setoid_rewrite Z.leb_le in top. unfold id in top.
    apply filter_In in Hu as [Hu ?%Z.leb_le].
    rewrite (held_same _ s u) by (intros; split; [auto | lia]).
    pose proof (excess_listed y c u r within Hu). specialize (small u Hu). nia.
Qed.

Variable S : solution.
Hypothesis few : Z.of_nat (length S) <= k.
Hypothesis valid : forall b, In b S -> (fst b < n)%nat /\ 0 <= snd b.
Hypothesis met : forall t, In t wanted -> meets_demand S t.

(** No ball of [S] uses an entry above [r], and [(i, s)] uses [r]: the guess [(i, r)] is right. *)
Lemma right_guess_bound y i s r others :
  length y = length wanted -> (forall w, In w y -> 0 <= w) ->
  Permutation S ((i, s) :: others) -> r <= s ->
  (forall b u, In b S -> In u (row_of wanted (fst b)) -> u <= snd b -> u <= r) ->
  rest_bound_of table k scale y i r <= scale * spent others.
Proof.
  intros size nonneg same reaches top. assert (first : In (i, s) S) by (rewrite same; now left).
  pose proof (all_weight_is_held S wanted met y size nonneg) as union.
  rewrite (total_permutation _ _ (Permutation_map _ same)) in union. simpl in union.
  rewrite (held_same _ s r) in union by (intros u Hu; split; [now apply (top (i, s)) | lia]).
  assert (rest : total (map (fun b => held y (row_of wanted (fst b)) (snd b)) others)
                 <= scale * spent others + Z.of_nat (length others) * excess y r).
  { apply total_affine. intros b ?. assert (Hb : In b S) by (rewrite same; now right).
    destruct (valid b Hb). apply excess_any_ball; eauto. }
  assert (0 <= excess y r) by apply running_max.
  rewrite (Permutation_length same) in few. cbn [length] in few.
  destruct (valid _ first) as [within _].
  unfold rest_bound_of. fold (excess y).
  rewrite (nth_map_within _ _ _ []), table_row, running_correct
    by (trivial; try lia; unfold table; now rewrite map_length, seq_length).
  fold (held y (row_of wanted i) r). nia.
Qed.

Lemma largest_entry_used : wanted <> [] ->
  exists b r, In b S /\ In r (row_of wanted (fst b)) /\ r <= snd b /\
    forall b u, In b S -> In u (row_of wanted (fst b)) -> u <= snd b -> u <= r.
Proof.
  intros nonempty.
  set (used := filter (fun e => snd e (fst (fst e)) <=? snd (fst e)) (list_prod S wanted)).
  assert (spec : forall b t, In (b, t) used <-> In b S /\ In t wanted /\ t (fst b) <= snd b).
  { intros. unfold used. rewrite filter_In, in_prod_iff, Z.leb_le. tauto. }
  clearbody used.
  destruct (greatest (fun e => snd e (fst (fst e))) used)
    as [-> | ([b t] & (? & ? & ?)%spec & top)].
  - destruct wanted as [|t ?]; [easy|]. destruct (met t) as (b & ? & ?); [now left|].
    destruct (proj2 (spec b t)); auto with datatypes.
  - exists b, (t (fst b)).
    repeat split; trivial; [now apply (in_map (fun t : demand => t (fst b)))|].
    intros b' u ? (t' & <- & ?)%in_map_iff ?. now apply (top (b', t')), spec.
Qed.

Theorem leaf_sound weights : wanted <> [] ->
  (forall y, In y weights -> length y = length wanted /\ forall w, In w y -> 0 <= w) ->
  leaf_bound table k scale weights <= spent S.
Proof.
  intros ([i s] & r & first & listed & reaches & top)%largest_entry_used shaped.
  destruct (member_first _ _ first) as [others same]. destruct (valid _ first) as [within _].
  simpl in *.
  unfold leaf_bound. apply Z.opp_le_mono. rewrite Z.opp_involutive.
  apply Z.div_le_lower_bound; [assumption|]. rewrite Z.mul_opp_r, <- Z.opp_le_mono.
  (* The least bound is at most that of the right guess. *)
  etransitivity; [apply least_le, (in_map _ _ i), in_seq; unfold table;
    rewrite map_length, seq_length; lia|].
  cbv beta. rewrite table_row by assumption. etransitivity; [apply least_le, in_map, listed|].
  unfold spent. rewrite (total_permutation _ _ (Permutation_map _ same)). simpl.
  fold (spent others).
  rewrite Z.mul_add_distr_l. apply Z.add_le_mono; [nia|]. apply most_le.
  - apply Z.mul_nonneg_nonneg, total_nonneg; [lia|]. intros _ (b & <- & Hb)%in_map_iff.
    apply valid. rewrite same. now right.
  - rewrite !map_map. intros _ (y & <- & [? ?]%shaped)%in_map_iff.
    now apply right_guess_bound with s.
Qed.

End Leaf.
