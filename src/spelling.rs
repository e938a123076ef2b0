//! Wording that messages share: "did you mean", lists, plurals and cutting short.

/// The candidates that `word` could be a misspelling of, nearest first, at most three.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let length = word.chars().count();
    let mut near: Vec<(usize, &str)> = candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= 256)
        .filter_map(|candidate| {
            let lower = candidate.to_lowercase();
            let distance = strsim::osa_distance(&word, &lower);
            let overlaps = length.min(lower.chars().count()) >= 4 && (lower.contains(&word) || word.contains(&lower));
            (distance <= length.div_ceil(3).min(length.saturating_sub(1)) || overlaps).then_some((distance, candidate))
        })
        .collect();
    near.sort_unstable();
    near.dedup();
    let best = near.first().map_or(0, |(distance, _)| *distance);
    near.into_iter().filter(|(distance, _)| *distance <= best + 1).map(|(_, name)| name).take(3).collect()
}

/// "did you mean `a` or `b`?", if any candidate is near.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let near = nearest(word, candidates);
    (!near.is_empty()).then(|| format!("did you mean {}?", listed(near.iter().map(|name| format!("`{name}`")), "or")))
}

/// "a, b and c", with `conjunction` before the last item.
pub fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `most` characters of `text`, and then "…" if there are more.
pub fn cut_short(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn misspellings_are_matched_and_other_words_are_not() {
        let fields = ["yield", "ultimate", "R", "m"];
        assert_eq!(nearest("yeild", fields), ["yield"]);
        assert_eq!(nearest("yield_stress", fields), ["yield"]);
        assert_eq!(nearest("r", fields), ["R"]);
        assert!(nearest("x", fields).is_empty());
    }
}
