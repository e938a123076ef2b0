//! Formulas as MathML.

mod parse;

use crate::report::markup::escaped;
use parse::{Node, parse};

/// One line of a calculation. One that is not in the notation is shown as it is written.
pub fn typeset(text: &str) -> String {
    element(text, "")
}

/// The same after an equals sign.
pub fn typeset_equal(text: &str) -> String {
    element(text, "=")
}

fn element(text: &str, sign: &str) -> String {
    let Some(node) = parse(text) else { return format!(r#"<code class="untypeset">{sign} {}</code>"#, escaped(text)) };
    let sign = if sign.is_empty() { String::new() } else { format!(r#"<mo form="infix" lspace="0">{sign}</mo>"#) };
    format!(r#"<math displaystyle="true" alttext="{}">{sign}{}</math>"#, escaped(text), markup(&node))
}

fn row(content: &str) -> String {
    format!("<mrow>{content}</mrow>")
}

/// The strut keeps the bar off short letters.
fn root(inside: &str) -> String {
    format!(r#"<msqrt><mspace height="0.65em"/>{inside}</msqrt>"#)
}

/// Brackets stretch only where there is something tall in them.
fn fenced(open: char, inside: &str, close: char) -> String {
    let stretch = if inside.contains("<mfrac>") || open == '|' { "" } else { r#" stretchy="false""# };
    row(&format!("<mo{stretch}>{open}</mo>{inside}<mo{stretch}>{close}</mo>"))
}

/// Drops the brackets where the layout already groups, such as above or below a fraction's bar.
fn bare<'n, 'a>(node: &'n Node<'a>) -> &'n Node<'a> {
    if let Node::Bracketed(inside) = node { inside } else { node }
}

fn markup(node: &Node) -> String {
    match node {
        Node::Number { digits, unit } => number(digits, *unit),
        Node::Symbol(name) => symbol(name),
        Node::Bracketed(inside) => fenced('(', &markup(inside), ')'),
        Node::Call { name, arguments } => call(name, arguments),
        Node::Negated(inside) => row(&format!("<mo>−</mo>{}", markup(inside))),
        Node::Power { base, exponent } => format!("<msup>{}{}</msup>", markup(base), raised(bare(exponent))),
        Node::Fraction { above, below } => format!("<mfrac>{}{}</mfrac>", markup(bare(above)), markup(bare(below))),
        Node::Joined { left, operator, right } => {
            let operator = if *operator == '·' { "⋅".to_owned() } else { escaped(&operator.to_string()) };
            row(&format!("{}<mo>{operator}</mo>{}", markup(left), markup(right)))
        }
    }
}

/// A simple fraction in an exponent keeps its slash, as a bar would make it too small to read.
fn raised(node: &Node) -> String {
    let is_simple = |node: &Node| match node {
        Node::Number { digits, unit } => unit.is_none() && !digits.contains('e'),
        other => matches!(other, Node::Symbol(_) | Node::Bracketed(_)),
    };
    match node {
        Node::Negated(inside) => row(&format!("<mo>−</mo>{}", raised(inside))),
        Node::Fraction { above, below } if is_simple(below) => {
            row(&format!(r#"{}<mo lspace="0" rspace="0">/</mo>{}"#, markup(above), markup(below)))
        }
        other => markup(other),
    }
}

fn number(digits: &str, unit: Option<&str>) -> String {
    let power = |exponent: &str| format!("<msup><mn>10</mn><mn>{}</mn></msup>", exponent.replace('-', "−"));
    let number = match digits.split_once('e') {
        _ if digits == "inf" => "<mn>∞</mn>".to_owned(),
        Some(("1", exponent)) => power(exponent),
        Some((leading, exponent)) => {
            format!(r#"<mn>{leading}</mn><mo lspace="0.06em" rspace="0.06em">×</mo>{}"#, power(exponent))
        }
        None => format!("<mn>{digits}</mn>"),
    };
    // The radical sign of a maths font hangs below the line when it is set as text.
    let unit = unit.map(|unit| match escaped(unit).split_once('√') {
        Some((before, under)) if under.chars().all(char::is_alphabetic) => {
            format!("<mtext>{before}</mtext>{}", root(&format!("<mtext>{under}</mtext>")))
        }
        _ => format!("<mtext>{}</mtext>", escaped(unit)),
    });
    row(&unit.into_iter().fold(number, |number, unit| format!(r#"{number}<mspace width="0.2em"/>{unit}"#)))
}

fn symbol(name: &str) -> String {
    let (base, subscript) = name.split_once('_').map_or((name, None), |(base, subscript)| (base, Some(subscript)));
    let letter = |letter: &str| format!("<mi>{}</mi>", escaped(letter));
    // Δ and the d of a derivative stand upright before their letter.
    let base = match base.strip_prefix(['Δ', 'd']).filter(|rest| rest.chars().count() == 1) {
        Some(rest) => {
            row(&format!(r#"<mi mathvariant="normal">{}</mi>{}"#, &base[..base.len() - rest.len()], letter(rest)))
        }
        None => letter(base),
    };
    match subscript {
        Some(subscript) => format!("<msub>{base}<mtext>{}</mtext></msub>", escaped(&subscript.replace('_', ","))),
        None => base,
    }
}

fn call(name: &str, arguments: &[Node]) -> String {
    let inside = arguments.iter().map(markup).collect::<Vec<_>>().join("<mo>,</mo>");
    match (name, arguments) {
        ("√", _) => root(&inside),
        ("abs", _) => fenced('|', &inside, '|'),
        ("Σ" | "∫", [only]) => {
            let is_sum = matches!(only, Node::Joined { operator: '+' | '−', .. });
            let sign = if name == "Σ" { '∑' } else { '∫' };
            row(&format!("<mo>{sign}</mo>{}", if is_sum { fenced('(', &inside, ')') } else { inside }))
        }
        ("log10", _) => row(&format!("<msub><mi>log</mi><mn>10</mn></msub>{}", fenced('(', &inside, ')'))),
        _ => row(&format!("{}{}", symbol(name), fenced('(', &inside, ')'))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tree, with every grouping shown.
    fn outline(node: &Node) -> String {
        match node {
            Node::Number { digits, unit } => {
                format!("{digits}{}", unit.map(|unit| format!("[{unit}]")).unwrap_or_default())
            }
            Node::Symbol(name) => (*name).to_owned(),
            Node::Bracketed(inside) => outline(inside),
            Node::Call { name, arguments } => {
                format!("{name}<{}>", arguments.iter().map(outline).collect::<Vec<_>>().join(";"))
            }
            Node::Negated(inside) => format!("−{{{}}}", outline(inside)),
            Node::Power { base, exponent } => format!("{{{}^{}}}", outline(base), outline(exponent)),
            Node::Fraction { above, below } => format!("{{{}/{}}}", outline(above), outline(below)),
            Node::Joined { left, operator, right } => format!("{{{}{operator}{}}}", outline(left), outline(right)),
        }
    }

    #[test]
    fn the_grouping_is_that_of_arithmetic() {
        for (text, grouped) in [
            ("u = a / b · (1 + R) / c^m_2 − 1", "{u={{{a/b}·{{1+R}/{c^m_2}}}−1}}"),
            ("a · b / c / d", "{{{a·b}/c}/d}"),
            ("10^(−k · s / m)", "{10^−{{{k·s}/m}}}"),
            ("max(-5 MPa, 1.8e-12 m^(1/3)) × (6 MPa√m)^(−2)", "{max<−{5[MPa]};1.8e-12[m^(1/3)]>×{6[MPa√m]^−{2}}}"),
            ("100 year / inf", "{100[year]/inf}"),
        ] {
            assert_eq!(outline(&parse(text).unwrap()), grouped);
        }
    }

    #[test]
    fn what_is_not_in_the_notation_stays_text() {
        assert_eq!(typeset("a <b> (c"), r#"<code class="untypeset"> a &lt;b&gt; (c</code>"#);
    }
}
