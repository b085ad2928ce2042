(** A finite test that a recorded run of the components algorithm is an outcome as stated. *)

From Refmsr Require Export replay.search.

Section Run.
Context `{Metric} (I : residual).

(** A probe's components are computed here. *)
Definition counted lambda (x : list (ball * Q)) y := Probe _ lambda x y (components I (map fst x)).
Definition components_ending : list (probe (list ball)) -> search_state :=
  ending I (fun x parts => parts = components I (map fst x)) false (fun _ => false).

Lemma components_rejected probes :
  is_hopeless (components_ending probes) = true -> components_search I Hopeless.
Proof.
  assert (run : components_search I (components_ending probes)) by apply ending_reachable.
  now destruct (components_ending probes).
Qed.

(** [clusters] are in any order. [fitting] puts them in that of the components, or fails. *)
Context {A : Type} `{Equality A} (encloses : list point -> A -> Prop).
Context `{forall P a, Decidable (encloses P a)}.
Variables (added : list ball) (star : ball) (clusters : list A).

Definition before (s : @search_state _ (list ball)) : list (list ball) :=
  match s with Found low _ _ => components I (added ++ map fst (primal low)) | _ => [] end.
Definition fitting (P : list point) := firstn 1 (filter (fun a => decide (encloses P a)) clusters).
Definition in_order s : list A := flat_map fitting (map (held I) (join I star (before s))).

Definition joining_checks s : Prop :=
  incl (star :: added) match s with Found _ high _ => map fst (primal high) | _ => [] end /\
  (length (join I star (before s)) <= budget I < length (before s))%nat /\
  (forall P, In P (map (held I) (join I star (before s))) -> length (fitting P) = 1%nat) /\
  Permutation (in_order s) clusters.
#[export] Instance joining_checks_dec s : Decidable (joining_checks s).
Proof. unfold joining_checks. exact _. Defined.

Lemma components_completed probes (s := components_ending probes) : joining_checks s ->
  exists parts, joins I parts /\ Forall2 encloses (map (held I) parts) (in_order s).
Proof.
  intros (within & sizes & found & _). exists (join I star (before s)). split.
  - assert (run : components_search I s) by apply ending_reachable.
    destruct s as [| |low high here| |]; try (simpl in sizes; lia).
    now exists low, high, here, added, star.
  - unfold in_order. induction (map (held I) _) as [|P sets IH]; [constructor|].
    apply (Forall2_app (l1 := [P])); [|auto with datatypes].
    specialize (found P (or_introl eq_refl)). unfold fitting in *.
    destruct (filter _ clusters) as [|a others] eqn:E; [easy|]. repeat constructor.
    assert (Ha : In a (a :: others)) by now left. rewrite <- E in Ha.
    now apply filter_In in Ha as [_ ?%decided].
Qed.

End Run.
