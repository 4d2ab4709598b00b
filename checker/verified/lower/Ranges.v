(** The rules of form of a manifest: every index is in range, and no loop is empty. The lower bound
    is sound without most of them. They are here so that both checkers refuse the same manifests. *)

From Coq Require Import List NArith Bool.
From Verified Require Import Statement Table Sets Buchi Omega Manifest RingWords Anchors Conditions.
Import ListNotations.
Open Scope N_scope.

Definition distinct (l : list N) : bool := Nat.eqb (length (deduplicated l)) (length l).

Section Ranges.
Context (m : manifest) (letter_count : N).

Definition word_in_range (u : list N) : bool := forallb (fun a => a <? letter_count) u.

Definition lasso_in_range (x : ring_word) : bool :=
  nonempty (period x) && word_in_range (head x ++ period x).

Definition pattern_in_range (P : pattern) : bool :=
  forallb (fun e =>
      (from e <? pattern_states P) && (to e <? pattern_states P) && (on e <? letter_count))
    (pattern_edges P).

Definition tour_in_range (t : tour) : bool :=
  (0 <? tour_power t) && forallb nonempty (legs t) &&
  word_in_range (tour_stem t ++ tour_rest t ++ concat (legs t)).

Definition anchor_in_range (a : anchor) : bool :=
  match a with
  | PointAnchor u x => word_in_range u && lasso_in_range x
  | CycleAnchor u v c | PeakAnchor u v c => (0 <? c) && word_in_range (u ++ v)
  | PumpAnchor u v c x => (0 <? c) && word_in_range (u ++ v) && lasso_in_range x
  | StopAnchor _ _ | StartAnchor _ => true
  end.

Definition node_in_range (K : node) : bool :=
  match K with
  | WordNode x => lasso_in_range x
  | PatternNode i s =>
      match item (patterns m) i with Some P => s <? pattern_states P | None => false end
  | AnchorNode k => has_item (anchors m) k
  | IntoNode a k => (a <? letter_count) && has_item (anchors m) k
  end.

Definition on_cycle (K : node) (s : N) : bool :=
  (s <? states_of_rival m) && node_in_range K &&
  match K with
  | WordNode x => same_list (head (canonical x)) []
  | PatternNode _ _ => true
  | _ => false
  end.

Definition block_in_range (B : block) : bool :=
  match B with
  | DeterministicBlock a | ShortcutBlock a => a <? letter_count
  | SortedBlock a b => word_in_range [a; b] && (0 <? states_of_rival m)
  | CrossBlock (WordPrefix u) K => word_in_range u && node_in_range K
  | CrossBlock (AnchorPrefix _) K | BackBlock K => node_in_range K
  | FollowBlock u x => word_in_range u && lasso_in_range x
  | ForwardBlock u | ReachBlock u => nonempty u && word_in_range u
  | StepBlock x | ApproachBlock x _ => lasso_in_range x
  | ProgressBlock x s | ArriveBlock x s _ => on_cycle (WordNode x) s
  | CycleBlock K s | LoopBlock K s _ _ _ => on_cycle K s
  | IncludeBlock i => node_in_range (PatternNode i 0)
  | RecurBlock i k s => on_cycle (PatternNode i k) s
  | ExchangeBlock a b also =>
      let named := letters_of_pairs ((a, b) :: also) in word_in_range named && distinct named
  | _ => true
  end.

Definition is_ring_block (B : block) : bool := match B with RingBlock _ => true | _ => false end.

Definition in_form (kind : class) : bool :=
  (0 <? lower_bound m) && (lower_bound m <=? size m) &&
  implb (deterministic kind) (one_initial kind) &&
  match allowed kind with Exactly _ => deterministic kind | _ => true end &&
  distinct (map (fun l => fold_left N.setbit l 0) (letters m)) &&
  forallb pattern_in_range (patterns m) && forallb tour_in_range (tours m) &&
  forallb anchor_in_range (anchors m) && Nat.leb (length (filter is_ring_block (blocks m))) 1.

(** The numbers that stand for much more work than it takes to write them. *)
Definition within_limits : bool :=
  let small n := n <=? 100000 in
  let short (v : list N) c := small (N.max 1 (N.of_nat (length v)) * N.max c (states_of_rival m)) in
  small (size m) && small (fold_left N.add (map pattern_states (patterns m)) 0) &&
  forallb (fun t => short (tour_rest t) (tour_power t)) (tours m) &&
  forallb (fun a =>
    match a with
    | CycleAnchor _ v c => small (N.max 1 (N.of_nat (length v)) * c)
    | PumpAnchor _ v c _ => short v c
    | PeakAnchor _ v c => small (N.of_nat (length v) * N.of_nat (length v) * c)
    | _ => true
    end) (anchors m).

End Ranges.
