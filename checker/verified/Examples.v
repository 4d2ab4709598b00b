(** Small cases that show that the definitions of Statement.v say what they should. They are
    proved from the definitions alone, without the checker. *)

From Coq Require Import List NArith Arith Lia Classical Setoid Morphisms.
From Verified Require Import Statement.
From Verified Require Acceptance.
Import ListNotations.

Definition a : proposition := 0%N.
Definition b : proposition := 1%N.

(** * Letters and lassos *)

(** The lasso b; cycle{a; a&b} starts with b, a, a&b, a, a&b. *)
Example a_lasso_is_spelled :
  let w := spelled {| stem := [[b]]; loop := [[a]; [a; b]] |} in
  map (fun i => (w i a, w i b)) [0; 1; 2; 3; 4] =
  [(false, true); (true, false); (true, true); (true, false); (true, true)].
Proof. reflexivity. Qed.

Example a_symbol_has_exactly_one_name :
  letter_of (Symbols [a; b]) (only [a]) /\
  ~ letter_of (Symbols [a; b]) (only [a; b]) /\ ~ letter_of (Symbols [a; b]) (only []).
Proof.
  split; [|split].
  - exists a; split; [now left|]. now intros [|].
  - intros (s & _ & E). rewrite <- (proj1 (E a) eq_refl) in E. discriminate (proj1 (E b) eq_refl).
  - intros (s & _ & E). discriminate (proj2 (E s) eq_refl).
Qed.

(** * Temporal logic *)

Example until_unfolds w f g i :
  holds w (Until f g) i <-> holds w (Or g (And f (Next (Until f g)))) i.
Proof.
  simpl; split.
  - intros (k & K & G & F). destruct (Nat.eq_dec i k) as [->|]; [now left|right].
    split; [apply F; lia|]. exists k. split; [lia|split; [easy|]]. intros; apply F; lia.
  - intros [G|[Now (k & K & G & F)]]; [exists i|exists k]; (split; [lia|split; [easy|]]); [lia|].
    intros j J. destruct (Nat.eq_dec i j) as [<-|]; [easy|apply F; lia].
Qed.

Example release_is_dual_to_until w f g i :
  holds w (Release f g) i <-> holds w (Not (Until (Not f) (Not g))) i.
Proof.
  simpl; split.
  - intros [(k & K & [F G] & Before)|Always] (j & J & NotG & NotF); [|now apply NotG, Always].
    destruct (lt_eq_lt_dec j k) as [[|E]|]; [apply NotG, Before; lia|now subst|now apply (NotF k)].
  - intro Never. apply NNPP; intros [NoRelease NotAlways]%not_or_and. apply NotAlways.
    intro k; induction k as [k IH] using lt_wf_ind; intro K. apply NNPP; intro NotG.
    apply Never. exists k. do 2 (split; [assumption|]). intros j J F.
    apply NoRelease. exists j. repeat split; trivial; intros; try apply IH; lia.
Qed.

Definition GFa : ltl := Globally (Finally (Atom a)).

Example GFa_means_infinitely_often w : holds w GFa 0 <-> infinitely_often (fun i => w i a = true).
Proof. split; intros O i; [apply O; lia|intros _; apply O]. Qed.

(** * Acceptance *)

Definition loop_on (f : label) (sets : list N) := Build_edge 0 f 0 sets.

Definition buchi : condition := Inf (Inside 0).
Definition co_buchi : condition := Fin (Inside 0).

(** One state, whose loop on a is in set 0. Its other loop is in no set. *)
Definition watcher (required : condition) : automaton :=
  {| states := 1; initial := [0%N]; acceptance := required;
     edges := [loop_on (Has a) [0%N]; loop_on (Negation (Has a)) []] |}.

Definition watching (w : word) (i : nat) : edge :=
  if w i a then loop_on (Has a) [0%N] else loop_on (Negation (Has a)) [].

Lemma watching_is_a_run required w : is_run (watcher required) w (watching w).
Proof.
  unfold watching, is_run, reads. split; [destruct (w 0 a); now left|].
  intro i. destruct (w i a) eqn:E, (w (S i) a); simpl; rewrite E; auto.
Qed.

(** On every run, the watcher is in set 0 just when it reads a. *)
Lemma watcher_marks required w run i : is_run (watcher required) w run ->
  marks (run i) = if w i a then [0%N] else [].
Proof.
  intros [_ Run]. destruct (Run i) as [[[<-|[<-|[]]] Sat] _]; simpl in *; now destruct (w i a).
Qed.

Lemma watcher_accepts required w : accepts (watcher required) w <->
  fulfilled (fun x => infinitely_often (fun i =>
    lies_in (loop_on (Constant true) (if w i a then [0%N] else [])) x)) required.
Proof.
  assert (Same : forall run, is_run (watcher required) w run -> forall c,
    fulfilled (fun x => infinitely_often (fun i => lies_in (run i) x)) c <->
    fulfilled (fun x => infinitely_often (fun i =>
      lies_in (loop_on (Constant true) (if w i a then [0%N] else [])) x)) c).
  { intros run Run. pose proof (fun i => watcher_marks _ _ _ i Run) as Marks.
    induction c as [|[]|[]| |]; simpl; try tauto; unfold infinitely_often;
      now setoid_rewrite Marks. }
  split; [intros (run & Run & ?); now apply (Same run Run)|].
  exists (watching w). split; [|apply Same; trivial]; apply watching_is_a_run.
Qed.

Lemma in_set_0 (value : bool) : In 0%N (if value then [0%N] else []) <-> value = true.
Proof. destruct value; simpl; intuition easy. Qed.

Example without_sets_every_run_accepts w : accepts (watcher (Trivial true)) w.
Proof. now apply watcher_accepts. Qed.

Example one_set_is_met_infinitely_often w : accepts (watcher buchi) w <-> holds w GFa 0.
Proof.
  rewrite GFa_means_infinitely_often, watcher_accepts. simpl; unfold infinitely_often.
  now setoid_rewrite in_set_0.
Qed.

Example every_set_must_be_met w : ~ accepts (watcher (Conjunction buchi (Inf (Inside 1)))) w.
Proof.
  intros [_ Often]%watcher_accepts. destruct (Often 0) as (j & _ & Mark). simpl in Mark.
  destruct (w j a); [now destruct Mark|easy].
Qed.

Example fin_negates_inf w : accepts (watcher co_buchi) w <-> holds w (Not GFa) 0.
Proof.
  cbn [holds]. now rewrite <- one_set_is_met_infinitely_often, !watcher_accepts.
Qed.

(** Inf(!0) is not the negation of Inf(0): it asks for infinitely many edges outside the set. *)
Example a_complemented_set w :
  accepts (watcher (Inf (Outside 0))) w <-> holds w (Globally (Finally (Not (Atom a)))) 0.
Proof.
  rewrite watcher_accepts. simpl; unfold infinitely_often, always. setoid_rewrite in_set_0.
  split; intros O i; [intros _; apply O|apply O; lia].
Qed.

(** Without a transition there is no run, even under a condition that a rejecting sink without
    marks would fulfil. *)
Example a_missing_transition_rejects w :
  accepts {| states := 1; initial := [0%N]; edges := [loop_on (Has a) []];
             acceptance := co_buchi |} w <-> holds w (Globally (Atom a)) 0.
Proof.
  split.
  - intros (run & [_ Run] & _) i _. now destruct (Run i) as [[[<-|[]] Sat] _].
  - intro Always. exists (fun _ => loop_on (Has a) []). split.
    + split; [now left|]. intro i. repeat split; [now left|apply Always; lia].
    + intro Often. now destruct (Often 0) as (_ & _ & []).
Qed.

(** * Classes *)

(** The watcher has a marked and an unmarked transition, unless the alphabet has only a. *)
Example marks_on_states_depend_on_the_alphabet :
  ~ is_state_based Valuations (watcher buchi) /\ is_state_based (Symbols [a]) (watcher buchi).
Proof.
  split.
  - intro S. refine (proj1 (S (loop_on (Has a) [0%N]) (loop_on (Negation (Has a)) []) (only [a])
      (only []) I I _ _ eq_refl (Inside 0) (in_eq _ _)) (in_eq _ _)); split; simpl; auto.
  - assert (One : forall e l, letter_of (Symbols [a]) l -> reads (watcher buchi) e l ->
      e = loop_on (Has a) [0%N]).
    { intros e l (s & [<-|[]] & E) [[<-|[<-|[]]] Sat]; [easy|].
      simpl in Sat. now rewrite (proj2 (E a) eq_refl) in Sat. }
    now intros e e' l l' L L' ->%(One _ _ L) ->%(One _ _ L').
Qed.

Example two_successors_are_not_deterministic :
  ~ is_deterministic Valuations Buchi
    {| states := 2; initial := [0%N]; acceptance := Trivial true;
       edges := [loop_on (Has a) []; Build_edge 0 (Has b) 1 []] |}.
Proof.
  intros [_ D]. enough (0 = 1)%N by easy.
  apply (D (loop_on (Has a) []) (Build_edge 0 (Has b) 1 []) (only [a; b])); repeat split; simpl;
    auto.
Qed.

(** Two loops on a, of which one is marked, are deterministic only as a Büchi automaton. Under Fin
    the choice between them would matter. *)
Example parallel_edges c :
  let A := {| states := 1; initial := [0%N]; acceptance := c;
              edges := [loop_on (Has a) [0%N]; loop_on (Has a) []] |} in
  is_deterministic Valuations Buchi A /\
  (c = co_buchi -> ~ is_deterministic Valuations (Exactly c) A).
Proof.
  split.
  - split; [now intros p q [<-|[]] [<-|[]]|].
    intros e e' l _ [[<-|[<-|[]]] _] [[<-|[<-|[]]] _]; auto.
  - intros -> [_ D].
    destruct (D (loop_on (Has a) [0%N]) (loop_on (Has a) []) (only [a])) as [_ [|Same]];
      [repeat split; simpl; auto..|easy|].
    apply (Same (Inside 0)); now left.
Qed.

Example sets_are_counted :
  let two := Conjunction buchi (Inf (Outside 1)) in
  is_among (AtMost 2) two /\ is_among (AtMost 2) buchi /\ is_among (AtMost 0) (Trivial true) /\
  ~ is_among (AtMost 1) two /\ ~ is_among Buchi two /\ ~ is_among (AtMost 2) co_buchi.
Proof. simpl; intuition (easy || lia). Qed.

(** * Verdicts *)

Definition recurrence (on_states : bool) : problem :=
  {| over := Valuations; wanted := Equivalent (Formula GFa);
     among := {| allowed := Buchi; state_based := on_states; one_initial := true;
                 deterministic := false |} |}.

Lemma watcher_solves : solves (recurrence false) (watcher buchi).
Proof.
  split; [|intros w _; apply one_set_is_met_infinitely_often].
  split; [|split; [simpl; auto|split; [discriminate|split; [|discriminate]]]].
  - split; [discriminate|split]; [now intros ? [<-|[]]|now intros ? [<-|[<-|[]]]].
  - now intros _ p q [<-|[]] [<-|[]].
Qed.

(** With marks on transitions, one state is minimal for GFa. *)
Example a_true_verdict : correct (recurrence false) (watcher buchi) (Minimal 1).
Proof.
  split; [apply watcher_solves|split; [easy|]]. intros A [((Some & Initial & _) & _) _].
  destruct (initial A) as [|q]; [easy|]. specialize (Initial q (in_eq _ _)); lia.
Qed.

(** So "minimal 2" is wrong there, whatever the result. *)
Example a_false_verdict result : ~ correct (recurrence false) result (Minimal 2).
Proof. intros (_ & _ & Least). now apply (Least _ watcher_solves). Qed.

(** With marks on states two are needed: a single state would be accepting and have a loop without
    a, on which it accepts too much. *)
Example the_class_matters A : solves (recurrence true) A -> (2 <= states A)%N.
Proof.
  intros [((_ & _ & Edges) & _ & OnStates & _) Meets]. apply N.nlt_ge; intro Few.
  set (late := fun i : nat => match i with 0 => only [] | _ => only [a] end).
  destruct (proj2 (Meets late (fun _ => I))) as (run & [First Run] & Accepting).
  { intros i _. exists (S i); simpl; auto. }
  assert (Zero : forall i, source (run i) = 0%N /\ target (run i) = 0%N).
  { intro i. destruct (Run i) as [[E%Edges _] _]; lia. }
  destruct (proj1 (Meets (fun _ => only []) (fun _ => I))) with 0 as (j & _ & Never);
    [|lia|discriminate].
  exists (fun _ => run 0). split; [split; [easy|]|].
  - intros _. split; [apply (Run 0)|]. destruct (Zero 0); congruence.
  - assert (Same : forall j, in_same_sets A (run j) (run 0)).
    { intro j. apply (OnStates eq_refl _ _ (late j) (late 0) I I); try apply Run.
      destruct (Zero j), (Zero 0); congruence. }
    revert Accepting. apply Acceptance.fulfilled_ext. intros x X. unfold infinitely_often.
    now setoid_rewrite (fun j => Same j x X).
Qed.
