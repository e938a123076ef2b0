//! The outline of a document.

use super::document::Document;
use crate::syntax::{Binding, Name, Span, Statement, StatementKind};
use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};

/// Whether the editor can show a symbol's fields below it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum OutlineStyle {
    #[default]
    Flat,
    Nested,
}

#[expect(deprecated, reason = "the protocol's types must be given their `deprecated` field")]
pub fn of(document: &Document, style: OutlineStyle) -> DocumentSymbolResponse {
    let symbols = document.checked().script.statements.iter().filter_map(|statement| of_statement(statement, document));
    if style == OutlineStyle::Nested {
        return DocumentSymbolResponse::Nested(symbols.collect());
    }
    let flat = |DocumentSymbol { name, kind, range, .. }| {
        let location = Location::new(document.uri.clone(), range);
        SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name: None }
    };
    DocumentSymbolResponse::Flat(symbols.map(flat).collect())
}

fn of_statement(statement: &Statement, document: &Document) -> Option<DocumentSymbol> {
    let (keyword, kind, parts): (&str, _, &[Binding]) = match &statement.kind {
        StatementKind::Let(_) => ("let", SymbolKind::VARIABLE, &[]),
        StatementKind::Param(_) => ("param", SymbolKind::CONSTANT, &[]),
        StatementKind::Assess(_) => ("assess", SymbolKind::OBJECT, &[]),
        StatementKind::Function { function, .. } => ("fn", SymbolKind::FUNCTION, &function.locals),
        StatementKind::Declare { keyword, fields, .. } => (&keyword.text, SymbolKind::OBJECT, fields),
        _ => return None,
    };
    let part_kind = if kind == SymbolKind::FUNCTION { SymbolKind::VARIABLE } else { SymbolKind::FIELD };
    let child = |part: &Binding| symbol(&part.name, part.name.span.to(part.value.span), part_kind, document);
    Some(DocumentSymbol {
        detail: Some(keyword.to_owned()),
        children: Some(parts.iter().map(child).collect()),
        ..symbol(statement.kind.name()?, statement.span, kind, document)
    })
}

#[expect(deprecated, reason = "as above")]
fn symbol(name: &Name, whole: Span, kind: SymbolKind, document: &Document) -> DocumentSymbol {
    let [range, selection_range] = [whole, name.span].map(|span| document.range(span.range()));
    DocumentSymbol {
        name: name.text.to_string(),
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range,
        selection_range,
        children: None,
    }
}
