(* Proposes potentials by Dijkstra's search from both ends. It need not be trusted: a wrong
   potential is refused by theory/Distance.v, and a poor one only weakens the bound.

   The searches stop when their radii add up to the distance. The potential is minus the depth
   inside the source's ball, the depth inside the target's ball, and 0 elsewhere. *)

(* Ties go to the older entry, so a region of length 0 is searched breadth first. *)
type entry = { distance : int; age : int; vertex : int }

module Frontier = Set.Make (struct
  type t = entry

  let compare a b = if a.distance <> b.distance then Int.compare a.distance b.distance else Int.compare a.age b.age
end)

(* Distances are cut off at the room, which is a sum of a few numbers of the format, so below 2^56. *)
let far = 1 lsl 60

type side = {
  darts : (Proved.dart * int) list array; (* the darts to follow from a vertex, with their other ends *)
  reached : int array; (* `far` between searches *)
  mutable frontier : Frontier.t;
  mutable touched : int list;
  mutable steps : int;
}

let side (instance : Proved.instance) near other =
  let size = List.length instance.vertices + 1 in
  let darts = Array.make size [] in
  let add dart =
    let here = Label.index (near instance dart) in
    darts.(here) <- (dart, Label.index (other instance dart)) :: darts.(here)
  in
  List.iter add (Proved.usable_darts instance);
  { darts; reached = Array.make size far; frontier = Frontier.empty; touched = []; steps = 0 }

let radius side = match Frontier.min_elt_opt side.frontier with Some entry -> entry.distance | None -> far

let reach side vertex distance =
  if side.reached.(vertex) = far then side.touched <- vertex :: side.touched;
  side.reached.(vertex) <- distance;
  side.steps <- side.steps + 1;
  side.frontier <- Frontier.add { distance; age = side.steps; vertex } side.frontier

(* Settles the nearest vertex of a side, and returns the least length of a path that is known then. *)
let advance length side opposite best =
  let nearest = Frontier.min_elt side.frontier in
  side.frontier <- Frontier.remove nearest side.frontier;
  let follow best (dart, next) =
    if side.reached.(next) <= nearest.distance then best
    else
      let distance = nearest.distance + Z.to_int (Z.min (length dart) (Z.of_int best)) in
      if distance < Int.min best side.reached.(next) then reach side next distance;
      Int.min best (distance + opposite.reached.(next))
  in
  if nearest.distance > side.reached.(nearest.vertex) then best
  else List.fold_left follow best side.darts.(nearest.vertex)

(* Adds a side's ball to the potential, and clears the side for the next search. *)
let finish labels side ~sign ~radius potential =
  let add potential vertex =
    let depth = radius - side.reached.(vertex) in
    side.reached.(vertex) <- far;
    if depth > 0 then (labels.(vertex), Z.of_int (sign * depth)) :: potential else potential
  in
  let potential = List.fold_left add potential side.touched in
  side.frontier <- Frontier.empty;
  side.touched <- [];
  side.steps <- 0;
  potential

let propose (instance : Proved.instance) : Proved.search =
  let forward = side instance Proved.tail Proved.head and backward = side instance Proved.head Proved.tail in
  let labels = Array.init (Array.length forward.darts) (fun index -> Label.of_index (Int.max index 1)) in
  fun length source target room ->
    if Z.leq room Z.zero || source = target then []
    else (
      reach forward (Label.index source) 0;
      reach backward (Label.index target) 0;
      let rec meet best =
        if radius forward + radius backward >= best then best
        else if forward.steps <= backward.steps then meet (advance length forward backward best)
        else meet (advance length backward forward best)
      in
      let distance = meet (Z.to_int room) in
      let near = Int.min distance (radius forward) in
      finish labels forward ~sign:(-1) ~radius:near [] |> finish labels backward ~sign:1 ~radius:(distance - near))
