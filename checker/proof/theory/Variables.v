(** A tree's variables and cuts: the starting ranges hold, a split loses no routing, and the rows
    that a case draws from its ranges hold for the cycles that lie in those ranges. *)

Require Export Parity.

(** A variable is the total load on the resources that it has [counted]. *)
Record meter := { counted : list resource; bundle : list link; start : Z * Z }.

Definition no_meter : meter := {| counted := []; bundle := []; start := (0, 0) |}.

(** A cut's links: those in the [bundles], and others with the capacity [loose]. *)
Record tree_cut := { crossers : list resource; bundles : list positive; loose : Z }.

Definition no_cut : tree_cut := {| crossers := []; bundles := []; loose := 0 |}.

(** The ranges that splits have changed. *)
Definition ranges := table (Z * Z).

Section Variables.
  Variables (G : network) (scope : set).

  Definition bundle_meter (ls : list link) (low : Z) : meter :=
    {| counted := map Link ls; bundle := ls; start := (low, sum (capacity G) ls) |}.

  Definition read_variable (y : variable) : result meter :=
    match y with
    | EdgeBundle es => check_subset UnknownEdge (edge_set G) es ;; Ok (bundle_meter es 0)
    | DemandBundle ds => check_subset UnknownDemand scope ds ;; Ok (bundle_meter ds (sum (minimum G) ds))
    | DartLoad ds darts =>
        check_subset UnknownDemand scope ds ;;
        require BadVariable (forallb (fun a => has (edge_set G) (link_of a)) darts) ;;
        require Repeated (distinct (map dart_key darts)) ;;
        Ok {| counted := flat_map (fun d => map (Step d) darts) ds;
              bundle := [];
              start := (0, size (unique (map (tail G) darts)) * sum (capacity G) ds) |}
    end.

  Section Table.
    Variable meters : table meter.

    Definition range (rs : ranges) (y : positive) : Z * Z := get (start (get no_meter meters y)) rs y.

    (** Takes the splits off the set [rs], and returns what remains of it with the new stack. *)
    Fixpoint take_splits (splits : list (number * Z)) (rs : ranges) (stack : list ranges) :=
      match splits with
      | [] => Ok (rs, stack)
      | (n, k) :: rest =>
          let y := key n in
          present BadVariable (lookup meters y) ;;
          let (low, high) := range rs y in
          require Split ((low <=? k) && (k <? high)) ;;
          take_splits rest (put rs y (low, k)) (put rs y (k + 1, high) :: stack)
      end.

    (** For each link, the bundles that hold it. *)
    Definition owners : table (list positive) :=
      collect (flat_map (fun y => map (fun l => (l, y)) (bundle (get no_meter meters y)))
                        (map fst (entries meters))).

    Definition unbundled (owned : table (list positive)) (l : link) : bool :=
      match get [] owned l with [] => true | _ => false end.

    Definition read_cut (owned : table (list positive)) (S : list vertex) : result tree_cut :=
      ls <- check_cut G scope S ;;
      Ok {| crossers := map Link ls;
            bundles := unique (flat_map (get [] owned) ls);
            loose := sum (capacity G) (filter (unbundled owned) ls) |}.

    (** The format's h(S). *)
    Definition cut_limit (rs : ranges) (S : tree_cut) : Z :=
      round_down (sum (fun y => snd (range rs y)) (bundles S) + loose S) 2.

    Definition price_rows (rs : ranges) (p : positive * (Z * Z)) : list row :=
      let '(y, (up, down)) := p in
      let resources := counted (get no_meter meters y) in
      [at_most up resources (snd (range rs y)); at_least down resources (fst (range rs y))].
  End Table.

  Variable R : list cycle.
  Hypothesis HR : routes G scope R.

  Definition reading (m : meter) : Z := sum (load G R) (counted m).

  Definition within (x : Z) (r : Z * Z) : Prop := fst r <= x <= snd r.

  Definition sound_meter (m : meter) : Prop :=
    within (reading m) (start m) /\ sum (load G R) (map Link (bundle m)) <= reading m.

  Let nonneg rs : 0 <= sum (load G R) rs.
  Proof. apply sum_nonneg. intros. apply load_nonneg, HR. Qed.

  Lemma links_fit ls : (forall l, In l ls -> exists_in G scope l = true) ->
    sum (load G R) (map Link ls) <= sum (capacity G) ls.
  Proof. intros H. rewrite sum_map. apply sum_le. intros. apply (routes_existing G scope); auto. Qed.

  Lemma path_tails darts : forall s t, leads G s darts t -> map (tail G) darts ++ [t] = s :: map (head G) darts.
  Proof.
    induction darts as [| a rest IH]; cbn; intros s t; [now intros -> | now intros (_ & <- & ->%IH)].
  Qed.

  (** A simple path leaves each vertex at most once. *)
  Lemma darts_on_path c darts : is_cycle G c -> NoDup darts ->
    sum (fun a => count a (path c)) darts <= size (unique (map (tail G) darts)).
  Proof.
    intros [_ Hpath Hsimple _] Hdarts. set (tails := unique _).
    unfold visits in Hsimple. rewrite <- (path_tails _ _ _ Hpath) in Hsimple.
    apply NoDup_remove_1 in Hsimple. rewrite app_nil_r in Hsimple.
    transitivity (sum (fun v => count v tails) (map (tail G) (path c))).
    - rewrite count_swap, sum_map. apply sum_le. intros a _. destruct (member_or_not a darts).
      + rewrite count_once by easy. now apply count_present, in_unique, in_map.
      + rewrite count_absent by easy. apply count_nonneg.
    - rewrite count_swap. apply sum_le. intros. now apply count_at_most_once.
  Qed.

  Lemma dart_load_fits d darts : has scope d = true -> NoDup darts ->
    sum (load G R) (map (Step d) darts) <= size (unique (map (tail G) darts)) * capacity G d.
  Proof.
    intros Hd%(scope_demands _ _ _ HR) Hdarts. set (n := size _). transitivity (n * load G R (Link d)).
    - rewrite sum_map, load_demand by (easy || apply HR). unfold load, share.
      rewrite total_sum, <- total_scale. apply (total_le G); [apply HR |]. intros c Hc%HR.
      erewrite sum_ext by (intros; apply count_step). rewrite sum_scale.
      pose proof (darts_on_path c darts Hc Hdarts). destruct (Pos.eqb d (demand c)); cbn [one_if]; lia.
    - apply Z.mul_le_mono_nonneg_l; [now apply sum_nonneg | apply HR, in_or_app; auto].
  Qed.

  Lemma read_variable_sound y m : read_variable y = Ok m -> sound_meter m.
  Proof.
    unfold sound_meter, within, reading.
    destruct y; intros H; passed H as Hset; apply check_subset_ok in Hset as (_ & _ & Hknown).
    - returned H. cbn. repeat split; [apply nonneg | | easy].
      apply links_fit. intros. apply orb_true_iff. auto.
    - returned H. cbn. repeat split; [| | easy].
      + rewrite sum_map. apply sum_le. intros. apply HR. auto.
      + apply links_fit. intros. apply orb_true_iff. auto.
    - passed H. passed H as Honce. returned H. cbn [counted start bundle fst snd].
      repeat split; [apply nonneg | | apply nonneg].
      rewrite sum_flat_map, <- sum_scale. apply sum_le. intros.
      apply dart_load_fits; [auto | now apply distinct_ok, NoDup_map_inv in Honce].
  Qed.

  Variable meters : table meter.
  Hypothesis meters_sound : forall y, sound_meter (get no_meter meters y).

  Definition obeys (rs : ranges) : Prop := forall y, within (reading (get no_meter meters y)) (range meters rs y).

  Lemma obeys_start : obeys blank.
  Proof. intros y. unfold range. rewrite get_blank. apply meters_sound. Qed.

  Lemma obeys_put rs y r : obeys rs -> within (reading (get no_meter meters y)) r -> obeys (put rs y r).
  Proof.
    intros Hrs Hy z. unfold range. rewrite get_put. destruct (Pos.eqb_spec z y) as [-> |]; [easy | apply Hrs].
  Qed.

  Lemma take_splits_covers splits : forall rs stack rs' stack',
    take_splits meters splits rs stack = Ok (rs', stack') ->
    Exists obeys (rs :: stack) -> Exists obeys (rs' :: stack').
  Proof.
    induction splits as [| [n k] rest IH]; cbn [take_splits]; intros * H Hsome; [now injection H as <- <- |].
    passed H. destruct (range meters rs (key n)) as [low high] eqn:E. passed H.
    apply (IH _ _ _ _ H). apply Exists_cons in Hsome as [Hrs |]; [| auto].
    pose proof (Hrs (key n)) as Hy. rewrite E in Hy.
    destruct (Z.le_gt_cases (reading (get no_meter meters (key n))) k); [left | right; left];
      apply obeys_put; unfold within in *; cbn [fst snd] in *; (easy || lia).
  Qed.

  Lemma price_rows_hold rs p : obeys rs -> Forall (holds G R) (price_rows meters rs p).
  Proof.
    intros Hrs. destruct p as [y [up down]].
    repeat constructor; [apply at_most_holds | apply at_least_holds]; apply Hrs.
  Qed.

  Definition sound_cut (S : tree_cut) : Prop :=
    forall rs, obeys rs -> sum (load G R) (crossers S) <= cut_limit meters rs S.

  Lemma read_cut_sound vs S : read_cut (owners meters) vs = Ok S -> sound_cut S.
  Proof.
    intros H rs Hrs. passed H with ls as Hcut. returned H. passed Hcut. returned Hcut.
    apply round_down_le; [easy | now apply crossing_load_even |]. cbn [crossers bundles loose].
    set (ls := crossing _ _ _). set (ys := unique _). set (others := filter (unbundled (owners meters)) ls).
    set (members y := bundle (get no_meter meters y)).
    transitivity (sum (load G R) (map Link (flat_map members ys ++ others))).
    - rewrite !sum_map. apply sum_incl; [apply items_distinct | | intros; apply load_nonneg, HR].
      intros l Hl. apply in_or_app. destruct (get [] (owners meters) l) as [| y more] eqn:E.
      + right. apply filter_In. unfold unbundled. now rewrite E.
      + assert (In y (get [] (owners meters) l)) as Hy by (rewrite E; now left).
        left. apply in_flat_map. exists y. split; [apply in_unique, in_flat_map; eauto |].
        now apply in_collect, in_flat_map in Hy as (? & _ & (? & [= -> ->] & Hy)%in_map_iff).
    - rewrite map_app, sum_app. apply Z.add_le_mono.
      + rewrite sum_map, sum_flat_map. apply sum_le. intros y _. rewrite <- sum_map.
        etransitivity; [apply meters_sound | apply Hrs].
      + apply links_fit. now intros l [[_ Hl]%crossing_only _]%filter_In.
  Qed.
End Variables.
