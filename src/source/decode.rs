//! Bytes to text, as editors save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text in `bytes`, with every line ended by `\n`, or why it is not text.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is in UTF-32; save it as UTF-8");
    }
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark_length..];
    let text = if encoding == UTF_8 {
        utf8_or_latin1(bytes)
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.ok_or("it is binary, or damaged UTF-16")?.into_owned()
    };
    if text.contains('\0') {
        return Err("it is binary, not text");
    }
    // Ctrl-Z ends files from DOS, and some tools add a second byte-order mark.
    let text = text.trim_end_matches('\x1A').trim_start_matches('\u{FEFF}');
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Programs are mostly ASCII, so in UTF-16 their zero bytes crowd on one side of each pair.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |side: usize| bytes.chunks_exact(2).filter(|pair| pair[side] == 0).count();
    let crowded = |side: usize| zeros(side) > 4 * zeros(1 - side) && zeros(side) * 16 >= bytes.len();
    match (crowded(0), crowded(1)) {
        (true, _) => UTF_16BE,
        (_, true) => UTF_16LE,
        _ => UTF_8,
    }
}

/// Decides piece by piece, since a comment pasted from elsewhere may differ from the rest of its file.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "// café 時計 🕐\nval x = 1;\n";

    #[test]
    fn unicode_is_read_with_or_without_a_mark() {
        for text in [TEXT.to_string(), format!("\u{FEFF}{TEXT}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).as_deref(), Ok(TEXT));
            }
        }
    }

    #[test]
    fn bytes_that_are_not_utf8_are_latin1() {
        assert_eq!(decode(b"caf\xE9 caf\xC3\xA9 \x93q\x94").as_deref(), Ok("café café “q”"));
    }

    #[test]
    fn line_ends_become_newlines() {
        assert_eq!(decode(b"a\r\nb\rc\n\td\r\n\x1A").as_deref(), Ok("a\nb\nc\n\td\n"));
        assert_eq!(decode(b"").as_deref(), Ok(""));
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for bytes in [&b"\x7FELF\x02\x01\0\0\0\0\0\0"[..], b"\xFF\xFEa\0b", b"\xFF\xFE\0\0a\0\0\0", &[0; 64]] {
            assert!(decode(bytes).is_err(), "{bytes:?}");
        }
    }
}
