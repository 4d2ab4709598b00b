(** The formula, clause for clause as in docs/formula.md and docs/formula-acceptance.md.
    [[a; b] ==> [c; d]] is the clause "not a, or not b, or c, or d". *)

From Coq Require Import List NArith Bool.
From Verified Require Import Statement Table Buchi Omega Numbering Manifest RingWords Anchors.
From Verified Require Import Variables Sites.
Import ListNotations.
Open Scope N_scope.

Infix "==>" := implies (at level 55, right associativity).
Notation "'each' x 'of' l , f" := (flat_map (fun x => f) l) (at level 200, x pattern).

Definition formula := list (clause variable).

Definition when (condition : bool) (f : formula) : formula := if condition then f else [].

(** The tour whose circuit the ring block pins. *)
Fixpoint first_ring (m : manifest) (bs : list block) : option N :=
  match bs with
  | [] => None
  | RingBlock k :: _ => match item (anchors m) k with Some (StartAnchor t) => Some t | _ => None end
  | _ :: bs => first_ring m bs
  end.

Definition ring_tour (m : manifest) : option N := first_ring m (blocks m).

Definition prefix_variable (P : prefix) : N -> variable :=
  match P with WordPrefix u => V_R u | AnchorPrefix k => V_alpha k end.

Definition site_of (K : node) : option site :=
  match K with
  | WordNode x => Some (AtWord (canonical x))
  | PatternNode i s => Some (AtPattern i s)
  | _ => None
  end.

Definition node_variable (K : node) : N -> variable :=
  match K with
  | WordNode x => V_X (AtWord (canonical x))
  | PatternNode i s => V_X (AtPattern i s)
  | AnchorNode k => V_alpha k
  | IntoNode a k => V_into a k
  end.

Section Clauses.
(** [all] lists the states 0, ..., n - 1. *)
Context (kind : class) (m : manifest) (all : list N).

Definition mark (p a q : N) : variable := if state_based kind then V_f p else V_m p a q.

Definition in_set (c p a q : N) : variable :=
  if state_based kind then V_state_in c p
  else if deterministic kind then V_letter_in c p a else V_edge_in c p a q.

Definition at_most_one (v : N -> variable) : formula :=
  each p of all, each q of all, when (p <? q) [[v p; v q] ==> []].

Definition apart (v w : N -> variable) : formula := each q of all, [[v q; w q] ==> []].

Definition entails (v w : N -> variable) : formula := each q of all, [[v q] ==> [w q]].

Definition start_clauses : formula :=
  ([] ==> map (V_R []) all) :: when (one_initial kind) (at_most_one (V_R [])).

Definition anchor_clauses (k : N) : formula :=
  ([] ==> map (V_alpha k) all) ::
  match item (anchors m) k with
  | Some (PointAnchor u x) =>
      let K := AtWord (canonical x) in
      each q of all, [[V_alpha k q] ==> [V_R u q]; [V_alpha k q] ==> [V_X K q]]
  | Some (CycleAnchor _ v _) => entails (V_alpha k) (V_X (AtWord (periodic v)))
  | _ => []
  end.

Definition order_clauses (k : N) : formula :=
  let earlier := range k in
  let ring := ring_tour m in
  (each q of all, when (0 <? q)
    [[V_alpha k q] ==>
       (map (fun l => V_alpha l (q - 1)) earlier ++ if ring then [V_O (q - 1)] else [])]) ++
  at_most_one (V_alpha k).

Definition forward_clauses (u : list N) (a : N) : formula :=
  let ua := u ++ [a] in
  each p of all, each q of all, [[V_R u p; V_t p a q] ==> [V_R ua q]].

Definition reach_clauses (u : list N) (a : N) : formula :=
  each q of all,
    ([V_R (u ++ [a]) q] ==> map (fun p => V_r u a p q) all) ::
    each p of all, [[V_r u a p q] ==> [V_R u p]; [V_r u a p q] ==> [V_t p a q]].

(** The clauses of step and of approach, about the moves [e]. *)
Definition step_clauses (e : ring_word -> N -> N -> variable) (single : bool) x : formula :=
  let a := first x in
  let x' := rest x in
  each p of all,
    ([V_X (AtWord x) p] ==> map (e x p) all) ::
    each q of all,
      ([e x p q] ==> [V_t p a q]) :: ([e x p q] ==> [V_X (AtWord x') q]) ::
      when single [[V_X (AtWord x) p; V_t p a q] ==> [e x p q]].

(** The clauses of progress and of arrive, about the moves [e] towards the set [c]. *)
Definition progress_clauses (e : ring_word -> N -> N -> variable) (mark : N -> N -> N -> variable)
    (b c : N) (x : ring_word) (s : N) : formula :=
  let W := V_progress b c x s in
  (each q of all, [[e x s q] ==> [mark s (first x) q; W (rest x) q]]) ++
  (each y of ring_of x, let y' := rest y in each p of all, each q of all,
    [[W y p; e y p q] ==> [mark p (first y) q; W y' q]]) ++
  [[W x s] ==> []].

Definition back_along (own : N -> variable) (a : N) (next : N -> variable) : formula :=
  each p of all, each q of all, [[V_t p a q; next q] ==> [own p]].

Definition back_clauses (K : node) : formula :=
  match site_of K, K with
  | Some K, _ => each e of links_from m K, back_along (V_X K) (reading e) (V_X (destination e))
  | None, IntoNode a k => back_along (V_into a k) a (V_alpha k)
  | None, _ => []
  end.

Definition cycle_clauses (b : N) (K : site) (s : N) : formula :=
  let E := component m K in
  let Y := V_Y b K s in
  (each e of E, when (same_site (origin e) K) (each q of all,
    [[V_t s (reading e) q; mark s (reading e) q] ==> [Y (accepting e) (destination e) q]])) ++
  (each j of (if forallb accepting E then [true] else [false; true]),
    each e of E, each p of all, each q of all,
    [[Y j (origin e) p; V_t p (reading e) q] ==> [Y (j || accepting e) (destination e) q]]) ++
  [[Y true K s] ==> [V_X K s]].

Definition include_clauses (i : N) : formula :=
  entails (V_R []) (V_Z i 0) ++
  each e of moves_of m i, each p of all,
    ([V_Z i (from e) p] ==> map (V_t p (on e)) all) ::
    each q of all, [[V_Z i (from e) p; V_t p (on e) q] ==> [V_Z i (to e) q]].

Definition recur_clauses (b i k s : N) : formula :=
  let K := AtPattern i k in
  let W := V_recur b K s in
  (each e of component m K,
    when (same_site (origin e) K && accepting e) (each q of all,
      [[V_t s (reading e) q] ==> [mark s (reading e) q; W (destination e) q]]) ++
    each p of all, each q of all,
      [[W (origin e) p; V_t p (reading e) q] ==> [mark p (reading e) q; W (destination e) q]]) ++
  [[W K s; V_Z i k s] ==> []].

(** The literal that says whether a transition meets an atom, as [value] tells. *)
Definition meeting (value : bool) (p a q : N) (x : atom) : variable * bool :=
  match x with
  | Inside c => (in_set c p a q, value)
  | Outside c => (in_set c p a q, negb value)
  end.

(** The paths of a loop block that have [met] some atoms, and those that go on to meet more. *)
Fixpoint loop_paths (E : list link) (Y : list atom -> site -> N -> variable)
    (fin met awaited : list atom) : formula :=
  (each e of E, each p of all, each q of all,
    let before := [Y met (origin e) p; V_t p (reading e) q] in
    let spoilt := map (meeting true p (reading e) q) fin in
    Build_clause before spoilt [Y met (destination e) q] ::
    each x of firstn 1 awaited,
      [Build_clause before (spoilt ++ [meeting false p (reading e) q x])
        [Y (x :: met) (destination e) q]]) ++
  match awaited with [] => [] | x :: later => loop_paths E Y fin (x :: met) later end.

Definition loop_clauses (b : N) (K : site) (s : N) (value : bool) (fin inf : list atom) : formula :=
  let E := component m K in
  let Y := V_loop b K s fin in
  let closed := Y (rev inf) K s in
  (each e of E, when (same_site (origin e) K && accepting e) (each q of all,
    [Build_clause [V_t s (reading e) q] (map (meeting true s (reading e) q) fin)
      [Y [] (destination e) q]])) ++
  loop_paths E Y fin [] inf ++
  if value then [[closed] ==> [V_X K s]]
  else [[closed; match K with AtWord _ => V_X K s | AtPattern i k => V_Z i k s end] ==> []].

(** The hop from [p] goes on to [p + 1] if that is on the ring, and else back to 0. *)
Definition ring_hop (v : N -> N -> N -> variable) (p a : N) : formula :=
  if p + 1 <? states_of_rival m
  then [[V_L p a; V_O (p + 1)] ==> [v p a (p + 1)]; [V_L p a] ==> [V_O (p + 1); v p a 0]]
  else [[V_L p a] ==> [v p a 0]].

Fixpoint ring_letters (p : N) (letters : list N) : formula :=
  match letters with
  | [] => []
  | a :: later =>
      ([V_L p a] ==> [V_O p]) :: ring_hop V_t p a ++ when (p =? 0) (ring_hop mark p a) ++
      (each b of later, when (negb (a =? b)) [[V_L p a; V_L p b] ==> []]) ++
      ring_letters p later
  end.

Definition ring_clauses (k : N) (letters : list N) : formula :=
  ([] ==> [V_alpha k 0]) ::
  (each a of letters, [[] ==> map (fun p => V_L p a) all]) ++
  each p of all,
    ([V_O p] ==> map (V_L p) letters) :: when (0 <? p) [[V_O p] ==> [V_O (p - 1)]] ++
    ring_letters p letters.

Definition exchange_clauses (a b : N) : formula :=
  each p of all, [[V_L p b] ==> map (fun l => V_L l a) (range p)].

Definition cuts_clauses (k : N) (others : list N) : formula :=
  each q of all, [map (fun l => V_alpha l q) (k :: others) ==> []].

Definition distinct_pairs : list (N * N) := filter (fun '(p, q) => negb (p =? q)) (list_prod all all).

Definition shortcut_clauses (a : N) : formula :=
  each (p, r) of distinct_pairs, each q of all,
    when (negb ((q =? p) || (q =? r))) [[V_t p a q; V_t q a r] ==> [V_t p a r]].

Definition sorted_clauses (a b : N) : formula :=
  ([] ==> [V_R [] 0]) :: ([] ==> [V_C a b 0]) ::
  each (i, (p, q)) of numbered 0 distinct_pairs,
    [[V_C a b i; V_t p b q] ==> [V_t p a q];
     [V_C a b i; V_t p b q] ==> [V_C a b (i + 1)];
     [V_C a b i] ==> [V_t p a q; V_C a b (i + 1)]].

(** The clauses of the block with the index [b]. *)
Definition block_clauses (b : N) (B : block) : formula :=
  match B with
  | DeterministicBlock a => each p of all, at_most_one (V_t p a)
  | AnchorBlock k => anchor_clauses k
  | OrderBlock k => order_clauses k
  | MarkedBlock k => entails (V_alpha k) V_f
  | UnmarkedBlock k => apart (V_alpha k) V_f
  | DetourBlock k l | MixBlock k l | StopsBlock k l | WeaveBlock k l _ | OriginBlock k l =>
      apart (V_alpha k) (V_alpha l)
  | CrossBlock P K => apart (prefix_variable P) (node_variable K)
  | FollowBlock u x => entails (V_R u) (V_X (AtWord (canonical x)))
  | ForwardBlock w => forward_clauses (removelast w) (last w 0)
  | ReachBlock w => reach_clauses (removelast w) (last w 0)
  | StepBlock x => step_clauses V_e (deterministic kind) (canonical x)
  | ProgressBlock x s => progress_clauses V_e mark b 0 (canonical x) s
  | BackBlock K => back_clauses K
  | CycleBlock K s => match site_of K with Some K => cycle_clauses b K s | None => [] end
  | IncludeBlock i => include_clauses i
  | RecurBlock i k s => recur_clauses b i k s
  | CutsBlock k others => cuts_clauses k others
  | RingBlock k =>
      match ring_tour m with Some t => ring_clauses k (concat (legs (tour_at m t))) | None => [] end
  | ExchangeBlock a b _ => exchange_clauses a b
  | ShortcutBlock a => shortcut_clauses a
  | SortedBlock a b => sorted_clauses a b
  | ApproachBlock x c => step_clauses (V_toward c) false (canonical x)
  | ArriveBlock x s c => progress_clauses (V_toward c) (in_set c) b c (canonical x) s
  | LoopBlock K s value fin inf =>
      match site_of K with Some K => loop_clauses b K s value fin inf | None => [] end
  end.

End Clauses.
