(** Exchangeable letters. Among the rivals and the circuits of the ring's tour there is a pair
    whose circuit meets each two exchangeable letters in order: otherwise exchanging them gives
    another pair, whose letters come earlier in the lexicographic order. *)

From Coq Require Import List NArith Arith Bool Lia Classical Setoid Morphisms.
From Verified Require Import Oracle Inclusion.
From Verified Require Import Statement Table Buchi Omega Paths Regular Manifest Rival Tours.
From Verified Require Import Circuits.
From Verified Require Import Anchors Clauses Conditions Survey.
Import ListNotations.
Open Scope N_scope.

Inductive earlier : list N -> list N -> Prop :=
| earlier_here a b u v : a < b -> length u = length v -> earlier (a :: u) (b :: v)
| earlier_later a u v : earlier u v -> earlier (a :: u) (a :: v).

Lemma earlier_length u v : earlier u v -> length u = length v.
Proof. induction 1; simpl; auto. Qed.

Lemma earlier_well_founded : well_founded earlier.
Proof.
  intro v. remember (length v) as k eqn:K. revert v K.
  induction k as [|k IH]; intros [|a v] K; try discriminate K; [constructor; inversion 1|].
  injection K as K. revert v K. induction a as [a IHa] using (well_founded_ind N.lt_wf_0).
  intros v K. induction (IH v K) as [v _ IHv]. constructor. intros w E.
  inversion E as [|? ? ? L]; subst; [apply IHa; congruence|].
  apply IHv; [exact L|]. symmetry; exact (earlier_length _ _ L).
Qed.

(** The circuit does not read [b] before it has read [a]. *)
Definition in_order (a b : N) (c : circuit) : Prop :=
  forall p s, item c p = Some (s, [b]) -> exists p' s', p' < p /\ item c p' = Some (s', [a]).

Definition letters_read (c : circuit) : list N := map (fun e => hd 0 (snd e)) c.

Section Involution.
Context (pi : N -> N) (Twice : forall x, pi (pi x) = x).

Definition relabelled (H : machine) : machine :=
  {| begins := begins H; moves := fun p a => moves H p (pi a); rule := rule H |}.

Definition relabel (c : circuit) : circuit := map (fun e => (fst e, map pi (snd e))) c.

Lemma relabelled_fits kind n H : fits kind n H -> fits kind n (relabelled H).
Proof.
  intros []; split; try change (goes (relabelled H)) with (fun p a => H p (pi a)); simpl; eauto.
Qed.

Lemma relabelled_agrees sv H : sound_survey sv -> agrees sv H -> fixes_language sv = true ->
  included (advice sv) (renamed_judge sv pi) (judge sv) = true -> agrees sv (relabelled H).
Proof.
  intros S Agree Fixed Included.
  assert (Closed : forall w, takes H w -> takes H (fun i => pi (w i))).
  { intro w. rewrite !(same_language Agree Fixed). intros (p & P & r & m & ? & Run & ?).
    apply (included_sound _ _ _ Included). exists p; split; [easy|].
    exists r, m; repeat split; trivial.
    intro i. apply arc_of_moves, in_map_iff. eexists; split; [|apply (moves_listed _ S), (Run i)].
    easy. }
  assert (Same : forall w, takes (relabelled H) w <-> takes H w).
  { split; [|apply Closed]. intro A. apply (Closed (fun i => pi (w i))) in A. revert A.
    apply takes_same. intro; now rewrite Twice. }
  split; intros; rewrite Same; now apply Agree.
Qed.

Lemma relabelled_circuit t H c : is_letter_tour t = true ->
  (forall x, In [x] (legs t) -> In [pi x] (legs t)) -> map pi (tour_stem t) = tour_stem t ->
  is_circuit t H c -> is_circuit t (relabelled H) (relabel c).
Proof.
  intros Letters Legs Stem.
  assert (Hop : forall p w q b, hop t H p w q b -> hop t (relabelled H) p (map pi w) q b).
  { intros p w q b. rewrite !letter_hop by easy. intros (Leg & x & -> & Step).
    split; [now apply Legs|]. exists (pi x); unfold goes; simpl. now rewrite Twice. }
  assert (Walk : forall p l q, walk t H p l q -> walk t (relabelled H) p (relabel l) q).
  { induction 1; econstructor; eauto. }
  intros (q0 & w & q1 & l & -> & First & W & D & v & s & V & (p & P & b & Path) & l' & W').
  exists q0, (map pi w), q1, (relabel l). do 3 (split; [auto|]).
  split; [unfold relabel; now rewrite map_map|]. exists v, s.
  split; [easy|split; [|eexists; eauto]]. exists p; split; [easy|]. exists b.
  apply andb_prop in Letters as [E%same_list_eq _]. unfold rest_words in V; rewrite E in V.
  apply powers_of_empty in V as ->. rewrite app_nil_r in *. rewrite <- Stem. clear - Path Twice.
  induction Path; econstructor; [unfold goes; simpl; rewrite Twice|]; eassumption.
Qed.

Lemma in_order_or_earlier a b c : a < b -> pi b = a ->
  (forall e, In e c -> exists x, snd e = [x] /\ (x = a \/ x = b \/ pi x = x)) ->
  in_order a b c \/ earlier (letters_read (relabel c)) (letters_read c).
Proof.
  intros Less Back. induction c as [|[s w] c IH]; intro Legs; [now left|].
  destruct (Legs _ (in_eq _ _)) as (x & E & X). simpl in E; subst w.
  destruct (N.eq_dec x b) as [->|Nb]; [right; simpl; rewrite Back|destruct X as [->|[|Fixed]]].
  - constructor; [easy|]. unfold letters_read, relabel. now rewrite !map_length.
  - left. intros p s'; simpl. destruct (N.eqb_spec p 0); [congruence|].
    exists 0, s; split; [lia|easy].
  - easy.
  - destruct IH as [Order|];
      [auto using in_cons|left|right; simpl; rewrite Fixed; now constructor 2].
    intros p s'; simpl. destruct (N.eqb_spec p 0); [congruence|]. intros (p' & s0 & ? & ?)%Order.
    exists (N.succ p'), s0. rewrite N.pred_succ. destruct (N.eqb_spec (N.succ p') 0); split;
      trivial; lia.
Qed.

End Involution.

Lemma exchanged_other pairs x : ~ In x (letters_of_pairs pairs) -> exchanged pairs x = x.
Proof.
  induction pairs as [|[c d] pairs IH]; simpl; [easy|].
  destruct (N.eqb_spec x c), (N.eqb_spec x d); intuition congruence.
Qed.

Definition is_rival (sv : survey) (H : machine) : Prop :=
  fits (kind sv) (states_of_rival (document sv)) H /\ agrees sv H.

Definition all_in_order (sv : survey) (c : circuit) : Prop :=
  forall a b also, exchange_ok sv a b also = true -> in_order a b c.

Theorem least_rival sv t : sound_survey sv -> ring_tour (document sv) = Some t ->
  forall c H, is_rival sv H -> is_circuit (tour_at (document sv) t) H c ->
  exists c' H', is_rival sv H' /\ is_circuit (tour_at (document sv) t) H' c' /\ all_in_order sv c'.
Proof.
  intros S Ring c. remember (letters_read c) as word eqn:Word. revert c Word.
  induction word as [word IH] using (well_founded_ind earlier_well_founded).
  intros c -> H [F Agree] C.
  apply NNPP; intro None. apply None. exists c, H. do 2 (split; [easy|]).
  intros a b also. unfold exchange_ok; rewrite Ring.
  set (T := tour_at _ t) in *. set (pi := exchanged _). rewrite !andb_true_iff, !forallb_forall.
  intros ((((((((Fixed & Letters) & Less%N.ltb_lt) & (? & A & <-%same_list_eq)%existsb_exists) &
    (? & B & <-%same_list_eq)%existsb_exists) & Pairs) & Legs) & Stem%same_list_eq) & Included).
  assert (Twice : forall x, pi (pi x) = x).
  { intro x. destruct (classic (In x (letters_of_pairs ((a, b) :: also)))) as [I|I].
    - now apply N.eqb_eq, Pairs.
    - unfold pi. now rewrite !(exchanged_other _ _ I). }
  assert (Forth : pi a = b) by (unfold pi; simpl; now rewrite N.eqb_refl).
  assert (Back : pi b = a) by now rewrite <- Forth.
  assert (Cases : forall x, In [x] (legs T) -> x = a \/ x = b \/ pi x = x).
  { intros x X. rewrite <- or_assoc, <- !N.eqb_eq, <- !orb_true_iff.
    apply Legs, in_concat. exists [x]; simpl; auto. }
  destruct (in_order_or_earlier pi a b c Less Back) as [|Earlier]; [|easy|].
  - intros [s w] (q & m & _ & Hop & _)%(circuit_hop _ _ _ C).
    apply letter_hop in Hop as (Leg & x & -> & _); [|easy]. exists x; auto.
  - destruct None. apply (IH _ Earlier _ eq_refl (relabelled pi H)).
    + split; [now apply relabelled_fits|now apply relabelled_agrees].
    + apply relabelled_circuit; trivial. intros x X.
      destruct (Cases x X) as [->|[->|E]]; congruence.
Qed.
