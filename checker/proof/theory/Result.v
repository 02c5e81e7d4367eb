(** Checks that stop at the first broken rule, and how to reason from their success. *)

From Coq Require Export Bool Lia.
Require Export Spec.

(** The rule ids of the format. The last two are no fault of the certificate. *)
Inductive rule :=
| Syntax | UnknownEdge | UnknownDemand | UnknownVertex | Repeated | Model
| Path | Direction | Simple | Capacity | DemandCapacity | VertexCapacity | Minimum | Value
| Scale | VertexLength | OddCut | GroupLimit | UpperBound | Ratio | NotInfeasible
| TreeDemands | BadVariable | Split | Cover | NegativeLength
| Rotation | Planarity | Forest | JoinCapacity | SetDemand | JoinWeight | Packing
| ChosenDisjoint | JoinSize | ChosenSize | ChosenValue | LaminarMissing
| FlowCapacity | Multicut | MulticutRatio
| BadInstance | BadSearch.

Inductive result (A : Type) := Ok (x : A) | Broken (r : rule).
Arguments Ok {A}.
Arguments Broken {A}.

Definition bind {A B} (m : result A) (next : A -> result B) : result B :=
  match m with Ok x => next x | Broken r => Broken r end.

Definition require (r : rule) (holds : bool) : result unit := if holds then Ok tt else Broken r.

Definition present {A} (r : rule) (found : option A) : result A :=
  match found with Some x => Ok x | None => Broken r end.

Notation "x <- m ;; next" := (bind m (fun x => next)) (at level 61, m at next level, right associativity).
Notation "m ;; next" := (bind m (fun _ => next)) (at level 61, right associativity).

Fixpoint each {A B} (f : A -> result B) (items : list A) : result (list B) :=
  match items with
  | [] => Ok []
  | x :: rest => y <- f x ;; ys <- each f rest ;; Ok (y :: ys)
  end.

Lemma bind_ok {A B} (m : result A) (next : A -> result B) y :
  bind m next = Ok y -> exists x, m = Ok x /\ next x = Ok y.
Proof. destruct m; [eauto | discriminate]. Qed.

Lemma ok_injective {A} (x y : A) : Ok x = Ok y -> x = y.
Proof. now inversion 1. Qed.

Lemma require_ok r holds x : require r holds = Ok x -> holds = true.
Proof. now destruct holds. Qed.

Lemma present_ok {A} r (found : option A) x : present r found = Ok x -> found = Some x.
Proof. destruct found; now inversion 1. Qed.

(** [passed H with x as Hx] takes the first step off a successful check [H]: it gave [x], as [Hx] says.
    [passed H as Hx] is for a step whose result is of no interest, and [passed H] for one that is
    only there to refuse what the format refuses. [returned H] reads off the final result. *)
Tactic Notation "passed" hyp(H) "with" simple_intropattern(x) "as" ident(Hx) :=
  apply bind_ok in H; destruct H as (x & Hx & H);
  try apply require_ok in Hx; try apply present_ok in Hx.
Tactic Notation "passed" hyp(H) "as" ident(Hx) := passed H with ? as Hx.
Tactic Notation "passed" hyp(H) := apply bind_ok in H; destruct H as (? & _ & H).
Ltac returned H := apply ok_injective in H; subst.

Section Each.
  Context {A B : Type} (f : A -> result B).

  Lemma each_ok items : forall ys, each f items = Ok ys -> Forall2 (fun x y => f x = Ok y) items ys.
  Proof.
    induction items; cbn; intros ys H.
    - now returned H.
    - passed H with y as Hy. passed H with rest as Hrest. returned H. auto.
  Qed.

  Lemma each_input items ys x : each f items = Ok ys -> In x items -> exists y, f x = Ok y.
  Proof. intros H%each_ok. induction H; cbn; intuition (subst; eauto). Qed.

  Lemma each_output (P : B -> Prop) items ys :
    each f items = Ok ys -> (forall x y, In x items -> f x = Ok y -> P y) -> Forall P ys.
  Proof. intros H%each_ok. induction H; cbn; constructor; eauto. Qed.

  Lemma each_sum (g : A -> Z) (h : B -> Z) items ys :
    each f items = Ok ys -> (forall x y, In x items -> f x = Ok y -> g x <= h y) ->
    sum g items <= sum h ys.
  Proof.
    intros H%each_ok. induction H; cbn; intros bounded; [lia |]. apply Z.add_le_mono; eauto.
  Qed.
End Each.
