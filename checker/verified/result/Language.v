(** The result has the claimed language.

    All automata are spelled over one list of representatives (Letters.v, Unfolding.v). The
    stepping stones only break an inclusion into easier ones.

    - Equivalent to an automaton: inclusions along the stones, in both directions.
    - Its complement: the last stone has the original's language, shares no word with the result,
      and the union of the two includes every word.
    - Equivalent to a formula: its tableau is included in the result, along the stones, and the
      result shares no word with the tableau of its negation.
    - Its complement: its tableau is included in the last stone, which shares no word with the
      result, and the result includes the tableau of its negation. *)

From Coq Require Import List NArith Bool Lia Classical ClassicalChoice.
From Verified Require Import Statement Table Buchi Infinite Ranks Oracle Emptiness Inclusion.
From Verified Require Import Letters Spelling Unfolding Normal Tableau Combinations.
Import ListNotations.

Section Chains.
  Variable o : oracle.

  (** Follows the stones from [A], testing each link, and gives the last automaton. *)
  Fixpoint along (link : buchi -> buchi -> bool) (A : buchi) (stones : list buchi) : option buchi :=
    match stones with
    | [] => Some A
    | B :: rest => if link A B then along link B rest else None
    end.

  Lemma along_sound link (P : buchi -> Prop) Z stones :
    (forall A B, link A B = true -> P A -> P B) -> forall A, along link A stones = Some Z -> P A ->
      P Z.
  Proof.
    intros keeps. induction stones as [|B stones IH]; simpl; intros A; [now intros [= ->]|].
    destruct (link A B) eqn:linked; [eauto|easy].
  Qed.

  Definition equal (A B : buchi) : bool := included o A B && included o B A.

  Lemma equal_sound A B v : equal A B = true -> recognizes A v <-> recognizes B v.
  Proof. intros []%andb_true_iff. split; eauto using included_sound. Qed.

  Definition all_letters : list N := map fst (numbered_letters o).

  (** The tableau accepts every model of [f]. *)
  Definition covers (T : tableau) (f : ltl) : bool :=
    is_complete o T (universal all_letters) (fun a _ _ => a) f.

  (** A guided tableau reads the target of the guide's transition, and its mark as the last bit. *)
  Definition guided_graph (T : buchi) : graph := fun x =>
    flat_map (fun '(code, targets) =>
                map (fun '(q, m) => Build_hop (q, 0%N) (N.odd code) m) targets)
             (entries (out T (fst x))).

  (** No model of [f] is accepted by [M]. *)
  Definition excludes (M : buchi) (T : tableau) (f : ltl) : bool :=
    let g := guided_graph (skeleton T) in
    let roots := map (fun p => (p, 0%N)) (starts (skeleton T)) in
    is_complete o T M (fun _ q m => on_side m q) f &&
      forallb (ranked g (find_ranks o g roots)) roots.

  Variables (w : word) (v : nat -> N) (labels : list label).
  Hypothesis represented : forall k, represents o labels (v k) (w k).

  Lemma letters_listed k : In (v k) all_letters.
  Proof. destruct (represented k) as (b & listed & _). apply (in_map fst _ _ listed). Qed.

  Lemma represents_fewer fewer k : incl fewer labels -> represents o fewer (v k) (w k).
  Proof. destruct (represented k) as (b & ? & ?). exists b. auto. Qed.

  Lemma covers_sound T f : incl (map snd (tests T)) labels ->
    covers T f = true -> holds w f 0 -> recognizes (skeleton T) v.
  Proof.
    intros tested complete model.
    apply (is_complete_sound o T _ _ w v (fun k => represents_fewer _ k tested) f
             (fun _ => 0%N) (fun _ => true) complete model); [now left|].
    intros k. apply universal_arc, letters_listed.
  Qed.

  Lemma excludes_sound M T f : incl (map snd (tests T)) labels ->
    excludes M T f = true -> holds w f 0 -> ~ recognizes M v.
  Proof.
    intros tested [complete unfair]%andb_true_iff model (? & start & r & m & <- & arcs & marked).
    destruct (is_complete_sound o T _ _ w v (fun k => represents_fewer _ k tested) f r m
                complete model start arcs) as (? & first & s & n & <- & steps & ?).
    rewrite forallb_forall in unfair.
    apply (in_map (fun p => (p, 0%N))), unfair, ranked_sound in first.
    apply first. exists (fun k => (s k, 0%N)), m, n. repeat split; trivial.
    intros k. destruct (proj1 (arc_entries _ _ _ _ _) (steps k)) as (targets & row & ?).
    apply in_flat_map. eexists. split; [apply row|]. apply in_map_iff. exists (s (S k), n k).
    split; [|easy]. f_equal. now destruct (m k), (r (S k)).
  Qed.
End Chains.

Definition guards (automata : list automaton) : list label :=
  flat_map (fun A => map guard (edges A)) automata.

Definition labels_of (o : oracle) (x : original) (M : automaton) : list label :=
  guards (M :: stepping_stones o) ++
  match x with
  | Automaton A => guards [A]
  | Formula _ => map snd (tests (model_tableau o)) ++ map snd (tests (counter_tableau o))
  end.

(** More than the states of any spelled automaton. *)
Definition state_bound (automata : list automaton) : N :=
  fold_right (fun A => let B := generalized A in N.max (at_level B (states B) 0)) 0%N automata.

Definition check_language (o : oracle) (sigma : alphabet) (complement : bool) (x : original)
    (M : automaton) : bool :=
  let labels := distinct_labels o (labels_of o x M) in
  let spelled := as_buchi (satisfying o labels) in
  let result := spelled M in
  let stones := map spelled (stepping_stones o) in
  let at_last found (test : buchi -> bool) :=
    match found with Some Z => test Z | None => false end in
  stand_for_all o sigma labels &&
  match x, complement with
  | Automaton A, false => at_last (along (equal o) (spelled A) stones) (fun Z => equal o Z result)
  | Automaton A, true =>
      at_last (along (equal o) (spelled A) stones) (fun Z =>
        disjoint o Z result &&
        included o (universal (all_letters o))
                   (union Z result (state_bound (A :: M :: stepping_stones o))))
  | Formula f, false =>
      covers o (model_tableau o) (normal true f) &&
      excludes o result (counter_tableau o) (normal false f) &&
      at_last (along (included o) (skeleton (model_tableau o)) stones)
        (fun Z => included o Z result)
  | Formula f, true =>
      covers o (model_tableau o) (normal true f) && covers o (counter_tableau o) (normal false f) &&
      included o (skeleton (counter_tableau o)) result &&
      at_last (along (included o) (skeleton (model_tableau o)) stones)
        (fun Z => disjoint o Z result)
  end.

Theorem check_language_sound o sigma complement x M :
  check_language o sigma complement x M = true ->
  meets sigma (if complement then Complement x else Equivalent x) M.
Proof.
  intros [covered checked]%andb_true_iff.
  enough (claim : forall w, word_over sigma w ->
            accepts M w <-> if complement then ~ language x w else language x w)
    by now destruct complement.
  intros w over.
  destruct (choice (fun k c => represents o (labels_of o x M) c (w k))) as [v represented].
  { intros k. apply (stand_for_all_sound _ _ _ _ covered), over. }
  set (spelled := as_buchi _) in checked.
  assert (spelling : forall A, incl (map guard (edges A)) (labels_of o x M) ->
            accepts A w <-> recognizes (spelled A) v).
  { intros A listed. apply as_buchi_correct. intros k e ?. eapply in_satisfying; auto using in_map.
    }
  rewrite (spelling M) by apply incl_appl, incl_appl, incl_refl.
  destruct x as [A|f]; simpl language.
  - assert (original : accepts A w <-> recognizes (spelled A) v)
      by apply spelling, incl_appr, incl_appl, incl_refl.
    destruct (along _ _ _) as [Z|] eqn:chain; [|now destruct complement].
    apply (along_sound _ (fun Z => accepts A w <-> recognizes Z v)) in chain; [|..|easy].
    2: now intros B C <-%(equal_sound o B C v).
    destruct complement; [|apply (equal_sound _ _ _ v) in checked; tauto].
    apply andb_true_iff in checked as [apart together].
    pose proof (disjoint_sound _ _ _ apart v).
    apply included_sound with (w := v), union_sound in together; [tauto|].
    eapply universal_recognizes, letters_listed, represented.
  - assert (of_models : incl (map snd (tests (model_tableau o))) (labels_of o (Formula f) M))
      by apply incl_appr, incl_appl, incl_refl.
    assert (of_others : incl (map snd (tests (counter_tableau o))) (labels_of o (Formula f) M))
      by apply incl_appr, incl_appr, incl_refl.
    pose proof (normal_sound w f 0) as normalized.
    assert (chained : forall B Z, along (included o) B (map spelled (stepping_stones o)) = Some Z ->
              recognizes B v -> recognizes Z v).
    { intros B Z. apply (along_sound _ (fun Z => recognizes Z v)). eauto using included_sound. }
    destruct complement; rewrite !andb_true_iff in checked;
      (destruct (along _ _ _) as [Z|] eqn:chain in checked; [specialize (chained _ _ chain)|easy]).
    + destruct checked as [[[models others] within] apart].
      generalize (covers_sound o w v _ represented _ _ of_models models)
        (covers_sound o w v _ represented _ _ of_others others)
        (included_sound _ _ _ within v) (disjoint_sound _ _ _ apart v). tauto.
    + destruct checked as [[models others] within].
      generalize (covers_sound o w v _ represented _ _ of_models models)
        (excludes_sound o w v _ represented _ _ _ of_others others) (included_sound _ _ _ within v).
      tauto.
Qed.
