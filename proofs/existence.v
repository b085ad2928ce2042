(** For every guess, the LPs have optima, and the searches of both algorithms stop. With small
    optima they are polynomially long. *)

From Refmsr Require Export components.tight paper.polynomial_time paper.theorem6_bipoint.
From Refmsr Require Import library.words.

Theorem searches_stop : search_statement.
Proof.
  intros space metric k anywhere g G size guessed I.
  pose proof (residual_leaves anywhere k g G size guessed) as residue. split.
  - intros lambda ?. apply lp_optimum_exists;
      [assumption | apply (guess_cap k g G I guessed residue) | apply residue |].
    apply NoDup_filter, points_distinct.
  - intros many consolidating. pose proof (residual_searchable k g G I guessed residue many).
    auto using search_stops, rounding_counts, components_count.
Qed.

Lemma targets_among `{Metric} k G I : leaves k G I -> (length (targets I) <= length points)%nat.
Proof.
  intros [-> _]. apply NoDup_incl_length; [apply NoDup_filter, points_distinct | apply incl_filter].
Qed.

Theorem small_optima_suffice : small_optimum_statement.
Proof.
  intros space metric k anywhere g G size guessed n I.
  pose proof (residual_leaves anywhere k g G size guessed) as residue.
  pose proof (targets_among k G I residue). split.
  - intros lambda ?. apply small_optimum; trivial;
      [apply (guess_cap k g G I guessed residue) | apply residue | |].
    + apply NoDup_filter, points_distinct.
    + destruct residue as (_ & _ & _ & _ & _ & c & [? _]%guessed & _). unfold n.
      destruct points; [easy | simpl; lia].
  - intros many. pose proof (residual_searchable k g G I guessed residue many).
    auto using tries_finish, rounding_counts, components_count.
Qed.

Theorem searches_are_short : search_length_statement.
Proof.
  intros space metric b k anywhere g G lambdas whole size guessed n I many search.
  pose proof (residual_leaves anywhere k g G size guessed) as residue.
  pose proof (targets_among k G I residue).
  pose proof (residual_searchable k g G I guessed residue many).
  destruct residue as (_ & allowed & within & _ & _ & c & (Hc & j & Hj & reach)%guessed & least).
  destruct (whole _ _ Hc Hj) as [whole_cap short%Qlt_le_weak].
  rewrite <- reach, least in whole_cap, short.
  assert (forall i j, In i (centers I) -> In j (targets I) -> integer (dist i j))
    by (intros; apply whole; auto).
  destruct search as [(? & ? & ? & run) | (? & run)]; revert run; apply polynomial_time;
    auto using rounding_counts, components_count.
Qed.

(** A guessed ball is a centre and a point on its edge. *)
Lemma few_guesses {space : Space} g guesses : NoDup guesses ->
  (forall G, In G guesses -> is_guess g G) -> (length guesses <= length points ^ (2 * g))%nat.
Proof.
  intros distinct guessed. rewrite Nat.pow_mul_r, Nat.pow_2_r, <- prod_length.
  rewrite <- (map_length (fun '(i, j) => Ball i (dist i j))). apply (few_words _ _ _ distinct).
  intros G [size valid]%guessed. split; [exact size|]. intros [i r] (? & j & ? & reach)%valid.
  apply in_map_iff. exists (i, j). simpl in *. subst r. auto using in_prod.
Qed.

Theorem few_lps_in_all : polynomial_time_statement.
Proof.
  intros space metric b k anywhere g searches whole size distinct n each.
  transitivity (length (map fst searches) * lp_limit n b)%nat.
  - clear distinct. induction searches as [|[G lambdas] searches IH]; [apply Nat.le_0_l|].
    cbn [flat_map map length snd Nat.mul]. rewrite app_length.
    apply Nat.add_le_mono; [|apply IH; intros; apply each; now right].
    destruct (each G lambdas) as (? & ? & ?); [now left|].
    now apply (searches_are_short space metric b k anywhere g G).
  - apply Nat.mul_le_mono_r, (few_guesses g _ distinct).
    now intros _ ([G lambdas] & <- & [? _]%each)%in_map_iff.
Qed.
