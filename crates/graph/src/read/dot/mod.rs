//! Graphviz's DOT language, read as a stream.

mod cluster_ends;
mod label;
mod lexer;
mod meaning;
mod parser;
mod ranks;
mod source;
mod subgraphs;

use lexer::{Lexer, Token};
use parser::Parser;

use super::ReadOptions;
use super::several::{Chooser, Identity};
use super::text::Text;
use crate::{Graph, Result};

pub fn read(text: &mut Text<'_>, options: &ReadOptions) -> Result<Graph> {
    let mut lexer = Lexer::new(text)?;
    let mut chooser = Chooser::new(options, Identity::Id);
    let mut label_bytes = 0;
    loop {
        let parsed = Parser::parse(&mut lexer)?;
        if chooser.wants_next() {
            let name = parsed.subgraphs.all[subgraphs::ROOT as usize].name.clone();
            chooser.add(meaning::resolve(parsed, lexer.text, &mut label_bytes)?, &name, lexer.text)?;
        }
        while lexer.accept(Token::Sign(b';'))? {}
        if lexer.token == Token::End {
            return chooser.finish(text);
        }
    }
}
