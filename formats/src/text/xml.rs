//! XML as a flat list of elements. The files that Gyre reads keep everything in attributes.

use crate::{Error, limits};
use xmlparser::{ElementEnd, Token, Tokenizer};

const MOST_ELEMENTS: usize = 1_000_000;
const MOST_DEPTH: usize = 64;

pub(crate) struct Element<'a> {
    /// In lower case.
    pub name: String,
    pub line: usize,
    /// The place in the list of the element that holds it.
    pub parent: Option<usize>,
    attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Element<'a> {
    /// An attribute, in any letter case.
    pub fn get(&self, key: &str) -> Option<&'a str> {
        let found = self.attributes.iter().find(|(own, _)| own.eq_ignore_ascii_case(key));
        found.map(|(_, value)| value.trim())
    }
}

/// The first element and all inside it, in the order in which they open.
pub(crate) fn elements(text: &str) -> Result<Vec<Element<'_>>, Error> {
    let opens = |(at, _): &(usize, &str)| !text[at + 1..].starts_with(['?', '!']);
    let after_prologue = text.match_indices('<').find(opens).map_or(text.len(), |(at, _)| at);
    // A comment may hold a `<`, so one before the root is left for the tokenizer to pass over.
    let start = text[..after_prologue].find("<!--").unwrap_or(after_prologue);
    let (mut all, mut open) = (Vec::<Element>::new(), Vec::new());
    let (mut line, mut counted) = (1, 0);
    for token in Tokenizer::from_fragment(text, start..text.len()) {
        let token = token
            .map_err(|error| Error::new("it is not valid XML").at_line(error.pos().row as usize))?;
        line += text[counted..token.span().start()].matches('\n').count();
        counted = token.span().start();
        match token {
            Token::ElementStart { local, .. } => {
                let (name, parent) = (local.to_lowercase(), open.last().copied());
                open.push(all.len());
                all.push(Element { name, line, parent, attributes: Vec::new() });
                limits::check(all.len(), MOST_ELEMENTS, "elements")?;
                limits::check(open.len(), MOST_DEPTH, "elements inside each other")?;
            }
            Token::Attribute { local, value, .. } => {
                all.last_mut()
                    .into_iter()
                    .for_each(|own| own.attributes.push((local.as_str(), value.as_str())));
            }
            Token::ElementEnd { end: ElementEnd::Close(..) | ElementEnd::Empty, .. } => {
                open.pop();
                if open.is_empty() {
                    return Ok(all);
                }
            }
            _ => {}
        }
    }
    let end = all.first().map_or("its first element".into(), |root| format!("</{}>", root.name));
    Err(Error::new(format!("it is cut off before {end}")).at_line(line))
}
