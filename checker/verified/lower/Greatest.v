(** Among the rivals whose state number 0 is initial, there is one whose transitions between
    distinct states are lexicographically greatest, letter by letter and pair by pair. *)

From Coq Require Import List NArith Lia Classical.
From Verified Require Import Table Manifest Rival Anchors Clauses Conditions Exchange.
Import ListNotations.
Open Scope N_scope.

(** Whoever has all that [x] has among the first places of [l] has no more than [x] at the next. *)
Lemma greatest_exists {A B} (has : A -> B -> Prop) (l : list B) : forall (P : A -> Prop) x0, P x0 ->
  exists x, P x /\ forall y before here later, P y -> l = before ++ here :: later ->
    (forall b, In b before -> has x b -> has y b) -> has y here -> has x here.
Proof.
  induction l as [|first l IH]; intros P x0 P0; [exists x0; split; [easy|now intros ? []]|].
  destruct (classic (exists x, P x /\ has x first)) as [[x1 P1]|Nobody].
  - destruct (IH (fun x => P x /\ has x first) x1 P1) as (x & [Px First] & Best).
    exists x; split; [easy|]. intros y [|b before] here later Py [= <- E] Covers; [easy|].
    apply (Best y before here later); simpl in Covers; auto.
  - destruct (IH P x0 P0) as (x & Px & Best). exists x; split; [easy|].
    intros y [|b before] here later Py [= <- E] Covers; [intro; destruct Nobody; eauto|].
    apply (Best y before here later); simpl in Covers; auto.
Qed.

Section Greatest.
Context (sv : survey) (state : N -> N).

Definition joins (H : machine) (a : N) (pair : N * N) : Prop :=
  exists b, H (state (fst pair)) a (state (snd pair)) b.

Definition competes (H : machine) : Prop := is_rival sv H /\ begins H (state 0).

Definition is_greatest (H : machine) : Prop :=
  let pairs := distinct_pairs (range (states_of_rival (document sv))) in
  forall H' a i pair, competes H' -> a < N.of_nat (length (letters (document sv))) ->
    item pairs i = Some pair ->
    (forall c other, c < a -> joins H c other -> joins H' c other) ->
    (forall j other, j < i -> item pairs j = Some other -> joins H a other -> joins H' a other) ->
    joins H' a pair -> joins H a pair.

Lemma item_split {A} (l : list A) i x : item l i = Some x -> exists before later,
  l = before ++ x :: later /\ forall y, In y before -> exists j, j < i /\ item l j = Some y.
Proof.
  rewrite item_nth. intros (before & later & -> & Length)%nth_error_split.
  exists before, later. split; [easy|]. intros y [j J]%In_nth_error.
  assert (j < length before)%nat by (apply nth_error_Some; congruence).
  exists (N.of_nat j). rewrite item_nth, Nat2N.id, nth_error_app1 by easy. split; [lia|easy].
Qed.

Lemma letters_split count a : a < N.of_nat count -> exists before later,
  map N.of_nat (seq 0 count) = before ++ a :: later /\ forall c, In c before -> c < a.
Proof.
  intro A. replace count with (N.to_nat a + S (count - S (N.to_nat a)))%nat by lia.
  rewrite seq_app, map_app; simpl. rewrite N2Nat.id. do 2 eexists; split; [reflexivity|].
  intros c (k & <- & K%in_seq)%in_map_iff. lia.
Qed.

Theorem greatest_rival H0 : competes H0 -> exists H, competes H /\ is_greatest H.
Proof.
  intro R0. unfold is_greatest. set (pairs := distinct_pairs _). set (count := length _).
  destruct (greatest_exists (fun H place => joins H (fst place) (snd place))
    (flat_map (fun a => map (pair a) pairs) (map N.of_nat (seq 0 count))) _ _ R0) as (H & R & Best).
  exists H; split; [easy|].
  intros H' a i here R' (smaller & larger & Letters & Smaller)%letters_split
    (before & later & Pairs & Before)%item_split Others Own.
  eapply (Best H' (flat_map (fun a => map (pair a) pairs) smaller ++ map (pair a) before) (a, here));
    [easy| |].
  - rewrite Letters, flat_map_app. cbn [flat_map]. rewrite Pairs at 1.
    rewrite map_app, <- !app_assoc. reflexivity.
  - intros place [(c & C%Smaller & (other & <- & _)%in_map_iff)%in_flat_map|
      (other & <- & (j & ? & ?)%Before)%in_map_iff]%in_app_or; simpl; eauto.
Qed.

End Greatest.
