(** From [check] to OCaml. This file is trusted.

    The standard library's directives make integers Zarith's, and strings and bytes OCaml's. Those
    below do the same for the other operations on integers, which would go a bit at a time. Each
    equals the Coq function, but that [to_int] raises an exception past 62 bits: no verdict. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlZBigInt.
From Refmsr Require Import checker.checker.

Extract Inlined Constant Z.add => "Integers.add".
Extract Inlined Constant Z.sub => "Integers.sub".
Extract Inlined Constant Z.mul => "Integers.mul".
Extract Inlined Constant Z.leb => "Integers.leq".
Extract Inlined Constant Z.ltb => "Integers.lt".
Extract Inlined Constant Z.gcd => "Integers.gcd".
Extract Inlined Constant Z.land => "Integers.logand".
Extract Inlined Constant Z.lor => "Integers.logor".
Extract Constant Z.ldiff => "fun a b -> Integers.(logand a (lognot b))".
Extract Constant Z.pow => "fun a b -> Integers.(if sign b < 0 then zero else pow a (to_int b))".
Extract Constant Z.sqrt => "fun a -> Integers.(if sign a <= 0 then zero else sqrt a)".
Extract Constant Z.log2 => "fun a -> Integers.(if sign a <= 0 then zero else of_int (log2 a))".
Extract Constant Z.testbit => "fun a i -> Integers.(sign i >= 0 && testbit a (to_int i))".
Extract Inlined Constant Strings.Byte.to_N => "(fun c -> Integers.of_int (Char.code c))".
Extract Constant popcount =>
  "fun a -> Integers.(if sign a <= 0 then zero else of_int (popcount a))".

(** The default, but that no [match] is moved under a [fun], where it would run for each call. *)
Set Extraction Flag 431.
Extraction Blacklist Q.

Extraction "extracted.ml" check.

Definition audited : verdicts.checker_statement claim_in check := checker_sound.
Redirect "assumptions" Print Assumptions audited.
