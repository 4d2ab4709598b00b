(** The conditions of tours and blocks, as docs/formula.md and docs/formula-acceptance.md state
    them. All are decided on the result M as a Büchi automaton, for which the [survey] holds what
    several blocks ask. *)

From Coq Require Import List NArith Bool.
From Verified Require Import Oracle Emptiness Inclusion.
From Verified Require Import Statement Table Sets Buchi Omega Regular Manifest RingWords Tours.
From Verified Require Import Acceptance Circuits Cuts Anchors Excluded Variables Sites Clauses.
Import ListNotations.
Open Scope N_scope.

Record known_anchor := {
  which : anchor;
  sets_of : profile;
  (** The states of M to which In leads. *)
  reached : list N;
  (** The states of M that accept no period of Out. *)
  refusing : N -> bool }.

Record survey := {
  advice : oracle;
  kind : class;
  (** Whether the claim fixes the language, as all but "separates" do. *)
  fixes_language : bool;
  document : manifest;
  judge : buchi;
  judge_moves : list move;
  all_states : list N;
  is_good : list N -> ring_word -> bool;
  is_bad : list N -> ring_word -> bool;
  known : table known_anchor;
  (** For each pattern, the pairs of its and M's states that accept no common word. *)
  avoiding : table (N -> N -> bool) }.

(** Whether [u] followed by [x] is one of the [words], however it is spelled. *)
Definition listed (words : list ring_word) : list N -> ring_word -> bool :=
  let keys := add_all (map (fun x => Npos (word_code (canonical x) 1)) words) empty in
  fun u x => contains keys (Npos (word_code (join u x) 1)).

Definition survey_of o kind fixes_language (m : manifest) (first : list N) (moves : list move) :=
  let M := of_moves first moves in
  let all := deduplicated (first ++ map to moves) in
  {| advice := o; kind := kind; fixes_language := fixes_language; document := m;
     judge := M; judge_moves := moves; all_states := all;
     is_good := listed (good m); is_bad := listed (bad m);
     known := of_list (map (fun a =>
       let P := profile_of m a in
       {| which := a; sets_of := P; reached := after M all (ins P) first;
          refusing := refuses o M (out_period P) all |}) (anchors m));
     avoiding := of_list (map (fun P =>
       dead o (of_moves (range (pattern_states P)) (pattern_edges P)) (started_at M all))
       (patterns m)) |}.

(** The letter that [x] becomes when each pair changes places. *)
Fixpoint exchanged (pairs : list (N * N)) (x : N) : N :=
  match pairs with
  | [] => x
  | (c, d) :: pairs => if x =? c then d else if x =? d then c else exchanged pairs x
  end.

Definition letters_of_pairs (pairs : list (N * N)) : list N :=
  flat_map (fun '(c, d) => [c; d]) pairs.

Section Conditions.
Context (sv : survey).

Definition beyond : regular -> list N -> list N := after (judge sv) (all_states sv).

(** From these states M accepts no word of [r] repeated for ever. *)
Definition never_repeats (l : list N) (r : regular) : bool :=
  forallb (refuses (advice sv) (judge sv) r l) l.

Definition tour_ok (t : tour) : bool :=
  let word := spaced t (states_of_rival (document sv)) (legs t) in
  let near := beyond (approach t) (starts (judge sv)) in
  buchi_class (kind sv) && fixes_language sv && nonempty word &&
  is_good sv (tour_stem t) {| head := []; period := word |} &&
  forallb (fun w => never_repeats near (Plus (any_leg t (other_legs t w)))) (legs t).

Definition with_anchor (k : N) (test : known_anchor -> bool) : bool :=
  match get (known sv) k with Some A => test A | None => false end.

Definition rejects_out (l : list N) (A : known_anchor) : bool :=
  forallb (refusing A) (beyond (out_stem (sets_of A)) l).

Definition rejects_node (l : list N) (K : node) : bool :=
  match K with
  | WordNode x =>
      nonempty (period x) && never_repeats (beyond (exactly (head x)) l) (exactly (period x))
  | PatternNode i s => match get (avoiding sv) i with Some f => forallb (f s) l | None => false end
  | AnchorNode k => with_anchor k (rejects_out l)
  | IntoNode a k => with_anchor k (rejects_out (beyond (Letter a) l))
  end.

Definition cross_ok (P : prefix) (K : node) : bool :=
  match P, K with
  | WordPrefix u, WordNode x => is_bad sv u x
  | WordPrefix u, _ => fixes_language sv && rejects_node (beyond (exactly u) (starts (judge sv))) K
  | AnchorPrefix k, _ => fixes_language sv && with_anchor k (fun A => rejects_node (reached A) K)
  end.

Definition marked_ok (A : known_anchor) : bool :=
  match which A with
  | CycleAnchor _ [_] _ | PeakAnchor _ _ _ => true
  | StartAnchor t => is_letter_tour (tour_at (document sv) t)
  | _ => false
  end.

Definition unmarked_ok (A : known_anchor) : bool :=
  match which A with
  | PumpAnchor u v _ _ => is_bad sv u {| head := []; period := v |}
  | StopAnchor t _ | StartAnchor t =>
      let T := tour_at (document sv) t in
      fixes_language sv && nonempty (tour_rest T) && never_repeats (reached A) (rest_words T)
  | _ => false
  end.

Definition detour_ok (A B : known_anchor) : bool :=
  match loops (sets_of B) with
  | Some r => fixes_language sv && rejects_out (beyond r (reached A)) A
  | None => false
  end.

(** After In, M accepts no word that takes [first] and [second] in turn. *)
Definition never_in_turn (A : known_anchor) (first second : option regular) : bool :=
  match first, second with
  | Some r, Some s => fixes_language sv && never_repeats (reached A) (Then r s)
  | _, _ => false
  end.

(** The Round of a cycle is its Loop. *)
Definition mix_ok (A B : known_anchor) : bool :=
  match which A, which B with
  | CycleAnchor _ _ _, (CycleAnchor _ _ _ | PumpAnchor _ _ _ _) =>
      never_in_turn A (rounds (sets_of A)) (loops (sets_of B))
  | PumpAnchor _ _ _ _, CycleAnchor _ _ _ =>
      never_in_turn A (loops (sets_of A)) (rounds (sets_of B))
  | _, _ => false
  end.

Definition weave_ok (with_round : bool) (A B : known_anchor) : bool :=
  never_in_turn A (rounds (sets_of A))
    (if with_round then rounds (sets_of B) else loops (sets_of B)).

Definition origin_ok (A B : known_anchor) : bool :=
  match which A, rounds (sets_of B) with
  | PointAnchor [] _, Some r =>
      one_initial (kind sv) && fixes_language sv &&
      never_repeats (reached A) (Then (ins (sets_of B)) r)
  | _, _ => false
  end.

Definition cuts_ok (others : list N) (A : known_anchor) : bool :=
  match which A with
  | PeakAnchor u v c =>
      fixes_language sv && forallb (fun l => with_anchor l (fun _ => true)) others &&
      every_cut v (fun x y =>
        let entered := beyond (Then (exactly u) (Then (exactly x) (powers (y ++ x) c)))
          (starts (judge sv)) in
        existsb (fun l => with_anchor l (rejects_out entered)) others)
  | _ => false
  end.

Definition stops_ok (A B : known_anchor) : bool :=
  match which A, which B with
  | StopAnchor t j, StopAnchor t' j' =>
      (t =? t') && negb (same_list (leg_at (document sv) t j) (leg_at (document sv) t j'))
  | _, _ => false
  end.

Definition follow_ok (u : list N) (x : ring_word) : bool :=
  is_good sv u x && (deterministic (kind sv) || (same_list u [] && one_initial (kind sv))).

Definition include_ok (i : N) : bool :=
  match item (patterns (document sv)) i with
  | None => false
  | Some P =>
      let A := of_moves [0] (pattern_edges P) in
      let letters := deduplicated (map on (pattern_edges P)) in
      let anything := of_moves [0] (map (fun a => Build_move 0 a 0 true) letters) in
      deterministic (kind sv) && fixes_language sv &&
      forallb (fun s => meet (advice sv) (started_at A [s]) anything)
        (deduplicated (map to (pattern_edges P) ++ range (pattern_states P))) &&
      included (advice sv) A (judge sv)
  end.

Definition ring_ok (A : known_anchor) : bool :=
  match which A, ring_tour (document sv) with
  | StartAnchor t, Some t' => (t =? t') && is_letter_tour (tour_at (document sv) t)
  | _, _ => false
  end.

Definition renamed_judge (pi : N -> N) : buchi :=
  of_moves (starts (judge sv))
    (map (fun e => Build_move (from e) (pi (on e)) (to e) (marked e)) (judge_moves sv)).

Definition exchange_ok (a b : N) (also : list (N * N)) : bool :=
  match ring_tour (document sv) with
  | None => false
  | Some t =>
      let T := tour_at (document sv) t in
      let pairs := (a, b) :: also in
      let pi := exchanged pairs in
      fixes_language sv && is_letter_tour T && (a <? b) &&
      existsb (same_list [a]) (legs T) && existsb (same_list [b]) (legs T) &&
      forallb (fun x => pi (pi x) =? x) (letters_of_pairs pairs) &&
      forallb (fun x => (x =? a) || (x =? b) || (pi x =? x)) (concat (legs T)) &&
      same_list (map pi (tour_stem T)) (tour_stem T) &&
      included (advice sv) (renamed_judge pi) (judge sv)
  end.

(** The transitions of the rival can be chosen, as no anchor has a say in the numbering. *)
Definition may_choose (a : N) : bool :=
  fixes_language sv && negb (nonempty (anchors (document sv))) &&
  (a <? N.of_nat (length (letters (document sv)))).

(** M with one more move for any two moves in a row on [a]. *)
Definition shortened_judge (a : N) : buchi :=
  let shortcuts e := map (fun '(r, b) => Build_move (from e) a r (marked e || b))
    (next (judge sv) (to e) a) in
  of_moves (starts (judge sv))
    (judge_moves sv ++ flat_map shortcuts (filter (fun e => on e =? a) (judge_moves sv))).

Definition shortcut_ok (a : N) : bool :=
  may_choose a && negb (deterministic (kind sv)) &&
  included (advice sv) (shortened_judge a) (judge sv).

Definition sorted_ok (a b : N) : bool :=
  may_choose a && (a <? b) && included (advice sv) (renamed_judge (exchanged [(a, b)])) (judge sv).

(** The class is that of generalized Büchi automata, and [c] is one of its sets. *)
Definition is_counted (c : N) : bool :=
  match allowed (kind sv) with AtMost count => c <? count | _ => false end.

Definition is_inside (x : atom) : bool := match x with Inside _ => true | Outside _ => false end.

Definition loop_ok (value : bool) (fin inf : list atom) : bool :=
  let C := rule_of (kind sv) in
  forallb (fun x => names_set C (set_of x)) (fin ++ inf) && decides value fin inf C &&
  (deterministic (kind sv) || (value && negb (nonempty fin) && forallb is_inside inf)).

(** A family that is not named here holds only of Büchi automata. *)
Definition family_allowed (B : block) : bool :=
  match B with
  | DeterministicBlock _ | AnchorBlock _ | OrderBlock _ | DetourBlock _ _ | CrossBlock _ _
  | FollowBlock _ _ | ForwardBlock _ | ReachBlock _ | StepBlock _ | BackBlock _ | IncludeBlock _ =>
      true
  | MixBlock _ _ => negb (has_fin (rule_of (kind sv)))
  | ApproachBlock _ _ | ArriveBlock _ _ _ | LoopBlock _ _ _ _ _ => negb (buchi_class (kind sv))
  | _ => buchi_class (kind sv)
  end.

Definition block_ok (B : block) : bool :=
  family_allowed B &&
  match B with
  | DeterministicBlock _ | RecurBlock _ _ _ => deterministic (kind sv)
  | AnchorBlock k | OrderBlock k => with_anchor k (fun _ => true)
  | MarkedBlock k => state_based (kind sv) && with_anchor k marked_ok
  | UnmarkedBlock k => state_based (kind sv) && with_anchor k unmarked_ok
  | DetourBlock k l => with_anchor k (fun A => with_anchor l (detour_ok A))
  | MixBlock k l => with_anchor k (fun A => with_anchor l (mix_ok A))
  | StopsBlock k l => with_anchor k (fun A => with_anchor l (stops_ok A))
  | WeaveBlock k l r => with_anchor k (fun A => with_anchor l (weave_ok r A))
  | OriginBlock k l => with_anchor k (fun A => with_anchor l (origin_ok A))
  | CutsBlock k others => with_anchor k (cuts_ok others)
  | CrossBlock P K => cross_ok P K
  | FollowBlock u x => follow_ok u x
  | IncludeBlock i => include_ok i
  | RingBlock k => with_anchor k ring_ok
  | ExchangeBlock a b also => exchange_ok a b also
  | ShortcutBlock a => shortcut_ok a
  | SortedBlock a b => sorted_ok a b
  | ApproachBlock _ c | ArriveBlock _ _ c => is_counted c
  | LoopBlock _ _ value fin inf => loop_ok value fin inf
  | ForwardBlock _ | ReachBlock _ | StepBlock _ | ProgressBlock _ _ | BackBlock _
  | CycleBlock _ _ => true
  end.

End Conditions.
