(** The listed cycles are a routing, and those of a flow section fit the scaled capacities. *)

Require Export Network Claims.

(** How much of the cycles' amounts falls on each of the labels that they [use]. *)
Definition loads (use : cycle -> list positive) (R : list cycle) : table Z :=
  tally (flat_map (fun c => map (fun x => (x, amount c)) (use c)) R).

Lemma get_loads use R x : get 0 (loads use R) x = total R (fun c => times x (use c)).
Proof.
  unfold loads. rewrite get_tally. unfold given. rewrite sum_flat_map. apply sum_ext. intros c _.
  rewrite sum_map. unfold times. rewrite <- sum_scale. apply sum_ext. intros. apply Z.mul_comm.
Qed.

Definition all_at_most (f g : positive -> Z) : list positive -> bool := forallb (fun x => f x <=? g x).

Lemma all_at_most_ok {f g xs} : all_at_most f g xs = true -> forall x, In x xs -> f x <= g x.
Proof. unfold all_at_most. intros H x Hx. rewrite forallb_forall in H. now apply Z.leb_le, H. Qed.

Section Cycles.
  Variable G : network.

  Fixpoint orient (from : vertex) (es : list link) (to : vertex) : result (list dart) :=
    match es with
    | [] => require Path (Pos.eqb from to) ;; Ok []
    | e :: rest =>
        let a := if Pos.eqb (first_end G e) from then Along e else Against e in
        require Path (Pos.eqb (tail G a) from) ;;
        darts <- orient (head G a) rest to ;;
        Ok (a :: darts)
    end.

  Lemma orient_ok es to : forall from darts, orient from es to = Ok darts ->
    map link_of darts = es /\ ((forall a, In a darts -> allowed G a) -> leads G from darts to).
  Proof.
    induction es as [| e rest IH]; cbn [orient]; intros from darts H;
      passed H as Hend; apply Pos.eqb_eq in Hend.
    - now returned H.
    - passed H as Hrest. injection H as <-. apply IH in Hrest as [<- Hrest].
      split; [now destruct Pos.eqb | cbn; auto 6].
  Qed.

  Definition read_cycle (l : listed_cycle) : result cycle :=
    let d := cycle_demand l in
    require Syntax (0 <? cycle_amount l) ;;
    require UnknownDemand (has (demand_set G) d) ;;
    require UnknownEdge (forallb (has (edge_set G)) (cycle_edges l)) ;;
    darts <- orient (first_end G d) (cycle_edges l) (second_end G d) ;;
    require Direction (forallb (fun a => negb (forbidden G a)) darts) ;;
    let c := {| demand := d; path := darts; amount := cycle_amount l |} in
    require Simple (distinct (visits G c)) ;;
    Ok c.

  Lemma read_cycle_ok l c : read_cycle l = Ok c -> listed c = l /\ is_cycle G c.
  Proof.
    intros H. passed H as Hamount. passed H as Hdemand. passed H as Hedges.
    passed H as Hpath. passed H as Hways. passed H as Hsimple. returned H.
    apply orient_ok in Hpath as [E Hpath]. rewrite forallb_forall in Hedges, Hways.
    split; [unfold listed; cbn; rewrite E; now destruct l |].
    split; [now apply demand_set_ok | | now apply distinct_ok | now apply Z.ltb_lt].
    apply Hpath. intros a Ha. apply allowed_iff. split; [| now apply negb_true_iff, Hways].
    apply edge_set_ok, Hedges. rewrite <- E. now apply in_map.
  Qed.

  Lemma read_cycles_ok ls R : each read_cycle ls = Ok R -> map listed R = ls /\ forall c, In c R -> is_cycle G c.
  Proof.
    intros H%each_ok. induction H as [| l c ls R [<- Hc]%read_cycle_ok _ [<- IH]]; [easy |].
    split; [easy | intros ? [<- |]; auto].
  Qed.

  Definition check_cycles (ls : list listed_cycle) (stated : Z) : result unit :=
    R <- each read_cycle ls ;;
    let on_links := loads links R in
    let on_vertices := loads (visits G) R in
    let room v := match vertex_capacity G v with Some u => u | None => get 0 on_vertices v end in
    require Capacity (all_at_most (get 0 on_links) (capacity G) (edges G)) ;;
    require DemandCapacity (all_at_most (get 0 on_links) (capacity G) (demands G)) ;;
    require VertexCapacity (all_at_most (get 0 on_vertices) room (vertices G)) ;;
    require Minimum (all_at_most (minimum G) (get 0 on_links) (demands G)) ;;
    require Value (value G R =? stated).

  Theorem check_cycles_sound ls stated u : check_cycles ls stated = Ok u ->
    exists R, map listed R = ls /\ routing G R /\ value G R = stated.
  Proof.
    intros H. passed H with R as Hcycles. apply read_cycles_ok in Hcycles as [E Hcycles].
    passed H as Hedges. passed H as Hdemands. passed H as Hvertices. passed H as Hminimums.
    apply require_ok, Z.eqb_eq in H. exists R. split; [easy | split; [| easy]].
    split; [easy | intros l [Hl | Hl] | intros v cap Hv Hcap | intros d Hd];
      unfold link_load, vertex_load; rewrite <- get_loads.
    - exact (all_at_most_ok Hedges l Hl).
    - exact (all_at_most_ok Hdemands l Hl).
    - apply (all_at_most_ok Hvertices) in Hv. now rewrite Hcap in Hv.
    - exact (all_at_most_ok Hminimums d Hd).
  Qed.

  Definition check_flow (F : flow) : result unit :=
    R <- each read_cycle (flow_cycles F) ;;
    require FlowCapacity (all_at_most (get 0 (loads links R)) (fun l => flow_scale F * capacity G l) (all_links G)).

  Theorem check_flow_sound F u : check_flow F = Ok u -> flow_claim G F.
  Proof.
    intros H. passed H with R as Hcycles. apply read_cycles_ok in Hcycles as [E Hcycles].
    exists R. split; [easy | split; [easy |]]. intros l Hl%in_or_app.
    unfold link_load. rewrite <- get_loads. exact (all_at_most_ok (require_ok _ _ _ H) l Hl).
  Qed.
End Cycles.
