(** The part of certificate.json that argues the lower bound. docs/formula.md and
    docs/formula-acceptance.md define it. For the theorem all of this is a hint. A letter is an
    index into [letters]. *)

From Coq Require Import List NArith.
From Verified Require Import Statement Buchi.

(** A lasso over indices: [head], and then [period] for ever. *)
Record ring_word := { head : list N; period : list N }.

Record pattern := { pattern_states : N; pattern_edges : list move }.

Record tour := { tour_stem : list N; tour_rest : list N; tour_power : N; legs : list (list N) }.

Inductive anchor :=
| PointAnchor (u : list N) (x : ring_word)
| CycleAnchor (u v : list N) (c : N)
| PumpAnchor (u v : list N) (c : N) (x : ring_word)
| StopAnchor (t j : N)
| StartAnchor (t : N)
| PeakAnchor (u v : list N) (c : N).

Inductive prefix := WordPrefix (u : list N) | AnchorPrefix (k : N).

Inductive node :=
| WordNode (x : ring_word)
| PatternNode (i s : N)
| AnchorNode (k : N)
| IntoNode (a k : N).

Inductive block :=
| DeterministicBlock (a : N)
| AnchorBlock (k : N)
| OrderBlock (k : N)
| MarkedBlock (k : N)
| UnmarkedBlock (k : N)
| DetourBlock (k l : N)
| MixBlock (k l : N)
| CrossBlock (P : prefix) (K : node)
| FollowBlock (u : list N) (x : ring_word)
| ForwardBlock (u : list N)
| ReachBlock (u : list N)
| StepBlock (x : ring_word)
| ProgressBlock (x : ring_word) (s : N)
| BackBlock (K : node)
| CycleBlock (K : node) (s : N)
| IncludeBlock (i : N)
| RecurBlock (i k s : N)
| StopsBlock (k l : N)
| WeaveBlock (k l : N) (with_round : bool)
| OriginBlock (k l : N)
| CutsBlock (k : N) (others : list N)
| RingBlock (k : N)
| ExchangeBlock (a b : N) (also : list (N * N))
| ShortcutBlock (a : N)
| SortedBlock (a b : N)
| ApproachBlock (x : ring_word) (c : N)
| ArriveBlock (x : ring_word) (s c : N)
| LoopBlock (K : node) (s : N) (value : bool) (fin inf : list atom).

Record manifest := {
  size : N;
  lower_bound : N;
  letters : list (list proposition);
  good : list ring_word;
  bad : list ring_word;
  patterns : list pattern;
  tours : list tour;
  anchors : list anchor;
  blocks : list block }.
