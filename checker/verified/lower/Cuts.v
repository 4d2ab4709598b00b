(** The ways to cut a word v into x and a non-empty y, and the rotations y x that they give. *)

From Coq Require Import List NArith Setoid Morphisms.
From Verified Require Import Statement Omega Regular.
Import ListNotations.

(** The union of the sets [f x y], over all cuts of [v]. *)
Fixpoint any_cut (v : list N) (f : list N -> list N -> regular) : regular :=
  match v with
  | [] => Nothing
  | a :: y => Union (f [] v) (any_cut y (fun x => f (a :: x)))
  end.

Lemma match_cut x y w : y <> [] -> forall f, matches (f x y) w -> matches (any_cut (x ++ y) f) w.
Proof.
  intro Ne. induction x as [|a x IH]; intros f M; [destruct y; [easy|now apply match_left]|].
  now apply match_right, IH.
Qed.

(** Whether [test x y] holds for all cuts of [v]. *)
Fixpoint every_cut (v : list N) (test : list N -> list N -> bool) : bool :=
  match v with
  | [] => true
  | a :: y => test [] v && every_cut y (fun x => test (a :: x))
  end.

Lemma every_cut_sound x y : y <> [] ->
  forall test, every_cut (x ++ y) test = true -> test x y = true.
Proof.
  intro Ne. induction x as [|a x IH]; intro test; [destruct y; [easy|]|];
    intros [Here Later]%andb_prop; [easy|exact (IH _ Later)].
Qed.

Lemma power_rotated x y k : power (x ++ y) k ++ x = x ++ power (y ++ x) k.
Proof. induction k as [|k IH]; simpl; [now rewrite app_nil_r|now rewrite <- !app_assoc, IH]. Qed.

Lemma omega_rotated x y : omega (y ++ x) == y +> omega (x ++ y).
Proof.
  revert x. induction y as [|a y IH]; intro x; [now rewrite app_nil_r|].
  cbn [app]. rewrite omega_rotate, <- app_assoc, IH, <- app_assoc. now rewrite (prepend_cons a y).
Qed.

(** A letter of a power of [v] lies in one copy of [v]. *)
Lemma power_at_letter v b later n : forall before, power v n = before ++ b :: later ->
  exists x y k l, v = x ++ b :: y /\ before = power v k ++ x /\ later = y ++ power v l.
Proof.
  induction n as [|n IH]; intros before E; [now destruct before|].
  assert (Beyond : forall z, before = v ++ z -> power v n = z ++ b :: later ->
    exists x y k l, v = x ++ b :: y /\ before = power v k ++ x /\ later = y ++ power v l).
  { intros z -> (x & y & k & l & V & -> & ->)%IH. exists x, y, (S k), l.
    cbn [power]. now rewrite app_assoc. }
  apply app_eq_app in E as (z & [[V E]|[B E]]); [|eauto]. destruct z as [|a y].
  - apply (Beyond []); [now rewrite V, !app_nil_r|easy].
  - injection E as <- ->. now exists before, y, 0, n.
Qed.
