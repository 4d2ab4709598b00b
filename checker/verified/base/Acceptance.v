(** Acceptance conditions: how to compute with them, and what their truth depends on. *)

From Coq Require Import List NArith Bool Lia.
From Verified Require Import Statement Table.
Import ListNotations.

Lemma existsb_eqb x l : existsb (N.eqb x) l = true <-> In x l.
Proof.
  rewrite existsb_exists. split; [now intros (? & ? & ->%N.eqb_eq)|]. exists x.
  now rewrite N.eqb_refl.
Qed.

(** * Atoms *)

Definition atom_eq_dec (x y : atom) : {x = y} + {x <> y}.
Proof. decide equality; apply N.eq_dec. Defined.

Definition lists_atom (l : list atom) (x : atom) : bool :=
  if in_dec atom_eq_dec x l then true else false.

Lemma lists_atom_iff l x : lists_atom l x = true <-> In x l.
Proof. unfold lists_atom. now destruct (in_dec _ _ _). Qed.

Definition set_of (x : atom) : N := match x with Inside c | Outside c => c end.

(** A marking tells in which sets a transition lies. *)
Definition marking := N -> bool.

Definition hits (k : marking) (x : atom) : bool :=
  match x with Inside c => k c | Outside c => negb (k c) end.

Definition has (e : edge) : atom -> bool := hits (fun c => existsb (N.eqb c) (marks e)).

Lemma has_iff e x : has e x = true <-> lies_in e x.
Proof.
  destruct x; simpl; now rewrite <- existsb_eqb, ?negb_true_iff, ?not_true_iff_false.
Qed.

(** * The truth of a condition *)

Lemma fulfilled_ext (R R' : atom -> Prop) c :
  (forall x, In x (atoms c) -> R x <-> R' x) -> fulfilled R c <-> fulfilled R' c.
Proof.
  induction c; simpl; intro Same; [easy|auto|now rewrite Same by auto|..];
    now rewrite IHc1, IHc2 by auto using in_or_app.
Qed.

Fixpoint has_fin (c : condition) : bool :=
  match c with
  | Trivial _ | Inf _ => false
  | Fin _ => true
  | Conjunction c d | Disjunction c d => has_fin c || has_fin d
  end.

(** Without Fin, further atoms cannot spoil a condition. *)
Lemma fulfilled_more (R R' : atom -> Prop) c :
  has_fin c = false -> (forall x, R x -> R' x) -> fulfilled R c -> fulfilled R' c.
Proof.
  intros No More. induction c; simpl in *; rewrite ?orb_false_iff in No; try easy; intuition.
Qed.

(** The value of a condition, given that of each [Inf x] and of each [Fin x]. *)
Fixpoint evaluate (inf fin : atom -> bool) (c : condition) : bool :=
  match c with
  | Trivial value => value
  | Inf x => inf x
  | Fin x => fin x
  | Conjunction c d => evaluate inf fin c && evaluate inf fin d
  | Disjunction c d => evaluate inf fin c || evaluate inf fin d
  end.

(** Whether the condition has the [value] for every run that meets the atoms of [fin] finitely
    often, and those of [inf] infinitely often. *)
Definition decides (value : bool) (fin inf : list atom) (c : condition) : bool :=
  if value then evaluate (lists_atom inf) (lists_atom fin) c
  else negb (evaluate (fun x => negb (lists_atom fin x)) (fun x => negb (lists_atom inf x)) c).

Lemma decides_sound (R : atom -> Prop) value fin inf c :
  (forall x, In x fin -> ~ R x) -> (forall x, In x inf -> R x) -> decides value fin inf c = true ->
  if value then fulfilled R c else ~ fulfilled R c.
Proof.
  intros Rare Often. destruct value; simpl; induction c; simpl;
    rewrite ?negb_involutive, ?negb_andb, ?negb_orb, ?andb_true_iff, ?orb_true_iff, ?lists_atom_iff;
    intuition eauto. now subst.
Qed.

(** * Generalized Büchi conditions *)

Lemma generalized_fulfilled R c : is_generalized_buchi c = true ->
  fulfilled R c <-> forall x, In x (atoms c) -> R x.
Proof.
  induction c as [[]|x| |c IHc d IHd|]; try easy; simpl.
  - intuition (subst; auto).
  - intros [->%IHc ->%IHd]%andb_prop. setoid_rewrite in_app_iff. firstorder.
Qed.

Definition every (l : list atom) : condition :=
  fold_right (fun x => Conjunction (Inf x)) (Trivial true) l.

Lemma every_generalized l : is_generalized_buchi (every l) = true.
Proof. now induction l. Qed.

Lemma every_fulfilled R l : fulfilled R (every l) <-> forall x, In x l -> R x.
Proof. induction l; simpl; [easy|]. rewrite IHl. intuition (subst; auto). Qed.

Definition all_sets (count : N) : condition := every (map Inside (range count)).

Lemma all_sets_fulfilled R count :
  fulfilled R (all_sets count) <-> forall c, (c < count)%N -> R (Inside c).
Proof.
  unfold all_sets. rewrite every_fulfilled. split.
  - intros All c C. now apply All, in_map, in_range.
  - intros All ? (c & <- & ?%in_range)%in_map_iff; auto.
Qed.

(** * The condition C of a class *)

Definition buchi_rule : condition := Inf (Inside 0).

Definition rule_of (kind : class) : condition :=
  match allowed kind with
  | Buchi => buchi_rule
  | AtMost count => all_sets count
  | Exactly c => c
  end.

Definition buchi_class (kind : class) : bool :=
  match allowed kind with Buchi => true | _ => false end.

Lemma buchi_class_rule kind : buchi_class kind = true -> rule_of kind = buchi_rule.
Proof. unfold buchi_class, rule_of. now destruct (allowed kind). Qed.

Definition names_set (c : condition) (set : N) : bool := existsb (N.eqb set) (map set_of (atoms c)).
