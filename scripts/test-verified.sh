#!/usr/bin/env bash
# Checks the proofs of buchimin-verified, builds it, and runs it on every certificate of the
# checkout and on every forgery of the checker's tests. Then it tests the readers and the classes.
source "$(dirname "$0")/setup.sh"

require_build_tools
show cargo build --release --locked
scripts/build-verified.sh
[ -n "${BUCHIMIN_PYTHON:-}" ] || require_python bench/requirements.txt

forged=$(mktemp -d)
trap 'rm -rf "$forged"' EXIT
# If an original is past a limit, buchimin-check gives its verdict about input.hoa instead. The
# verified checker has no such fallback, so the two cannot agree on the certificates of those tests.
BUCHIMIN_FORGERIES=$forged scripts/test.sh -p buchimin-check --lib --quiet -- \
    --skip a_formula_past_a_limit \
    --skip past_a_limit_the_verdict_stays
show "$BUCHIMIN_PYTHON" -m bench.verified certs tests/fixtures checker/tests "$forged" \
    --require 100 --forgeries 300
show "$BUCHIMIN_PYTHON" checker/verified/tests/readers.py
show "$BUCHIMIN_PYTHON" checker/verified/tests/classes.py
