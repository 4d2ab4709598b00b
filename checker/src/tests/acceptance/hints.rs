//! The hints that compare an original with the input.

use crate::tests::forge::{Forge, OFTEN, hoa};
use crate::tests::originals::often_by_parity;
use crate::{Options, check};

#[test]
fn an_original_in_hoa_gets_two_witnesses_if_both_exist() {
    let parity = often_by_parity();
    let wider = parity.replace("1 \"a\"", "2 \"a\" \"b\"");
    for (original, letters, is_compared) in [
        (parity.clone(), 2, true),
        (hoa(2, OFTEN), 2, true),
        (wider.replace("[0] 0 {0}", "[0&1] 0 {0} [0&!1] 0 {0}"), 3, true),
        (parity.replace("Inf(0) |", "Fin(1) |"), 2, false),
        (parity.replace("Inf(0) |", "t |"), 2, false),
    ] {
        let forge = Forge::often().file("original.hoa", original);
        assert_eq!(forge.report().reason.is_none(), is_compared);
        let directory = forge.write();
        let path = directory.path().join("hints");
        check(directory.path(), &Options { hints: Some(path.clone()), ..Options::default() });
        let hints = std::fs::read_to_string(path).unwrap();
        let count =
            |word| hints.lines().filter(|line| line.split(' ').next() == Some(word)).count();
        let counts = ["letter", "witness", "original", "unfinished"].map(count);
        assert_eq!(counts, if is_compared { [letters, 4, 1, 0] } else { [letters, 2, 0, 0] });
    }
}
