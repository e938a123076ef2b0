//! Reads the linear notation of a working's formulas, in symbols or with the numbers put in.

#[derive(Clone, Debug, PartialEq)]
pub enum Node<'a> {
    Number { digits: &'a str, unit: Option<&'a str> },
    Symbol(&'a str),
    Bracketed(Box<Self>),
    Call { name: &'a str, arguments: Vec<Self> },
    Negated(Box<Self>),
    Power { base: Box<Self>, exponent: Box<Self> },
    Fraction { above: Box<Self>, below: Box<Self> },
    Joined { left: Box<Self>, operator: char, right: Box<Self> },
}

/// `None` for a text that is not in the notation.
pub fn parse(text: &str) -> Option<Node<'_>> {
    let mut parser = Parser { rest: text };
    let node = parser.relation()?;
    parser.rest.trim().is_empty().then_some(node)
}

struct Parser<'a> {
    rest: &'a str,
}

fn joined<'a>(left: Node<'a>, operator: char, right: Node<'a>) -> Node<'a> {
    Node::Joined { left: left.into(), operator, right: right.into() }
}

impl<'a> Parser<'a> {
    fn operator(&mut self, wanted: &str) -> Option<char> {
        let rest = self.rest.trim_start();
        let found = rest.chars().next().filter(|found| wanted.contains(*found))?;
        self.rest = &rest[found.len_utf8()..];
        Some(if found == '-' { '−' } else { found })
    }

    fn take_while(&mut self, mut belongs: impl FnMut(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|next| !belongs(next)).unwrap_or(self.rest.len()));
        taken
    }

    fn chain(&mut self, operators: &str, operand: fn(&mut Self) -> Option<Node<'a>>) -> Option<Node<'a>> {
        let mut node = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            node = joined(node, operator, operand(self)?);
        }
        Some(node)
    }

    fn relation(&mut self) -> Option<Node<'a>> {
        self.chain("=<>≤≥≈", |parser| parser.chain("+−-", Self::signed))
    }

    fn signed(&mut self) -> Option<Node<'a>> {
        if self.operator("−-").is_some() { Some(Node::Negated(self.product()?.into())) } else { self.product() }
    }

    /// A fraction takes the factors since the one before it, so that `a / b · c / d` is two fractions.
    fn product(&mut self) -> Option<Node<'a>> {
        let mut node = self.chain("·×", Self::power)?;
        while self.operator("/").is_some() {
            node = Node::Fraction { above: node.into(), below: self.power()?.into() };
            if let Some(operator) = self.operator("·×") {
                return Some(joined(node, operator, self.product()?));
            }
        }
        Some(node)
    }

    fn power(&mut self) -> Option<Node<'a>> {
        let base = self.atom()?;
        if self.operator("^").is_none() {
            return Some(base);
        }
        let exponent =
            if self.operator("−-").is_some() { Node::Negated(self.power()?.into()) } else { self.power()? };
        Some(Node::Power { base: base.into(), exponent: exponent.into() })
    }

    fn atom(&mut self) -> Option<Node<'a>> {
        if self.operator("(").is_some() {
            let inside = self.relation()?;
            return self.operator(")").map(|_| Node::Bracketed(inside.into()));
        }
        self.rest = self.rest.trim_start();
        if self.rest.starts_with(|first: char| first.is_ascii_digit()) {
            let mut last = ' ';
            let digits = self.take_while(|next| {
                let follows_e = std::mem::replace(&mut last, next) == 'e';
                next.is_ascii_digit() || matches!(next, '.' | 'e') || (next == '-' && follows_e)
            });
            return digits.parse::<f64>().is_ok().then(|| Node::Number { digits, unit: self.unit() });
        }
        let name = self.take_while(|next| next.is_alphanumeric() || matches!(next, '_' | '√' | '∫'));
        match name {
            "" => None,
            "inf" => Some(Node::Number { digits: name, unit: self.unit() }),
            _ if self.rest.starts_with('(') => Some(Node::Call { name, arguments: self.arguments()? }),
            _ => Some(Node::Symbol(name)),
        }
    }

    fn arguments(&mut self) -> Option<Vec<Node<'a>>> {
        let mut arguments = Vec::new();
        while self.operator(if arguments.is_empty() { "(" } else { "," }).is_some() {
            arguments.push(self.relation()?);
        }
        self.operator(")").map(|_| arguments)
    }

    /// A unit follows its number after one space, and has no space in it.
    fn unit(&mut self) -> Option<&'a str> {
        self.rest = self
            .rest
            .strip_prefix(' ')
            .filter(|rest| rest.starts_with(|first: char| first.is_alphabetic() || first == '%'))?;
        let mut depth = 0;
        Some(self.take_while(|next| {
            depth += i32::from(next == '(') - i32::from(next == ')');
            depth >= 0 && !matches!(next, ' ' | ',')
        }))
    }
}
