(** Moves towards an acceptance set: the distance d of docs/formula-acceptance.md. The chosen moves
    of a Büchi automaton are those towards its one set. *)

From Coq Require Import List NArith Arith Lia Classical.
From Verified Require Import Statement Acceptance Omega Manifest RingWords Machine.
Import ListNotations.

Section Nearness.
Context (H : machine) (c : N).

(** Every accepting run meets the set. *)
Definition demands : Prop := forall R, fulfilled R (rule H) -> R (Inside c).

(** An accepting run on [x] from [p] is in the set after [d] transitions. *)
Definition meets_after (d : nat) (x : ring_word) (p : N) : Prop :=
  exists m, runs H p (spell x) m /\ fulfilled (met_often m) (rule H) /\ m d c = true.

(** [q] is nearer to the set on [y] than [p] is on [x]: d(c,y,q) < d(c,x,p). *)
Definition nearer (y : ring_word) (q : N) (x : ring_word) (p : N) : Prop :=
  (exists d, meets_after d x p) /\
  forall d, meets_after d x p -> exists j, j < d /\ meets_after j y q.

Lemma nearer_trans z r y q x p : nearer z r y q -> nearer y q x p -> nearer z r x p.
Proof.
  intros [_ A] [X B]; split; [easy|]. intros k (j & ? & (i & ? & ?)%A)%B.
  exists i; split; [lia|easy].
Qed.

Lemma nearer_irreflexive x p : ~ nearer x p x p.
Proof.
  intros [[k K] Less]. induction k as [k IH] using lt_wf_ind.
  destruct (Less k K) as (j & ? & ?); eauto.
Qed.

(** An accepting run on [x] begins with a move from [p] to [q]. If the condition demands the set,
    then the move is in it, or comes nearer to it. *)
Definition toward (x : ring_word) (p q : N) : Prop :=
  exists k, moves H p (first x) q k /\ wins H q (spell (rest x)) /\
    (demands -> k c = true \/ nearer (rest x) q x p).

Lemma toward_goes x p q : toward x p q -> exists b, H p (first x) q b.
Proof. intros (k & ?%moves_goes & _); eauto. Qed.

(** Take the first move of a run that comes to the set soonest. *)
Lemma toward_exists x p : wins H p (spell x) -> exists q, toward x p q.
Proof.
  intro Wins. destruct (classic demands) as [Demanded|].
  2: { rewrite spell_first in Wins. apply wins_step in Wins as (q & b & (k & ? & _) & ?).
       now exists q, k. }
  assert (exists d, meets_after d x p) as [d D].
  { destruct Wins as (m & R & Fulfilled), (Demanded _ Fulfilled 0) as (d & _ & ?). now exists d, m.
    }
  induction d as [d IH] using lt_wf_ind.
  destruct (classic (exists j, j < d /\ meets_after j x p)) as [(j & ? & ?)|Least]; [eauto|].
  pose proof D as (m & R%(runs_same _ _ _ _ _ (spell_first x)) & Fulfilled%fulfilled_tail & Met).
  apply runs_step in R as (q & Step & R). exists q, (m 0). split; [easy|split; [eexists; eauto|]].
  intros _. destruct d as [|d]; [auto|right]. split; [eauto|]. intros j J. exists d.
  split; [|eexists; eauto]. apply NNPP; intro. apply Least; exists j; split; [lia|easy].
Qed.

End Nearness.
