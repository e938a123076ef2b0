//! Breaking text into lines.

use textwrap::{Options, WordSplitter};

/// Lines break at spaces but not at hyphens, so that `--max-steps` and `EN 1993-1-9` stay whole.
pub fn options<'a>(width: usize) -> Options<'a> {
    Options::new(width).word_splitter(WordSplitter::NoHyphenation)
}

/// The lines of `text`, each at most `width` columns wide.
pub fn lines(text: &str, width: usize) -> Vec<String> {
    textwrap::wrap(text, options(width)).into_iter().map(Into::into).collect()
}
