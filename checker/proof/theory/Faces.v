(** Rotations and their faces. The boundary of any set of faces meets every cut of G+H in an even
    number of links, whether or not the rotation is planar.

    Euler's formula is tested, as the format asks, but nothing is proved from it. *)

From Coq Require Import Permutation.
Require Export Components Claims.

Definition turn {A} (xs : list A) : list A := match xs with [] => [] | x :: rest => rest ++ [x] end.

(** Each dart into a vertex, with the dart after it in its face. *)
Definition corners (darts : list dart) : list (dart * dart) := combine (map reverse darts) (turn darts).

Lemma sum_permutation {A} (f : A -> Z) xs ys : Permutation xs ys -> sum f xs = sum f ys.
Proof. induction 1; cbn; lia. Qed.

Lemma sum_corners (f : dart -> Z) darts : (forall p, In p (corners darts) -> f (fst p) = f (snd p)) ->
  sum (fun a => f (reverse a)) darts = sum f darts.
Proof.
  assert (Hturn : Permutation darts (turn darts)) by (destruct darts; [easy | apply Permutation_cons_append]).
  unfold corners. rewrite (sum_permutation f _ _ Hturn). apply Permutation_length in Hturn.
  revert Hturn. generalize (turn darts).
  induction darts as [| a rest IH]; intros [| b others] [=] Hpairs; cbn in *; [easy |].
  f_equal; [apply (Hpairs (_, _)) | apply IH]; auto.
Qed.

(** Gives the number [face] to the darts of an orbit of [after]. *)
Fixpoint trace (after : table dart) (fuel : nat) (face : positive) (a : dart) (faces : table positive) :=
  match fuel, lookup faces (dart_key a) with
  | S fuel, None => trace after fuel face (get a after (dart_key a)) (put faces (dart_key a) face)
  | _, _ => faces
  end.

(** The faces of the darts, as keys of the numbers from 1 up, and how many there are. *)
Definition number_faces (rotation : list (list dart)) (darts : list dart) : table positive * Z :=
  let after := table_of (map (fun p => (dart_key (fst p), snd p)) (flat_map corners rotation)) in
  let fuel := length darts in
  fold_left (fun '(faces, n) a =>
               if lookup faces (dart_key a) then (faces, n) else (trace after fuel (key (n + 1)) a faces, n + 1))
            darts (blank, 0).

Section Faces.
  Variable G : network.

  Definition at_one_vertex (darts : list dart) : result vertex :=
    a <- present Rotation (hd_error darts) ;;
    require Rotation (forallb (fun b => Pos.eqb (tail G b) (tail G a)) darts) ;;
    Ok (tail G a).

  (** No component has more than 2 for vertices − links + faces, so it is enough to test the sum. *)
  Definition euler (face_count : Z) : bool :=
    let labels := components G (fun _ => true) in
    size (vertices G) - size (all_links G) + face_count
    =? 2 * size (filter (fun v => Pos.eqb (get v labels v) v) (vertices G)).

  Definition check_faces (rotation : list (list dart)) : result (table positive * Z) :=
    let darts := darts_of (all_links G) in
    let listed := flat_map (fun around => around) rotation in
    require Rotation (forallb (fun a => has (edge_set G) (link_of a) || has (demand_set G) (link_of a)) listed) ;;
    require Rotation (distinct (map dart_key listed)) ;;
    require Rotation (length darts <=? length listed)%nat ;;
    centres <- each at_one_vertex rotation ;;
    require Rotation (distinct centres) ;;
    let traced := number_faces rotation darts in
    let face a := get xH (fst traced) (dart_key a) in
    require BadSearch (forallb (fun p => Pos.eqb (face (fst p)) (face (snd p))) (flat_map corners rotation)) ;;
    require Planarity (euler (snd traced)) ;;
    Ok traced.

  Variables (rotation : list (list dart)) (traced : table positive * Z).
  Hypothesis checked : check_faces rotation = Ok traced.

  (** A set of faces, and a set of vertices. *)
  Variables (held : positive -> bool) (inside : vertex -> bool).

  Let on_held (a : dart) : bool := held (get xH (fst traced) (dart_key a)).

  (** The boundary of the faces enters each vertex as often as it leaves. *)
  Lemma boundary_balanced :
    sum (fun a => one_if (inside (tail G a)) * (one_if (on_held a) - one_if (on_held (reverse a))))
        (darts_of (all_links G)) = 0.
  Proof.
    pose proof checked as H. passed H as Hknown. passed H as Honce. passed H as Hall.
    passed H as Hcentres. passed H. passed H as Hcorners. passed H. injection H as Htraced.
    rewrite Htraced, forallb_forall in Hcorners. rewrite forallb_forall in Hknown.
    rewrite <- (sum_permutation _ (flat_map (fun around => around) rotation)).
    - rewrite sum_flat_map. apply sum_zero. intros darts Hdarts.
      destruct (each_input _ _ _ _ Hcentres Hdarts) as [v H]. passed H as Hfirst. passed H as Htails.
      rewrite forallb_forall in Htails.
      erewrite sum_ext by (intros a Ha%Htails%Pos.eqb_eq; rewrite Ha; reflexivity).
      rewrite sum_scale, sum_sub, (sum_corners (fun a => one_if (on_held a))); [lia |].
      intros p Hp. unfold on_held. do 2 f_equal. apply Pos.eqb_eq, Hcorners, in_flat_map. eauto.
    - apply NoDup_Permutation_bis; [now apply distinct_ok, NoDup_map_inv in Honce | now apply Nat.leb_le |].
      intros a [Ha%edge_set_ok | Ha%demand_set_ok]%Hknown%orb_true_iff; apply in_darts_of, in_or_app; auto.
  Qed.

  Theorem boundary_meets_cut_evenly :
    (2 | sum (fun l => one_if (xorb (on_held (Along l)) (on_held (Against l))))
             (filter (crosses G inside) (all_links G))).
  Proof.
    rewrite <- Z.sub_0_r, <- boundary_balanced. unfold darts_of. rewrite sum_filter, sum_flat_map, <- sum_sub.
    apply sum_divisible. intros l _. apply Z.mod_divide; [easy |]. unfold crosses. cbn [sum tail reverse].
    now destruct (inside (first_end G l)), (inside (second_end G l)), (on_held (Along l)), (on_held (Against l)).
  Qed.
End Faces.
