//! A verdict's working as a calculation sheet, with its sources in the margin.

use super::math::{typeset, typeset_equal};
use super::words::{Heading, sentence, table};
use crate::fatigue::working::{Column, Role, Step, figure};

/// The works that are cited, numbered as they first come up.
#[derive(Default)]
pub struct Citations(Vec<String>);

impl Citations {
    fn cite(&mut self, source: &str) -> String {
        let place = self.0.iter().position(|known| known == source).unwrap_or_else(|| {
            self.0.push(source.to_owned());
            self.0.len() - 1
        });
        format!("<a href=\"#source-{0}\">[{0}]</a>", place + 1)
    }

    pub fn list(&self) -> Option<String> {
        let item =
            |(index, source): (usize, &String)| format!("<li id=\"source-{}\">{}</li>\n", index + 1, sentence(source));
        let items: String = self.0.iter().enumerate().map(item).collect();
        (!items.is_empty()).then(|| format!("<ol class=\"sources\">\n{items}</ol>\n"))
    }
}

pub fn working(steps: &[Step], citations: &mut Citations) -> String {
    let items: String = steps.iter().map(|step| item(step, citations)).collect();
    format!("<ol class=\"working\">\n{items}</ol>\n")
}

fn item(step: &Step, citations: &mut Citations) -> String {
    let result = step.shown_result().map(|result| format!("<span class=\"result\">{}</span>", typeset_equal(&result)));
    let (beside_title, line) = match &step.formula {
        Some(formula) => {
            let numbers = formula.numbers().map(|numbers| typeset_equal(&numbers));
            let parts: Vec<String> =
                [Some(typeset(formula.symbols())), numbers, result].into_iter().flatten().collect();
            (String::new(), format!("<div class=\"formula\">{}</div>", parts.join(" ")))
        }
        None => (result.map(|result| format!(" {result}")).unwrap_or_default(), String::new()),
    };
    let (class, tag) = match step.role {
        Role::Default => (" class=\"default\"", "<span class=\"tag\">default</span>"),
        Role::Check => (" class=\"check\"", "<span class=\"tag\">check</span>"),
        _ => ("", ""),
    };
    let remark = step.remark.as_ref().map(|remark| format!("<p>{}</p>", sentence(remark))).unwrap_or_default();
    let cited = step.source.as_ref().map(|source| citations.cite(source)).unwrap_or_default();
    let title = sentence(&step.title);
    let columns = columns(&step.table);
    format!(
        "<li{class}><div><span class=\"title\">{title}</span>{beside_title}{line}{columns}{remark}</div>\
         <aside>{tag} {cited}</aside></li>\n"
    )
}

fn columns(columns: &[Column]) -> String {
    let Some(first) = columns.first() else { return String::new() };
    let row = |row: usize| {
        let cell = |column: &Column| {
            format!(
                "<td class=\"figure\">{}</td>",
                column.values.get(row).map_or(String::new(), |value| figure(*value).replace("inf", "∞"))
            )
        };
        format!("<tr>{}</tr>\n", columns.iter().map(cell).collect::<String>())
    };
    let titles: Vec<String> = columns.iter().map(Column::heading).collect();
    let headings: Vec<Heading> = titles.iter().map(|title| Heading::Figures(title)).collect();
    table("numbers", &headings, &(0..first.values.len()).map(row).collect::<String>())
}
