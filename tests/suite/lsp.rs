//! The real language server, over its standard input and output.

use crate::support::{Folder, scripts_in};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

const UNSAVED: &str = "untitled:Untitled-1";

struct Server {
    child: Child,
    output: BufReader<ChildStdout>,
    folder: Folder,
    uri: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.child.stdin.take());
        self.child.wait().unwrap();
    }
}

impl Server {
    fn spawn(folder: Folder) -> Self {
        let mut command = folder.command();
        let mut child = command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(child.stdout.take().unwrap()), child, folder, uri: UNSAVED.to_owned() }
    }

    fn start(folder: Folder) -> Self {
        let mut server = Self::spawn(folder);
        let capabilities =
            json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
        let started = server.ask("initialize", json!({ "capabilities": capabilities }));
        assert_eq!(started["result"]["serverInfo"]["name"], "wohler");
        server.tell("initialized", json!({}));
        server
    }

    fn send(&mut self, body: &str) {
        write!(self.child.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
            }
            let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            if let Some(message) = Some(serde_json::from_slice(&body).unwrap()).filter(&is_wanted) {
                return message;
            }
        }
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string());
        self.receive(|message| message["id"] == 1)
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        let published = self.receive(|message| message["method"] == "textDocument/publishDiagnostics");
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// `name` is percent-encoded already.
    fn file_uri(&self, name: &str) -> String {
        let folder = self.folder.path("").display().to_string().replace('\\', "/").replace(' ', "%20");
        format!("file:///{}{name}", folder.trim_start_matches('/'))
    }

    fn open(&mut self, text: &str) -> Vec<Value> {
        let document = json!({ "uri": self.uri, "languageId": "wohler", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics()
    }

    fn change(&mut self, changes: Value) -> Vec<Value> {
        let document = json!({ "uri": self.uri, "version": 2 });
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        self.diagnostics()
    }

    fn about(&mut self, method: &str, position: Value) -> Value {
        let options = json!({ "tabSize": 8, "insertSpaces": false });
        let params = json!({ "textDocument": { "uri": self.uri }, "position": position, "options": options });
        let reply = self.ask(&format!("textDocument/{method}"), params);
        reply.get("result").unwrap_or_else(|| panic!("{reply}")).clone()
    }

    /// Opens a text, and asks about the place of its `‸`.
    fn at_mark(&mut self, method: &str, marked: &str) -> Value {
        self.open(&marked.replace('‸', ""));
        let before = marked.split('‸').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.about(method, json!({ "line": before.matches('\n').count(), "character": character }))
    }

    fn offers(&mut self, marked: &str) -> Vec<String> {
        let list = self.at_mark("completion", marked);
        let text = |item: &Value| item["textEdit"]["newText"].as_str().unwrap().to_owned();
        list["items"].as_array().unwrap().iter().map(text).collect()
    }

    fn hover(&mut self, marked: &str) -> String {
        self.at_mark("hover", marked)["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}

#[test]
fn diagnostics_follow_the_typing_in_utf16_and_with_crlf() {
    let mut server = Server::start(Folder::new());
    let found = server.open("let σ = 1 MPa\r\nprint \"😀\", sigma\r\nlet x = (\r\nlet y = σ + 1 mm\r\n");
    assert_eq!(codes(&found), ["name::unknown", "syntax::malformed", "unit::mismatch"]);
    assert_eq!(found[0]["range"], range(1, 12, 17));
    let edits = json!([{ "range": range(1, 12, 17), "text": "σ" }, { "range": range(2, 8, 999), "text": "1" }]);
    assert_eq!(codes(&server.change(edits)), ["unit::mismatch"]);
    assert_eq!(server.change(json!([{ "text": "param unused = 1" }]))[0]["severity"], 2);
    server.tell("textDocument/didClose", json!({ "textDocument": { "uri": UNSAVED } }));
    assert!(server.diagnostics().is_empty());
}

#[test]
fn a_long_calculation_is_no_error_and_hides_none() {
    let mut server = Server::start(Folder::new());
    let text = "fn slow(n) = if n < 1 then 1 else slow(n - 1) + slow(n - 1)\nlet a = slow(99)\nprint a, 1 mm + 1 s\n\
        print \"{a} {1 mm + 1 s}\"";
    assert_eq!(codes(&server.open(text)), ["unit::mismatch"; 2]);
}

#[test]
fn the_examples_have_no_diagnostics() {
    let mut server = Server::start(Folder::new());
    for path in scripts_in("examples") {
        let encoded: String = path.to_str().unwrap().bytes().map(|byte| format!("%{byte:02X}")).collect();
        server.uri = format!("file:///{}", encoded.trim_start_matches("%2F"));
        assert_eq!(server.open(&std::fs::read_to_string(&path).unwrap()), [] as [Value; 0], "{}", path.display());
    }
}

#[test]
fn no_data_is_opened_and_nothing_is_written() {
    let mut server = Server::start(Folder::new());
    server.uri = server.file_uri("a.fat");
    let text =
        "let t = read(\"absent.csv\")\nwrite(table([{ x: 1 }]), \"out.csv\")\nplot en1993(80), file: \"out.svg\"\n";
    assert_eq!(server.open(text), [] as [Value; 0]);
    assert_eq!(std::fs::read_dir(server.folder.path("")).unwrap().count(), 0);
}

#[test]
fn a_fault_in_an_imported_file_is_shown_at_the_import_until_it_is_saved_mended() {
    let folder = Folder::new().with("ü b/ok.fat", "let k = 1").with("ü b/lib.fat", "import \"deep.fat\"");
    let mut server = Server::start(folder.with("ü b/deep.fat", "\nlet steel = 1 mm + 1 s"));
    server.uri = server.file_uri("%C3%BC%20b/main.fat");
    let found = server.open("import \"ok.fat\"\nimport \"lib.fat\"\nprint steel\n");
    assert_eq!((codes(&found), &found[0]["range"]), (vec!["unit::mismatch"], &range(1, 7, 16)));
    let deep = server.file_uri("%C3%BC%20b/deep.fat");
    assert_eq!(found[0]["relatedInformation"][0]["location"], json!({ "uri": deep, "range": range(1, 12, 22) }));
    std::fs::write(server.folder.path("ü b/deep.fat"), "let steel = 1").unwrap();
    server.tell("textDocument/didSave", json!({ "textDocument": { "uri": deep } }));
    assert!(server.diagnostics().is_empty());
    let target = server.about("definition", json!({ "line": 2, "character": 8 }));
    assert_eq!(target, json!({ "uri": deep, "range": range(0, 4, 9) }));
    assert_eq!(
        server.about("definition", json!({ "line": 0, "character": 9 }))["uri"],
        server.file_uri("%C3%BC%20b/ok.fat")
    );
}

#[test]
fn completion_offers_what_fits_the_place() {
    let mut server = Server::start(Folder::new());
    let cases = [
        ("let span = 1\nprint s‸", &["span", "sqrt"][..], "let"),
        ("fn f(width) {\n  let half = 1\n  h‸\n}", &["half", "width"], "MPa"),
        ("let g = (ab, cd) => a‸", &["ab", "cd"], "MPa"),
        ("joint j {\n  curve: en1993(80)\n  ‸\n}", &["thickness: "], "curve: "),
        ("assess a { service: 1 year, ‸", &["joint: "], "repeats: "),
        ("assess a { waive: { ‸ } }", &["stress_ratio: "], "sqrt"),
        ("let c = cycle(ra‸", &["range: "], "sqrt"),
        ("let t = 20 m‸", &["mm", "MPa"], "mean"),
        ("print 1 MPa -> ‸", &["ksi"], "sqrt"),
        ("let t = read(\"a\", dates: ‸)", &["\"dmy\""], "sqrt"),
        ("let t = read(\"a\", dates: \"‸\")", &["dmy"], "\"dmy\""),
        ("let r = { a: { b: 1 } }\nprint \"{r.a.‸}\"", &["b"], "a"),
        (
            "assess v { joint: joint(curve: en1993(80)), load: spectrum(history: read(\"a\").x) }\nprint v.‸",
            &["damage"],
            "sqrt",
        ),
    ];
    for (marked, present, absent) in cases {
        let offers = server.offers(marked);
        let has = |word: &&str| offers.iter().any(|offer| offer == word);
        assert!(present.iter().all(has) && !has(&absent), "{marked}: {offers:?}");
    }
    assert!(server.offers("# a comm‸").is_empty() && server.offers("print \"a\"‸").is_empty());
}

#[test]
fn hover_shows_the_reference_or_the_value() {
    let mut server = Server::start(Folder::new());
    let cases = [
        ("print en19‸93(80)", "EN 1993-1-9"),
        ("let life = 2\nprint li‸fe(en1993(80), range: 80 MPa)", "`life("),
        (
            "# Net section.\nlet stress = 12 kN / 100 mm^2\nprint stress‸",
            "# Net section.\nlet stress = 12 kN / 100 mm^2\n```\n\n```text\n120 MPa",
        ),
        ("let c = cycle(ampl‸itude: 5 MPa)", "`amplitude`"),
        ("let c = cycle(amplitude: 5 MPa)\nprint c.ra‸nge", "10 MPa"),
        ("print 1 k‸si", "6.89"),
        ("let t‸ = '```'", "````wohler"),
    ];
    for (marked, part) in cases {
        let shown = server.hover(marked);
        assert!(shown.contains(part), "{marked}: {shown}");
    }
    assert!(!server.hover("let c = cycle(range: 5 MPa)\nprint (c with { range: 7 MPa }).ra‸nge").contains("5 MPa"));
}

#[test]
fn signature_help_marks_the_argument() {
    let mut server = Server::start(Folder::new());
    let help = server.at_mark("signatureHelp", "fn σ(a, b: 2 mm) = a\nprint σ(max(1, 2), [3, ‸");
    assert_eq!((&help["signatures"][0]["label"], &help["activeParameter"]), (&json!("σ(a, b: 2 mm)"), &json!(1)));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([5, 12]));
}

#[test]
fn a_local_name_hides_a_global_one() {
    let mut server = Server::start(Folder::new());
    let mut target = |marked: &str| server.at_mark("definition", marked)["range"].clone();
    assert_eq!(target("let x = 1\nfn f(x) = 2 * ‸x"), range(1, 5, 6));
    assert_eq!(target("let x = [1]\nprint [‸x for x in x]"), range(1, 13, 14));
    assert_eq!(target("let x = [1]\nprint [x for x in ‸x]"), range(0, 4, 5));
    assert_eq!(target("fn f() = ‸later\nlet later = 1"), range(1, 4, 9));
}

#[test]
fn symbols_and_formatting() {
    let mut server = Server::start(Folder::new());
    let symbols = server.at_mark("documentSymbol", "param t=1 mm\r\njoint j {thickness:t}‸");
    assert_eq!(
        [&symbols[0]["name"], &symbols[1]["detail"], &symbols[1]["children"][0]["name"]],
        ["t", "joint", "thickness"]
    );
    let whole = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 1, "character": 21 } });
    let edit = json!({ "range": whole, "newText": "param t = 1 mm\r\njoint j { thickness: t }\r\n" });
    assert_eq!(server.about("formatting", Value::Null), json!([edit]));
    assert_eq!(server.at_mark("formatting", "let x = 1\n‸"), json!([]));
    assert_eq!(server.at_mark("formatting", "let x=(‸"), Value::Null);
}

#[test]
fn every_request_is_answered_at_every_place() {
    let mut server = Server::start(Folder::new());
    let text = "\u{feff}fn f(a) { \"😀{a.b[(\" }\r) ] . x.( with {:\r\nplot 1 √m, [f(].é: '\n\n.";
    server.open(text);
    for (line, character) in (0..6).flat_map(|line| (0..26).chain([u32::MAX]).map(move |character| (line, character))) {
        for method in ["completion", "hover", "signatureHelp", "definition"] {
            server.about(method, json!({ "line": line, "character": character }));
        }
    }
}

#[test]
fn faults_of_protocol_get_their_error_codes() {
    let mut server = Server::spawn(Folder::new());
    assert_eq!(server.ask("textDocument/hover", json!({}))["error"]["code"], -32002);
    server.ask("initialize", json!({}));
    assert_eq!(server.ask("textDocument/unheardOf", json!({}))["error"]["code"], -32601);
    assert_eq!(server.ask("textDocument/hover", json!({ "position": 3 }))["error"]["code"], -32602);
    server.send("{ no JSON");
    assert_eq!(server.receive(|_| true)["error"]["code"], -32700);
    server.tell("textDocument/didOpen", json!([]));
    server.tell("$/unheardOf", Value::Null);
    assert_eq!(server.about("hover", json!({ "line": 0, "character": 0 })), Value::Null);
    assert_eq!(server.ask("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(server.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    server.tell("exit", Value::Null);
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
}

#[test]
fn an_end_without_shutdown_is_status_1() {
    assert_eq!(Server::start(Folder::new()).child.wait().unwrap().code(), Some(1));
}
