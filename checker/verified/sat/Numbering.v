(** Numbers the variables of a formula in order of first occurrence, and its clauses from 1.
    If the clauses are true under some meaning of the variables, the numbered ones have a model. *)

From Coq Require Import List PArith Lia Classical.
From Verified Require Import Table Lrat.
Import ListNotations.

(** If all [premises] are true, then one of the [mixed] literals or of the [conclusions] is. A mixed
    literal is a variable with the value that makes it true. The three parts are in this order. *)
Record clause (V : Type) := { premises : list V; mixed : list (V * bool); conclusions : list V }.
Arguments Build_clause {V}.
Arguments premises {V}.
Arguments mixed {V}.
Arguments conclusions {V}.

Definition implies {V} (vs ws : list V) : clause V := Build_clause vs [] ws.

Definition mixed_true {V} (meaning : V -> Prop) (l : V * bool) : Prop :=
  if snd l then meaning (fst l) else ~ meaning (fst l).

Definition valid {V} (meaning : V -> Prop) (c : clause V) : Prop :=
  Forall meaning (premises c) ->
  Exists (mixed_true meaning) (mixed c) \/ Exists meaning (conclusions c).

Record numbering := { numbers : trie positive; unused : positive }.

Record numbered_formula := {
  names : numbering;
  clauses : database;
  next_id : positive;
  (** The clauses to come that the proof does not need, in increasing order. They are left out. *)
  needless : list positive }.

Definition no_clauses (needless : list positive) : numbered_formula :=
  {| names := {| numbers := Leaf; unused := 1 |}; clauses := Leaf; next_id := 1;
     needless := needless |}.

Section Numbering.
Context {V : Type} (key : V -> positive).

Definition number (s : numbering) (v : V) : numbering * positive :=
  let k := key v in
  match find (numbers s) k with
  | Some i => (s, i)
  | None => ({| numbers := store (numbers s) k (Some (unused s)); unused := Pos.succ (unused s) |},
             unused s)
  end.

Fixpoint number_all (sign : positive -> literal) (s : numbering) (vs : list V)
    (acc : list literal) :=
  match vs with
  | [] => (s, acc)
  | v :: vs => let (s, i) := number s v in number_all sign s vs (sign i :: acc)
  end.

Fixpoint number_mixed (s : numbering) (ls : list (V * bool)) (acc : list literal) :=
  match ls with
  | [] => (s, acc)
  | (v, value) :: ls =>
      let (s, i) := number s v in number_mixed s ls ((if value then xO i else xI i) :: acc)
  end.

Definition number_clause (s : numbering) (c : clause V) : numbering * list literal :=
  let (s, literals) := number_all xI s (premises c) [] in
  let (s, literals) := number_mixed s (mixed c) literals in
  number_all xO s (conclusions c) literals.

Definition is_needless (f : numbered_formula) : bool :=
  match needless f with id :: _ => Pos.eqb id (next_id f) | [] => false end.

(** A needless clause still numbers its variables, unless they are said to be [familiar]. *)
Definition add_clause (familiar : bool) (f : numbered_formula) (c : clause V) : numbered_formula :=
  if is_needless f then
    {| names := if familiar then names f else fst (number_clause (names f) c);
       clauses := clauses f; next_id := Pos.succ (next_id f); needless := tl (needless f) |}
  else
    let (s, literals) := number_clause (names f) c in
    {| names := s; clauses := store (clauses f) (next_id f) (Some literals);
       next_id := Pos.succ (next_id f); needless := needless f |}.

Definition add_clauses (familiar : bool) (f : numbered_formula) (cs : list (clause V)) :=
  fold_left (add_clause familiar) cs f.

Context (meaning : V -> Prop).
Hypothesis key_injective : forall v w, key v = key w -> v = w.

Definition agrees (val : valuation) (s : numbering) : Prop :=
  forall v i, find (numbers s) (key v) = Some i -> (val i <-> meaning v).

Definition consistent (s : numbering) : Prop :=
  (exists val, agrees val s) /\ forall k i, find (numbers s) k = Some i -> (i < unused s)%positive.

Lemma number_sound s v s' i : number s v = (s', i) -> consistent s ->
  consistent s' /\ forall val, agrees val s' -> agrees val s /\ (val i <-> meaning v).
Proof.
  unfold number. destruct (find (numbers s) (key v)) eqn:E; intros [= <- <-] C; [now auto|].
  destruct C as [[val A] Below]. split; [split|].
  - exists (fun j => if Pos.eqb j (unused s) then meaning v else val j).
    intros w j; simpl; rewrite find_store. destruct (Pos.eqb_spec (key v) (key w)) as [K|].
    + intros [= <-]. now rewrite Pos.eqb_refl, (key_injective _ _ K).
    + intro F. destruct (Pos.eqb_spec j (unused s)); [apply Below in F; lia|auto].
  - intros k j; simpl; rewrite find_store.
    destruct (Pos.eqb _ _); [intros [= <-]|intro F; apply Below in F]; lia.
  - intros val' A'; split; [intros w j F|]; apply A'; simpl; rewrite find_store.
    + destruct (Pos.eqb_spec (key v) (key w)); congruence.
    + now rewrite Pos.eqb_refl.
Qed.

Lemma number_all_sound sign vs : forall s acc s' all,
  number_all sign s vs acc = (s', all) -> consistent s ->
  consistent s' /\ incl acc all /\ forall val, agrees val s' ->
    agrees val s /\ forall v, In v vs -> exists i, In (sign i) all /\ (val i <-> meaning v).
Proof.
  induction vs as [|v vs IH]; simpl; intros s acc s' all E C.
  - injection E as <- <-. split; [easy|split; [apply incl_refl|easy]].
  - destruct (number s v) as [s1 i] eqn:E1. destruct (number_sound _ _ _ _ E1 C) as [C1 A1].
    destruct (IH _ _ _ _ E C1) as (C' & I & A'). apply incl_cons_inv in I as [Ii I].
    split; [easy|split; [easy|]]. intros val A. destruct (A' _ A) as [B All].
    destruct (A1 _ B). split; [easy|]. intros w [<-|]; eauto.
Qed.

Lemma number_mixed_sound ls : forall s acc s' all,
  number_mixed s ls acc = (s', all) -> consistent s ->
  consistent s' /\ incl acc all /\ forall val, agrees val s' ->
    agrees val s /\ (Exists (mixed_true meaning) ls -> clause_true val all).
Proof.
  induction ls as [|[v value] ls IH]; simpl; intros s acc s' all E C.
  - injection E as <- <-. split; [easy|split; [apply incl_refl|]]. now split; [|inversion 1].
  - destruct (number s v) as [s1 i] eqn:E1. destruct (number_sound _ _ _ _ E1 C) as [C1 A1].
    destruct (IH _ _ _ _ E C1) as (C' & I & A'). apply incl_cons_inv in I as [Ii I].
    split; [easy|split; [easy|]]. intros val [[]%A1 Later]%A'. split; [easy|].
    intros [Here|]%Exists_cons; [|auto]. eexists; split; [exact Ii|].
    unfold mixed_true in Here. destruct value; simpl in *; tauto.
Qed.

Definition faithful (f : numbered_formula) : Prop :=
  consistent (names f) /\ forall val, agrees val (names f) -> models val (clauses f).

Lemma no_clauses_faithful ids : faithful (no_clauses ids).
Proof.
  split; [split; [exists (fun _ => True)|]|intros val _]; intros k i; simpl; now rewrite find_leaf.
Qed.

Lemma number_clause_sound s c s' literals : number_clause s c = (s', literals) ->
  consistent s -> valid meaning c ->
  consistent s' /\ forall val, agrees val s' -> agrees val s /\ clause_true val literals.
Proof.
  unfold number_clause. destruct (number_all xI _ _ _) as [s1 negative] eqn:E1.
  destruct (number_mixed _ _ _) as [s2 both] eqn:E2. intros E3 C Valid.
  destruct (number_all_sound _ _ _ _ _ _ E1 C) as (C1 & _ & A1).
  destruct (number_mixed_sound _ _ _ _ _ E2 C1) as (C2 & I2 & A2).
  destruct (number_all_sound _ _ _ _ _ _ E3 C2) as (C3 & I3 & A3).
  split; [easy|]; simpl. intros val [[[B Neg]%A1 Mixed]%A2 Pos]%A3.
  split; [easy|]. apply NNPP; intro F.
  destruct Valid as [(l & ? & ?)%Mixed|(v & Iv & Mv)%Exists_exists].
  - apply Forall_forall; intros v Iv. destruct (Neg _ Iv) as (i & Ii & M).
    apply NNPP; intro; apply F; exists (xI i); split; [auto|simpl; tauto].
  - apply F; exists l; auto.
  - destruct (Pos _ Iv) as (i & Ii & M). apply F; exists (xO i); simpl; tauto.
Qed.

Lemma add_clause_faithful familiar f c :
  faithful f -> valid meaning c -> faithful (add_clause familiar f c).
Proof.
  intros [C D] Valid. unfold add_clause. destruct (number_clause _ c) as [s literals] eqn:E.
  destruct (number_clause_sound _ _ _ _ E C Valid) as [C' A].
  destruct (is_needless f); [destruct familiar|]; (split; [assumption|]); simpl; trivial;
    intros val []%A; auto using models_store.
Qed.

Lemma add_clauses_faithful familiar cs : Forall (valid meaning) cs ->
  forall f, faithful f -> faithful (add_clauses familiar f cs).
Proof. induction 1; simpl; auto using add_clause_faithful. Qed.

Theorem faithful_not_refuted f p : faithful f -> refutes (clauses f) p = true -> False.
Proof. intros [[[val A] _] D] R. exact (refutes_sound _ _ val R (D _ A)). Qed.

End Numbering.
