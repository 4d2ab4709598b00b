(** The checker, and the theorem that its verdicts are correct.

    The problem and the result are what a verdict is about. The manifest, the oracle and the proof
    are hints: the theorem holds whatever they are. *)

From Coq Require Import List NArith Bool Lia Setoid Morphisms.
From Verified Require Import Oracle Class Spelling Unfolding Language.
From Verified Require Import Statement Table Buchi Omega Lrat Manifest RingWords Rival Anchors.
From Verified Require Import Excluded Conditions Survey Exchange LowerBound Ranges Restriction.
Import ListNotations.

(** The first obligation that fails. A number is an index into the manifest's list. *)
Inductive flaw :=
| PastLimit | Malformed | WrongSize | NotInClass | WrongLanguage
| LetterOutsideAlphabet | OtherWords
| GoodWordFails (i : N) | BadWordFails (i : N)
| TourFails (i : N) | AnchorFails (i : N) | BlockFails (i : N)
| ProofFails.

Fixpoint first_failure {A} (ok : A -> bool) (l : list A) (i : N) : option N :=
  match l with
  | [] => None
  | x :: l => if ok x then first_failure ok l (N.succ i) else Some i
  end.

Local Notation "'require' ok 'otherwise' failure ; rest" :=
  (if ok then rest else Some failure) (at level 200, right associativity, only parsing).

Local Notation "'all' l 'pass' ok 'otherwise' failure ; rest" :=
  (match first_failure ok l 0 with None => rest | Some i => Some (failure i) end)
  (at level 200, right associativity, only parsing).

Definition lassos_eq_dec : forall l l' : list lasso, {l = l'} + {l <> l'}.
Proof. apply list_eq_dec; decide equality; apply list_eq_dec, list_eq_dec, N.eq_dec. Defined.

Definition is_language_claim (c : claim) : bool :=
  match c with Separates _ _ => false | _ => true end.

(** Under "separates", the words of the claim must be those of the manifest, which are tried on
    the result in any case. *)
Definition target_ok (o : oracle) (P : problem) (M : automaton) (m : manifest) : bool :=
  match wanted P with
  | Equivalent x => check_language o (over P) false x M
  | Complement x => check_language o (over P) true x M
  | Separates G B =>
      let decoded := map (decode_lasso (letters m)) in
      if lassos_eq_dec G (decoded (good m))
      then if lassos_eq_dec B (decoded (bad m)) then true else false
      else false
  end.

Definition find_flaw (P : problem) (M : automaton) (m : manifest) (o : oracle) (p : proof) :=
  let count := N.of_nat (length (letters m)) in
  require within_limits m otherwise PastLimit;
  require in_form m count (among P) otherwise Malformed;
  require forallb (in_alphabet (over P)) (letters m) otherwise LetterOutsideAlphabet;
  require N.eqb (states M) (size m) otherwise WrongSize;
  require check_class o (over P) (among P) M otherwise NotInClass;
  require target_ok o P M m
    otherwise (if is_language_claim (wanted P) then WrongLanguage else OtherWords);
  let G := generalized M in
  let sv := survey_of o (among P) (is_language_claim (wanted P)) m (spelled_starts G)
    (spelled_moves (letters_satisfying (letters m)) G) in
  all good m pass fun x => lasso_in_range count x && accepts_lasso o (judge sv) x
    otherwise GoodWordFails;
  all bad m pass fun x => lasso_in_range count x && rejects_lasso o (judge sv) (all_states sv) x
    otherwise BadWordFails;
  all tours m pass tour_ok sv otherwise TourFails;
  all anchors m pass anchor_ok m (is_good sv) otherwise AnchorFails;
  all blocks m pass fun B => block_in_range m count B && block_ok sv B otherwise BlockFails;
  require refutes_formula (among P) m p otherwise ProofFails;
  None.

Record report := { outcome : verdict; reason : option flaw }.

Definition check (P : problem) (M : automaton) (m : manifest) (o : oracle) (p : proof) : report :=
  match find_flaw P M m o p with
  | Some f => {| outcome := NotVerified; reason := Some f |}
  | None =>
      {| outcome :=
           if N.eqb (lower_bound m) (size m) then Minimal (size m)
           else Bounds (lower_bound m) (size m);
         reason := None |}
  end.

Lemma first_failure_none {A} (ok : A -> bool) l :
  forall i, first_failure ok l i = None -> forall x, In x l -> ok x = true.
Proof.
  induction l as [|y l IH]; simpl; [easy|]. destruct (ok y) eqn:E; [|easy].
  intros i ? x [<-|]; eauto.
Qed.

(** Two automata that meet a claim about a language accept the same words over the alphabet. *)
Lemma same_words sigma c A B w : is_language_claim c = true -> meets sigma c A -> meets sigma c B ->
  word_over sigma w -> (accepts A w <-> accepts B w).
Proof. destruct c; try easy; intros _ MA MB Over; now rewrite (MA w Over), (MB w Over). Qed.

Lemma no_flaw P M m o p : find_flaw P M m o p = None -> bounds P M (lower_bound m) (size m).
Proof.
  unfold find_flaw. set (sv := survey_of _ _ _ _ _ _). set (names := letters m).
  destruct (within_limits m); [|discriminate]. destruct (in_form _ _ _); [|discriminate].
  destruct (forallb _ names) eqn:Letters; [|discriminate].
  destruct (N.eqb_spec (states M) (size m)) as [Size|]; [|discriminate].
  destruct (check_class _ _ _ _) eqn:Class; [apply check_class_sound in Class|discriminate].
  destruct (target_ok _ _ _ _) eqn:Target; [|discriminate].
  destruct (first_failure _ (good m) _) eqn:E1; [discriminate|].
  destruct (first_failure _ (bad m) _) eqn:E2; [discriminate|].
  destruct (first_failure _ (tours m) _) eqn:E3; [discriminate|].
  destruct (first_failure _ (anchors m) _) eqn:E4; [discriminate|].
  destruct (first_failure _ (blocks m) _) eqn:E5; [discriminate|].
  destruct (refutes_formula _ _ _) eqn:Refuted; [intros _|discriminate].
  assert (S : sound_survey sv) by apply survey_of_sound.
  assert (Judge : forall w, recognizes (judge sv) w <-> accepts_indexed names M w)
    by apply judge_recognizes.
  (* The result accepts the good words and rejects the bad ones. *)
  assert (Good : forall x, In x (good m) ->
    lasso_in_range (N.of_nat (length names)) x = true /\ accepts_indexed names M (spell x)).
  { now intros x [? ?%accepts_lasso_sound%Judge]%(first_failure_none _ _ _ E1)%andb_prop. }
  assert (Bad : forall x, In x (bad m) ->
    lasso_in_range (N.of_nat (length names)) x = true /\ ~ accepts_indexed names M (spell x)).
  { intros x [Range Rejects]%(first_failure_none _ _ _ E2)%andb_prop.
    split; [exact Range|]. rewrite <- Judge.
    exact (rejects_lasso_sound _ _ _ _ (states_listed _ S) Rejects). }
  (* Under "separates", to meet the claim is to do just that. *)
  assert (Words : is_language_claim (wanted P) = false -> forall A,
    meets (over P) (wanted P) A <->
    (forall x, In x (good m) -> accepts_indexed names A (spell x)) /\
    (forall x, In x (bad m) -> ~ accepts_indexed names A (spell x))).
  { unfold target_ok in Target. destruct (wanted P) as [| |G B]; try discriminate. intros _ A.
    destruct (lassos_eq_dec G _) as [->|]; [|discriminate].
    destruct (lassos_eq_dec B _) as [->|]; [|discriminate].
    pose proof (fun x I => indexed_lasso names A x (proj1 (Good x I))) as EG.
    pose proof (fun x I => indexed_lasso names A x (proj1 (Bad x I))) as EB.
    split; intros [TG TB]; split.
    - intros x I. apply EG, TG, in_map; easy.
    - intros x I. rewrite EB by easy. now apply TB, in_map.
    - intros ? (x & <- & I)%in_map_iff. apply EG; auto.
    - intros ? (x & <- & I)%in_map_iff. intro Accepted. now apply (TB x I), EB. }
  assert (Meets : meets (over P) (wanted P) M).
  { unfold target_ok in Target.
    destruct (wanted P); try exact (check_language_sound _ _ _ _ _ Target).
    apply Words; trivial. split; [apply Good|apply Bad]. }
  split; [now split|split; [exact Size|]].
  (* An automaton with fewer states would be a rival. *)
  intros A [ClassA MeetsA]. apply N.nlt_ge; intro Fewer.
  assert (Same : is_language_claim (wanted P) = true ->
    forall w, accepts_indexed names A w <-> accepts_indexed names M w).
  { intros Claim w. unfold accepts_indexed.
    enough (indexed names w -> accepts A (decode names w) <-> accepts M (decode names w)) by tauto.
    intro Indexed. apply (same_words _ _ _ _ _ Claim MeetsA Meets).
    intro i. apply (name_in_alphabet _ _ Letters), Indexed. }
  assert ((forall x, In x (good m) -> accepts_indexed names A (spell x)) /\
    (forall x, In x (bad m) -> ~ accepts_indexed names A (spell x))) as [GoodA BadA].
  { destruct (is_language_claim (wanted P)) in Same, Words; [|now apply Words].
    split; intros x I; rewrite Same by easy; [now apply Good|now apply Bad]. }
  pose proof (fun w => restricted_takes names _ _ w (proj1 (proj2 ClassA))) as Takes.
  apply (no_rival sv p (restricted names (among P) A) S (first_failure_none _ _ _ E3)
    (first_failure_none _ _ _ E4));
    [|exact Refuted|split; [|split]].
  - now intros B [_ ?]%(first_failure_none _ _ _ E5)%andb_prop.
  - apply (restricted_fits _ _ Letters _ _ _ ClassA). unfold states_of_rival; simpl; lia.
  - intros u x (y & I & <-)%listed_sound. rewrite Takes; auto.
  - intros u x (y & I & <-)%listed_sound. rewrite Takes; auto.
  - intros Claim w. rewrite Takes, Judge. now apply Same.
Qed.

Theorem check_correct (P : problem) (result : automaton) (m : manifest) (o : oracle) (p : proof) :
  correct P result (outcome (check P result m o p)).
Proof.
  unfold check. destruct (find_flaw P result m o p) eqn:E; [exact I|]. apply no_flaw in E.
  destruct (N.eqb_spec (lower_bound m) (size m)) as [Equal|]; [rewrite Equal in E|]; exact E.
Qed.
