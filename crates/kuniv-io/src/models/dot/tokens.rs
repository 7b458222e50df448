//! The tokens of DOT.

use anyhow::{Result, bail};

#[derive(Clone, PartialEq)]
pub enum Token {
    /// A name or a number without quotation marks. It may be a keyword.
    Bare(String),
    /// A quoted text or an HTML label, as a picture shows it.
    Text(String),
    Arrow,
    Mark(char),
    End,
}

pub struct Tokens<'a> {
    rest: &'a str,
    pub current: Token,
    /// The line that the current token starts in.
    pub line: usize,
    rest_line: usize,
}

impl<'a> Tokens<'a> {
    /// The first token comes with the first call of [`Self::advance`].
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, current: Token::End, line: 1, rest_line: 1 }
    }

    /// Passes the current token, and returns it.
    pub fn advance(&mut self) -> Result<Token> {
        self.skip_blanks()?;
        self.line = self.rest_line;
        let is_bare = |c: char| {
            c.is_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace())
        };
        let next = match self.rest.chars().next() {
            None => Token::End,
            Some('"') => Token::Text(self.quoted()?),
            Some('<') => Token::Text(self.html()?),
            Some('-') if self.rest.starts_with("--") => {
                bail!("\"--\" is an edge without a direction; write \"->\"")
            }
            Some('-') if self.rest.starts_with("->") => {
                self.take(2);
                Token::Arrow
            }
            Some(first)
                if is_bare(first)
                    || (first == '-'
                        && self.rest[1..]
                            .starts_with(|c: char| c.is_ascii_digit() || c == '.')) =>
            {
                let end = self.rest.char_indices().skip(1).find(|&(_, c)| !is_bare(c));
                Token::Bare(self.take(end.map_or(self.rest.len(), |(at, _)| at)).into())
            }
            Some(mark) => {
                self.take(mark.len_utf8());
                Token::Mark(mark)
            }
        };
        Ok(std::mem::replace(&mut self.current, next))
    }

    fn take(&mut self, len: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(len);
        self.rest_line += taken.matches('\n').count();
        taken
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.line = self.rest_line;
                let Some(len) = comment.find("*/") else {
                    bail!("a comment opens and never closes")
                };
                self.take(len + "/**/".len());
            } else {
                return Ok(());
            }
        }
    }

    fn quoted(&mut self) -> Result<String> {
        let (mut text, mut characters) = (String::new(), self.rest.char_indices().skip(1));
        while let Some((at, character)) = characters.next() {
            match character {
                '"' => {
                    self.take(at + 1);
                    return Ok(text);
                }
                '\\' => match characters.next().map(|(_, escaped)| escaped) {
                    Some('\n') | None => {}
                    Some('n' | 'l' | 'r') => text.push('\n'),
                    Some(escaped @ ('"' | '\\')) => text.push(escaped),
                    Some(other) => text.extend(['\\', other]),
                },
                _ => text.push(character),
            }
        }
        bail!("a quotation mark opens a text and none closes it")
    }

    /// The text between the tags. Cells and line breaks part its words.
    fn html(&mut self) -> Result<String> {
        let (mut text, mut depth) = (String::new(), 0);
        for (at, character) in self.rest.char_indices() {
            match character {
                '<' => {
                    depth += 1;
                    let tag = self.rest.get(at + 1..at + 3).unwrap_or_default();
                    text.extend(
                        ["br", "td"]
                            .iter()
                            .any(|name| tag.eq_ignore_ascii_case(name))
                            .then_some(' '),
                    );
                }
                '>' if depth == 1 => {
                    self.take(at + 1);
                    let text = Vec::from_iter(text.split_whitespace()).join(" ");
                    return Ok(
                        quick_xml::escape::unescape(&text).map_or(text.clone(), String::from)
                    );
                }
                '>' => depth -= 1,
                _ if depth == 1 => text.push(character),
                _ => {}
            }
        }
        bail!("\"<\" opens an HTML label and no \">\" closes it")
    }
}
