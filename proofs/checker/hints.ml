(* Dijkstra's algorithm. It is not trusted: the proved code checks what it returns. *)

(* The arcs of vertex u are those from [first.(u)] to below [first.(u + 1)]. *)
type graph = { first : int array; heads : int array; lengths : Z.t array }

(* Each vertex's distance, and the number of edges on its way. A vertex that is offered a shorter
   way enters the binary heap again, so the heap has room for every arc. *)
let search { first; heads; lengths } (keys, vertices) source =
  let n = Array.length first - 1 and size = ref 0 in
  let far = Array.make n Z.minus_one and hops = Array.make n (-1) in
  let set at key v = keys.(at) <- key; vertices.(at) <- v in
  let rec rise at key v =
    let parent = (at - 1) / 2 in
    if at > 0 && Z.lt key keys.(parent)
    then (set at keys.(parent) vertices.(parent); rise parent key v)
    else set at key v in
  let rec sink at key v =
    let left = (2 * at) + 1 in
    let child = if left + 1 < !size && Z.lt keys.(left + 1) keys.(left) then left + 1 else left in
    if child < !size && Z.lt keys.(child) key
    then (set at keys.(child) vertices.(child); sink child key v)
    else set at key v in
  let offer v distance edges =
    if hops.(v) < 0 || Z.lt distance far.(v) then begin
      far.(v) <- distance;
      hops.(v) <- edges;
      incr size;
      rise (!size - 1) distance v
    end in
  offer source Z.zero 0;
  while !size > 0 do
    let distance = keys.(0) and u = vertices.(0) in
    decr size;
    sink 0 keys.(!size) vertices.(!size);
    if Z.equal distance far.(u) then
      for arc = first.(u) to first.(u + 1) - 1 do
        offer heads.(arc) (Z.add distance lengths.(arc)) (hops.(u) + 1)
      done
  done;
  (far, hops)

(* The graph with each vertex v renamed to [name.(v)]. *)
let renamed name edges =
  let arcs = Array.make (Array.length name) [] in
  let named v = name.(Z.to_int v) in
  let add u v length = arcs.(named u) <- (named v, length) :: arcs.(named u) in
  List.iter (fun ((u, v), length) -> add u v length; add v u length) edges;
  let first = Array.make (Array.length name + 1) 0 in
  Array.iteri (fun u own -> first.(u + 1) <- first.(u) + List.length own) arcs;
  let all = Array.concat (Array.to_list (Array.map Array.of_list arcs)) in
  { first; heads = Array.map fst all; lengths = Array.map snd all }

(* Named in order of distance from one vertex, neighbours lie near in memory, which is quicker. *)
let shortest_paths n edges =
  let room = (2 * List.length edges) + 1 and order = Array.init (Z.to_int n) Fun.id in
  let heap = (Array.make room Z.zero, Array.make room 0) in
  let far, _ = search (renamed order edges) heap 0 and name = Array.copy order in
  Array.stable_sort (fun u v -> Z.compare far.(u) far.(v)) order;
  Array.iteri (fun place v -> name.(v) <- place) order;
  let graph = renamed name edges in
  fun source ->
    let far, hops = search graph heap name.(Z.to_int source) in
    let far = Array.map (Array.get far) name in
    ((fun v -> far.(Z.to_int v)), fun v -> Z.of_int hops.(name.(Z.to_int v)))
