//! The section "Why the states must differ": an [`Explanation`] as HTML.

mod core;
mod pairs;

use super::explain::{Anchor, Argument, Explanation, Kind, Target, Times, Tour};
use super::html::{count, table};
use super::words::{Speller, folded};
use crate::automaton::Acceptance;

/// A, B, …, Z, AA, AB, …
fn label(place: usize) -> String {
    let last = char::from(b'A' + (place % 26) as u8);
    format!("{}{last}", if place < 26 { String::new() } else { label(place / 26 - 1) })
}

/// Per state of the result, the anchor that picks it.
pub fn tags(explanation: &Explanation, states: usize) -> Vec<String> {
    let mut tags = vec![String::new(); states];
    if explanation.argument.states() > 1 {
        for (place, anchor) in explanation.argument.anchors.iter().enumerate() {
            anchor.homes.iter().for_each(|&home| tags[home] = label(place));
        }
    }
    tags
}

pub struct Why<'a> {
    pub target: &'a Target,
    pub speller: &'a Speller<'a>,
}

impl Why<'_> {
    pub fn section(&self, Explanation { argument, core }: &Explanation) -> String {
        let (shown, needed) = (argument.states(), self.target.lower_bound);
        let judge =
            if self.target.only_listed { "the certificate’s lists" } else { "the result" };
        let mut html = format!(
            "<p class=\"note\">The checker verified the lower bound from the certificate’s proof. \
             This section only explains it. It was computed for this page, with {judge} deciding \
             which words are good, and the checker has not seen it.</p>\n"
        );
        if shown > 1 {
            html += &self.argument(argument);
        }
        if shown >= needed {
            return html;
        }
        html += &format!(
            "<h3>{}</h3>\n<p>No argument by anchors was found for {needed} states. ",
            if shown > 1 {
                format!("From {shown} states to {needed}")
            } else {
                "A core of words".into()
            }
        );
        html + &match core {
            Some(core) => self.core(core),
            None => "Nor was a small core of words, within the effort that a page may take. The \
                bound rests on the certificate’s proof, whose words are listed below.</p>\n"
                .to_owned(),
        }
    }

    fn mark(&self) -> &'static str {
        match self.target.class.shape.acceptance {
            _ if !self.target.class.is_buchi() => "transitions that together satisfy the condition",
            Acceptance::State => "an accepting state",
            Acceptance::Transition => "an accepting transition",
        }
    }

    fn argument(&self, argument: &Argument) -> String {
        let (Argument { anchors, .. }, is_drawn) = (argument, self.target.class.is_buchi());
        let which = match self.target.only_listed {
            true => {
                "the certificate’s <span class=\"good\">good</span> words and rejects its \
                <span class=\"bad\">bad</span> ones"
            }
            false => {
                "the words that the result accepts (<span class=\"good\">good</span>) and no \
                others (<span class=\"bad\">bad</span>)"
            }
        };
        let mut html = format!(
            "<p>Take any automaton of the class that accepts {which}. An <em>anchor</em> picks a \
             state that it must have.{}</p>\n",
            match is_drawn {
                true =>
                    " The result is such an automaton, and its picture shows a state that fits each anchor.",
                false => "",
            }
        );
        let row = |(place, anchor): (usize, &Anchor)| {
            let homes: Vec<String> = anchor.homes.iter().map(usize::to_string).collect();
            let text = format!("{}{}", self.pick(anchor), self.properties(anchor));
            let tag = format!("<b class=\"tag\">{}</b>", label(place));
            if is_drawn { vec![tag, homes.join(", "), text] } else { vec![tag, text] }
        };
        let headings: &[_] =
            if is_drawn { &["Anchor", "In the result", "Picks"] } else { &["Anchor", "Picks"] };
        let rows = table(headings, anchors.iter().enumerate().map(row));
        let mut body = format!("<div id=\"picks\">{rows}</div>\n");
        for (place, anchor) in anchors.iter().enumerate() {
            if let (Kind::Tour(tour), 2..) = (&anchor.kind, anchor.homes.len()) {
                body += &self.tour(&label(place), anchor, tour);
            }
        }
        body += &self.pairs(argument);
        html += &notation(&body);
        let states = count(argument.states(), "state");
        let whole = argument.states() >= self.target.lower_bound;
        format!(
            "{html}{body}<p id=\"conclusion\">So every such automaton has at least {states}.{}</p>\n",
            if whole { " That is the whole lower bound." } else { "" }
        )
    }

    fn pick(&self, anchor: &Anchor) -> String {
        let run = format!("an accepting run on {}", self.speller.judged(&anchor.word, true));
        let pause = |anchor: &Anchor| {
            let mut pieces = anchor.word.stem.iter().chain(&anchor.word.cycle);
            let pause = pieces.find(|piece| piece.times == Times::Many);
            pause.map(|piece| self.speller.path(std::slice::from_ref(piece)))
        };
        match (&anchor.kind, pause(anchor), anchor.homes.len()) {
            (Kind::Start, ..) => "The initial state.".to_owned(),
            (Kind::Point, ..) if anchor.way.is_empty() => format!("The first state of {run}."),
            (Kind::Point, ..) => {
                format!("The state after {} in {run}.", self.speller.path(&anchor.way))
            }
            _ if anchor.accepting => format!("An accepting state that recurs forever in {run}."),
            (Kind::Pump, Some(pause), _) => {
                format!("A state that repeats within {pause} in {run}.")
            }
            (_, Some(pause), 1) => {
                format!("A state that repeats within {pause} in infinitely many rounds of {run}.")
            }
            (_, None, 1) => format!("A state that recurs forever, after whole rounds, in {run}."),
            (_, Some(pause), stops) => format!(
                "{stops} different states, each of which repeats within some {pause} in {run}. \
                 The count is explained below."
            ),
            (_, None, stops) => {
                format!(
                    "{stops} different states that recur forever in {run}. The count is explained below."
                )
            }
        }
    }

    fn properties(&self, anchor: &Anchor) -> String {
        let tails = self.speller.tails(&anchor.future);
        match anchor.kind {
            Kind::Start => {
                return format!("<small>It accepts every good word, such as {tails}.</small>");
            }
            Kind::Point => return format!("<small>It accepts {tails}.</small>"),
            _ => {}
        }
        let mut facts = vec![format!("is reached by {}", self.speller.path(&anchor.way))];
        for own in &anchor.loops {
            let said = !own.marked || anchor.accepting;
            let through = if said { String::new() } else { format!(" through {}", self.mark()) };
            facts.push(format!("loops on {}{through}", self.speller.path(&own.path)));
        }
        let subject = if anchor.homes.len() > 1 { "Each" } else { "It" };
        format!("<small>{subject} {}, and accepts {tails}.</small>", facts.join(", "))
    }

    fn tour(&self, name: &str, anchor: &Anchor, tour: &Tour) -> String {
        let stops = anchor.homes.len();
        let legs = tour.route.legs.iter().enumerate();
        let legs = legs.filter(|&(at, leg)| !tour.route.legs[..at].contains(leg));
        let legs: Vec<_> =
            legs.map(|(_, leg)| format!("<code>{}</code>", self.speller.finite(leg))).collect();
        let moves = if tour.route.rest.is_empty() {
            "The run moves from state to state".to_owned()
        } else {
            let rest = self.speller.finite(&tour.route.rest);
            format!(
                "In each long stretch of <code>{rest}</code> the run repeats a state. It moves \
                 from one such state to the next"
            )
        };
        let (needs, barred) = if tour.needs_every_leg {
            ("uses every leg".to_owned(), "misses a leg")
        } else {
            (format!("has at least {stops} legs"), "is shorter")
        };
        let item = |words| format!("<li>{}</li>\n", self.speller.judged(words, false));
        let items = format!("<ul>\n{}</ul>", tour.barred.iter().map(item).collect::<String>());
        format!(
            "<p><b>Why {name} is {stops} states.</b> {moves} by one <em>leg</em>: {}. Among the moves \
             that recur forever, take a shortest cycle through {}. It stops at no state twice, and \
             going round it forever accepts. So it {needs}, and passes at least {stops} \
             states:</p>\n{}",
            legs.join(" or "),
            self.mark(),
            folded(
                &format!("A cycle that {barred} would accept a bad word"),
                tour.barred.len(),
                &items
            ),
        )
    }
}

/// Explains the signs that `body` uses.
fn notation(body: &str) -> String {
    let signs = [
        (
            "<sup>n",
            "<code>(v)<sup>n</sup></code> is v repeated n times, for a suitable n that exceeds the number of states.",
        ),
        ("<sup>+", "<code>(v)<sup>+</sup></code> is v once or more."),
        ("<sup>≥", "<code>(v)<sup>≥2</sup></code> is v twice or more, and so on."),
        ("<sup>*", "<code>(v)<sup>*</sup></code> is v any number of times."),
        (" | ", "<code>(v | w)</code> is v or w, chosen anew each time."),
    ];
    let used: Vec<&str> =
        signs.iter().filter(|sign| body.contains(sign.0)).map(|sign| sign.1).collect();
    if used.is_empty() {
        return String::new();
    }
    format!(
        "<p class=\"note\">{} Where that leaves a choice, a run exists for one of the words, and \
         the colour holds for all of them.</p>\n",
        used.join(" ")
    )
}
