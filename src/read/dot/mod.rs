//! Graphviz's DOT language, read as a stream.

pub mod color;
mod label;
mod lexer;
mod meaning;
mod parser;
mod source;
mod subgraphs;

use lexer::{Lexer, Token};
use parser::Parser;

use super::text::Text;
use crate::{Error, Graph, Result};

/// Reads the graph that is `wanted` (counted from 1), or the first.
pub fn read(text: &mut Text<'_>, wanted: Option<usize>) -> Result<Graph> {
    let mut lexer = Lexer::new(text)?;
    let (mut chosen, mut count) = (None, 0);
    while count == 0 || lexer.token != Token::End {
        let parsed = Parser::parse(&mut lexer)?;
        count += 1;
        if count == wanted.unwrap_or(1) {
            chosen = Some(meaning::resolve(parsed, lexer.text, &mut 0)?);
        }
        while lexer.accept(Token::Sign(b';'))? {}
    }
    super::note_choice(text, wanted, count);
    chosen.ok_or_else(|| Error::input(&text.name, super::no_such_graph(count)))
}
