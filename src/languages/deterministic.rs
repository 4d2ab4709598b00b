//! Questions about automata with any acceptance. Those that compare need deterministic ones.

use super::graph::cost;
use super::pairs::Pairs;
use super::parity::number_by;
use crate::automaton::condition::{Term, Terms};
use crate::automaton::{Coloured, Condition, Lasso, Letter, Move, State, limits, scc};
use crate::base::budget::{Budget, Stopped};

/// The functions here take only automata whose condition has been found to have few terms.
fn terms(automaton: &Coloured) -> Terms {
    Terms::of(automaton.condition()).expect("the condition has few terms")
}

/// `automaton` from the states `roots`, as a product with one that reads every word.
fn alone(automaton: &Coloured, roots: impl Iterator<Item = State>) -> Pairs {
    let loops = Letter::all(automaton.letters()).map(|letter| Move { letter, to: 0, marks: 0 });
    let all = Coloured::new(
        automaton.letters(),
        vec![0],
        vec![loops.collect()],
        Condition::constant(true),
    );
    Pairs::from_roots(automaton, &all, roots.map(|root| [root, 0]).collect())
}

/// The part that accepting runs use.
pub fn trimmed(automaton: &Coloured) -> Coloured {
    let pairs = alone(automaton, 0..automaton.states());
    let mut is_head = vec![false; automaton.states()];
    for term in terms(automaton).accepting {
        pairs.cycles([term, Term::default()]).heads().for_each(|state| is_head[state] = true);
    }
    let edges = |from: State| {
        let marked = is_head[from];
        automaton.moves(from).iter().map(move |step| (step.to, marked))
    };
    let live = scc::live(automaton.states(), edges);
    automaton.within(|state| live.contains(state))
}

/// The shortest among a word for each pair of terms.
fn shortest_word(
    pairs: &Pairs,
    [first, second]: [&[Term]; 2],
    budget: &Budget,
) -> Result<Option<Lasso>, Stopped> {
    let mut words = Vec::new();
    for terms in first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b])) {
        budget.spend(pairs.work())?;
        words.extend(pairs.cycles(terms).run().map(|run| run.word()));
    }
    Ok(words.into_iter().min_by_key(cost))
}

/// A short word that the trimmed automaton `a` accepts and the deterministic one `b` rejects.
pub fn missing(a: &Coloured, b: &Coloured, budget: &Budget) -> Result<Option<Lasso>, Stopped> {
    let (pairs, accepting) = (Pairs::new(a, b), terms(a).accepting);
    budget.spend(3 * pairs.work())?;
    let Some((node, step)) = pairs.unanswered else {
        return shortest_word(&pairs, [&accepting, &terms(b).rejecting], budget);
    };
    let onward = alone(a, [step.to].into_iter());
    let tail = shortest_word(&onward, [&accepting, &[Term::default()]], budget)?;
    Ok(Some(
        tail.expect("the automaton is trimmed").after(&[step.letter]).after(&pairs.word_to(node)),
    ))
}

/// Whether two trimmed deterministic automata have the same language.
pub fn are_equivalent(a: &Coloured, b: &Coloured, budget: &Budget) -> Result<bool, Stopped> {
    Ok(missing(a, b, budget)?.is_none() && missing(b, a, budget)?.is_none())
}

/// The coarsest refinement of `blocks` in which the states of a block agree on `key` for each move.
pub fn refined<K: std::hash::Hash + Eq>(
    automaton: &Coloured,
    mut blocks: Vec<usize>,
    key: impl Fn(&Move) -> K,
    budget: &Budget,
) -> Result<Vec<usize>, Stopped> {
    loop {
        let finer = number_by(automaton.states(), |state| {
            budget.spend(10 + 2 * automaton.moves(state).len() as u64)?;
            let row = automaton.moves(state).iter().map(|it| (it.letter, blocks[it.to], key(it)));
            Ok((blocks[state], row.collect::<Vec<_>>()))
        })?;
        if finer == blocks {
            return Ok(blocks);
        }
        blocks = finer;
    }
}

/// The states of a trimmed deterministic automaton, grouped by their language.
pub struct Residuals {
    /// The group of each state. Groups are numbered in the order of their first states.
    pub group: Vec<usize>,
}

impl Residuals {
    pub fn of(automaton: &Coloured, budget: &Budget) -> Result<Self, Stopped> {
        let (terms, states) = (terms(automaton), automaton.states());
        let mut this = Self { group: vec![0; states] };
        loop {
            this.group = refined(automaton, this.group, |_| (), budget)?;
            let leaders = this.leaders();
            let others = (0..states).map(|q| [leaders[this.group[q]], q]).filter(|[p, q]| p != q);
            let roots = others.flat_map(|[p, q]| [[p, q], [q, p]]).collect();
            let pairs = Pairs::from_roots(automaton, automaton, roots);
            let Some(word) = shortest_word(&pairs, [&terms.accepting, &terms.rejecting], budget)?
            else {
                return Ok(this);
            };
            this.group = number_by(states, |state| {
                budget.spend(10 * word.cycle().len() as u64)?;
                Ok((this.group[state], automaton.accepts_from(state, &[], word.cycle())))
            })?;
        }
    }

    /// The first state of each group.
    pub fn leaders(&self) -> Vec<State> {
        let mut leaders = Vec::new();
        for (state, &group) in self.group.iter().enumerate() {
            leaders.extend((group == leaders.len()).then_some(state));
        }
        leaders
    }
}

/// A deterministic automaton with a move on every letter, by a sink with a set of its own if need be.
/// Nothing if there is no room for that set.
pub fn completed(automaton: &Coloured) -> Option<Coloured> {
    let (sink, own_set) = (automaton.states(), automaton.condition().sets());
    let start = *automaton.initial().first().unwrap_or(&sink);
    if automaton.move_count() == sink * automaton.letters() && start < sink {
        return Some(automaton.clone());
    }
    limits::SETS.check(own_set + 1).ok()?;
    let row = |from: State| {
        let step = |letter| {
            let own = (from < sink).then(|| automaton.moves_on(from, letter).first()).flatten();
            own.copied().unwrap_or(Move { letter, to: sink, marks: 1 << own_set })
        };
        Letter::all(automaton.letters()).map(step).collect()
    };
    let condition =
        Condition::chain(true, [automaton.condition().clone(), Condition::fin(own_set)]);
    Some(Coloured::new(automaton.letters(), vec![start], (0..=sink).map(row).collect(), condition))
}

/// A deterministic automaton for the words that another rejects. Nothing past a limit.
pub fn complemented(automaton: &Coloured) -> Option<Coloured> {
    let complete = completed(automaton)?;
    Some(complete.recoloured(complete.condition().negated(), |_, step| Some(step)))
}
