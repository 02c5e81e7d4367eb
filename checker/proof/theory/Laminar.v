(** The laminar section: J meets the cycle condition, and the chain to 1/32 holds.

    The proof takes the family as any sets of faces; it does not need them to be nested. *)

Require Export Faces Cycles.

(** For each set, itself and the sets above it. A parent comes before its children. *)
Definition ancestors (sets : list (positive * family_set)) : table set :=
  fold_left (fun t p => put t (fst p) (insert (fst p) (get nothing t (key (parent (snd p)))))) sets blank.

Section Laminar.
  Variable G : network.

  Section Cuts.
    (** The face of each dart, and the sets that hold each face. *)
    Variables (face_of : table positive) (holders : table set).

    Definition holders_of (a : dart) : set := get nothing holders (get xH face_of (dart_key a)).

    (** The sets whose cuts hold a link. *)
    Definition separating (l : link) : list positive :=
      items (either (holders_of (Along l)) (holders_of (Against l))).

    Definition weigh (w : positive -> Z) (l : link) : Z := sum w (separating l).

    Variables (rotation : list (list dart)) (face_count : Z) (inside : vertex -> bool).
    Hypothesis faces_checked : check_faces G rotation = Ok (face_of, face_count).
    Hypothesis one_demand : NoDup (flat_map separating (demands G)).

    (** A set's cut meets a cut of G+H evenly, and in one demand at most. So if it meets it in a
        demand, it meets it in a supply edge too. *)
    Lemma demands_outweighed w : (forall k, 0 <= w k) ->
      sum (weigh w) (filter (crosses G inside) (demands G)) <= sum (weigh w) (filter (crosses G inside) (edges G)).
    Proof.
      intros Hw. unfold weigh. rewrite <- !sum_flat_map.
      set (by_demands := flat_map _ (filter _ (demands G))). set (by_edges := flat_map _ (filter _ (edges G))).
      assert (once : forall k, count k by_demands <= 1).
      { intros k. rewrite <- (count_at_most_once k _ one_demand). unfold count, by_demands.
        rewrite !sum_flat_map, sum_filter. apply sum_le. intros d _.
        destruct crosses; [easy | apply (count_nonneg k)]. }
      assert (even : forall k, (2 | count k by_edges + count k by_demands)).
      { intros k. unfold count, by_edges, by_demands. rewrite !sum_flat_map, <- sum_app, <- filter_app.
        erewrite sum_ext; [apply (boundary_meets_cut_evenly G _ _ faces_checked (fun f => has (get nothing holders f) k)) |].
        intros l _. etransitivity; [apply count_items | now rewrite has_either]. }
      apply sum_incl; [now apply distinct_by_count | | auto].
      intros k Hk%count_present. destruct (member_or_not k by_edges) as [| Habsent%count_absent]; [easy |].
      destruct (even k). specialize (once k). lia.
    Qed.
  End Cuts.

  Definition check_forest (L : laminar) (face_count : Z) : result (table set) :=
    let sets := from_one (family L) in
    let set_count := size (family L) in
    require Forest (forallb (fun p => Pos.ltb (key (parent (snd p))) (fst p)) sets) ;;
    require Forest ((size (faces L) =? face_count) && forallb (fun n => n <=? set_count) (faces L)) ;;
    let above := ancestors sets in
    Ok (table_of (from_one (map (fun n => get nothing above (key n)) (faces L)))).

  Definition check_laminar (L : laminar) (routed bound : Z) : result unit :=
    traced <- check_faces G (rotation L) ;;
    holders <- check_forest L (snd traced) ;;
    let field (f : family_set -> Z) := table_of (from_one (map f (family L))) in
    let (halves_of, chosen_of) := (field halves, field chosen) in
    let cut_weight w := weigh (fst traced) holders (get 0 w) in
    let J := tally (join L) in
    require Syntax (forallb (Z.leb 0) (map halves (family L))) ;;
    require Syntax (all_at_most (fun _ => 0) (get 0 J) (demands G)) ;;
    check_subset UnknownDemand (demand_set G) (map fst (join L)) ;;
    require JoinCapacity (all_at_most (get 0 J) (capacity G) (demands G)) ;;
    let cutting := flat_map (separating (fst traced) holders) (demands G) in
    require SetDemand (distinct cutting) ;;
    require SetDemand (size cutting =? size (family L)) ;;
    require JoinWeight (forallb (fun d => cut_weight halves_of d =? 2 * get 0 J d) (demands G)) ;;
    require Packing (all_at_most (cut_weight halves_of) (fun e => 2 * capacity G e) (edges G)) ;;
    require ChosenDisjoint (all_at_most (cut_weight chosen_of) (capacity G) (all_links G)) ;;
    require JoinSize (bound <=? 16 * sum (get 0 J) (demands G)) ;;
    require ChosenSize (sum (get 0 J) (demands G) <=? 2 * sum chosen (family L)) ;;
    require ChosenValue (sum chosen (family L) <=? routed).

  Theorem check_laminar_sound L routed bound u :
    bounds G bound -> check_laminar L routed bound = Ok u -> laminar_claim G L routed bound.
  Proof.
    intros Hbound H. passed H with [face_of face_count] as Hfaces. passed H with holders as Hforest.
    passed H as Hhalves. passed H as Hsigns. passed H. passed H as Hcapacity. passed H as Hone. passed H.
    passed H as Hweight. passed H as Hpacking. passed H. passed H as Hjoin. passed H as Hchosen.
    apply require_ok in H. apply Z.leb_le in H, Hjoin, Hchosen. rewrite forallb_forall in Hhalves, Hweight.
    rewrite (sum_ext _ _ _ (fun d _ => get_tally (join L) d)) in Hjoin, Hchosen.
    unfold laminar_claim. change (join_amount L) with (given (join L)). cbv zeta.
    repeat split; try easy.
    - rewrite <- get_tally. now apply (all_at_most_ok Hsigns).
    - rewrite <- get_tally. now apply (all_at_most_ok Hcapacity).
    - intros inside. apply (Z.mul_le_mono_pos_l _ _ 2); [easy |]. rewrite <- !sum_scale.
      etransitivity; [| etransitivity].
      2: apply (demands_outweighed _ holders _ _ inside Hfaces (distinct_ok _ Hone)
                  (get 0 (table_of (from_one (map halves (family L)))))).
      + apply sum_le. intros d [Hd%Hweight%Z.eqb_eq _]%filter_In. rewrite <- get_tally. cbn [fst] in Hd. lia.
      + intros k. apply get_numbered; [easy |]. apply Forall_forall. intros. now apply Z.leb_le, Hhalves.
      + apply sum_le. intros e [He _]%filter_In. now apply (all_at_most_ok Hpacking).
    - intros R HR%Hbound. lia.
  Qed.
End Laminar.
