(** If there is a rival at all, then there is a [world]: a rival with a circuit for each tour, a
    pick for each anchor and a numbering of its states, all as the clauses suppose. They are fixed
    in this order: the ring and the letters, the other circuits, the picks, the numbering.
    Without anchors, the rival has the greatest transitions instead, for a numbering fixed beforehand. *)

From Coq Require Import List NArith Bool Lia Classical.
From Verified Require Import Statement Table Buchi Omega Manifest Rival Tours Circuits Anchors.
From Verified Require Import Renaming Clauses Conditions Survey Exchange Greatest.
Import ListNotations.
Open Scope N_scope.

Definition ring (m : manifest) (circuits : N -> circuit) : circuit :=
  match ring_tour m with Some t => circuits t | None => [] end.

Record world (sv : survey) := {
  rival : machine;
  circuits : N -> circuit;
  pick : N -> N;
  state : N -> N;
  surveyed : sound_survey sv;
  fitting : fits (kind sv) (states_of_rival (document sv)) rival;
  agreeing : agrees sv rival;
  circling : circuits_fixed (document sv) rival circuits;
  picking : forall k a, item (anchors (document sv)) k = Some a ->
    picks (document sv) rival circuits a (pick k);
  renaming : renames (states_of_rival (document sv)) state;
  pinning : forall p s w, item (ring (document sv) circuits) p = Some (s, w) ->
    p < states_of_rival (document sv) /\ state p = s;
  ordering : forall k a q, item (anchors (document sv)) k = Some a -> pick k = state (q + 1) ->
    q < N.of_nat (length (ring (document sv) circuits)) \/ exists l, l < k /\ pick l = state q;
  exchanging : all_in_order sv (ring (document sv) circuits);
  choosing : anchors (document sv) = [] -> begins rival (state 0) /\ is_greatest sv state rival }.
Arguments rival {sv}.
Arguments circuits {sv}.
Arguments pick {sv}.
Arguments state {sv}.
Arguments surveyed {sv}.
Arguments fitting {sv}.
Arguments agreeing {sv}.
Arguments circling {sv}.
Arguments picking {sv}.
Arguments renaming {sv}.
Arguments pinning {sv}.
Arguments ordering {sv}.
Arguments exchanging {sv}.
Arguments choosing {sv}.

Lemma choose_for_items {A B} (default : B) (l : list A) : forall P : N -> A -> B -> Prop,
  (forall k a, item l k = Some a -> exists y, P k a y) ->
  exists f, forall k a, item l k = Some a -> P k a (f k).
Proof.
  induction l as [|x l IH] using rev_ind; intros P Each; [now exists (fun _ => default)|].
  destruct (IH P) as [f F].
  { intros k a I. apply Each. rewrite item_nth in *. rewrite nth_error_app1; [easy|].
    apply nth_error_Some; congruence. }
  destruct (Each (N.of_nat (length l)) x) as [y Y].
  { now rewrite item_nth, Nat2N.id, nth_error_app2, PeanoNat.Nat.sub_diag. }
  exists (fun k => if k <? N.of_nat (length l) then f k else y).
  intros k a [[I K]|[-> ->]]%item_snoc; [rewrite (proj2 (N.ltb_lt _ _) K)|rewrite N.ltb_irrefl];
    auto.
Qed.

Lemma item_exists {A} (l : list A) k : k < N.of_nat (length l) -> exists x, item l k = Some x.
Proof.
  intro K. rewrite item_nth. destruct (nth_error _ _) eqn:E; [eauto|].
  apply nth_error_None in E; lia.
Qed.

Lemma ring_tour_anchor m t : ring_tour m = Some t -> In (StartAnchor t) (anchors m).
Proof.
  unfold ring_tour. induction (blocks m) as [|[] bs IH]; simpl; try easy.
  destruct (item _ _) as [[]|] eqn:E; try easy. intros [= <-]; eauto using item_in.
Qed.

Section World.
Context (sv : survey) (S : sound_survey sv).
Notation m := (document sv).
Hypothesis Tours : forall t, In t (tours m) -> tour_ok sv t = true.
Hypothesis Anchors : forall a, In a (anchors m) -> anchor_ok m (is_good sv) a = true.

Lemma listed_tour_ok t : has_item (tours m) t = true -> tour_ok sv (tour_at m t) = true.
Proof. unfold has_item, tour_at. destruct (item _ t) eqn:E; [eauto using item_in|easy]. Qed.

Lemma any_circuits H : is_rival sv H -> exists circuits, circuits_fixed m H circuits.
Proof.
  intros [F Agree].
  destruct (choose_for_items [] (tours m) (fun _ t c => is_circuit t H c /\ has_every_leg t c))
    as [f Each].
  - intros k t Ok%item_in%Tours. destruct (tour_sound S Agree t F Ok) as [[c C] Every]; eauto.
  - exists f; intro t. unfold has_item, tour_at. destruct (item _ t) eqn:E; [auto|easy].
Qed.

Lemma circuits_exist H0 : is_rival sv H0 -> exists H circuits,
  is_rival sv H /\ circuits_fixed m H circuits /\ all_in_order sv (ring m circuits).
Proof.
  intro R0. destruct (any_circuits _ R0) as [f0 Fixed0]. unfold ring.
  destruct (ring_tour m) as [t|] eqn:Ring.
  - pose proof (Anchors _ (ring_tour_anchor _ _ Ring)) as T. simpl in T.
    destruct (least_rival sv t S Ring _ _ R0 (proj1 (Fixed0 t T))) as (c & H & R & C & Order).
    destruct (any_circuits _ R) as [f Fixed]. exists H, (fun k => if k =? t then c else f k).
    rewrite N.eqb_refl. split; [easy|split; [|easy]]. intros k K.
    destruct (N.eqb_spec k t) as [->|]; [|auto]. split; [easy|].
    now apply (tour_sound S (proj2 R) _ (proj1 R) (listed_tour_ok t T)).
  - exists H0, f0. do 2 (split; [easy|]). now intros a b also _ p s.
Qed.

Lemma world_without_anchors H0 : anchors m = [] -> is_rival sv H0 -> inhabited (world sv).
Proof.
  intros None R0. destruct (some_initial (proj1 R0)) as [p P].
  pose proof (initial_below (proj1 R0) _ P) as Below.
  destruct (greatest_rival sv (swap 0 p) H0 (conj R0 P)) as (H & [R Initial] & Greatest).
  destruct (any_circuits _ R) as [cs Fixed].
  assert (Ring : ring m cs = []).
  { unfold ring. destruct (ring_tour m) eqn:E; [|easy]. apply ring_tour_anchor in E.
    now rewrite None in E. }
  destruct R as [F Agree]. constructor.
  apply (Build_world sv H cs (fun _ => 0) (swap 0 p)); rewrite ?Ring, ?None; try easy.
  apply (renames_swap _ (fun q => q)); [lia|easy|split; eauto].
Qed.

Theorem world_exists H0 : is_rival sv H0 -> inhabited (world sv).
Proof.
  destruct (classic (anchors m = [])) as [None|Some_anchor]; [now apply world_without_anchors|].
  intros (H & cs & [F Agree] & Fixed & Order)%circuits_exist.
  destruct (choose_for_items 0 (anchors m) (fun _ => picks m H cs)) as [pk Picks].
  { intros k a Ok%item_in%Anchors. exact (pick_exists _ _ _ Fixed _ _ _ F (takes_good Agree) Ok). }
  assert (Ring : NoDup (map fst (ring m cs)) /\
    forall s, In s (map fst (ring m cs)) -> s < states_of_rival m).
  { unfold ring. destruct (ring_tour m) as [t|] eqn:E; [|split; [constructor|easy]].
    destruct (Fixed t (Anchors _ (ring_tour_anchor _ _ E))) as [C _].
    split; [now destruct C as (? & ? & ? & ? & _ & _ & _ & ? & _)|].
    intros ? ([s w] & <- & (q & b & On & _)%(circuit_hop _ _ _ C))%in_map_iff.
    destruct (approach_circuit _ _ _ C _ On) as (u & _ & R). exact (reaches_below F _ _ R). }
  destruct (renaming_exists _ _ pk (N.of_nat (length (anchors m))) (proj1 Ring) (proj2 Ring))
    as (st & R & Pinned & Ordered).
  { intros k [a P%Picks%(picks_promises _ _ _ Fixed)]%item_exists.
    destruct P as [(u & _ & R) _ _ _]. exact (reaches_below F _ _ R). }
  constructor. apply (Build_world sv H cs pk st); trivial.
  - intros p s w I. apply Pinned. now rewrite item_map, I.
  - intros k a q K%item_below E. rewrite <- (map_length fst). eauto.
  - easy.
Qed.

End World.
