(** Connected components, by a search about which nothing is proved. *)

Require Export Network.

Section Components.
  Variables (G : network) (passable : link -> bool).

  (** Gives [root] to each vertex without a label that can be reached from [todo]. *)
  Fixpoint spread (fuel : nat) (root : vertex) (todo : list vertex) (labels : table vertex) : table vertex :=
    match fuel, todo with
    | S fuel, v :: rest =>
        match lookup labels v with
        | Some _ => spread fuel root rest labels
        | None =>
            let next := map (head G) (filter (fun a => passable (link_of a)) (get [] (around G) v)) in
            spread fuel root (next ++ rest) (put labels v root)
        end
    | _, _ => labels
    end.

  (** For each vertex, the first vertex of its component. A search takes a step for each dart at most. *)
  Definition components : table vertex :=
    let fuel := S (length (darts_of (all_links G))) in
    fold_left (fun labels v => spread fuel v [v] labels) (vertices G) blank.
End Components.
