(** The two clause families that follow the only run of a deterministic automaton are true in
    every world: include and recur. *)

From Coq Require Import List NArith Bool Classical Setoid Morphisms.
From Verified Require Import Oracle Emptiness Inclusion.
From Verified Require Import Statement Table Sets Buchi Omega Paths Numbering Manifest Rival.
From Verified Require Import Excluded.
From Verified Require Import Anchors Variables Sites Clauses Conditions Survey World Meaning.
Import ListNotations.

Section Families.
Context {sv} (W : world sv).
Notation H := (rival W).
Notation m := (document sv).
Notation F := (fitting W).
Notation all := (@numbers sv).

Lemma include_ok_sound i : include_ok sv i = true ->
  deterministic (kind sv) = true /\
  (forall e, In e (moves_of m i) -> exists w, accepts_from (pattern_arc m i) (to e) w) /\
  forall w, accepts_from (pattern_arc m i) 0%N w -> takes H w.
Proof.
  unfold include_ok, pattern_arc, moves_of. destruct (item _ i) as [P|]; [|easy].
  rewrite !andb_true_iff, forallb_forall. intros [[[D Fixed] Alive] Included]. split; [easy|split].
  - intros e E. specialize (Alive (to e)). rewrite in_deduplicated, in_app_iff in Alive.
    destruct (meet_sound _ _ _ (Alive (or_introl (in_map _ _ _ E)))) as (w & (p & [<-|[]] & A) & _).
    exists w. now apply (accepts_pattern [0%N]).
  - intros w A. apply (same_language (agreeing W) Fixed), (included_sound _ _ _ Included).
    exists 0%N. split; [now left|now apply accepts_pattern].
Qed.

Theorem include_true i : include_ok sv i = true -> all_true W (include_clauses m all i).
Proof.
  intros (D & Alive & Included)%include_ok_sound.
  assert (Along : forall e p w, In e (moves_of m i) -> meaning W (V_Z i (from e) p) ->
    accepts_from (pattern_arc m i) (to e) w ->
    exists s b, H (state W p) (on e) s b /\ wins H s w).
  { intros [k a k' c] p w E Z A. apply wins_step, Z, accepts_step. now exists k', c. }
  unfold include_clauses; clauses.
  - apply true_entails. intros q Q%reaches_nil w (p & P & A)%Included.
    now rewrite (single_initial F (orb_true_intro _ _ (or_intror D)) _ _ Q P).
  - intro Z. destruct (Alive x) as [w A]; [easy|].
    destruct (Along x x0 w) as (s & b & Step & _); [easy..|].
    destruct (numbered_target W _ _ _ _ Step) as (q & Q & <-). apply one_of with q; simpl; eauto.
  - intros Z [c Other]. left; intros w A. destruct (Along x x0 w) as (s & b & Step & ?); [easy..|].
    now rewrite (single_successor F D _ _ _ _ _ _ Other Step).
Qed.

Lemma quiet_nil s : quiet H s [] s.
Proof. now inversion 1. Qed.

Lemma quiet_app s u p v q : quiet H s u p -> quiet H p v q -> quiet H s (u ++ v) q.
Proof. intros U V r b (p' & c & d & [-> ->]%U & [-> ->]%V & ->)%path_split. easy. Qed.

Lemma quiet_never_accepts s u : u <> [] -> quiet H s u s -> ~ accepts_from H s (omega u).
Proof.
  intros Ne Quiet (k & q & P & _)%marked_rounds; [|easy].
  enough (Q : quiet H s (power u k) s) by now apply Q in P.
  clear P. induction k; simpl; eauto using quiet_nil, quiet_app.
Qed.

Hypothesis D : deterministic (kind sv) = true.

Lemma marked_or_quiet p a q :
  meaning W (V_t p a q) -> meaning W (mark (kind sv) p a q) \/ quiet H (state W p) [a] (state W q).
Proof.
  intros [b Step]. rewrite (meaning_mark W _ _ _ _ Step).
  destruct (classic (H (state W p) a (state W q) true)) as [|Unmarked]; [auto|right].
  intros s c Other%path_one_inv. pose proof (single_successor F D _ _ _ _ _ _ Other Step) as ->.
  now destruct c.
Qed.

Theorem recur_true b i k s : buchi_class (kind sv) = true ->
  all_true W (recur_clauses (kind sv) m all b i k s).
Proof.
  intro IsBuchi. unfold recur_clauses; clauses.
  - intros [|Quiet]%marked_or_quiet; [now left|right; left].
    destruct (andb_prop (same_site (origin x) (AtPattern i k)) (accepting x)) as [E%same_site_eq A];
      [easy|].
    exists [reading x]. split; [|easy]. rewrite <- E, <- A.
    eapply path_one, component_sound; eassumption.
  - intros (u & Link & Before) [|Quiet]%marked_or_quiet; [now left|right; left].
    exists (u ++ [reading x]). split; [|eauto using quiet_app].
    apply (path_snoc _ _ _ _ _ _ _ (accepting x) Link). eapply component_sound; eassumption.
  - intros (u & Link & Quiet) Z.
    destruct (quiet_never_accepts _ u (marked_path_nonempty _ _ _ _ Link) Quiet).
    apply (buchi_wins _ _ _ (buchi_fits F IsBuchi)), Z, (words_of_loop _ _ _ Link).
Qed.

End Families.
