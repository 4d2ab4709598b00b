(** The clause families about runs are true in every world: start, deterministic, follow, forward,
    reach, step, approach, progress, arrive, back and cycle. *)

From Coq Require Import List NArith Bool Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Numbering Manifest RingWords Rival.
From Verified Require Import Anchors Variables Sites Clauses Conditions Survey World Meaning.
From Verified Require Import Nearness.
Import ListNotations.
Close Scope N_scope.

Section Families.
Context {sv} (W : world sv).
Notation H := (rival W).
Notation m := (document sv).
Notation F := (fitting W).
Notation all := (@numbers sv).

Theorem start_true : all_true W (start_clauses (kind sv) all).
Proof.
  unfold start_clauses; clauses.
  - destruct (some_initial F) as [s R%reaches_nil].
    destruct (numbered_reached W _ _ R) as (q & Q & <-).
    now apply one_of with q.
  - apply true_at_most_one. intros p q P%reaches_nil Q%reaches_nil.
    apply (single_initial F); auto using orb_true_intro.
Qed.

Theorem deterministic_true a : deterministic (kind sv) = true ->
  all_true W (each p of all, at_most_one all (V_t p a)).
Proof.
  intro D; clauses. apply true_at_most_one. intros q q' [b B] [c C].
  exact (single_successor F D _ _ _ _ _ _ B C).
Qed.

Theorem follow_true u x : follow_ok sv u x = true ->
  all_true W (entails all (V_R u) (V_X (AtWord (canonical x)))).
Proof.
  intros [(s & (p & P & L) & A)%(takes_good (agreeing W))%takes_prepend Single]%andb_prop.
  apply true_entails. intros q (p' & P' & L'). rewrite meaning_lasso, spell_canonical.
  replace (state W q) with s; [easy|].
  apply orb_prop in Single as [D|[->%same_list_eq One]%andb_prop].
  - rewrite (single_initial F (orb_true_intro _ _ (or_intror D)) p p') in L by easy.
    exact (leads_single F D _ _ _ _ L L').
  - apply (single_initial F); [now rewrite One|..]; apply reaches_nil; eexists; eauto.
Qed.

Theorem forward_true u a : all_true W (forward_clauses all u a).
Proof.
  unfold forward_clauses; clauses. intros R [b Step]. left.
  eapply reaches_app; [exact R|exists b; now apply path_one].
Qed.

Theorem reach_true u a : all_true W (reach_clauses all u a).
Proof.
  unfold reach_clauses; clauses; try (intros []; now left).
  intros (s & R & b & Step%path_one_inv)%reaches_split.
  destruct (numbered_reached W _ _ R) as (p & P & <-). apply one_of with p; simpl; eauto.
Qed.

Theorem step_true e single c x :
  (forall x p q, meaning W (e x p q) <-> toward H c x (state W p) (state W q)) ->
  (single = true -> deterministic (kind sv) = true) -> all_true W (step_clauses all e single x).
Proof.
  intros Move Single. unfold step_clauses; clauses.
  - intros [s Toward]%meaning_lasso%(toward_exists _ c).
    destruct (toward_goes _ _ _ _ _ Toward) as [b (q & Q & <-)%numbered_target].
    apply one_of with q; [easy|now apply Move].
  - intros Step%Move%toward_goes. now left.
  - intros (k & _ & ? & _)%Move. left; now apply meaning_lasso.
  - intros [s Toward]%meaning_lasso%(toward_exists _ c) [d Other]. left. apply Move.
    destruct (toward_goes _ _ _ _ _ Toward) as [b Step].
    assert (D : deterministic (kind sv) = true) by auto.
    now rewrite <- (single_successor F D _ _ _ _ _ _ Step Other).
Qed.

Lemma towards_true e mark b c x s : demands H c ->
  (forall x p q, meaning W (e x p q) -> toward H c x (state W p) (state W q)) ->
  (forall p a q k, moves H (state W p) a (state W q) k -> k c = true -> meaning W (mark p a q)) ->
  all_true W (progress_clauses all e mark b c x s).
Proof.
  intros Demanded Move Mark. unfold progress_clauses; clauses.
  - intros (k & Step & _ & [|])%Move; [easy|left; eauto|now right; left].
  - intros Near (k & Step & _ & [|])%Move; [easy|left; eauto|].
    right; left. eapply nearer_trans; eassumption.
  - now intros ?%nearer_irreflexive.
Qed.

Theorem progress_true b x s : buchi_class (kind sv) = true ->
  all_true W (progress_clauses all V_e (mark (kind sv)) b 0 x s).
Proof.
  intro IsBuchi. apply (buchi_fits F) in IsBuchi.
  apply towards_true; [unfold demands; now rewrite IsBuchi|easy|].
  intros p a q k Step%moves_goes Mark. rewrite IsBuchi in Step; simpl in Step. rewrite Mark in Step.
  now apply (meaning_mark W _ _ _ _ Step).
Qed.

Lemma in_set_true c p a q k : moves H (state W p) a (state W q) k -> k c = true ->
  meaning W (in_set (kind sv) c p a q).
Proof. unfold in_set. destruct (state_based _), (deterministic (kind sv)); simpl; eauto. Qed.

Theorem arrive_true b x s c : is_counted sv c = true ->
  all_true W (progress_clauses all (V_toward c) (in_set (kind sv) c) b c x s).
Proof.
  unfold is_counted. destruct (allowed _) as [|count|] eqn:E; try easy. intros C%N.ltb_lt.
  apply towards_true; [|easy|apply in_set_true]. intro R.
  rewrite (class_rule F). unfold rule_of. rewrite E, all_sets_fulfilled. auto.
Qed.

Theorem back_true K : all_true W (back_clauses m all K).
Proof.
  unfold back_clauses, back_along. destruct (site_of K) as [K'|]; [|destruct K]; clauses.
  - destruct (links_from_sound m K' x) as [Link <-]; [easy|]. intros [b Step] (w & Word & A). left.
    exists ([reading x] +> w). split; [eapply words_of_link; eassumption|apply wins_step; eauto].
  - simpl; intros [b Step] Pick. left; exists b. now rewrite Pick.
Qed.

Theorem cycle_true b K s : all_true W (cycle_clauses (kind sv) m all b K s).
Proof.
  unfold cycle_clauses; clauses.
  - intros [c Step] Mark%(meaning_mark W _ _ _ _ Step). left. exists [reading x].
    split; apply path_one; [|easy]. rewrite <- (same_site_eq (origin x) K) by easy.
    now apply component_sound with K.
  - intros (u & Link & Path) [c Step]. left. exists (u ++ [reading x0]).
    split; [|exact (path_snoc _ _ _ _ _ _ _ _ Path Step)].
    eapply path_snoc; [exact Link|now apply component_sound with K].
  - intros (u & Link & Path). left. exists (omega u); auto using words_of_loop, loop_wins.
Qed.

End Families.
