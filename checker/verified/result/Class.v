(** The result lies in its class. What speaks of letters is tested on their representatives. *)

From Coq Require Import List Arith NArith Bool.
From Verified Require Import Statement Acceptance Grouping Oracle Letters.
Import ListNotations.
Local Open Scope N_scope.

Definition check_form (M : automaton) : bool :=
  match initial M with [] => false | _ => true end &&
  forallb (fun q => q <? states M) (initial M) &&
  forallb (fun e => (source e <? states M) && (target e <? states M)) (edges M).

Lemma check_form_sound M : check_form M = true -> is_well_formed M.
Proof.
  unfold check_form. rewrite !andb_true_iff, !forallb_forall.
  intros [[some starts] ends]. split; [now destruct (initial M)|].
  split; [now intros q ?%starts%N.ltb_lt|].
  now intros e [?%N.ltb_lt ?%N.ltb_lt]%ends%andb_true_iff.
Qed.

Definition condition_eq_dec (c d : condition) : {c = d} + {c <> d}.
Proof. decide equality; auto using atom_eq_dec, bool_dec. Defined.

Definition check_condition (cs : conditions) (c : condition) : bool :=
  match cs with
  | Buchi => is_generalized_buchi c && (length (atoms c) <=? 1)%nat
  | AtMost sets => is_generalized_buchi c && (N.of_nat (length (atoms c)) <=? sets)
  | Exactly given => if condition_eq_dec c given then true else false
  end.

Lemma check_condition_sound cs c : check_condition cs c = true -> is_among cs c.
Proof.
  destruct cs; simpl; rewrite ?andb_true_iff, ?Nat.leb_le, ?N.leb_le; trivial.
  now destruct (condition_eq_dec _ _).
Qed.

(** Which of the atoms an edge meets, as the digits of a number. *)
Fixpoint atoms_met (l : list atom) (e : edge) : positive :=
  match l with
  | [] => xH
  | x :: l => if has e x then xI (atoms_met l e) else xO (atoms_met l e)
  end.

Definition sets_code (M : automaton) : edge -> N :=
  let named := atoms (acceptance M) in fun e => Npos (atoms_met named e).

Lemma sets_code_sound M e e' : sets_code M e = sets_code M e' -> in_same_sets M e e'.
Proof.
  intros [= same] x. rewrite <- !has_iff. induction (atoms _) as [|y l IH]; [easy|]. simpl in same.
  destruct (has e y) eqn:E, (has e' y) eqn:E'; inversion same; intros [<-|]; auto;
    now rewrite E, E'.
Qed.

Definition check_class (o : oracle) (sigma : alphabet) (c : class) (M : automaton) : bool :=
  let labels := distinct_labels o (map guard (edges M)) in
  let letters := satisfying o labels in
  let usable := filter (fun e => match letters (guard e) with [] => false | _ =>
      true end) (edges M) in
  check_form M && check_condition (allowed c) (acceptance M) && stand_for_all o sigma labels &&
  (negb (state_based c) || key_decides source (sets_code M) usable) &&
  (negb (one_initial c || deterministic c) || key_decides (fun _ => 0) (fun q => q) (initial M)) &&
  (negb (deterministic c) ||
   let key '(e, a) := a * states M + source e in
   let transitions := flat_map (fun e => map (pair e) (letters (guard e))) (edges M) in
   key_decides key (fun '(e, _) => target e) transitions &&
   (buchi_class c || key_decides key (fun '(e, _) => sets_code M e) transitions)).

Theorem check_class_sound o sigma c M : check_class o sigma c M = true -> in_class sigma c M.
Proof.
  unfold check_class. set (letters := satisfying o _). rewrite !andb_true_iff.
  intros [[[[[?%check_form_sound ?%check_condition_sound] covered] on_states] one] single].
  assert (spelled : forall a, letter_of sigma a ->
            exists i, forall e, reads M e a -> In i (letters (guard e))).
  { intros a [i ?]%(stand_for_all_sound _ _ _ _ covered). exists i. intros e [].
    eapply in_satisfying; eauto using in_map. }
  assert (unique : one_initial c || deterministic c = true -> has_one_initial M).
  { intros wanted p q ? ?. rewrite wanted in one. now apply (key_decides_sound _ _ _ _ p q one). }
  do 2 (split; [easy|]). split; [|split]; intros wanted.
  - rewrite wanted in on_states. intros e e' a a' [i has]%spelled [i' has']%spelled read read' ?.
    apply sets_code_sound, (key_decides_sound _ _ _ _ e e' on_states); trivial; apply filter_In.
    + split; [apply read|]. apply has in read. now destruct (letters (guard e)).
    + split; [apply read'|]. apply has' in read'. now destruct (letters (guard e')).
  - apply unique. now rewrite wanted.
  - split; [apply unique; rewrite wanted; apply orb_true_r|]. rewrite wanted in single.
    intros e e' a [i has]%spelled read read' same.
    apply andb_prop in single as [targets sets]. set (transitions := flat_map _ _) in *.
    assert (In (e, i) transitions /\ In (e', i) transitions) as [].
    { split; apply in_flat_map; [exists e|exists e']; (split; [apply read || apply read'|]);
        auto using in_map. }
    split; [apply (key_decides_sound _ _ _ _ (e, i) (e', i) targets); now rewrite ?same|].
    unfold buchi_class in sets. destruct (allowed c); [now left|right..];
      apply sets_code_sound, (key_decides_sound _ _ _ _ (e, i) (e', i) sets); now rewrite ?same.
Qed.
