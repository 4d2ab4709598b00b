//! The conditions that depend on the acceptance of the class. docs/formula-acceptance.md says
//! which arguments carry over from Büchi automata, and why the others do not.

use super::Conditions;
use crate::trusted::failure::Result;
use crate::trusted::manifest::Loop;

impl Conditions<'_> {
    /// For an argument that speaks of the one set of a Büchi automaton, or of a simple cycle.
    pub(super) fn require_buchi(&self, what: &str) -> Result<()> {
        require!(self.manifest.class.is_buchi(), "{what} is not allowed in format 3");
        Ok(())
    }

    /// Further transitions cannot spoil an accepting cycle, unless the condition has a `Fin`.
    pub(super) fn require_no_fin(&self, family: &str) -> Result<()> {
        require!(!self.condition.has_fin(), "{family} is not allowed under Fin");
        Ok(())
    }

    /// Moves towards a set exist if every accepting run meets it. The encoder checks its range.
    pub(super) fn require_sets(&self, family: &str) -> Result<()> {
        require!(self.manifest.class.sets.is_some(), "{family} needs a class with \"sets\"");
        Ok(())
    }

    /// Every run that meets the atoms of `fin` finitely often, and those of `inf` infinitely often,
    /// has the verdict `accepts`. A condition has no negation, so it is enough to try the case in
    /// which every other `Inf` and `Fin` speaks against that verdict.
    pub(super) fn r#loop(&self, &Loop { accepts, ref fin, ref inf, .. }: &Loop) -> Result<()> {
        let (often, rarely) = (|atom| inf.contains(&atom), |atom| fin.contains(&atom));
        if accepts {
            require!(self.condition.value(&often, &rarely), "loop's atoms do not imply acceptance");
        } else {
            let may_hold = self.condition.value(&|atom| !rarely(atom), &|atom| !often(atom));
            require!(!may_hold, "loop's atoms do not imply rejection");
        }
        // One rejecting run among several says nothing. And where parallel edges differ, m says
        // that one of them is in a set, but nothing about the others.
        let only_meets_sets = accepts && fin.is_empty() && inf.iter().all(|atom| atom.inside);
        require!(
            self.manifest.class.deterministic || only_meets_sets,
            "loop needs a deterministic class to reject, or for fin or a complement"
        );
        Ok(())
    }
}
