(** Automata with any condition over numbered letters, as the lower bound sees them. Most arguments
    need only that a finite piece of a run does not matter, which is [wins_prepend]. The others
    repeat a loop, whose transitions then decide the condition. *)

From Coq Require Import List NArith Arith Bool Lia Setoid Morphisms.
From Verified Require Import Infinite Statement Acceptance Buchi Omega Paths.
Import ListNotations.

(** [moves H p a q k]: an edge leads from [p] to [q] on [a], and lies in the sets [k]. *)
Record machine := {
  begins : N -> Prop;
  moves : N -> N -> N -> marking -> Prop;
  rule : condition }.

(** Under the Büchi condition the transitions of its set are marked. Under any other, none is. *)
Definition is_mark (c : condition) (k : marking) : bool :=
  match c with Inf (Inside N0) => k 0%N | _ => false end.

Definition goes (H : machine) (p a q : N) (b : bool) : Prop :=
  exists k, moves H p a q k /\ b = is_mark (rule H) k.
Coercion goes : machine >-> Funclass.
Arguments goes : simpl never.

Lemma moves_goes H p a q k : moves H p a q k -> H p a q (is_mark (rule H) k).
Proof. now exists k. Qed.

Definition met_often (m : nat -> marking) (x : atom) : Prop := often (fun i => hits (m i) x = true).

Definition met_in (l : list marking) (x : atom) : Prop := exists k, In k l /\ hits k x = true.

Lemma met_in_app l l' x : met_in (l ++ l') x <-> met_in l x \/ met_in l' x.
Proof. unfold met_in. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma fulfilled_tail m c :
  fulfilled (met_often m) c <-> fulfilled (met_often (fun i => m (S i))) c.
Proof.
  apply fulfilled_ext. intros x _. split; intros O i.
  - destruct (O (S i)) as ([|j] & ? & ?); [lia|]. exists j; split; [lia|easy].
  - destruct (O i) as (j & ? & ?). exists (S j); auto.
Qed.

Lemma finally_both (P Q R : nat -> Prop) :
  (forall i, P i -> Q i -> R i) -> finally P -> finally Q -> finally R.
Proof. intros Both [i Pi] [j Qj]. exists (i + j). intros; apply Both; [apply Pi|apply Qj]; lia. Qed.

(** A piece of a run that begins late enough, and is long enough, fulfils what the run does. *)
Lemma late_piece m c : fulfilled (met_often m) c ->
  finally (fun i => finally (fun d => fulfilled (met_in (map m (seq i d))) c)).
Proof.
  induction c as [value|x|x|c IHc d IHd|c IHc d IHd]; simpl.
  - intro. exists 0; intros. now exists 0.
  - intro O. exists 0; intros i _. destruct (O i) as (j & ? & ?). exists (S j); intros d ?.
    exists (m j). split; [apply in_map, in_seq; lia|easy].
  - intro. destruct (often_or_finally_not (fun i => hits (m i) x = true)) as [|[k Gone]]; [easy|].
    exists k; intros i ?. exists 0. intros d _ (? & (j & <- & ?%in_seq)%in_map_iff & ?).
    apply (Gone j); [lia|easy].
  - intros [C%IHc D%IHd]. revert C D. apply finally_both. intro. now apply finally_both.
  - intros [C%IHc|C%IHd]; generalize C C; apply finally_both; intro; apply finally_both; auto.
Qed.

Section Machine.
Context (H : machine).

(** * Runs *)

(** There is a run on [w] from [p] whose transitions have the markings [m]. *)
Definition runs (p : N) (w : stream) (m : nat -> marking) : Prop :=
  exists r, r 0 = p /\ forall i, moves H (r i) (w i) (r (S i)) (m i).

Definition wins (p : N) (w : stream) : Prop :=
  exists m, runs p w m /\ fulfilled (met_often m) (rule H).

Lemma runs_same p w w' m : w == w' -> runs p w m -> runs p w' m.
Proof. intros E (r & ? & R). exists r; split; [easy|]. intro; now rewrite <- E. Qed.

#[global] Instance wins_same p : Proper (same ==> iff) (wins p).
Proof.
  intros w w' E; split; intros (m & R & ?); exists m; split; trivial; revert R; now apply runs_same.
Qed.

Lemma runs_step p a w m : runs p ([a] +> w) m ->
  exists q, moves H p a q (m 0) /\ runs q w (fun i => m (S i)).
Proof.
  intros (r & <- & R). exists (r 1). split; [apply (R 0)|].
  exists (fun i => r (S i)). split; [easy|]. intro i; apply (R (S i)).
Qed.

Lemma wins_step p a w : wins p ([a] +> w) <-> exists q b, H p a q b /\ wins q w.
Proof.
  split.
  - intros (m & (q & Step%moves_goes & ?)%runs_step & ?%fulfilled_tail). unfold wins; eauto 6.
  - intros (q & b & (k & Step & _) & m & (r & <- & R) & Fulfilled).
    exists (fun i => match i with 0 => k | S i => m i end). split; [|now apply fulfilled_tail].
    exists (fun i => match i with 0 => p | S i => r i end). split; [easy|].
    intros [|i]; [easy|apply R].
Qed.

Lemma wins_prepend u w : forall p, wins p (u +> w) <-> exists q, leads H p u q /\ wins q w.
Proof.
  induction u as [|a u IH]; intro p.
  - split; [eauto using leads_nil|]. intros (q & [b P] & A). now inversion P; subst.
  - rewrite prepend_cons, wins_step. split.
    + intros (q & m & Step & (r & [b P] & A)%IH).
      exists r; split; [eexists; eauto using path_cons|easy].
    + intros (r & [b P] & A). inversion P as [|? ? q m]; subst. exists q, m.
      split; [easy|]. apply IH; unfold leads; eauto.
Qed.

Lemma buchi_wins p w : rule H = buchi_rule -> wins p w -> accepts_from H p w.
Proof.
  intros E (m & (r & ? & R) & O). rewrite E in O. exists r, (fun i => m i 0%N).
  repeat split; trivial.
  intro i. exists (m i). now rewrite E.
Qed.

(** * Paths that keep their markings *)

Inductive trail : N -> list N -> N -> list marking -> Prop :=
| trail_nil p : trail p [] p []
| trail_cons p a q k u r l : moves H p a q k -> trail q u r l -> trail p (a :: u) r (k :: l).

Lemma trail_app p u q l v r l' : trail p u q l -> trail q v r l' -> trail p (u ++ v) r (l ++ l').
Proof. induction 1; simpl; eauto using trail. Qed.

Lemma path_trail p u q b :
  path H p u q b <-> exists l, trail p u q l /\ b = existsb (is_mark (rule H)) l.
Proof.
  split.
  - induction 1 as [|? ? ? ? ? ? ? (k & ? & ->) _ (l & ? & ->)]; [exists []|exists (k :: l)];
      eauto using trail.
  - intros (l & T & ->). induction T; simpl; eauto using path_nil, path_cons, moves_goes.
Qed.

Lemma trail_leads p u q l : trail p u q l -> leads H p u q.
Proof. eexists; apply path_trail; eauto. Qed.

Lemma trail_positions p u q l : trail p u q l -> length l = length u /\ exists r,
  r 0 = p /\ r (length u) = q /\
  forall i, i < length u -> moves H (r i) (nth i u 0%N) (r (S i)) (nth i l (fun _ => false)).
Proof.
  induction 1 as [p|p a q k u s l Step _ (Length & r & <- & E & R)]; (split; [simpl; congruence|]).
  - now exists (fun _ => p).
  - exists (fun i => match i with 0 => p | S i => r i end); simpl; repeat split; trivial.
    intros [|i] ?; [easy|apply R; lia].
Qed.

(** Going round a loop for ever meets just the atoms of the loop infinitely often. *)
Lemma loop_runs p v l : v <> [] -> trail p v p l ->
  exists m, runs p (omega v) m /\ forall x, met_often m x <-> met_in l x.
Proof.
  intros Nv (Length & r & First & Last & R)%trail_positions.
  assert (Ne : length v <> 0) by now destruct v. set (n := length v) in *.
  pose proof (fun i => Nat.mod_upper_bound i n Ne) as B.
  exists (fun i => nth (i mod n) l (fun _ => false)). split; [|split].
  - exists (fun i => r (i mod n)). split; [now rewrite Nat.mod_0_l|]. intro i. specialize (B i).
    replace (r (S i mod n)) with (r (S (i mod n))); [now apply R|].
    change (S i) with (1 + i). rewrite <- (Nat.add_mod_idemp_r 1 i n Ne); simpl.
    destruct (Nat.eq_dec (S (i mod n)) n) as [->|];
      [rewrite Nat.mod_same|rewrite (Nat.mod_small (S _))]; congruence || lia.
  - intro O. destruct (O 0) as (j & _ & Hit). eexists; split; [|exact Hit].
    apply nth_In. now rewrite Length.
  - intros (k & (j & J & <-)%(In_nth _ _ (fun _ => false)) & Hit) i. exists (j + i * n).
    assert (j < n) by now rewrite <- Length. rewrite Nat.mod_add, Nat.mod_small by easy.
    split; [nia|easy].
Qed.

Lemma run_piece r m w w' : (forall i, moves H (r i) (w i) (r (S i)) (m i)) ->
  forall u i, shift i w == u +> w' -> trail (r i) u (r (i + length u)) (map m (seq i (length u))).
Proof.
  intro R. induction u as [|a u IH]; intros i E; simpl; [rewrite Nat.add_0_r; constructor|].
  rewrite Nat.add_succ_r. apply trail_cons with (r (S i)).
  - replace a with (w i); [easy|]. rewrite <- (Nat.add_0_r i). apply (E 0).
  - apply (IH (S i)). intro j. unfold shift. rewrite Nat.add_succ_comm. apply (E (S j)).
Qed.

(** * Loops that fulfil the condition *)

Definition round (s : N) (v : list N) : Prop :=
  v <> [] /\ exists l, trail s v s l /\ fulfilled (met_in l) (rule H).

Lemma round_leads s v : round s v -> leads H s v s.
Proof. intros (_ & l & ? & _); eauto using trail_leads. Qed.

Lemma round_wins s v : round s v -> wins s (omega v).
Proof.
  intros (Ne & l & (m & R & Same)%loop_runs & Fulfilled); [|easy]. exists m; split; [easy|].
  revert Fulfilled. now apply fulfilled_ext.
Qed.

Lemma round_repeated s v j k : round s (power v j) -> round s (power v (S k * j)).
Proof.
  intros (Ne & l & T & Fulfilled). change (S k * j) with (j + k * j).
  split; [rewrite power_add; now intros []%app_eq_nil|].
  enough (exists l', trail s (power v (j + k * j)) s l' /\ forall x, met_in l' x <-> met_in l x)
    as (l' & ? & Same) by (exists l'; now rewrite (fulfilled_ext _ (met_in l))).
  induction k as [|k (l' & T' & Same)]; [exists l; now rewrite Nat.add_0_r|].
  exists (l ++ l'). rewrite power_add. split; [exact (trail_app _ _ _ _ _ _ _ T T')|].
  intro; rewrite met_in_app, Same; tauto.
Qed.

(** Without Fin, a round stays one when any other loop is put before or after it. *)
Lemma round_mixed s v v' : has_fin (rule H) = false -> round s v -> leads H s v' s ->
  round s (v ++ v') /\ round s (v' ++ v).
Proof.
  intros No (Ne & l & T & Fulfilled) (b & (l' & T' & _)%path_trail).
  split; (split; [now intros []%app_eq_nil|]); [exists (l ++ l')|exists (l' ++ l)];
    (split; [eauto using trail_app|]); revert Fulfilled; apply fulfilled_more; trivial;
    intro; rewrite met_in_app; auto.
Qed.

Lemma marked_round s v : path H s v s true -> round s v.
Proof.
  intro P. split; [eauto using marked_path_nonempty|].
  apply path_trail in P as (l & T & (k & K & Mark)%eq_sym%existsb_exists). exists l; split; [easy|].
  destruct (rule H) as [|[[]|]| | |]; try easy. now exists k.
Qed.

Lemma round_marked s v : rule H = buchi_rule -> round s v -> path H s v s true.
Proof.
  intros E (_ & l & T & Fulfilled). apply path_trail. exists l; split; [easy|].
  rewrite E in *. symmetry. now apply existsb_exists.
Qed.

Lemma loop_wins s v : path H s v s true -> wins s (omega v).
Proof. auto using round_wins, marked_round. Qed.

(** An accepting run on a periodic word, among finitely many states, has a state that recurs after
    whole periods. A late piece between two such visits is a round. *)
Lemma recurring_round n v p : (forall p a q b, H p a q b -> (q < n)%N) -> v <> [] -> (p < n)%N ->
  wins p (omega v) -> exists s i j, leads H p (power v i) s /\ round s (power v (S j)).
Proof.
  intros Below Nv B (m & (r & <- & R) & [late Late]%late_piece).
  assert (Ne : length v <> 0) by now destruct v.
  assert (Piece : forall i j, trail (r (i * length v)) (power v j) (r ((i + j) * length v))
    (map m (seq (i * length v) (j * length v)))).
  { intros i j. rewrite Nat.mul_add_distr_r, <- (power_length v j).
    apply (run_piece _ _ _ (omega v) R). rewrite power_omega. intro t. unfold shift, omega.
    now rewrite Nat.add_comm, Nat.mod_add. }
  destruct (least_recurring (fun i => r (i * length v)) n) as (s & Again & _).
  { intro i. apply N.lt_le_incl. destruct (i * _); eauto using moves_goes. }
  destruct (Again late) as (i & I & First). destruct (Late (i * length v)) as [long Long]; [nia|].
  destruct (Again (S (i + long))) as (j & J & Second). exists s, i, (j - S i). split; [|split].
  - rewrite <- First. exact (trail_leads _ _ _ _ (Piece 0 i)).
  - now destruct v.
  - specialize (Piece i (S (j - S i))). replace (i + S (j - S i)) with j in Piece by lia.
    rewrite First, Second in Piece. eexists; split; [exact Piece|]. apply Long. nia.
Qed.

End Machine.
