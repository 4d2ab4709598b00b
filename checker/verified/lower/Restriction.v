(** From the automata of Statement.v, which read the whole alphabet, to machines that read the
    letters of the manifest by their indices. A lower bound for these holds for those. *)

From Coq Require Import List NArith Arith Bool Lia ClassicalChoice Setoid Morphisms.
From Verified Require Import Spelling Unfolding.
From Verified Require Import Statement Table Buchi Omega Paths Manifest RingWords Rival Anchors.
From Verified Require Import Ranges.
Import ListNotations.
Close Scope N_scope.

(** The sets of an edge, rewritten so that the automaton has the condition of its class. Set c
    stands for the Inf at place c, and further sets hold every edge. With a given condition, the
    sets that it does not name are empty. *)
Definition marking_in (kind : class) (A : automaton) (e : edge) : marking := fun c =>
  match allowed kind with
  | Exactly C => names_set C c && has e (Inside c)
  | _ => match item (atoms (acceptance A)) c with Some x => has e x | None => true end
  end.

Lemma marking_in_same kind A e e' : is_among (allowed kind) (acceptance A) -> in_same_sets A e e' ->
  forall c, marking_in kind A e c = marking_in kind A e' c.
Proof.
  intros Among Same c. assert (Has : forall x, In x (atoms (acceptance A)) -> has e x = has e' x).
  { intros x X. apply eq_true_iff_eq. rewrite !has_iff; auto. }
  unfold marking_in. destruct (allowed kind); [destruct (item _ c) eqn:E; eauto using item_in..|].
  simpl in Among; subst. destruct (names_set _ c) eqn:Named; [|easy].
  apply existsb_eqb, in_map_iff in Named as ([] & <- & E%Has); [easy|].
  apply (f_equal negb) in E. unfold has, hits in E. now rewrite !negb_involutive in E.
Qed.

Lemma accepting_iff kind A run : is_among (allowed kind) (acceptance A) ->
  is_accepting A run <-> fulfilled (met_often (fun i => marking_in kind A (run i))) (rule_of kind).
Proof.
  assert (Counted : forall count, is_generalized_buchi (acceptance A) = true ->
    (N.of_nat (length (atoms (acceptance A))) <= count)%N ->
    is_accepting A run <-> forall c, (c < count)%N -> infinitely_often (fun i =>
      match item (atoms (acceptance A)) c with Some x => has (run i) x | None => true end = true)).
  { intros count G Few. unfold is_accepting, infinitely_often.
    rewrite generalized_fulfilled by easy.
    setoid_rewrite <- has_iff. split.
    - intros All c _. destruct (item _ c) eqn:E; eauto using item_in.
    - intros All x [j J]%In_nth_error. specialize (All (N.of_nat j)).
      rewrite item_nth, Nat2N.id, J in All. apply All.
      enough (j < length (atoms (acceptance A))) by lia. apply nth_error_Some; congruence. }
  unfold rule_of, marking_in. destruct (allowed kind) as [|count|C].
  - intros [G Few]. rewrite (Counted 1%N) by (easy || lia).
    split; [intro All; now apply (All 0%N)|intros ? c ?; now replace c with 0%N by lia].
  - intros [G Few]. now rewrite all_sets_fulfilled, (Counted count).
  - simpl; intros <-. apply fulfilled_ext. intros x Named%(in_map set_of)%existsb_eqb.
    unfold met_often, infinitely_often, names_set. setoid_rewrite <- has_iff.
    destruct x; cbn [hits set_of] in *; now rewrite Named.
Qed.

Lemma accepts_pointwise A w w' : (forall i, w i = w' i) -> accepts A w -> accepts A w'.
Proof.
  intros E (run & [? Run] & ?). exists run. split; [split|]; trivial.
  intro i; rewrite <- E; apply Run.
Qed.

Definition in_alphabet (sigma : alphabet) (l : list proposition) : bool :=
  match sigma, l with
  | Valuations, _ => true
  | Symbols names, [s] => existsb (N.eqb s) names
  | _, _ => false
  end.

Lemma in_alphabet_sound sigma l : in_alphabet sigma l = true -> letter_of sigma (only l).
Proof.
  destruct sigma, l as [|s [|]]; try easy. intros (? & I & <-%N.eqb_eq)%existsb_exists.
  exists s; split; [easy|]. intro p; unfold only; simpl. rewrite orb_false_r. apply N.eqb_eq.
Qed.

Section Restriction.
Context (names : list (list proposition)).

Definition name_of (a : N) : list proposition :=
  match item names a with Some l => l | None => [] end.

Definition decode (w : stream) : word := fun i => only (name_of (w i)).

Definition decode_lasso (x : ring_word) : lasso :=
  {| stem := map name_of (head x); loop := map name_of (period x) |}.

Definition indexed (w : stream) : Prop := forall i, has_item names (w i) = true.

(** [w] spells a word of [A] in the letters of the manifest. *)
Definition accepts_indexed (A : automaton) (w : stream) : Prop := indexed w /\ accepts A (decode w).

(** * The result, as a Büchi automaton that judges the words *)

Definition letters_satisfying : label -> list N :=
  let letters := numbered 0 names in
  fun f => map fst (filter (fun l => satisfies (only (snd l)) f) letters).

Lemma in_letters_satisfying a f :
  In a (letters_satisfying f) <-> has_item names a = true /\ satisfies (only (name_of a)) f = true.
Proof.
  unfold letters_satisfying, has_item, name_of. rewrite in_map_iff. split.
  - intros ([k l] & <- & [I%in_numbered Sat]%filter_In). simpl. now rewrite I.
  - destruct (item names a) as [l|] eqn:I; [|easy]. exists (a, l).
    now rewrite filter_In, in_numbered.
Qed.

Theorem judge_recognizes A w : recognizes (as_buchi letters_satisfying A) w <-> accepts_indexed A w.
Proof.
  assert (Same : indexed w ->
    accepts A (decode w) <-> recognizes (as_buchi letters_satisfying A) w).
  { intro Indexed. apply as_buchi_correct. intros i e _. rewrite in_letters_satisfying.
    specialize (Indexed i). tauto. }
  enough (recognizes (as_buchi letters_satisfying A) w -> indexed w)
    by (unfold accepts_indexed; tauto).
  intros (p & _ & r & m & _ & Run & _) i. specialize (Run i).
  now apply arc_spell in Run as (e & level & _ & _ & [? _]%in_letters_satisfying & _).
Qed.

(** * Any automaton of the class, as a machine *)

Definition restricted (kind : class) (A : automaton) : machine :=
  {| begins := fun p => In p (initial A); rule := rule_of kind;
     moves := fun p a q k => exists e, has_item names a = true /\ reads A e (only (name_of a)) /\
       source e = p /\ target e = q /\ k = marking_in kind A e |}.

Theorem restricted_takes kind A w : is_among (allowed kind) (acceptance A) ->
  takes (restricted kind A) w <-> accepts_indexed A w.
Proof.
  intro Among. split.
  - intros (p & P & m & (r & <- & [run Fits]%choice) & Fulfilled).
    split; [intro i; apply Fits|]. exists run. split; [split|].
    + now destruct (Fits 0) as (_ & _ & -> & _).
    + intro i. now destruct (Fits i) as (_ & ? & _ & -> & _), (Fits (S i)) as (_ & _ & -> & _).
    + apply (accepting_iff _ _ _ Among). revert Fulfilled. apply fulfilled_ext. intros x _.
      assert (E : forall i, m i = marking_in kind A (run i)) by apply Fits.
      split; apply Infinite.often_impl; intro; now rewrite E.
  - intros (Indexed & run & [First Run] & Fulfilled%(accepting_iff _ _ _ Among)).
    exists (source (run 0)); split; [easy|]. eexists; split; [|exact Fulfilled].
    exists (fun i => source (run i)). split; [easy|]. intro i. exists (run i).
    destruct (Run i); auto.
Qed.

Lemma spell_in x i : period x <> [] -> In (spell x i) (head x ++ period x).
Proof.
  intro Ne. unfold spell; rewrite prepend_at. apply in_or_app.
  destruct (Nat.ltb_spec i (length (head x))); [left|right]; apply nth_In; [easy|].
  apply Nat.mod_upper_bound. now destruct (period x).
Qed.

Theorem indexed_lasso A x : lasso_in_range (N.of_nat (length names)) x = true ->
  accepts_indexed A (spell x) <-> accepts A (spelled (decode_lasso x)).
Proof.
  intros [Ne%nonempty_true Range]%andb_prop.
  assert (E : forall i, decode (spell x) i = spelled (decode_lasso x) i).
  { intro i. unfold decode, spelled, spell, omega; simpl. rewrite prepend_at, !map_length. f_equal.
    destruct (Nat.ltb_spec i (length (head x))); rewrite <- (map_nth name_of); apply nth_indep;
      rewrite map_length; [easy|]. apply Nat.mod_upper_bound. now destruct (period x). }
  split; [intros [_ ?]|split]; eauto using accepts_pointwise.
  intro i. pose proof (proj1 (forallb_forall _ _) Range _ (spell_in x i Ne)) as L%N.ltb_lt.
  unfold has_item; rewrite item_nth. destruct (nth_error _ _) eqn:None; [easy|].
  apply nth_error_None in None; lia.
Qed.

Context (sigma : alphabet) (Letters : forallb (in_alphabet sigma) names = true).

Lemma name_in_alphabet a : has_item names a = true -> letter_of sigma (only (name_of a)).
Proof.
  unfold has_item, name_of. destruct (item names a) eqn:I; [intros _|easy].
  apply in_alphabet_sound, (proj1 (forallb_forall _ _) Letters), (item_in _ _ _ I).
Qed.

(** An automaton with fewer states fits too: the other numbers are unreachable states. *)
Theorem restricted_fits kind n A : in_class sigma kind A -> (states A <= n)%N ->
  fits kind n (restricted kind A).
Proof.
  intros ((Some & Initial & Edges) & Among & OnStates & One & Deterministic) Few. split.
  - simpl. destruct (initial A); [easy|eauto using in_eq].
  - intros p P%Initial; lia.
  - intros p a q b (k & (e & _ & [E%Edges _] & _ & <- & _) & _); lia.
  - intros [O%One|[O _]%Deterministic]%orb_prop; exact O.
  - intros [_ D]%Deterministic p a q b q' b'
      (k & (e & L%name_in_alphabet & R & ? & <- & _) & _) (k' & (e' & _ & R' & ? & <- & _) & _).
    apply (D _ _ _ L R R'); congruence.
  - reflexivity.
  - intros S%OnStates p a q k a' q' k' (e & L%name_in_alphabet & R & ? & _ & ->)
      (e' & L'%name_in_alphabet & R' & ? & _ & ->).
    apply (marking_in_same _ _ _ _ Among), (S _ _ _ _ L L' R R'); congruence.
  - intros [_ D]%Deterministic General p a q k q' k' (e & L%name_in_alphabet & R & ? & _ & ->)
      (e' & _ & R' & ? & _ & ->).
    destruct (D _ _ _ L R R') as [_ [E|]]; [congruence| |now apply marking_in_same].
    unfold buchi_class in General. now rewrite E in General.
Qed.

End Restriction.
