(** Sets and tables of labels, on the binary tries of Coq's library. *)

From Coq Require Import FMapPositive MSetPositive SetoidList Lia.
Require Export Sums.

Definition set := PositiveSet.t.
Definition has (s : set) (x : positive) : bool := PositiveSet.mem x s.
Definition nothing : set := PositiveSet.empty.
Definition insert : positive -> set -> set := PositiveSet.add.
Definition set_of (xs : list positive) : set := fold_right insert nothing xs.
Definition items : set -> list positive := PositiveSet.elements.

Lemma has_set_of xs x : has (set_of xs) x = true <-> In x xs.
Proof.
  induction xs as [| y xs IH]; [now split |].
  cbn [In]. rewrite <- IH. etransitivity; [apply PositiveSet.add_spec | intuition].
Qed.

Lemma in_items s x : In x (items s) <-> has s x = true.
Proof.
  etransitivity; [| apply PositiveSet.elements_spec1].
  rewrite InA_alt. split; [now exists x | now intros (? & -> & ?)].
Qed.

Lemma items_distinct s : NoDup (items s).
Proof.
  unfold items. induction (PositiveSet.elements_spec2w s) as [| x xs fresh]; constructor; auto.
  intros Hx. apply fresh, InA_alt. now exists x.
Qed.

Lemma count_items s x : count x (items s) = one_if (has s x).
Proof.
  destruct (has s x) eqn:E.
  - apply count_once; [apply items_distinct | now apply in_items].
  - apply count_absent. rewrite in_items. congruence.
Qed.

(** What is in exactly one of two sets. *)
Definition either (s t : set) : set := PositiveSet.diff (PositiveSet.union s t) (PositiveSet.inter s t).

Lemma has_either s t x : has (either s t) x = xorb (has s x) (has t x).
Proof.
  apply Bool.eq_iff_eq_true. etransitivity; [apply PositiveSet.diff_spec |].
  rewrite PositiveSet.union_spec, PositiveSet.inter_spec. unfold PositiveSet.In, has.
  destruct (PositiveSet.mem x s), (PositiveSet.mem x t); intuition discriminate.
Qed.

(** The items of a list, once each. *)
Definition unique (xs : list positive) : list positive := items (set_of xs).

Lemma in_unique xs x : In x (unique xs) <-> In x xs.
Proof. unfold unique. now rewrite in_items, has_set_of. Qed.

Definition distinct (xs : list positive) : bool := (length xs <=? length (unique xs))%nat.

Lemma distinct_ok xs : distinct xs = true -> NoDup xs.
Proof.
  intros H%Nat.leb_le. apply (NoDup_incl_NoDup (items_distinct _) H). intros x. apply in_unique.
Qed.

Definition table := PositiveMap.t.
Definition blank {A} : table A := PositiveMap.empty A.
Definition lookup {A} (t : table A) (k : positive) : option A := PositiveMap.find k t.
Definition get {A} (default : A) (t : table A) (k : positive) : A :=
  match lookup t k with Some x => x | None => default end.
Definition put {A} (t : table A) (k : positive) (x : A) : table A := PositiveMap.add k x t.
Definition drop {A} (t : table A) (k : positive) : table A := PositiveMap.remove k t.
Definition entries {A} (t : table A) : list (positive * A) := PositiveMap.elements t.

Lemma get_blank {A} (default : A) k : get default blank k = default.
Proof. unfold get, lookup, blank. now rewrite PositiveMap.gempty. Qed.

Lemma get_put {A} (default : A) t k x j :
  get default (put t k x) j = if Pos.eqb j k then x else get default t j.
Proof.
  unfold get, lookup, put.
  destruct (Pos.eqb_spec j k) as [-> |]; [now rewrite PositiveMap.gss | now rewrite PositiveMap.gso].
Qed.

Definition table_of {A} (pairs : list (positive * A)) : table A :=
  fold_right (fun p t => put t (fst p) (snd p)) blank pairs.

(** For each key, the list of the values that are paired with it. *)
Definition collect {A} (pairs : list (positive * A)) : table (list A) :=
  fold_right (fun p t => put t (fst p) (snd p :: get [] t (fst p))) blank pairs.

Lemma in_collect {A} (pairs : list (positive * A)) k x : In x (get [] (collect pairs) k) <-> In (k, x) pairs.
Proof.
  induction pairs as [| [j y] pairs IH]; cbn [collect fold_right fst snd]; [now rewrite get_blank |].
  fold (collect pairs). rewrite get_put.
  destruct (Pos.eqb_spec k j) as [-> |]; cbn [In]; rewrite IH; intuition congruence.
Qed.

Definition raise (t : table Z) (k : positive) (x : Z) : table Z := put t k (get 0 t k + x).

Lemma get_raise t k x j : get 0 (raise t k x) j = get 0 t j + one_if (Pos.eqb j k) * x.
Proof. unfold raise. rewrite get_put. destruct (Pos.eqb_spec j k); subst; cbn [one_if]; lia. Qed.

(** For each key, the sum of the numbers that are paired with it. *)
Definition tally (pairs : list (positive * Z)) : table Z :=
  fold_right (fun p t => raise t (fst p) (snd p)) blank pairs.

Lemma get_tally pairs k : get 0 (tally pairs) k = given pairs k.
Proof.
  induction pairs as [| p pairs IH]; [apply get_blank |].
  cbn [tally fold_right]. fold (tally pairs). rewrite get_raise, IH. apply Z.add_comm.
Qed.

(** Numbers from 0 up, as keys. *)
Definition key (n : Z) : positive := Z.to_pos (n + 1).

Fixpoint numbered {A} (next : positive) (xs : list A) : list (positive * A) :=
  match xs with [] => [] | x :: rest => (next, x) :: numbered (Pos.succ next) rest end.

(** The items of a list under the keys of the numbers 1, 2, and so on. *)
Definition from_one {A} : list A -> list (positive * A) := numbered 2%positive.

Definition size {A} (xs : list A) : Z := sum (fun _ => 1) xs.

Lemma get_numbered {A} (P : A -> Prop) default xs k :
  P default -> Forall P xs -> P (get default (table_of (from_one xs)) k).
Proof.
  intros base H. unfold from_one. generalize 2%positive.
  induction H; intros next; cbn [numbered table_of fold_right fst snd]; [now rewrite get_blank |].
  rewrite get_put. destruct (Pos.eqb k next); [easy | apply IHForall].
Qed.
