//! A result that shares its states so irregularly that no simulation follows the input.

use crate::Verdict;
use crate::tests::forge::{Forge, expect, hoa};
use crate::tests::limits::with_limit;
use crate::trusted::limits::Limit;
use serde_json::json;

const FORMULA: &str = "GFz <-> (GFa1 & GFa2 & GFa3 & GFa4 & GFa5)";
const INPUT: &str = "
    State: 0 [!0] 0 [0] 1 [t] 2 [t] 3 [t] 4 [t] 5 [t] 6
    State: 1 [!1] 1 [t] 2 [t] 3 [t] 4 [t] 5 [t] 6 [1] 7
    State: 2 [!0&!1] 2 {0}
    State: 3 [!0&!2] 3 {0}
    State: 4 [!0&!3] 4 {0}
    State: 5 [!0&!4] 5 {0}
    State: 6 [!0&!5] 6 {0}
    State: 7 [t] 2 [t] 3 [t] 4 [t] 5 [t] 6 [!2] 7 [2] 8
    State: 8 [t] 2 [t] 3 [t] 4 [t] 5 [t] 6 [!3] 8 [3] 9
    State: 9 [t] 2 [t] 3 [t] 4 [t] 5 [t] 6 [!4] 9 [4] 10
    State: 10 [5] 0 {0} [!5] 2 [!5] 3 [!5] 4 [!5] 5 [!5] 6 [!5] 10";
const RESULT: &str = "
    State: 0 [t] 0 [t] 1 [t] 2 [t] 3 [t] 4
    State: 1 {0} [!0&!5 | 0&1&2&3&4&5] 1 [t] 3 [t] 5 [t] 6
    State: 2 {0} [!0&!3 | 0&1&2&3&4&5] 2 [0&2] 3 [1] 4 [0&1] 5
    State: 3 {0} [1&3&4&5] 2 [!0&!1 | 0&1&2&3&4&5] 3 [1] 4 [0&3] 6
    State: 4 [t] 4 [5] 7
    State: 5 {0} [0&2&3&4&5 | !1&2&3&4&5] 2 [1] 4 [!0&!4 | 0&1&2&3&4&5] 5
    State: 6 {0} [1&2&4&5] 3 [!0&!2 | 0&1&2&3&4&5] 6
    State: 7 [t] 7 [4] 8
    State: 8 [t] 8 [3] 9
    State: 9 [t] 9 [2] 10
    State: 10 [0] 1 [0] 5 [t] 10";

#[test]
fn an_irregular_result_has_a_small_witness() {
    let [input, result] = [INPUT, RESULT]
        .map(|body| hoa(11, body).replace(r#"AP: 1 "a""#, r#"AP: 6 "z" "a1" "a2" "a3" "a4" "a5""#));
    let forge = Forge::new(&input, &result, 11).set("/letters", json!([]));
    let forge = forge.file("original.ltl", FORMULA);
    let entries = Limit(0, "entries in an inclusion witness");
    let report = with_limit(entries, 1 << 20, || forge.report());
    expect(&report, Verdict::Bounds(1, 11), "accepts exactly the words that satisfy");
}
