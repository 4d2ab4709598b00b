(** The clause families about the pinned circuit are true in every world: ring and exchange. *)

From Coq Require Import List NArith Bool Lia Classical.
From Verified Require Import Statement Table Buchi Omega Paths Numbering Manifest Rival Tours.
From Verified Require Import Circuits.
From Verified Require Import Anchors Renaming Variables Clauses Conditions Survey Exchange World.
From Verified Require Import Meaning AnchorFamilies.
Import ListNotations.
Open Scope N_scope.

Definition state_at (c : circuit) (p otherwise : N) : N :=
  match item c p with Some (s, _) => s | None => otherwise end.

Lemma walk_starts t H q l r : walk t H q l r -> state_at l 0 r = q.
Proof. now destruct 1. Qed.

Lemma state_at_next e l p r : state_at (e :: l) (p + 1) r = state_at l p r.
Proof.
  unfold state_at; simpl. destruct (N.eqb_spec (p + 1) 0); [lia|].
  now rewrite N.add_1_r, N.pred_succ.
Qed.

Lemma walk_item t H q l r : walk t H q l r ->
  forall p s w, item l p = Some (s, w) -> exists b, hop t H s w (state_at l (p + 1) r) b.
Proof.
  induction 1 as [|? ? ? b ? ? Hop W IH]; [easy|]. intros k s v. rewrite state_at_next; simpl.
  destruct (N.eqb_spec k 0) as [->|].
  - intros [= <- <-]. rewrite (walk_starts _ _ _ _ _ W); eauto.
  - intros I%IH. now replace (N.pred k + 1) with k in I by lia.
Qed.

Lemma circuit_item t H c p s w : is_circuit t H c -> item c p = Some (s, w) ->
  exists b, hop t H s w (state_at c (p + 1) (first_state c 0)) b /\ (p = 0 -> b = true).
Proof.
  intros C I. destruct (N.eq_dec p 0) as [->|].
  - destruct C as (q0 & w0 & q1 & l & -> & Hop & W & _). injection I as <- <-.
    rewrite state_at_next; simpl. rewrite (walk_starts _ _ _ _ _ W); eauto.
  - destruct (walk_item _ _ _ _ _ (circuit_walk _ _ _ C) _ _ _ I) as [b ?]. now exists b.
Qed.

Section Families.
Context {sv} (W : world sv).
Notation H := (rival W).
Notation m := (document sv).
Notation all := (@numbers sv).
Notation c := (ring m (circuits W)).

Theorem exchange_true a b also : exchange_ok sv a b also = true ->
  all_true W (exchange_clauses all a b).
Proof.
  intro Ok. unfold exchange_clauses; clauses.
  intros (s & (l & s' & L%in_range & I)%(exchanging W _ _ _ Ok)). apply one_of with l; simpl; eauto.
Qed.

Context (T : tour) (C : is_circuit T H c) (Letters : is_letter_tour T = true).

Lemma ring_starts : first_state c 0 = state W 0.
Proof.
  destruct C as (q0 & w & q1 & l & E & _). symmetry; apply (pinning W 0 _ w). now rewrite E.
Qed.

Lemma ring_hop_true v p a :
  (forall q b, H (state W p) a (state W q) b -> (p = 0 -> b = true) -> meaning W (v p a q)) ->
  all_true W (ring_hop m v p a).
Proof.
  intro V. assert (Hop : meaning W (V_L p a) ->
    (meaning W (V_O (p + 1)) /\ p + 1 < states_of_rival m /\ meaning W (v p a (p + 1))) \/
    (~ meaning W (V_O (p + 1)) /\ meaning W (v p a 0))).
  { intros [s I]. destruct (circuit_item _ _ _ _ _ _ C I) as (b & Hop & First).
    apply letter_hop in Hop as (_ & ? & [= <-] & Step); [|easy]. apply pinning in I as [_ <-].
    rewrite ring_starts in Step. unfold state_at in Step.
    destruct (item c (p + 1)) as [[s w]|] eqn:I.
    - left. split; [exact (item_below _ _ _ I)|]. apply pinning in I as [? <-]; eauto.
    - right. split; [intros [? ?]%item_exists; congruence|eauto]. }
  unfold ring_hop. destruct (N.ltb_spec (p + 1) (states_of_rival m)); clauses;
    intros [(? & ? & ?)|[? ?]]%Hop; auto; tauto || lia.
Qed.

Lemma ring_letters_true p letters : all_true W (ring_letters (kind sv) m p letters).
Proof.
  induction letters as [|a later IH]; cbn [ring_letters]; clauses; trivial.
  - intros [s I]. left. exact (item_below _ _ _ I).
  - apply ring_hop_true; simpl; eauto.
  - apply ring_hop_true. intros q b Step First. rewrite (meaning_mark W _ _ _ _ Step), <- First;
      [easy|].
    now apply N.eqb_eq.
  - intros [s I] [s' I']. destruct (N.eqb_spec a x); [easy|congruence].
Qed.

Lemma ring_clauses_true k : has_every_leg T c -> pick W k = first_state c 0 ->
  all_true W (ring_clauses (kind sv) m all k (concat (legs T))).
Proof.
  intros Every Pick. unfold ring_clauses; clauses; [..|apply ring_letters_true].
  - left; simpl. now rewrite <- ring_starts.
  - destruct (proj1 (in_concat (legs T) x)) as (w & Leg & I); [easy|].
    destruct (Every _ Leg) as [s [i On]%In_nth_error]. rewrite <- (Nat2N.id i), <- item_nth in On.
    destruct (circuit_item _ _ _ _ _ _ C On) as (b & Hop & _).
    apply letter_hop in Hop as (_ & a & -> & _); [|easy]. destruct I as [->|[]].
    apply one_of with (N.of_nat i); [eapply in_range, pinning; exact On|now exists s].
  - intros [[s w] On]%item_exists. destruct (circuit_item _ _ _ _ _ _ C On) as (b & Hop & _).
    apply letter_hop in Hop as (Leg & a & -> & _); [|easy].
    apply one_of with a; [apply in_concat; exists [a]; simpl; auto|now exists s].
  - intro On; left; simpl in *; lia.
Qed.

End Families.

Theorem ring_true {sv} (W : world sv) b k A : @knows sv k A -> ring_ok sv A = true ->
  all_true W (block_clauses (kind sv) (document sv) (@numbers sv) b (RingBlock k)).
Proof.
  intros P%(known_picks W). unfold ring_ok; cbn [block_clauses].
  destruct (which A) as [| | | |t|]; try easy.
  destruct (ring_tour _) as [t'|] eqn:Ring; [|easy]. intros [<-%N.eqb_eq Letters]%andb_prop.
  destruct P as [[C Every]%(circling W) Pick].
  apply ring_clauses_true; unfold ring; now rewrite ?Ring.
Qed.
