(** The lower bound. If all conditions hold and the proof refutes the formula, there is no rival:
    it would give a world, in which every clause is true. *)

From Coq Require Import List NArith Bool.
From Verified Require Import Statement Table Lrat Numbering Manifest Anchors Variables Clauses.
From Verified Require Import Familiar Conditions Survey Exchange World Meaning.
From Verified Require Import RunFamilies DeterministicFamilies AnchorFamilies RingFamilies.
From Verified Require Import LoopFamily GreatestFamilies.

Theorem block_true {sv} (W : world sv) b B : block_ok sv B = true ->
  all_true W (block_clauses (kind sv) (document sv) (@numbers sv) b B).
Proof.
  intros [Allowed Holds]%andb_prop. revert Holds.
  destruct B; cbn [family_allowed] in Allowed; rewrite ?negb_true_iff in Allowed.
  - apply deterministic_true.
  - intros (A & K & _)%with_anchor_inv. exact (anchor_true W _ _ K).
  - intros (A & K & _)%with_anchor_inv. exact (order_true W _ _ K).
  - intros [_ (A & K & Ok)%with_anchor_inv]%andb_prop. exact (marked_true W _ _ Allowed K Ok).
  - intros [S (A & K & Ok)%with_anchor_inv]%andb_prop. exact (unmarked_true W _ _ S K Ok).
  - intros (A & K & (B & L & Ok)%with_anchor_inv)%with_anchor_inv.
    exact (true_picks_apart W _ _ (detour_apart W _ _ _ _ K L Ok)).
  - intros (A & K & (B & L & Ok)%with_anchor_inv)%with_anchor_inv.
    exact (true_picks_apart W _ _ (mix_apart W _ _ _ _ Allowed K L Ok)).
  - apply cross_true.
  - apply follow_true.
  - intros _; apply forward_true.
  - intros _; apply reach_true.
  - intros _; now apply step_true with 0%N.
  - intros _; now apply progress_true.
  - intros _; apply back_true.
  - intros _; cbn [block_clauses]. destruct (site_of K); [apply cycle_true|apply true_nil].
  - apply include_true.
  - intro D; now apply recur_true.
  - intros (A & K & (B & L & Ok)%with_anchor_inv)%with_anchor_inv.
    exact (true_picks_apart W _ _ (stops_apart W _ _ _ _ K L Ok)).
  - intros (A & K & (B & L & Ok)%with_anchor_inv)%with_anchor_inv.
    exact (true_picks_apart W _ _ (weave_apart W _ _ _ _ _ Allowed K L Ok)).
  - intros (A & K & (B & L & Ok)%with_anchor_inv)%with_anchor_inv.
    exact (true_picks_apart W _ _ (origin_apart W _ _ _ _ Allowed K L Ok)).
  - intros (A & K & Ok)%with_anchor_inv. exact (cuts_true W _ _ _ K Ok).
  - intros (A & K & Ok)%with_anchor_inv. exact (ring_true W _ _ _ K Ok).
  - apply exchange_true.
  - now apply shortcut_true.
  - apply sorted_true.
  - intros _; now apply step_true with c.
  - apply arrive_true.
  - intro Ok; cbn [block_clauses]. destruct (site_of K); [now apply loop_true|apply true_nil].
Qed.

(** The formula of a manifest in the numbering of DIMACS, but for the [needless] clauses. *)
Definition formula_of (kind : class) (m : manifest) (needless : list positive) : database :=
  let all := range (states_of_rival m) in
  let add f '(b, (B, familiar)) := add_clauses key familiar f (block_clauses kind m all b B) in
  clauses (fold_left add (numbered 0 (combine (blocks m) (familiar_blocks m)))
    (add_clauses key false (no_clauses needless) (start_clauses kind all))).

(** The clauses that a proof forgets in its first step are never stored. *)
Definition refutes_formula (kind : class) (m : manifest) (p : proof) : bool :=
  match p with
  | Forget ids rest => refutes (formula_of kind m ids) (rest tt)
  | _ => refutes (formula_of kind m nil) p
  end.

Theorem no_rival sv proof H : sound_survey sv ->
  (forall t, In t (tours (document sv)) -> tour_ok sv t = true) ->
  (forall a, In a (anchors (document sv)) -> anchor_ok (document sv) (is_good sv) a = true) ->
  (forall B, In B (blocks (document sv)) -> block_ok sv B = true) ->
  refutes_formula (kind sv) (document sv) proof = true -> ~ is_rival sv H.
Proof.
  intros S Tours Anchors Blocks Refuted [W]%(world_exists sv S Tours Anchors).
  enough (Never : forall ids p, refutes (formula_of (kind sv) (document sv) ids) p = true -> False)
    by (destruct proof; exact (Never _ _ Refuted)).
  intros ids p. apply (faithful_not_refuted key (meaning W)). set (listed := numbered 0 _).
  assert (Ok : forall b B familiar, In (b, (B, familiar)) listed -> block_ok sv B = true).
  { intros b B familiar I%in_numbered%item_in%in_combine_l; auto. }
  induction listed as [|[b [B familiar]] l IH] using rev_ind.
  - apply (add_clauses_faithful _ _ key_injective); [apply start_true|apply no_clauses_faithful].
  - rewrite fold_left_app. apply (add_clauses_faithful _ _ key_injective).
    + apply block_true, (Ok b _ familiar), in_elt.
    + apply IH; eauto using in_or_app.
Qed.
