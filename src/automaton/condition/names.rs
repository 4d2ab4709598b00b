//! The conditions that HOA's `acc-name:` has names for.

use super::Condition;
use crate::automaton::limits;

/// The names with one count, each with how many sets it takes for each.
const COUNTED: [(&str, usize); 8] = [
    ("generalized-Buchi", 1),
    ("generalized-co-Buchi", 1),
    ("Rabin", 2),
    ("Streett", 2),
    ("parity min even", 1),
    ("parity min odd", 1),
    ("parity max even", 1),
    ("parity max odd", 1),
];

/// The most significant colour comes first, and decides if it recurs.
fn parity(least_decides: bool, even_accepts: bool, colours: usize) -> Condition {
    let mut order: Vec<usize> = (0..colours).collect();
    if least_decides {
        order.reverse();
    }
    let step = |rest: Option<Condition>, colour: usize| {
        let accepts = colour.is_multiple_of(2) == even_accepts;
        let own = if accepts { Condition::inf(colour) } else { Condition::fin(colour) };
        Some(Condition::chain(!accepts, [own].into_iter().chain(rest)))
    };
    let without_colours = || Condition::constant(least_decides == even_accepts);
    order.into_iter().fold(None, step).unwrap_or_else(without_colours)
}

/// For each of `sizes`, a `Fin` and so many `Inf`.
fn generalized_rabin(sizes: &[usize]) -> Condition {
    let mut next = 0;
    let pair = |size: &usize| {
        let first = next;
        next += size + 1;
        let recurring = (first + 1..next).map(Condition::inf);
        Condition::chain(true, [Condition::fin(first)].into_iter().chain(recurring))
    };
    Condition::chain(false, sizes.iter().map(pair))
}

impl Condition {
    /// The condition of that name, whatever its case, and with or without its hyphens and umlaut.
    pub(crate) fn of_name(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace('ü', "u").replace("buechi", "buchi");
        let is_number = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
        let words: Vec<&str> = name.split_whitespace().collect();
        let (kind, numbers) =
            words.split_at(words.iter().position(is_number).unwrap_or(words.len()));
        let small = |word: &&str| word.parse().ok().filter(|&count| count <= limits::SETS.most);
        let numbers: Vec<usize> = numbers.iter().map(small).collect::<Option<_>>()?;
        let fits = |sets: usize| sets <= limits::SETS.most;
        let streett = |pair| Self::chain(false, [Self::fin(2 * pair), Self::inf(2 * pair + 1)]);
        Some(match (kind.concat().replace('-', "").as_str(), &numbers[..]) {
            ("all", []) => Self::constant(true),
            ("none", []) => Self::constant(false),
            ("buchi", []) => Self::inf(0),
            ("cobuchi", []) => Self::fin(0),
            ("generalizedbuchi", &[sets]) => Self::generalized(sets),
            ("generalizedcobuchi", &[sets]) => Self::generalized(sets).negated(),
            ("rabin", &[pairs]) if fits(2 * pairs) => generalized_rabin(&vec![1; pairs]),
            ("streett", &[pairs]) if fits(2 * pairs) => Self::chain(true, (0..pairs).map(streett)),
            ("generalizedrabin", [pairs, sizes @ ..])
                if *pairs == sizes.len() && fits(numbers.iter().sum()) =>
            {
                generalized_rabin(sizes)
            }
            ("paritymineven", &[colours]) => parity(true, true, colours),
            ("parityminodd", &[colours]) => parity(true, false, colours),
            ("paritymaxeven", &[colours]) => parity(false, true, colours),
            ("paritymaxodd", &[colours]) => parity(false, false, colours),
            _ => return None,
        })
    }

    /// The usual name of a condition that is written just as that name's.
    pub(crate) fn name(&self) -> Option<String> {
        let plain = ["Buchi", "co-Buchi", "all", "none"].map(str::to_owned);
        let counted = COUNTED.iter().map(|(kind, each)| format!("{kind} {}", self.sets() / each));
        plain.into_iter().chain(counted).find(|name| Self::of_name(name).as_ref() == Some(self))
    }
}
