(** The clause families about anchors are true in every world: anchor, order, marked, unmarked,
    detour, mix, weave, origin, cuts, stops and cross. *)

From Coq Require Import List NArith Bool Lia Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Regular Numbering Manifest RingWords.
From Verified Require Import Rival Tours Circuits Cuts Anchors Renaming Variables Sites Clauses.
From Verified Require Import Conditions Survey World Meaning.
Import ListNotations.

Section Families.
Context {sv} (W : world sv).
Notation H := (rival W).
Notation m := (document sv).
Notation F := (fitting W).
Notation S := (surveyed W).
Notation all := (@numbers sv).

Definition knows (k : N) (A : known_anchor) : Prop := get (known sv) k = Some A.

Lemma with_anchor_inv k test : with_anchor sv k test = true -> exists A, knows k A /\ test A = true.
Proof. unfold with_anchor, knows. destruct (get _ k); [eauto|easy]. Qed.

Lemma known_picks k A : knows k A -> picks m H (circuits W) (which A) (pick W k).
Proof. intros (I & _)%(known_sound _ S). now apply picking. Qed.

Lemma known_promises k A : knows k A -> promises H (sets_of A) (pick W k).
Proof.
  intro K. destruct (known_sound _ S _ _ K) as (_ & -> & _).
  eapply picks_promises; [apply circling|now apply known_picks].
Qed.

Lemma known_in k A : knows k A -> fixes_language sv = true ->
  exists u, reaches H u (pick W k) /\ @follows sv H (reached A) u.
Proof.
  intros K Fixed. destruct (known_sound _ S _ _ K) as (_ & _ & -> & _).
  destruct (in_word _ _ _ (known_promises _ _ K)) as (u & U & R).
  exists u; split; [easy|]. now apply (follows_start S (agreeing W)).
Qed.

Theorem anchor_true k A : knows k A -> all_true W (anchor_clauses m all k).
Proof.
  intro K. unfold anchor_clauses. apply true_cons.
  - destruct (in_word _ _ _ (known_promises _ _ K)) as (u & _ & (q & Q & E)%numbered_reached).
    now apply one_of with q.
  - pose proof (known_picks _ _ K) as P. destruct (known_sound _ S _ _ K) as (-> & _).
    destruct (which A) as [u x|u v c| | | |]; clauses.
    + intro E; left; simpl in *. now rewrite <- E.
    + intro E; left; simpl in E. rewrite meaning_lasso, spell_canonical, <- E. apply P.
    + apply true_entails; intros q E; simpl in E. destruct P as (_ & [j P] & _).
      rewrite meaning_lasso, spell_periodic, <- E, <- (omega_power _ _ (proj1 P)).
      now apply round_wins.
Qed.

Theorem order_true k A : knows k A -> all_true W (order_clauses m all k).
Proof.
  intros (I & _)%(known_sound _ S).
  unfold order_clauses; clauses; [|apply true_at_most_one; simpl; congruence].
  intro E; simpl in E. assert (Q : (0 < x)%N) by now apply N.ltb_lt. apply Exists_app.
  destruct (ordering W k _ (x - 1) I) as [On|(l & L%in_range & P)]; [rewrite E; f_equal; lia| |].
  - right. pose proof On as On'. unfold ring in On'.
    destruct (ring_tour m); [now left|simpl in On'; lia].
  - left. now apply one_of with l.
Qed.

Theorem marked_true k A : buchi_class (kind sv) = true -> knows k A -> marked_ok sv A = true ->
  all_true W (entails all (V_alpha k) V_f).
Proof.
  intros IsBuchi%(buchi_fits F) P%known_picks Ok.
  apply true_entails; intros q E; simpl in *. rewrite <- E.
  unfold marked_ok in Ok. destruct (which A) as [|u [|a [|]] c| | |t|u v c]; try easy.
  - exists a. now apply P.
  - destruct P as [[(q0 & w & q1 & l & C & Hop & _) _]%(circling W) ->]. rewrite C.
    apply letter_hop in Hop as (_ & a & _ & ?); eauto.
  - destruct P as (x & y & _ & _ & _ & _ & Mark). now apply Mark.
Qed.

Lemma known_resting k A t : knows k A ->
  (exists j, which A = StopAnchor t j) \/ which A = StartAnchor t ->
  resting (tour_at m t) H (pick W k).
Proof.
  intros P%known_picks [[j E]|E]; rewrite E in P; destruct P as [[C _]%(circling W) P].
  - destruct (circuit_hop _ _ _ C _ _ P) as (q & b & _ & Hop & _). apply Hop.
  - destruct C as (q0 & w & q1 & l & C & Hop & _). rewrite P, C. apply Hop.
Qed.

Theorem unmarked_true k A : state_based (kind sv) = true -> knows k A -> unmarked_ok sv A = true ->
  all_true W (apart all (V_alpha k) V_f).
Proof.
  intros OnStates K Ok. apply true_apart. intros q E (a & s & Mark).
  simpl in E; rewrite <- E in Mark.
  assert (Loop : forall u v, reaches H u (pick W k) -> v <> [] -> leads H (pick W k) v (pick W k) ->
    takes H (u +> omega v)).
  { intros u v R Ne L. apply takes_prepend. eauto using loop_wins, (accepting_loop F). }
  assert (Tour : forall t, resting t H (pick W k) ->
    fixes_language sv && nonempty (tour_rest t) &&
      never_repeats sv (reached A) (rest_words t) = true -> False).
  { intros t (v & V & L) [[Fixed Ne%nonempty_true]%andb_prop Never]%andb_prop.
    destruct (known_in _ _ K Fixed) as (u & R & Follows).
    apply (powers_nonempty _ _ _ Ne) in V as Nv.
    eapply never_repeats_sound; eauto. }
  pose proof (known_picks _ _ K) as P. unfold unmarked_ok in Ok.
  destruct (which A) as [| |u v c x|t j|t|] eqn:Which; try easy;
    [|eapply Tour; [eapply known_resting; eauto|exact Ok]..].
  destruct P as (Ne & _ & y1 & y2 & _ & [i ->]%powers_inv & [j ->]%powers_inv & _ & R & L & _).
  assert (Nj : power v (Datatypes.S j) <> []) by now destruct v.
  apply (rejects_bad (agreeing W) _ _ Ok). specialize (Loop _ _ R Nj L).
  now rewrite prepend_app, omega_power, power_omega in Loop.
Qed.

Lemma true_picks_apart k l : pick W k <> pick W l -> all_true W (apart all (V_alpha k) (V_alpha l)).
Proof. intro; apply true_apart; simpl; congruence. Qed.

Lemma out_excluded k A l u : knows k A -> @follows sv H l u -> rejects_out sv l A = true ->
  ~ reaches H u (pick W k).
Proof.
  intros K Follows Rejects R.
  destruct (out_word _ _ _ (known_promises _ _ K)) as (w & Out & Accept).
  apply (rejects_out_sound S _ _ _ _ _ K Follows Rejects Out), takes_prepend; eauto.
Qed.

Theorem detour_apart k l A B : knows k A -> knows l B -> detour_ok sv A B = true ->
  pick W k <> pick W l.
Proof.
  intros K L Ok E. unfold detour_ok in Ok. destruct (loops _) as [r|] eqn:Loop; [|easy].
  apply andb_prop in Ok as [Fixed Rejects]. destruct (known_in _ _ K Fixed) as (u & R & Follows).
  destruct (loop_word _ _ _ (known_promises _ _ L) _ Loop) as (v & V & _ & Lv). rewrite <- E in Lv.
  exact (out_excluded _ _ _ _ K (follows_beyond S _ _ _ _ Follows V) Rejects
    (reaches_app _ _ _ _ _ R Lv)).
Qed.

(** The set, if there is one, has a word that loops at [s], and is a round there if [accepting]. *)
Definition loops_at (s : N) (accepting : bool) (set : option regular) : Prop :=
  forall r, set = Some r ->
  exists v, matches r v /\ leads H s v s /\ (accepting = true -> round H s v).

Lemma known_loop k A : knows k A -> loops_at (pick W k) false (loops (sets_of A)).
Proof. intros P%known_promises r (v & V & _ & L)%(loop_word _ _ _ P). now exists v. Qed.

Lemma known_round k A : knows k A -> loops_at (pick W k) true (rounds (sets_of A)).
Proof. intros P%known_promises r (v & V & L)%(round_word _ _ _ P). eauto using round_leads. Qed.

Lemma in_turn_apart k A s b c first second : has_fin (rule_of (kind sv)) = false ->
  knows k A -> never_in_turn sv A first second = true ->
  loops_at (pick W k) b first -> loops_at s c second -> b || c = true -> pick W k <> s.
Proof.
  rewrite <- (class_rule F).
  intros No K Ok First Second Either <-. destruct first as [r1|], second as [r2|]; try easy.
  apply andb_prop in Ok as [Fixed Never]. destruct (known_in _ _ K Fixed) as (u & R & Follows).
  destruct (First _ eq_refl) as (v1 & V1 & L1 & R1), (Second _ eq_refl) as (v2 & V2 & L2 & R2).
  assert (P : round H (pick W k) (v1 ++ v2)).
  { apply orb_prop in Either as [Round%R1|Round%R2]; now apply (round_mixed _ _ _ _ No Round). }
  apply (never_repeats_sound _ _ _ _ Follows Never (match_then _ _ _ _ V1 V2) (proj1 P)).
  apply takes_prepend; eauto using round_wins.
Qed.

Theorem mix_apart k l A B : has_fin (rule_of (kind sv)) = false ->
  knows k A -> knows l B -> mix_ok sv A B = true -> pick W k <> pick W l.
Proof.
  intros No K L Ok. unfold mix_ok in Ok. destruct (which A), (which B); try easy;
    eapply in_turn_apart; eauto using known_loop, known_round.
Qed.

Theorem weave_apart k l r A B : buchi_class (kind sv) = true ->
  knows k A -> knows l B -> weave_ok sv r A B = true -> pick W k <> pick W l.
Proof.
  intros IsBuchi%buchi_class_rule K L Ok. apply (f_equal has_fin) in IsBuchi.
  destruct r; eapply in_turn_apart; eauto using known_loop, known_round.
Qed.

(** If l picked the only initial state, a word of its In would be a loop there. *)
Theorem origin_apart k l A B : buchi_class (kind sv) = true ->
  knows k A -> knows l B -> origin_ok sv A B = true -> pick W k <> pick W l.
Proof.
  intros IsBuchi%buchi_class_rule K L Ok E. apply (f_equal has_fin) in IsBuchi.
  pose proof (known_picks _ _ K) as P. unfold origin_ok in Ok.
  destruct (which A) as [[|] x| | | | |], (rounds (sets_of B)) as [r|] eqn:Round; try easy.
  apply andb_prop in Ok as [[One Fixed]%andb_prop Never]. destruct P as (_ & Initial%reaches_nil & _).
  apply (in_turn_apart k A (pick W l) false true (Some (ins (sets_of B))) (Some r)); try easy.
  - unfold never_in_turn. now rewrite Fixed.
  - intros ? [= <-]. destruct (in_word _ _ _ (known_promises _ _ L)) as (u & U & p & Begins & Way).
    exists u; repeat split; try easy. rewrite <- E in Way.
    rewrite (single_initial F) with (p := p) (q := pick W k) in Way; auto using orb_true_intro.
  - rewrite <- Round. now apply known_round.
Qed.

(** The peak's state is reached by a word of one cut, which one of the others cannot go on from. *)
Theorem cuts_true k others A : knows k A -> cuts_ok sv others A = true ->
  all_true W (cuts_clauses all k others).
Proof.
  intros P%known_picks. unfold cuts_ok. destruct (which A) as [| | | | |u v c]; try easy.
  intros [[Fixed _]%andb_prop Every]%andb_prop. destruct P as (x & y & -> & Ne & [i R] & [j P] & _).
  apply (every_cut_sound _ _ Ne), existsb_exists in Every
    as (l & I & (B & L & Rejects)%with_anchor_inv).
  pose proof (round_repeated _ _ _ _ (N.to_nat c) P) as Long%round_leads.
  assert (K : (N.to_nat c < Datatypes.S (N.to_nat c) * Datatypes.S j)%nat) by nia.
  set (n := (_ * _)%nat) in *.
  apply true_each; intros q _. constructor; [|constructor]. intro Picks. exfalso.
  cbn [implies premises] in Picks. rewrite Forall_map, Forall_forall in Picks.
  refine (out_excluded l B _ (u ++ x ++ power (y ++ x) (i + n)) L
    (follows_start S (agreeing W) _ _ Fixed _) Rejects _).
  - apply match_then, match_then, match_powers; auto using match_exactly; lia.
  - rewrite (Picks l (or_intror I)), <- (Picks k (or_introl eq_refl)).
    rewrite power_add, (app_assoc x), app_assoc. now apply reaches_app with (pick W k).
Qed.

Theorem stops_apart k l A B : knows k A -> knows l B -> stops_ok sv A B = true ->
  pick W k <> pick W l.
Proof.
  intros K%known_picks L%known_picks Ok E. unfold stops_ok in Ok.
  destruct (which A) as [| | |t j| |], (which B) as [| | |t' j'| |]; try easy.
  apply andb_prop in Ok as [<-%N.eqb_eq Differ]. destruct K as [[C _]%(circling W) K], L as [_ L].
  rewrite E in K. rewrite (circuit_leg_unique _ _ _ C _ _ _ K L) in Differ.
  unfold same_list in Differ. now destruct (list_eq_dec _ _ _).
Qed.

Lemma rejects_node_sound l u K q : @follows sv H l u -> rejects_node sv l K = true ->
  reaches H u (state W q) -> ~ meaning W (node_variable K q).
Proof.
  intros Follows Ok R. destruct K as [x|i s|k|a k]; cbn [rejects_node node_variable] in *.
  - rewrite meaning_lasso, spell_canonical. intro A.
    apply andb_prop in Ok as [Ne%nonempty_true Never].
    eapply (never_repeats_sound _ _ _ _ (follows_beyond S _ _ _ _ Follows (match_exactly _)) Never);
      [apply match_exactly|easy|]. rewrite prepend_app. apply takes_prepend; eauto.
  - intros (w & Word & A). destruct (get _ i) as [f|] eqn:E; [|easy].
    destruct (Follows w) as (p & P & A'); [apply takes_prepend; eauto|].
    exact (avoiding_sound _ S _ _ _ _ _ E (proj1 (forallb_forall _ _) Ok _ P) Word A').
  - apply with_anchor_inv in Ok as (A & K & Ok). simpl; intro E. rewrite <- E in R.
    eapply out_excluded; eauto.
  - apply with_anchor_inv in Ok as (A & K & Ok). intros [b Step].
    apply (out_excluded k A _ _ K (follows_beyond S _ _ _ _ Follows (match_letter a)) Ok).
    eapply reaches_app; [exact R|exists b; now apply path_one].
Qed.

Theorem cross_true P K : cross_ok sv P K = true ->
  all_true W (apart all (prefix_variable P) (node_variable K)).
Proof.
  intro Ok. apply true_apart. intros q R. destruct P as [u|k]; simpl in R.
  - destruct K as [x| | |]; [|apply andb_prop in Ok as [Fixed Ok];
      exact (rejects_node_sound _ _ _ _
        (follows_start S (agreeing W) _ _ Fixed (match_exactly u)) Ok R)..].
    cbn [node_variable]. rewrite meaning_lasso, spell_canonical. intro A.
    apply (rejects_bad (agreeing W) _ _ Ok), takes_prepend; eauto.
  - apply andb_prop in Ok as [Fixed (A & Known & Ok)%with_anchor_inv].
    destruct (known_in _ _ Known Fixed) as (u & Ru & Follows). rewrite R in Ru.
    exact (rejects_node_sound _ _ _ _ Follows Ok Ru).
Qed.

End Families.
