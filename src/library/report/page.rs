//! The page: its sections in order.

use super::checked::{Checked, File};
use super::explain::{Explanation, Target};
use super::html::{self, code, count, section, shell_word, table};
use super::why::{self, Why};
use super::words::Speller;
use crate::automaton::{Acceptance, Automaton, Initial, Rule};
use crate::bounds::lower::formula::Block;
use crate::certificate::{Claim, MANIFEST, Manifest};
use crate::syntax::format::{self, Sheet, markup::escape};

/// A browser is slow to show more edges than this, and nobody could follow them.
const MOST_DRAWN: usize = 20_000;

/// Where a page stands among others.
#[derive(Default)]
pub struct Place {
    /// HTML for the top of the page.
    pub navigation: String,
    /// How a command names the certificate's directory, if not by its last component.
    pub folder: Option<String>,
}

pub fn write(certificate: &Checked, place: &Place) -> String {
    let manifest = &certificate.manifest;
    let [input, result] = [&certificate.input, &certificate.result]
        .map(|file| file.as_ref().and_then(File::automaton));
    let explicable = result.filter(|_| certificate.verified() && manifest.lower_bound > 1);
    let target = explicable.and_then(|result| Target::new(manifest, input, result));
    let explained = target.as_ref().map(|target| (target, Explanation::find(target)));

    let declared = input.into_iter().chain(result).flat_map(|automaton| automaton.alphabet.names());
    let letters = target.as_ref().map_or(&manifest.letters, |target| &target.letters);
    let speller = &Speller::new(letters, declared.map(String::as_str));
    let why = match &explained {
        Some((target, explanation)) => Why { target, speller }.section(explanation),
        None if !certificate.verified() => {
            "<p>The certificate was not verified, so no reasons are given.</p>\n".to_owned()
        }
        None if manifest.lower_bound == 1 => {
            "<p id=\"conclusion\">Every automaton has an initial state, so one state is needed.</p>\n"
                .to_owned()
        }
        None => "<p>The automata could not be read for an explanation. The bound rests on the \
            certificate’s proof.</p>\n"
            .to_owned(),
    };
    let is_buchi = manifest.class.is_buchi();
    let tags = explained
        .as_ref()
        .filter(|_| is_buchi)
        .map(|(_, explanation)| why::tags(explanation, manifest.size));
    let words = words(manifest, speller);
    let folder = place.folder.as_deref().unwrap_or(&certificate.name);
    let sections = [
        section("check", "The checker’s verdict", &verdict(certificate)),
        section("automata", "The automata", &pictures(certificate, &tags.unwrap_or_default())),
        section("anchors", "Why the states must differ", &(speller.legend() + &why)),
        section("words", "The words of the proof", &words),
        section("files", "The files", &files(certificate)),
        section("verify", "Verify it yourself", &commands(certificate, folder)),
    ];
    let title = title(certificate);
    let body = format!(
        "<header>\n{}<p class=\"name\">Certificate {}</p>\n<h1>{title}</h1>\n{}{}</header>\n{}",
        place.navigation,
        code(folder),
        source(certificate),
        claim(certificate),
        sections.concat(),
    );
    let subject = certificate.formula.as_deref().unwrap_or(&certificate.name);
    html::document(&format!("{}: {title}", escape(subject)), &body, None)
}

fn title(certificate: &Checked) -> String {
    let Manifest { size, lower_bound, .. } = certificate.manifest;
    if !certificate.verified() {
        "Not verified".to_owned()
    } else if size == lower_bound {
        format!("The minimum is {}", count(size, "state"))
    } else {
        format!("The minimum is between {lower_bound} and {size} states")
    }
}

fn claim(certificate: &Checked) -> String {
    let Manifest { claim, class, size, lower_bound, .. } = &certificate.manifest;
    let target = match claim {
        Claim::Equivalent => "exactly the words that the input accepts",
        Claim::Complement => "exactly the words that the input rejects",
        Claim::Separates => "every good word and no bad word",
    };
    let places = if class.shape.acceptance == Acceptance::State { "states" } else { "transitions" };
    let kind = match &class.rule {
        Rule::Buchi => format!("Büchi automaton with accepting {places}"),
        Rule::Sets(sets) => format!(
            "generalized Büchi automaton with at most {} of {places}",
            count(*sets, "acceptance set")
        ),
        Rule::Condition(condition) => {
            format!(
                "automaton with the acceptance condition {} on {places}",
                code(&condition.to_string())
            )
        }
    };
    let missing = if class.is_buchi() { "" } else { " A missing transition rejects." };
    let class = format!(
        "{}deterministic {kind} and {}",
        if class.shape.deterministic { "" } else { "non" },
        if class.shape.initial == Initial::One {
            "one initial state"
        } else {
            "any number of initial states"
        },
    );
    let doubt = if certificate.verified() { "" } else { "<b>Claimed, but not established:</b> " };
    format!(
        "<p id=\"claim\">{doubt}The result has {} and accepts {target}. No {class} does so with \
         fewer than {}.{missing}</p>\n",
        count(*size, "state"),
        count(*lower_bound, "state"),
    )
}

/// What the input was made from, and whether the verdict extends to that.
fn source(certificate: &Checked) -> String {
    let Some(original) = certificate.original() else { return String::new() };
    let (source, what) = match &certificate.formula {
        Some(formula) => (format!("is a translation of the formula {}", code(formula)), "formula"),
        None => (format!("is a conversion of the file {}", code(original)), "file"),
    };
    let standing = if !certificate.verified() {
        "<b>That is not established.</b>".to_owned()
    } else if certificate.original_is_checked() {
        format!("The checker verified that step, so the claim holds for the {what} itself.")
    } else {
        format!(
            "<b>That step is not checked</b>, so the verdict is about the input and not the {what}."
        )
    };
    format!("<p id=\"source\">The input {source}. {standing}</p>\n")
}

fn verdict(certificate: &Checked) -> String {
    let class = if certificate.verified() { "good" } else { "bad" };
    let check = &certificate.check;
    let lines = check.lines.iter().map(|line| format!("<li>{}</li>\n", escape(line)));
    let reason = check.reason.iter().map(|why| format!("<li><b>{}</b></li>\n", escape(why)));
    format!(
        "<p id=\"verdict\" class=\"{class}\">s {}</p>\n\
         <p>From a run of the checker of buchimin {} while this page was made:</p>\n<ul>\n{}</ul>\n",
        check.verdict,
        env!("CARGO_PKG_VERSION"),
        lines.chain(reason).collect::<String>(),
    )
}

fn pictures(certificate: &Checked, tags: &[String]) -> String {
    let marks = certificate.manifest.class.shape.acceptance;
    let input =
        certificate.input.iter().map(|file| figure("The input", file, Acceptance::State, &[]));
    let class = &certificate.manifest.class;
    let result = certificate.result.iter().map(|file| match class.is_buchi() {
        true => figure("The result", file, marks, tags),
        false => figure_with_sets(file).unwrap_or_else(|| figure("The result", file, marks, tags)),
    });
    let tagged = tags.iter().any(|tag| !tag.is_empty());
    format!(
        "<p>A double circle is an accepting state, and an edge with • an accepting transition. \
         Point at an edge for its whole label.{}</p>\n<div class=\"figures\">\n{}</div>\n",
        match (tagged, class.is_buchi()) {
            (true, _) => " The capital letters name the anchors of the next section.",
            (_, false) =>
                " In the result, numbers in braces are the acceptance sets of the letters after them.",
            _ => "",
        },
        input.chain(result).collect::<String>()
    )
}

fn figure(role: &str, File { name, read }: &File, marks: Acceptance, tags: &[String]) -> String {
    let (note, picture) = match read {
        Err(error) => (String::new(), format!("<p>Not drawn: {}</p>", escape(error.cause()))),
        Ok(input) => {
            let nba = &input.automaton.nba;
            let mut note = format!(": {}", count(input.states, "state"));
            if input.form.buchi && !input.form.state_based {
                note += ", with accepting transitions";
            } else if !input.form.buchi {
                note += &format!(
                    ", drawn with one acceptance set and {}",
                    count(nba.states(), "state")
                );
            }
            let pairs: std::collections::HashSet<_> =
                nba.all_edges().map(|(q, e)| (q, e.to)).collect();
            let marks = if nba.is_state_based() { marks } else { Acceptance::Transition };
            if pairs.len() + nba.states() > MOST_DRAWN {
                (note, "<p>Too large to draw.</p>".to_owned())
            } else {
                (note, format::svg_with_tags(&Sheet::of(&input.automaton, marks), tags))
            }
        }
    };
    framed(role, name, &note, &picture)
}

/// A result with its own acceptance sets, unless it is unreadable or too large.
fn figure_with_sets(File { name, read }: &File) -> Option<String> {
    let input = read.as_ref().ok()?;
    let own = input.unconverted()?;
    let named = Automaton { alphabet: own.alphabet, ..input.automaton.clone() };
    let sheet = Sheet::coloured(&named, &own.automaton, Acceptance::Transition);
    let note = format!(": {}", count(input.states, "state"));
    let size = sheet.bundles.rows.iter().map(|row| 1 + row.len()).sum::<usize>();
    (size <= MOST_DRAWN)
        .then(|| framed("The result", name, &note, &format::svg_with_tags(&sheet, &[])))
}

fn framed(role: &str, name: &str, note: &str, picture: &str) -> String {
    format!(
        "<figure>\n<figcaption><b>{role}</b>, <code>{name}</code>{note}</figcaption>\n\
         <label><input type=\"checkbox\"> full size</label>\n\
         <div class=\"scroll\">{picture}</div>\n</figure>\n"
    )
}

fn words(manifest: &Manifest, speller: &Speller) -> String {
    let mut html = "<p>A suitable automaton must accept every good word and reject every bad one. \
        The certificate proves its lower bound from these words"
        .to_owned();
    if manifest.claim != Claim::Separates {
        html += ", and from any sets of words that the result was checked to reject";
    }
    if !manifest.patterns.is_empty() {
        let patterns = count(manifest.patterns.len(), "pattern");
        html += &format!(" (<code>certificate.json</code> has {patterns} for them)");
    }
    if let Some(tours) = manifest.tours.as_ref().filter(|tours| !tours.is_empty()) {
        html += &format!(
            ". It counts the states on the accepting cycles of {}",
            count(tours.len(), "tour")
        );
    }
    let has = |is_wanted: fn(&Block) -> bool| manifest.blocks.iter().any(is_wanted);
    if has(|block| matches!(block, Block::Exchange { .. } | Block::Sorted { .. })) {
        html += ", and uses that some letters can be exchanged without changing the language";
    }
    if has(|block| matches!(block, Block::Shortcut { .. })) {
        html += ". It relies on a good word staying good where a doubled letter is written once";
    }
    format!("{html}.</p>\n{}", speller.lists(&manifest.good, &manifest.bad))
}

fn files(certificate: &Checked) -> String {
    let listed = certificate.manifest.sha256.iter().map(|(name, digest)| (name.as_str(), digest));
    let rows = [(MANIFEST, &certificate.manifest_digest)].into_iter().chain(listed);
    let tools = certificate.manifest.tool.iter().map(|(key, value)| format!("{key} {value}"));
    format!(
        "{}<p>The first digest identifies this certificate, and the manifest lists the others. It \
         records these versions: {}.</p>\n",
        table(&["File", "SHA-256"], rows.map(|(name, digest)| vec![code(name), code(digest)])),
        escape(&tools.collect::<Vec<_>>().join(", ")),
    )
}

fn commands(certificate: &Checked, folder: &str) -> String {
    let folder = shell_word(folder);
    let mut lines = vec![
        "# Is it this certificate?".to_owned(),
        format!("sha256sum {folder}/certificate.json"),
        "# Check everything.".to_owned(),
        format!("buchimin-check {folder}"),
        "# Have another checker confirm the proof.".to_owned(),
        format!("buchimin-check {folder} --cnf formula.cnf --lrat proof.lrat"),
        "cake_lpr formula.cnf proof.lrat".to_owned(),
    ];
    if certificate.formula.is_some() {
        lines.push("# Is it about your formula?".to_owned());
        lines.push(format!("buchimin-check {folder} --ltl 'YOUR FORMULA'"));
    } else if certificate.input.is_some() {
        lines.push("# Is it about your copy of the input?".to_owned());
        lines.push(format!("buchimin-check {folder} --input YOUR-FILE"));
    }
    let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
    format!(
        "<p>This page proves nothing by itself. In the directory that holds {}:</p>\n\
         <pre>{}</pre>\n",
        code(&folder),
        lines.join("\n")
    )
}

#[cfg(test)]
mod tests {
    use buchimin_check::Original;

    use super::{Checked, source};

    #[test]
    fn a_formula_is_claimed_only_if_its_translation_was_checked() {
        let folder =
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-1/state-deterministic");
        let mut checked = Checked::load(folder.as_ref()).unwrap();
        assert!(source(&checked).contains("the claim holds for the formula itself"));
        checked.check.original = Some(Original::Unchecked);
        assert!(source(&checked).contains("That step is not checked"));
    }
}
