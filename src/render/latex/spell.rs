//! Any text as lines of typewriter type that pdflatex sets, in ASCII and whatever the font encoding.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::text::{Piece, Text};

#[derive(Clone)]
pub struct Line {
    pub tex: String,
    /// In typewriter characters, and never too few.
    pub columns: usize,
}

/// A character with its accents.
struct Glyph<'a> {
    tex: Cow<'a, str>,
    columns: usize,
    marked: bool,
}

/// `text` in lines of at most `room` columns, with what is marked in `\redex`.
pub fn lines(text: &Text, room: usize) -> Vec<Line> {
    text.lines().iter().flat_map(|line| wrap(&glyphs(line), room)).collect()
}

/// `text` for a paragraph in the document's own type.
pub fn prose(text: &str) -> String {
    glyphs(&text.into()).iter().map(|glyph| &*glyph.tex).collect()
}

/// Whether pdflatex has all of its letters.
pub fn can_spell(text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    characters.chunk_by(|_, next| is_combining_mark(*next)).all(|cluster| letter(cluster).is_some())
}

fn glyphs(line: &Text) -> Vec<Glyph<'_>> {
    let mut glyphs = Vec::with_capacity(line.as_str().len());
    for Piece { text, marked, .. } in line.pieces() {
        // Most of a trace is such pieces, and they need no copy.
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" ().,;:=+-".contains(&byte)) {
            glyphs.extend((0..text.len()).map(|at| Glyph { tex: text[at..=at].into(), columns: 1, marked }));
            continue;
        }
        let characters: Vec<char> = text.chars().collect();
        for cluster in characters.chunk_by(|_, next| is_combining_mark(*next)) {
            let glyph = |(tex, columns): (String, usize)| Glyph { tex: tex.into(), columns, marked };
            match letter(cluster) {
                Some(spelt) => glyphs.push(glyph(spelt)),
                None => glyphs
                    .extend(cluster.iter().map(|c| glyph(letter(&[*c]).unwrap_or_else(|| code_point(*c))))),
            }
        }
    }
    glyphs
}

/// Cuts at the joint of a judgement if it can, else at a space, else anywhere. The rest hangs under the start.
fn wrap(mut rest: &[Glyph], room: usize) -> Vec<Line> {
    let hang = (rest.iter().take_while(|glyph| glyph.tex == " ").count() + 2).min(room / 2);
    let (mut lines, mut margin) = (Vec::new(), 0);
    loop {
        let mut columns = margin;
        let fitting = rest.iter().take_while(|glyph| {
            columns += glyph.columns;
            columns <= room
        });
        let most = fitting.count().max(1);
        if most >= rest.len() {
            lines.push(line(margin, rest));
            return lines;
        }
        let rank = |at: &usize| match (rest[..*at].last().map(|glyph| &*glyph.tex), &*rest[at + 1].tex) {
            (_, r"$\Rightarrow$" | r"$\rightarrow$" | r"$\vdash$") => 3,
            (Some(";"), _) | (_, r"$\in$") => 2,
            (Some(","), _) => 1,
            _ => 0,
        };
        let space = (most / 3..most).filter(|at| rest[*at].tex == " ").max_by_key(rank);
        let (end, next) = space.map_or((most, most), |at| (at, at + 1));
        lines.push(line(margin, &rest[..end]));
        (rest, margin) = (&rest[next..], hang);
    }
}

fn line(margin: usize, glyphs: &[Glyph]) -> Line {
    let (mut tex, mut last) = ("~".repeat(margin), " ");
    for run in glyphs.chunk_by(|a, b| a.marked == b.marked) {
        let mut words = String::new();
        for glyph in run {
            words += match (last, &*glyph.tex) {
                // TeX would drop the space, or make a ligature.
                (" ", " ") => "~",
                ("-", "-") => "{}-",
                ("<", "<") => "{}<",
                (">", ">") => "{}>",
                (",", ",") => "{},",
                (_, tex) => tex,
            };
            last = &glyph.tex;
        }
        tex += &if run[0].marked { format!("\\redex{{{words}}}") } else { words };
    }
    Line {
        tex: format!("\\texttt{{{tex}}}"),
        columns: margin + glyphs.iter().map(|glyph| glyph.columns).sum::<usize>(),
    }
}

/// A character and the marks on it, with its width, if pdflatex has them all.
fn letter(cluster: &[char]) -> Option<(String, usize)> {
    if let [c] = cluster
        && let Some(spelt) = character(*c)
    {
        return Some(spelt);
    }
    let parts: Vec<char> = cluster.iter().copied().nfd().collect();
    let (&base, marks) = parts.split_first()?;
    let (tex, columns) = character(base)?;
    if tex.starts_with('$') {
        return (marks == ['\u{301}']).then(|| (format!("$\\acute{{{}}}$", tex.trim_matches('$')), columns));
    }
    let accents: Vec<char> = marks.iter().map(|mark| accent(*mark)).collect::<Option<_>>()?;
    let (below, above): (Vec<_>, Vec<_>) = accents.into_iter().partition(|accent| "bcdk".contains(*accent));
    let bare = if "ij".contains(base) && !above.is_empty() { format!("\\{base}") } else { tex };
    let tex = above.iter().chain(&below).fold(bare, |inner, accent| format!("\\{accent}{{{inner}}}"));
    // TeX does not stack two accents on one side.
    (above.len() <= 1 && below.len() <= 1).then(|| (if below == ['k'] { in_t1(&tex) } else { tex }, columns))
}

/// For what LaTeX's default fonts lack.
fn in_t1(tex: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{tex}}}")
}

/// What has no glyph is written as Java would escape it, so that different names stay different.
fn code_point(c: char) -> (String, usize) {
    let digits = format!("{:04X}", u32::from(c));
    (format!("\\textbackslash{{}}u{digits}"), 2 + digits.len())
}

fn character(c: char) -> Option<(String, usize)> {
    let command = |name| Some((format!("\\{name}{{}}"), 1));
    let t1 = |tex| Some((in_t1(tex), 1));
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => Some((format!("\\{c}"), 1)),
        '\\' => command("textbackslash"),
        '^' => command("textasciicircum"),
        '~' => command("textasciitilde"),
        '\'' => command("textquotesingle"),
        '`' => command("textasciigrave"),
        // With German hyphenation, a plain one would put an umlaut on the next letter.
        '"' => Some(("\\symbol{34}".into(), 1)),
        ' '..='~' => Some((c.into(), 1)),
        '…' => Some(("...".into(), 3)),
        '−' | '–' => Some(("-".into(), 1)),
        'ß' => command("ss"),
        'æ' => command("ae"),
        'Æ' => command("AE"),
        'œ' => command("oe"),
        'Œ' => command("OE"),
        'ø' => command("o"),
        'Ø' => command("O"),
        'ł' => t1(r"\l"),
        'Ł' => t1(r"\L"),
        'đ' => t1(r"\dj"),
        'Đ' => t1(r"\DJ"),
        'ð' => t1(r"\dh"),
        'Ð' => t1(r"\DH"),
        'þ' => t1(r"\th"),
        'Þ' => t1(r"\TH"),
        'ı' => command("i"),
        '₀'..='₉' => Some((format!("$_{}$", u32::from(c) - u32::from('₀')), 1)),
        _ => {
            let greek = || GREEK.iter().find(|(letter, _)| *letter == c).map(|(_, tex)| (*tex, 2));
            symbol(c).or_else(greek).map(|(tex, columns)| (format!("${tex}$"), columns))
        }
    }
}

fn accent(mark: char) -> Option<char> {
    Some(match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{304}' => '=',
        '\u{306}' => 'u',
        '\u{307}' => '.',
        '\u{308}' => '"',
        '\u{30a}' => 'r',
        '\u{30b}' => 'H',
        '\u{30c}' => 'v',
        '\u{323}' => 'd',
        '\u{327}' => 'c',
        '\u{328}' => 'k',
        '\u{331}' => 'b',
        _ => return None,
    })
}

/// The symbols of the judgements, in math mode, with their widths.
fn symbol(c: char) -> Option<(&'static str, usize)> {
    Some(match c {
        '⟨' => (r"\langle", 1),
        '⟩' => (r"\rangle", 1),
        '⌊' => (r"\lfloor", 1),
        '⌋' => (r"\rfloor", 1),
        '·' => (r"\cdot", 1),
        '′' => ("'", 1),
        'ᵢ' => ("_i", 1),
        'ₙ' => ("_n", 1),
        '⊢' => (r"\vdash", 2),
        '→' => (r"\rightarrow", 2),
        '←' => (r"\leftarrow", 2),
        '⇒' => (r"\Rightarrow", 2),
        '↦' => (r"\mapsto", 2),
        '⇝' => (r"\rightsquigarrow", 2),
        '≤' => (r"\leq", 2),
        '≥' => (r"\geq", 2),
        '⪯' => (r"\preceq", 2),
        '⊴' => (r"\trianglelefteq", 2),
        '≠' => (r"\neq", 2),
        '«' => (r"\langle\!\langle", 2),
        '»' => (r"\rangle\!\rangle", 2),
        '¬' => (r"\neg", 2),
        '∧' => (r"\wedge", 2),
        '∨' => (r"\vee", 2),
        '∈' => (r"\in", 2),
        '∉' => (r"\notin", 2),
        '∪' => (r"\cup", 2),
        '∩' => (r"\cap", 2),
        '≺' => (r"\prec", 2),
        '∀' => (r"\forall", 2),
        '¹' => ("^1", 1),
        '√' => (r"\surd", 2),
        '●' => (r"\bullet", 2),
        '∅' => (r"\emptyset", 2),
        '×' | '✗' => (r"\times", 2),
        '𝒜' => (r"\mathcal{A}", 2),
        '𝒟' => (r"\mathcal{D}", 2),
        _ => return None,
    })
}

/// TeX has no commands for those that look like Latin letters.
#[rustfmt::skip]
const GREEK: [(char, &str); 49] = [
    ('α', r"\alpha"), ('β', r"\beta"), ('γ', r"\gamma"), ('δ', r"\delta"), ('ε', r"\varepsilon"), ('ζ', r"\zeta"),
    ('η', r"\eta"), ('θ', r"\theta"), ('ι', r"\iota"), ('κ', r"\kappa"), ('λ', r"\lambda"), ('μ', r"\mu"),
    ('ν', r"\nu"), ('ξ', r"\xi"), ('ο', "o"), ('π', r"\pi"), ('ρ', r"\rho"), ('ς', r"\varsigma"), ('σ', r"\sigma"),
    ('τ', r"\tau"), ('υ', r"\upsilon"), ('φ', r"\varphi"), ('χ', r"\chi"), ('ψ', r"\psi"), ('ω', r"\omega"),
    ('Α', "A"), ('Β', "B"), ('Γ', r"\Gamma"), ('Δ', r"\Delta"), ('Ε', "E"), ('Ζ', "Z"), ('Η', "H"), ('Θ', r"\Theta"),
    ('Ι', "I"), ('Κ', "K"), ('Λ', r"\Lambda"), ('Μ', "M"), ('Ν', "N"), ('Ξ', r"\Xi"), ('Ο', "O"), ('Π', r"\Pi"),
    ('Ρ', "P"), ('Σ', r"\Sigma"), ('Τ', "T"), ('Υ', r"\Upsilon"), ('Φ', r"\Phi"), ('Χ', "X"), ('Ψ', r"\Psi"),
    ('Ω', r"\Omega"),
];
