(** The automaton H of docs/formula.md, which is supposed to have at most n states, seen on the
    letters of the manifest. The pigeonhole arguments about it are here. *)

From Coq Require Import List NArith Arith Bool Lia Classical Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Regular.
From Verified Require Export Acceptance Machine.
Import ListNotations.

Definition takes (H : machine) (w : stream) : Prop := exists p, begins H p /\ wins H p w.

Definition reaches (H : machine) (u : list N) (q : N) : Prop :=
  exists p, begins H p /\ leads H p u q.

(** H lies in the class, and its states are below [n]. *)
Record fits (kind : class) (n : N) (H : machine) : Prop := {
  some_initial : exists p, begins H p;
  initial_below : forall p, begins H p -> (p < n)%N;
  target_below : forall p a q m, H p a q m -> (q < n)%N;
  single_initial : one_initial kind || deterministic kind = true ->
    forall p q, begins H p -> begins H q -> p = q;
  single_successor : deterministic kind = true ->
    forall p a q m q' m', H p a q m -> H p a q' m' -> q = q';
  class_rule : rule H = rule_of kind;
  uniform_sets : state_based kind = true ->
    forall p a q k a' q' k', moves H p a q k -> moves H p a' q' k' -> forall c, k c = k' c;
  parallel_sets : deterministic kind = true -> buchi_class kind = false ->
    forall p a q k q' k', moves H p a q k -> moves H p a q' k' -> forall c, k c = k' c }.
Arguments some_initial {kind n H}.
Arguments initial_below {kind n H}.
Arguments target_below {kind n H}.
Arguments single_initial {kind n H}.
Arguments single_successor {kind n H}.
Arguments class_rule {kind n H}.
Arguments uniform_sets {kind n H}.
Arguments parallel_sets {kind n H}.

#[global] Instance takes_same H : Proper (same ==> iff) (takes H).
Proof. intros w w' E; unfold takes. now setoid_rewrite E. Qed.

Lemma takes_prepend H u w : takes H (u +> w) <-> exists q, reaches H u q /\ wins H q w.
Proof.
  split; [intros (p & ? & (q & ? & ?)%wins_prepend)|intros (q & (p & ? & ?) & ?)].
  - exists q; split; [now exists p|easy].
  - exists p; rewrite wins_prepend; eauto.
Qed.

Lemma reaches_app H u p v q : reaches H u p -> leads H p v q -> reaches H (u ++ v) q.
Proof. intros (s & ? & ?) ?; exists s; eauto using leads_app. Qed.

Lemma reaches_split H u v q : reaches H (u ++ v) q -> exists p, reaches H u p /\ leads H p v q.
Proof. intros (s & ? & (p & ? & ?)%leads_split). unfold reaches; eauto. Qed.

Lemma reaches_nil H q : reaches H [] q <-> begins H q.
Proof. split; [intros (p & ? & b & P); now inversion P; subst|exists q; auto using leads_nil]. Qed.

Section Pigeons.
Context (T : transitions N N) (v : list N).

Definition confined (p : N) (l : list N) : Prop := forall i s, leads T p (power v i) s -> In s l.

(** After a move from which there is no way back, one state fewer is left. *)
Lemma confined_shrinks p l k q : confined p l -> leads T p (power v k) q ->
  (exists i, leads T q (power v i) p) \/ exists l', length l' < length l /\ confined q l'.
Proof.
  intros C L. destruct (classic (exists i, leads T q (power v i) p)) as [|No]; [auto|right].
  exists (remove N.eq_dec p l). split; [apply remove_length_lt, (C 0), leads_nil|].
  intros i s L'. apply in_in_remove; [intros ->; eauto|].
  apply (C (k + i)). rewrite power_add; eauto using leads_app.
Qed.

Lemma repeats k : forall l p q b, length l <= k -> confined p l -> path T p (power v k) q b ->
  exists s i j d c e, path T p (power v i) s c /\ path T s (power v j) q e /\ b = c || e /\
    leads T s (power v (S d)) s.
Proof.
  induction k as [|k IH]; intros l p q b Len C P.
  - destruct l; [destruct (C 0 p (leads_nil _ _))|simpl in Len; lia].
  - destruct (path_split _ _ _ _ _ _ P) as (p' & c & e & P1 & P2 & E).
    destruct (confined_shrinks p l 1 p' C) as [[d L]|(l' & Len' & C')].
    + rewrite power_one; now exists c.
    + exists p, 0, (S k), d, false, b. repeat split; [constructor|easy|].
      apply leads_app with p'; [now exists c|easy].
    + destruct (IH l' p' q e) as (s & i & j & d & c' & e' & A & B & -> & L); [lia|easy..|].
      exists s, (S i), j, d, (c || c'), e'. rewrite <- orb_assoc.
      repeat split; trivial. eapply path_app; eassumption.
Qed.

Lemma loop_repeated s j b k : path T s (power v j) s b -> path T s (power v (S k * j)) s b.
Proof.
  intro P; induction k; [now rewrite Nat.mul_1_l|].
  change (S (S k) * j) with (j + S k * j). rewrite power_add, <- (orb_diag b).
  eapply path_app; eassumption.
Qed.

(** Going round a loop more often makes it as long as [c] asks. *)
Lemma loop_lengthened c s j b : 1 <= j -> path T s (power v j) s b ->
  exists k, N.to_nat c < k /\ path T s (power v k) s b.
Proof. intros J P. exists (S (N.to_nat c) * j). split; [nia|now apply loop_repeated]. Qed.

End Pigeons.

Section Bounded.
Context {kind n H} (F : fits kind n H).

Lemma buchi_fits : buchi_class kind = true -> rule H = buchi_rule.
Proof. rewrite (class_rule F). apply buchi_class_rule. Qed.

Lemma uniform_marks : state_based kind = true ->
  forall p a q a' q' m, H p a q true -> H p a' q' m -> m = true.
Proof.
  intros S p a q a' q' m (k & Step & Mark) (k' & Step' & ->). rewrite Mark. unfold is_mark.
  now rewrite (uniform_sets F S _ _ _ _ _ _ _ Step Step').
Qed.

Lemma leads_below p u q : (p < n)%N -> leads H p u q -> (q < n)%N.
Proof. intros B [b P]; induction P; eauto using (target_below F). Qed.

Lemma reaches_below u q : reaches H u q -> (q < n)%N.
Proof. intros (p & ?%(initial_below F) & ?); eauto using leads_below. Qed.

Lemma confined_below v p : (p < n)%N -> confined H v p (map N.of_nat (seq 0 (N.to_nat n))).
Proof.
  intros B i s L%leads_below; [|easy]. rewrite <- (N2Nat.id s). apply in_map, in_seq; lia.
Qed.

(** A path on n copies of [v] can be cut at a state that loops on copies of [v]. The loop makes
    both parts as long as [c] asks, and no mark is lost. *)
Lemma pumping v c p q b : (p < n)%N -> path H p (power v (N.to_nat n)) q b ->
  exists s x y z d e, matches (powers v c) x /\ matches (powers v c) y /\ matches (powers v c) z /\
    path H p x s d /\ leads H s y s /\ path H s z q e /\ (b = true -> d || e = true).
Proof.
  intros B P. eapply repeats in P as (s & i & j & k & d & e & P1 & P2 & -> & f & L);
    [| |now apply confined_below]; [|now rewrite map_length, seq_length].
  apply (loop_lengthened _ _ c) in L as (l & Long & L); [|lia].
  exists s, (power v (i + l)), (power v l), (power v (l + j)), (d || f), (f || e).
  repeat split; try (apply match_powers; lia); rewrite ?power_add; eauto using path_app.
  - now exists f.
  - now destruct d, e, f.
Qed.

(** An accepting run on a periodic word has a state that recurs with a round in between. *)
Lemma recurring v p : v <> [] -> (p < n)%N -> wins H p (omega v) ->
  exists s i j, leads H p (power v i) s /\ round H s (power v (S j)).
Proof. apply recurring_round, (target_below F). Qed.

Lemma leads_single : deterministic kind = true ->
  forall p u q q', leads H p u q -> leads H p u q' -> q = q'.
Proof.
  intros D p u q q' [b P]; induction P as [|p a q m u r b Step P IH]; intros [c P'];
    inversion P' as [|? ? s ? ? ? d Step' Rest]; subst; [easy|].
  apply IH. rewrite (single_successor F D _ _ _ _ _ _ Step Step'). now exists d.
Qed.

(** With marks on states, a loop at an accepting state passes a mark. *)
Lemma accepting_loop s a q v : state_based kind = true -> H s a q true ->
  v <> [] -> leads H s v s -> path H s v s true.
Proof.
  intros S M Ne [b P]. inversion P as [|? ? ? m ? ? ? Step]; subst; [easy|].
  now rewrite (uniform_marks S _ _ _ _ _ _ M Step) in P.
Qed.

End Bounded.
