(** What each variable says about a world, and tools for showing that clauses are true there. *)

From Coq Require Import List NArith Bool Lia Classical Setoid Morphisms.
From Verified Require Import Statement Table Buchi Omega Paths Numbering Manifest RingWords Rival.
From Verified Require Import Anchors Renaming Variables Sites Clauses Conditions Survey World.
From Verified Require Import Nearness.
Import ListNotations.

(** Every path on [u] from [s] ends in [q], and passes no mark. *)
Definition quiet (H : machine) (s : N) (u : list N) (q : N) : Prop :=
  forall q' b, path H s u q' b -> q' = q /\ b = false.

Section Meaning.
Context {sv} (W : world sv).
Notation H := (rival W).
Notation m := (document sv).
Notation st := (state W).

Definition meaning (v : variable) : Prop :=
  match v with
  | V_t p a q => exists b, H (st p) a (st q) b
  | V_m p a q => H (st p) a (st q) true
  | V_f p => exists a s, H (st p) a s true
  | V_R u q => reaches H u (st q)
  | V_r u a p q => reaches H u (st p) /\ exists b, H (st p) a (st q) b
  | V_X K q => exists w, words_of m K w /\ wins H (st q) w
  | V_into a k p => exists b, H (st p) a (pick W k) b
  | V_e x p q => toward H 0 x (st p) (st q)
  | V_alpha k q => pick W k = st q
  | V_Z i k q => forall w, accepts_from (pattern_arc m i) k w -> wins H (st q) w
  | V_progress _ c x s y q => nearer H c y (st q) x (st s)
  | V_Y _ K s j K' q => exists u, path (linking m) K u K' j /\ path H (st s) u (st q) true
  | V_recur _ K s K' q => exists u, path (linking m) K u K' true /\ quiet H (st s) u (st q)
  | V_O p => (p < N.of_nat (length (ring m (circuits W))))%N
  | V_L p a => exists s, item (ring m (circuits W)) p = Some (s, [a])
  | V_C a b i => forall j p q, (j < i)%N ->
      item (distinct_pairs (range (states_of_rival m))) j = Some (p, q) ->
      (exists c, H (st p) a (st q) c) -> exists c, H (st p) b (st q) c
  | V_state_in c p => exists a s k, moves H (st p) a s k /\ k c = true
  | V_letter_in c p a => exists s k, moves H (st p) a s k /\ k c = true
  | V_edge_in c p a q => exists k, moves H (st p) a (st q) k /\ k c = true
  | V_toward c x p q => toward H c x (st p) (st q)
  | V_loop _ K s fin met K' q => exists u l, path (linking m) K u K' true /\
      trail H (st s) u (st q) l /\
      (forall x, In x fin -> ~ met_in l x) /\ (forall x, In x met -> met_in l x)
  end.

Definition all_true (f : formula) : Prop := Forall (valid meaning) f.

Definition numbers : list N := range (states_of_rival m).

Lemma numbered_state s : (s < states_of_rival m)%N -> exists q, In q numbers /\ st q = s.
Proof. intros (q & Q%in_range & E)%(onto (renaming W)); eauto. Qed.

Lemma numbered_target p a s b : H p a s b -> exists q, In q numbers /\ st q = s.
Proof. intro; eapply numbered_state, (target_below (fitting W)); eassumption. Qed.

Lemma numbered_reached u s : reaches H u s -> exists q, In q numbers /\ st q = s.
Proof. intro; eapply numbered_state, (reaches_below (fitting W)); eassumption. Qed.

Lemma meaning_lasso x q : meaning (V_X (AtWord x) q) <-> wins H (st q) (spell x).
Proof. split; [intros (w & E & A); simpl in E; now rewrite <- E|now exists (spell x)]. Qed.

Lemma meaning_mark p a q b : H (st p) a (st q) b ->
  meaning (mark (kind sv) p a q) <-> H (st p) a (st q) true.
Proof.
  intro Step. unfold mark. destruct (state_based _) eqn:E; [|easy]. split; [|simpl; eauto].
  intros (a' & s & M). now rewrite (uniform_marks (fitting W) E _ _ _ _ _ _ M Step) in Step.
Qed.

Fixpoint supposing (vs : list variable) (goal : Prop) : Prop :=
  match vs with [] => goal | v :: vs => meaning v -> supposing vs goal end.

Lemma true_nil : all_true [].
Proof. constructor. Qed.

Lemma true_cons vs ws f : supposing vs (Exists meaning ws) -> all_true f ->
  all_true ((vs ==> ws) :: f).
Proof.
  intros S F; constructor; [|easy]. intro P; right. simpl in *. induction P; simpl in S; auto.
Qed.

Lemma true_mixed vs ls ws f :
  supposing vs (Forall (fun l => ~ mixed_true meaning l) ls -> Exists meaning ws) ->
  all_true f -> all_true (Build_clause vs ls ws :: f).
Proof.
  intros S F; constructor; [|easy]. intro P; simpl in *. induction P; simpl in S; [|auto].
  rewrite Forall_Exists_neg in S. tauto.
Qed.

Lemma true_app f g : all_true f -> all_true g -> all_true (f ++ g).
Proof. intros; now apply Forall_app. Qed.

Lemma true_each {A} (l : list A) f : (forall x, In x l -> all_true (f x)) ->
  all_true (flat_map f l).
Proof. intro; now apply Forall_flat_map, Forall_forall. Qed.

Lemma true_when c f : (c = true -> all_true f) -> all_true (when c f).
Proof. destruct c; [auto|constructor]. Qed.

Lemma one_of {A} (v : A -> variable) l x : In x l -> meaning (v x) -> Exists meaning (map v l).
Proof. intros; apply Exists_exists; eauto using in_map. Qed.

End Meaning.

(** Leaves one goal for each clause of a formula. *)
Ltac clauses :=
  repeat lazymatch goal with
  | |- all_true _ [] => apply true_nil
  | |- all_true _ (Build_clause _ _ _ :: _) => apply true_mixed; [cbn [supposing]|]
  | |- all_true _ (_ :: _) => apply true_cons; [cbn [supposing]|]
  | |- all_true _ (_ ++ _) => apply true_app
  | |- all_true _ (flat_map _ _) => apply true_each; intros ? ?
  | |- all_true _ (when _ _) => apply true_when; intro
  end.

Lemma true_at_most_one {sv} (W : world sv) l v :
  (forall p q, meaning W (v p) -> meaning W (v q) -> state W p = state W q) ->
  all_true W (at_most_one l v).
Proof.
  intro One. apply true_each; intros p _. apply true_each; intros q _.
  apply true_when; intros L%N.ltb_lt.
  clauses. intros P Q. pose proof (one_to_one (renaming W) _ _ (One _ _ P Q)). lia.
Qed.

Lemma true_apart {sv} (W : world sv) l v w :
  (forall q, meaning W (v q) -> meaning W (w q) -> False) -> all_true W (apart l v w).
Proof. intro Apart; unfold apart; clauses. intros; exfalso; eauto. Qed.

Lemma true_entails {sv} (W : world sv) l v w :
  (forall q, meaning W (v q) -> meaning W (w q)) -> all_true W (entails l v w).
Proof. intro Entails; unfold entails; clauses. auto. Qed.
