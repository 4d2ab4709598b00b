(* Prints back what the theorem is applied to. *)

open Text
open Statement

let sprintf = Printf.sprintf

(* Prints a line. No name can break it, and so none can print a verdict. *)
let comment format =
  let unprintable = Str.regexp "[\x00-\x1f\x7f]\\|\xc2[\x80-\x9f]\\|\xe2\x80[\xa8\xa9]" in
  let escape text = String.escaped (Str.matched_string text) in
  let print text = print_string ("c " ^ Str.global_substitute unprintable escape text ^ "\n") in
  Printf.ksprintf print format

let quote name = "\"" ^ Str.global_replace (Str.regexp "[\"\\]") "\\\\\\0" name ^ "\""
let digits n = string_of_int (of_coq n)
let joined separator item items = String.concat separator (List.map item items)

let rec label = function Either (f, g) -> label f ^ " | " ^ label g | f -> conjunction f

and conjunction = function
  | Constant value -> if value then "t" else "f"
  | Has p -> digits p
  | Negation (Both _ as f) -> "!(" ^ label f ^ ")"
  | Negation f -> "!" ^ conjunction f
  | Both (f, g) -> conjunction f ^ "&" ^ conjunction g
  | Either _ as f -> "(" ^ label f ^ ")"

let edge e =
  let marks = if e.marks = [] then "" else " {" ^ joined " " digits e.marks ^ "}" in
  sprintf " [%s] %s%s" (label e.guard) (digits e.target) marks

let rec condition c =
  let atom = function Inside set -> digits set | Outside set -> "!" ^ digits set in
  let operand = function Disjunction _ as c -> "(" ^ condition c ^ ")" | c -> condition c in
  match c with
  | Trivial value -> if value then "t" else "f"
  | Inf x -> "Inf(" ^ atom x ^ ")"
  | Fin x -> "Fin(" ^ atom x ^ ")"
  | Conjunction (c, d) -> operand c ^ "&" ^ operand d
  | Disjunction (c, d) -> condition c ^ " | " ^ condition d

(* In HOA. [names] has the name of each proposition at its number. *)
let automaton names a =
  let covering count (Inside set | Outside set) = max count (of_coq set + 1) in
  let count = List.fold_left covering 0 (atoms a.acceptance) in
  let leaving = Array.make (of_coq a.states) [] in
  let add e = leaving.(of_coq e.source) <- e :: leaving.(of_coq e.source) in
  List.iter add (List.rev a.edges);
  comment "  HOA: v1";
  comment "  States: %s%s" (digits a.states) (joined "" (fun q -> " Start: " ^ digits q) a.initial);
  comment "  AP: %d %s" (Array.length names) (joined " " quote (Array.to_list names));
  comment "  Acceptance: %d %s" count (condition a.acceptance);
  comment "  --BODY--";
  Array.iteri (fun q edges -> comment "  State: %d%s" q (joined "" edge edges)) leaving;
  comment "  --END--"

let rec formula names f =
  let binary f operator g = sprintf "(%s %s %s)" (formula names f) operator (formula names g) in
  match f with
  | Truth value -> string_of_bool value
  | Atom p -> quote names.(of_coq p)
  | Not f -> "!" ^ formula names f
  | Next f -> "X " ^ formula names f
  | Finally f -> "F " ^ formula names f
  | Globally f -> "G " ^ formula names f
  | And (f, g) -> binary f "&" g
  | Or (f, g) -> binary f "|" g
  | Implies (f, g) -> binary f "->" g
  | Iff (f, g) -> binary f "<->" g
  | Until (f, g) -> binary f "U" g
  | WeakUntil (f, g) -> binary f "W" g
  | Release (f, g) -> binary f "R" g
  | StrongRelease (f, g) -> binary f "M" g

let listed names = joined ", " (fun p -> quote names.(of_coq p))

let alphabet names = function
  | Valuations -> comment "The letters are all valuations of the propositions."
  | Symbols symbols ->
      comment "The letters are these symbols, each as the valuation in which it alone is true: %s."
        (listed names symbols)

let lasso names x =
  let letter a = "{" ^ listed names a ^ "}" in
  joined "" (fun a -> letter a ^ "; ") x.stem ^ "cycle{" ^ joined "; " letter x.loop ^ "}"

let original names relation file = function
  | Automaton a ->
      comment "The target is %s this automaton, from %s:" relation file;
      automaton names a
  | Formula f ->
      comment "The target is %s this formula, from %s:" relation file;
      comment "  %s" (formula names f)

let claim names file = function
  | Equivalent x -> original names "the language of" file x
  | Complement x -> original names "the complement of the language of" file x
  | Separates (good, bad) ->
      comment "The target is to separate these words, whose letters list what is true:";
      List.iter (fun x -> comment "  accept %s" (lasso names x)) good;
      List.iter (fun x -> comment "  reject %s" (lasso names x)) bad

let class_ { allowed; state_based; one_initial; deterministic } =
  comment "The class is that of %s %s acceptance on %s and %s."
    (if deterministic then "deterministic" else "nondeterministic")
    (match allowed with
     | Buchi -> "Büchi automata with"
     | AtMost count when of_coq count = 1 -> "generalized Büchi automata with at most 1 set,"
     | AtMost count -> sprintf "generalized Büchi automata with at most %s sets," (digits count)
     | Exactly c -> sprintf "automata with the condition %s," (condition c))
    (if state_based then "states" else "transitions")
    (if one_initial || deterministic then "one initial state" else "any number of initial states")

let certificate (c : Certificate.t) =
  let names = Array.of_list (in_order c.names) in
  alphabet names c.problem.over;
  claim names c.subject c.problem.wanted;
  class_ c.problem.among;
  comment "The result is this automaton, from %s:" c.result_file;
  automaton names c.result;
  c.conversion_of |> Option.iter (fun original ->
      comment "The verdict is about %s. That it is a right conversion of %s is not checked."
        c.subject original)
