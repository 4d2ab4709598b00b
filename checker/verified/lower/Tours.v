(** Tours. If H accepts the word of a tour, then it has a circuit for it: a simple cycle through a
    mark, each of whose hops reads one leg between two rests. *)

From Coq Require Import List NArith Arith Bool Lia Classical Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Regular Manifest Rival.
Import ListNotations.

Definition circuit := list (N * list N).

Section Tour.
Context (t : tour).

(** The sets Rest, Leg, Some and All of docs/formula.md, and the words that lead to a circuit. *)
Definition rest_words := powers (tour_rest t) (tour_power t).
Definition leg_words (w : list N) := Then rest_words (Then (exactly w) rest_words).
Definition any_leg (ws : list (list N)) := fold_right (fun w => Union (leg_words w)) Nothing ws.
Definition some_legs := Plus (any_leg (legs t)).
Definition each_leg (ws : list (list N)) :=
  fold_right (fun w r => Then some_legs (Then (leg_words w) r)) some_legs ws.
Definition all_legs := each_leg (legs t).
Definition approach := Then (Then (exactly (tour_stem t)) rest_words) some_legs.

(** The legs, each after [n] rests. *)
Definition spaced (n : N) (ws : list (list N)) : list N :=
  flat_map (fun w => power (tour_rest t) (N.to_nat n) ++ w) ws.

Context (H : machine).

Definition resting (s : N) : Prop := exists v, matches rest_words v /\ leads H s v s.

Definition hop (p : N) (w : list N) (q : N) (b : bool) : Prop :=
  In w (legs t) /\ resting p /\ exists v, matches (leg_words w) v /\ path H p v q b.

(** A walk lists the state from which each hop starts, with its leg. *)
Inductive walk : N -> circuit -> N -> Prop :=
| walk_nil p : walk p [] p
| walk_cons p w q b l r : hop p w q b -> walk q l r -> walk p ((p, w) :: l) r.

Definition linked (p q : N) : Prop := exists l, walk p l q.

Definition approached (q : N) : Prop :=
  exists v s, matches rest_words v /\ reaches H (tour_stem t ++ v) s /\ linked s q.

Definition is_circuit (c : circuit) : Prop :=
  exists q0 w q1 l, c = (q0, w) :: l /\ hop q0 w q1 true /\ walk q1 l q0 /\
    NoDup (map fst c) /\ approached q0.

Lemma linked_refl p : linked p p.
Proof. eexists; constructor. Qed.

Lemma linked_hop p w q b r : hop p w q b -> linked q r -> linked p r.
Proof. intros ? [l ?]; eexists; eauto using walk. Qed.

Lemma linked_trans p q r : linked p q -> linked q r -> linked p r.
Proof. intros [l W]; induction W; eauto using linked_hop. Qed.

Lemma walk_split l s w l' : forall p r, walk p (l ++ (s, w) :: l') r ->
  walk p l s /\ walk s ((s, w) :: l') r.
Proof.
  induction l; intros p r W; inversion W as [|? ? q ? ? ? ? W']; subst; [eauto using walk|].
  destruct (IHl _ _ W'); eauto using walk.
Qed.

(** Leaving out the loops of a walk makes it simple. *)
Lemma simple_walk p r : linked p r -> exists l, walk p l r /\ NoDup (r :: map fst l).
Proof.
  assert (Stay : forall r, exists l, walk r l r /\ NoDup (r :: map fst l)).
  { exists []; repeat constructor; easy. }
  intros [l0 W]; induction W as [|p w q b l0 r Hop _ (l & W & D)]; [easy|].
  destruct (N.eq_dec p r) as [->|Ne]; [easy|]. apply NoDup_cons_iff in D as [Out D].
  destruct (in_dec N.eq_dec p (map fst l)) as [([s v] & <- & I)%in_map_iff|New].
  - apply in_split in I as (l1 & l2 & ->). apply walk_split in W as [_ W].
    eexists; split; [exact W|]. rewrite map_app in *. rewrite in_app_iff in Out.
    constructor; [tauto|]. clear Out. induction l1; [easy|]. inversion D; auto.
  - exists ((p, w) :: l). split; [eauto using walk|]. repeat constructor; simpl; tauto.
Qed.

Context {kind n} (F : fits kind n H).

Definition linked_by_mark (p r : N) : Prop :=
  exists q w q', linked p q /\ hop q w q' true /\ linked q' r.

(** Cutting each block of rests at a state that repeats turns a path into a walk. *)
Lemma cut_into_hops ws : forall w s x p b1 q b2 y s' b3, incl (w :: ws) (legs t) -> (s < n)%N ->
  resting s -> matches rest_words x -> matches rest_words y ->
  path H s x p b1 -> path H p (w ++ spaced n ws) q b2 -> path H q y s' b3 ->
  linked s s' /\ (b1 || b2 || b3 = true -> linked_by_mark s s').
Proof.
  induction ws as [|w' ws IH];
    intros w s x p b1 q b2 y s' b3 [Leg Legs]%incl_cons_inv B Rest X Y P1 P2 P3.
  - simpl in P2; rewrite app_nil_r in P2.
    assert (Hop : hop s w s' (b1 || b2 || b3)).
    { repeat split; trivial. exists (x ++ w ++ y). rewrite <- orb_assoc.
      split; [repeat apply match_then|]; eauto using match_exactly, path_app. }
    split; [eauto using linked_hop, linked_refl|]. intro E; rewrite E in Hop.
    exists s, w, s'; auto using linked_refl.
  - simpl in P2; rewrite <- app_assoc in P2.
    apply path_split in P2 as (p1 & c1 & c & Pw & P2 & ->).
    apply path_split in P2 as (p2 & c2 & c3 & Px & P2 & ->).
    assert (B1 : (p1 < n)%N) by (eapply (leads_below F); [exact B|eexists; eauto using path_app]).
    apply (pumping F _ (tour_power t)) in Px
      as (m & x1 & x2 & x3 & d & e & X1 & X2 & X3 & A & L & C & Keep);
      [|easy].
    assert (Hop : hop s w m (b1 || (c1 || d))).
    { repeat split; trivial. exists (x ++ w ++ x1).
      split; [apply match_then; [|apply match_then]|]; eauto using match_exactly, path_app. }
    destruct (IH w' m x3 p2 e q c3 y s' b3) as [Link Mark]; trivial.
    { eapply (leads_below F); [exact B1|now exists d; eauto]. }
    { now exists x2. }
    split; [eauto using linked_hop|]. intro E. destruct (b1 || (c1 || d)) eqn:Here.
    + exists s, w, m; auto using linked_refl.
    + destruct Mark as (r & v & r' & ? & ? & ?); [|exists r, v, r'; eauto using linked_hop].
      clear - E Here Keep. destruct b1, c1, d, c2, e; try easy. discriminate (Keep eq_refl).
Qed.

Lemma spaced_rounds k : legs t <> [] -> exists w ws, incl (w :: ws) (legs t) /\
  power (spaced n (legs t)) (S k) = power (tour_rest t) (N.to_nat n) ++ w ++ spaced n ws.
Proof.
  intro Ne. assert (E : forall k, exists ws, incl ws (legs t) /\
    power (spaced n (legs t)) k = spaced n ws).
  { intro j; induction j as [|j (ws & I & E)]; [now exists []|]. exists (legs t ++ ws).
    split; [auto using incl_app, incl_refl|]. simpl; rewrite E. symmetry; apply flat_map_app. }
  destruct (E k) as (ws & I & E'). simpl; rewrite E'. destruct (legs t) as [|w l]; [easy|].
  exists w, (l ++ ws). split; [apply (incl_app (incl_refl _) I)|].
  unfold spaced; simpl. now rewrite flat_map_app, <- !app_assoc.
Qed.

Theorem circuit_exists : buchi_class kind = true -> spaced n (legs t) <> [] ->
  takes H (tour_stem t +> omega (spaced n (legs t))) -> exists c, is_circuit c.
Proof.
  intros IsBuchi Ne (p0 & Stem & A)%takes_prepend. pose proof (reaches_below F _ _ Stem) as B0.
  assert (Legs : legs t <> []) by (intro E; now rewrite E in Ne).
  apply (recurring F) in A as (p & i & j & Way & Loop); trivial.
  apply (round_marked _ _ _ (buchi_fits F IsBuchi)) in Loop.
  assert (leads H p0 (power (spaced n (legs t)) (S (i + j))) p) as [b Long].
  { rewrite <- Nat.add_succ_r, power_add. apply leads_app with p; [easy|now exists true]. }
  (* The loop, from its first cut [s] round to [s]. *)
  destruct (spaced_rounds j Legs) as (w & ws & I & E). rewrite E in Loop.
  apply path_split in Loop as (p' & c & c' & Px & Pw & Marked).
  pose proof (leads_below F _ _ _ B0 Way) as B.
  apply (pumping F _ (tour_power t)) in Px
    as (s & x & y & z & d & e & X & Y & Z & A & L & C & Keep);
    [|easy].
  destruct (cut_into_hops ws w s z p' e p c' x s d) as [_ (q0 & v & q1 & To & Hop & Back)]; trivial.
  { eapply (leads_below F); [exact B|now exists d; eauto]. }
  { now exists y. }
  { clear - Marked Keep. destruct c, c', d, e; auto. }
  (* The way there, from its first cut [s0] to [s]. *)
  destruct (spaced_rounds (i + j) Legs) as (w0 & ws0 & I0 & E0). rewrite E0 in Long.
  apply path_split in Long as (p0' & c0 & c0' & Px & Pw0 & _).
  apply (pumping F _ (tour_power t)) in Px
    as (s0 & x0 & y0 & z0 & d0 & e0 & X0 & Y0 & Z0 & A0 & L0 & C0 & _);
    [|easy].
  assert (R0 : reaches H (tour_stem t ++ x0) s0) by (eapply reaches_app; [|exists d0]; eassumption).
  destruct (cut_into_hops ws0 w0 s0 z0 p0' e0 p c0' x s d) as [Link _]; trivial.
  { exact (reaches_below F _ _ R0). }
  { now exists y0. }
  destruct (simple_walk q1 q0) as (l & W & D); [eauto using linked_trans|].
  exists ((q0, v) :: l), q0, v, q1, l. do 4 (split; [easy|]).
  exists x0, s0; eauto using linked_trans.
Qed.

End Tour.
