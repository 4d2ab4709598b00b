(** Which blocks have only variables that earlier blocks have numbered. A fooling set of n states
    has about n^3 clauses, of which a proof needs few, and the others need not be looked at then.

    This only saves time, and nothing is proved about it: a wrong answer gives the variables other
    numbers than the proof expects. A column is a variable without its last argument, a state. *)

From Coq Require Import List NArith Bool.
From Verified Require Import Table Sets Manifest Variables Clauses.
Import ListNotations.

Definition column_key (column : N -> variable) : N := Npos (key (column 0%N)).

(** Columns of which the block mentions every state. *)
Definition completed (B : block) : list (N -> variable) :=
  match B with
  | AnchorBlock k => [V_alpha k]
  | DetourBlock k l | MixBlock k l | StopsBlock k l | WeaveBlock k l _ | OriginBlock k l =>
      [V_alpha k; V_alpha l]
  | CrossBlock P K => [prefix_variable P; node_variable K]
  | _ => []
  end.

Definition is_familiar (has_ring : bool) (complete : set) (B : block) (own : list N) : bool :=
  match B with
  | DetourBlock _ _ | MixBlock _ _ | StopsBlock _ _ | WeaveBlock _ _ _ | OriginBlock _ _
  | CrossBlock _ _ =>
      forallb (contains complete) own
  | OrderBlock k =>
      negb has_ring &&
      forallb (fun l => contains complete (column_key (V_alpha l))) (range (N.succ k))
  | _ => false
  end.

Fixpoint familiar_from (has_ring : bool) (complete : set) (bs : list block) : list bool :=
  match bs with
  | [] => []
  | B :: bs =>
      let own := map column_key (completed B) in
      let new := filter (fun column => negb (contains complete column)) own in
      is_familiar has_ring complete B own :: familiar_from has_ring (add_all new complete) bs
  end.

Definition familiar_blocks (m : manifest) : list bool :=
  familiar_from (if ring_tour m then true else false) empty (blocks m).
