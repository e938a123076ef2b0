//! The formula of an algebraic conversion: arithmetic and common functions of `X`.

/// This also bounds the depth of the recursion.
const MAX_BYTES: usize = 400;

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 10] = [
    ("abs", f64::abs),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("log10", f64::log10),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
];

pub enum Formula {
    Input,
    Number(f64),
    Function(Function, Box<Formula>),
    Operation(fn(f64, f64) -> f64, Box<[Formula; 2]>),
}

/// Holds the text that is left.
struct Parser<'a>(&'a str);

impl Formula {
    /// `^` and `log` are refused, because their meanings differ between editions of the syntax.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > MAX_BYTES {
            return None;
        }
        let text = text.to_lowercase();
        let mut parser = Parser(&text);
        parser.sum().filter(|_| parser.0.trim().is_empty())
    }

    pub fn value(&self, x: f64) -> f64 {
        match self {
            Self::Input => x,
            Self::Number(number) => *number,
            Self::Function(function, argument) => function(argument.value(x)),
            Self::Operation(operation, operands) => operation(operands[0].value(x), operands[1].value(x)),
        }
    }
}

impl Parser<'_> {
    fn eat(&mut self, start: &str) -> bool {
        self.0.trim_start().strip_prefix(start).map(|rest| self.0 = rest).is_some()
    }

    fn sum(&mut self) -> Option<Formula> {
        let mut sum = self.product()?;
        loop {
            let operation: fn(f64, f64) -> f64 = if self.eat("+") {
                |a, b| a + b
            } else if self.eat("-") {
                |a, b| a - b
            } else {
                return Some(sum);
            };
            sum = Formula::Operation(operation, Box::new([sum, self.product()?]));
        }
    }

    fn product(&mut self) -> Option<Formula> {
        let mut product = self.factor()?;
        loop {
            let operation: fn(f64, f64) -> f64 = if self.eat("*") {
                |a, b| a * b
            } else if self.eat("/") {
                |a, b| a / b
            } else {
                return Some(product);
            };
            product = Formula::Operation(operation, Box::new([product, self.factor()?]));
        }
    }

    fn closed_by(&mut self, end: &str) -> Option<Formula> {
        let inside = self.sum()?;
        self.eat(end).then_some(inside)
    }

    fn factor(&mut self) -> Option<Formula> {
        if self.eat("-") {
            return Some(Formula::Function(|x| -x, Box::new(self.factor()?)));
        }
        if self.eat("(") {
            return self.closed_by(")");
        }
        if self.eat("x1") || self.eat("x") {
            return Some(Formula::Input);
        }
        if self.eat("pow(") {
            return Some(Formula::Operation(f64::powf, Box::new([self.closed_by(",")?, self.closed_by(")")?])));
        }
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|(name, _)| self.eat(&format!("{name}("))) {
            return Some(Formula::Function(function, Box::new(self.closed_by(")")?)));
        }
        let text = self.0.trim_start();
        let (number, length) = fast_float2::parse_partial(text).ok()?;
        self.0 = &text[length..];
        Some(Formula::Number(number))
    }
}

#[cfg(test)]
mod tests {
    use super::Formula;

    #[test]
    fn a_formula_follows_the_usual_precedence_or_is_refused() {
        let at_four = |text| Formula::parse(text).map(|formula| formula.value(4.0));
        assert_eq!(at_four("10 - X - 2*-X1/ (1 + 1)"), Some(10.0));
        assert_eq!(at_four("pow(X, 2) + sqrt(x) * 1.5e1"), Some(46.0));
        assert_eq!(["X^2", "log(X)", "X2", "(X", ""].map(at_four), [None; 5]);
    }
}
