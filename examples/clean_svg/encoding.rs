//! Reading and writing a file in the encoding it came in.

use encoding_rs::WINDOWS_1252;

/// How the text was stored. A byte-order mark stays in the text, so it is written back too.
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    /// Any code page. Only ASCII is edited, so it is enough that every byte comes back as it was.
    Bytes,
}

pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
    let big_endian = match bytes {
        [0x1f, 0x8b, ..] => return Err("the file is compressed; unpack it with gunzip first".to_owned()),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
            return Err("the file is UTF-32 or not text; save it as UTF-8".to_owned());
        }
        [0xfe, 0xff, ..] | [0, _, ..] => true,
        [0xff, 0xfe, ..] | [_, 0, ..] => false,
        _ => {
            return Ok(match std::str::from_utf8(bytes) {
                Ok(text) => (text.to_owned(), Encoding::Utf8),
                Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Bytes),
            });
        }
    };
    let (pairs, rest) = bytes.as_chunks();
    let units: Vec<u16> =
        pairs.iter().copied().map(if big_endian { u16::from_be_bytes } else { u16::from_le_bytes }).collect();
    match String::from_utf16(&units) {
        Ok(text) if rest.is_empty() => Ok((text, Encoding::Utf16 { big_endian })),
        _ => Err("the file starts as UTF-16 but is not valid UTF-16".to_owned()),
    }
}

pub fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    match encoding {
        Encoding::Utf8 => text.as_bytes().to_vec(),
        Encoding::Utf16 { big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        Encoding::Utf16 { big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Encoding::Bytes => WINDOWS_1252.encode(text).0.into_owned(),
    }
}
