//! Automata: reading, writing, membership and equivalence.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::Word;
use super::source::Source;
use crate::automaton::{self, Acceptance, Coloured};
use crate::base::budget::{Budget, Stopped};
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::languages;
use crate::syntax::format::{self, Format, Input, Reader, Sheet};

/// An automaton over propositions or named symbols. One that is read gets Büchi acceptance, and a
/// result has the acceptance of its class.
///
/// It parses from HOA, BA, GFF, never claims and LBTT, which are recognized by content.
///
/// ```
/// use buchimin::{Automaton, Format};
///
/// let automaton: Automaton = "[0]\na,[0]->[1]\nb,[1]->[0]\n[1]\n".parse()?;
/// assert!(automaton.accepts(&"cycle{a; b}".parse()?)?);
/// assert!(automaton.to_text(Format::Hoa)?.contains("States: 2"));
/// # Ok::<(), buchimin::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Read(Arc<Input>),
    /// A result, and where its class has the marks.
    Made(automaton::Automaton, Acceptance),
    /// A result with another acceptance, after a Büchi automaton with its language.
    Coloured(automaton::Automaton, Acceptance, Coloured),
}

impl Automaton {
    /// Reads the one automaton of a file.
    ///
    /// # Errors
    /// If the file is unreadable or malformed, or holds several automata.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self(Kind::Read(Source::only_in(path.as_ref())?.load()?)))
    }

    /// Translates an LTL formula in Spot's or Spin's syntax.
    ///
    /// # Errors
    /// If the formula is malformed, or its translation is past a limit.
    pub fn from_ltl(formula: &str) -> Result<Self, Error> {
        Ok(Self(Kind::Read(Source::formula(formula).load()?)))
    }

    pub(crate) fn of(input: Arc<Input>) -> Self {
        Self(Kind::Read(input))
    }

    pub(super) fn made(automaton: automaton::Automaton, marks: Acceptance) -> Self {
        Self(Kind::Made(automaton, marks))
    }

    /// The result of `standing`, if this was made from its Büchi automaton.
    pub(super) fn coloured_as(self, standing: &Standing) -> Self {
        match (self.0, &standing.coloured) {
            (Kind::Made(buchi, marks), Some(own)) => {
                Self(Kind::Coloured(buchi, marks, own.clone()))
            }
            (kind, _) => Self(kind),
        }
    }

    fn inner(&self) -> &automaton::Automaton {
        match &self.0 {
            Kind::Read(input) => &input.automaton,
            Kind::Made(automaton, _) | Kind::Coloured(automaton, ..) => automaton,
        }
    }

    /// The automaton with the files that a certificate keeps of it.
    pub(super) fn input(&self) -> Result<Arc<Input>, Error> {
        if let Kind::Read(input) = &self.0 {
            return Ok(input.clone());
        }
        let text = self.to_text(Format::Hoa)?;
        let mut input = Reader::from_bytes("<result>", text).single()?;
        if self.inner().alphabet.is_symbols() {
            // A certificate reads HOA over symbols only beside an original that has that alphabet.
            let original = super::operations::convert(self.inner(), Format::Gff);
            let original = original.to_text(Format::Gff)?.into_bytes();
            input.files.truncate(1);
            input.files.push(("original.gff".to_owned(), original));
            input.automaton = input.automaton.over(&self.inner().alphabet)?;
        }
        Ok(Arc::new(input))
    }

    /// The number of states. For an automaton that was read, they are counted once any other
    /// acceptance condition is turned into Büchi's.
    pub fn states(&self) -> usize {
        match &self.0 {
            Kind::Coloured(.., own) => own.states(),
            _ => self.inner().nba.states(),
        }
    }

    /// The formula that it was made from, or the name that its file gives it.
    pub fn name(&self) -> Option<&str> {
        self.inner().name.as_deref()
    }

    /// What the user should know about the file or formula, a sentence each.
    pub fn warnings(&self) -> &[String] {
        match &self.0 {
            Kind::Read(input) => &input.warnings,
            Kind::Made(..) | Kind::Coloured(..) => &[],
        }
    }

    /// `wanted` if that format has room for the automaton as it is, and else HOA.
    pub(crate) fn format_like(&self, wanted: Format) -> Format {
        if let Kind::Coloured(.., own) = &self.0 {
            let holds =
                wanted == Format::Lbtt && wanted.has(own.condition()) && own.initial().len() == 1;
            return if holds { wanted } else { Format::Hoa };
        }
        let on_transitions = matches!(self.0, Kind::Made(_, Acceptance::Transition));
        let holds = wanted.class().contains(&self.inner().nba)
            && (!on_transitions || wanted.class().acceptance == Acceptance::Transition);
        if holds { wanted } else { Format::Hoa }
    }

    /// What other programs will make of the automaton in `format`, if that may surprise.
    pub(crate) fn caveats(&self, format: Format) -> Vec<String> {
        format::caveats(self.inner(), format)
    }

    /// The automaton in `format`.
    ///
    /// # Errors
    /// If the format has no room for it, as BA has none for marks on transitions.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        match &self.0 {
            Kind::Read(input) => format::write(&input.automaton, format),
            Kind::Made(automaton, marks) => format::write_with(automaton, format, *marks),
            Kind::Coloured(buchi, marks, own) => {
                format::write_sheet(&Sheet::coloured(buchi, own, *marks), format)
            }
        }
    }

    /// Whether it accepts `word`. A proposition that a letter leaves out is false, and a word with
    /// an unknown symbol is rejected.
    ///
    /// # Errors
    /// If a letter contradicts itself, or is a valuation where a symbol is needed.
    pub fn accepts(&self, word: &Word) -> Result<bool, Error> {
        let (lasso, _unknown_names) = word.parsed.over(&self.inner().alphabet)?;
        Ok(lasso.is_some_and(|lasso| languages::accepts(&self.inner().nba, &lasso)))
    }

    /// A word that exactly one of the two accepts, or `None` if they are equivalent. Propositions
    /// and symbols match by name. The problem is PSPACE-complete, and this has no time limit.
    ///
    /// ```
    /// use buchimin::Automaton;
    ///
    /// let often = Automaton::from_ltl("GFp")?;
    /// assert!(often.difference(&Automaton::from_ltl("!FG!p")?)?.is_none());
    /// let word = often.difference(&Automaton::from_ltl("FGp")?)?.expect("they differ");
    /// assert!(often.accepts(&word)?);
    /// # Ok::<(), buchimin::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the common alphabet is past a limit, or the comparison needs too much memory.
    pub fn difference(&self, other: &Self) -> Result<Option<Word>, Error> {
        let (a, b) = automaton::Automaton::align(self.inner(), other.inner())?;
        let word = languages::difference(&a.nba, &b.nba, &Budget::unlimited())
            .map_err(|Stopped| Error::new("the comparison needs too much memory"))?;
        word.map(|word| Word::of(&word, &a.alphabet)).transpose()
    }
}

impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self(Kind::Read(Source::parse("<text>", text)?.load()?)))
    }
}
