(** An automaton with any condition as a generalized Büchi automaton, and so as a Büchi automaton.

    The condition is a disjunction of terms, each a conjunction of Fin and Inf. The unfolded
    automaton has a copy 0 without marks, in which a run waits, and a copy for each term. That copy
    lacks the edges that meet the term's Fin atoms, and has a set for each of its Inf atoms.
    docs/hints.md has the numbering. *)

From Coq Require Import List Arith NArith Bool Lia ClassicalChoice.
From Verified Require Import Statement Acceptance Table Buchi Infinite Spelling.
Import ListNotations.

(** * Terms *)

Record term := { fins : list atom; infs : list atom }.

Definition both_terms (s t : term) := Build_term (fins s ++ fins t) (infs s ++ infs t).

Fixpoint terms (c : condition) : list term :=
  match c with
  | Trivial value => if value then [Build_term [] []] else []
  | Inf x => [Build_term [] [x]]
  | Fin x => [Build_term [x] []]
  | Conjunction c d =>
      let right := terms d in flat_map (fun s => map (both_terms s) right) (terms c)
  | Disjunction c d => terms c ++ terms d
  end.

Definition term_true (R : atom -> Prop) (t : term) : Prop :=
  Forall (fun x => ~ R x) (fins t) /\ Forall R (infs t).

Lemma terms_correct R c : fulfilled R c <-> Exists (term_true R) (terms c).
Proof.
  induction c as [[]|x|x|c IHc d IHd|c IHc d IHd]; simpl.
  1-4: rewrite ?Exists_cons, Exists_nil; unfold term_true; simpl; rewrite ?Forall_cons_iff;
    intuition easy.
  - rewrite IHc, IHd, Exists_flat_map, !Exists_exists. setoid_rewrite Exists_map.
    setoid_rewrite Exists_exists. unfold term_true; simpl. setoid_rewrite Forall_app.
    split; [intros [(s & ? & ? & ?) (t & ? & ? & ?)]|intros (s & ? & t & ? & [] & [])]; eauto 10.
  - now rewrite Exists_app, IHc, IHd.
Qed.

Lemma finally_avoided (run : nat -> edge) l :
  Forall (fun x => ~ often (fun i => lies_in (run i) x)) l ->
  finally (fun i => existsb (has (run i)) l = false).
Proof.
  induction 1 as [|x l Rare _ [k Later]]; [now exists 0|].
  destruct (often_or_finally_not (fun i => lies_in (run i) x)) as [|[j Gone]]; [easy|].
  exists (j + k). intros i I. apply orb_false_intro; [|apply Later; lia].
  rewrite <- not_true_iff_false, has_iff. apply Gone; lia.
Qed.

(** * The copies *)

Section Unfolding.
  Variables (A : automaton) (copies width : N) (listed : list (N * term)).

  Definition in_copy (q i : N) : N := (q * copies + i)%N.

  Definition copied (e : edge) (i j : N) (sets : list N) : edge :=
    Build_edge (in_copy (source e) i) (guard e) (in_copy (target e) j) sets.

  Definition term_marks (t : term) (e : edge) : list N :=
    filter (fun j => match item (infs t) j with Some x => has e x | None => true end) (range width).

  Definition copies_of (e : edge) : list edge :=
    copied e 0 0 [] :: flat_map (fun '(i, t) =>
      if existsb (has e) (fins t) then [] else [copied e 0 i []; copied e i i (term_marks t e)])
      listed.

  Definition with_copies : automaton :=
    {| states := states A * copies; initial := map (fun q => in_copy q 0) (initial A);
       edges := flat_map copies_of (edges A); acceptance := all_sets width |}.

  Hypothesis Listed : forall i t, In (i, t) listed ->
    (0 < i < copies)%N /\ In t (terms (acceptance A)) /\ forall t', In (i, t') listed -> t' = t.
  Hypothesis Complete : forall t, In t (terms (acceptance A)) -> exists i, In (i, t) listed.
  Hypothesis Wide :
    forall t, In t (terms (acceptance A)) -> (N.of_nat (length (infs t)) <= width)%N.
  Hypothesis Positive : (0 < copies /\ 0 < width)%N.

  Lemma copies_accept w : accepts A w -> accepts with_copies w.
  Proof.
    intros (run & [Start Run] & (t & T & Rare & Often)%terms_correct%Exists_exists).
    destruct (Complete t T) as [i I], (finally_avoided _ _ Rare) as [k Avoids].
    exists (fun n => copied (run n) (if n <=? k then 0%N else i) (if S n <=? k then 0%N else i)
      (if n <=? k then [] else term_marks t (run n))).
    split; [split; [now apply (in_map (fun q => in_copy q 0))|]|].
    - intro n. destruct (Run n) as [[E Sat] Next]. split; [split; [|easy]|simpl; now rewrite Next].
      apply in_flat_map. exists (run n). split; [easy|].
      destruct (Nat.leb_spec n k), (Nat.leb_spec (S n) k); [now left| |lia|];
        right; apply in_flat_map; exists (i, t); rewrite Avoids by lia; simpl; auto.
    - apply all_sets_fulfilled. intros c C n.
      assert (Again : often (fun n => In c (term_marks t (run n)))).
      { unfold term_marks. intro j. setoid_rewrite filter_In. setoid_rewrite in_range.
        destruct (item _ c) as [x|] eqn:X; [|now exists j]. rewrite Forall_forall in Often.
        destruct (Often x (item_in _ _ _ X) j) as (j' & ? & ?%has_iff); eauto. }
      destruct (Again (S (n + k))) as (j & ? & ?). exists j. split; [lia|simpl].
      destruct (Nat.leb_spec j k); [lia|easy].
  Qed.

  Lemma in_copy_parts q i : (i < copies)%N ->
    (in_copy q i / copies = q /\ in_copy q i mod copies = i)%N.
  Proof.
    unfold in_copy. split; symmetry; [apply N.div_unique with i|apply N.mod_unique with q]; lia.
  Qed.

  (** What an edge of a copy has to do with the edge [e] that it was made from. *)
  Definition is_copy (e' e : edge) : Prop :=
    let i := (source e' mod copies)%N in
    guard e' = guard e /\ (source e' / copies = source e)%N /\ (target e' / copies = target e)%N /\
    (i = 0%N /\ marks e' = [] \/ exists t, In (i, t) listed /\ (target e' mod copies = i)%N /\
       existsb (has e) (fins t) = false /\ marks e' = term_marks t e).

  Lemma copies_are_copies e e' : In e' (copies_of e) -> is_copy e' e.
  Proof.
    pose proof (fun q => in_copy_parts q 0 (proj1 Positive)) as Zero. unfold is_copy.
    intros [<-|([i t] & I & E)%in_flat_map]; [simpl; repeat split; try left; firstorder|].
    destruct (Listed _ _ I) as [[_ Below] _]. pose proof (fun q => in_copy_parts q i Below) as Own.
    destruct (existsb _ _) eqn:Avoids; [easy|].
    destruct E as [<-|[<-|[]]]; simpl; repeat split; try apply Zero; try apply Own.
    - left. split; [apply Zero|easy].
    - right. exists t. now rewrite !(proj2 (Own _)).
  Qed.

  Lemma copies_accept_no_more w : accepts with_copies w -> accepts A w.
  Proof.
    intros (run' & [(q & Start & Q)%in_map_iff Run] & Accepting).
    pose proof (proj1 (all_sets_fulfilled _ _) Accepting) as Sets; simpl in Sets.
    destruct (choice (fun n e => In e (edges A) /\ is_copy (run' n) e)) as [run Copy].
    { intro n. destruct (Run n) as [[(e & ? & ?%copies_are_copies)%in_flat_map _] _]; eauto. }
    exists run. split; [split|].
    - destruct (Copy 0) as (_ & _ & <- & _).
      now rewrite <- Start, (proj1 (in_copy_parts _ _ (proj1 Positive))).
    - intro n. unfold reads.
      destruct (Copy n) as (E & <- & _ & <- & _), (Copy (S n)) as (_ & _ & <- & _).
      now destruct (Run n) as [[_ ?] ->].
    - destruct (Sets 0%N (proj2 Positive) 0) as (k & _ & Marked).
      destruct (Copy k) as (_ & _ & _ & _ & [[_ None]|(t & I & _)]); [now rewrite None in Marked|].
      set (i := (source (run' k) mod copies)%N) in I.
      destruct (Listed _ _ I) as ([Later _] & T & Only).
      assert (There : forall n, (source (run' n) mod copies = i)%N ->
        (source (run' (S n)) mod copies = i)%N /\
        existsb (has (run n)) (fins t) = false /\ marks (run' n) = term_marks t (run n)).
      { intros n E. destruct (Copy n) as (_ & _ & _ & _ & Cases).
        rewrite E, (proj2 (Run n)) in Cases.
        destruct Cases as [[? _]|(? & ->%Only & ?)]; [lia|easy]. }
      assert (Stays : forall n, k <= n -> (source (run' n) mod copies = i)%N)
        by (induction 1; [easy|now apply There]).
      apply terms_correct, Exists_exists. exists t. split; [easy|]. split; apply Forall_forall.
      + intros x X Often. destruct (Often k) as (n & (_ & Avoids & _)%Stays%There & Hit%has_iff).
        apply not_true_iff_false in Avoids. apply Avoids, existsb_exists; eauto.
      + intros x [j J]%In_nth_error n. specialize (Wide t T).
        assert (j < length (infs t)) by (apply nth_error_Some; congruence).
        destruct (Sets (N.of_nat j) ltac:(lia) (n + k)) as (n' & ? & Mark). exists n'.
        destruct (There n') as (_ & _ & E); [apply Stays; lia|]. rewrite E in Mark.
        apply filter_In in Mark as [_ Mark]. rewrite item_nth, Nat2N.id, J in Mark.
        split; [lia|now apply has_iff].
  Qed.

  Lemma copies_correct w : accepts A w <-> accepts with_copies w.
  Proof. split; [apply copies_accept|apply copies_accept_no_more]. Qed.
End Unfolding.

Definition longest (ts : list term) : N :=
  fold_right (fun t => N.max (N.of_nat (length (infs t)))) 1%N ts.

Definition unfolded (A : automaton) : automaton :=
  let ts := terms (acceptance A) in
  with_copies A (N.of_nat (S (length ts))) (longest ts) (numbered 1 ts).

Theorem unfolded_correct A w : accepts A w <-> accepts (unfolded A) w.
Proof.
  apply copies_correct; generalize (terms (acceptance A)) as ts.
  - intros ts i t [? I]%in_numbered_from. split; [|split; [eauto using item_in|]].
    + rewrite item_nth in I. enough (N.to_nat (i - 1) < length ts) by lia.
      apply nth_error_Some; congruence.
    + intros t' [_ ?]%in_numbered_from; congruence.
  - intros ts t [j J]%In_nth_error. exists (N.of_nat j + 1)%N. apply in_numbered_from.
    rewrite item_nth, N.add_sub, Nat2N.id. split; [lia|easy].
  - induction ts as [|s ts IH]; simpl; [easy|]. intros t [<-|?%IH]; lia.
  - split; [lia|]. induction ts; simpl; lia.
Qed.

(** * Any automaton as a Büchi automaton *)

(** A generalized Büchi automaton keeps its states, and only loses repetitions of an atom. *)
Definition generalized (A : automaton) : automaton :=
  if is_generalized_buchi (acceptance A)
  then {| states := states A; initial := initial A; edges := edges A;
          acceptance := every (rev (nodup atom_eq_dec (rev (atoms (acceptance A))))) |}
  else unfolded A.

Lemma generalized_correct A w : accepts A w <-> accepts (generalized A) w.
Proof.
  unfold generalized. destruct (is_generalized_buchi _) eqn:E; [|apply unfolded_correct].
  unfold accepts, is_accepting; simpl. setoid_rewrite (generalized_fulfilled _ _ E).
  setoid_rewrite every_fulfilled. setoid_rewrite <- in_rev. setoid_rewrite nodup_In.
  now setoid_rewrite <- in_rev.
Qed.

Lemma generalized_guards A e' : In e' (edges (generalized A)) ->
  exists e, In e (edges A) /\ guard e' = guard e.
Proof.
  unfold generalized. destruct (is_generalized_buchi _); [eauto|].
  intros (e & ? & Copy)%in_flat_map. exists e; split; [easy|].
  destruct Copy as [<-|([i t] & _ & Copy)%in_flat_map]; [easy|].
  destruct (existsb _ _); [easy|]. now destruct Copy as [<-|[<-|[]]].
Qed.

Definition as_buchi (satisfying : label -> list N) (A : automaton) : buchi :=
  spell satisfying (generalized A).

Theorem as_buchi_correct satisfying A (w : word) (v : nat -> N) :
  (forall i e, In e (edges A) -> In (v i) (satisfying (guard e)) <->
    satisfies (w i) (guard e) = true) ->
  accepts A w <-> recognizes (as_buchi satisfying A) v.
Proof.
  intro Agree. rewrite generalized_correct. apply spell_correct.
  - unfold generalized. destruct (is_generalized_buchi (acceptance A)); apply every_generalized.
  - intros i e' (e & ? & ->)%generalized_guards; auto.
Qed.
