//! Why two anchors cannot pick the same state.
//!
//! One state for both would have the ways, loops and futures of both. Each rule puts them together
//! to a run on some word of a family, and applies if the run is wrong for every such word.

use super::anchor::{Anchor, Loop};
use super::facts::Facts;
use super::family::{Family, Path, join};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The way to the first, and then the future of the second.
    Cross,
    /// The way to the first, and then a tail that the second must accept, since these are good.
    Forced(Family),
    /// The way to the first, and then its loop forever. The second is an accepting state.
    OwnLoop,
    /// The way to the first, and then the second's loop forever. The first is an accepting state,
    /// or that loop passes a mark.
    OtherLoop,
    /// The way to the first, the second's loop, and then the first's future.
    Detour,
    /// The way to the first, and then both loops in turn, one of which passes a mark.
    Mix,
    /// The way to the first, and then both loops in turn, in a deterministic automaton. Neither
    /// passes a mark, since these are bad. So the only run rejects, and the words are good.
    Unmarked([Family; 2]),
}

/// One state for two anchors would get one of `words` wrong.
#[derive(Clone, Debug)]
pub struct Reason {
    pub rule: Rule,
    /// The rule's first anchor is the second of the pair.
    pub swapped: bool,
    pub words: Family,
}

type Finding = Option<(Rule, Family)>;

fn if_bad(facts: &Facts, rule: Rule, way: &Path, rest: &Family) -> Finding {
    facts.all_bad(way, rest).then(|| (rule, rest.after(way)))
}

fn forever(own: &Loop) -> Family {
    Family::forever(own.path.clone())
}

fn loop_pairs<'a>(a: &'a Anchor, b: &'a Anchor) -> impl Iterator<Item = (&'a Loop, &'a Loop)> {
    a.loops.iter().flat_map(|one| b.loops.iter().map(move |other| (one, other)))
}

fn in_turn(one: &Loop, other: &Loop) -> Family {
    Family::forever(join(&[&one.path, &other.path]))
}

fn cross(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    if_bad(facts, Rule::Cross, &a.way, &b.future)
}

fn forced(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    let tail = b.forced.iter().find(|tail| facts.all_bad(&a.way, tail))?;
    Some((Rule::Forced(tail.after(&b.way)), tail.after(&a.way)))
}

fn own_loop(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    let mut loops = a.loops.iter().filter(|own| b.accepting && !own.marked);
    loops.find_map(|own| if_bad(facts, Rule::OwnLoop, &a.way, &forever(own)))
}

fn other_loop(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    let mut loops = b.loops.iter().filter(|other| a.accepting || other.marked);
    loops.find_map(|other| if_bad(facts, Rule::OtherLoop, &a.way, &forever(other)))
}

fn detour(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    let through = |other: &Loop| join(&[&a.way, &other.path]);
    b.loops.iter().find_map(|other| if_bad(facts, Rule::Detour, &through(other), &a.future))
}

fn mix(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    let mut pairs =
        loop_pairs(a, b).filter(|(one, other)| facts.mixes && (one.marked || other.marked));
    pairs.find_map(|(one, other)| if_bad(facts, Rule::Mix, &a.way, &in_turn(one, other)))
}

fn unmarked(facts: &Facts, a: &Anchor, b: &Anchor) -> Finding {
    let may_apply = |(one, other): &(&Loop, &Loop)| !one.marked && !other.marked;
    let mut pairs = loop_pairs(a, b)
        .filter(|pair| facts.is_buchi && facts.class.deterministic && may_apply(pair));
    pairs.find_map(|(one, other)| {
        let (first, second, both) = (forever(one), forever(other), in_turn(one, other));
        let applies = facts.all_bad(&a.way, &first)
            && facts.all_bad(&b.way, &second)
            && facts.all_good(&a.way, &both);
        let rule = || Rule::Unmarked([first.after(&a.way), second.after(&b.way)]);
        applies.then(|| (rule(), both.after(&a.way)))
    })
}

/// The reasons that keep `a` and `b` apart, the plainest rules first.
pub fn reasons<'a>(
    facts: &'a Facts,
    a: &'a Anchor,
    b: &'a Anchor,
) -> impl Iterator<Item = Reason> + 'a {
    let rules = [cross, forced, own_loop, other_loop, detour, mix, unmarked];
    let tries = rules.into_iter().flat_map(|rule| [(rule, false), (rule, true)]);
    tries.filter_map(move |(rule, swapped)| {
        let (rule, words) = if swapped { rule(facts, b, a) } else { rule(facts, a, b) }?;
        Some(Reason { rule, swapped, words })
    })
}

pub fn are_apart(facts: &Facts, a: &Anchor, b: &Anchor) -> bool {
    // No rule can hold for two anchors that fit one state of the result.
    !a.homes.iter().any(|home| b.homes.contains(home)) && reasons(facts, a, b).next().is_some()
}
