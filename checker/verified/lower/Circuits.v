(** What follows from a circuit: the words that lead to it and round it, and that it has every leg
    without which the language rejects. *)

From Coq Require Import List NArith Arith Bool Lia Classical Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Regular Manifest Rival Tours.
Import ListNotations.

Definition other_legs (t : tour) (w : list N) := filter (fun v => negb (same_list v w)) (legs t).

Definition has_every_leg (t : tour) (c : circuit) : Prop :=
  forall w, In w (legs t) -> exists s, In (s, w) c.

Definition first_state (c : circuit) (otherwise : N) : N :=
  match c with (s, _) :: _ => s | [] => otherwise end.

Definition is_letter_tour (t : tour) : bool :=
  same_list (tour_rest t) [] && forallb (fun w => length w =? 1) (legs t).

Section Circuits.
Context (t : tour) (H : machine).

Lemma match_any_leg ws w v : In w ws -> matches (leg_words t w) v -> matches (any_leg t ws) v.
Proof. induction ws; [easy|]. intros [->|I] M; [apply match_left|apply match_right]; auto. Qed.

Lemma walk_hop p l r s w : walk t H p l r -> In (s, w) l ->
  exists q b, linked t H p s /\ hop t H s w q b /\ linked t H q r.
Proof.
  intros W (l1 & l2 & ->)%in_split. apply walk_split in W as [W1 W2]. inversion W2; subst.
  unfold linked; eauto 7.
Qed.

Lemma walk_legs p l r : walk t H p l r -> incl (map snd l) (legs t).
Proof. induction 1 as [|? ? ? ? ? ? [? _]]; [easy|now apply incl_cons]. Qed.

Definition perhaps (r : regular) (v : list N) : Prop := v = [] \/ matches r v.

Lemma walk_words ws p l q : walk t H p l q -> incl (map snd l) ws ->
  exists v, perhaps (Plus (any_leg t ws)) v /\ leads H p v q.
Proof.
  induction 1 as [|p w q b l r (_ & _ & u & U & P) _ IH].
  - exists []; split; [now left|apply leads_nil].
  - intros [I (v & V & L)%IH]%incl_cons_inv. apply (match_any_leg _ _ _ I) in U.
    exists (u ++ v). split; [right|apply leads_app with q; [now exists b|easy]].
    destruct V as [->|]; [rewrite app_nil_r; now apply match_once|now apply match_more].
Qed.

(** Two walks with a marked hop between them. *)
Lemma marked_words ws p l q w q' l' r : walk t H p l q -> hop t H q w q' true -> walk t H q' l' r ->
  incl (map snd l) ws -> In w ws -> incl (map snd l') ws ->
  exists v, matches (Plus (any_leg t ws)) v /\ path H p v r true.
Proof.
  intros W (_ & _ & v & V & P) W' I Iw I'. apply (match_any_leg _ _ _ Iw), match_once in V.
  destruct (walk_words _ _ _ _ W I) as (x & X & b & Px).
  destruct (walk_words _ _ _ _ W' I') as (y & Y & c & Py). exists (x ++ v ++ y). split.
  - destruct X as [->|], Y as [->|]; simpl; rewrite ?app_nil_r; auto using plus_app.
  - replace true with (b || (true || c)) by apply orb_true_r. eauto using path_app.
Qed.

Context (c : circuit) (C : is_circuit t H c).

Definition on_circuit (s : N) : Prop :=
  linked t H (first_state c 0%N) s /\ linked t H s (first_state c 0%N).

Lemma first_on_circuit : on_circuit (first_state c 0%N).
Proof. split; apply linked_refl. Qed.

Lemma circuit_walk : walk t H (first_state c 0%N) c (first_state c 0%N).
Proof. destruct C as (q0 & w & q1 & l & -> & ? & ? & _); simpl; eauto using walk. Qed.

Lemma circuit_hop s w : In (s, w) c ->
  exists q b, on_circuit s /\ hop t H s w q b /\ on_circuit q.
Proof.
  intro I. destruct (walk_hop _ _ _ _ _ circuit_walk I) as (q & b & To & Hop & Back).
  exists q, b; unfold on_circuit; eauto 8 using linked_hop, linked_trans, linked_refl.
Qed.

Lemma some_legs_between p q : linked t H p (first_state c 0%N) -> on_circuit q ->
  exists v, matches (some_legs t) v /\ path H p v q true.
Proof.
  destruct C as (q0 & w & q1 & l & E & Hop & W & _). intros [l1 W1] [To _]. rewrite E in *.
  destruct (linked_trans t H q1 q0 q) as [l2 W2]; [now exists l|easy|].
  eapply marked_words; eauto using walk_legs. apply Hop.
Qed.

Lemma approach_circuit q : on_circuit q -> exists u, matches (approach t) u /\ reaches H u q.
Proof.
  intro On. destruct C as (q0 & w & q1 & l & E & _ & _ & _ & x & s & X & R & Link).
  destruct (some_legs_between s q) as (v & V & P); [now rewrite E|easy|].
  exists ((tour_stem t ++ x) ++ v).
  split; [apply match_then; auto using match_then, match_exactly|].
  apply reaches_app with s; [easy|now exists true].
Qed.

Lemma all_legs_between p q : has_every_leg t c -> on_circuit p -> on_circuit q ->
  exists v, matches (all_legs t) v /\ path H p v q true.
Proof.
  unfold has_every_leg, all_legs. intros Every P Q. revert p P.
  induction (legs t) as [|w ws IH]; intros p [_ P]; [now apply some_legs_between|].
  destruct (Every w) as (s & (s' & b & S & (_ & _ & y & Y & Py) & S')%circuit_hop); [now left|].
  destruct (some_legs_between p s P S) as (x & X & Px).
  destruct IH with s' as (z & Z & Pz); [simpl in Every; auto|easy|].
  exists (x ++ y ++ z). split; [now apply match_then, match_then|].
  exact (path_app _ _ _ _ _ _ _ _ Px (path_app _ _ _ _ _ _ _ _ Py Pz)).
Qed.

(** A circuit without the leg [w] would accept a word that avoids [w] from some time on. *)
Lemma every_leg :
  (forall w x, In w (legs t) -> lassos (approach t) (Plus (any_leg t (other_legs t w))) x ->
     ~ takes H x) -> has_every_leg t c.
Proof.
  intros Excluded w Leg. apply NNPP; intro Missing.
  assert (I : incl (map snd c) (other_legs t w)).
  { intros v I. apply filter_In. split; [exact (walk_legs _ _ _ circuit_walk _ I)|].
    destruct (same_list v w) eqn:E; [|easy]. apply same_list_eq in E as ->.
    apply in_map_iff in I as ([s v] & <- & I). destruct Missing; eauto. }
  destruct (approach_circuit _ first_on_circuit) as (u & U & R).
  destruct C as (q0 & w0 & q1 & l & E & Hop & W & _). rewrite E in I, R.
  apply incl_cons_inv in I as [I0 I].
  destruct (marked_words (other_legs t w) _ _ _ _ _ _ _ (walk_nil _ _ _) Hop W) as (v & V & P);
    [easy..|].
  apply (Excluded w (u +> omega v) Leg).
  - exists u, v; repeat split; eauto using marked_path_nonempty.
  - apply takes_prepend; eauto using loop_wins.
Qed.

Lemma circuit_leg_unique s w w' : In (s, w) c -> In (s, w') c -> w = w'.
Proof.
  destruct C as (_ & _ & _ & _ & _ & _ & _ & D & _). clear C.
  induction c as [|e l IH]; [easy|]. apply NoDup_cons_iff in D as [New D].
  intros [->|I] [E|I']; [congruence| |subst e|auto]; destruct New;
    [exact (in_map fst _ _ I')|exact (in_map fst _ _ I)].
Qed.

End Circuits.

(** In a letter tour a hop is one transition. *)
Lemma letter_hop t H p w q b : is_letter_tour t = true ->
  hop t H p w q b <-> In w (legs t) /\ exists a, w = [a] /\ H p a q b.
Proof.
  intros [E%same_list_eq Short]%andb_prop.
  assert (Rest : forall v, matches (rest_words t) v <-> v = []).
  { unfold rest_words; rewrite E. split; [apply powers_of_empty|intros ->].
    pose proof (match_powers [] (tour_power t) _ (Nat.lt_succ_diag_r _)) as M.
    now rewrite (powers_of_empty _ _ M) in M. }
  split.
  - intros (Leg & _ & v & (x & z & -> & ->%Rest & V)%then_inv & P). split; [easy|].
    apply then_inv in V as (v & y & -> & ->%exactly_inv & ->%Rest).
    apply (proj1 (forallb_forall _ _) Short) in Leg. destruct w as [|a [|]]; try easy.
    exists a; split; [easy|now apply path_one_inv].
  - intros (Leg & a & -> & Step). split; [easy|split].
    + exists []; split; [now apply Rest|apply leads_nil].
    + exists ([] ++ [a] ++ []). split; [|now apply path_one].
      apply match_then; [|apply match_then]; try apply Rest; auto using match_exactly.
Qed.
