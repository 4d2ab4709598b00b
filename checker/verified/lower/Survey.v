(** What the survey of M shows about an automaton H that agrees with M: a set that the conditions
    find excluded has no word that H accepts. *)

From Coq Require Import List NArith Bool Setoid Morphisms.
From Verified Require Import Oracle Emptiness.
From Verified Require Import Statement Table Sets Buchi Omega Paths Regular Manifest RingWords.
From Verified Require Import Rival.
From Verified Require Import Tours Circuits Anchors Excluded Variables Sites Conditions.
Import ListNotations.

Record sound_survey (sv : survey) : Prop := {
  moves_listed : forall p a q b, arc (judge sv) p a q b -> In (Build_move p a q b) (judge_moves sv);
  states_listed : forall p a q b, arc (judge sv) p a q b -> In q (all_states sv);
  known_sound : forall k A, get (known sv) k = Some A ->
    item (anchors (document sv)) k = Some (which A) /\
    sets_of A = profile_of (document sv) (which A) /\
    reached A = beyond sv (ins (sets_of A)) (starts (judge sv)) /\
    refusing A = refuses (advice sv) (judge sv) (out_period (sets_of A)) (all_states sv);
  avoiding_sound : forall i f s q w, get (avoiding sv) i = Some f -> f s q = true ->
    accepts_from (pattern_arc (document sv) i) s w -> ~ accepts_from (arc (judge sv)) q w }.

Lemma item_map {A B} (f : A -> B) l k : item (map f l) k = option_map f (item l k).
Proof. now rewrite !item_nth, nth_error_map. Qed.

Lemma accepts_pattern first moves s w :
  accepts_from (arc (of_moves first moves)) s w <->
  accepts_from (fun p a q b => In (Build_move p a q b) moves) s w.
Proof. unfold accepts_from. now setoid_rewrite arc_of_moves. Qed.

Lemma survey_of_sound o kind fixed m first moves :
  sound_survey (survey_of o kind fixed m first moves).
Proof.
  split; cbn [survey_of judge judge_moves all_states known avoiding document advice].
  - intros p a q b; apply arc_of_moves.
  - intros p a q b I%arc_of_moves. apply in_deduplicated, in_or_app; right. exact (in_map to _ _ I).
  - intros k A. rewrite get_of_list, item_map. destruct (item _ k); [|easy]. now intros [= <-].
  - intros i f s q w. rewrite get_of_list, item_map. unfold pattern_arc, moves_of.
    destruct (item _ i); [|easy]. intros [= <-] D A B.
    refine (dead_sound _ _ _ _ _ D w _ B). now apply accepts_pattern.
Qed.

Lemma listed_sound words u x : listed words u x = true ->
  exists y, In y words /\ spell y == u +> spell x.
Proof.
  intros (y & [= [E _]%word_decodable] & I)%contains_of_list%in_map_iff.
  exists y. now rewrite <- spell_join, <- E, spell_canonical.
Qed.

(** All that the argument knows about the language of H. *)
Record agrees (sv : survey) (H : machine) : Prop := {
  takes_good : forall u x, is_good sv u x = true -> takes H (u +> spell x);
  rejects_bad : forall u x, is_bad sv u x = true -> ~ takes H (u +> spell x);
  same_language : fixes_language sv = true -> forall w, takes H w <-> recognizes (judge sv) w }.
Arguments takes_good {sv H}.
Arguments rejects_bad {sv H}.
Arguments same_language {sv H}.

Section Survey.
Context {sv H} (S : sound_survey sv) (Agree : agrees sv H).

(** Whatever H accepts after [u], M accepts from one of the states [l]. *)
Definition follows (l u : list N) : Prop :=
  forall w, takes H (u +> w) -> exists q, In q l /\ accepts_from (arc (judge sv)) q w.

Lemma follows_beyond l u r v : follows l u -> matches r v -> follows (beyond sv r l) (u ++ v).
Proof.
  intros F V w. rewrite prepend_app. intros (p & P & (q & L & A)%accepts_prepend)%F.
  exists q; split; [|easy]. eapply after_sound; eauto using (states_listed _ S).
Qed.

Lemma follows_start r u : fixes_language sv = true -> matches r u ->
  follows (beyond sv r (starts (judge sv))) u.
Proof. intro Fixed. apply (follows_beyond _ []). intro w; now apply (same_language Agree). Qed.

Lemma never_repeats_sound l u r v : follows l u -> never_repeats sv l r = true ->
  matches r v -> v <> [] -> ~ takes H (u +> omega v).
Proof.
  intros F R V Ne (q & Q & A)%F. revert A. eapply refuses_sound; eauto.
  exact (proj1 (forallb_forall _ _) R _ Q).
Qed.

Lemma rejects_out_sound l u k A w : get (known sv) k = Some A -> follows l u ->
  rejects_out sv l A = true -> lassos (out_stem (sets_of A)) (out_period (sets_of A)) w ->
  ~ takes H (u +> w).
Proof.
  intros (_ & _ & _ & E)%(known_sound _ S) F R (x & v & X & V & Ne & W). rewrite W, <- prepend_app.
  intros (q & Q & Accept)%(follows_beyond _ _ _ _ F X). revert Accept.
  apply (proj1 (forallb_forall _ _) R) in Q. rewrite E in Q. eapply refuses_sound; eauto.
Qed.

(** A tour that meets its conditions has a circuit, and each of its circuits has every leg. *)
Theorem tour_sound t : fits (kind sv) (states_of_rival (document sv)) H -> tour_ok sv t = true ->
  (exists c, is_circuit t H c) /\ forall c, is_circuit t H c -> has_every_leg t c.
Proof.
  unfold tour_ok. rewrite !andb_true_iff.
  intros F ((((IsBuchi & Fixed) & Ne%nonempty_true) & Good%(takes_good Agree)) & Legs).
  split; [exact (circuit_exists _ _ F IsBuchi Ne Good)|]. intros c C. apply (every_leg _ _ _ C).
  intros w x Leg (u & v & U & V & Nv & ->). apply (proj1 (forallb_forall _ _) Legs) in Leg.
  eapply never_repeats_sound; eauto using follows_start.
Qed.

End Survey.
