//! Files that are no text, known by their first bytes.

use crate::read::error::ReadError;

const AS_CSV: &str = "save the table as CSV";
const AS_TEXT: &str = "save the data as text";
const UNPACK: &str = "unpack it, and give one of its files";

/// Where the mark stands, the mark, the name of the kind, and what to do.
const KNOWN: [(usize, &[u8], &str, &str); 18] = [
    (0, b"PK\x03\x04", "a ZIP archive, such as a spreadsheet or NumPy's .npz", "unpack it, or save the table as CSV"),
    (0, b"\xd0\xcf\x11\xe0", "an Office document", AS_CSV),
    (0, b"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt"),
    (0, b"PAR1\x15", "a Parquet table", AS_CSV),
    (0, b"ARROW1\0", "an Arrow table", AS_CSV),
    (0, b"SQLite format 3\0", "an SQLite database", AS_CSV),
    (0, b"\x89HDF\r\n", "an HDF5 file", AS_TEXT),
    (0, b"MATLAB 5.0 MAT", "a MATLAB workspace", "save the matrix with writematrix"),
    (0, b"RDX", "an R workspace", AS_CSV),
    (0, b"X\n\0\0\0", "an R object", AS_CSV),
    (0, b"\x80\x04\x95", "a Python pickle", AS_TEXT),
    (0, b"\x80\x05\x95", "a Python pickle", AS_TEXT),
    (0, b"\x89PNG", "a PNG picture", AS_TEXT),
    (0, b"\xff\xd8\xff", "a JPEG picture", AS_TEXT),
    (0, b"\x7fELF", "a program", AS_TEXT),
    (0, b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (0, b"\x04\x22\x4d\x18", "LZ4 data", "unpack it"),
    (257, b"ustar", "a tar archive", UNPACK),
];

/// The bytes in which a binary file shows a control character.
const SAMPLE: usize = 1024;

fn has_control_bytes(bytes: &[u8]) -> bool {
    // Text may have tabs, line and page ends, a terminal's bell, backspace and colours, and the end mark of DOS.
    bytes.iter().take(SAMPLE).any(|byte| matches!(byte, 0..=6 | 0x0e..=0x19 | 0x1c..=0x1f))
}

pub(crate) fn refuse_known(bytes: &[u8]) -> Result<(), ReadError> {
    let has_mark = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    let is_word = |mark: &[u8]| mark.iter().all(u8::is_ascii_alphabetic);
    let found = KNOWN.iter().find(|(at, mark, ..)| has_mark(*at, mark) && (!is_word(mark) || has_control_bytes(bytes)));
    found.map_or(Ok(()), |(.., name, help)| Err(refusal(&format!(": it is {name}")).help(*help)))
}

/// For bytes that are not Unicode, which a legacy code page would turn into text whatever they are.
pub(crate) fn refuse_unknown(bytes: &[u8]) -> Result<(), ReadError> {
    if has_control_bytes(bytes) { Err(refusal("").help(AS_TEXT)) } else { Ok(()) }
}

fn refusal(kind: &str) -> ReadError {
    ReadError::new(format!("the input is a binary file, not text{kind}"))
}
