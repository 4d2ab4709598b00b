(* One automaton in HOA v1, without alternation. Only the headers States, Start, AP, Alias and
   Acceptance have a meaning. *)

open Text
open Statement

(* Skips blanks and comments, which nest. *)
let blanks text =
  let rec from depth i =
    match (matches "/\\*" text i, matches "\\*/" text i) with
    | Some j, _ -> from (depth + 1) j
    | _, Some j when depth > 0 -> from (depth - 1) j
    | _ when i = String.length text -> if depth = 0 then i else unknown "a comment is never closed"
    | _ -> if depth > 0 || String.contains " \t\n\r\012" text.[i] then from depth (i + 1) else i
  in
  from 0

let word = "[A-Za-z_][-A-Za-z0-9_.]*"
let alias = "@[-A-Za-z0-9_.]+"
let quoted = "\"\\([^\"\\]\\|\\\\.\\|\\\\\n\\)*\""

(* Labels and acceptance conditions are both Boolean formulas, over different atoms. *)
let rec formula cursor ~both ~either atom =
  let whole () = formula cursor ~both ~either atom in
  let rec operand () =
    if skip cursor "(" then (let inner = whole () in sign cursor ")"; inner) else atom operand
  in
  let rec conjunction () =
    let f = operand () in
    if skip cursor "&" then both f (conjunction ()) else f
  in
  let f = conjunction () in
  if skip cursor "|" then either f (whole ()) else f

(* A label, in which [Has i] is the proposition with the index i. *)
let label cursor aliases =
  formula cursor ~both:(fun f g -> Both (f, g)) ~either:(fun f g -> Either (f, g)) (fun operand ->
      if skip cursor "!" then Negation (operand ())
      else
        match take cursor (word ^ "\\|" ^ alias) with
        | None -> Has (to_coq (natural cursor "a label"))
        | Some name when Hashtbl.mem aliases name -> Hashtbl.find aliases name
        | Some name -> fail cursor (name ^ " is not defined"))

let below cursor bound what =
  let n = natural cursor what in
  if n >= bound then fail cursor (Printf.sprintf "%d is too large for %s" n what);
  n

(* A condition on [count] sets. However a chain of & or of | is bracketed, it nests to the right. *)
let condition cursor count =
  let rec both c d =
    match c with Conjunction (x, y) -> Conjunction (x, both y d) | _ -> Conjunction (c, d) in
  let rec either c d =
    match c with Disjunction (x, y) -> Disjunction (x, either y d) | _ -> Disjunction (c, d) in
  formula cursor ~both ~either (fun _ ->
      match expect cursor word "a condition" with
      | ("t" | "f") as constant -> Trivial (constant = "t")
      | ("Inf" | "Fin") as kind ->
          sign cursor "(";
          let is_outside = skip cursor "!" in
          let set = to_coq (below cursor count "an acceptance set") in
          let atom = if is_outside then Outside set else Inside set in
          sign cursor ")";
          if kind = "Inf" then Inf atom else Fin atom
      | _ -> fail cursor "expected a condition")

(* The condition of a class. *)
let read_condition text =
  let cursor = { text; at = 0; blanks } in
  let found = condition cursor 64 in
  finish cursor;
  found

(* If the condition is a conjunction of t, f and Inf, the automaton with each Inf once and nothing
   else. The condition f asks for a set that no edge is in. *)
let as_generalized_buchi a =
  let rec conjuncts = function Conjunction (c, d) -> conjuncts c @ conjuncts d | c -> [ c ] in
  let all = conjuncts a.acceptance in
  let add seen c = if c = Trivial true || List.mem c seen then seen else c :: seen in
  if List.exists (function Fin _ | Disjunction _ -> true | _ -> false) all then None
  else if List.mem (Trivial false) all then
    let edges = List.map (fun e -> { e with marks = [] }) a.edges in
    Some { a with edges; acceptance = Inf (Inside (to_coq 0)) }
  else
    match List.fold_left add [] all with
    | [] -> Some { a with acceptance = Trivial true }
    | last :: others ->
        Some { a with acceptance = List.fold_left (fun d c -> Conjunction (c, d)) last others }

type header = {
  mutable declared : int option;
  mutable starts : int list;
  mutable propositions : string list option;
  mutable acceptance : (int * condition) option;
  aliases : (string, label) Hashtbl.t;
}

let header cursor =
  let aliases = Hashtbl.of_seq (List.to_seq [ ("t", Constant true); ("f", Constant false) ]) in
  let h = { declared = None; starts = []; propositions = None; acceptance = None; aliases } in
  sign cursor "HOA:";
  if not (is "v1\\(\\..*\\)?" (expect cursor word "v1")) then fail cursor "expected v1";
  while not (skip cursor "--BODY--") do
    match expect cursor (word ^ ":") "a header or --BODY--" with
    | "States:" when h.declared = None ->
        h.declared <- Some (below cursor 100_001 "the number of states")
    | "Start:" -> h.starts <- natural cursor "a state" :: h.starts
    | "AP:" when h.propositions = None ->
        let count = natural cursor "the number of propositions" in
        let names =
          many (fun () -> sees cursor quoted) (fun () -> unquote (expect cursor quoted "a name")) in
        if List.length names <> count || List.length (List.sort_uniq compare names) <> count then
          fail cursor (Printf.sprintf "expected %d different propositions" count);
        h.propositions <- Some names
    | "Alias:" ->
        let name = expect cursor alias "@name" in
        if Hashtbl.mem aliases name then fail cursor (name ^ " is redefined");
        Hashtbl.add aliases name (label cursor aliases)
    | "Acceptance:" when h.acceptance = None ->
        let count = below cursor 65 "the number of acceptance sets" in
        h.acceptance <- Some (count, condition cursor count)
    | ("HOA:" | "States:" | "AP:" | "Acceptance:" | "State:" | "Alphabet:") as name ->
        fail cursor (name ^ " is out of place")
    | _ ->
        (* What is skipped must not be a header that has lost its colon. *)
        while not (sees cursor (word ^ ":\\|--BODY--")) do
          let value =
            expect cursor ("[0-9]+\\|!?" ^ word ^ "\\|" ^ quoted) "a header or --BODY--" in
          if is "States?\\|Start\\|AP\\|Alias\\|Acceptance" value then
            fail cursor (value ^ " lacks its colon")
        done
  done;
  h

(* Gives the automaton and its propositions, which get their numbers in [names]. Marks of sets that
   the condition does not name are left out. *)
let read names text =
  let cursor = { text; at = 0; blanks } in
  let h = header cursor in
  let propositions =
    Array.of_list (List.map (number names) (Option.value h.propositions ~default:[])) in
  let count, acceptance =
    match h.acceptance with Some found -> found | None -> fail cursor "Acceptance: is missing" in
  let named = List.map (fun (Inside set | Outside set) -> of_coq set) (atoms acceptance) in
  let named = List.sort_uniq compare named in
  let mentioned = ref 0 and listed = Hashtbl.create 99 and size = ref 0 in
  let state q =
    if q >= Option.value h.declared ~default:100_000 then
      fail cursor (Printf.sprintf "there is no state %d" q);
    mentioned := max !mentioned (q + 1);
    to_coq q
  in
  let rec resolve f =
    incr size;
    if !size > 100_000_000 then fail cursor "the labels are too large";
    match f with
    | Constant _ -> f
    | Has i when of_coq i < Array.length propositions -> Has propositions.(of_coq i)
    | Has i -> fail cursor (Printf.sprintf "there is no proposition %d" (of_coq i))
    | Negation f -> Negation (resolve f)
    | Both (f, g) -> Both (resolve f, resolve g)
    | Either (f, g) -> Either (resolve f, resolve g)
  in
  let bracketed () =
    if skip cursor "\\[" then (let f = resolve (label cursor h.aliases) in sign cursor "]"; Some f)
    else None
  in
  let marks () =
    let set () = below cursor count "an acceptance set" in
    if skip cursor "{" then many (fun () -> not (skip cursor "}")) set else []
  in
  (* Without labels, edge number i reads the valuation that the bits of i spell. *)
  let implicit i =
    let literal bit p = if (i lsr bit) land 1 = 1 then Has p else Negation (Has p) in
    Array.fold_right (fun f g -> Both (f, g)) (Array.mapi literal propositions) (Constant true)
  in
  let edges_of_state () =
    let common = bracketed () in
    let source = state (natural cursor "a state") in
    if Hashtbl.mem listed source then fail cursor "a state is listed twice";
    Hashtbl.add listed source ();
    ignore (take cursor quoted);
    let state_marks = marks () in
    let edge () =
      let own = bracketed () in
      let target = state (natural cursor "a state") in
      if own <> None && common <> None then fail cursor "both a state and its edge have a label";
      ((if own = None then common else own), target, state_marks @ marks ())
    in
    let written = many (fun () -> sees cursor "[[0-9]") edge in
    let unlabelled = List.length (List.filter (fun (guard, _, _) -> guard = None) written) in
    let valuations = 1 lsl min 40 (Array.length propositions) in
    if unlabelled > 0 && (unlabelled < List.length written || unlabelled <> valuations) then
      fail cursor "a state needs a label on every edge, or one edge per valuation";
    written |> List.mapi (fun i (guard, target, inside) ->
        let marks = List.map to_coq (List.filter (fun set -> List.mem set inside) named) in
        { source; guard = (match guard with Some f -> f | None -> implicit i); target; marks })
  in
  let initial = List.map state (List.sort_uniq compare h.starts) in
  let edges = List.concat (many (fun () -> skip cursor "State:") edges_of_state) in
  sign cursor "--END--";
  finish cursor;
  let states = to_coq (Option.value h.declared ~default:!mentioned) in
  ({ states; initial; edges; acceptance }, Array.to_list propositions)
