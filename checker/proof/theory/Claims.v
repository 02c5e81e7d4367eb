(** What an accepted certificate is proved to mean. The theorem, in Program.v, is that
    [check] gives a verdict only if it is [correct]. *)

Require Export Certificate.

Section Claims.
  Variable I : instance.

  (** A certificate lists a path's edges without their directions. *)
  Definition listed (c : cycle) : listed_cycle :=
    {| cycle_demand := demand c; cycle_edges := map link_of (path c); cycle_amount := amount c |}.

  Definition bounds (bound : Z) : Prop := forall R, routing I R -> value I R <= bound.

  (** A vertex set is given by the test for being [inside] it. *)
  Definition crosses (inside : vertex -> bool) (l : link) : bool :=
    xorb (inside (first_end I l)) (inside (second_end I l)).

  Definition join_amount (L : laminar) (d : link) : Z :=
    sum (fun p => (if Pos.eqb d (fst p) then 1 else 0) * snd p) (join L).

  (** The cycle condition holds in every cut of G+H, minimal or not. Planarity is not claimed. *)
  Definition laminar_claim (L : laminar) (routed bound : Z) : Prop :=
    let J := join_amount L in
    (forall d, In d (demands I) -> 0 <= J d <= capacity I d) /\
    (forall inside, sum J (filter (crosses inside) (demands I))
                    <= sum (capacity I) (filter (crosses inside) (edges I))) /\
    bound <= 16 * sum J (demands I) /\
    sum J (demands I) <= 2 * sum chosen (family L) /\
    sum chosen (family L) <= routed /\
    bounds (32 * routed).

  Definition flow_claim (F : flow) : Prop :=
    exists R, map listed R = flow_cycles F /\ (forall c, In c R -> is_cycle I c) /\
      forall l, In l (edges I) \/ In l (demands I) -> link_load R l <= flow_scale F * capacity I l.

  Definition multicut_claim (M : multicut) (routed : Z) (with_laminar : option laminar) : Prop :=
    let cut := multicut_edges M ++ multicut_demands M in
    (forall R c, routing I R -> In c R -> exists l, In l (links c) /\ In l cut) /\
    bounds (sum (capacity I) cut) /\
    (with_laminar <> None -> sum (capacity I) cut <= 64 * routed).

  Definition correct (asked : options) (C : certificate) (V : verdict) : Prop :=
    match C, V with
    | Solution s, Routed routed bound =>
        (exists R, map listed R = cycles s /\ routing I R /\ value I R = routed) /\
        bounds bound /\
        routed = stated_value s /\
        bound <= upper_bound s /\
        numerator asked * bound <= denominator asked * routed /\
        match laminar_section s with
        | Some L => laminar_claim L routed bound
        | None => require_laminar asked = false
        end /\
        (forall F, flow_section s = Some F -> flow_claim F) /\
        (forall M, multicut_section s = Some M -> multicut_claim M routed (laminar_section s))
    | Infeasibility _ _, Infeasible => forall R, ~ routing I R
    | _, _ => False
    end.
End Claims.
