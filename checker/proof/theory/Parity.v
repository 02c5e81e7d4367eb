(** The load that crosses a vertex set is even, since each cycle returns to where it began. *)

Require Export Rows.

Definition round_down (x grain : Z) : Z := grain * (x / grain).

Lemma round_down_le x y grain : 0 < grain -> (grain | x) -> x <= y -> x <= round_down y grain.
Proof.
  intros Hgrain [k ->] H. unfold round_down.
  assert (k <= y / grain) by (apply Z.div_le_lower_bound; lia). nia.
Qed.

Section Parity.
  Variable G : network.

  (** The links of a scope that cross [S], found from the vertices of [S]. *)
  Definition crossing (scope S : set) : list link :=
    unique (filter (fun l => crosses G (has S) l && exists_in G scope l)
                   (flat_map (fun v => map link_of (get [] (around G) v)) (items S))).

  Lemma crossing_only scope S l : In l (crossing scope S) ->
    crosses G (has S) l = true /\ exists_in G scope l = true.
  Proof. now intros [_ H%andb_true_iff]%in_unique%filter_In. Qed.

  Lemma count_crossing scope S l : In l (all_links G) -> exists_in G scope l = true ->
    count l (crossing scope S) = one_if (crosses G (has S) l).
  Proof.
    intros Hl Hscope. destruct (crosses G (has S) l) eqn:E.
    - apply count_once; [apply items_distinct |].
      apply in_unique, filter_In. rewrite E, Hscope. split; [| easy].
      assert (exists a, link_of a = l /\ has S (tail G a) = true) as (a & <- & Ha).
      { unfold crosses in E. destruct (has S (first_end G l)) eqn:F; [now exists (Along l) |].
        rewrite xorb_false_l in E. now exists (Against l). }
      apply in_flat_map. exists (tail G a). split; [now apply in_items | now apply in_map, around_ok].
    - apply count_absent. intros [H _]%crossing_only. congruence.
  Qed.

  Lemma path_parity inside darts : forall s t, leads G s darts t ->
    (2 | one_if (xorb (inside s) (inside t)) + sum (fun a => one_if (crosses G inside (link_of a))) darts).
  Proof.
    induction darts as [| a rest IH]; cbn [leads sum]; intros s t.
    - intros ->. rewrite xorb_nilpotent. now exists 0.
    - intros (_ & <- & [k Hk]%IH).
      replace (crosses G inside (link_of a)) with (xorb (inside (tail G a)) (inside (head G a)))
        by (destruct a; [reflexivity | apply xorb_comm]).
      destruct (inside (tail G a)), (inside (head G a)), (inside t); cbn [xorb one_if] in *;
        solve [exists k; lia | exists (k + 1); lia].
  Qed.

  Theorem crossing_load_even scope S R : routes G scope R ->
    (2 | sum (load G R) (map Link (crossing scope S))).
  Proof.
    intros HR. rewrite sum_map. unfold load. rewrite total_sum. apply total_divisible. intros c Hc.
    pose proof (routes_cycles _ _ _ HR c Hc) as Hcycle.
    erewrite sum_ext by (intros; apply count_link). rewrite count_swap.
    rewrite (sum_ext _ (fun l => one_if (crosses G (has S) l))).
    - unfold links. cbn [sum]. rewrite sum_map. apply path_parity, Hcycle.
    - intros l [<- | Hl%(path_edges _ _ _ Hcycle)];
        (apply count_crossing; [apply in_or_app | apply orb_true_iff; rewrite edge_set_ok]); auto.
      + right. apply Hcycle.
      + right. now apply HR.
  Qed.

  Definition check_cut (scope : set) (S : list vertex) : result (list link) :=
    inside <- check_subset UnknownVertex (vertex_set G) S ;; Ok (crossing scope inside).

  Definition odd_cut_row (scope : set) (cut : list vertex * Z) : result row :=
    ls <- check_cut scope (fst cut) ;;
    let u := sum (capacity G) ls in
    require OddCut (round_down u 2 <? u) ;;
    Ok (at_most (snd cut) (map Link ls) (round_down u 2)).

  Lemma odd_cut_row_holds scope R cut w : routes G scope R -> odd_cut_row scope cut = Ok w -> holds G R w.
  Proof.
    intros HR H. passed H as Hcut. passed H. returned H. passed Hcut. returned Hcut.
    apply at_most_holds, round_down_le; [easy | now apply crossing_load_even |].
    rewrite sum_map. apply sum_le. intros l [_ Hl]%crossing_only. now apply (routes_existing G scope).
  Qed.
End Parity.
