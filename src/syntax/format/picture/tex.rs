//! Labels as mathematics for LaTeX, in ASCII and without packages.
//!
//! Each comes with a bound on its width in Computer Modern, in ems, so that room can be made.

use super::label::Piece;

#[derive(Default)]
pub struct Math {
    pub source: String,
    pub width: f64,
}

impl Math {
    fn new(source: impl Into<String>, width: f64) -> Self {
        Self { source: source.into(), width }
    }
}

impl FromIterator<Self> for Math {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let join =
            |all: Self, part: Self| Self::new(all.source + &part.source, all.width + part.width);
        parts.into_iter().fold(Self::default(), join)
    }
}

/// The Greek letters from α and from Α on. Those that look like Latin ones have no command.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega";
const SIGNS: &str = r"≤\leq ≥\geq ≠\neq ¬\neg ∧\land ∨\lor →\to ←\gets ↔\leftrightarrow ⇒\Rightarrow ∈\in ∉\notin ⊆\subseteq ∪\cup ∩\cap ∅\emptyset ∞\infty ×\times ±\pm ·\cdot •\bullet ⊤\top ⊥\bot ∀\forall ∃\exists …\dots µ\mu ϕ\phi ϵ\epsilon ℓ\ell ♯\sharp °^\circ ′^\prime ²^2 ³^3 ₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9";
const LETTERS: &str = r"ß\ss æ\ae Æ\AE œ\oe Œ\OE ø\o Ø\O å\aa Å\AA ł\l Ł\L ı\i";
/// An accent's command, the letters that have it, and those letters without it.
const ACCENTS: [[&str; 3]; 9] = [
    ["\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"],
    ["'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"],
    ["`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"],
    ["^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"],
    ["~", "ãñõÃÑÕ", "anoANO"],
    ["c", "çşÇŞ", "csCS"],
    ["v", "čěňřšžČĚŇŘŠŽ", "cenrszCENRSZ"],
    ["u", "ăğĂĞ", "agAG"],
    ["H", "őűŐŰ", "ouOU"],
];

/// `text` in a typewriter font, for any mode.
pub fn typewriter(text: &str) -> String {
    self::text(text, false).source
}

/// One line of a label.
pub(super) fn line(pieces: &[Piece]) -> Math {
    let piece = |piece: &Piece| match piece {
        Piece::Mark => Math::new(r"{\bullet}\;", 0.85),
        Piece::Sets(marks) => {
            let numbers = super::label::numbers(*marks);
            Math::new(format!(r"\{{{numbers}\}}\;"), 1.4 + 0.55 * numbers.len() as f64)
        }
        Piece::Semicolon => Math::new("; ", 0.5),
        Piece::True => Math::new(r"\top", 0.85),
        Piece::Not => Math::new(r"\neg ", 0.72),
        Piece::And => Math::new(r" \land ", 1.2),
        Piece::Or => Math::new(r" \lor ", 1.2),
        Piece::Comma => Math::new(", ", 0.5),
        Piece::Only => Math::new(r"\mbox{only }", 2.35),
        Piece::Ellipsis => Math::new(r"\dots", 1.5),
        Piece::Symbol(name) => self::name(name),
        Piece::Proposition(name) if is_word(name) => self::name(name),
        Piece::Proposition(name) => {
            [Math::new("(", 0.42), self::name(name), Math::new(")", 0.42)].into_iter().collect()
        }
    };
    // An operator at the end of a line keeps its spacing only if something follows it.
    let open = matches!(pieces.last(), Some(Piece::And | Piece::Or));
    pieces.iter().map(piece).chain(open.then(|| Math::new("{}", 0.0))).collect()
}

fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// A word is set in italics, with a final number as its index. Any other name is code.
fn name(name: &str) -> Math {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &name[stem.len()..];
    let digits = 0.55 * index.len() as f64;
    if !is_word(name) {
        text(name, false)
    } else if stem.is_empty() {
        Math::new(index, digits)
    } else if index.is_empty() || !stem.ends_with(char::is_alphabetic) {
        word(name)
    } else {
        [word(stem), Math::new(format!("_{{{index}}}"), digits)].into_iter().collect()
    }
}

fn word(word: &str) -> Math {
    let mut letters = word.chars();
    let width = 0.15 + word.chars().map(italic_width).sum::<f64>();
    match (letters.next().and_then(greek), letters.next()) {
        (Some(letter), None) => Math::new(letter, 1.15),
        (_, None) if word.is_ascii() && word != "_" => Math::new(word, width),
        _ if word.is_ascii() => {
            Math::new(format!(r"\mathit{{{}}}", word.replace('_', r"\_")), width)
        }
        _ => text(word, true),
    }
}

fn italic_width(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | 't' => 0.42,
        'm' | 'w' => 0.9,
        'M' | 'W' => 1.1,
        'A'..='Z' => 0.85,
        _ => 0.6,
    }
}

fn greek(c: char) -> Option<&'static str> {
    let (first, names) = if c >= 'α' { ('α', SMALL_GREEK) } else { ('Α', CAPITAL_GREEK) };
    names.split(' ').nth(u32::from(c).checked_sub(first.into())? as usize)
}

/// `text` in italics or in a typewriter font, which has every ASCII character at its own code.
fn text(text: &str, italic: bool) -> Math {
    let ascii =
        |source: String, c: char| Math::new(source, if italic { italic_width(c) } else { 0.54 });
    let character = |c: char| match c {
        '_' if italic => ascii(r"\_".to_owned(), c),
        ' ' | '\t' | '\n' | '\r' => ascii(r"\ ".to_owned(), c),
        '&' | '%' | '#' | '$' => ascii(format!("\\{c}"), c),
        // These begin ligatures in some encodings.
        '-' | '<' | '>' | ',' | '\'' => ascii(format!("{c}{{}}"), c),
        _ if c.is_ascii_alphanumeric() || "()[].=+*/@|".contains(c) => ascii(c.into(), c),
        // The rest is special to TeX or to some language of babel.
        _ if c.is_ascii_graphic() => ascii(format!("\\symbol{{{}}}", u32::from(c)), c),
        _ => beyond_ascii(c),
    };
    let Math { source, width } = text.chars().map(character).collect();
    Math::new(format!("\\{}{{{source}}}", if italic { "textit" } else { "texttt" }), width + 0.2)
}

/// A character that the standard fonts lack is shown by its number in Unicode.
fn beyond_ascii(c: char) -> Math {
    let find = |table: &'static str| table.split(' ').find_map(|entry| entry.strip_prefix(c));
    let accented = ACCENTS.iter().find_map(|[accent, with, without]| {
        let (_, base) = with.chars().zip(without.chars()).find(|&(letter, _)| letter == c)?;
        let letter = if base == 'i' { r"\i".to_owned() } else { base.into() };
        Some(Math::new(format!("\\{accent}{{{letter}}}"), italic_width(base).max(0.54)))
    });
    if let Some(command) = greek(c).or(find(SIGNS)) {
        Math::new(format!("${command}$"), if c == '…' { 1.5 } else { 1.1 })
    } else if let Some(command) = find(LETTERS) {
        Math::new(format!("{{{command}}}"), 1.1)
    } else {
        let code = || Math::new(format!(r"$\langle\mathtt{{{:04X}}}\rangle$", u32::from(c)), 4.1);
        accented.unwrap_or_else(code)
    }
}
