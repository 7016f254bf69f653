use crate::Result;
use crate::graph::Kind;
use crate::read::text::Text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// A name, a number or a quoted string, whose text is in [`Lexer::value`].
    Id,
    /// An HTML string, whose markup is in [`Lexer::value`].
    Html,
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
    Arrow,
    Dashes,
    /// One of `{}[];,=:`.
    Sign(u8),
    End,
}

const KEYWORDS: [(&str, Token); 6] = [
    ("node", Token::Node),
    ("edge", Token::Edge),
    ("graph", Token::Graph),
    ("strict", Token::Strict),
    ("digraph", Token::Digraph),
    ("subgraph", Token::Subgraph),
];

/// Holds the token that the parser is looking at.
pub struct Lexer<'t, 'a> {
    pub text: &'t mut Text<'a>,
    pub token: Token,
    pub value: String,
    warned_of_split: bool,
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

impl<'t, 'a> Lexer<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Result<Self> {
        let mut lexer = Self { text, token: Token::End, value: String::new(), warned_of_split: false };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn at_id(&self) -> bool {
        matches!(self.token, Token::Id | Token::Html)
    }

    /// Moves past the token if it is `token`.
    pub fn accept(&mut self, token: Token) -> Result<bool> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, sign: u8) -> Result<()> {
        if self.accept(Token::Sign(sign))? { Ok(()) } else { Err(self.unexpected(&format!("`{}`", sign as char))) }
    }

    /// Moves the id's text into `into`, and moves past it.
    pub fn take_id(&mut self, into: &mut String, wanted: &str) -> Result<()> {
        if !self.at_id() {
            return Err(self.unexpected(wanted));
        }
        std::mem::swap(into, &mut self.value);
        self.advance()
    }

    /// Like [`Lexer::take_id`], and tells whether the value is an HTML string.
    pub fn take_value(&mut self, into: &mut String) -> Result<Kind> {
        let kind = if self.token == Token::Html { Kind::Html } else { Kind::Unstated };
        self.take_id(into, "a value").map(|()| kind)
    }

    pub fn unexpected(&self, wanted: &str) -> crate::Error {
        let found = match self.token {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.text.marked().trim().chars().take(30).collect::<String>()),
        };
        self.text.error(format!("expected {wanted}, found {found}"))
    }

    pub fn advance(&mut self) -> Result<()> {
        self.value.clear();
        self.token = match self.skip_blank(true)? {
            None => Token::End,
            Some(sign @ (b'{' | b'}' | b'[' | b']' | b';' | b',' | b'=' | b':')) => {
                self.text.advance(1);
                Token::Sign(sign)
            }
            Some(b'"' | b'<') => self.strings()?,
            Some(b'-') if matches!(self.text.ahead(2), b"->" | b"--") => {
                self.text.advance(2);
                if self.text.marked() == "->" { Token::Arrow } else { Token::Dashes }
            }
            Some(b'-' | b'.' | b'0'..=b'9') => self.number()?,
            Some(byte) if is_name_byte(byte) => self.name(),
            Some(byte) => {
                let shown = char::from(byte).escape_debug();
                return Err(self
                    .text
                    .error(format!("`{shown}` is not allowed here; put an id that holds it in quotes")));
            }
        };
        Ok(())
    }

    /// Skips space and comments, moving the mark along if `marking`.
    #[inline]
    fn skip_blank(&mut self, marking: bool) -> Result<Option<u8>> {
        loop {
            let next = if marking { self.text.skip_space() } else { self.text.scan(|byte| byte.is_ascii_whitespace()) };
            if !matches!(next, Some(b'#' | b'/' | 0xef | 0x1a)) {
                return Ok(next);
            }
            match self.text.ahead(3) {
                [b'#', ..] | [b'/', b'/', ..] => _ = self.text.scan(|byte| byte != b'\n'),
                [b'/', b'*', ..] => self.block_comment()?,
                // Files joined end to end keep their byte-order marks, and old ones an end-of-file byte.
                [0xef, 0xbb, 0xbf] => self.text.advance(3),
                [0x1a, ..] => self.text.advance(1),
                _ => return Ok(next),
            }
        }
    }

    fn block_comment(&mut self) -> Result<()> {
        self.text.advance(2);
        while self.text.scan(|byte| byte != b'*').is_some() {
            self.text.advance(1);
            if self.text.peek() == Some(b'/') {
                self.text.advance(1);
                return Ok(());
            }
        }
        Err(self.text.error("this comment is never closed"))
    }

    fn name(&mut self) -> Token {
        self.text.scan(is_name_byte);
        let name = self.text.marked();
        self.value.push_str(name);
        KEYWORDS.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(name)).map_or(Token::Id, |keyword| keyword.1)
    }

    fn number(&mut self) -> Result<Token> {
        if self.text.peek() == Some(b'-') {
            self.text.advance(1);
        }
        let mut next = self.text.scan(|byte| byte.is_ascii_digit());
        if next == Some(b'.') {
            self.text.advance(1);
            next = self.text.scan(|byte| byte.is_ascii_digit());
        }
        self.value.push_str(self.text.marked());
        if !self.value.bytes().any(|byte| byte.is_ascii_digit()) {
            return Err(self
                .text
                .error(format!("`{}` is not allowed here; put an id that holds it in quotes", self.value)));
        }
        if next.is_some_and(|byte| is_name_byte(byte) || byte == b'.') && !self.warned_of_split {
            self.warned_of_split = true;
            let warning =
                self.text.error("an id that starts with a digit needs quotes; Graphviz too reads this as two");
            self.text.warn(&warning);
        }
        Ok(Token::Id)
    }

    /// A quoted or an HTML string, with all that `+` joins to it.
    fn strings(&mut self) -> Result<Token> {
        let mut token = self.string()?;
        while self.skip_blank(false)? == Some(b'+') {
            self.text.advance(1);
            if !matches!(self.skip_blank(false)?, Some(b'"' | b'<')) {
                return Err(self.text.error_behind(0, "expected a quoted string after `+`"));
            }
            self.text.mark();
            self.string()?;
            token = Token::Id;
        }
        Ok(token)
    }

    fn string(&mut self) -> Result<Token> {
        if self.text.peek() == Some(b'<') {
            return self.html();
        }
        if !self.text.skip_quoted() {
            return Err(self.text.error("this string is never closed"));
        }
        let quoted = self.text.marked_from(1);
        unquote(quoted.strip_suffix('"').unwrap_or(quoted), &mut self.value);
        Ok(Token::Id)
    }

    fn html(&mut self) -> Result<Token> {
        let mut depth = 0usize;
        while let Some(bracket) = self.text.scan(|byte| byte != b'<' && byte != b'>') {
            self.text.advance(1);
            depth = if bracket == b'<' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                let markup = self.text.marked();
                self.value.push_str(&markup[1..markup.len() - 1]);
                return Ok(Token::Html);
            }
        }
        Err(self.text.error("this HTML string is never closed"))
    }
}

/// Resolves the two escapes of the language itself. The others belong to labels.
fn unquote(mut body: &str, into: &mut String) {
    while let Some((plain, rest)) = body.split_once('\\') {
        into.push_str(plain);
        let (text, used) = match rest.as_bytes().first() {
            Some(b'"') => ("\"", 1),
            Some(b'\n') => ("", 1),
            Some(b'\\') => ("\\\\", 1),
            _ => ("\\", 0),
        };
        into.push_str(text);
        body = &rest[used..];
    }
    into.push_str(body);
}
