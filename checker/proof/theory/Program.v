(** The theorem, and the extraction of the function that it is about. *)

Require Import Check.
From Coq Require Import ExtrOcamlBasic.

(** For any search, however wrong, and any values that the parser may hand over. *)
Theorem accepted_is_correct :
  forall propose asked I C V, check propose asked I C = Ok V -> correct I asked C V.
Proof. exact check_sound. Qed.

Redirect "assumptions" Print Assumptions accepted_is_correct.

(** Labels stay Coq's own binary numbers. Integers become Zarith's, which are unbounded too. *)
Extract Inductive Z => "Integer.t" ["Integer.zero" "Integer.of_positive" "Integer.of_negative"] "Integer.inspect".
Extract Inductive positive => "Integer.positive" ["Integer.XI" "Integer.XO" "Integer.XH"].
Extract Inlined Constant Z.add => "Integer.add".
Extract Inlined Constant Z.sub => "Integer.sub".
Extract Inlined Constant Z.opp => "Integer.neg".
Extract Inlined Constant Z.mul => "Integer.mul".
Extract Inlined Constant Z.div => "Integer.floor_divide".
Extract Inlined Constant Z.gcd => "Integer.gcd".
Extract Inlined Constant Z.max => "Integer.max".
Extract Inlined Constant Z.eqb => "Integer.equal".
Extract Inlined Constant Z.leb => "Integer.leq".
Extract Inlined Constant Z.ltb => "Integer.lt".

Extraction "proved.ml" check.
