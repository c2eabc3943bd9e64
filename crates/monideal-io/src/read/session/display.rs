//! Macaulay2's results, put back on one line.
//!
//! It prints exponents on a line above their variables and indices on one below. It wraps such a display into pieces
//! with a row of dashes between them, and a string at any place, with its further lines indented. A display is read
//! only if every number stands right behind a variable and every gap has its number, so one that lost its alignment
//! is refused.

use std::borrow::Cow;
use std::ops::Range;

use super::SAMPLE;
use super::prompts::{Line, prompt};
use crate::notation::names::is_digits;
use crate::read::error::{Fault, offset};

/// It stands where a row of generators was wrapped, either between two of them or inside one.
const UNKNOWN_BREAK: char = '⁇';
const FEWEST_DASHES: usize = 10;

/// The lines of a piece of a display, from the column where it starts.
struct Piece<'a> {
    above: &'a str,
    base: &'a str,
    below: &'a str,
}

fn is_dashes(line: &str) -> bool {
    line.starts_with(' ') && line.trim().len() >= FEWEST_DASHES && line.trim().bytes().all(|byte| byte == b'-')
}

fn is_script(line: &str) -> bool {
    line.contains(|c: char| c.is_ascii_digit())
        && line.bytes().all(|byte| byte.is_ascii_digit() || b" ,".contains(&byte))
}

fn has_gaps(line: &str) -> bool {
    line.contains(char::is_alphabetic) && [" ,", " )", " |", " }"].iter().any(|gap| line.contains(gap))
}

fn label_length(line: &str) -> Option<usize> {
    prompt(line).filter(|&(kind, _)| kind == Line::Output).map(|(_, length)| length + 1)
}

/// The text with each result on the line of its label, and as many lines as before.
pub(crate) fn flattened(text: &str) -> Cow<'_, str> {
    let is_sign =
        |line: &str| label_length(line).is_some() || is_dashes(line) || line.contains("deal ") || line.contains(" ,");
    if !text.split('\n').take(SAMPLE).any(is_sign) {
        return text.into();
    }
    let lines: Vec<&str> = text.split('\n').collect();
    let (mut flat, mut done): (Vec<Cow<str>>, _) = (lines.iter().map(|&line| line.into()).collect(), 0);
    for at in 0..lines.len() {
        if at >= done
            && let Some((range, line)) = display(&lines, at, at > done).or_else(|| string(&lines, at))
        {
            done = range.end;
            flat[range].fill("".into());
            flat[at] = line.into();
        }
    }
    flat.join("\n").into()
}

/// The lines of the display whose first base line is `at`, and its text. `has_room` if the line above is not taken.
fn display(lines: &[&str], at: usize, has_room: bool) -> Option<(Range<usize>, String)> {
    let line = |index: usize| lines.get(index).copied().unwrap_or_default();
    // The exponents of `o3 : Matrix R  <--- R` are its own.
    let below = |base: usize| Some(line(base + 1)).filter(|below| is_script(below) && !line(base + 2).contains("<-"));
    let above = has_room.then(|| line(at - 1)).filter(|above| is_script(above));
    let mut end = at + 1 + below(at).iter().len();
    let is_base =
        label_length(line(at)).is_some() || has_gaps(line(at)) || line(at).contains("deal ") || is_dashes(line(end));
    if !is_base || is_script(line(at)) {
        return None;
    }
    let mut pieces =
        vec![Piece { above: above.unwrap_or_default(), base: line(at), below: below(at).unwrap_or_default() }];
    let width = line(end).trim().len();
    while is_dashes(line(end)) {
        let indent = offset(line(end), line(end).trim());
        let has_above = is_script(line(end + 1)) || line(end + 1).trim().is_empty();
        let base = end + 1 + usize::from(has_above);
        let cut = |text: &'_ str| text.bytes().take(indent).take_while(|&byte| byte == b' ').count();
        let [above, own, under] =
            [if has_above { line(base - 1) } else { "" }, line(base), below(base).unwrap_or_default()];
        pieces.push(Piece { above: &above[cut(above)..], base: &own[cut(own)..], below: &under[cut(under)..] });
        end = base + 1 + below(base).iter().len();
    }
    let has_scripts = pieces.iter().any(|piece| is_script(piece.above) || is_script(piece.below));
    let text = match has_scripts {
        true => on_one_line(&pieces)?,
        false => (pieces.len() > 1).then(|| joined(&pieces, width))?,
    };
    Some((at - above.iter().len()..end.min(lines.len()), text))
}

/// Pieces of one line each. In a row of generators, `| x2 xy |`, a break takes the place of a space if it can.
fn joined(pieces: &[Piece], width: usize) -> String {
    let mut text = pieces[0].base.trim_end().to_string();
    let is_row = text.contains('|');
    for [before, next] in pieces.windows(2).map(|pair| [pair[0].base.trim_end(), pair[1].base.trim()]) {
        let word = before.rsplit(' ').next().unwrap_or_default();
        let is_inside = word.ends_with(['^', '_', '(', ',']) || next.starts_with(['^', '_', '(', ')', ',']);
        // With no space to break at, it breaks at a sign, and with no sign anywhere.
        let may_be_inside = 2 * word.len() > width && !word.contains(['^', '_']);
        text.extend((is_row && !is_inside).then_some(if may_be_inside && !next.starts_with('|') {
            UNKNOWN_BREAK
        } else {
            ' '
        }));
        text.push_str(next);
    }
    text
}

/// `None` unless the numbers and the gaps fit each other.
fn on_one_line(pieces: &[Piece]) -> Option<String> {
    let mut rows: [Vec<char>; 3] = Default::default();
    for piece in pieces {
        rows.iter_mut()
            .zip([piece.above, piece.base, piece.below])
            .for_each(|(row, text)| row.extend(text.trim_end().chars()));
        let width = rows.iter().map(Vec::len).max()?;
        rows.iter_mut().for_each(|row| row.resize(width, ' '));
    }
    let [above, base, below] = &rows;
    let (mut text, mut column) = (String::new(), 0);
    while column < base.len() {
        let run = |row: &[char]| row[column..].iter().take_while(|&&c| c != ' ').collect::<String>();
        let (exponent, index) = (run(above), run(below));
        let span = exponent.len().max(index.len());
        let follows_name = text.ends_with(|c: char| c.is_alphanumeric() || c == '\'');
        if span == 0 {
            let is_gap = base[column] == ' ' && follows_name && !text.ends_with("deal");
            if is_gap && base.get(column + 1) != Some(&'=') {
                return None;
            }
            text.push(base[column]);
            column += 1;
            continue;
        } else if !follows_name || base[column..column + span].iter().any(|&c| c != ' ') || exponent.contains(',') {
            return None;
        }
        match index.contains(',') {
            true => text.extend(["_(", &index, ")"]),
            false => text.extend(["_", &index].into_iter().filter(|_| !index.is_empty())),
        }
        text.extend(["^", &exponent].into_iter().filter(|_| !exponent.is_empty()));
        column += span;
        text.extend(base.get(column).filter(|next| next.is_alphanumeric()).map(|_| '*'));
    }
    Some(text)
}

/// The lines of a string that starts at the label in line `at`, and its text.
fn string(lines: &[&str], at: usize) -> Option<(Range<usize>, String)> {
    let indent = label_length(lines[at])?;
    let is_further = |line: &&&str| !line.trim().is_empty() && line.len() - line.trim_start().len() == indent;
    let further: Vec<&str> = lines[at + 1..].iter().take_while(is_further).map(|line| line.trim()).collect();
    let mut text = lines[at].to_string();
    if further.get(1).is_some_and(|third| third.starts_with("\\end")) {
        return Some((at..at + 1 + further.len(), latex_row(text, &further)));
    }
    let is_latex = text.get(indent..)?.starts_with(['$', '\\']);
    let opened =
        |line: &str| line.matches(['(', '{', '[']).count() as i64 - line.matches([')', '}', ']']).count() as i64;
    let (mut depth, mut end) = (opened(&text), at + 1);
    for next in further {
        let follows_function = !is_latex && depth == 0 && (text.ends_with("deal") || text.ends_with("matrix"));
        let is_cut =
            text.ends_with(['_', '^', '*']) || next.starts_with(|c: char| c.is_ascii_digit() || "_^*".contains(c));
        if !(is_latex || depth > 0 || is_cut || follows_function) {
            break;
        }
        text.extend([if follows_function { " " } else { "" }, next]);
        (depth, end) = (depth + opened(next), end + 1);
    }
    (end > at + 1).then_some((at..end, text))
}

/// A matrix in LaTeX has three lines, and their further pieces take turns after the third.
fn latex_row(mut opening: String, further: &[&str]) -> String {
    let (mut entries, mut closing, mut later) =
        (further[0].to_string(), further[1].to_string(), further[2..].iter().copied());
    while later.len() > 0 {
        opening.extend(later.by_ref().take(usize::from(!opening.ends_with("c}"))));
        let is_closed = closing.contains("right)") && closing.ends_with('$') == opening.contains('$');
        entries.extend(later.next());
        closing.extend(later.by_ref().take(usize::from(!is_closed)));
    }
    opening + &entries + &closing
}

/// The error for a display that could not be put on one line, if the text has one.
pub(crate) fn unreadable_display(text: &str) -> Option<Fault> {
    let help = "paste it again with all its spaces, or paste the output of `toString I`";
    if !super::is_long_table(text)
        && let Some(at) = memchr::memmem::find(text.as_bytes(), UNKNOWN_BREAK.to_string().as_bytes())
    {
        let message = "the line was wrapped here, either between two generators or inside one";
        return Some(Fault::new(at..at + 1, message).help("paste the output of `toString I` instead"));
    }
    let is_numbers = |line: &str| line.split_whitespace().all(is_digits) && !["", "0", "1"].contains(&line.trim());
    let mut pairs = text.split('\n').zip(text.split('\n').skip(1)).take(SAMPLE);
    let (above, below) = pairs.find(|&(above, below)| {
        is_numbers(above) && (has_gaps(below) || below.contains("deal (")) || has_gaps(above) && is_numbers(below)
    })?;
    let line = if is_numbers(above) { above } else { below };
    let message = "this looks like Macaulay2's display, but its raised or lowered numbers do not fit the variables";
    Some(Fault::at(text, line.trim(), message).help(help))
}

/// Whether a display was copied without the line above it.
pub(crate) fn has_lost_exponents(text: &str) -> bool {
    let is_display = |line: &&str| line.contains("deal (") && !line.contains("( ");
    text.split('\n').take(SAMPLE).filter(is_display).any(|line| line.contains(" ,") || line.contains(" )"))
}
