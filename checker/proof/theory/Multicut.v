(** A multicut meets every cycle of every routing: an unlisted edge joins vertices with one label,
    and an unlisted demand does not. *)

Require Export Components Loads Claims.

Section Multicut.
  Variable G : network.

  Definition check_multicut (M : multicut) (routed : Z) (with_laminar : option laminar) : result unit :=
    check_subset UnknownEdge (edge_set G) (multicut_edges M) ;;
    check_subset UnknownDemand (demand_set G) (multicut_demands M) ;;
    let cut := multicut_edges M ++ multicut_demands M in
    let in_cut := set_of cut in
    let open l := negb (has in_cut l) && (0 <? capacity G l) in
    let labels := components G (fun l => has (edge_set G) l && open l) in
    let joined l := Pos.eqb (get xH labels (first_end G l)) (get xH labels (second_end G l)) in
    require BadSearch (forallb joined (filter open (edges G))) ;;
    require Multicut (forallb (fun d => negb (joined d)) (filter open (demands G))) ;;
    require MulticutRatio (if with_laminar then sum (capacity G) cut <=? 64 * routed else true).

  Lemma path_keeps_label (label : vertex -> vertex) darts :
    (forall l, In l (map link_of darts) -> label (first_end G l) = label (second_end G l)) ->
    forall s t, leads G s darts t -> label s = label t.
  Proof.
    induction darts as [| a rest IH]; cbn; intros H s t; [now intros -> |].
    intros (_ & <- & <-%IH); [| auto]. destruct a; [| symmetry]; apply H; now left.
  Qed.

  Lemma multicut_meets M routed with_laminar u R c :
    check_multicut M routed with_laminar = Ok u -> routing G R -> In c R ->
    exists l, In l (links c) /\ In l (multicut_edges M ++ multicut_demands M).
  Proof.
    intros H HR%routing_routes Hc. do 2 passed H. passed H as Hedges. passed H as Hdemands. clear H.
    set (cut := _ ++ _) in *. set (labels := components _ _) in *. rewrite forallb_forall in Hedges, Hdemands.
    destruct (existsb (has (set_of cut)) (links c)) eqn:E.
    { apply existsb_exists in E as (l & ? & ?%has_set_of). eauto. }
    assert (open : forall l, In l (links c) -> negb (has (set_of cut) l) && (0 <? capacity G l) = true).
    { intros l Hl. apply andb_true_iff. split; [| eapply Z.ltb_lt, routes_positive; eauto].
      apply negb_true_iff, not_true_is_false. intros Hcut.
      apply not_true_iff_false in E. apply E, existsb_exists. eauto. }
    pose proof (routes_cycles _ _ _ HR c Hc) as Hcycle. exfalso.
    eapply Pos.eqb_neq; [apply negb_true_iff, (Hdemands (demand c)), filter_In |].
    - split; [apply Hcycle | apply open; now left].
    - apply (path_keeps_label (get xH labels) (path c)); [| apply Hcycle].
      intros l Hl. apply Pos.eqb_eq, Hedges, filter_In. split; [eapply path_edges; eauto | apply open; now right].
  Qed.

  Theorem check_multicut_sound M routed with_laminar u : (forall d, In d (demands G) -> profit G d = 1) ->
    check_multicut M routed with_laminar = Ok u -> multicut_claim G M routed with_laminar.
  Proof.
    intros Hprofits H. pose proof (fun R c => multicut_meets _ _ _ _ R c H) as Hmeets.
    passed H as Hedges. passed H as Hdemands. do 2 passed H. apply require_ok in H.
    apply check_subset_ok in Hedges as (_ & _ & Hedges), Hdemands as (_ & _ & Hdemands).
    split; [exact Hmeets | split; [| destruct with_laminar; [intros; now apply Z.leb_le | easy]]].
    intros R HR. transitivity (sum (link_load R) (multicut_edges M ++ multicut_demands M)).
    - unfold link_load. rewrite total_sum. apply (total_le G); [exact (has_cycles _ _ HR) |]. intros c Hc.
      destruct (Hmeets R c HR Hc) as (l & Hl%count_present & Hcut). rewrite Hprofits, Hl by now apply HR.
      exact (sum_term (fun l => count l (links c)) _ l Hcut (fun k _ => count_nonneg k _)).
    - apply sum_le. intros l [Hl%Hedges%edge_set_ok | Hl%Hdemands%demand_set_ok]%in_app_or; apply HR; auto.
  Qed.
End Multicut.
