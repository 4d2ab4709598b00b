(** The family loop is true in every world. A path that returns to its start can be repeated for
    ever, and the atoms that it meets and avoids decide the condition. *)

From Coq Require Import List NArith Bool Classical Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Numbering Manifest RingWords Rival.
From Verified Require Import Anchors Variables Sites Clauses Conditions Survey World Meaning.
From Verified Require Import RunFamilies.
Import ListNotations.

Section Family.
Context {sv} (W : world sv) (General : buchi_class (kind sv) = false).
Notation H := (rival W).
Notation m := (document sv).
Notation F := (fitting W).
Notation st := (state W).
Notation all := (@numbers sv).
Notation D := (deterministic (kind sv) = true).

(** * The literals in(A) *)

Lemma in_set_edge c p a q k : moves H (st p) a (st q) k -> meaning W (in_set (kind sv) c p a q) ->
  exists k', moves H (st p) a (st q) k' /\ k' c = true.
Proof.
  intro Step. unfold in_set. destruct (state_based _) eqn:S; [|destruct (deterministic _) eqn:E].
  - intros (a' & s & k' & Other & ?). exists k.
    now rewrite (uniform_sets F S _ _ _ _ _ _ _ Step Other).
  - intros (s & k' & Other & ?). exists k.
    now rewrite (parallel_sets F E General _ _ _ _ _ _ Step Other).
  - easy.
Qed.

(** In a deterministic class, the literal tells the truth about each of several parallel edges. *)
Lemma meeting_exact value p a q k x : D -> moves H (st p) a (st q) k ->
  ~ mixed_true (meaning W) (meeting (kind sv) value p a q x) -> hits k x = negb value.
Proof.
  intros E Step. assert (Same : forall c, meaning W (in_set (kind sv) c p a q) <-> k c = true).
  { split; [|now apply in_set_true]. intros (k' & Other & ?)%(in_set_edge _ _ _ _ _ Step).
    now rewrite (parallel_sets F E General _ _ _ _ _ _ Step Other). }
  unfold mixed_true. destruct x as [c|c], value; cbn [meeting fst snd negb hits];
    rewrite Same; destruct (k c); intuition easy.
Qed.

Lemma meeting_edge p a q k x : D \/ is_inside x = true -> moves H (st p) a (st q) k ->
  ~ mixed_true (meaning W) (meeting (kind sv) false p a q x) ->
  exists k', moves H (st p) a (st q) k' /\ hits k' x = true.
Proof.
  intros [E|Plain] Step Meets; [exists k; eauto using (meeting_exact false)|].
  destruct x; [|easy]. exact (in_set_edge _ _ _ _ _ Step (NNPP _ Meets)).
Qed.

Lemma unspoilt fin p a q k : D \/ fin = [] -> moves H (st p) a (st q) k ->
  Forall (fun l => ~ mixed_true (meaning W) l) (map (meeting (kind sv) true p a q) fin) ->
  forall x, In x fin -> ~ met_in [k] x.
Proof.
  rewrite Forall_map, Forall_forall. intros [E| ->] Step None x X (? & [<-|[]] & Hit); [|easy].
  now rewrite (meeting_exact true _ _ _ _ _ E Step (None x X)) in Hit.
Qed.

(** * The paths *)

Lemma loop_extended b K s fin met met' e p q k : In e (component m K) ->
  meaning W (V_loop b K s fin met (origin e) p) -> moves H (st p) (reading e) (st q) k ->
  (forall x, In x fin -> ~ met_in [k] x) -> (forall x, In x met' -> In x met \/ hits k x = true) ->
  meaning W (V_loop b K s fin met' (destination e) q).
Proof.
  intros E%component_sound (u & l & Link & Trail & Avoids & Meets) Step Clean More.
  exists (u ++ [reading e]), (l ++ [k]). split; [exact (path_snoc _ _ _ _ _ _ _ _ Link E)|].
  split; [eauto using trail_app, trail|]. setoid_rewrite met_in_app. split.
  - intros x X [|]; [eapply Avoids|eapply Clean]; eassumption.
  - intros x [|]%More; [auto|]. right; exists k; simpl; auto.
Qed.

Lemma loop_paths_true b K s fin awaited : D \/ fin = [] ->
  (forall x, In x awaited -> D \/ is_inside x = true) -> forall met,
  all_true W (loop_paths (kind sv) all (component m K) (V_loop b K s fin) fin met awaited).
Proof.
  intro Avoidable. induction awaited as [|y later IH]; intros Meetable met;
    cbn [loop_paths firstn flat_map app]; clauses.
  1, 2: intros Before (? & k & Step & _) Clean; left; eapply loop_extended; eauto using unspoilt.
  - intros Before (? & k0 & Step0 & _) [Clean Meets%Forall_inv]%Forall_app. left.
    destruct (meeting_edge _ _ _ _ _ (Meetable _ (in_eq _ _)) Step0 Meets) as (k & Step & Hit).
    eapply loop_extended; eauto using unspoilt. intros ? [<-|]; auto.
  - auto using in_cons.
Qed.

(** * The run that repeats a path *)

Lemma only_run p w r r' : D -> runs H p w r -> runs H p w r' ->
  forall x, met_often r x <-> met_often r' x.
Proof.
  intros E (s & <- & R) (s' & Start & R') x. assert (States : forall i, s' i = s i).
  { induction i as [|i IH]; [easy|]. specialize (R' i). rewrite IH in R'.
    eapply (single_successor F E); eauto using moves_goes. }
  assert (Same : forall i, hits (r i) x = hits (r' i) x).
  { intro i. specialize (R' i). rewrite States in R'.
    destruct x; simpl; now rewrite (parallel_sets F E General _ _ _ _ _ _ (R i) R'). }
  unfold met_often, infinitely_often. now setoid_rewrite Same.
Qed.

Lemma loop_closed b K s value fin inf : decides value fin inf (rule_of (kind sv)) = true ->
  meaning W (V_loop b K s fin (rev inf) K s) -> exists w, words_of m K w /\
  if value then wins H (st s) w else D -> ~ wins H (st s) w.
Proof.
  rewrite <- (class_rule F). intros Decided (u & l & Link & Trail & Avoids & Meets).
  exists (omega u). split; [now apply words_of_loop|].
  destruct (loop_runs _ _ _ _ (marked_path_nonempty _ _ _ _ Link) Trail) as (r & R & Same).
  apply (decides_sound (met_often r)) in Decided;
    [|intros; rewrite Same; auto|intros x X%in_rev; rewrite Same; auto].
  destruct value; [now exists r|]. intros E (r' & R' & Fulfilled). apply Decided.
  revert Fulfilled. apply fulfilled_ext. intros x _. now apply (only_run (st s) (omega u)).
Qed.

Theorem loop_true b K s value fin inf : loop_ok sv value fin inf = true ->
  all_true W (loop_clauses (kind sv) m all b K s value fin inf).
Proof.
  intros [[_ Decided]%andb_prop Plain]%andb_prop.
  rewrite orb_true_iff, !andb_true_iff, forallb_forall in Plain.
  assert (Avoidable : D \/ fin = []) by (destruct fin; intuition easy).
  unfold loop_clauses; clauses.
  - intros (? & k & Step & _) Clean. left.
    destruct (andb_prop (same_site (origin x) K) (accepting x)) as [E%same_site_eq A]; [easy|].
    exists [reading x], [k].
    split; [|split; [eauto using trail|split; [eauto using unspoilt|easy]]].
    rewrite <- A. rewrite <- E at 1. eapply path_one, component_sound; eassumption.
  - apply loop_paths_true; intuition.
  - destruct value; clauses; intros (w & Word & Run)%(loop_closed _ _ _ _ _ _ Decided).
    + left. now exists w.
    + intro Accepts. destruct Run; [intuition easy|]. destruct K; [|now apply Accepts].
      simpl in Word. rewrite Word. now apply meaning_lasso.
Qed.

End Family.
