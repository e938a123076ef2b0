//! The language server. It opens no data file and writes nothing.

mod answers;
mod diagnostics;
mod document;
mod hover;
mod symbols;
mod transport;
mod uri;

use crate::report::Exit;
use document::Document;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CompletionOptions, MessageType, OneOf, PublishDiagnosticsParams, ServerCapabilities, SignatureHelpOptions,
    TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::mpsc::TryRecvError;
use symbols::OutlineStyle;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    /// The folder that imports start from when a document is not saved as a file.
    root: PathBuf,
    outline_style: OutlineStyle,
    /// The open documents, keyed by URI.
    documents: BTreeMap<String, Document>,
    /// The URIs of the documents whose diagnostics have not been sent yet.
    unpublished: BTreeSet<String>,
}

struct RequestError(ErrorCode, String);

impl From<serde_json::Error> for RequestError {
    fn from(error: serde_json::Error) -> Self {
        Self(ErrorCode::InvalidParams, error.to_string())
    }
}

/// As the protocol says, the status is 0 only if the editor asked for a shutdown first.
pub fn serve() -> Exit {
    let mut server = Server::default();
    let inbox = transport::listen();
    loop {
        // Diagnostics are published only when no message is waiting, so a burst of keystrokes is checked once.
        let next = inbox.try_recv().or_else(|error| {
            server.publish();
            if error == TryRecvError::Empty { inbox.recv().map_err(drop) } else { Err(()) }
        });
        match next {
            Ok(Message::Request(request)) => server.request(request),
            Ok(Message::Notification(note)) if note.method != notification::Exit::METHOD => server.notification(note),
            Ok(Message::Response(_)) => {}
            _ => return if server.phase == Phase::ShutDown { Exit::Passed } else { Exit::NotPassed },
        }
    }
}

fn notify<N: notification::Notification>(params: N::Params) {
    transport::send(Notification::new(N::METHOD.to_owned(), params).into());
}

fn respond<R: request::Request>(
    params: Value,
    answer: impl FnOnce(R::Params) -> R::Result,
) -> Result<Value, RequestError> {
    Ok(json!(answer(serde_json::from_value(params)?)))
}

fn capabilities() -> ServerCapabilities {
    let characters = |all: &str| Some(all.chars().map(String::from).collect());
    // With whole texts, one lost message cannot leave the server to format a text that the editor does not have.
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions { trigger_characters: characters(".\""), ..Default::default() }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters("(,:"),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

impl Server {
    fn request(&mut self, Request { id, method, params }: Request) {
        self.publish();
        let refuse = |code, why: &str| Err(RequestError(code, why.to_owned()));
        let outcome = match (self.phase, &*method) {
            (Phase::Starting, request::Initialize::METHOD) => Ok(self.initialize(&params)),
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first"),
            (Phase::Serving, request::Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "the server has already started")
            }
            (Phase::Serving, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => self.answer(&method, params),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
        };
        transport::send(Message::Response(match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err(RequestError(code, why)) => Response::new_err(id, code as i32, why),
        }));
    }

    /// Only what is needed is read, so that no oddity in an editor's capabilities keeps the server from starting.
    fn initialize(&mut self, params: &Value) -> Value {
        let root = params["rootUri"].as_str().or(params["workspaceFolders"][0]["uri"].as_str());
        self.root = root.and_then(|root| uri::to_path(&root.parse().ok()?)).unwrap_or_default();
        let can_nest =
            params["capabilities"]["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true;
        self.outline_style = if can_nest { OutlineStyle::Nested } else { OutlineStyle::Flat };
        self.phase = Phase::Serving;
        let info = json!({ "name": "wohler", "version": env!("CARGO_PKG_VERSION") });
        json!({ "capabilities": capabilities(), "serverInfo": info })
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, RequestError> {
        match method {
            request::Completion::METHOD => respond::<request::Completion>(params, |params| {
                self.at(&params.text_document_position, answers::completion)
            }),
            request::HoverRequest::METHOD => respond::<request::HoverRequest>(params, |params| {
                self.at(&params.text_document_position_params, hover::hover)
            }),
            request::SignatureHelpRequest::METHOD => respond::<request::SignatureHelpRequest>(params, |params| {
                self.at(&params.text_document_position_params, answers::signature)
            }),
            request::GotoDefinition::METHOD => respond::<request::GotoDefinition>(params, |params| {
                self.at(&params.text_document_position_params, answers::definition)
            }),
            request::DocumentSymbolRequest::METHOD => respond::<request::DocumentSymbolRequest>(params, |params| {
                Some(symbols::of(self.document(&params.text_document.uri)?, self.outline_style))
            }),
            request::Formatting::METHOD => respond::<request::Formatting>(params, |params| {
                answers::formatting(self.document(&params.text_document.uri)?)
            }),
            _ => Err(RequestError(ErrorCode::MethodNotFound, format!("there is no method {method}"))),
        }
    }

    fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.get(uri.as_str())
    }

    fn at<T>(&self, place: &TextDocumentPositionParams, answer: fn(&Document, usize) -> Option<T>) -> Option<T> {
        let document = self.document(&place.text_document.uri)?;
        document.checked().runtime.control.refill();
        answer(document, document::offset(&document.source, place.position))
    }

    fn notification(&mut self, Notification { method, params }: Notification) {
        if self.phase == Phase::Serving
            && let Err(error) = self.handle_notification(&method, params)
        {
            let message = format!("{method} was ignored: {error}");
            notify::<notification::LogMessage>(lsp_types::LogMessageParams { typ: MessageType::WARNING, message });
        }
    }

    fn handle_notification(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        match method {
            notification::DidOpenTextDocument::METHOD => {
                let opened = serde_json::from_value::<lsp_types::DidOpenTextDocumentParams>(params)?.text_document;
                let key = opened.uri.to_string();
                self.documents.insert(key.clone(), Document::new(opened.uri, opened.version, opened.text, &self.root));
                self.unpublished.insert(key);
                self.publish();
            }
            notification::DidChangeTextDocument::METHOD => {
                let params: lsp_types::DidChangeTextDocumentParams = serde_json::from_value(params)?;
                if let Some(document) = self.documents.get_mut(params.text_document.uri.as_str()) {
                    document.change(params.text_document.version, params.content_changes);
                    self.unpublished.insert(document.uri.to_string());
                }
            }
            // Any document may import the file that has changed.
            notification::DidSaveTextDocument::METHOD | notification::DidChangeWatchedFiles::METHOD => {
                self.documents.values_mut().for_each(Document::forget_check);
                self.unpublished.extend(self.documents.keys().cloned());
            }
            notification::DidCloseTextDocument::METHOD => {
                let uri = serde_json::from_value::<lsp_types::DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.documents.remove(uri.as_str());
                notify::<notification::PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
            }
            _ => {}
        }
        Ok(())
    }

    fn publish(&mut self) {
        for document in std::mem::take(&mut self.unpublished).iter().filter_map(|key| self.documents.get(key)) {
            let params =
                PublishDiagnosticsParams::new(document.uri.clone(), diagnostics::of(document), Some(document.version));
            notify::<notification::PublishDiagnostics>(params);
        }
    }
}
