(** The one argument behind every bound.

    Each number of a dual or of a case weighs a [row]: a linear inequality that the loads obey.
    The weighted rows add up to a [tariff], the format's L or L′. What the cycles pay under it is
    at most the weighted limits of the rows, and the rest of their profit is their [gain]. *)

Require Export Loads Claims.

Record row := { weight : Z; terms : list (resource * Z); limit : Z }.

Definition at_most (w : Z) (rs : list resource) (high : Z) : row :=
  {| weight := w; terms := map (fun r => (r, 1)) rs; limit := high |}.

Definition at_least (w : Z) (rs : list resource) (low : Z) : row :=
  {| weight := w; terms := map (fun r => (r, -1)) rs; limit := - low |}.

Definition weighted_limit (w : row) : Z := weight w * limit w.

Definition weighted_terms (rows : list row) : list (resource * Z) :=
  flat_map (fun w => map (fun t => (fst t, weight w * snd t)) (terms w)) rows.

Record tariff := { on_links : table Z; on_vertices : table Z; on_steps : table (table Z) }.

Definition free : tariff := {| on_links := blank; on_vertices := blank; on_steps := blank |}.

Definition price (t : tariff) (r : resource) : Z :=
  match r with
  | Link l => get 0 (on_links t) l
  | Vertex v => get 0 (on_vertices t) v
  | Step d a => get 0 (get blank (on_steps t) d) (dart_key a)
  end.

Definition charge (t : tariff) (item : resource * Z) : tariff :=
  let (ls, vs, steps) := t in
  match item with
  | (Link l, x) => Build_tariff (raise ls l x) vs steps
  | (Vertex v, x) => Build_tariff ls (raise vs v x) steps
  | (Step d a, x) => Build_tariff ls vs (put steps d (raise (get blank steps d) (dart_key a) x))
  end.

Definition charge_rows (t : tariff) (rows : list row) : result tariff :=
  require Syntax (forallb (fun w => 0 <=? weight w) rows) ;;
  Ok (fold_left charge (weighted_terms rows) t).

Lemma price_free r : price free r = 0.
Proof. destruct r; cbn [price free on_links on_vertices on_steps]; now rewrite !get_blank. Qed.

Lemma price_charge t s x r : price (charge t (s, x)) r = price t r + one_if (same r s) * x.
Proof.
  destruct t, s as [| | d a], r as [| | e b]; cbn -[get raise put Z.mul]; rewrite ?get_raise; try lia.
  rewrite get_put. destruct (Pos.eqb_spec e d) as [-> |]; [apply get_raise | cbn [andb one_if]; lia].
Qed.

Lemma price_charge_rows t rows t' r : charge_rows t rows = Ok t' ->
  price t' r = price t r + given (weighted_terms rows) r.
Proof.
  intros H. passed H. returned H. revert t. unfold given.
  induction (weighted_terms rows) as [| [s y] rest IH]; intros t; cbn [fold_left sum fst snd]; [lia |].
  rewrite IH, price_charge. lia.
Qed.

Lemma touched_or_unchanged t rows t' r : charge_rows t rows = Ok t' ->
  In r (map fst (weighted_terms rows)) \/ price t' r = price t r.
Proof.
  intros H. rewrite (price_charge_rows _ _ _ _ H).
  destruct (member_or_not r (map fst (weighted_terms rows))); [auto | rewrite given_absent by easy; lia].
Qed.

(** The sum of a formula's terms, under the format's rule on their size. *)
Definition add_up (served : rule) (xs : list Z) : result Z :=
  let ceiling := 0x4000_0000_0000_0000_0000_0000_0000_0000 in (* 2^126 *)
  require served ((sum (Z.max 0) xs <? ceiling) && (sum (fun x => Z.max 0 (- x)) xs <? ceiling)) ;;
  Ok (sum (fun x => x) xs).

Lemma add_up_ok served xs x : add_up served xs = Ok x -> x = sum (fun x => x) xs.
Proof. intros H. passed H. now returned H. Qed.

Section Rows.
  Variable G : network.

  Definition holds (R : list cycle) (w : row) : Prop :=
    sum (fun t => snd t * load G R (fst t)) (terms w) <= limit w.

  Lemma at_most_holds R w rs high : sum (load G R) rs <= high -> holds R (at_most w rs high).
  Proof. unfold holds. cbn [at_most terms limit]. rewrite sum_map. cbn [fst snd]. rewrite sum_scale. lia. Qed.

  Lemma at_least_holds R w rs low : low <= sum (load G R) rs -> holds R (at_least w rs low).
  Proof. unfold holds. cbn [at_least terms limit]. rewrite sum_map. cbn [fst snd]. rewrite sum_scale. lia. Qed.

  Definition gain (scale : Z) (t : tariff) (c : cycle) : Z :=
    scale * profit G (demand c) - sum (price t) (uses G c).

  Lemma gain_free scale R : total R (gain scale free) = scale * value G R.
  Proof.
    unfold value. rewrite <- total_scale. apply total_ext. intros c _.
    unfold gain. rewrite sum_zero by auto using price_free. lia.
  Qed.

  (** What the cycles pay, summed by resources in place of cycles. *)
  Lemma payments R pairs :
    total R (fun c => sum (given pairs) (uses G c)) = sum (fun p => snd p * load G R (fst p)) pairs.
  Proof.
    unfold load. erewrite sum_ext by (intros; symmetry; apply total_scale).
    rewrite total_sum. apply total_ext. intros c _. unfold given. rewrite sum_swap.
    apply sum_ext. intros p _. unfold count. rewrite <- sum_scale.
    apply sum_ext. intros r _. rewrite same_sym. lia.
  Qed.

  Theorem gain_after_rows scale R t rows t' : charge_rows t rows = Ok t' -> Forall (holds R) rows ->
    total R (gain scale t) <= sum weighted_limit rows + total R (gain scale t').
  Proof.
    intros H Hrows.
    rewrite (total_ext _ _ (fun c => sum (given (weighted_terms rows)) (uses G c) + gain scale t' c)).
    - rewrite total_add, payments. apply Z.add_le_mono_r.
      passed H as Hsigns. rewrite forallb_forall in Hsigns. rewrite Forall_forall in Hrows.
      unfold weighted_terms. rewrite sum_flat_map. apply sum_le. intros w Hw.
      rewrite sum_map. cbn [fst snd]. erewrite sum_ext by (intros; symmetry; apply Z.mul_assoc).
      rewrite sum_scale. apply Z.mul_le_mono_nonneg_l; [apply Z.leb_le | apply Hrows]; auto.
    - intros c _. unfold gain.
      rewrite (sum_ext (price t') _ _ (fun r _ => price_charge_rows _ _ _ r H)), sum_add. lia.
  Qed.

  (** The format's grain divides every gain. *)
  Definition grain (scale : Z) (rows : list row) : Z := fold_right (fun w => Z.gcd (weight w)) scale rows.

  Lemma grain_divides scale rows :
    (grain scale rows | scale) /\ forall w, In w rows -> (grain scale rows | weight w).
  Proof.
    induction rows as [| v rows [Hscale Hrows]]; cbn; [now split; [apply Z.divide_refl |] |].
    split; [| intros w [<- | Hw]]; eauto using Z.gcd_divide_l, Z.gcd_divide_r, Z.divide_trans.
  Qed.

  Lemma grain_positive scale rows : 0 < scale -> 0 < grain scale rows.
  Proof.
    intros. induction rows as [| w rows IH]; [easy |]. cbn. fold (grain scale rows).
    pose proof (Z.gcd_nonneg (weight w) (grain scale rows)).
    pose proof (Z.gcd_eq_0_r (weight w) (grain scale rows)). lia.
  Qed.

  Lemma grain_divides_gain scale rows t c : charge_rows free rows = Ok t -> (grain scale rows | gain scale t c).
  Proof.
    intros H. destruct (grain_divides scale rows) as [Hscale Hweights].
    apply Z.divide_sub_r; [now apply Z.divide_mul_l |]. apply sum_divisible. intros r _.
    rewrite (price_charge_rows _ _ _ _ H), price_free. apply sum_divisible.
    intros p (w & Hw & (term & <- & _)%in_map_iff)%in_flat_map.
    apply Z.divide_mul_r, Z.divide_mul_l. auto.
  Qed.

  (** The rows of `lengths`, `vertex_lengths` and `bonuses`: capacities and minimums. *)
  Definition vertex_row (p : vertex * Z) : result row :=
    u <- present VertexLength (vertex_capacity G (fst p)) ;; Ok (at_most (snd p) [Vertex (fst p)] u).

  Definition length_rows (scope : set) (L : lengths) : result (list row) :=
    check_subset UnknownEdge (edge_set G) (map fst (edge_lengths L)) ;;
    check_subset UnknownVertex (vertex_set G) (map fst (vertex_lengths L)) ;;
    vertex_rows <- each vertex_row (vertex_lengths L) ;;
    check_subset UnknownDemand scope (map fst (bonuses L)) ;;
    Ok (map (fun p => at_most (snd p) [Link (fst p)] (capacity G (fst p))) (edge_lengths L)
        ++ vertex_rows
        ++ map (fun p => at_least (snd p) [Link (fst p)] (minimum G (fst p))) (bonuses L)).

  Lemma length_rows_hold scope R L rows : routes G scope R -> length_rows scope L = Ok rows ->
    Forall (holds R) rows.
  Proof.
    intros HR H. passed H as He. passed H as Hv. passed H as Hrows. passed H as Hd. returned H.
    apply check_subset_ok in He as (_ & _ & He), Hv as (_ & _ & Hv), Hd as (_ & _ & Hd).
    rewrite !Forall_app, !Forall_map. repeat split.
    - apply Forall_forall. intros p Hp%(in_map fst)%He%edge_set_ok.
      apply at_most_holds. cbn [sum]. rewrite Z.add_0_r. apply HR, in_or_app. auto.
    - apply (each_output _ _ _ _ Hrows). intros p w Hp%(in_map fst)%Hv%vertex_set_ok H.
      passed H as Hu. returned H. apply at_most_holds. cbn [sum]. rewrite Z.add_0_r. now apply HR.
    - apply Forall_forall. intros p Hp%(in_map fst)%Hd.
      apply at_least_holds. cbn [sum]. rewrite Z.add_0_r. now apply HR.
  Qed.
End Rows.
