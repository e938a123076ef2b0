//! Messages on standard input and output. They are framed here, as lsp-server's reader ends at the first bad one.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};

const LONGEST_HEADER: u64 = 4096;

/// The channel closes when the input ends.
pub fn listen() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = next_body(&mut input) {
            if decoded(&body).is_some_and(|message| sender.send(message).is_err()) {
                break;
            }
        }
    });
    receiver
}

fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|read| *read > 0)?;
        let line = String::from_utf8_lossy(&line).to_lowercase();
        if let Some((_, stated)) = line.rsplit_once("content-length:") {
            length = stated.trim().parse::<u64>().ok();
        } else if line.trim().is_empty()
            && let Some(length) = length
        {
            let mut body = Vec::new();
            return input.take(length).read_to_end(&mut body).is_ok_and(|read| read as u64 == length).then_some(body);
        }
    }
}

/// A body that is not a valid message is answered with an error.
fn decoded(body: &[u8]) -> Option<Message> {
    let (code, id, error) = match serde_json::from_slice::<Value>(body) {
        Err(error) => (ErrorCode::ParseError, Value::Null, error),
        Ok(value) => match (value["id"].clone(), serde_json::from_value(value)) {
            (_, Ok(message)) => return Some(message),
            (id, Err(error)) => (ErrorCode::InvalidRequest, id, error),
        },
    };
    let reply = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": error.to_string() } })
        .to_string();
    let mut output = io::stdout().lock();
    let _ = write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len()).and_then(|()| output.flush());
    None
}

/// A failed write is ignored: if the editor has gone, the input ends too.
pub fn send(message: Message) {
    let _ = message.write(&mut io::stdout().lock());
}
