(** Anchors. Each kind picks a state of H if its condition holds, and the picked state has the
    words that the anchor's sets In, Loop, Round and Out promise. *)

From Coq Require Import List NArith Arith Bool Lia Classical Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Regular Manifest RingWords Rival.
From Verified Require Import Tours Circuits Cuts.
Import ListNotations.

Definition states_of_rival (m : manifest) : N := N.pred (lower_bound m).

Definition tour_at (m : manifest) (t : N) : tour :=
  match item (tours m) t with Some x => x | None => Build_tour [] [] 0 [] end.

Definition leg_at (m : manifest) (t j : N) : list N :=
  match item (legs (tour_at m t)) j with Some w => w | None => [] end.

Definition has_item {A} (l : list A) (k : N) : bool := if item l k then true else false.

Record profile := {
  ins : regular; loops : option regular; rounds : option regular;
  out_stem : regular; out_period : regular }.

Definition tour_profile (t : tour) (round : regular) : profile :=
  {| ins := Then (approach t) round;
     loops := Some (if nonempty (tour_rest t) then rest_words t else round); rounds := Some round;
     out_stem := Epsilon; out_period := round |}.

Definition profile_of (m : manifest) (a : anchor) : profile :=
  match a with
  | PointAnchor u x =>
      {| ins := exactly u; loops := None; rounds := None;
         out_stem := exactly (head x); out_period := exactly (period x) |}
  | CycleAnchor u v c =>
      {| ins := Then (exactly u) (powers v c); loops := Some (powers v c);
         rounds := Some (powers v c); out_stem := Epsilon; out_period := exactly v |}
  | PumpAnchor u v c x =>
      {| ins := Then (exactly u) (powers v c); loops := Some (powers v c); rounds := None;
         out_stem := Then (powers v c) (exactly (head x)); out_period := exactly (period x) |}
  | StopAnchor t j =>
      let T := tour_at m t in tour_profile T (Then (leg_words T (leg_at m t j)) (all_legs T))
  | StartAnchor t => tour_profile (tour_at m t) (all_legs (tour_at m t))
  | PeakAnchor u v c =>
      let rotations := any_cut v (fun x y => powers (y ++ x) c) in
      {| ins := Then (exactly u) (any_cut v (fun x y => Then (exactly x) (powers (y ++ x) c)));
         loops := Some rotations; rounds := Some rotations;
         out_stem := any_cut v (fun _ y => exactly y); out_period := exactly v |}
  end.

(** The condition of an anchor. [is_good u x] tells whether [u] followed by [x] is a good word. *)
Definition anchor_ok (m : manifest) (is_good : list N -> ring_word -> bool) (a : anchor) : bool :=
  match a with
  | PointAnchor u x => nonempty (period x) && is_good u x
  | CycleAnchor u v _ | PeakAnchor u v _ => nonempty v && is_good u {| head := []; period := v |}
  | PumpAnchor u v _ x =>
      nonempty v && nonempty (period x) && is_good (u ++ power v (N.to_nat (states_of_rival m))) x
  | StopAnchor t j => has_item (tours m) t && has_item (legs (tour_at m t)) j
  | StartAnchor t => has_item (tours m) t
  end.

Section Anchors.
Context (m : manifest) (H : machine) (circuits : N -> circuit).

(** What is known of the state [s] that an anchor picks. *)
Definition picks (a : anchor) (s : N) : Prop :=
  match a with
  | PointAnchor u x => period x <> [] /\ reaches H u s /\ wins H s (spell x)
  | CycleAnchor u v _ =>
      (exists i, reaches H (u ++ power v i) s) /\ (exists j, round H s (power v (S j))) /\
      forall a, rule H = buchi_rule -> v = [a] -> exists q, H s a q true
  | PumpAnchor u v c x => v <> [] /\ period x <> [] /\ exists y1 y2 y3,
      matches (powers v c) y1 /\ matches (powers v c) y2 /\ matches (powers v c) y3 /\
      reaches H (u ++ y1) s /\ leads H s y2 s /\ wins H s (y3 +> spell x)
  | StopAnchor t j => has_item (tours m) t = true /\ In (s, leg_at m t j) (circuits t)
  | StartAnchor t => has_item (tours m) t = true /\ s = first_state (circuits t) 0
  | PeakAnchor u v _ => exists x y, v = x ++ y /\ y <> [] /\
      (exists i, reaches H (u ++ x ++ power (y ++ x) i) s) /\
      (exists j, round H s (power (y ++ x) (S j))) /\
      (rule H = buchi_rule -> exists a q, H s a q true)
  end.

Definition circuits_fixed : Prop := forall t, has_item (tours m) t = true ->
  is_circuit (tour_at m t) H (circuits t) /\ has_every_leg (tour_at m t) (circuits t).

Hypothesis Fixed : circuits_fixed.

Lemma power_of_letter a k : forall u v, power [a] k = u ++ v -> exists i j,
  u = power [a] i /\ v = power [a] j.
Proof.
  induction k as [|k IH]; intros [|b u] v E; try easy;
    [now exists 0, 0|now exists 0, (S k)|].
  injection E as <- (i & j & -> & ->)%IH. now exists (S i), j.
Qed.

(** On a Büchi loop of one letter, the source of the marked transition can be picked instead. *)
Lemma cycle_pick u v c s i j : reaches H (u ++ power v i) s -> round H s (power v (S j)) ->
  exists s', picks (CycleAnchor u v c) s'.
Proof.
  intros R P. destruct (classic (rule H = buchi_rule)) as [IsBuchi|];
    [destruct v as [|a [|b v]]|]; try (exists s; repeat split; eauto; easy).
  apply (round_marked _ _ _ IsBuchi), path_at_mark in P
    as (x & q & b & q' & y & E & [d X] & Mark & [e Y]).
  apply power_of_letter in E as (k & [|l] & -> & E); [easy|]. injection E as -> ->.
  exists q; repeat split.
  - exists (i + k). rewrite power_add, app_assoc. apply reaches_app with s; [easy|now exists d].
  - exists (l + k). apply marked_round. cbn [power]. rewrite power_add.
    exact (path_cons _ _ _ _ _ _ _ _ Mark (path_app _ _ _ _ _ _ _ _ Y X)).
  - intros ? _ [= <-]; eauto.
Qed.

(** On any Büchi loop, that source is on a loop of one of the word's rotations. *)
Lemma peak_pick u v c s i j : v <> [] -> reaches H (u ++ power v i) s ->
  round H s (power v (S j)) -> exists s', picks (PeakAnchor u v c) s'.
Proof.
  intros Ne R P. destruct (classic (rule H = buchi_rule)) as [IsBuchi|Other].
  - apply (round_marked _ _ _ IsBuchi), path_at_mark in P
      as (before & q & b & q' & later & E & [d X] & Mark & [e Y]).
    apply power_at_letter in E as (x & y & k & l & -> & -> & ->).
    exists q, x, (b :: y). do 2 (split; [easy|]). split; [|split; [|eauto]].
    + exists (i + k). rewrite <- power_rotated, power_add, <- app_assoc, (app_assoc u).
      apply reaches_app with s; [easy|now exists d].
    + exists (l + k). apply marked_round. cbn [power].
      rewrite <- app_assoc, <- power_rotated, power_add, <- app_assoc, app_assoc.
      exact (path_cons _ _ _ _ _ _ _ _ Mark (path_app _ _ _ _ _ _ _ _ Y X)).
  - exists s, [], v. rewrite app_nil_r. do 2 (split; [easy|]).
    split; [now exists i|split; [now exists j|easy]].
Qed.

Theorem pick_exists kind is_good a : fits kind (states_of_rival m) H ->
  (forall u x, is_good u x = true -> takes H (u +> spell x)) ->
  anchor_ok m is_good a = true -> exists s, picks a s.
Proof.
  intros F Good; destruct a as [u x|u v c|u v c x|t j|t|u v c]; cbn [anchor_ok]; rewrite ?andb_true_iff.
  - intros [Ne%nonempty_true (s & ?)%Good%takes_prepend]. now exists s.
  - intros [Ne%nonempty_true (p & R & A)%Good%takes_prepend].
    apply (recurring F) in A as (s & i & j & L & P); eauto using (reaches_below F).
    eauto using cycle_pick, reaches_app.
  - intros [[?%nonempty_true ?%nonempty_true] (q & R & A)%Good%takes_prepend].
    apply reaches_split in R as (p & R & b & P).
    apply (pumping F v c) in P as (s & y1 & y2 & y3 & d & e & ? & ? & ? & P1 & L & P3 & _);
      [|exact (reaches_below F _ _ R)].
    exists s; repeat split; trivial. exists y1, y2, y3; repeat split; trivial.
    + apply reaches_app with p; [easy|now exists d].
    + apply wins_prepend. exists q; split; [now exists e|easy].
  - intros [T J]. destruct (proj2 (Fixed t T) (leg_at m t j)) as [s I]; [|now exists s].
    unfold has_item, leg_at in *. destruct (item (legs _) j) eqn:E; [|easy]. eauto using item_in.
  - now exists (first_state (circuits t) 0).
  - intros [Ne%nonempty_true (p & R & A)%Good%takes_prepend].
    apply (recurring F) in A as (s & i & j & L & P); eauto using (reaches_below F).
    eauto using peak_pick, reaches_app.
Qed.

Record promises (P : profile) (s : N) : Prop := {
  in_word : exists u, matches (ins P) u /\ reaches H u s;
  loop_word : forall r, loops P = Some r -> exists v, matches r v /\ v <> [] /\ leads H s v s;
  round_word : forall r, rounds P = Some r -> exists v, matches r v /\ round H s v;
  out_word : exists w, lassos (out_stem P) (out_period P) w /\ wins H s w }.

Lemma tour_promises t c words s v : is_circuit t H c -> on_circuit t H c s -> resting t H s ->
  matches words v -> path H s v s true -> promises (tour_profile t words) s.
Proof.
  intros C On (x & X & L) V P. pose proof (marked_path_nonempty _ _ _ _ P) as Ne. split; simpl.
  - destruct (approach_circuit _ _ _ C _ On) as (u & U & R). exists (u ++ v).
    split; [now apply match_then|]. apply reaches_app with s; [easy|now exists true].
  - intros r [= <-]. destruct (nonempty _) eqn:E.
    + exists x; repeat split; trivial. eapply powers_nonempty; [apply nonempty_true, E|exact X].
    + exists v; repeat split; trivial. now exists true.
  - intros r [= <-]; eauto using marked_round.
  - exists (omega v). split; [|now apply loop_wins].
    exists [], v; repeat split; auto using matches.
Qed.

Theorem picks_promises a s : picks a s -> promises (profile_of m a) s.
Proof.
  destruct a as [u x|u v c|u v c x|t j|t|u v c]; cbn [picks profile_of].
  - intros (Ne & R & A). split; simpl; try easy; [eauto using match_exactly|].
    exists (spell x). split; [|easy]. exists (head x), (period x); repeat split;
      auto using match_exactly.
  - intros ([i R] & [j P] & _). pose proof (proj1 P) as Ne.
    pose proof (round_repeated _ _ _ _ (N.to_nat c) P) as Long.
    assert (K : N.to_nat c < S (N.to_nat c) * S j) by nia. set (k := _ * _) in *.
    split; cbn [ins loops rounds out_stem out_period].
    + exists (u ++ power v (i + k)).
      split; [apply match_then; [apply match_exactly|apply match_powers; lia]|].
      rewrite power_add, app_assoc. apply reaches_app with s; auto using round_leads.
    + intros r [= <-]. exists (power v k). split; [now apply match_powers|].
      split; [apply Long|now apply round_leads].
    + intros r [= <-]; eauto using match_powers.
    + exists (omega v). split; [|rewrite <- (omega_power _ _ Ne); now apply round_wins].
      exists [], v; repeat split; auto using matches, match_exactly.
      intros ->. apply Ne, length_zero_iff_nil. rewrite power_length; simpl; lia.
  - intros (Nv & Nx & y1 & y2 & y3 & Y1 & Y2 & Y3 & R & L & A).
    split; cbn [ins loops rounds out_stem out_period]; try easy.
    + eauto using match_then, match_exactly.
    + intros r [= <-]; eauto using powers_nonempty.
    + exists (y3 +> spell x). split; [|easy]. exists (y3 ++ head x), (period x).
      rewrite prepend_app. repeat split; auto using match_then, match_exactly.
  - intros [[C Every]%Fixed I].
    destruct (circuit_hop _ _ _ C _ _ I) as (q & b & On & (_ & Rest & x & X & Px) & On').
    destruct (all_legs_between _ _ _ C q s Every On' On) as (y & Y & Py).
    apply tour_promises with (circuits t) (x ++ y); trivial; [now apply match_then|].
    rewrite <- (orb_true_r b). eauto using path_app.
  - intros [[C Every]%Fixed ->]. pose proof (first_on_circuit (tour_at m t) H (circuits t)) as On.
    destruct (all_legs_between _ _ _ C _ _ Every On On) as (y & Y & Py).
    apply tour_promises with (circuits t) y; trivial.
    destruct C as (q0 & w & q1 & l & -> & Hop & _). apply Hop.
  - intros (x & y & -> & Ne & [i R] & [j P] & _).
    pose proof (round_repeated _ _ _ _ (N.to_nat c) P) as Long.
    assert (K : N.to_nat c < S (N.to_nat c) * S j) by nia. set (k := _ * _) in *.
    assert (Rotation : matches (any_cut (x ++ y) (fun x y => powers (y ++ x) c)) (power (y ++ x) k))
      by now apply match_cut, match_powers.
    split; cbn [ins loops rounds out_stem out_period].
    + exists (u ++ x ++ power (y ++ x) (i + k)). split.
      * apply match_then, match_cut, match_then, match_powers; auto using match_exactly; lia.
      * rewrite power_add, (app_assoc x), app_assoc. apply reaches_app with s; auto using round_leads.
    + intros r [= <-]. exists (power (y ++ x) k).
      split; [easy|split; [apply Long|now apply round_leads]].
    + intros r [= <-]; eauto.
    + exists (omega (y ++ x)).
      split; [|rewrite <- (omega_power _ _ (proj1 P)); now apply round_wins].
      exists y, (x ++ y). split; [now apply match_cut, match_exactly|].
      split; [apply match_exactly|split; [now destruct x|apply omega_rotated]].
Qed.

End Anchors.
