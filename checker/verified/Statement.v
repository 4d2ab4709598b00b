(** What a verdict of buchimin-verified means.

    This file holds definitions only, and uses nothing but Coq's standard library. Its last
    definition, [correct], is what Main.v proves of every verdict. Examples.v tries the
    definitions on small cases.

    [nat] and [N] both stand for the natural numbers: [nat] for positions in a word, and the
    binary [N] for the numbers that occur in files. *)

From Coq Require Import List NArith Bool.

(** * Letters and words *)

(** Propositions are numbered, and a letter gives each of them a truth value. *)
Definition proposition := N.
Definition letter := proposition -> bool.
Definition word := nat -> letter.

(** The letter in which exactly the listed propositions are true. *)
Definition only (names : list proposition) : letter :=
  fun p => existsb (N.eqb p) names.

(** An alphabet has all letters, or one letter for each of some symbols. A symbol is the letter
    in which only the proposition of that name is true. *)
Inductive alphabet := Valuations | Symbols (names : list proposition).

Definition letter_of (sigma : alphabet) (a : letter) : Prop :=
  match sigma with
  | Valuations => True
  | Symbols names => exists s, In s names /\ forall p, a p = true <-> p = s
  end.

Definition word_over (sigma : alphabet) (w : word) : Prop :=
  forall i, letter_of sigma (w i).

(** A lasso spells the word stem, loop, loop, ... Each letter is listed by its true
    propositions. No verdict is given about a lasso with an empty loop. *)
Record lasso := { stem : list (list proposition); loop : list (list proposition) }.

Definition spelled (x : lasso) : word := fun i =>
  only (if Nat.ltb i (length (stem x)) then nth i (stem x) nil
        else nth (Nat.modulo (i - length (stem x)) (length (loop x))) (loop x) nil).

Definition infinitely_often (P : nat -> Prop) : Prop :=
  forall i, exists j, i <= j /\ P j.

(** * Automata *)

(** A label is a Boolean formula, and stands for the letters that satisfy it. *)
Inductive label :=
| Constant (value : bool)
| Has (p : proposition)
| Negation (f : label)
| Both (f g : label)
| Either (f g : label).

Fixpoint satisfies (a : letter) (f : label) : bool :=
  match f with
  | Constant value => value
  | Has p => a p
  | Negation f => negb (satisfies a f)
  | Both f g => satisfies a f && satisfies a g
  | Either f g => satisfies a f || satisfies a g
  end.

(** The [marks] of an edge name the acceptance sets to which it belongs. *)
Record edge := { source : N; guard : label; target : N; marks : list N }.

(** An atom stands for the edges inside an acceptance set, or for those outside it. *)
Inductive atom := Inside (set : N) | Outside (set : N).

Definition lies_in (e : edge) (x : atom) : Prop :=
  match x with
  | Inside set => In set (marks e)
  | Outside set => ~ In set (marks e)
  end.

(** An acceptance condition, as in HOA. *)
Inductive condition :=
| Trivial (value : bool)
| Inf (x : atom)
| Fin (x : atom)
| Conjunction (c d : condition)
| Disjunction (c d : condition).

(** The condition [c] is true of a run that meets just the [recurring] atoms infinitely often. *)
Fixpoint fulfilled (recurring : atom -> Prop) (c : condition) : Prop :=
  match c with
  | Trivial value => value = true
  | Inf x => recurring x
  | Fin x => ~ recurring x
  | Conjunction c d => fulfilled recurring c /\ fulfilled recurring d
  | Disjunction c d => fulfilled recurring c \/ fulfilled recurring d
  end.

(** The states are 0, ..., [states] - 1. A mark on a state is a mark on the edges that leave it. *)
Record automaton := { states : N; initial : list N; edges : list edge; acceptance : condition }.

Definition reads (A : automaton) (e : edge) (a : letter) : Prop :=
  In e (edges A) /\ satisfies a (guard e) = true.

Definition is_run (A : automaton) (w : word) (run : nat -> edge) : Prop :=
  In (source (run 0)) (initial A) /\
  forall i, reads A (run i) (w i) /\ target (run i) = source (run (S i)).

Definition is_accepting (A : automaton) (run : nat -> edge) : Prop :=
  fulfilled (fun x => infinitely_often (fun i => lies_in (run i) x)) (acceptance A).

(** A run is infinite, so a missing transition rejects, whatever the condition is. *)
Definition accepts (A : automaton) (w : word) : Prop :=
  exists run, is_run A w run /\ is_accepting A run.

(** * Linear temporal logic *)

Inductive ltl :=
| Truth (value : bool)
| Atom (p : proposition)
| Not (f : ltl)
| And (f g : ltl) | Or (f g : ltl) | Implies (f g : ltl) | Iff (f g : ltl)
| Next (f : ltl) | Finally (f : ltl) | Globally (f : ltl)
| Until (f g : ltl) | WeakUntil (f g : ltl) | Release (f g : ltl) | StrongRelease (f g : ltl).

Definition always (P : nat -> Prop) (i : nat) : Prop :=
  forall j, i <= j -> P j.

Definition until (P Q : nat -> Prop) (i : nat) : Prop :=
  exists k, i <= k /\ Q k /\ forall j, i <= j < k -> P j.

(** The formula [f] holds at position [i] of [w]. *)
Fixpoint holds (w : word) (f : ltl) (i : nat) : Prop :=
  match f with
  | Truth value => value = true
  | Atom p => w i p = true
  | Not f => ~ holds w f i
  | And f g => holds w f i /\ holds w g i
  | Or f g => holds w f i \/ holds w g i
  | Implies f g => holds w f i -> holds w g i
  | Iff f g => holds w f i <-> holds w g i
  | Next f => holds w f (S i)
  | Finally f => exists j, i <= j /\ holds w f j
  | Globally f => always (holds w f) i
  | Until f g => until (holds w f) (holds w g) i
  | WeakUntil f g => until (holds w f) (holds w g) i \/ always (holds w f) i
  | Release f g =>
      until (holds w g) (fun j => holds w f j /\ holds w g j) i \/ always (holds w g) i
  | StrongRelease f g => until (holds w g) (fun j => holds w f j /\ holds w g j) i
  end.

(** * The three claims *)

Inductive original := Automaton (A : automaton) | Formula (f : ltl).

Definition language (o : original) (w : word) : Prop :=
  match o with
  | Automaton A => accepts A w
  | Formula f => holds w f 0
  end.

Inductive claim :=
| Equivalent (o : original)
| Complement (o : original)
| Separates (good bad : list lasso).

Definition meets (sigma : alphabet) (c : claim) (A : automaton) : Prop :=
  match c with
  | Equivalent o => forall w, word_over sigma w -> (accepts A w <-> language o w)
  | Complement o => forall w, word_over sigma w -> (accepts A w <-> ~ language o w)
  | Separates good bad =>
      (forall x, In x good -> accepts A (spelled x)) /\
      (forall x, In x bad -> ~ accepts A (spelled x))
  end.

(** * The classes *)

(** The automata of a class are Büchi automata, or generalized Büchi automata with at most so many
    sets, or they all have one given condition. *)
Inductive conditions := Buchi | AtMost (sets : N) | Exactly (c : condition).

Record class :=
  { allowed : conditions; state_based : bool; one_initial : bool; deterministic : bool }.

(** It has an initial state, and mentions only its own states. *)
Definition is_well_formed (A : automaton) : Prop :=
  initial A <> nil /\
  (forall q, In q (initial A) -> (q < states A)%N) /\
  (forall e, In e (edges A) -> (source e < states A)%N /\ (target e < states A)%N).

Fixpoint atoms (c : condition) : list atom :=
  match c with
  | Trivial _ => nil
  | Inf x | Fin x => x :: nil
  | Conjunction c d | Disjunction c d => atoms c ++ atoms d
  end.

Fixpoint is_generalized_buchi (c : condition) : bool :=
  match c with
  | Trivial true | Inf _ => true
  | Conjunction c d => is_generalized_buchi c && is_generalized_buchi d
  | _ => false
  end.

Definition is_among (cs : conditions) (c : condition) : Prop :=
  match cs with
  | Buchi => is_generalized_buchi c = true /\ length (atoms c) <= 1
  | AtMost sets => is_generalized_buchi c = true /\ (N.of_nat (length (atoms c)) <= sets)%N
  | Exactly given => c = given
  end.

(** Only the sets that the condition names count. *)
Definition in_same_sets (A : automaton) (e e' : edge) : Prop :=
  forall x, In x (atoms (acceptance A)) -> (lies_in e x <-> lies_in e' x).

(** The transitions that leave a state all lie in the same sets. *)
Definition is_state_based (sigma : alphabet) (A : automaton) : Prop :=
  forall e e' a a', letter_of sigma a -> letter_of sigma a' -> reads A e a -> reads A e' a' ->
    source e = source e' -> in_same_sets A e e'.

Definition has_one_initial (A : automaton) : Prop :=
  forall p q, In p (initial A) -> In q (initial A) -> p = q.

(** A state has at most one successor on each letter. It may have none. Parallel edges lie in the
    same sets, except that in the class [Buchi] one may be marked and another not. *)
Definition is_deterministic (sigma : alphabet) (cs : conditions) (A : automaton) : Prop :=
  has_one_initial A /\
  forall e e' a, letter_of sigma a -> reads A e a -> reads A e' a -> source e = source e' ->
    target e = target e' /\ (cs = Buchi \/ in_same_sets A e e').

Definition in_class (sigma : alphabet) (c : class) (A : automaton) : Prop :=
  is_well_formed A /\ is_among (allowed c) (acceptance A) /\
  (state_based c = true -> is_state_based sigma A) /\
  (one_initial c = true -> has_one_initial A) /\
  (deterministic c = true -> is_deterministic sigma (allowed c) A).

(** * Verdicts *)

Record problem := { over : alphabet; wanted : claim; among : class }.

Definition solves (P : problem) (A : automaton) : Prop :=
  in_class (over P) (among P) A /\ meets (over P) (wanted P) A.

(** [result] solves the problem with [upper] states, and nothing does with fewer than [lower]. *)
Definition bounds (P : problem) (result : automaton) (lower upper : N) : Prop :=
  solves P result /\ states result = upper /\
  forall other : automaton, solves P other -> (lower <= states other)%N.

Inductive verdict := Minimal (n : N) | Bounds (lower upper : N) | NotVerified.

Definition correct (P : problem) (result : automaton) (v : verdict) : Prop :=
  match v with
  | Minimal n => bounds P result n n
  | Bounds lower upper => bounds P result lower upper
  | NotVerified => True
  end.
