//! Changes of the letters that keep a language.

use crate::automaton::{Edge, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::languages;

/// Pairs of the increasing `letters` whose exchange keeps the language of `nba`: a chain through each
/// class of them.
pub fn exchanges(
    nba: &Nba,
    letters: &[Letter],
    budget: &Budget,
) -> Result<Vec<[Letter; 2]>, Stopped> {
    let mut pairs = Vec::new();
    for (place, &a) in letters.iter().enumerate() {
        for &b in &letters[place + 1..] {
            let partner = |c| {
                if c == a {
                    b
                } else if c == b {
                    a
                } else {
                    c
                }
            };
            let exchanged = nba.map_edges(|_, e| Some(Edge { letter: partner(e.letter), ..e }));
            if languages::missing(&exchanged, nba, budget)?.is_none() {
                pairs.push([a, b]);
                break;
            }
        }
    }
    Ok(pairs)
}

/// Whether a good word stays good wherever two of this letter in a row are replaced by one.
pub fn can_shorten(nba: &Nba, letter: Letter, budget: &Budget) -> Result<bool, Stopped> {
    let row = |from| {
        let shortcuts = nba.edges_on(from, letter).iter().flat_map(|first| {
            let seconds = nba.edges_on(first.to, letter).iter();
            seconds.map(|&second| Edge { marked: first.marked || second.marked, ..second })
        });
        shortcuts.chain(nba.edges(from).iter().copied()).collect()
    };
    let wider =
        Nba::new(nba.letters(), nba.initial().to_vec(), (0..nba.states()).map(row).collect());
    Ok(languages::missing(&wider, nba, budget)?.is_none())
}
