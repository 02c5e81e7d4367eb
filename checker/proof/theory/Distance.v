(** The term u(d)·z(d), without a proof about shortest paths.

    An untrusted search proposes a potential that is 0 at all vertices but the few that it lists.
    If no usable dart climbs by more than its length, every path is at least as long as the climb
    from its first vertex to its last. No length is negative, so a dart can only climb too much if
    it leaves a vertex below 0 or enters one above 0, and only those darts are looked at. *)

Require Export Rows.

(** From the lengths of the darts, two ends, and a distance beyond which nothing matters. *)
Definition search := (dart -> Z) -> vertex -> vertex -> Z -> list (vertex * Z).

Section Distance.
  Variables (G : network) (propose : search).

  (** The format's L′(d, a). *)
  Definition dart_length (t : tariff) (d : link) (a : dart) : Z :=
    price t (Link (link_of a)) + price t (Vertex (head G a)) + price t (Step d a).

  Definition no_negative_length (t : tariff) : Prop :=
    forall d a, In (link_of a) (edges G) -> 0 <= dart_length t d a.

  (** A dual's own tariff is negative on demands at most. *)
  Definition unsigned (t : tariff) (r : resource) : bool :=
    match r with Link l => negb (has (edge_set G) l) | _ => false end || (0 <=? price t r).

  (** A case may also put a negative price on a dart, up to the length that the dart has. *)
  Definition affordable (t : tariff) (r : resource) : bool :=
    match r with Step d a => 0 <=? dart_length t d a | _ => unsigned t r end.

  Definition charge_checked (test : tariff -> resource -> bool) (t : tariff) (rows : list row) :=
    t' <- charge_rows t rows ;;
    require NegativeLength (forallb (fun p => test t' (fst p)) (weighted_terms rows)) ;;
    Ok t'.

  Lemma charge_checked_ok test t rows t' : charge_checked test t rows = Ok t' ->
    charge_rows t rows = Ok t' /\ forall r, test t' r = true \/ price t' r = price t r.
  Proof.
    intros H. passed H as Hcharge. passed H as Htest. returned H. rewrite forallb_forall in Htest.
    split; [easy |]. intros r.
    destruct (touched_or_unchanged _ _ _ r Hcharge) as [(p & <- & Hp)%in_map_iff |]; auto.
  Qed.

  Lemma unsigned_charged rows t : charge_checked unsigned free rows = Ok t -> forall r, unsigned t r = true.
  Proof.
    intros [_ H]%charge_checked_ok r. destruct (H r) as [| E]; [easy |].
    unfold unsigned. rewrite E, price_free. apply orb_true_r.
  Qed.

  Lemma unsigned_parts t d a : In (link_of a) (edges G) ->
    (forall r, In r (step_uses G d a) -> unsigned t r = true) -> 0 <= dart_length t d a.
  Proof.
    intros Ha%edge_set_ok H%forallb_forall. unfold step_uses, unsigned in H. cbn [forallb] in H.
    rewrite Ha in H. cbn [negb orb] in H. rewrite !andb_true_iff, !Z.leb_le in H. unfold dart_length. lia.
  Qed.

  Lemma affordable_charged t rows t' : (forall r, unsigned t r = true) ->
    charge_checked affordable t rows = Ok t' -> no_negative_length t'.
  Proof.
    intros Hbase [_ H]%charge_checked_ok d a Ha.
    assert (kept : forall r, price t' r = price t r -> unsigned t' r = true).
    { intros r E. unfold unsigned. rewrite E. apply Hbase. }
    destruct (H (Step d a)) as [Hstep | Hstep]; [now apply Z.leb_le |].
    apply unsigned_parts; [easy |]. intros r Hr. destruct (H r); [| auto].
    destruct Hr as [<- | [<- | [<- | []]]]; auto.
  Qed.

  Section Potential.
    Variables (length : dart -> Z) (height : vertex -> Z).

    Definition gentle (a : dart) (from to : Z) : bool := (to <=? from) || (to - from <=? length a).

    Definition gentle_at (v : vertex) : bool :=
      let here := height v in
      if here <? 0 then forallb (fun p => gentle (fst p) here (height (snd p))) (get [] (leaving G) v)
      else forallb (fun p => gentle (fst p) (height (snd p)) here) (get [] (entering G) v).

    Hypothesis checked : forall v, height v <> 0 -> gentle_at v = true.

    Lemma dart_climb a : usable G a -> 0 <= length a -> height (head G a) - height (tail G a) <= length a.
    Proof.
      intros Ha Hlength.
      enough (height (head G a) <= height (tail G a) \/ gentle a (height (tail G a)) (height (head G a)) = true)
        as H by (unfold gentle in H; rewrite orb_true_iff, !Z.leb_le in H; lia).
      pose proof (checked (tail G a)) as Htail. pose proof (checked (head G a)) as Hhead.
      unfold gentle_at in Htail, Hhead. destruct (Z.ltb_spec (height (tail G a)) 0).
      - right. rewrite forallb_forall in Htail. apply (Htail ltac:(lia) _ (leaving_ok G a Ha)).
      - destruct (Z.le_gt_cases (height (head G a)) 0); [lia | right].
        destruct (Z.ltb_spec (height (head G a)) 0); [lia |].
        rewrite forallb_forall in Hhead. apply (Hhead ltac:(lia) _ (entering_ok G a Ha)).
    Qed.

    Lemma path_climb darts : (forall a, In a darts -> usable G a /\ 0 <= length a) ->
      forall s t, leads G s darts t -> height t - height s <= sum length darts.
    Proof.
      induction darts as [| a rest IH]; cbn; intros Hdarts s t; [intros ->; lia |].
      intros (_ & <- & Hrest%IH); [| auto].
      destruct (Hdarts a) as [Ha Hlength]; [auto |]. pose proof (dart_climb a Ha Hlength). lia.
    Qed.
  End Potential.

  Definition surplus (scale : Z) (t : tariff) (d : link) : result Z :=
    let (source, target) := (first_end G d, second_end G d) in
    let room := scale * profit G d - price t (Link d) - price t (Vertex source) in
    let listed := propose (dart_length t d) source target room in
    let height := get 0 (tally listed) in
    require BadSearch (forallb (gentle_at (dart_length t d) height) (map fst listed)) ;;
    Ok (capacity G d * Z.max 0 (room - (height target - height source))).

  Theorem surplus_bounds_gain scope R scale t d x :
    routes G scope R -> no_negative_length t -> has scope d = true -> surplus scale t d = Ok x ->
    share R (gain G scale t) d <= x.
  Proof.
    intros HR Ht Hd%(scope_demands _ _ _ HR) H. passed H as Hgentle. returned H.
    set (listed := propose _ _ _ _) in *. set (z := Z.max _ _). rewrite forallb_forall in Hgentle.
    transitivity (z * load G R (Link d)).
    2: { rewrite Z.mul_comm. apply Z.mul_le_mono_nonneg_r; [lia | apply HR, in_or_app; auto]. }
    rewrite load_demand by (easy || apply HR). unfold share. rewrite <- total_scale.
    apply (total_le G); [apply HR |]. intros c Hc.
    destruct (Pos.eqb_spec d (demand c)) as [-> |]; cbn [one_if]; [| lia].
    assert (get 0 (tally listed) (second_end G (demand c)) - get 0 (tally listed) (first_end G (demand c))
            <= sum (dart_length t (demand c)) (path c)) as Hclimb.
    { apply path_climb; [| | now apply HR].
      - intros v Hv. apply Hgentle. destruct (member_or_not v (map fst listed)); [easy |].
        now rewrite get_tally, given_absent in Hv.
      - intros a Ha%(routes_usable _ _ _ _ _ HR Hc). split; [easy | apply Ht, allowed_iff, Ha]. }
    unfold gain, uses. cbn [sum]. rewrite sum_flat_map.
    rewrite (sum_ext _ (dart_length t (demand c))) by (intros; unfold dart_length; cbn [sum step_uses]; lia).
    subst z. cbn [price]. lia.
  Qed.
End Distance.
