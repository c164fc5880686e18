//! OSC 1.0's address patterns.
//!
//! `rosc` has a matcher, but there `[1-4]` also matches object 12.

/// Whether one part of a pattern, from between two slashes, matches a name of under 64 bytes.
///
/// Bit `n` of `ends` says that the pattern so far can match the first `n` bytes. Nothing is tried
/// twice, so the time is linear in the pattern's length.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    let (mut rest, name) = (pattern.as_bytes(), name.as_bytes());
    let mut ends = 1_u64;
    while let Some((&first, after)) = rest.split_first().filter(|_| ends != 0) {
        let mut list = &after[..0];
        rest = after;
        if let Some(close) = [(b'[', b']'), (b'{', b'}')].iter().find(|pair| pair.0 == first) {
            let Some(end) = after.iter().position(|byte| *byte == close.1) else { return false };
            (list, rest) = (&after[..end], &after[end + 1..]);
        }
        let starts = (0..=name.len()).filter(|start| ends >> start & 1 == 1);
        ends = starts.fold(0, |ends, start| ends | lengths(first, list, &name[start..]) << start);
    }
    ends >> name.len() & 1 == 1
}

/// A bit for each length that one element can match at the start of `text`.
fn lengths(element: u8, list: &[u8], text: &[u8]) -> u64 {
    match (element, text.first()) {
        (b'*', _) => u64::MAX,
        (b'{', _) => (list.split(|byte| *byte == b',').filter(|word| text.starts_with(word)))
            .fold(0, |lengths, word| lengths | 1 << word.len()),
        (_, None) => 0,
        (b'?', _) => 1 << 1,
        (b'[', Some(&byte)) => u64::from(is_in_class(list, byte)) << 1,
        (_, Some(&byte)) => u64::from(byte == element) << 1,
    }
}

fn is_in_class(class: &[u8], byte: u8) -> bool {
    let (negated, class) = class.strip_prefix(b"!").map_or((false, class), |rest| (true, rest));
    let in_range = |range: &[u8]| range[1] == b'-' && (range[0]..=range[2]).contains(&byte);
    (class.contains(&byte) || class.windows(3).any(in_range)) != negated
}
