(** A generalized Büchi automaton of the statement as a Büchi automaton over numbered letters.

    The usual degeneralization: a run at level l waits for the acceptance set at place l, and
    takes a mark when it has passed the last one. The state q at level l has the number
    q * [levels] + l, so with at most one set the states keep their numbers. *)

From Coq Require Import List Arith NArith Bool Lia ClassicalChoice.
From Verified Require Import Statement Acceptance Table Buchi Infinite.
Import ListNotations.

(** How many of the [awaited] sets, from the first on, hold the edge [e]. *)
Fixpoint met (e : edge) (awaited : list atom) : nat :=
  match awaited with
  | set :: rest => if has e set then S (met e rest) else 0
  | [] => 0
  end.

Lemma met_spec e sets : forall level j set, nth_error sets j = Some set ->
  (level <= j < level + met e (skipn level sets) -> lies_in e set) /\
  (j = level + met e (skipn level sets) -> ~ lies_in e set).
Proof.
  induction sets as [|s sets IH]; intros level [|j] set; try easy; simpl nth_error.
  - intros [= ->]. destruct level; simpl; [|lia]. rewrite <- has_iff.
    destruct (has _ _); intuition (easy || lia).
  - intros found. destruct (IH (pred level) j set found) as [passed stops].
    destruct level; simpl in *; [destruct (has _ _)|]; split; intros; try lia;
      (apply passed || apply stops); lia.
Qed.

Section Spelling.
  Variables (satisfying : label -> list N) (A : automaton).
  Notation sets := (atoms (acceptance A)).

  Definition levels : nat := Nat.max 1 (length sets).
  Definition at_level (q : N) (level : nat) : N := (q * N.of_nat levels + N.of_nat level)%N.

  Definition attained (level : nat) (e : edge) : nat :=
    level + met e (skipn level sets).
  Definition completes (level : nat) (e : edge) : bool := length sets <=? attained level e.
  Definition advance (level : nat) (e : edge) : nat :=
    if completes level e then 0 else attained level e.

  Definition spelled_starts : list N := map (fun q => at_level q 0) (initial A).

  Definition spelled_moves : list move :=
    flat_map (fun e =>
      let letters := satisfying (guard e) in
      flat_map (fun level =>
        let p := at_level (source e) level in
        let q := at_level (target e) (advance level e) in
        let m := completes level e in
        map (fun a => Build_move p a q m) letters) (seq 0 levels)) (edges A).

  Definition spell : buchi := of_moves spelled_starts spelled_moves.

  Lemma arc_spell p a q m : arc spell p a q m <->
    exists e level, In e (edges A) /\ level < levels /\ In a (satisfying (guard e)) /\
      p = at_level (source e) level /\ q = at_level (target e) (advance level e) /\
      m = completes level e.
  Proof.
    unfold spell, spelled_moves. rewrite arc_of_moves, in_flat_map. cbv zeta. split.
    - intros (e & ? & (level & ?%in_seq & (? & [= <- <- <- <-] & ?)%in_map_iff)%in_flat_map).
      now exists e, level.
    - intros (e & level & ? & ? & ? & -> & -> & ->). exists e. split; [easy|].
      apply in_flat_map. exists level. split; [apply in_seq; lia|]. apply in_map_iff. eauto.
  Qed.

  Lemma advance_below level e : advance level e < levels.
  Proof. unfold advance, completes, levels.
  destruct (Nat.leb_spec (length sets) (attained level e)); lia. Qed.

  Lemma at_level_injective p q k l :
    k < levels -> l < levels -> at_level p k = at_level q l -> p = q /\ k = l.
  Proof.
    unfold at_level. intros ? ?. rewrite !(N.mul_comm _ (N.of_nat levels)).
    intros []%N.div_mod_unique; lia.
  Qed.

  Hypothesis Generalized : is_generalized_buchi (acceptance A) = true.

  (** A run meets all sets again and again just if its level completes again and again. *)
  Lemma accepting_completes (run : nat -> edge) (level : nat -> nat) :
    (forall i, level (S i) = advance (level i) (run i)) ->
    is_accepting A run <-> often (fun i => completes (level i) (run i) = true).
  Proof.
    intros advances. unfold advance in advances.
    unfold is_accepting. rewrite generalized_fulfilled by easy. split.
    - intros accepting.
      destruct (often_or_finally_not (fun i => completes (level i) (run i) = true)) as [|[k stuck]];
        [easy|exfalso].
      assert (climbs : forall i, k <= i ->
                level (S i) = attained (level i) (run i) /\ level (S i) < length sets).
      { intros i incomplete%stuck%not_true_is_false. rewrite advances, incomplete.
        now apply Nat.leb_gt in incomplete. }
      destruct (settles (fun i => N.of_nat (length sets - level (i + k))))
        as (rest & l & settled).
      { intros i. simpl. destruct (climbs (i + k)) as [-> _]; unfold attained; lia. }
      assert (fixed : forall i, l + k <= i -> level (S i) = level (S (l + k))).
      { intros i ?. generalize (settled (S i - k)) (settled (S l)) (climbs i) (climbs (l + k)).
        replace (S i - k + k) with (S i) by lia. simpl (S l + k). lia. }
      destruct (nth_error sets (level (S (l + k)))) as [set|] eqn:awaited.
      + destruct (accepting set (nth_error_In _ _ awaited) (l + k)) as (i & ? & meets).
        revert meets. apply (met_spec _ _ (level i) _ _ awaited). rewrite <- (fixed i) by easy.
        apply climbs. lia.
      + apply nth_error_None in awaited. destruct (climbs (l + k)); lia.
    - intros completed set [j place]%In_nth_error i.
      assert (j < length sets) by (apply nth_error_Some; congruence).
      assert (passes : forall d t, level t <= j -> completes (level (d + t)) (run (d + t)) = true ->
                exists u, t <= u /\ lies_in (run u) set).
      { assert (now_ : forall t, level t <= j < attained (level t) (run t) ->
                  exists u, t <= u /\ lies_in (run u) set).
        { intros t ?. exists t. split; [easy|]. now apply (met_spec _ _ (level t) _ _ place). }
        induction d as [|d IH]; intros t ? done.
        - apply Nat.leb_le in done. apply now_. simpl in done. lia.
        - destruct (le_lt_dec (attained (level t) (run t)) j); [|now apply now_].
          destruct (IH (S t)) as (u & ? & ?);
            [|now rewrite Nat.add_succ_r|exists u; split; [lia|easy]].
          rewrite advances. destruct (completes (level t) _); lia. }
      destruct (completed i) as (first & ? & restarts), (completed (S first)) as (second & ? & ?).
      destruct (passes (second - S first) (S first)) as (u & ? & ?).
      + rewrite advances, restarts. lia.
      + now replace (second - S first + S first) with second by lia.
      + exists u. split; [lia|easy].
  Qed.

  Theorem spell_correct (w : word) (v : nat -> N) :
    (forall i e, In e (edges A) -> In (v i) (satisfying (guard e)) <->
      satisfies (w i) (guard e) = true) ->
    accepts A w <-> recognizes spell v.
  Proof.
    intros agree. split.
    - intros (run & [start steps] & accepting).
      set (level := nat_rect _ 0 (fun i l => advance l (run i))).
      exists (at_level (source (run 0)) 0). split; [now apply (in_map (fun q => at_level q 0))|].
      exists (fun i => at_level (source (run i)) (level i)), (fun i => completes (level i) (run i)).
      repeat split; [|now apply accepting_completes].
      intros i. apply arc_spell. exists (run i), (level i). destruct (steps i) as [[] <-].
      repeat split; trivial; [|now apply agree].
      destruct i; [unfold levels; simpl level; lia|apply advance_below].
    - intros (? & (q & <- & ?)%in_map_iff & r & m & start & arcs & marked).
      destruct (choice _ (fun i => proj1 (arc_spell _ _ _ _) (arcs i))) as [run levelled].
      destruct (choice _ levelled) as [level facts]. clear levelled.
      assert (joined : forall i, target (run i) = source (run (S i)) /\
                                 advance (level i) (run i) = level (S i)).
      { intros i. apply at_level_injective; [apply advance_below|apply facts|].
        transitivity (r (S i)); [symmetry|]; apply facts. }
      exists run. split; [split|].
      + destruct (facts 0) as (_ & ? & _ & first & _). rewrite start in first.
        apply at_level_injective in first as [<- _]; trivial. unfold levels. lia.
      + intros i. repeat split; [apply facts|apply agree; apply facts|apply joined].
      + apply (accepting_completes run level); [symmetry; apply joined|].
        eapply often_impl, marked. intros i <-. symmetry. apply facts.
  Qed.
End Spelling.
