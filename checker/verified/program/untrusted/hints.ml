(* Reads the file that `buchimin-check --hints` writes, as docs/hints.md defines it. *)

open Text
open Oracle

type t = {
  oracle : oracle;
  proof : Lrat.proof;
  proof_line : int ref;  (* The last line of the proof that was asked for. *)
  covers_original : bool;  (* Whether they compare original.hoa with the input. *)
  is_unfinished : bool;  (* Whether a search for hints gave up. *)
  objection : exn option;  (* A reason to refuse, whatever the theorem says. *)
}

(* What the lines so far have said. Each list has its last item first. *)
type collected = {
  names : (int, BinNums.coq_N) Hashtbl.t;
  automata : (int, Witnesses.automaton) Hashtbl.t;
  mutable letters : Statement.proposition list list;
  mutable witnesses : Witnesses.t list;
  mutable tableaux : tableau list;
  mutable has_original : bool;
  mutable gave_up : bool;
  mutable objects : bool;
  mutable digest : string;  (* That of the manifest for which the hints were written. *)
}

let rec label_hash : Statement.label -> int = function
  | Constant value -> Bool.to_int value
  | Has p -> 2 + of_coq p
  | Negation f -> (31 * label_hash f) + 1
  | Both (f, g) -> (1_000_003 * label_hash f) + (8191 * label_hash g) + 2
  | Either (f, g) -> (999_983 * label_hash f) + (131_071 * label_hash g) + 3

let no_tableau =
  { shapes = []; top = to_coq 0; tested = []; promises = []; skeleton = Buchi.of_moves [] [] }

let add_line so_far number_of_name { Lines.keyword; numbers } =
  if Array.exists (fun n -> n < 0) numbers then failwith "a negative number";
  let length = Array.length numbers in
  let from first = Array.to_list (Array.sub numbers first (length - first)) in
  let n i = to_coq numbers.(i) in
  let append table value = Hashtbl.add table (Hashtbl.length table) value in
  let extend change =
    so_far.tableaux <- change (List.hd so_far.tableaux) :: List.tl so_far.tableaux in
  let shape s = extend (fun t -> { t with shapes = s :: t.shapes }) in
  match keyword with
  | "hints" -> if from 0 <> [ 1 ] then failwith "another version"
  | "unfinished" -> so_far.gave_up <- true
  | "original" -> so_far.has_original <- true
  | "objection" -> so_far.objects <- true
  | "certificate" -> so_far.digest <- String.concat "" (List.map (Printf.sprintf "%02x") (from 0))
  | "name" ->
      append so_far.names (number_of_name (String.init length (fun i -> Char.chr numbers.(i))))
  | "letter" -> so_far.letters <- List.map (Hashtbl.find so_far.names) (from 0) :: so_far.letters
  | "automaton" -> append so_far.automata { starts = from 0; transitions = Hashtbl.create 64 }
  | "state" ->
      let transition i =
        Witnesses.code numbers.((3 * i) + 1) numbers.((3 * i) + 2) numbers.((3 * i) + 3) in
      let last = Hashtbl.find so_far.automata (Hashtbl.length so_far.automata - 1) in
      Hashtbl.replace last.transitions numbers.(0) (Array.init (length / 3) transition)
  | "witness" ->
      let automaton i = Hashtbl.find so_far.automata numbers.(i) and places = Hashtbl.create 64 in
      let left = automaton 0 and right = automaton 1 in
      let witness = { Witnesses.left; right; first = from 2; positions = []; places } in
      so_far.witnesses <- witness :: so_far.witnesses
  | "position" ->
      let mask i = BinNat.N.coq_lor (n i) (BinNat.N.shiftl (n (i + 1)) (to_coq 32)) in
      let member i = { member_state = n i; slots = mask (i + 1); passed = mask (i + 3) } in
      let rest = 2 + (5 * numbers.(1)) in
      let successors = Array.sub numbers rest (length - rest) in
      let view = List.init numbers.(1) (fun i -> member (2 + (5 * i))) in
      Witnesses.add_position (List.hd so_far.witnesses) numbers.(0) view successors
  | "tableau" ->
      let skeleton = Witnesses.to_buchi (Hashtbl.find so_far.automata numbers.(0)) in
      let tested = List.map to_coq (from 2) in
      so_far.tableaux <- { no_tableau with skeleton; top = n 1; tested } :: so_far.tableaux
  | "constant" -> shape (ConstantShape (numbers.(0) = 1))
  | "literal" -> shape (LiteralShape (Hashtbl.find so_far.names numbers.(0), numbers.(1) = 1))
  | "and" -> shape (AndShape (n 0, n 1))
  | "or" -> shape (OrShape (n 0, n 1))
  | "next" -> shape (NextShape (n 0))
  | "until" -> shape (UntilShape (n 0, n 1))
  | "release" -> shape (ReleaseShape (n 0, n 1))
  | "promise" ->
      let bit i = if i < 1 lsl 20 then Masks.single (to_coq i) else failwith "no such formula" in
      let promise = { guide_state = n 0; awaited = n 1; due = Masks.unions bit (from 2) } in
      extend (fun t -> { t with promises = promise :: t.promises })
  | _ -> failwith "no such keyword"

let read directory channel name names objection =
  let so_far =
    { names = Hashtbl.create 64; automata = Hashtbl.create 8; letters = []; witnesses = [];
      tableaux = []; has_original = false; gave_up = false; objects = false; digest = "" }
  in
  let rec from number =
    match input_line channel with
    | exception End_of_file -> ()
    | line when Lines.is_of_proof line -> from (number + 1)
    | line ->
        (try add_line so_far (Text.number names) (Lines.split line)
         with Failure _ | Invalid_argument _ | Not_found ->
           unknown "%s: line %d: this is no hint that this checker can read" name number);
        from (number + 1)
  in
  from 1;
  let objection =
    match objection with
    | None when so_far.digest <> Sha256.hex (Certificate.bytes directory "certificate.json") ->
        Some (Rejected "the hints were not written for this certificate")
    | None when so_far.objects ->
        Some (Rejected "buchimin-check, which wrote the hints, did not verify it")
    | _ -> objection
  in
  let tableau index =
    match List.nth_opt (List.rev so_far.tableaux) index with
    | Some t -> { t with shapes = List.rev t.shapes; promises = List.rev t.promises }
    | None -> no_tableau
  in
  let oracle =
    { find_ranks = Search.ranks;
      find_cycle = Search.fair_cycle;
      find_witness = Witnesses.find so_far.witnesses;
      label_hash = (fun f -> to_coq (Hashtbl.hash (label_hash f) land 0xfffff));
      representatives = List.rev so_far.letters;
      stepping_stones = [];
      model_tableau = tableau 0;
      counter_tableau = tableau 1 }
  in
  seek_in channel 0;
  let proof_line = ref 0 in
  let proof = Lines.proof channel proof_line in
  { oracle; proof; proof_line; objection;
    covers_original = so_far.has_original; is_unfinished = so_far.gave_up }

(* Has buchimin-check write the hints, and gives its objection to the certificate, if any. *)
let ask_checker directory path =
  let arguments = [| "buchimin-check"; "--hints"; path; "--"; directory |] in
  let output =
    try Unix.open_process_args_in arguments.(0) arguments
    with Unix.Unix_error _ ->
        unknown "no hints: buchimin-check is not on PATH, and --hints is not given"
  in
  let rec last_comment last =
    match input_line output with
    | line -> last_comment (if is "c .*" line then Str.string_after line 2 else last)
    | exception End_of_file -> last
  in
  let reason = "buchimin-check objects: " ^ last_comment "it failed without a reason" in
  match Unix.close_process_in output with
  | WEXITED (0 | 3) -> None
  | WEXITED 1 -> Some (Rejected reason)
  | _ -> Some (Unknown reason)

(* [names] has the numbers of the propositions. *)
let obtain directory file names =
  match file with
  | Some path -> read directory (open_in_bin path) path names None
  | None ->
      let path = Filename.temp_file "buchimin-" ".hints" in
      let objection, channel =
        Fun.protect ~finally:(fun () -> Sys.remove path) (fun () ->
            let objection = ask_checker directory path in
            (objection, open_in_bin path))
      in
      read directory channel "the hints of buchimin-check" names objection
