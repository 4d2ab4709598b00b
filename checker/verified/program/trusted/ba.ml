(* The BA format: an optional initial state, lines "symbol,from->to", and the accepting states.
   Without an initial line the first source is initial, and without accepting lines every state
   accepts. *)

open Text
open Statement

(* Gives the automaton and its symbols, which get their numbers in [names]. *)
let read names text =
  let states = Hashtbl.create 99 and accepting = Hashtbl.create 99 and edges = ref [] in
  let read_line index line =
    let fail reason = unknown "line %d: %s" (index + 1) reason in
    match Str.split_delim (Str.regexp_string "->") line with
    | _ when line = "" || line.[0] = '%' -> ()
    | _ when not (is "[^\x00-\x08\x0a-\x1f\x7f]*" line) -> fail "the line has a control character"
    | [ _ ] when String.contains line ',' && line.[0] <> '[' && not (Hashtbl.mem states line) ->
        fail "the line has a comma but no ->"
    | [ _ ] when Hashtbl.length states = 0 -> ignore (number states line)
    | [ _ ] when !edges = [] -> fail "two lines before the first transition are ambiguous"
    | [ _ ] -> Hashtbl.replace accepting (number states line) ()
    | [ left; right ] when Hashtbl.length accepting = 0 && String.contains left ',' ->
        let comma = String.index left ',' in
        let symbol = String.trim (Str.string_before left comma) in
        let from = String.trim (Str.string_after left (comma + 1)) and right = String.trim right in
        if symbol = "" || from = "" || right = "" then fail "expected symbol,from->to";
        let source = number states from in
        let target = number states right in
        edges := { source; guard = Has (number names symbol); target; marks = [] } :: !edges
    | _ -> fail "expected symbol,from->to, before the accepting states"
  in
  List.iteri read_line (List.map String.trim (Str.split_delim (Str.regexp "\r\n\\|[\r\n]") text));
  if Hashtbl.length states = 0 then unknown "the file holds no automaton";
  let zero = [ to_coq 0 ] in
  let accepts q = Hashtbl.length accepting = 0 || Hashtbl.mem accepting q in
  let mark e = if accepts e.source then { e with marks = zero } else e in
  let edges = List.rev_map mark !edges in
  let symbol e = match e.guard with Has symbol -> Some symbol | _ -> None in
  ( { states = to_coq (Hashtbl.length states); initial = zero; edges;
      acceptance = Inf (Inside (to_coq 0)) },
    List.sort_uniq compare (List.filter_map symbol edges) )
