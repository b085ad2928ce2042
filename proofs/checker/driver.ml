(* Reads the files, calls the proved [check], and prints its verdict. This file is trusted. *)

open Extracted.Coq_verdicts

let usage = "usage: refmsr-checker INSTANCE... RESULT   (the files of the instance are joined)"

(* Each piece becomes a list of bytes in its turn. Short ones die young, which is quick. *)
let pieces_of path =
  let channel = open_in_bin path and buffer = Bytes.create 200 in
  let rec more pieces =
    match input channel buffer 0 (Bytes.length buffer) with
    | 0 -> close_in channel; pieces
    | count -> more (Bytes.sub_string buffer 0 count :: pieces) in
  List.rev (more [])

(* A decimal where one is exact, and otherwise a fraction. *)
let number { Extracted.qnum; qden } =
  let x = Q.make qnum qden in
  let places = Z.numbits (Q.den x) in
  let scaled = Q.mul (Q.abs x) (Q.of_bigint (Z.pow (Z.of_int 10) places)) in
  if Z.equal (Q.den x) Z.one || not (Z.equal (Q.den scaled) Z.one) then Q.to_string x
  else
    let digits = String.make places '0' ^ Z.to_string (Q.num scaled) in
    let point = String.length digits - places in
    let rec trimmed last = if digits.[last - 1] = '0' then trimmed (last - 1) else last in
    Printf.sprintf "%s%s.%s" (if Q.sign x < 0 then "-" else "")
      (Z.to_string (Z.of_string (String.sub digits 0 point)))
      (String.sub digits point (trimmed (String.length digits) - point))

let line key value = Printf.printf "%-13s %s\n" key value
let or_none = function Some x -> number x | None -> "none"

let print_claim c =
  let { goal; k; terms } = c.about in
  let clusters = match c.answer with Some (listed, _) -> listed | None -> [] in
  line "objective"
    (match goal with Radii -> "radii" | Diameters -> "diameters" | FreeRadii -> "free radii");
  line "k" (Z.to_string k);
  line "power" (Z.to_string terms.power);
  line "opening_cost" (number terms.opening_cost);
  line "cap" (or_none terms.cap);
  line "outliers" (Z.to_string terms.outliers);
  line "rounding" (number c.rounding);
  line "roomy" (string_of_bool (List.exists (fun (_, fit) -> fit = Roomy) clusters));
  line "cost" (or_none (Option.map snd c.answer));
  line "lower_bound" (number c.lower_bound);
  line "optimal" (string_of_bool c.optimal);
  line "infeasible" (string_of_bool c.infeasible)

let refuse word why status =
  line "verdict" word;
  line "reason" (String.concat "" (List.map (function Say text -> text | Show x -> number x) why));
  status

let run instance result =
  let input = List.concat_map pieces_of instance in
  match Extracted.check Hints.shortest_paths input (pieces_of result) with
  | Confirmed c -> line "verdict" "confirmed"; print_claim c; 0
  | Defective (c, why) -> let status = refuse "defective" why 1 in print_claim c; status
  | Unproven why -> refuse "unproven" why 1
  | Unreadable why -> refuse "unreadable" why 2
  | Undecided why -> refuse "undecided" why 3

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 100 };
  exit
    (match List.rev (List.tl (Array.to_list Sys.argv)) with
     | result :: (_ :: _ as instance) -> (
         try run (List.rev instance) result with
         | Sys_error why -> refuse "unreadable" [ Say why ] 2
         | Stack_overflow -> refuse "undecided" [ Say "it ran out of stack: raise ulimit -s" ] 3
         | Out_of_memory -> refuse "undecided" [ Say "it ran out of memory" ] 3)
     | _ -> prerr_endline usage; 2)
