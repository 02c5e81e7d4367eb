(** An instance with the tables that make it quick to walk, each with the proof that it is right. *)

Require Export Result Tables.

Definition reverse (a : dart) : dart := match a with Along l => Against l | Against l => Along l end.
Definition dart_key (a : dart) : positive := match a with Along l => l~0 | Against l => l~1 end.
Definition darts_of (ls : list link) : list dart := flat_map (fun l => [Along l; Against l]) ls.

Lemma in_darts_of ls a : In a (darts_of ls) <-> In (link_of a) ls.
Proof.
  unfold darts_of. rewrite in_flat_map. split.
  - now intros (l & Hl & [<- | [<- | []]]).
  - exists (link_of a). destruct a; cbn; auto.
Qed.

#[export, refine] Instance testable_dart : Testable dart :=
  {| same a b := Pos.eqb (dart_key a) (dart_key b) |}.
Proof. intros [k | k] [l | l]; cbn; destruct (Pos.eqb_spec k l); constructor; congruence. Defined.

Definition all_links (I : instance) : list link := edges I ++ demands I.

Definition forbidden (I : instance) (a : dart) : bool :=
  match a with Along _ => false | Against l => one_way I l end.

Lemma allowed_iff I a : allowed I a <-> In (link_of a) (edges I) /\ forbidden I a = false.
Proof. destruct a; cbn; tauto. Qed.

(** The darts that a routing can use. *)
Definition usable (I : instance) (a : dart) : Prop := allowed I a /\ 0 < capacity I (link_of a).

Definition usable_darts (I : instance) : list dart :=
  filter (fun a => negb (forbidden I a) && (0 <? capacity I (link_of a))) (darts_of (edges I)).

Lemma in_usable_darts I a : usable I a -> In a (usable_darts I).
Proof.
  intros ((Ha & Hway)%allowed_iff & Hu). apply filter_In. rewrite in_darts_of, Hway.
  split; [easy | now apply Z.ltb_lt].
Qed.

Record network := {
  instance_of :> instance;
  vertex_set : set;
  edge_set : set;
  demand_set : set;
  around : table (list dart);             (* the darts of G+H that leave a vertex *)
  leaving : table (list (dart * vertex)); (* the usable ones, with their heads *)
  entering : table (list (dart * vertex));(* the usable darts that enter it, with their tails *)
  vertex_set_ok : forall v, has vertex_set v = true <-> In v (vertices instance_of);
  edge_set_ok : forall l, has edge_set l = true <-> In l (edges instance_of);
  demand_set_ok : forall l, has demand_set l = true <-> In l (demands instance_of);
  around_ok : forall a, In (link_of a) (all_links instance_of) -> In a (get [] around (tail instance_of a));
  leaving_ok : forall a, usable instance_of a ->
    In (a, head instance_of a) (get [] leaving (tail instance_of a));
  entering_ok : forall a, usable instance_of a ->
    In (a, tail instance_of a) (get [] entering (head instance_of a));
  links_distinct : NoDup (all_links instance_of)
}.

Lemma in_collect_map {A B} (f : A -> positive * B) xs x :
  In x xs -> In (snd (f x)) (get [] (collect (map f xs)) (fst (f x))).
Proof. intros. apply in_collect. rewrite <- surjective_pairing. now apply in_map. Qed.

Definition tabulate (I : instance) (ok : distinct (all_links I) = true) : network :=
  let by_tail a := (tail I a, a) in
  let forward a := (tail I a, (a, head I a)) in
  let backward a := (head I a, (a, tail I a)) in
  {| instance_of := I;
     vertex_set_ok := has_set_of (vertices I);
     edge_set_ok := has_set_of (edges I);
     demand_set_ok := has_set_of (demands I);
     around_ok a H := in_collect_map by_tail _ a (proj2 (in_darts_of _ a) H);
     leaving_ok a H := in_collect_map forward _ a (in_usable_darts I a H);
     entering_ok a H := in_collect_map backward _ a (in_usable_darts I a H);
     links_distinct := distinct_ok _ ok |}.

Definition network_of (I : instance) : result network :=
  match bool_dec (distinct (all_links I)) true with
  | left ok => Ok (tabulate I ok)
  | right _ => Broken BadInstance
  end.

Lemma network_of_ok I G : network_of I = Ok G -> instance_of G = I.
Proof. unfold network_of. destruct bool_dec; now inversion 1. Qed.

Lemma demand_is_no_edge (G : network) d : In d (demands G) -> ~ In d (edges G).
Proof.
  intros (before & after & E)%in_split Hd. pose proof (links_distinct G) as H.
  unfold all_links in H. rewrite E, app_assoc in H. apply NoDup_remove_2 in H.
  rewrite !in_app_iff in H. auto.
Qed.

(** A list that stands for a set: each item is known, and none is repeated. *)
Definition check_subset (unknown : rule) (known : set) (xs : list positive) : result set :=
  require unknown (forallb (has known) xs) ;;
  require Repeated (distinct xs) ;;
  Ok (set_of xs).

Lemma check_subset_ok unknown known xs s : check_subset unknown known xs = Ok s ->
  s = set_of xs /\ NoDup xs /\ forall x, In x xs -> has known x = true.
Proof.
  intros H. passed H as Hknown. passed H as Honce. returned H.
  rewrite forallb_forall in Hknown. auto using distinct_ok.
Qed.
