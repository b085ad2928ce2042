(** A leaf with any number of vectors: each guess of the largest ball may use its own.

    All balls are listed and taken in order of radius, with each vector's excess so far. *)

From Refmsr Require Export certificate.radii.demands.
Local Open Scope Z_scope.

(** A number for each vector; a missing one is 0. *)
Notation amounts := (list Z) (only parsing).
Definition amount (j : nat) (a : amounts) : Z := nth j a 0.

Fixpoint added (a b : amounts) : amounts :=
  match b with [] => a | y :: b => hd 0 a + y :: added (tl a) b end.
Fixpoint raised (excess sums : amounts) (paid : Z) : amounts :=
  match sums with
  | [] => excess
  | y :: sums => Z.max (hd 0 excess) (y - paid) :: raised (tl excess) sums paid
  end.

Lemma amount_added j : forall a b, amount j (added a b) = amount j a + amount j b.
Proof.
  unfold amount. induction j as [|j IH]; intros [|x a] [|y b]; simpl; rewrite ?IH; try lia.
  destruct j; simpl; lia.
Qed.

Lemma amount_raised paid j : forall excess sums, 0 <= paid -> 0 <= amount j excess ->
  Z.max (amount j excess) (amount j sums - paid) <= amount j (raised excess sums paid).
Proof.
  unfold amount. induction j as [|j IH]; intros [|x excess] [|y sums] ? ?; simpl in *; try lia.
  - rewrite <- IH; destruct j; simpl; lia.
  - now apply IH.
Qed.

Section ManyVectors.
Variables (t : target) (paid : Z -> Z) (noes : list need) (listed : list (need * amounts)).
Variable spares : list (nat * Z).

(** A radius, and the weights that the ball holds. *)
Local Notation guess := (Z * amounts)%type.

Fixpoint growing (entries : list (Z * amounts)) (sums : amounts) (done : list guess) : list guess :=
  match entries with
  | [] => done
  | (r, y) :: farther => let sums := added sums y in growing farther sums ((r, sums) :: done)
  end.

Definition entries_at (c : Z) : list (Z * amounts) :=
  let forbidden := limit t (fun a => exactly a c) noes in
  sorted_by fst
    (keep (fun e => fst e <? forbidden) (each (fun a => (exactly (fst a) c, snd a)) listed)).
Definition guesses : list guess :=
  gather (fun c => growing (entries_at c) [] []) (below (points_below t)).

Definition join_run (runs : list (list guess)) (g : guess) : list (list guess) :=
  match runs with
  | (first :: _) as run :: later => if fst first =? fst g then (g :: run) :: later else [g] :: runs
  | _ => [g] :: runs
  end.

Definition is_settled (excess : amounts) (g : guess) : bool :=
  let own := paid (fst g) in
  existsb (fun '(j, spare) =>
    amount j (snd g) - own + (most_clusters t - 1) * amount j excess <=? spare) spares.

Definition raised_by (run : list guess) : amounts -> amounts :=
  fold_left (fun excess g => raised excess (snd g) (paid (fst g))) run.

(** The balls of a run have one radius. *)
Fixpoint all_settled (runs : list (list guess)) (excess : amounts) : bool :=
  match runs with
  | [] => true
  | run :: larger =>
      let excess := raised_by run excess in
      if forallb (is_settled excess) run then all_settled larger excess else false
  end.

Definition every_guess_fails : bool :=
  all_settled (fold_left join_run (sorted_by (fun g => - fst g) guesses) []) [].

(** ** Soundness *)

Definition within_reach (s : Z) (j : nat) (entries : list (Z * amounts)) : Z :=
  total (map (fun e => if fst e <=? s then amount j (snd e) else 0) entries).

Lemma growing_keeps entries : forall sums done, incl done (growing entries sums done).
Proof.
  induction entries as [|[r y] farther IH]; intros sums done; simpl; [easy|].
  intros g ?. apply IH. now right.
Qed.

(** The last entry that a ball reaches makes a guess that is no larger and holds no less. *)
Lemma growing_represents s entries : (forall e j, In e entries -> 0 <= amount j (snd e)) ->
  forall sums done, (forall e, In e entries -> s < fst e) \/
  exists g, In g (growing entries sums done) /\ fst g <= s /\
    forall j, amount j sums + within_reach s j entries <= amount j (snd g).
Proof.
  unfold within_reach.
  induction entries as [|[r y] farther IH]; intros nonneg sums done; [now left|].
  simpl.
  destruct (IH (fun e j listed =>
    nonneg e j (or_intror listed)) (added sums y) ((r, added sums y) :: done))
    as [none | (g & ? & ? & holds)].
  - destruct (Z.leb_spec r s); [right | left; intros e [<-|?]; auto].
    exists (r, added sums y). split; [apply growing_keeps; now left|]. split; trivial. intros j.
    simpl. rewrite amount_added. enough (total _ = 0) as -> by lia. clear - none.
    induction farther as [|e l IH]; simpl; [easy|]. rewrite IH by auto with datatypes.
    specialize (none e (or_introl eq_refl)). destruct (Z.leb_spec (fst e) s); lia.
  - right. exists g. repeat split; trivial. intros j. rewrite <- holds, amount_added.
    specialize (nonneg _ j (or_introl eq_refl)). simpl in nonneg. destruct (r <=? s); lia.
Qed.

Definition holding (c s : Z) (j : nat) : Z :=
  total (map (fun a => if exactly (fst a) c <=? s then amount j (snd a) else 0) listed).
Definition represents (c s : Z) (g : guess) : Prop :=
  In g guesses /\ fst g <= s /\ forall j, holding c s j <= amount j (snd g).

Lemma some_guess_represents c s : (forall a j, In a listed -> 0 <= amount j (snd a)) ->
  0 <= c < points_below t -> s < limit t (fun a => exactly a c) noes ->
  (forall a, In a listed -> s < exactly (fst a) c) \/ exists g, represents c s g.
Proof.
  clear paid spares. intros nonneg ? allowed.
  assert (same := sorted_by_permutation _ _ : Permutation (entries_at c) _).
  rewrite keep_filter, each_map in same.
  destruct (growing_represents s (entries_at c)) with (sums := @nil Z) (done := @nil guess)
    as [none | (g & ? & ? & holds)].
  - intros e j. rewrite same. intros [(a & <- & ?)%in_map_iff _]%filter_In. now apply nonneg.
  - left. intros a ?. apply Z.nle_gt. intros ?. enough (s < exactly (fst a) c) by lia.
    apply (none (exactly (fst a) c, snd a)). rewrite same. apply filter_In.
    split; [|apply Z.ltb_lt; simpl; lia]. apply in_map_iff. now exists a.
  - right. exists g. repeat split; trivial.
    + unfold guesses. rewrite gather_flat_map. apply in_flat_map. exists c. now rewrite in_below.
    + intros j. rewrite <- holds. unfold within_reach, holding.
      rewrite (total_permutation _ _ (Permutation_map _ same)).
      replace (amount j []) with 0 by now destruct j.
      clear - allowed. induction listed as [|a l IH]; simpl in *; [easy|].
      destruct (Z.ltb_spec (exactly (fst a) c) (limit t (fun a => exactly a c) noes)); simpl;
        destruct (Z.leb_spec (exactly (fst a) c) s); lia.
Qed.

Hypothesis paid_nonneg : forall r, 0 <= paid r.

Definition bounds (excess : amounts) (g : guess) : Prop :=
  forall j, amount j (snd g) - paid (fst g) <= amount j excess.
Definition all_nonneg (excess : amounts) : Prop := forall j, 0 <= amount j excess.

Lemma raised_by_bounds run : forall excess, all_nonneg excess ->
  all_nonneg (raised_by run excess) /\
  forall g, bounds excess g \/ In g run -> bounds (raised_by run excess) g.
Proof.
  induction run as [|first run IH]; intros excess nonneg; simpl; [tauto|].
  pose proof (fun j => amount_raised _ j excess (snd first) (paid_nonneg (fst first)) (nonneg j))
    as rise.
  destruct (IH (raised excess (snd first) (paid (fst first)))) as [? later].
  { intros j. specialize (rise j). specialize (nonneg j). lia. }
  split; trivial. intros g how. apply later. destruct how as [old|[<-|?]]; auto;
    left; intros j; specialize (rise j); try specialize (old j); lia.
Qed.

(** If none of some guesses is settled by an excess that bounds them all, there are none. *)
Theorem no_guess_is_right (chosen : guess -> Prop) : every_guess_fails = true ->
  (forall g, chosen g -> In g guesses) ->
  (forall top excess, chosen top -> all_nonneg excess -> (forall g, chosen g -> bounds excess g) ->
     is_settled excess top <> true) ->
  forall g, ~ chosen g.
Proof.
  unfold every_guess_fails. set (runs := fold_left _ _ _). intros passed known unsettled.
  assert (all : forall g, chosen g -> In g (concat runs)).
  { intros g Hg%known. rewrite <- (sorted_by_permutation (fun g => - fst g)) in Hg. subst runs.
    clear - Hg. induction (sorted_by _ _) as [|last l IH] using rev_ind; [easy|].
    rewrite fold_left_app. apply in_app_iff in Hg. simpl in *. unfold join_run at 1.
    destruct (fold_left join_run l []) as [|[|first run] later]; try destruct (fst first =? _);
      simpl in *; tauto. }
  enough (general : forall runs excess, all_settled runs excess = true -> all_nonneg excess ->
    (forall g, chosen g -> bounds excess g \/ In g (concat runs)) ->
    forall g, chosen g -> ~ In g (concat runs)).
  { intros g ?. apply (general runs [] passed) with g; auto. now intros []. }
  clear - unsettled paid_nonneg. induction runs as [|run larger IH]; [easy|].
  cbn [all_settled concat]. intros excess passed [nonneg rise]%(raised_by_bounds run) where_.
  setoid_rewrite in_app_iff in where_.
  destruct (forallb _ run) eqn:here; [|easy]. rewrite forallb_forall in here.
  assert (none_later : forall g, chosen g -> ~ In g (concat larger)).
  { apply (IH _ passed nonneg). intros g ?%where_. specialize (rise g). tauto. }
  intros top ? [?%here|?]%in_app_iff; [|now apply (none_later top)].
  apply (unsettled top (raised_by run excess)); trivial.
  intros g ?. apply rise. specialize (where_ g). specialize (none_later g). tauto.
Qed.

End ManyVectors.
