(** The checker: the sections of a certificate, in the format's order. *)

Require Export Infeasible Laminar Multicut.

Definition plain (I : instance) : bool :=
  forallb (fun d => (profit I d =? 1) && (minimum I d =? 0)) (demands I)
  && forallb (fun e => negb (one_way I e)) (edges I)
  && forallb (fun v => if vertex_capacity I v then false else true) (vertices I).

Definition is_there {A} (section : option A) : bool := if section then true else false.

Definition if_there {A} (section : option A) (test : A -> result unit) : result unit :=
  match section with Some x => test x | None => Ok tt end.

Definition check_solution (G : network) (propose : search) (asked : options) (s : solution) : result verdict :=
  let routed := stated_value s in
  require LaminarMissing (implb (require_laminar asked) (is_there (laminar_section s))) ;;
  require Model (implb (is_there (multicut_section s) || is_there (laminar_section s) || is_there (flow_section s))
                       (plain G)) ;;
  check_cycles G (cycles s) routed ;;
  bound <- whole_bound G propose UpperBound (solution_dual s) (solution_groups s) ;;
  require UpperBound (bound <=? upper_bound s) ;;
  require Ratio (numerator asked * bound <=? denominator asked * routed) ;;
  if_there (laminar_section s) (fun L => check_laminar G L routed bound) ;;
  if_there (flow_section s) (check_flow G) ;;
  if_there (multicut_section s) (fun M => check_multicut G M routed (laminar_section s)) ;;
  Ok (Routed routed bound).

Definition check (propose : search) (asked : options) (I : instance) (C : certificate) : result verdict :=
  G <- network_of I ;;
  match C with
  | Solution s => check_solution G propose asked s
  | Infeasibility D groups =>
      require LaminarMissing (negb (require_laminar asked)) ;;
      check_infeasible G propose D groups ;;
      Ok Infeasible
  end.

Lemma plain_profits I : plain I = true -> forall d, In d (demands I) -> profit I d = 1.
Proof.
  unfold plain. rewrite !andb_true_iff, forallb_forall. now intros [[H _] _] d [Hd%Z.eqb_eq _]%H%andb_true_iff.
Qed.

Lemma check_solution_sound G propose asked s V :
  check_solution G propose asked s = Ok V -> correct G asked (Solution s) V.
Proof.
  intros H. passed H as Hrequired. passed H as Hplain. passed H as Hcycles. passed H with bound as Hbound.
  passed H as Hupper. passed H as Hratio. passed H as Hlaminar. passed H as Hflow. passed H as Hmulticut.
  returned H. apply Z.leb_le in Hupper, Hratio. apply check_cycles_sound in Hcycles.
  assert (bounds G bound) by (intros R; eapply whole_bound_sound, Hbound).
  do 5 (split; [easy |]). split; [| split].
  - destruct (laminar_section s); [eapply check_laminar_sound; eauto | now destruct require_laminar].
  - intros F E. rewrite E in Hflow. eapply check_flow_sound, Hflow.
  - intros M E. rewrite E in Hplain, Hmulticut. eapply check_multicut_sound, Hmulticut. now apply plain_profits.
Qed.

Lemma check_sound propose asked I C V : check propose asked I C = Ok V -> correct I asked C V.
Proof.
  intros H. passed H with G as HG. rewrite <- (network_of_ok _ _ HG). destruct C.
  - eapply check_solution_sound, H.
  - passed H. passed H as Hinfeasible. returned H. exact (check_infeasible_sound _ _ _ _ _ Hinfeasible).
Qed.
