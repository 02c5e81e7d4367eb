(* The labels of vertices and links are array indices from 1 up. *)

open Integer

let of_index index = to_positive (of_int index)

let rec index = function XH -> 1 | XO p -> Stdlib.(2 * index p) | XI p -> Stdlib.((2 * index p) + 1)
