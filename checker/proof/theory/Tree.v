(** A tree bounds the gain of its demands' cycles: they lie in the ranges of some case, and there
    the case's rows hold. *)

Require Export Variables Distance.

(** The numbers of the current case that are not 0. Any numbers give a bound, so nothing has to be
    proved of how they are kept. *)
Record numbers := {
  edge_numbers : table Z;
  vertex_numbers : table Z;
  demand_numbers : table Z;
  cut_numbers : table Z;
  variable_numbers : table (Z * Z)
}.

Definition zeros : numbers := Build_numbers blank blank blank blank blank.

Definition revise {A} (is_zero : A -> bool) : list (positive * A) -> table A -> table A :=
  fold_left (fun t p => if is_zero (snd p) then drop t (fst p) else put t (fst p) (snd p)).

(** The entries of `weights` or `prices`, whose first items must be numbers of [known]. *)
Definition check_numbered {A B} (known : table A) (pairs : list (number * B)) : result (list (positive * B)) :=
  let keyed := map (fun p => (key (fst p), snd p)) pairs in
  each (fun p => present BadVariable (lookup known (fst p))) keyed ;;
  require Repeated (distinct (map fst keyed)) ;;
  Ok keyed.

Section Tree.
  Variables (G : network) (propose : search) (served : rule) (scale : Z) (base : tariff) (scope : set).

  Section Cases.
    Variables (meters : table meter) (tree_cuts : table tree_cut).

    Definition next_numbers (now : numbers) (c : case) : result numbers :=
      let L := case_lengths c in
      length_rows G scope L ;;
      new_weights <- check_numbered tree_cuts (weights c) ;;
      new_prices <- check_numbered meters (prices c) ;;
      Ok {| edge_numbers := revise (Z.eqb 0) (edge_lengths L) (edge_numbers now);
            vertex_numbers := revise (Z.eqb 0) (vertex_lengths L) (vertex_numbers now);
            demand_numbers := revise (Z.eqb 0) (bonuses L) (demand_numbers now);
            cut_numbers := revise (Z.eqb 0) new_weights (cut_numbers now);
            variable_numbers :=
              revise (fun p => (fst p =? 0) && (snd p =? 0)) new_prices (variable_numbers now) |}.

    Definition cut_row (rs : ranges) (p : positive * Z) : row :=
      let S := get no_cut tree_cuts (fst p) in at_most (snd p) (crossers S) (cut_limit meters rs S).

    Definition case_rows (rs : ranges) (now : numbers) : result (list row) :=
      rows <- length_rows G scope {| edge_lengths := entries (edge_numbers now);
                                     vertex_lengths := entries (vertex_numbers now);
                                     bonuses := entries (demand_numbers now) |} ;;
      Ok (rows ++ map (cut_row rs) (entries (cut_numbers now))
               ++ flat_map (price_rows meters rs) (entries (variable_numbers now))).

    Definition case_bound (rs : ranges) (now : numbers) : result Z :=
      rows <- case_rows rs now ;;
      t <- charge_checked (affordable G) base rows ;;
      surpluses <- each (surplus G propose scale t) (items scope) ;;
      add_up served (map weighted_limit rows ++ surpluses).

    Fixpoint case_bounds (cs : list case) (stack : list ranges) (now : numbers) : result (list Z) :=
      match cs, stack with
      | [], [] => Ok []
      | c :: rest, top :: below =>
          split <- take_splits meters (splits c) top below ;;
          next <- next_numbers now c ;;
          bound <- case_bound (fst split) next ;;
          bounds <- case_bounds rest (snd split) next ;;
          Ok (bound :: bounds)
      | _, _ => Broken Cover
      end.
  End Cases.

  (** The largest bound of a case. *)
  Definition tree_bound (T : tree) : result Z :=
    ms <- each (read_variable G scope) (variables T) ;;
    require BadVariable (distinct (flat_map bundle ms)) ;;
    let meters := table_of (from_one ms) in
    let owned := owners meters in
    Ss <- each (read_cut G scope owned) (cuts T) ;;
    bounds <- case_bounds meters (table_of (from_one Ss)) (cases T) [blank] zeros ;;
    Ok (fold_right Z.max (hd 0 bounds) bounds).

  Variable R : list cycle.
  Hypothesis HR : routes G scope R.
  Hypothesis base_unsigned : forall r, unsigned G base r = true.

  Section Sound.
    Variables (meters : table meter) (tree_cuts : table tree_cut).
    Hypothesis cuts_sound : forall k, sound_cut G R meters (get no_cut tree_cuts k).

    Lemma case_rows_hold rs now rows : obeys G R meters rs -> case_rows meters tree_cuts rs now = Ok rows ->
      Forall (holds G R) rows.
    Proof.
      intros Hrs H. passed H as Hlengths. returned H.
      rewrite !Forall_app, Forall_map, Forall_flat_map. repeat split.
      - eapply length_rows_hold; eauto.
      - apply Forall_forall. intros. now apply at_most_holds, cuts_sound.
      - apply Forall_forall. intros. now apply price_rows_hold.
    Qed.

    Lemma case_bound_sound rs now bound : obeys G R meters rs -> case_bound meters tree_cuts rs now = Ok bound ->
      total R (gain G scale base) <= bound.
    Proof.
      intros Hrs H. passed H with rows as Hrows. passed H with t as Ht. passed H as Hsurpluses.
      apply add_up_ok in H as ->. rewrite sum_app, sum_map.
      rewrite (gain_after_rows G scale R base rows t);
        [| now apply charge_checked_ok in Ht | now apply (case_rows_hold rs now)].
      apply Z.add_le_mono_l. rewrite (total_by_demands G scope) by easy.
      apply (each_sum _ _ _ _ _ Hsurpluses). intros d z Hd%in_items.
      apply (surplus_bounds_gain G propose scope); eauto using affordable_charged.
    Qed.

    Lemma case_bounds_sound cs : forall stack now bounds,
      case_bounds meters tree_cuts cs stack now = Ok bounds -> Exists (obeys G R meters) stack ->
      Exists (Z.le (total R (gain G scale base))) bounds.
    Proof.
      induction cs as [| c rest IH]; intros [| top below] now bounds H Hsome; try easy.
      cbn [case_bounds] in H. passed H with [rs stack] as Hsplits. passed H.
      passed H as Hbound. passed H as Hrest. returned H.
      apply (take_splits_covers _ _ _ _ _ _ _ _ Hsplits), Exists_cons in Hsome as [Hhere | Hlater].
      - left. eapply case_bound_sound; eauto.
      - right. eapply IH; eauto.
    Qed.
  End Sound.

  Theorem tree_bound_sound T bound : tree_bound T = Ok bound -> total R (gain G scale base) <= bound.
  Proof.
    intros H. passed H with ms as Hmeters. passed H. passed H as Hcuts. passed H with bounds as Hcases. returned H.
    assert (meters_sound : forall y, sound_meter G R (get no_meter (table_of (from_one ms)) y)).
    { intros y. apply get_numbered; [easy |].
      apply (each_output _ _ _ _ Hmeters). eauto using read_variable_sound. }
    apply case_bounds_sound in Hcases.
    - generalize (hd 0 bounds). induction Hcases as [| ? ? _ IH]; cbn; intros z; [| specialize (IH z)]; lia.
    - intros k. apply get_numbered; [easy |].
      apply (each_output _ _ _ _ Hcuts). eauto using read_cut_sound.
    - left. now apply obeys_start.
  Qed.
End Tree.
