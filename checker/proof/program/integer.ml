(* Coq's integers as Zarith's. theory/Program.v says which function stands for which. *)

include Z

(* Coq's binary numbers from 1 up: 2p + 1, 2p and 1. *)
type positive = XI of positive | XO of positive | XH

let rec of_positive = function
  | XH -> one
  | XO p -> shift_left (of_positive p) 1
  | XI p -> succ (shift_left (of_positive p) 1)

let of_negative p = neg (of_positive p)

let rec to_positive n =
  if equal n one then XH
  else if is_even n then XO (to_positive (shift_right n 1))
  else XI (to_positive (shift_right n 1))

(* Coq's `match` on an integer. *)
let inspect if_zero if_positive if_negative n =
  if equal n zero then if_zero ()
  else if gt n zero then if_positive (to_positive n)
  else if_negative (to_positive (neg n))

(* In Coq, a quotient by 0 is 0. *)
let floor_divide a b = if equal b zero then zero else fdiv a b
