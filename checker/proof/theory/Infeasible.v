(** Any routing can be cut down to the minimums. So if the instance of the minimums has no routing
    that fills them all, the instance has no routing. *)

Require Export Dual.

Definition of_minimums (G : network) : instance :=
  {| vertices := vertices G; edges := edges G; demands := demands G;
     first_end := first_end G; second_end := second_end G;
     one_way := one_way G; vertex_capacity := vertex_capacity G;
     capacity l := if has (demand_set G) l then minimum G l else capacity G l;
     profit _ := 1;
     minimum _ := 0 |}.

Definition check_infeasible (G : network) (propose : search) (D : dual) (groups : list group) : result unit :=
  require BadInstance (forallb (fun d => 0 <=? minimum G d) (demands G)) ;;
  H <- network_of (of_minimums G) ;;
  bound <- whole_bound H propose NotInfeasible D groups ;;
  require NotInfeasible (bound <? sum (minimum G) (items (demand_set G))).

Definition with_amount (c : cycle) (x : Z) : cycle := {| demand := demand c; path := path c; amount := x |}.

(** Keeps of each cycle, from the last to the first, as much as its demand still needs. *)
Fixpoint trim (need : link -> Z) (R : list cycle) : list cycle :=
  match R with
  | [] => []
  | c :: rest =>
      let kept := trim need rest in
      let x := Z.min (amount c) (need (demand c) - share kept (fun _ => 1) (demand c)) in
      if 0 <? x then with_amount c x :: kept else kept
  end.

Section Trim.
  Variables (G : network) (need : link -> Z).

  Lemma trim_cycles R : all_cycles G R -> all_cycles G (trim need R).
  Proof.
    unfold all_cycles. induction R as [| c R IH]; cbn [trim]; intros HR b; [easy |].
    destruct (Z.ltb_spec 0 (Z.min (amount c) (need (demand c) - share (trim need R) (fun _ => 1) (demand c))));
      [intros [<- |] |]; auto with datatypes.
    destruct (HR c); [now left | now split].
  Qed.

  Lemma trim_lighter R r : all_cycles G R -> load G (trim need R) r <= load G R r.
  Proof.
    unfold all_cycles, load, total. induction R as [| c R IH]; cbn [trim sum]; intros HR; [easy |].
    specialize (IH (fun b Hb => HR b (or_intror Hb))). destruct (HR c) as [_ _ _ Hc]; [now left |].
    pose proof (count_nonneg r (uses G c)). set (x := Z.min _ _). assert (x <= amount c) by lia.
    destruct (0 <? x); cbn [sum amount with_amount]; [change (uses G (with_amount c x)) with (uses G c) |]; nia.
  Qed.

  Lemma trim_share R d : all_cycles G R -> 0 <= need d ->
    share (trim need R) (fun _ => 1) d = Z.min (need d) (share R (fun _ => 1) d).
  Proof.
    unfold all_cycles. induction R as [| c R IH]; cbn [trim]; intros HR Hneed; [cbn; lia |].
    specialize (IH (fun b Hb => HR b (or_intror Hb)) Hneed). destruct (HR c) as [_ _ _ Hc]; [now left |].
    remember (Z.min (amount c) _) as x. unfold share, total in *.
    destruct (Z.ltb_spec 0 x); cbn [sum amount demand with_amount];
      (destruct (Pos.eqb_spec d (demand c)) as [E |]; [rewrite <- E in * |]); cbn [one_if]; lia.
  Qed.
End Trim.

Lemma leads_of_minimums (G : network) darts : forall s t, leads G s darts t -> leads (of_minimums G) s darts t.
Proof. induction darts; cbn [leads]; intuition. Qed.

Theorem trimmed_routing (G : network) R : (forall d, In d (demands G) -> 0 <= minimum G d) -> routing G R ->
  let R' := trim (minimum G) R in
  routing (of_minimums G) R' /\ value (of_minimums G) R' = sum (minimum G) (items (demand_set G)).
Proof.
  intros Hsigns HR R'. pose proof (has_cycles _ _ HR) as Hcycles.
  pose proof (trim_cycles G (minimum G) R Hcycles) as Hkept. fold R' in Hkept.
  assert (filled : forall d, In d (demands G) -> share R' (fun _ => 1) d = minimum G d).
  { intros d Hd. unfold R'. rewrite (trim_share G), <- (load_demand G), load_link by auto.
    now apply Z.min_l, HR. }
  split; [split |].
  - intros c [? ?%leads_of_minimums ? ?]%Hkept. now split.
  - intros l Hl. rewrite <- (load_link G). cbn [capacity of_minimums]. destruct (has (demand_set G) l) eqn:E.
    + apply demand_set_ok in E. now rewrite load_demand, filled.
    + unfold R'. rewrite trim_lighter, load_link by easy. now apply HR.
  - intros v u Hv Hu. change (vertex_load G R' v <= u).
    unfold R'. rewrite <- load_vertex, trim_lighter, load_vertex by easy. now apply HR.
  - intros d _. rewrite <- (load_link G). now apply load_nonneg.
  - rewrite <- (sum_ext (share R' (fun _ => 1))) by (intros d Hd%in_items%demand_set_ok; auto).
    rewrite sum_shares. apply total_ext. intros c [Hc%demand_set_ok _ _ _]%Hkept. now rewrite count_items, Hc.
Qed.

Theorem check_infeasible_sound G propose D groups u :
  check_infeasible G propose D groups = Ok u -> forall R, ~ routing G R.
Proof.
  intros H R HR. passed H as Hsigns. passed H as Hnetwork. passed H as Hbound. apply require_ok, Z.ltb_lt in H.
  rewrite forallb_forall in Hsigns. destruct (trimmed_routing G R) as [Htrimmed Hvalue]; [| easy |].
  - intros. now apply Z.leb_le, Hsigns.
  - rewrite <- (network_of_ok _ _ Hnetwork) in Htrimmed, Hvalue.
    pose proof (whole_bound_sound _ _ _ _ _ _ _ Hbound Htrimmed). lia.
Qed.
