(** What the proof is about: an instance, a routing, and its value. With Certificate.v, Claims.v
    and Program.v, this is all that has to be read; Coq checks the rest. *)

From Coq Require Export List ZArith.
Export ListNotations.
Open Scope Z_scope.

(** Vertices and links are labels. A link is a supply edge or a demand. *)
Definition vertex := positive.
Definition link := positive.

Record instance := {
  vertices : list vertex;
  edges : list link;
  demands : list link;
  first_end : link -> vertex;
  second_end : link -> vertex;
  capacity : link -> Z;
  one_way : link -> bool;              (* of a supply edge *)
  profit : link -> Z;                  (* of a demand *)
  minimum : link -> Z;                 (* of a demand *)
  vertex_capacity : vertex -> option Z
}.

(** A dart is a link in one of its two directions. *)
Inductive dart := Along (l : link) | Against (l : link).

Definition link_of (a : dart) : link := match a with Along l | Against l => l end.

(** A cycle sends an amount of one demand along a path. *)
Record cycle := { demand : link; path : list dart; amount : Z }.

Fixpoint sum {A} (f : A -> Z) (items : list A) : Z :=
  match items with [] => 0 | x :: rest => f x + sum f rest end.

(** How often a label occurs in a list. *)
Definition times (x : positive) : list positive -> Z := sum (fun y => if Pos.eqb x y then 1 else 0).

(** The sum of [f] over some cycles, each counted with its amount. *)
Definition total (R : list cycle) (f : cycle -> Z) : Z := sum (fun c => amount c * f c) R.

Section Routing.
  Variable I : instance.

  Definition tail (a : dart) := match a with Along l => first_end I l | Against l => second_end I l end.
  Definition head (a : dart) := match a with Along l => second_end I l | Against l => first_end I l end.

  Definition allowed (a : dart) : Prop :=
    match a with Along l => In l (edges I) | Against l => In l (edges I) /\ one_way I l = false end.

  Fixpoint leads (from : vertex) (darts : list dart) (to : vertex) : Prop :=
    match darts with
    | [] => from = to
    | a :: rest => allowed a /\ tail a = from /\ leads (head a) rest to
    end.

  Definition visits (c : cycle) : list vertex := first_end I (demand c) :: map head (path c).
  Definition links (c : cycle) : list link := demand c :: map link_of (path c).

  Record is_cycle (c : cycle) : Prop := {
    of_a_demand : In (demand c) (demands I);
    joins_its_ends : leads (first_end I (demand c)) (path c) (second_end I (demand c));
    is_simple : NoDup (visits c);
    is_positive : 0 < amount c
  }.

  Definition link_load (R : list cycle) (l : link) : Z := total R (fun c => times l (links c)).
  Definition vertex_load (R : list cycle) (v : vertex) : Z := total R (fun c => times v (visits c)).

  Record routing (R : list cycle) : Prop := {
    has_cycles : forall c, In c R -> is_cycle c;
    fits_links : forall l, In l (edges I) \/ In l (demands I) -> link_load R l <= capacity I l;
    fits_vertices : forall v u, In v (vertices I) -> vertex_capacity I v = Some u -> vertex_load R v <= u;
    meets_minimums : forall d, In d (demands I) -> minimum I d <= link_load R d
  }.

  Definition value (R : list cycle) : Z := total R (fun c => profit I (demand c)).
End Routing.
