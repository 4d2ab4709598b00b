(** Shortcuts. A rival may get a transition for any two in a row on one letter. A run that takes such
    shortcuts gives an old run on a longer word, which M accepts. So M with its own shortcuts accepts
    the shorter word, and the condition says that M then does too. *)

From Coq Require Import List NArith Arith Bool Lia ClassicalChoice.
From Verified Require Import Oracle Inclusion.
From Verified Require Import Statement Table Buchi Omega Paths Manifest Rival Anchors Conditions.
From Verified Require Import Survey Exchange.
Import ListNotations.
Open Scope nat_scope.

(** * A word with some of its letters doubled *)

Section Doubling.
Context (doubled : nat -> bool).

(** The place in the longer word at which letter [i] of the shorter one begins. *)
Fixpoint place (i : nat) : nat :=
  match i with 0 => 0 | S i => if doubled i then S (S (place i)) else S (place i) end.

(** The letter that place [j] stems from, and whether it is the second copy. *)
Fixpoint source (j : nat) : nat * bool :=
  match j with
  | 0 => (0, false)
  | S j => let '(i, second) := source j in
      if doubled i && negb second then (i, true) else (S i, false)
  end.

Lemma source_place i : source (place i) = (i, false).
Proof.
  induction i as [|i IH]; [easy|]. cbn [place].
  destruct (doubled i) eqn:D; cbn [source]; rewrite IH; now repeat (rewrite D; simpl).
Qed.

Lemma place_source j : forall i second, source j = (i, second) ->
  if second then doubled i = true /\ j = S (place i) else j = place i.
Proof.
  induction j as [|j IH]; intros i second; [now intros [= <- <-]|]. cbn [source].
  destruct (source j) as [k late]. specialize (IH _ _ eq_refl).
  destruct (doubled k) eqn:D, late; intros [= <- <-]; cbn [place]; rewrite ?D; intuition congruence.
Qed.

Lemma place_grows i j : i < j -> place i < place j.
Proof. induction 1; cbn [place]; destruct (doubled _); lia. Qed.

Lemma place_late i : i <= place i.
Proof. induction i; cbn [place]; [|destruct (doubled _)]; lia. Qed.

End Doubling.

Definition with_shortcuts (H : machine) (a : N) : machine :=
  {| begins := begins H;
     moves := fun p x r k => moves H p x r k \/
       x = a /\ exists q k', moves H p a q k /\ moves H q a r k';
     rule := rule H |}.

Lemma shortcuts_fit kind n H a : deterministic kind = false -> fits kind n H ->
  fits kind n (with_shortcuts H a).
Proof.
  intros D F. split; cbn [with_shortcuts begins rule]; try congruence; try apply F.
  - intros p x r b (k & [Step|(_ & q & k' & _ & Step)] & _);
      exact (target_below F _ _ _ _ (moves_goes _ _ _ _ _ Step)).
  - intros OnStates p x q k x' q' k' [?|(_ & ? & ? & ? & _)] [?|(_ & ? & ? & ? & _)];
      eapply (uniform_sets F); eassumption.
Qed.

(** A run with shortcuts is an old run on a word in which some letters [a] are doubled. *)
Lemma shortcuts_unfold H a p w : rule H = buchi_rule -> wins (with_shortcuts H a) p w ->
  exists doubled, (forall i, doubled i = true -> w i = a) /\
    wins H p (fun j => w (fst (source doubled j))).
Proof.
  intros IsBuchi (m & (r & <- & Run) & Often). cbn [with_shortcuts rule] in Often.
  destruct (choice (fun i (middle : option (N * marking)) =>
    match middle with
    | None => moves H (r i) (w i) (r (S i)) (m i)
    | Some (q, k) => w i = a /\ moves H (r i) a q (m i) /\ moves H q a (r (S i)) k
    end)) as [middle Middle].
  { intro i. destruct (Run i) as [|(? & q & k & ?)]; [now exists None|now exists (Some (q, k))]. }
  set (doubled i := if middle i then true else false). exists doubled. split.
  { intro i. unfold doubled. specialize (Middle i). now destruct (middle i) as [[]|]. }
  set (at_place j := let '(i, second) := source doubled j in
    match second, middle i with true, Some both => both | _, _ => (r i, m i) end).
  exists (fun j => snd (at_place j)). split.
  - exists (fun j => fst (at_place j)). split; [easy|]. intro j. unfold at_place; cbn [source].
    destruct (source doubled j) as [i second] eqn:E. apply place_source in E.
    specialize (Middle i). change (doubled i) with (if middle i then true else false) in *.
    cbn [fst].
    destruct (middle i) as [[q k]|] eqn:M, second; simpl; rewrite ?M; try easy;
      now destruct Middle as (-> & ? & ?).
  - rewrite IsBuchi in *. intro i. destruct (Often i) as (j & ? & Hit).
    exists (place doubled j). unfold at_place. rewrite source_place.
    pose proof (place_late doubled j). split; [lia|easy].
Qed.

Lemma shortened_judge_accepts sv a w doubled : sound_survey sv ->
  (forall i, doubled i = true -> w i = a) ->
  recognizes (judge sv) (fun j => w (fst (source doubled j))) ->
  recognizes (shortened_judge sv a) w.
Proof.
  intros Sound Letter (p & P & r & m & <- & Run & Often). exists (r 0). split; [easy|].
  set (at_ := place doubled).
  exists (fun i => r (at_ i)), (fun i => m (at_ i) || doubled i && m (S (at_ i))).
  split; [easy|split].
  - intro i. apply arc_of_moves, in_or_app.
    pose proof (Run (at_ i)) as First%(moves_listed _ Sound). pose proof (Run (S (at_ i))) as Second.
    unfold at_ in *. cbn [source place] in *. rewrite source_place in *.
    destruct (doubled i) eqn:D; simpl in First, Second; [right|left; now rewrite orb_false_r].
    rewrite (Letter i D) in *. apply in_flat_map. eexists; split.
    + apply filter_In. split; [exact First|apply N.eqb_refl].
    + apply in_map_iff. eexists; split; [|exact Second]. easy.
  - intro i. destruct (Often (S (at_ i))) as (j & Late & Mark).
    destruct (source doubled j) as [k second] eqn:E. apply place_source in E. exists k. split.
    + destruct (le_lt_dec i k) as [|Early%(place_grows doubled)]; [easy|].
      unfold at_ in Late. destruct second; lia.
    + unfold at_. destruct second; [destruct E as [-> ->]|subst j]; rewrite Mark;
        [apply orb_true_r|easy].
Qed.

Theorem shortcuts_rival sv H a : sound_survey sv -> buchi_class (kind sv) = true ->
  shortcut_ok sv a = true -> is_rival sv H -> is_rival sv (with_shortcuts H a).
Proof.
  unfold shortcut_ok, may_choose. rewrite !andb_true_iff, !negb_true_iff.
  intros Sound IsBuchi ((((Fixed & _) & _) & Free) & Included) [F Agree].
  split; [now apply shortcuts_fit|].
  assert (Same : forall w, takes (with_shortcuts H a) w <-> takes H w).
  { split; intros (p & P & Wins).
    - apply (shortcuts_unfold _ _ _ _ (buchi_fits F IsBuchi)) in Wins as (doubled & Letter & Wins).
      apply (same_language Agree Fixed), (included_sound _ _ _ Included).
      apply (shortened_judge_accepts _ _ _ _ Sound Letter), (same_language Agree Fixed).
      now exists p.
    - destruct Wins as (m & (r & ? & Run) & ?). exists p; split; [easy|].
      exists m; split; [|easy]. exists r; split; [easy|]. now left. }
  split; intros; rewrite Same; now apply Agree.
Qed.
