(** The syntax of docs/certificate-format.md, with labels in place of names and numbers.
    Nothing is assumed of these values: the checker tests whatever the proof needs. *)

Require Export Spec.

(** The number of a tree's variable or cut, or of a set of the laminar family. They count from 1. *)
Definition number := Z.

Record listed_cycle := { cycle_demand : link; cycle_edges : list link; cycle_amount : Z }.

Inductive variable :=
| EdgeBundle (members : list link)
| DemandBundle (members : list link)
| DartLoad (members : list link) (darts : list dart).

(** The three lists that a dual and a case have in common. *)
Record lengths := {
  edge_lengths : list (link * Z);
  vertex_lengths : list (vertex * Z);
  bonuses : list (link * Z)
}.

Record case := {
  splits : list (number * Z);
  case_lengths : lengths;
  weights : list (number * Z);
  prices : list (number * (Z * Z))
}.

Record tree := {
  tree_demands : list link;
  variables : list variable;
  cuts : list (list vertex);
  cases : list case
}.

(** A dual apart from its groups, which is all that a group's own dual has. *)
Record dual := {
  scale : Z;
  dual_lengths : lengths;
  odd_cuts : list (list vertex * Z);
  trees : list tree
}.

Record group := { group_demands : list link; group_limit : Z; group_weight : Z; group_dual : dual }.

Record family_set := { parent : number; halves : Z; chosen : Z }.

Record laminar := {
  rotation : list (list dart);
  join : list (link * Z);
  family : list family_set;
  faces : list number
}.

Record flow := { flow_scale : Z; flow_cycles : list listed_cycle }.

Record multicut := { multicut_edges : list link; multicut_demands : list link }.

Record solution := {
  stated_value : Z;
  upper_bound : Z;
  cycles : list listed_cycle;
  solution_dual : dual;
  solution_groups : list group;
  laminar_section : option laminar;
  flow_section : option flow;
  multicut_section : option multicut
}.

Inductive certificate :=
| Solution (s : solution)
| Infeasibility (D : dual) (groups : list group).

(** What the user asks for: a ratio of value to bound, and perhaps a laminar section. *)
Record options := { numerator : Z; denominator : Z; require_laminar : bool }.

Inductive verdict := Routed (value bound : Z) | Infeasible.
