(** The main theorems: each statement of [statements.v], with its proof. *)

From Refmsr Require Export certificate.matrices.
From Refmsr Require checker.checker.
From Refmsr Require Export components.ratios existence paper.small_k.

Definition main_theorem3 : statements.theorem3_statement (288#85) := theorem3.
Definition main_theorem3_sharp : statements.theorem3_statement (144#43) := theorem3_sharp.
Definition main_theorem4 : statements.theorem4_statement := theorem4.
Definition main_small_k : statements.small_k_statement := small_k.
Definition main_ratio3 : statements.ratio3_statement := components_radii.
Definition main_ratio4 : statements.ratio4_statement := components_diameters.
Definition main_theorem6 : statements.theorem6_statement := theorem6.
Definition main_search : statements.search_statement := searches_stop.
Definition main_search_length : statements.search_length_statement := searches_are_short.
Definition main_polynomial_time : statements.polynomial_time_statement := few_lps_in_all.
Definition main_small_optimum : statements.small_optimum_statement := small_optima_suffice.
Definition main_partition : statements.partition_statement := partition_exists.
Definition main_certificate : statements.sound proven_bound := certificate_sound.
Definition main_diameters_certificate : statements.sound_for_diameters confirmed_bound :=
  diameters_certificate_sound.
Definition main_checker : statements.verdicts.checker_statement results.claim_in checker.check :=
  checker.checker_sound.
