//! A core of words, with the command that certifies it.

use super::Why;
use crate::automaton::Lasso;
use crate::library::report::explain::Core;
use crate::library::report::html::{count, shell_word};
use crate::syntax::format::markup::escape;

impl Why<'_> {
    pub(super) fn core(&self, Core { words, irreducible }: &Core) -> String {
        let with_label = |wanted: bool| -> Vec<Lasso> {
            words.iter().filter(|(_, good)| *good == wanted).map(|(word, _)| word.clone()).collect()
        };
        let mut command = "buchimin learn --cert core".to_owned();
        command.extend(self.target.class.flags().iter().map(|flag| format!(" {flag}")));
        for (word, good) in words {
            let option = if *good { "--good" } else { "--bad" };
            command += &format!(" \\\n  {option} {}", shell_word(&self.speller.typed(word)));
        }
        format!(
            "The SAT solver finds that no automaton of the class with {} gets these {} right. {}</p>\n\
             <div id=\"core\">{}</div>\n<details><summary>To get a certificate for that</summary>\n\
             <pre id=\"learn\">{}</pre></details>\n",
            count(self.target.lower_bound - 1, "state"),
            count(words.len(), "word"),
            if *irreducible {
                "Without any one of them, there is such an automaton."
            } else {
                "Some of them may be needless: the effort did not suffice to try each."
            },
            self.speller.lists(&with_label(true), &with_label(false)),
            escape(&command),
        )
    }
}
