(* The part of the manifest that argues the lower bound. To the theorem it is a hint. *)

open Text
open Json
open Manifest

let word = list number

(* Reads an object through [read], which gets a way to read its fields. A key that [read] has not
   asked for is an error. *)
type access = { get : 'a. string -> (Json.t -> 'a) -> 'a }

let record read json =
  let asked = ref [] in
  let get key reader =
    asked := key :: !asked;
    field key reader json
  in
  let value = read { get } in
  only_keys !asked json;
  value

let lasso = record (fun { get } -> { head = get "stem" word; period = get "loop" word })

let pair json =
  match word json with [ x; y ] -> (x, y) | _ -> unknown "expected a list of two numbers"

let pattern =
  let edge = function
    | Array [ from; on; target; marked ] ->
        { Buchi.from = number from; on = number on; coq_to = number target; marked = bool marked }
    | _ -> unknown "expected [from, letter, to, accepting]"
  in
  record (fun { get } ->
      { pattern_states = get "states" number; pattern_edges = get "edges" (list edge) })

let tour =
  record (fun { get } ->
      { tour_stem = get "stem" word;
        tour_rest = get "rest" word;
        tour_power = get "power" number;
        legs = get "legs" (list word) })

let anchor ~has_tours =
  record (fun { get } ->
      match get "kind" text with
      | "point" -> PointAnchor (get "stem" word, get "tail" lasso)
      | "cycle" -> CycleAnchor (get "stem" word, get "loop" word, get "power" number)
      | "pump" ->
          PumpAnchor (get "stem" word, get "loop" word, get "power" number, get "tail" lasso)
      | "peak" when has_tours -> PeakAnchor (get "stem" word, get "loop" word, get "power" number)
      | "stop" when has_tours -> StopAnchor (get "tour" number, get "leg" number)
      | "start" when has_tours -> StartAnchor (get "tour" number)
      | kind -> unknown "this format has no anchor %S" kind)

let prefix json =
  match fields json with
  | [ ("word", u) ] -> WordPrefix (word u)
  | [ ("anchor", k) ] -> AnchorPrefix (number k)
  | _ -> unknown "expected a word or an anchor"

let node json =
  match fields json with
  | [ ("word", x) ] -> WordNode (lasso x)
  | [ ("anchor", k) ] -> AnchorNode (number k)
  | [ ("pattern", both) ] -> PatternNode (fst (pair both), snd (pair both))
  | [ ("into", both) ] -> IntoNode (fst (pair both), snd (pair both))
  | _ -> unknown "expected a word, an anchor, a pattern or into"

let atom = function
  | Array [ set; inside ] ->
      if bool inside then Statement.Inside (number set) else Statement.Outside (number set)
  | _ -> unknown "expected [set, inside]"

let block ~has_tours ~has_sets =
  record (fun { get } ->
      let n key = get key number in
      match get "family" text with
      | "deterministic" -> DeterministicBlock (n "letter")
      | "anchor" -> AnchorBlock (n "anchor")
      | "order" -> OrderBlock (n "anchor")
      | "marked" -> MarkedBlock (n "anchor")
      | "unmarked" -> UnmarkedBlock (n "anchor")
      | "detour" -> DetourBlock (n "first", n "second")
      | "mix" -> MixBlock (n "first", n "second")
      | "cross" -> CrossBlock (get "prefix" prefix, get "node" node)
      | "follow" -> FollowBlock (get "stem" word, get "tail" lasso)
      | "forward" -> ForwardBlock (get "word" word)
      | "reach" -> ReachBlock (get "word" word)
      | "step" -> StepBlock (get "word" lasso)
      | "progress" -> ProgressBlock (get "word" lasso, n "state")
      | "back" -> BackBlock (get "node" node)
      | "cycle" -> CycleBlock (get "node" node, n "state")
      | "include" -> IncludeBlock (n "pattern")
      | "recur" -> RecurBlock (n "pattern", n "from", n "state")
      | "stops" when has_tours -> StopsBlock (n "first", n "second")
      | "weave" when has_tours ->
          WeaveBlock
            (n "first", n "second", get "with" (one_of [ ("loop", false); ("round", true) ]))
      | "origin" when has_tours -> OriginBlock (n "first", n "second")
      | "cuts" when has_tours -> CutsBlock (n "anchor", get "others" word)
      | "ring" when has_tours -> RingBlock (n "anchor")
      | "exchange" when has_tours -> ExchangeBlock (n "first", n "second", get "also" (list pair))
      | "shortcut" when has_tours -> ShortcutBlock (n "letter")
      | "sorted" when has_tours -> SortedBlock (n "first", n "second")
      | "approach" when has_sets -> ApproachBlock (get "word" lasso, n "set")
      | "arrive" when has_sets -> ArriveBlock (get "word" lasso, n "state", n "set")
      | "loop" when has_sets ->
          let atoms key = get key (list atom) in
          LoopBlock (get "node" node, n "state", get "accepts" bool, atoms "fin", atoms "inf")
      | family -> unknown "this format has no family %S" family)

let read json letters =
  let manifest { get } =
    List.iter (fun key -> get key ignore) [ "claim"; "class"; "alphabet"; "letters"; "sha256" ];
    get "tool" (fun tool -> List.iter (fun (_, version) -> ignore (text version)) (fields tool));
    let format = of_coq (get "format" number) in
    let has_tours = format >= 2 and has_sets = format >= 3 in
    { size = get "size" number;
      lower_bound = get "lower_bound" number;
      letters;
      good = get "good" (list lasso);
      bad = get "bad" (list lasso);
      patterns = get "patterns" (list pattern);
      tours = (if has_tours then get "tours" (list tour) else []);
      anchors = get "anchors" (list (anchor ~has_tours));
      blocks = get "blocks" (list (block ~has_tours ~has_sets)) }
  in
  Certificate.within "certificate.json" (fun () -> record manifest json)
