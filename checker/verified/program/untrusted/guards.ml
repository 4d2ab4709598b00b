(* Refuses certificates that are damaged or too large, and those whose verdict would be true but
   could mislead a reader who looks at other files than the ones that are printed back. *)

open Text
open Statement

let known_name =
  "\\(input\\|automaton\\|via-[0-9]+\\)\\.\\(hoa\\|ba\\)\\|proof\\.drat\\(\\.gz\\)?\\|"
  ^ "original\\.\\(hoa\\|ba\\|never\\|lbtt\\|gff\\|ltl\\)"

(* A file is intact if it has its digest, possibly once its line ends are restored. *)
let is_intact bytes digest =
  let with_line_ends ending = Str.global_replace (Str.regexp "\r?\n") ending bytes in
  Sha256.hex bytes = digest
  || List.exists (fun ending -> Sha256.hex (with_line_ends ending) = digest) [ "\n"; "\r\n" ]

let check_files directory (c : Certificate.t) =
  let digests =
    Certificate.within "certificate.json" (fun () ->
        let read json =
          List.map (fun (name, digest) -> (name, Json.text digest)) (Json.fields json) in
        Json.field "sha256" read c.manifest)
  in
  let check_listed (name, digest) =
    if not (is known_name name) then
      rejected "sha256 lists %S, which is no file of a certificate" name;
    if not (is_intact (Certificate.bytes directory name) digest) then
      rejected "%s does not match its digest: it was changed or damaged" name
  in
  let check_present name =
    let apparent = String.lowercase_ascii (Str.global_replace (Str.regexp "[^!-~]") "" name) in
    let seems_part = is (known_name ^ "\\|original\\..*\\|certificate\\.json") apparent in
    if seems_part && name <> "certificate.json" && not (List.mem_assoc name digests) then
      rejected "%s is not listed in sha256" name
  in
  List.iter check_listed digests;
  Array.iter check_present (Sys.readdir directory);
  if Certificate.find directory "proof" "drat\\|drat\\.gz" = None then
    rejected "there is no proof file";
  let vias = List.filter (fun (name, _) -> is "via-.*" name) digests in
  if List.length vias + Bool.to_int (c.subject = "original.ltl") <> List.length c.stones then
    rejected "the via files are not numbered 1, 2, ..."

(* Whether only letters with exactly one of the symbols satisfy a label. *)
let reads_only_symbols symbols label =
  let rec below label set = function
    | _ when label = Constant false -> true
    | [] -> set = 1 || not (satisfies (fun _ -> false) label)
    | p :: rest ->
        below (Letters.assuming p false label) set rest
        && below (Letters.assuming p true label) (set + 1) rest
  in
  below label 0 symbols

(* To read input.hoa over symbols is to ignore its other valuations. That is right if the original
   is a GOAL file over symbols, or if nothing is lost by it. *)
let check_alphabet directory (c : Certificate.t) =
  match (c.problem.over, c.problem.wanted) with
  | Symbols symbols, wanted when c.subject = "input.hoa" ->
      let is_classical text = matches "\\(.\\|\n\\)*<Alphabet type=.Classical" text 0 <> None in
      let is_plain a = List.for_all (fun e -> reads_only_symbols symbols e.guard) a.edges in
      let is_right =
        match (c.conversion_of, wanted) with
        | Some "original.gff", _ when Certificate.parse directory "original.gff" is_classical ->
            true
        | Some _, Equivalent (Automaton input) ->
            is_plain input && (is_plain c.result || not (Certificate.is_hoa c.result_file))
        | _ -> false
      in
      if not is_right then rejected "input.hoa needs the alphabet \"propositions\""
  | _ -> ()

(* If the verdict is about the input, an original that could be the input must not differ from it,
   and one that is named like a format that this program knows must be in that format. *)
let check_original directory (c : Certificate.t) =
  match (c.conversion_of, c.problem.wanted) with
  | Some (("original.hoa" | "original.ba") as name), (Equivalent input | Complement input) -> (
      let read = if Certificate.is_hoa name then Hoa.read else Ba.read in
      let original, _ = Certificate.parse directory name (read (Hashtbl.copy c.names)) in
      match Hoa.as_generalized_buchi original with
      | Some original when Automaton original <> input ->
          unknown "%s needs no conversion, and yet %s differs from it" name c.subject
      | _ -> ())
  | _ -> ()

(* The normal form has two copies of each operand of "<->", and steps repeat their operand. *)
let check_formula (c : Certificate.t) =
  let size = ref 0 in
  let rec measure f =
    incr size;
    if !size > 10_000_000 then
      unknown "original.ltl: the formula is too large once it is written out";
    match f with
    | Truth _ | Atom _ -> ()
    | Not f | Next f | Finally f | Globally f -> measure f
    | And (f, g) | Or (f, g) | Implies (f, g) | Until (f, g) | Release (f, g) ->
        List.iter measure [ f; g ]
    | WeakUntil (f, g) | StrongRelease (f, g) -> List.iter measure [ f; g; g ]
    | Iff (f, g) -> List.iter measure [ f; f; g; g ]
  in
  match c.problem.wanted with Equivalent (Formula f) | Complement (Formula f) -> measure f | _ -> ()

(* A conjunction of disjunctions has exponentially many terms, and each copies the states. *)
let check_unfolding name (a : automaton) =
  let most = 1024 in
  let rec terms = function
    | Trivial false -> 0
    | Trivial true | Inf _ | Fin _ -> 1
    | Conjunction (c, d) -> within_limit (terms c * terms d)
    | Disjunction (c, d) -> within_limit (terms c + terms d)
  and within_limit count =
    if count > most then unknown "%s: the acceptance has more than %d terms" name most else count
  in
  ignore (terms a.acceptance)

let check_conditions (c : Certificate.t) =
  check_unfolding c.result_file c.result;
  match c.problem.wanted with
  | Equivalent (Automaton a) | Complement (Automaton a) -> check_unfolding c.subject a
  | _ -> ()

let check directory certificate =
  check_files directory certificate;
  check_alphabet directory certificate;
  check_formula certificate

(* These wait until it is settled whether the verdict is about the input or about the original. *)
let check_subject directory certificate =
  check_original directory certificate;
  check_conditions certificate
