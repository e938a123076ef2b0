//! Completion, signature help, definitions and formatting, in the protocol's terms.

use super::document::Document;
use super::uri;
use crate::assist::{self, Candidate, CandidateKind, Completions, Named, Signature};
use crate::syntax;
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionResponse, Documentation, GotoDefinitionResponse, Location,
    ParameterInformation, ParameterLabel, Range, SignatureHelp, SignatureInformation, TextEdit,
};

pub fn completion(document: &Document, cursor: usize) -> Option<CompletionResponse> {
    let source = &document.source;
    let runtime = &document.checked().runtime;
    let Completions { start, mut candidates } = assist::complete(&source.text[..cursor], runtime, &source.folder);
    // A closing quote asks for completion too, and Enter must then start a new line, not take a word.
    if source.text[..cursor].ends_with('"')
        && candidates.iter().all(|candidate| candidate.kind == CandidateKind::Keyword)
    {
        candidates.clear();
    }
    let range = document.range(start..cursor);
    let item = |(rank, Candidate { text, kind, detail }): (usize, Candidate)| CompletionItem {
        label: if kind == CandidateKind::Argument { text.trim_end_matches([':', ' ']) } else { &text }.to_owned(),
        kind: Some(item_kind(kind)),
        detail: Some(detail).filter(|detail| !detail.is_empty()),
        sort_text: Some(format!("{rank:06}")),
        text_edit: Some(TextEdit::new(range, text).into()),
        ..CompletionItem::default()
    };
    // What is offered before the first letter is only what fits best, so the editor must ask again after it.
    let items = candidates.into_iter().enumerate().map(item).collect();
    Some(CompletionResponse::List(lsp_types::CompletionList { is_incomplete: start == cursor, items }))
}

fn item_kind(kind: CandidateKind) -> CompletionItemKind {
    match kind {
        CandidateKind::Argument => CompletionItemKind::PROPERTY,
        CandidateKind::Field => CompletionItemKind::FIELD,
        CandidateKind::Choice => CompletionItemKind::ENUM_MEMBER,
        CandidateKind::Variable => CompletionItemKind::VARIABLE,
        CandidateKind::Function => CompletionItemKind::FUNCTION,
        CandidateKind::Keyword => CompletionItemKind::KEYWORD,
        CandidateKind::Unit => CompletionItemKind::UNIT,
        CandidateKind::File => CompletionItemKind::FILE,
        CandidateKind::Folder => CompletionItemKind::FOLDER,
    }
}

fn documentation(text: &str) -> Option<Documentation> {
    (!text.is_empty()).then(|| Documentation::String(text.to_owned()))
}

pub fn signature(document: &Document, cursor: usize) -> Option<SignatureHelp> {
    let signature = assist::signature_at(&document.source.text[..cursor], &document.checked().runtime)?;
    let Signature { name, summary, parameters, active, .. } = &signature;
    let length = |text: &str| text.encode_utf16().count() as u32;
    let described = parameters.iter().scan(length(name) + length("("), |start, parameter| {
        let label = ParameterLabel::LabelOffsets([*start, *start + length(&parameter.label)]);
        *start += length(&parameter.label) + length(", ");
        Some(ParameterInformation { label, documentation: documentation(&parameter.doc) })
    });
    // One past the last marks none, where leaving it out would mark the first.
    let active_parameter = Some(active.unwrap_or(parameters.len()) as u32);
    let information = SignatureInformation {
        label: signature.label(),
        documentation: documentation(summary),
        parameters: Some(described.collect()),
        active_parameter,
    };
    Some(SignatureHelp { signatures: vec![information], active_signature: Some(0), active_parameter })
}

pub fn definition(document: &Document, cursor: usize) -> Option<GotoDefinitionResponse> {
    let location = match document.named_at(cursor)?.1 {
        Named::Local(name) => document.location(name.span),
        Named::Global(global) => document.location(global.name_span),
        Named::Import(path) => {
            let file = Some(document.source.folder.join(&*path)).filter(|file| file.is_file())?;
            Some(Location::new(uri::from_path(&file)?, Range::default()))
        }
        _ => None,
    };
    location.map(GotoDefinitionResponse::Scalar)
}

/// A text with a syntax error is left as it is.
pub fn formatting(document: &Document) -> Option<Vec<TextEdit>> {
    let text = &document.source.text;
    let formatted = Some(syntax::format_file(text).ok()?).filter(|formatted| formatted != text);
    Some(formatted.map(|formatted| TextEdit::new(document.range(0..text.len()), formatted)).into_iter().collect())
}
