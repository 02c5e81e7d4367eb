(** floor(B) bounds the value of every routing. *)

Require Export Tree.

Section Dual.
  Variables (G : network) (propose : search).

  (** The format's T. *)
  Definition rounded_tree (served : rule) (scale : Z) (t : tariff) (grain : Z) (T : tree) : result Z :=
    bound <- tree_bound G propose served scale t (set_of (tree_demands T)) T ;; Ok (round_down bound grain).

  (** floor(B) for the demands of [scope]. The dual's groups come as rows. *)
  Definition dual_bound (served : rule) (scope : set) (group_rows : list row) (D : dual) : result Z :=
    require Syntax (0 <? scale D) ;;
    let ceiling := 0x20_0000_0000_0000 in (* 2^53 *)
    require Scale (forallb (fun d => scale D * profit G d <=? ceiling) (items scope)) ;;
    own_rows <- length_rows G scope (dual_lengths D) ;;
    cut_rows <- each (odd_cut_row G scope) (odd_cuts D) ;;
    let rows := own_rows ++ cut_rows ++ group_rows in
    t <- charge_checked (unsigned G) free rows ;;
    each (fun T => check_subset UnknownDemand scope (tree_demands T)) (trees D) ;;
    let in_trees := flat_map tree_demands (trees D) in
    require TreeDemands (distinct in_trees) ;;
    Ts <- each (rounded_tree served (scale D) t (grain (scale D) rows)) (trees D) ;;
    let taken := set_of in_trees in
    surpluses <- each (surplus G propose (scale D) t) (filter (fun d => negb (has taken d)) (items scope)) ;;
    scaled <- add_up served (map weighted_limit rows ++ Ts ++ surpluses) ;;
    Ok (scaled / scale D).

  Definition group_row (g : group) : result row :=
    part <- check_subset UnknownDemand (demand_set G) (group_demands g) ;;
    bound <- dual_bound GroupLimit part [] (group_dual g) ;;
    require GroupLimit (bound <=? group_limit g) ;;
    Ok {| weight := group_weight g;
          terms := map (fun d => (Link d, profit G d)) (group_demands g);
          limit := group_limit g |}.

  Definition whole_bound (served : rule) (D : dual) (groups : list group) : result Z :=
    rows <- each group_row groups ;; dual_bound served (demand_set G) rows D.

  (** Each cycle belongs to one of some distinct demands, or to one of the others. *)
  Lemma total_in_two scope R f ds : routes G scope R -> NoDup ds ->
    total R f = sum (share R f) ds + sum (share R f) (filter (fun d => negb (has (set_of ds) d)) (items scope)).
  Proof.
    intros HR Hds. rewrite <- (total_only_list ds), total_only, sum_shares, <- total_add by easy.
    apply total_ext. intros c Hc%(routes_scope _ _ _ HR). destruct (has (set_of ds) (demand c)) eqn:E; cbn [one_if].
    - rewrite count_absent; [lia |]. rewrite filter_In, E. easy.
    - rewrite count_once; [lia | apply NoDup_filter, items_distinct |]. now rewrite filter_In, in_items, E.
  Qed.

  Theorem dual_bound_sound served scope R group_rows D bound :
    routes G scope R -> Forall (holds G R) group_rows -> dual_bound served scope group_rows D = Ok bound ->
    value G R <= bound.
  Proof.
    intros HR Hgroups H. passed H as Hscale. apply Z.ltb_lt in Hscale. passed H.
    passed H with own_rows as Hown. passed H with cut_rows as Hcuts. passed H with t as Ht.
    passed H as Hparts. passed H as Hapart. passed H as Htrees. passed H as Hsurpluses.
    passed H as Hsum. returned H. apply add_up_ok in Hsum as ->.
    set (rows := own_rows ++ cut_rows ++ group_rows) in *.
    pose proof (unsigned_charged _ _ _ Ht) as Hunsigned. apply charge_checked_ok in Ht as [Ht _].
    assert (Hrows : Forall (holds G R) rows).
    { unfold rows. rewrite !Forall_app. repeat split; [eapply length_rows_hold; eauto | | easy].
      apply (each_output _ _ _ _ Hcuts). eauto using odd_cut_row_holds. }
    apply Z.div_le_lower_bound; [easy |].
    rewrite <- gain_free, (gain_after_rows G _ R free rows t Ht Hrows), !sum_app, sum_map.
    rewrite (total_in_two scope R _ _ HR (distinct_ok _ Hapart)), sum_flat_map.
    apply Z.add_le_mono_l, Z.add_le_mono.
    - apply (each_sum _ _ _ _ _ Htrees). intros T y HT H. passed H as Htree. returned H.
      destruct (each_input _ _ _ _ Hparts HT) as [part Hpart].
      destruct (routes_subset G _ _ _ _ _ HR Hpart) as [Hroutes <-].
      apply check_subset_ok in Hpart as [-> _].
      apply round_down_le; [now apply grain_positive | | eapply tree_bound_sound; eauto].
      apply total_divisible. intros. now apply grain_divides_gain.
    - apply (each_sum _ _ _ _ _ Hsurpluses). intros d z [Hd%in_items _]%filter_In.
      apply (surplus_bounds_gain G propose scope); [easy | | easy].
      intros ? a Ha. now apply unsigned_parts.
  Qed.

  Lemma group_row_holds R g w : routes G (demand_set G) R -> group_row g = Ok w -> holds G R w.
  Proof.
    intros HR H. passed H with part as Hpart. passed H as Hbound. passed H as Hlimit. returned H.
    destruct (routes_subset G _ _ _ _ _ HR Hpart) as [Hroutes Hshares].
    apply check_subset_ok in Hpart as (_ & _ & Hknown). apply Z.leb_le in Hlimit.
    apply (dual_bound_sound _ _ _ _ _ _ Hroutes (Forall_nil _)) in Hbound.
    unfold holds. cbn [terms limit]. rewrite <- Hlimit, <- Hbound. unfold value. rewrite Hshares, sum_map.
    apply sum_le. intros d Hd%Hknown%demand_set_ok. cbn [fst snd].
    rewrite load_demand by (easy || apply HR). unfold share. rewrite <- total_scale.
    apply (total_le G); [apply HR |]. intros c _.
    destruct (Pos.eqb_spec d (demand c)) as [-> |]; cbn [one_if]; lia.
  Qed.

  Theorem whole_bound_sound served D groups bound R :
    whole_bound served D groups = Ok bound -> routing G R -> value G R <= bound.
  Proof.
    intros H HR%routing_routes. passed H as Hgroups. eapply dual_bound_sound, H; [easy |].
    apply (each_output _ _ _ _ Hgroups). eauto using group_row_holds.
  Qed.
End Dual.
