//! The part of a minimization that runs on a thread of its own: the first bounds, and the search.

use std::sync::Arc;

use crate::automaton::{Alphabet, Automaton, Coloured, FullClass, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::Standing;
use crate::languages::deterministic::{complemented, trimmed};
use crate::library::memory;
use crate::library::watch::Watch;
use crate::search::paper::{self, Method};
use crate::search::{self, Settings};
use crate::syntax::format::Input;
use crate::translation;

/// What a search takes before it first looks at its budget, for the copies and tables of its best
/// automaton.
const BYTES_PER_EDGE: usize = 300;

pub struct Search {
    pub input: Arc<Input>,
    /// The input as this version reads it, and the automaton to start from if that has the language.
    pub given: Arc<Input>,
    pub start_from: Option<Arc<Input>>,
    pub settings: Settings,
    pub certified: bool,
    pub memory: Option<u64>,
    pub budget: Budget,
    pub finishing: Budget,
    pub watch: Watch,
}

impl Search {
    /// Each of `offers` has the language. `None` says that the class has no automaton for it.
    pub fn run(
        &self,
        resumed: Option<Standing>,
        offers: &[Nba],
    ) -> Result<Option<Standing>, Stopped> {
        let Self { settings, budget, watch, .. } = self;
        let nba = &self.input.automaton.nba;
        let Some(start) = self.start(resumed, offers)? else { return Ok(None) };
        let footprint = BYTES_PER_EDGE
            * (start.best.edge_count()
                + start.coloured.as_ref().map_or(0, Coloured::move_count)
                + start.upper());
        if !start.is_minimal() && !memory::affords(self.memory, footprint) {
            budget.exhaust();
            return Ok(Some(start));
        }
        watch.publish(start.clone());
        let observer = &|now: &search::Progress| watch.observe(now);
        if settings.method == Method::Paper {
            let (outside, certified) = (settings.complement.then_some(nba), self.certified);
            return Ok(Some(paper::Run { outside, certified, budget, observer }.improve(&start)));
        }
        let negation = |budget: &Budget| {
            let formula = self.given.formula().filter(|_| !settings.complement)?;
            translation::negation(formula, &self.input.automaton.alphabet, budget)
        };
        let mut standing = search::improve_with(nba, &negation, &start, settings, budget, observer);
        watch.publish(standing.clone());
        search::tidy(&mut standing, &settings.full_class(), &self.finishing);
        Ok(Some(standing))
    }

    fn start(
        &self,
        resumed: Option<Standing>,
        offers: &[Nba],
    ) -> Result<Option<Standing>, Stopped> {
        let Self { settings, budget, .. } = self;
        let nba = &self.input.automaton.nba;
        if settings.rule != Rule::Buchi {
            return self.coloured_start(resumed, offers);
        }
        if resumed.is_none() && !settings.complement && settings.class.contains(nba) {
            self.watch.publish(Standing::new(nba.trimmed()));
        }
        let mut start = match (resumed, settings.method) {
            (Some(resumed), _) => resumed,
            (None, Method::Paper) => paper::start(nba, settings.complement, budget)?,
            (None, Method::Default) => match search::start(nba, settings, budget)? {
                Some(start) => start,
                None => return Ok(None),
            },
        };
        let as_it_is = Settings { complement: false, ..settings.clone() };
        for offer in offers {
            if let Ok(Some(offer)) = search::start(offer, &as_it_is, budget)
                && offer.upper() < start.upper()
            {
                start.best = offer.best;
            }
        }
        Ok(Some(start))
    }

    /// Under another acceptance, the user's files and formulas are offered with their own sets too.
    fn coloured_start(
        &self,
        resumed: Option<Standing>,
        offers: &[Nba],
    ) -> Result<Option<Standing>, Stopped> {
        let Self { input, settings, budget, .. } = self;
        let (Automaton { alphabet, nba, .. }, class) = (&input.automaton, settings.full_class());
        if resumed.is_none()
            && !settings.complement
            && let Some(own) = input.member_of(&class)
        {
            self.watch.publish(Standing::beside(nba.trimmed(), trimmed(&own.over(alphabet))));
        }
        let mut all =
            Vec::from_iter(resumed.iter().filter_map(|standing| standing.coloured.clone()));
        let own = with_own_sets(&self.given, alphabet, &class, budget);
        match settings.complement {
            true => {
                all.extend(own.iter().filter(|it| it.is_deterministic()).filter_map(complemented))
            }
            false => all.extend(own),
        }
        all.extend(
            self.start_from.iter().flat_map(|start| with_own_sets(start, alphabet, &class, budget)),
        );
        all.extend(offers.iter().map(Coloured::of));
        let start = search::coloured::start(nba, &all, settings, budget)?;
        let Some(Standing { refutation, words, .. }) = resumed else { return Ok(start) };
        Ok(start.map(|start| Standing { refutation, words, ..start }))
    }
}

/// Automata over `alphabet` for the language of `input`, from before its conversion to Büchi acceptance.
fn with_own_sets(
    input: &Input,
    alphabet: &Arc<Alphabet>,
    class: &FullClass,
    budget: &Budget,
) -> Vec<Coloured> {
    if input.automaton.alphabet.is_symbols() != alphabet.is_symbols() {
        return Vec::new();
    }
    let mut all = match (input.formula(), class.shape.deterministic) {
        (Some(formula), true) => Vec::from_iter(translation::by_parts(formula, alphabet, budget)),
        (Some(formula), false) => translation::with_sets(formula, alphabet, budget),
        (None, _) => Vec::new(),
    };
    all.extend(
        input.member_of(class).or_else(|| input.unconverted()).map(|own| own.over(alphabet)),
    );
    all
}
