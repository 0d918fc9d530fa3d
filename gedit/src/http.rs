//! One request per connection. It is judged by its head, before its body is read.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

use serde_json::json;

use crate::api::Editor;
use crate::assets;
use crate::refusal::Refusal;

const HEAD_BYTES: u64 = 64 << 10;
const BODY_BYTES: u64 = 32 << 20;
const PATIENCE: Duration = Duration::from_secs(30);
const HEADERS: &str = "Connection: close\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'\r\n";

/// Keeps out other sites and other users of the machine.
pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(bytes)) })
    }

    /// The token is the fragment, which a browser sends nowhere by itself.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/#{}", self.port, self.token)
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    /// Takes the same time wherever the first difference is.
    fn is_token(&self, token: &str) -> bool {
        let difference =
            token.bytes().zip(self.token.bytes()).fold(0, |all, (one, other)| all | (one ^ other));
        token.len() == self.token.len() && difference == 0
    }
}

pub fn answer(mut stream: &TcpStream, guard: &Guard, editor: &Editor) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let (status, (media_type, body)) = match respond(stream, guard, editor) {
        Ok(content) => (200, content),
        Err(Refusal(status, message)) => {
            (status, ("application/json", json!({ "error": message }).to_string()))
        }
    };
    let length = body.len();
    let content = format!("Content-Type: {media_type}; charset=utf-8\r\nContent-Length: {length}\r\n");
    stream.write_all(format!("HTTP/1.1 {status} \r\n{HEADERS}{content}\r\n{body}").as_bytes())?;
    // Closing with a body unread would reset the connection, and lose the refusal.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut stream.take(4 * BODY_BYTES), &mut io::sink()).map(drop)
}

fn respond(stream: &TcpStream, guard: &Guard, editor: &Editor) -> Result<(&'static str, String), Refusal> {
    let (mut reader, mut head) = (BufReader::new(stream).take(HEAD_BYTES), Vec::new());
    while reader.read_until(b'\n', &mut head)? > "\r\n".len() {}
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut request = httparse::Request::new(&mut headers);
    if !request.parse(&head).is_ok_and(|status| status.is_complete()) {
        return Err(Refusal::new(400, "this is no HTTP request"));
    }
    let header = |name: &str| {
        let found = request.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
        found.map(|header| str::from_utf8(header.value).unwrap_or_default())
    };
    let is_own_origin =
        |origin: &str| origin.strip_prefix("http://").is_some_and(|host| guard.is_own_host(host));
    if !header("Host").is_some_and(|host| guard.is_own_host(host))
        || !header("Origin").is_none_or(is_own_origin)
    {
        return Err(Refusal::new(403, "gedit answers only its own page"));
    }
    let path = request.path.unwrap_or_default();
    if let (Some("GET"), Some((media_type, text))) = (request.method, assets::page(path)) {
        return Ok((media_type, text.into()));
    }
    if !header("X-Token").is_some_and(|token| guard.is_token(token)) {
        return Err(Refusal::new(401, "open the whole address that gedit printed, with the part after #"));
    }
    if (request.method, path) != (Some("POST"), "/api") {
        return Err(Refusal::new(404, "there is nothing here"));
    }
    let length = header("Content-Length").and_then(|length| length.parse().ok()).unwrap_or(0);
    if length > BODY_BYTES {
        return Err(Refusal::new(413, format!("gedit takes at most {} MiB at a time", BODY_BYTES >> 20)));
    }
    let mut body = Vec::new();
    reader.set_limit(length);
    reader.read_to_end(&mut body)?;
    let call = serde_json::from_slice(&body).map_err(|error| Refusal::new(400, error))?;
    Ok(("application/json", editor.answer(call, &|| is_closed(stream))?.to_string()))
}

/// The page stops a long parse by dropping its request.
fn is_closed(stream: &TcpStream) -> bool {
    let peeked = stream.set_nonblocking(true).and_then(|()| stream.peek(&mut [0]));
    drop(stream.set_nonblocking(false));
    peeked.map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |count| count == 0)
}
