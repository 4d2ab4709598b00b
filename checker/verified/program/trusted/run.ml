(* buchimin-verified: applies the checker of Main.v to a certificate, and prints its verdict.
   The modules of untrusted/ supply hints, and may refuse a certificate. *)

open Text
open Statement

let usage =
  {|Usage: buchimin-verified DIR [--hints FILE]

Checks the certificate in DIR with a checker that is proved correct in Coq. FILE is what
`buchimin-check DIR --hints FILE` wrote. Without it, the buchimin-check on PATH is run.

Verdicts and exit codes:
  0  s VERIFIED MINIMAL n
  1  s NOT VERIFIED
  2  s UNKNOWN: unreadable, a newer format, or past a limit
  3  s VERIFIED BOUNDS lower upper
|}

let check directory hints_file =
  let c = Certificate.read directory in
  Guards.check directory c;
  let manifest = Argument.read c.manifest c.letters in
  let wider = Certificate.about_original directory c in
  let hints = Hints.obtain directory hints_file (Hashtbl.copy wider.names) in
  let c = if hints.covers_original then wider else c in
  Guards.check_subject directory c;
  Show.certificate c;
  flush stdout;
  let oracle = { hints.oracle with stepping_stones = c.stones } in
  let report = Main.check c.problem c.result manifest oracle hints.proof in
  Reasons.check report hints;
  report.outcome

let conclude code line =
  print_endline ("s " ^ line);
  exit code

let refuse code line reason =
  Show.comment "%s" reason;
  conclude code line

let established lower =
  Show.comment "By the theorem check_correct, the result lies in the class and meets the target.";
  Show.comment "No automaton of the class with fewer states than %d meets it." (of_coq lower)

let run directory hints_file =
  Room.provide ();
  match check directory hints_file with
  | Minimal n ->
      established n;
      conclude 0 ("VERIFIED MINIMAL " ^ Show.digits n)
  | Bounds (lower, upper) ->
      established lower;
      conclude 3 ("VERIFIED BOUNDS " ^ Show.digits lower ^ " " ^ Show.digits upper)
  | NotVerified -> conclude 1 "NOT VERIFIED"
  | exception Rejected reason -> refuse 1 "NOT VERIFIED" reason
  | exception (Unknown reason | Sys_error reason) -> refuse 2 "UNKNOWN" reason
  | exception Unix.Unix_error (error, _, path) ->
      refuse 2 "UNKNOWN" (path ^ ": " ^ Unix.error_message error)
  | exception (Stack_overflow | Out_of_memory) -> refuse 2 "UNKNOWN" "out of memory"

let () =
  match List.tl (Array.to_list Sys.argv) with
  | [ ("--help" | "-h") ] -> print_string usage
  | [ directory ] when not (is "-.*" directory) -> run directory None
  | [ directory; "--hints"; file ] | [ "--hints"; file; directory ] -> run directory (Some file)
  | _ -> prerr_string usage; exit 2
