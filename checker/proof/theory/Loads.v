(** What cycles use, and the part of a routing that belongs to some of the demands.

    Groups and trees look at their own demands alone. So the bounds are proved for a [scope], a set
    of demands, and for cycles that are a routing of that scope. *)

Require Export Network.

(** [Step d a] is the use of dart [a] by demand [d]. *)
Inductive resource := Link (l : link) | Vertex (v : vertex) | Step (d : link) (a : dart).

Definition same_resource (r s : resource) : bool :=
  match r, s with
  | Link k, Link l => Pos.eqb k l
  | Vertex v, Vertex w => Pos.eqb v w
  | Step d a, Step e b => Pos.eqb d e && same a b
  | _, _ => false
  end.

#[export, refine] Instance testable_resource : Testable resource := {| same := same_resource |}.
Proof.
  intros [k | k | k a] [l | l | l b]; cbn [same_resource]; try (now constructor);
    destruct (Pos.eqb_spec k l); try destruct (same_spec a b); constructor; congruence.
Defined.

Section Loads.
  Variable G : network.

  Definition step_uses (d : link) (a : dart) := [Link (link_of a); Vertex (head G a); Step d a].

  Definition uses (c : cycle) : list resource :=
    Link (demand c) :: Vertex (first_end G (demand c)) :: flat_map (step_uses (demand c)) (path c).

  Definition load (R : list cycle) (r : resource) : Z := total R (fun c => count r (uses c)).

  Lemma count_link l c : count (Link l) (uses c) = count l (links c).
  Proof.
    unfold count, uses, links. cbn [sum]. rewrite sum_flat_map, sum_map. cbn.
    f_equal. apply sum_ext. lia.
  Qed.

  Lemma count_vertex v c : count (Vertex v) (uses c) = count v (visits G c).
  Proof.
    unfold count, uses, visits. cbn [sum]. rewrite sum_flat_map, sum_map. cbn.
    f_equal. apply sum_ext. lia.
  Qed.

  Lemma count_step d a c : count (Step d a) (uses c) = one_if (Pos.eqb d (demand c)) * count a (path c).
  Proof.
    unfold count, uses. cbn [sum]. rewrite sum_flat_map, <- sum_scale.
    apply sum_ext. intros b _. cbn. destruct (Pos.eqb d (demand c)); cbn [andb one_if]; lia.
  Qed.

  Lemma load_link R l : load R (Link l) = link_load R l.
  Proof. apply total_ext. intros. apply count_link. Qed.

  Lemma load_vertex R v : load R (Vertex v) = vertex_load G R v.
  Proof. apply total_ext. intros. apply count_vertex. Qed.

  Lemma leads_allowed darts a : In a darts -> forall s t, leads G s darts t -> allowed G a.
  Proof. induction darts; cbn; intuition (subst; eauto). Qed.

  Lemma path_edges c l : is_cycle G c -> In l (map link_of (path c)) -> In l (edges G).
  Proof.
    intros [_ Hc _ _] (a & <- & Ha)%in_map_iff. eapply allowed_iff, leads_allowed; eauto.
  Qed.

  (** Of all demands, a cycle uses its own alone. *)
  Lemma count_demand c d : is_cycle G c -> In d (demands G) -> count d (links c) = one_if (Pos.eqb d (demand c)).
  Proof.
    intros Hc Hd. change (count d (links c)) with (one_if (Pos.eqb d (demand c)) + count d (map link_of (path c))).
    rewrite count_absent; [lia |]. intros H%(path_edges _ _ Hc). now apply (demand_is_no_edge G d).
  Qed.

  Definition all_cycles (R : list cycle) : Prop := forall c, In c R -> is_cycle G c.

  Lemma total_le R f g : all_cycles R -> (forall c, In c R -> f c <= g c) -> total R f <= total R g.
  Proof.
    intros HR H. apply sum_le. intros c Hc. pose proof (is_positive _ _ (HR c Hc)). specialize (H c Hc). nia.
  Qed.

  Lemma load_nonneg R r : all_cycles R -> 0 <= load R r.
  Proof.
    intros HR. apply sum_nonneg. intros c [_ _ _ Hc]%HR. pose proof (count_nonneg r (uses c)). nia.
  Qed.

  (** The total of [f] over the cycles of one demand. *)
  Definition share (R : list cycle) (f : cycle -> Z) (d : link) : Z :=
    total R (fun c => one_if (Pos.eqb d (demand c)) * f c).

  Lemma load_demand R d : all_cycles R -> In d (demands G) -> load R (Link d) = share R (fun _ => 1) d.
  Proof. intros. apply total_ext. intros. rewrite count_link, count_demand by auto. lia. Qed.

  Lemma sum_shares R f ds : sum (share R f) ds = total R (fun c => f c * count (demand c) ds).
  Proof.
    unfold share. rewrite total_sum. apply total_ext. intros c _.
    rewrite <- (sum_pick (fun _ => f c)). apply sum_ext. intros. now rewrite Pos.eqb_sym.
  Qed.

  Record routes (scope : set) (R : list cycle) : Prop := {
    scope_demands : forall d, has scope d = true -> In d (demands G);
    routes_cycles : all_cycles R;
    routes_scope : forall c, In c R -> has scope (demand c) = true;
    routes_links : forall l, In l (all_links G) -> load R (Link l) <= capacity G l;
    routes_vertices : forall v u, In v (vertices G) -> vertex_capacity G v = Some u -> load R (Vertex v) <= u;
    routes_minimums : forall d, has scope d = true -> minimum G d <= load R (Link d)
  }.

  Lemma routing_routes R : routing G R -> routes (demand_set G) R.
  Proof.
    intros [Hcycles Hlinks Hvertices Hminimums].
    split; intros *; rewrite ?load_link, ?load_vertex, ?demand_set_ok; auto using in_app_or.
    intros. now apply Hcycles.
  Qed.

  (** The links that exist in a scope. *)
  Definition exists_in (scope : set) (l : link) : bool := has (edge_set G) l || has scope l.

  Lemma routes_existing scope R l : routes scope R -> exists_in scope l = true ->
    load R (Link l) <= capacity G l.
  Proof.
    intros HR [H%edge_set_ok | H%(scope_demands _ _ HR)]%orb_true_iff; apply HR, in_or_app; auto.
  Qed.

  Lemma total_by_demands scope R f : routes scope R -> total R f = sum (share R f) (items scope).
  Proof.
    intros HR. rewrite sum_shares. apply total_ext. intros c Hc.
    rewrite count_items, (routes_scope _ _ HR c Hc). cbn. lia.
  Qed.

  (** A cycle has a positive amount, so it stays off the links of capacity 0. *)
  Lemma routes_positive scope R c l : routes scope R -> In c R -> In l (links c) -> 0 < capacity G l.
  Proof.
    intros HR Hc Hl. pose proof (routes_cycles _ _ HR c Hc) as Hcycle.
    apply Z.lt_le_trans with (load R (Link l)).
    - eapply Z.lt_le_trans; [| apply (sum_term _ R c Hc)]; cbn beta.
      + rewrite count_link. apply count_present in Hl. destruct Hcycle. nia.
      + intros b [_ _ _ Hb]%HR. pose proof (count_nonneg (Link l) (uses b)). nia.
    - apply HR, in_or_app. destruct Hl as [<- | Hl]; [right; apply Hcycle | eauto using path_edges].
  Qed.

  Lemma routes_usable scope R c a : routes scope R -> In c R -> In a (path c) -> usable G a.
  Proof.
    intros HR Hc Ha. split; [eapply (leads_allowed _ _ Ha), joins_its_ends, HR, Hc |].
    apply (routes_positive _ _ _ _ HR Hc). right. now apply in_map.
  Qed.

  (** The cycles of some of the demands. *)
  Definition only (part : set) : list cycle -> list cycle := filter (fun c => has part (demand c)).

  Lemma total_only part R f : total (only part R) f = total R (fun c => one_if (has part (demand c)) * f c).
  Proof.
    unfold total, only. rewrite sum_filter. apply sum_ext. intros c _. destruct has; cbn [one_if]; lia.
  Qed.

  Lemma total_only_list ds R f : NoDup ds -> total (only (set_of ds) R) f = sum (share R f) ds.
  Proof.
    intros Hds. rewrite total_only, sum_shares. apply total_ext. intros c _.
    pose proof (has_set_of ds (demand c)). destruct has; cbn [one_if].
    - rewrite count_once by tauto. lia.
    - rewrite count_absent by intuition congruence. lia.
  Qed.

  Lemma routes_only scope part R : routes scope R -> (forall d, has part d = true -> has scope d = true) ->
    routes part (only part R).
  Proof.
    intros HR inside. pose proof (routes_cycles _ _ HR) as Hcycles.
    assert (Hpart : all_cycles (only part R)) by (intros c [Hc _]%filter_In; auto).
    assert (lighter : forall r, load (only part R) r <= load R r).
    { intros r. unfold load. rewrite total_only. apply total_le; [easy |]. intros c _.
      pose proof (count_nonneg r (uses c)). destruct has; cbn [one_if]; lia. }
    split; auto.
    - intros. now apply HR, inside.
    - now intros c [_ Hc]%filter_In.
    - intros. rewrite lighter. now apply HR.
    - intros. rewrite lighter. now apply HR.
    - intros d Hd. rewrite (routes_minimums _ _ HR d) by auto.
      rewrite !load_demand by (auto; now apply HR, inside).
      unfold share. rewrite total_only. apply total_le; [easy |]. intros c _.
      destruct (Pos.eqb_spec d (demand c)) as [<- |]; [rewrite Hd |]; cbn [one_if]; lia.
  Qed.

  Lemma routes_subset scope R unknown ds part : routes scope R -> check_subset unknown scope ds = Ok part ->
    routes part (only part R) /\ forall f, total (only part R) f = sum (share R f) ds.
  Proof.
    intros HR (-> & Honce & Hknown)%check_subset_ok. split; [| auto using total_only_list].
    apply (routes_only scope); [easy |]. intros d Hd%has_set_of. auto.
  Qed.
End Loads.
