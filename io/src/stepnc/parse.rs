//! The instances of an exchange file, and typed access to their attributes.

use crate::limits::{MAX_NUMBER, MAX_XML_DEPTH};
use crate::log::quoted;
use std::collections::BTreeMap;
use steelkern_part::{Diagnostic, SourceLine};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    Unset,
    Number(f64),
    Text(String),
    /// In capitals, without its dots.
    Word(String),
    Reference(u64),
    List(Vec<Value>),
}

pub(super) struct Instance {
    kind: String,
    values: Vec<Value>,
    line: SourceLine,
}

pub(super) struct File(BTreeMap<u64, Instance>);

struct Scanner<'a> {
    rest: &'a str,
    line: u32,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count() as u32;
        self.rest = rest;
        taken
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !accepts(c)).unwrap_or(self.rest.len()))
    }

    /// The next character that is no blank and no comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.take_while(char::is_whitespace);
            let Some(comment) = self.rest.strip_prefix("/*") else { return self.rest.chars().next() };
            self.take(comment.find("*/").map_or(self.rest.len(), |end| end + 4));
        }
    }

    fn accept(&mut self, mark: char) -> bool {
        self.peek() == Some(mark) && !self.take(1).is_empty()
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = self.rest.lines().next().map_or("the end of the file".into(), quoted);
        Diagnostic::error(SourceLine(self.line), format!("expected {wanted}, but found {found}"))
    }

    fn expect(&mut self, mark: char) -> Result<(), Diagnostic> {
        if self.accept(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    fn word(&mut self) -> String {
        self.peek();
        self.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-').to_ascii_uppercase()
    }

    fn name(&mut self) -> Result<u64, Diagnostic> {
        self.take_while(|c| c.is_ascii_digit()).parse().map_err(|_| self.unexpected("an instance's number"))
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Value>, Diagnostic> {
        if depth > MAX_XML_DEPTH {
            return Err(Diagnostic::error(SourceLine(self.line), "lists are nested too deeply"));
        }
        self.expect('(')?;
        let mut values = Vec::new();
        while !self.accept(')') {
            if !values.is_empty() && !self.accept(',') {
                return Err(self.unexpected("`,` or `)`"));
            }
            values.push(self.value(depth)?);
        }
        Ok(values)
    }

    fn value(&mut self, depth: usize) -> Result<Value, Diagnostic> {
        Ok(match self.peek() {
            Some('(') => Value::List(self.list(depth + 1)?),
            _ if self.accept('$') || self.accept('*') => Value::Unset,
            _ if self.accept('#') => Value::Reference(self.name()?),
            Some('\'') => Value::Text(self.text()?),
            Some('.') if self.rest[1..].starts_with(|c: char| c.is_ascii_alphabetic()) => {
                self.take(1);
                let word = self.word();
                self.expect('.').map(|()| Value::Word(word))?
            }
            // A measure that names its type, such as PARAMETER_VALUE(0.).
            Some(letter) if letter.is_ascii_alphabetic() => {
                self.word();
                self.list(depth + 1)?.pop().unwrap_or(Value::Unset)
            }
            _ => {
                let length = self
                    .rest
                    .find(|c: char| !c.is_ascii_digit() && !"+-.Ee".contains(c))
                    .unwrap_or(self.rest.len());
                let number =
                    self.rest[..length].parse().ok().filter(|number: &f64| number.abs() <= MAX_NUMBER);
                let number = number.ok_or_else(|| self.unexpected("a value"))?;
                self.take(length);
                Value::Number(number)
            }
        })
    }

    fn text(&mut self) -> Result<String, Diagnostic> {
        let (mut raw, line) = (String::new(), SourceLine(self.line));
        while self.rest.starts_with('\'') {
            let length = self.rest[1..]
                .find('\'')
                .ok_or_else(|| Diagnostic::error(line, "this text has no closing quote"))?;
            raw += &self.take(length + 2)[1..].replace('\n', "");
        }
        raw.pop();
        Ok(unescaped(&raw))
    }

    /// A simple instance; or a complex B-spline, laid out as a simple one with its weights last.
    fn instance(&mut self, line: SourceLine) -> Result<Instance, Diagnostic> {
        if !self.accept('(') {
            return Ok(Instance { kind: self.word(), values: self.list(0)?, line });
        }
        let mut parts = BTreeMap::new();
        while !self.accept(')') {
            parts.insert(self.word(), self.list(0)?);
        }
        let base = if parts.contains_key("B_SPLINE_SURFACE") { "B_SPLINE_SURFACE" } else { "B_SPLINE_CURVE" };
        let kind = format!("{base}_WITH_KNOTS");
        if !parts.contains_key(&kind) {
            return Ok(Instance {
                kind: parts.into_keys().collect::<Vec<_>>().join("+"),
                values: Vec::new(),
                line,
            });
        }
        let values =
            [base, &kind, &format!("RATIONAL_{base}")].map(|name| parts.remove(name).unwrap_or_default());
        Ok(Instance {
            kind,
            values: [Value::Unset].into_iter().chain(values.into_iter().flatten()).collect(),
            line,
        })
    }
}

/// Decodes `\\`, `\S\`, `\X\`, `\X2\` and `\X4\`. Anything else stays as it is.
fn unescaped(raw: &str) -> String {
    let code = |hex: &str| u32::from_str_radix(hex, 16).ok();
    let escape = |rest: &str| -> Option<(String, usize)> {
        if rest.starts_with(r"\\") {
            return Some((r"\".into(), 2));
        } else if let Some(letter) = rest.strip_prefix(r"\S\") {
            return letter.bytes().next().filter(u8::is_ascii).map(|byte| (char::from(byte + 128).into(), 4));
        } else if let Some(hex) = rest.strip_prefix(r"\X\") {
            return Some((char::from_u32(code(hex.get(..2)?)?)?.into(), 5));
        }
        let width = [(r"\X2\", 4), (r"\X4\", 8)].into_iter().find(|(mark, _)| rest.starts_with(mark))?.1;
        let length = rest[4..]
            .find(|c: char| !c.is_ascii_hexdigit())
            .filter(|&length| rest[4 + length..].starts_with(r"\X0\"))?;
        let codes: Vec<u32> = (4..4 + length)
            .step_by(width)
            .map(|at| code(rest.get(at..at + width)?))
            .collect::<Option<_>>()?;
        let text = match width {
            4 => String::from_utf16_lossy(&codes.iter().map(|&unit| unit as u16).collect::<Vec<_>>()),
            _ => codes.into_iter().map(char::from_u32).collect::<Option<_>>()?,
        };
        Some((text, length + 8))
    };
    let (mut text, mut rest) = (String::new(), raw);
    while let Some(at) = rest.find('\\') {
        let (decoded, length) = escape(&rest[at..]).unwrap_or((r"\".into(), 1));
        text.extend([&rest[..at], &decoded]);
        rest = &rest[at + length..];
    }
    text + rest
}

impl File {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let (mut scanner, mut instances) = (Scanner { rest: text, line: 1 }, BTreeMap::new());
        loop {
            if scanner.accept('#') {
                let (line, name) = (SourceLine(scanner.line), scanner.name()?);
                scanner.expect('=')?;
                if let Some(first) = instances.insert(name, scanner.instance(line)?) {
                    return Err(Diagnostic::error(
                        line,
                        format!("#{name} is already defined on line {}", first.line.0),
                    ));
                }
            } else {
                match scanner.word().as_str() {
                    "END-ISO-10303-21" => return Ok(Self(instances)),
                    "" => return Err(scanner.unexpected("an instance or END-ISO-10303-21")),
                    _ if scanner.peek() == Some('(') => drop(scanner.list(0)?),
                    _ => {}
                }
            }
            scanner.expect(';')?;
        }
    }

    /// The instances, in the order of their numbers.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.0.iter().map(|(&name, instance)| Node { file: self, name, instance })
    }
}

/// One instance of a file.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    file: &'a File,
    pub name: u64,
    instance: &'a Instance,
}

/// One attribute of an instance, or one item of a list.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    owner: Node<'a>,
    place: usize,
    pub value: &'a Value,
}

impl<'a> Node<'a> {
    pub fn kind(self) -> &'a str {
        &self.instance.kind
    }

    pub fn line(self) -> SourceLine {
        self.instance.line
    }

    pub fn count(self) -> usize {
        self.instance.values.len()
    }

    /// An attribute; unset if the instance has too few.
    pub fn at(self, place: usize) -> Field<'a> {
        Field { owner: self, place, value: self.instance.values.get(place).unwrap_or(&Value::Unset) }
    }

    /// An attribute counted from the end, where a subtype's own ones are.
    pub fn back(self, place: usize) -> Field<'a> {
        self.at(self.count().checked_sub(place).unwrap_or(self.count()))
    }

    pub fn error(self, cause: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(self.line(), format!("#{}, a {}, {cause}", self.name, quoted(self.kind())))
    }
}

impl<'a> Field<'a> {
    pub fn wrong(self, wanted: &str) -> Diagnostic {
        self.owner.error(format!("needs {wanted} as attribute {}", self.place + 1))
    }

    /// What `read` makes of it, unless it is unset.
    pub fn optional<T>(
        self,
        read: impl FnOnce(Self) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        (*self.value != Value::Unset).then(|| read(self)).transpose()
    }

    pub fn number(self) -> Result<f64, Diagnostic> {
        match self.value {
            Value::Number(number) => Ok(*number),
            _ => Err(self.wrong("a number")),
        }
    }

    /// A label; empty if it is anything else.
    pub fn text(self) -> String {
        if let Value::Text(text) = self.value { text.clone() } else { String::new() }
    }

    pub fn is(self, word: &str) -> bool {
        matches!(self.value, Value::Word(own) if own == word)
    }

    pub fn node(self) -> Result<Node<'a>, Diagnostic> {
        let &Value::Reference(name) = self.value else { return Err(self.wrong("an instance")) };
        let instance = self
            .owner
            .file
            .0
            .get(&name)
            .ok_or_else(|| self.owner.error(format!("refers to #{name}, which is not defined")))?;
        Ok(Node { file: self.owner.file, name, instance })
    }

    pub fn node_of(self, kind: &str) -> Result<Node<'a>, Diagnostic> {
        Some(self.node()?).filter(|node| node.kind() == kind).ok_or_else(|| self.wrong(&format!("a {kind}")))
    }

    /// The items of a list. Nothing is a list of none, and anything else a list of one.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let values = match self.value {
            Value::List(values) => &values[..],
            Value::Unset => &[],
            one => std::slice::from_ref(one),
        };
        values.iter().map(move |value| Self { value, ..self })
    }

    pub fn each<T>(self, read: impl FnMut(Self) -> Result<T, Diagnostic>) -> Result<Vec<T>, Diagnostic> {
        self.items().map(read).collect()
    }
}
