//! Converts between `file:` URIs and paths.

use lsp_types::Uri;
use std::path::{Path, PathBuf};

/// Returns `None` if the URI is not a local file, such as a document that has not been saved.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = uri.path().as_estr().decode().into_string_lossy();
    match uri.authority().map_or("", |authority| authority.as_str()) {
        "" | "localhost" if cfg!(windows) => Some(path.trim_start_matches('/').into()),
        "" | "localhost" => Some(path.as_ref().into()),
        host => cfg!(windows).then(|| format!("//{host}{path}").into()),
    }
}

pub fn from_path(path: &Path) -> Option<Uri> {
    let path = crate::eval::tidy(&std::path::absolute(path).ok()?).to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    let encoded = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let is_share = cfg!(windows) && path.starts_with("//");
    let encoded: String = path.trim_start_matches('/').bytes().map(encoded).collect();
    format!("file://{}{encoded}", if is_share { "" } else { "/" }).parse().ok()
}
