(** The variables of the formula, named as in docs/formula.md, and a different key for each. *)

From Coq Require Import List NArith.
From Verified Require Import Statement Manifest.

(** A lasso, or the state [s] of pattern [i]. *)
Inductive site := AtWord (x : ring_word) | AtPattern (i s : N).

(** Each block of the families progress, cycle, recur, arrive and loop has variables of its own.
    They name the block, and the site and the state [s] at which it starts. Those of a loop name the
    atoms that it has [met] in place of their number. *)
Inductive variable :=
| V_t (p a q : N)
| V_m (p a q : N)
| V_f (p : N)
| V_R (u : list N) (q : N)
| V_r (u : list N) (a p q : N)
| V_X (K : site) (q : N)
| V_into (a k p : N)
| V_e (x : ring_word) (p q : N)
| V_alpha (k q : N)
| V_Z (i k q : N)
| V_progress (block c : N) (x : ring_word) (s : N) (y : ring_word) (q : N)
| V_Y (block : N) (K : site) (s : N) (j : bool) (K' : site) (q : N)
| V_recur (block : N) (K : site) (s : N) (K' : site) (q : N)
| V_O (p : N)
| V_L (p a : N)
| V_C (a b i : N)
(** m(c,p,a,q), without the arguments on which it does not depend in the class. *)
| V_state_in (c p : N)
| V_letter_in (c p a : N)
| V_edge_in (c p a q : N)
| V_toward (c : N) (x : ring_word) (p q : N)
| V_loop (block : N) (K : site) (s : N) (fin met : list atom) (K' : site) (q : N).

(** Each [code] writes its argument in front of the bits [r], and no code starts another. *)
Fixpoint positive_code (p r : positive) : positive :=
  match p with
  | xH => xO r
  | xO p => xI (xO (positive_code p r))
  | xI p => xI (xI (positive_code p r))
  end.

Definition code (n : N) (r : positive) : positive :=
  match n with N0 => xO r | Npos p => xI (positive_code p r) end.

Fixpoint list_code (u : list N) (r : positive) : positive :=
  match u with nil => xO r | a :: u => xI (code a (list_code u r)) end.

Definition word_code (x : ring_word) r := list_code (head x) (list_code (period x) r).

Definition site_code (K : site) r :=
  match K with AtWord x => xO (word_code x r) | AtPattern i s => xI (code i (code s r)) end.

Definition bool_code (j : bool) r := if j then xI r else xO r.

Fixpoint atoms_code (l : list atom) (r : positive) : positive :=
  match l with
  | nil => xO r
  | Inside c :: l => xI (xI (code c (atoms_code l r)))
  | Outside c :: l => xI (xO (code c (atoms_code l r)))
  end.

Definition tag (v : variable) : N :=
  match v with
  | V_t _ _ _ => 0 | V_X _ _ => 1 | V_Y _ _ _ _ _ _ => 2 | V_e _ _ _ => 3 | V_m _ _ _ => 4
  | V_f _ => 5 | V_R _ _ => 6 | V_r _ _ _ _ => 7 | V_into _ _ _ => 8 | V_alpha _ _ => 9
  | V_Z _ _ _ => 10 | V_progress _ _ _ _ _ _ => 11 | V_recur _ _ _ _ _ => 12 | V_O _ => 13
  | V_L _ _ => 14 | V_state_in _ _ => 15 | V_letter_in _ _ _ => 16 | V_edge_in _ _ _ _ => 17
  | V_toward _ _ _ _ => 18 | V_loop _ _ _ _ _ _ _ => 19 | V_C _ _ _ => 20
  end.

Definition arguments (v : variable) : positive :=
  match v with
  | V_t a b c | V_m a b c | V_into a b c | V_Z a b c | V_letter_in a b c | V_C a b c =>
      code a (code b (code c 1))
  | V_f p | V_O p => code p 1
  | V_alpha a b | V_L a b | V_state_in a b => code a (code b 1)
  | V_edge_in c p a q => code c (code p (code a (code q 1)))
  | V_R u q => list_code u (code q 1)
  | V_r u a p q => list_code u (code a (code p (code q 1)))
  | V_X K q => site_code K (code q 1)
  | V_e x p q => word_code x (code p (code q 1))
  | V_toward c x p q => word_code x (code c (code p (code q 1)))
  | V_progress b c x s y q => word_code x (code s (code b (code c (word_code y (code q 1)))))
  | V_Y b K s j K' q => site_code K (code s (code b (bool_code j (site_code K' (code q 1)))))
  | V_recur b K s K' q => site_code K (code s (code b (site_code K' (code q 1))))
  | V_loop b K s fin met K' q =>
      site_code K (code s (code b (atoms_code fin (atoms_code met (site_code K' (code q 1))))))
  end.

Definition key (v : variable) : positive := code (tag v) (arguments v).

Definition decodable {A} (f : A -> positive -> positive) : Prop :=
  forall x y r s, f x r = f y s -> x = y /\ r = s.

Lemma positive_decodable : decodable positive_code.
Proof.
  intro p; induction p as [p IH|p IH|]; intros [q|q|] r s [= E]; auto;
    now apply IH in E as [-> ->].
Qed.

Lemma number_decodable : decodable code.
Proof. intros [|p] [|q] r s [= E]; auto. now apply positive_decodable in E as [-> ->]. Qed.

Lemma list_decodable : decodable list_code.
Proof.
  intro u; induction u as [|a u IH]; intros [|b v] r s [= E]; auto.
  now apply number_decodable in E as [-> [-> ->]%IH].
Qed.

Lemma word_decodable : decodable word_code.
Proof. intros [] [] r s [E [F ->]%list_decodable]%list_decodable; simpl in *; now subst. Qed.

Lemma site_decodable : decodable site_code.
Proof.
  intros [] [] r r' [= E]; [now apply word_decodable in E as [-> ->]|].
  now apply number_decodable in E as [-> [-> ->]%number_decodable].
Qed.

Lemma bool_decodable : decodable bool_code.
Proof. now intros [] [] r s [= ->]. Qed.

Lemma atoms_decodable : decodable atoms_code.
Proof.
  intro l; induction l as [|[] l IH]; intros [|[] l'] r s [= E]; auto;
    now apply number_decodable in E as [-> [-> ->]%IH].
Qed.

Theorem key_injective v w : key v = key w -> v = w.
Proof.
  intros [Tag E]%number_decodable. destruct v, w; try discriminate Tag; cbn [arguments] in E;
    repeat match type of E with
    | code _ _ = _ => apply number_decodable in E as [-> E]
    | list_code _ _ = _ => apply list_decodable in E as [-> E]
    | word_code _ _ = _ => apply word_decodable in E as [-> E]
    | site_code _ _ = _ => apply site_decodable in E as [-> E]
    | bool_code _ _ = _ => apply bool_decodable in E as [-> E]
    | atoms_code _ _ = _ => apply atoms_decodable in E as [-> E]
    end; reflexivity.
Qed.

Definition same_site (K K' : site) : bool := Pos.eqb (site_code K 1) (site_code K' 1).

Lemma same_site_eq K K' : same_site K K' = true -> K = K'.
Proof. now intros E%Pos.eqb_eq%site_decodable. Qed.
