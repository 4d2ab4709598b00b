//! What is known of the state that an anchor picks: the sets In, Loop, Round and Out.

use super::sets::{Lassos, Set};
use crate::trusted::buchi::Letter;
use crate::trusted::failure::Result;
use crate::trusted::manifest::{Anchor, Lasso, Manifest, Tour};

pub struct Pick<'a> {
    /// In: some word of it leads from an initial state to the pick.
    pub entry: Set<'a>,
    /// Loop: some word of it leads from the pick back to it.
    pub r#loop: Option<Set<'a>>,
    /// Round: some word of it leads from the pick back to it, through a mark.
    pub round: Option<Set<'a>>,
    /// Out: the pick accepts some word of it.
    pub out: Lassos<'a>,
}

impl<'a> Pick<'a> {
    /// The anchors and tours have passed their conditions, so no loop is empty and no power is 0.
    pub fn of(manifest: &'a Manifest, k: usize) -> Result<Self> {
        Ok(match manifest.anchor(k)? {
            Anchor::Point { stem, tail } => Self {
                entry: Set::Word(stem),
                r#loop: None,
                round: None,
                out: ending_in(Set::Word(&[]), tail),
            },
            Anchor::Cycle { stem, r#loop: v, power } => Self {
                entry: Set::Word(stem).then(Set::powers(v, *power)),
                r#loop: Some(Set::powers(v, *power)),
                round: Some(Set::powers(v, *power)),
                out: Set::Word(v).forever(),
            },
            Anchor::Pump { stem, r#loop: v, power, tail } => Self {
                entry: Set::Word(stem).then(Set::powers(v, *power)),
                r#loop: Some(Set::powers(v, *power)),
                round: None,
                out: ending_in(Set::powers(v, *power), tail),
            },
            Anchor::Peak { stem, r#loop: v, power } => {
                let rotations = any_cut(v, |x, y| rotated(x, y, *power));
                Self {
                    entry: Set::Word(stem).then(any_cut(v, |x, y| up_to_cut(x, y, *power))),
                    r#loop: Some(rotations.clone()),
                    round: Some(rotations),
                    out: Lassos { stem: any_cut(v, |_, y| Set::Word(y)), cycle: Set::Word(v) },
                }
            }
            &Anchor::Stop { tour, leg } => {
                let tour = manifest.tour(tour)?;
                Self::on_circuit(tour, leg_set(tour, tour.leg(leg)?).then(all(tour)))
            }
            &Anchor::Start { tour } => {
                let tour = manifest.tour(tour)?;
                Self::on_circuit(tour, all(tour))
            }
        })
    }

    fn on_circuit(tour: &'a Tour, round: Set<'a>) -> Self {
        Self {
            entry: arrival(tour).then(round.clone()),
            r#loop: Some(if tour.rest.is_empty() { round.clone() } else { rest(tour) }),
            round: Some(round.clone()),
            out: round.forever(),
        }
    }
}

/// The union of `set(x, y)` over all ways to write v as x·y with a non-empty y.
fn any_cut<'a>(v: &'a [Letter], set: impl Fn(&'a [Letter], &'a [Letter]) -> Set<'a>) -> Set<'a> {
    Set::Union((0..v.len()).map(|cut| set(&v[..cut], &v[cut..])).collect())
}

/// (y·x)^≥c.
fn rotated<'a>(x: &'a [Letter], y: &'a [Letter], c: usize) -> Set<'a> {
    Set::Word(y).then(Set::Word(x)).at_least(c)
}

/// x·(y·x)^≥c: what follows the stem of a peak that lies between x and y.
pub fn up_to_cut<'a>(x: &'a [Letter], y: &'a [Letter], c: usize) -> Set<'a> {
    Set::Word(x).then(rotated(x, y, c))
}

fn ending_in<'a>(set: Set<'a>, tail: &'a Lasso) -> Lassos<'a> {
    Lassos { stem: set.then(Set::Word(&tail.stem)), cycle: Set::Word(&tail.r#loop) }
}

/// Rest = x^≥c.
pub fn rest(tour: &Tour) -> Set<'_> {
    Set::powers(&tour.rest, tour.power)
}

/// Leg(w) = Rest·w·Rest.
fn leg_set<'a>(tour: &'a Tour, leg: &'a [Letter]) -> Set<'a> {
    Set::Sequence(vec![rest(tour), Set::Word(leg), rest(tour)])
}

/// One or more words in a row, each of Leg(w) for a leg w that is `wanted`.
pub fn some_of(tour: &Tour, wanted: impl Fn(&[Letter]) -> bool) -> Set<'_> {
    let legs = tour.legs.iter().filter(|leg| wanted(leg));
    Set::Repeated(legs.map(|leg| leg_set(tour, leg)).collect())
}

/// Some = (Leg(w1) ∪ … ∪ Leg(wk))⁺.
fn some(tour: &Tour) -> Set<'_> {
    some_of(tour, |_| true)
}

/// All = Some·Leg(w1)·Some ⋯ Leg(wk)·Some.
fn all(tour: &Tour) -> Set<'_> {
    let mut parts = vec![some(tour)];
    for leg in &tour.legs {
        parts.extend([leg_set(tour, leg), some(tour)]);
    }
    Set::Sequence(parts)
}

/// u·Rest·Some, some word of which leads from an initial state to the circuit.
pub fn arrival(tour: &Tour) -> Set<'_> {
    Set::Sequence(vec![Set::Word(&tour.stem), rest(tour), some(tour)])
}
