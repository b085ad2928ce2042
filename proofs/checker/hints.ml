(* Dijkstra's algorithm. It is not trusted: the proved code checks what it returns. *)

(* A binary heap of vertices by their distances. [place] is where each stands in it, or -1. *)
let search neighbours source =
  let n = Array.length neighbours in
  let far = Array.make n Z.minus_one and hops = Array.make n 0 in
  let heap = Array.make n 0 and place = Array.make n (-1) and size = ref 0 in
  let set at v = heap.(at) <- v; place.(v) <- at in
  let rec rise at v =
    let parent = (at - 1) / 2 in
    if at > 0 && Z.lt far.(v) far.(heap.(parent)) then (set at heap.(parent); rise parent v)
    else set at v in
  let rec sink at v =
    let left = (2 * at) + 1 in
    let child = if left + 1 < !size && Z.lt far.(heap.(left + 1)) far.(heap.(left)) then left + 1 else left in
    if child < !size && Z.lt far.(heap.(child)) far.(v) then (set at heap.(child); sink child v)
    else set at v in
  let offer v distance edges =
    if place.(v) < 0 || Z.lt distance far.(v) then begin
      if place.(v) < 0 then (place.(v) <- !size; incr size);
      far.(v) <- distance;
      hops.(v) <- edges;
      rise place.(v) v
    end in
  offer source Z.zero 0;
  while !size > 0 do
    let u = heap.(0) in
    decr size;
    sink 0 heap.(!size);
    Array.iter (fun (v, length) -> offer v (Z.add far.(u) length) (hops.(u) + 1)) neighbours.(u)
  done;
  (far, hops)

(* From a source to each vertex's distance, and the number of edges on its way. *)
let shortest_paths n edges =
  let arcs = Array.make (Z.to_int n) [] in
  let add u v length = arcs.(Z.to_int u) <- (Z.to_int v, length) :: arcs.(Z.to_int u) in
  List.iter (fun ((u, v), length) -> add u v length; add v u length) edges;
  let neighbours = Array.map Array.of_list arcs in
  fun source ->
    let far, hops = search neighbours (Z.to_int source) in
    ((fun v -> far.(Z.to_int v)), fun v -> Z.of_int hops.(Z.to_int v))
