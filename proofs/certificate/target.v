(** What a certificate has to show, in integers: that no clustering costs less than a bound. *)

From Refmsr Require Export certificate.tables.
Local Open Scope Z_scope.

Record target := Target {
  points_below : Z;          (** n *)
  most_clusters : Z;         (** k *)
  most_outliers : Z;
  price_of : Z -> Z;         (** of a cluster of some size *)
  bound : Z;
  cutoff : Z }.              (** no cluster of a cheaper clustering is this large *)

(** Clusters of any kind, as far as every leaf needs to know them. *)
Record cheap {cluster} (t : target) (size : cluster -> Z) (clusters : list cluster)
    (left_out : list Z) : Prop := {
  price_rises : forall a b, 0 <= a <= b -> 0 <= price_of t a <= price_of t b;
  few_clusters : Z.of_nat (length clusters) <= most_clusters t;
  few_outliers : Z.of_nat (length left_out) <= most_outliers t;
  small_clusters : forall c, In c clusters -> 0 <= size c < cutoff t;
  below_bound : total (map (fun c => price_of t (size c)) clusters) < bound t }.

Definition in_range (low high value : Z) : bool := (low <=? value) && (value <=? high).
Definition is_index (n i : Z) : bool := in_range 0 (n - 1) i.
Definition is_scale : Z -> bool := in_range 1 (2 ^ 32).

Lemma in_range_iff low high value : in_range low high value = true <-> low <= value <= high.
Proof. unfold in_range. now rewrite andb_true_iff, !Z.leb_le. Qed.

Lemma is_index_iff n i : is_index n i = true <-> 0 <= i < n.
Proof. unfold is_index. rewrite in_range_iff. lia. Qed.

Lemma prices_are_nonneg {cluster} t (size : cluster -> Z) clusters left_out :
  cheap t size clusters left_out -> forall c, In c clusters -> 0 <= price_of t (size c).
Proof. intros [rises _ _ small _] c ?%small. apply (rises _ (size c)). lia. Qed.

Lemma bound_is_positive {cluster} t (size : cluster -> Z) clusters left_out :
  cheap t size clusters left_out -> 0 < bound t.
Proof.
  intros rival. eapply Z.le_lt_trans, rival. apply total_nonneg.
  intros _ (c & <- & ?)%in_map_iff. now apply (prices_are_nonneg _ _ _ _ rival).
Qed.
