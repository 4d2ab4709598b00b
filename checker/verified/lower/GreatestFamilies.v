(** The clause families about the greatest rival are true in every world: shortcut and sorted. *)

From Coq Require Import List NArith Bool Lia Classical.
From Verified Require Import Statement Table Omega Numbering Manifest Rival Anchors Renaming Variables.
From Verified Require Import Clauses Conditions Survey Exchange Shortcuts Greatest World Meaning.
Import ListNotations.
Open Scope N_scope.

Section Families.
Context {sv} (W : world sv).
Notation H := (rival W).
Notation all := (@numbers sv).

Lemma chosen a : may_choose sv a = true -> fixes_language sv = true /\
  a < N.of_nat (length (letters (document sv))) /\
  begins H (state W 0) /\ is_greatest sv (state W) H.
Proof.
  intros [[Fixed None]%andb_prop A%N.ltb_lt]%andb_prop. do 2 (split; [easy|]). apply choosing.
  now destruct (anchors _).
Qed.

(** Otherwise the rival with its shortcuts would be greater. *)
Theorem shortcut_true a : buchi_class (kind sv) = true -> shortcut_ok sv a = true ->
  all_true W (shortcut_clauses all a).
Proof.
  intros IsBuchi Ok.
  pose proof (shortcuts_rival _ _ _ (surveyed W) IsBuchi Ok (conj (fitting W) (agreeing W))) as Wider.
  apply andb_prop in Ok as [[(_ & A & Initial & Greatest)%chosen _]%andb_prop _].
  assert (Kept : forall c pair, joins (state W) H c pair -> joins (state W) (with_shortcuts H a) c pair).
  { intros c pair (b & k & ? & ?). exists b, k. split; [now left|easy]. }
  apply true_each; intros [p r] [i I]%In_nth_error. rewrite <- (Nat2N.id i), <- item_nth in I.
  clauses. intros (b & k & First & E) (_ & k' & Second & _). left.
  apply (Greatest _ a _ (p, r) (conj Wider Initial) A I); auto.
  exists b, k. split; [right; eauto|easy].
Qed.

(** Otherwise exchanging the two letters would give a greater rival. *)
Theorem sorted_true a b : sorted_ok sv a b = true -> all_true W (sorted_clauses all a b).
Proof.
  intros [[(Fixed & A & Initial & Greatest)%chosen Less%N.ltb_lt]%andb_prop Included]%andb_prop.
  assert (Other : is_rival sv (relabelled (swap a b) H)).
  { split; [apply relabelled_fits, fitting|].
    apply (relabelled_agrees _ (swap_twice a b)); auto using surveyed, agreeing. }
  assert (Forth : swap a b a = b) by swap_cases.
  unfold sorted_clauses. apply true_cons; [left; now apply reaches_nil|].
  apply true_cons; [left; simpl; lia|].
  apply true_each; intros [i [p q]] I%in_numbered.
  assert (Next : meaning W (V_C a b i) -> (meaning W (V_t p a q) -> meaning W (V_t p b q)) ->
    meaning W (V_C a b (i + 1))).
  { intros Before Here j p' q' J I'. destruct (N.eq_dec j i) as [->|]; [|apply (Before j); [lia|easy]].
    unfold numbers in I. rewrite I in I'. now injection I' as <- <-. }
  clauses; [|auto|destruct (classic (meaning W (V_t p a q))); [auto|right; left; tauto]].
  intros Before Second. left.
  apply (Greatest _ a i (p, q) (conj Other Initial) A I); unfold joins, goes; cbn [relabelled moves rule];
    rewrite ?Forth; [| |easy].
  - intros c other C. now replace (swap a b c) with c by swap_cases.
  - intros j [p' q'] J I'. exact (Before j p' q' J I').
Qed.

End Families.
