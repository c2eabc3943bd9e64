//! What a reader advises, for each front end to word in its own way.

use std::fmt;

/// A setting that an error or a note advises, as `from` with the value `rows`. It is displayed as the command's flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Setting<'a> {
    /// The name of the flag, without its dashes.
    pub name: &'a str,
    /// Its value, if the advice has one.
    pub value: Option<&'a str>,
}

impl fmt::Display for Setting<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.name)?;
        self.value.iter().try_for_each(|value| write!(f, " {value}"))
    }
}

impl Setting<'_> {
    /// A reader's note, with what `word` makes of each setting in it. The input that it quotes stays as it is.
    pub fn reword(note: &str, word: &dyn Fn(Setting) -> String) -> String {
        let (mut text, mut rest) = (String::new(), note);
        while let Some((before, after)) = rest.split_once("--") {
            text.push_str(before);
            let name = after.split(|c: char| !c.is_ascii_lowercase()).next().unwrap_or_default();
            if name.is_empty() || !text.matches('`').count().is_multiple_of(2) {
                text.push_str("--");
                rest = after;
                continue;
            }
            let next = after[name.len()..].strip_prefix(' ').and_then(|words| words.split([' ', ';']).next());
            let value = next.map(|next| next.trim_end_matches(',')).filter(|next| name == "from" || next.contains(','));
            text.push_str(&word(Setting { name, value }));
            rest = &after[name.len() + value.map_or(0, |value| value.len() + 1)..];
        }
        text + rest
    }
}

#[cfg(test)]
mod tests {
    use super::Setting;

    #[test]
    fn settings_are_reworded_and_quoted_input_is_not() {
        let note = "`--vars` is odd; pass --from rows, --header or --vars x,y, or use --columns to choose";
        let worded = Setting::reword(note, &|setting| format!("{}={}", setting.name, setting.value.unwrap_or("?")));
        assert_eq!(worded, "`--vars` is odd; pass from=rows, header=? or vars=x,y, or use columns=? to choose");
        assert_eq!(Setting::reword(note, &|setting| setting.to_string()), note);
    }
}
