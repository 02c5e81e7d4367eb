(** Finite sums and counting. *)

From Coq Require Import Bool Lia.
Require Export Spec.

Section Sum.
  Context {A : Type}.
  Implicit Types (f g : A -> Z) (xs ys : list A).

  Lemma sum_app f xs ys : sum f (xs ++ ys) = sum f xs + sum f ys.
  Proof. induction xs; cbn; lia. Qed.

  Lemma sum_add f g xs : sum (fun x => f x + g x) xs = sum f xs + sum g xs.
  Proof. induction xs; cbn; lia. Qed.

  Lemma sum_sub f g xs : sum (fun x => f x - g x) xs = sum f xs - sum g xs.
  Proof. induction xs; cbn; lia. Qed.

  Lemma sum_scale k f xs : sum (fun x => k * f x) xs = k * sum f xs.
  Proof. induction xs; cbn; lia. Qed.

  Lemma sum_constant k xs : sum (fun _ => k) xs = k * sum (fun _ => 1) xs.
  Proof. induction xs; cbn [sum]; lia. Qed.

  Lemma sum_le f g xs : (forall x, In x xs -> f x <= g x) -> sum f xs <= sum g xs.
  Proof. induction xs; cbn; intros; [lia | apply Z.add_le_mono; auto]. Qed.

  Lemma sum_ext f g xs : (forall x, In x xs -> f x = g x) -> sum f xs = sum g xs.
  Proof. induction xs; cbn; intros; f_equal; auto. Qed.

  Lemma sum_zero f xs : (forall x, In x xs -> f x = 0) -> sum f xs = 0.
  Proof. intros H. now rewrite (sum_ext _ _ _ H), sum_constant. Qed.

  Lemma sum_nonneg f xs : (forall x, In x xs -> 0 <= f x) -> 0 <= sum f xs.
  Proof. intros H%sum_le. now rewrite sum_constant in H. Qed.

  Lemma sum_divisible k f xs : (forall x, In x xs -> (k | f x)) -> (k | sum f xs).
  Proof. induction xs; cbn; auto using Z.divide_0_r, Z.divide_add_r. Qed.

  Lemma sum_filter f keep xs : sum f (filter keep xs) = sum (fun x => if keep x then f x else 0) xs.
  Proof. induction xs as [| x]; cbn; [| destruct (keep x); cbn]; lia. Qed.

  (** More terms make a larger sum, if none is negative. *)
  Lemma sum_incl f xs : NoDup xs -> forall ys, incl xs ys -> (forall y, In y ys -> 0 <= f y) ->
    sum f xs <= sum f ys.
  Proof.
    induction 1 as [| x xs fresh _ IH]; intros ys inside nonneg; [now apply sum_nonneg |].
    destruct (in_split x ys) as (before & after & ->); [auto with datatypes |].
    enough (sum f xs <= sum f (before ++ after)) by (rewrite sum_app in *; cbn; lia).
    apply IH; intros y Hy; [specialize (inside y) | apply nonneg];
      rewrite in_app_iff in *; cbn in *; intuition congruence.
  Qed.

  Lemma sum_term f xs x : In x xs -> (forall y, In y xs -> 0 <= f y) -> f x <= sum f xs.
  Proof.
    intros Hx nonneg. rewrite <- (Z.add_0_r (f x)).
    apply (sum_incl f [x]); [repeat constructor; auto | now intros ? [<- | []] | auto].
  Qed.
End Sum.

Lemma sum_map {A B} (f : B -> Z) (g : A -> B) xs : sum f (map g xs) = sum (fun x => f (g x)) xs.
Proof. induction xs; cbn; lia. Qed.

Lemma sum_flat_map {A B} (f : B -> Z) (g : A -> list B) xs :
  sum f (flat_map g xs) = sum (fun x => sum f (g x)) xs.
Proof. induction xs; cbn; rewrite ?sum_app; lia. Qed.

Lemma sum_swap {A B} (f : A -> B -> Z) xs ys :
  sum (fun x => sum (f x) ys) xs = sum (fun y => sum (fun x => f x y) xs) ys.
Proof. induction xs; cbn; [now rewrite sum_zero | now rewrite sum_add, IHxs]. Qed.

(** Types whose equality can be tested. *)
Class Testable (A : Type) := { same : A -> A -> bool; same_spec : forall x y, reflect (x = y) (same x y) }.

#[export] Instance testable_label : Testable positive := {| same_spec := Pos.eqb_spec |}.

Definition one_if (b : bool) : Z := if b then 1 else 0.

Lemma one_if_range b : 0 <= one_if b <= 1.
Proof. destruct b; cbn; lia. Qed.

Section Count.
  Context {A : Type} `{Testable A}.
  Implicit Types (x : A) (xs ys : list A).

  (** [Spec.times], for any such type. *)
  Definition count x : list A -> Z := sum (fun y => one_if (same x y)).

  Lemma same_refl x : same x x = true.
  Proof. now destruct (same_spec x x). Qed.

  Lemma same_sym x y : same x y = same y x.
  Proof. destruct (same_spec x y), (same_spec y x); congruence. Qed.

  Lemma count_nonneg x xs : 0 <= count x xs.
  Proof. apply sum_nonneg. intros. apply one_if_range. Qed.

  Lemma count_absent x xs : ~ In x xs -> count x xs = 0.
  Proof. intros absent. apply sum_zero. intros y Hy. now destruct (same_spec x y); subst. Qed.

  Lemma count_present x xs : In x xs -> 1 <= count x xs.
  Proof.
    intros Hx. apply (sum_term (fun y => one_if (same x y))) in Hx; [| intros; apply one_if_range].
    now rewrite same_refl in Hx.
  Qed.

  Lemma member_or_not x xs : In x xs \/ ~ In x xs.
  Proof. induction xs as [| y]; cbn; [| destruct (same_spec y x)]; tauto. Qed.

  Lemma count_at_most_once x xs : NoDup xs -> count x xs <= 1.
  Proof.
    induction 1 as [| y xs fresh _ IH]; [easy |].
    change (one_if (same x y) + count x xs <= 1).
    destruct (same_spec x y) as [-> |]; [now rewrite count_absent | exact IH].
  Qed.

  Lemma count_once x xs : NoDup xs -> In x xs -> count x xs = 1.
  Proof. intros Hxs%(count_at_most_once x) Hx%count_present. lia. Qed.

  Lemma distinct_by_count xs : (forall x, count x xs <= 1) -> NoDup xs.
  Proof.
    induction xs as [| y xs IH]; intros once; constructor.
    - intros Hy%count_present. specialize (once y). unfold count in *. cbn [sum] in once.
      rewrite same_refl in once. cbn [one_if] in once. lia.
    - apply IH. intros x. rewrite <- (once x). pose proof (one_if_range (same x y)). unfold count. cbn [sum]. lia.
  Qed.

  (** The pairs of equal items of two lists, counted from either side. *)
  Lemma count_swap xs ys : sum (fun x => count x ys) xs = sum (fun y => count y xs) ys.
  Proof.
    unfold count. rewrite sum_swap. do 2 (apply sum_ext; intros). now rewrite same_sym.
  Qed.

  Lemma sum_pick (f : A -> Z) x xs : sum (fun y => one_if (same x y) * f y) xs = f x * count x xs.
  Proof.
    unfold count. rewrite <- sum_scale. apply sum_ext. intros y _.
    destruct (same_spec x y); subst; cbn [one_if]; lia.
  Qed.

  (** The sum of the numbers that a list of pairs gives to [x]. *)
  Definition given (pairs : list (A * Z)) x : Z := sum (fun p => one_if (same x (fst p)) * snd p) pairs.

  Lemma given_absent pairs x : ~ In x (map fst pairs) -> given pairs x = 0.
  Proof.
    intros absent. apply sum_zero. intros p Hp%(in_map fst). now destruct (same_spec x (fst p)); subst.
  Qed.
End Count.

Section Total.
  Variable R : list cycle.
  Implicit Types f g : cycle -> Z.

  Lemma total_ext f g : (forall c, In c R -> f c = g c) -> total R f = total R g.
  Proof. intros H. apply sum_ext. intros. now rewrite H. Qed.

  Lemma total_add f g : total R (fun c => f c + g c) = total R f + total R g.
  Proof. unfold total. rewrite <- sum_add. apply sum_ext. lia. Qed.

  Lemma total_scale k f : total R (fun c => k * f c) = k * total R f.
  Proof. unfold total. rewrite <- sum_scale. apply sum_ext. lia. Qed.

  Lemma total_sum {A} (f : A -> cycle -> Z) xs :
    sum (fun x => total R (f x)) xs = total R (fun c => sum (fun x => f x c) xs).
  Proof. unfold total. rewrite sum_swap. apply sum_ext. intros. apply sum_scale. Qed.

  Lemma total_divisible k f : (forall c, In c R -> (k | f c)) -> (k | total R f).
  Proof. intros. apply sum_divisible. auto using Z.divide_mul_r. Qed.
End Total.
