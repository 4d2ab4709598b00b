(* Reads the problem and the result, which a verdict is about, from the files of a certificate.
   No hint has a part in this, except that the hints may ask for [about_original]. *)

open Text
open Statement

type t = {
  names : (string, BinNums.coq_N) Hashtbl.t;  (* The numbers of the propositions or symbols. *)
  manifest : Json.t;
  letters : proposition list list;  (* Those of the manifest. *)
  problem : problem;
  subject : string;  (* The file that the problem's original was read from. *)
  conversion_of : string option;  (* The file of which [subject] is an unchecked conversion. *)
  result : automaton;
  result_file : string;
  stones : automaton list;  (* The other automata, from the original towards the result. *)
}

let within name work = try work () with Unknown reason -> unknown "%s: %s" name reason

let bytes directory name =
  let path = Filename.concat directory name in
  if (Unix.lstat path).st_kind <> S_REG then rejected "%s is not a regular file" name;
  let channel = open_in_bin path in
  let content = really_input_string channel (in_channel_length channel) in
  close_in channel;
  content

let parse directory name reader = within name (fun () -> reader (decode (bytes directory name)))

(* The one file of the directory that is named [role] and has one of the extensions. *)
let find directory role extensions =
  let pattern = role ^ "\\.\\(" ^ extensions ^ "\\)" in
  match List.filter (is pattern) (Array.to_list (Sys.readdir directory)) with
  | [] -> None
  | [ name ] -> Some name
  | _ -> rejected "there is more than one %s file" role

let is_hoa name = Filename.check_suffix name ".hoa"

type file = { name : string; automaton : automaton; own_names : proposition list }

(* Only [as_written] may an automaton have any acceptance. *)
let automaton_file directory names ~by_symbols ~as_written role =
  find directory role "hoa\\|ba" |> Option.map (fun name ->
      if not (by_symbols || is_hoa name) then rejected "a BA file needs the alphabet \"symbols\"";
      let reader = if is_hoa name then Hoa.read else Ba.read in
      let automaton, own_names = parse directory name (reader names) in
      match if as_written then Some automaton else Hoa.as_generalized_buchi automaton with
      | Some automaton -> { name; automaton; own_names }
      | None -> unknown "%s: acceptance must be t, f or a conjunction of Inf" name)

let class_of format json =
  let choice key yes no = Json.field key (Json.one_of [ (yes, true); (no, false) ]) json in
  let sets json =
    let count = Json.number json in
    if of_coq count > 64 then unknown "there can be at most 64" else AtMost count
  in
  let condition json = Exactly (Hoa.read_condition (Json.text json)) in
  let own_keys, allowed =
    if format < 3 then ([], Buchi)
    else if List.mem_assoc "sets" (Json.fields json) then ([ "sets" ], Json.field "sets" sets json)
    else ([ "condition" ], Json.field "condition" condition json)
  in
  Json.only_keys ([ "acceptance"; "initial"; "deterministic" ] @ own_keys) json;
  { allowed;
    state_based = choice "acceptance" "state" "transition";
    one_initial = choice "initial" "one" "many";
    deterministic = Json.field "deterministic" Json.bool json }

let lasso letters json =
  let letter index =
    match Table.item letters (Json.number index) with
    | Some a -> a
    | None -> rejected "a word has a letter that the manifest does not list"
  in
  let word key = Json.field key (Json.list letter) json in
  { stem = word "stem"; loop = word "loop" }

(* The reading of buchimin 0.1 is taken only if an automaton has a proposition of it alone. *)
let formula names text =
  let own as_at_first =
    let names = Hashtbl.create 9 in
    try ignore (Ltl.read ~as_at_first names text); in_order names with Unknown _ -> []
  in
  let present = own false in
  let tells name = Hashtbl.mem names name && not (List.mem name present) in
  Ltl.read ~as_at_first:(List.exists tells (own true)) names text

let claims =
  [ ("equivalent", Some (fun x -> Equivalent x));
    ("complement", Some (fun x -> Complement x));
    ("separates", None) ]

let read directory =
  let manifest = parse directory "certificate.json" Json.read in
  let key name reader = within "certificate.json" (fun () -> Json.field name reader manifest) in
  let format = of_coq (key "format" Json.number) in
  if format < 1 || format > 3 then unknown "this checker reads formats 1 to 3, not %d" format;
  let among = key "class" (class_of format) in
  let by_symbols = key "alphabet" (Json.one_of [ ("symbols", true); ("propositions", false) ]) in

  let names = Hashtbl.create 99 in
  let file = automaton_file directory names ~by_symbols ~as_written:false in
  let rec vias i =
    match file ("via-" ^ string_of_int i) with None -> [] | Some f -> f.automaton :: vias (i + 1)
  in
  let input = file "input" in
  let vias = vias 1 in
  let as_written = match among.allowed with Exactly _ -> true | _ -> false in
  let result =
    match automaton_file directory names ~by_symbols ~as_written "automaton" with
    | Some f when as_written && not (is_hoa f.name) -> rejected "a condition needs automaton.hoa"
    | Some f -> f
    | None -> rejected "there is no result"
  in

  let declared = List.init (Hashtbl.length names) to_coq in
  let name json = number names (Json.text json) in
  let letter json = if by_symbols then [ name json ] else Json.list name json in
  let letters = key "letters" (Json.list letter) in
  let alphabet =
    match input with
    | _ when not by_symbols -> declared
    | Some input -> input.own_names
    | None -> List.sort_uniq compare (List.concat letters)
  in
  if List.length alphabet <> Hashtbl.length names then
    rejected "an automaton or a letter names something outside the alphabet";

  let certificate wanted ~subject ~conversion_of stones =
    let over = if by_symbols then Symbols alphabet else Valuations in
    { names; manifest; letters; problem = { over; wanted; among };
      subject; conversion_of; result = result.automaton; result_file = result.name; stones }
  in
  match (key "claim" (Json.one_of claims), input, find directory "original" ".*") with
  | None, None, None ->
      let words kind = key kind (Json.list (lasso letters)) in
      let wanted = Separates (words "good", words "bad") in
      certificate wanted ~subject:"certificate.json" ~conversion_of:None []
  | None, _, _ | _, None, _ -> rejected "\"separates\", and no other claim, has no input"
  | Some claim, Some input, Some ("original.ltl" as subject) ->
      if by_symbols then rejected "a formula needs the alphabet \"propositions\"";
      let wanted = claim (Formula (parse directory subject (formula names))) in
      certificate wanted ~subject ~conversion_of:None (input.automaton :: vias)
  | Some claim, Some input, conversion_of ->
      certificate (claim (Automaton input.automaton)) ~subject:input.name ~conversion_of vias

(* The same certificate, with the claim about original.hoa in place of its conversion, which becomes
   the first of the stones. *)
let about_original directory c =
  match (c.conversion_of, c.problem.over, c.problem.wanted) with
  | Some ("original.hoa" as subject), Valuations,
    ((Equivalent (Automaton input) | Complement (Automaton input)) as claim) ->
      let names = Hashtbl.copy c.names in
      let original = Automaton (fst (parse directory subject (Hoa.read names))) in
      let wanted =
        match claim with Complement _ -> Complement original | _ -> Equivalent original in
      let problem = { c.problem with wanted } in
      { c with names; problem; subject; conversion_of = None; stones = input :: c.stones }
  | _ -> c
