//! Blocks as the characters and colours of a terminal.

use colored::Colorize;
use comfy_table::{ContentArrangement, LineStyle, TableStyle};
use unicode_width::UnicodeWidthChar;

use super::report;
use crate::text::{Block, Piece, Screen, Style, Table, Text, harmless};

const FIRST_TAG: u32 = 0xe0020;

impl Screen {
    /// The lines of `block`, each with its end.
    pub fn render(&self, block: &Block) -> String {
        match block {
            Block::Text(text) => self.paragraph(text),
            Block::Raw(text) => {
                // JSON has escaped the other control characters, and LaTeX all of them.
                let is_control = |c: char| c.is_control() && c >= '\u{7f}';
                let escaped =
                    |c: char| if is_control(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
                (if text.contains(is_control) { text.chars().map(escaped).collect() } else { text.clone() })
                    + "\n"
            }
            Block::View(lines) => lines
                .iter()
                .map(|line| self.paint(&self.clip(line, self.width)).trim_end().to_owned() + "\n")
                .collect(),
            Block::Output(text) => format!("{}\n", harmless(text.strip_suffix('\n').unwrap_or(text))),
            Block::Table(table) => self.table(table),
            Block::Derivation(derivation) => self.paragraph(&derivation.draw(self)),
            Block::Diagnostic(diagnostic) => report::render(diagnostic, self),
        }
    }

    /// With its colours, if the screen has any, and otherwise as it is.
    pub fn paint(&self, text: &Text) -> String {
        if self.colour { text.pieces().map(coloured).collect() } else { text.to_string() }
    }

    pub fn lines(&self, text: &Text) -> Vec<Text> {
        let lines = self.spell_text(text).lines().into_iter().flat_map(|line| self.wrap(line));
        lines.flat_map(|line| self.underlined(line)).collect()
    }

    fn paragraph(&self, text: &Text) -> String {
        self.lines(text).iter().map(|line| self.paint(line).trim_end().to_owned() + "\n").collect()
    }

    /// `line`, and if no colour can show its marked part, a line that points to that.
    pub fn underlined(&self, line: Text) -> impl Iterator<Item = Text> + use<> {
        let under = |piece: Piece| {
            let width = piece.text.chars().filter_map(UnicodeWidthChar::width).sum();
            if piece.marked { "^" } else { " " }.repeat(width)
        };
        let is_needed = !self.colour && line.pieces().any(|piece| piece.marked);
        let pointer = is_needed.then(|| line.pieces().map(under).collect::<String>().trim_end().into());
        [line].into_iter().chain(pointer)
    }

    /// Cuts a line at spaces, and hangs the rest under its start.
    pub fn wrap(&self, mut line: Text) -> Vec<Text> {
        if !self.wraps || line.width() <= self.width {
            return vec![line];
        }
        // A short quotation stays on one line, so that it can be copied. Only the lengths of this copy matter.
        let glued = |(index, part): (usize, &str)| match index % 2 == 1 && part.len() < self.width / 2 {
            true => part.replace(' ', "~"),
            false => part.to_owned(),
        };
        let plain = line.as_str().split('`').enumerate().map(glued).collect::<Vec<_>>().join("`");
        let hang = " ".repeat((plain.len() - plain.trim_start().len()).min(self.width / 2));
        let options = textwrap::Options::new(self.width)
            .subsequent_indent(&hang)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit);
        let (mut lines, mut rest) = (Vec::new(), plain.as_str());
        for (index, row) in textwrap::wrap(&plain, options).iter().enumerate() {
            let margin = if index == 0 { "" } else { hang.as_str() };
            let words = row.strip_prefix(margin).unwrap_or(row);
            let gap = rest.find(words).unwrap_or(0);
            rest = rest.get(gap + words.len()..).unwrap_or("");
            let mut row = line.split_off(gap);
            line = row.split_off(words.len());
            lines.push(row.indented(margin));
        }
        lines
    }

    fn table(&self, table: &Table) -> String {
        // Columns that are narrower than their words cannot be read, so then each row is a line of text.
        let longest_word =
            |cell: &Text| cell.as_str().split(' ').map(|word| word.chars().count()).max().unwrap_or(0);
        let least = |column: usize| {
            table
                .rows
                .iter()
                .filter_map(|row| row.get(column))
                .map(longest_word)
                .max()
                .map_or(0, |width| width + 2)
        };
        if self.wraps && (0..table.rows.first().map_or(0, Vec::len)).map(least).sum::<usize>() > self.width {
            let row = |row: &Vec<Text>| {
                self.paragraph(&Text::join(row.iter().filter(|cell| !cell.is_empty()), " · "))
            };
            return table.rows.iter().map(row).collect();
        }
        let line = if self.ascii { '-' } else { '─' };
        // The layout knows no colours, so each character takes its style through it, as a tag of no width.
        let tagged = |piece: Piece| {
            let tag = char::from_u32(FIRST_TAG + piece.style as u32).filter(|_| self.colour);
            piece
                .text
                .chars()
                .flat_map(|c| [Some(c), tag.filter(|_| !c.is_whitespace())])
                .flatten()
                .collect::<String>()
        };
        let cell = |text: &Text| self.spell_text(text).pieces().map(tagged).collect::<String>();
        let mut drawn = comfy_table::Table::new();
        drawn
            .load_style(TableStyle::new().header_separator(LineStyle::none().fill(line)))
            .set_content_arrangement(ContentArrangement::Dynamic)
            .set_width(self.width.try_into().unwrap_or(u16::MAX))
            .add_rows(table.rows.iter().map(|row| row.iter().map(cell)));
        if !table.header.is_empty() {
            drawn.set_header(table.header.iter().map(|title| cell(&Style::Strong.of(title))));
        }
        let (drawn, mut styled) = (drawn.trim_fmt(), Text::default());
        let style = |tag: &char| Style::ALL.get(u32::from(*tag).checked_sub(FIRST_TAG)? as usize);
        let mut chars = drawn.chars().peekable();
        while let Some(c) = chars.next() {
            let tag = chars.next_if(|tag| style(tag).is_some());
            styled.push(
                c.encode_utf8(&mut [0; 4]),
                *tag.as_ref().and_then(style).unwrap_or(&Style::Plain),
                false,
            );
        }
        self.paint(&styled) + "\n"
    }
}

fn coloured(Piece { text, style, marked }: Piece) -> String {
    let styled = match style {
        Style::Plain => text.normal(),
        Style::Keyword => text.magenta(),
        Style::Type => text.cyan(),
        Style::Literal => text.green(),
        Style::Rule => text.blue().bold(),
        Style::Strong => text.bold(),
        Style::Faint => text.dimmed(),
        Style::Changed => text.yellow().bold(),
        Style::Bad => text.red().bold(),
    };
    // Black on yellow reads on dark and light screens, and from the back of a lecture hall.
    if marked { text.black().on_bright_yellow() } else { styled }.to_string()
}
