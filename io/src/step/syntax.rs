//! The text of an exchange file (ISO 10303-21).

use super::digits::{put_real, put_whole};
use steelkern_kernel::{Point3, Vector3};

/// The most bytes that a token touches beyond its own end.
const SLACK: usize = 15;

/// Room for nearly any instance.
const WINDOW: usize = 2048;

/// Names an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Id {
    /// As it is written. Each is written several times, and copying a fixed size needs no call.
    text: [u8; SLACK],
    length: u8,
}

impl Id {
    const FIRST: Self = Self { text: *b"#10000000000000", length: 2 };

    /// Counts on in the text itself, which is quicker than dividing a number into digits.
    #[inline]
    fn advance(&mut self) {
        match self.text.get_mut(usize::from(self.length) - 1) {
            Some(last) if *last < b'9' => *last += 1,
            _ => self.carry(),
        }
    }

    fn carry(&mut self) {
        for digit in self.text[1..usize::from(self.length)].iter_mut().rev() {
            if *digit < b'9' {
                return *digit += 1;
            }
            *digit = b'0';
        }
        (self.text[1], self.length) = (b'1', self.length + 1);
    }
}

/// A real that needs more places than a length does: a part of a unit vector, or an angle.
#[derive(Clone, Copy)]
pub(crate) struct Fine(pub f64);

/// A length along a curve, as its parameter. It keeps at least twelve places.
#[derive(Clone, Copy)]
pub(crate) struct Knot(pub f64);

/// A user's text, which can say nothing but itself.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a>(pub &'a str);

/// Something that can stand in an instance. A `&str` is the file's own syntax, copied as it is.
///
/// The small ones are always inlined, so that each copy has a fixed size and the place stays in a register.
pub(crate) trait Token {
    /// Writes it from `at` on, and returns where it ends. What has no room is left out, but counted.
    #[must_use]
    fn put(&self, page: &mut [u8], at: usize) -> usize;
}

#[inline(always)]
pub(super) fn put_bytes(bytes: &[u8], page: &mut [u8], at: usize) -> usize {
    if let Some(room) = page.get_mut(at..at + bytes.len()) {
        room.copy_from_slice(bytes);
    }
    at + bytes.len()
}

impl Token for &str {
    #[inline(always)]
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_bytes(self.as_bytes(), page, at)
    }
}

impl Token for u8 {
    #[inline(always)]
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_bytes(&[*self], page, at)
    }
}

impl Token for Id {
    /// This needs [`SLACK`] beyond its end.
    #[inline(always)]
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_bytes(&self.text, page, at);
        at + usize::from(self.length)
    }
}

impl Token for usize {
    #[inline]
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_whole(*self as u64, page, at)
    }
}

impl Token for bool {
    #[inline(always)]
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_bytes(if *self { b".T." } else { b".F." }, page, at)
    }
}

impl Token for f64 {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_real::<10>(*self, page, at)
    }
}

impl Token for Fine {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        put_real::<15>(self.0, page, at)
    }
}

impl Token for Knot {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        if self.0 < 1.0 { Fine(self.0).put(page, at) } else { put_real::<12>(self.0, page, at) }
    }
}

impl Token for Point3 {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        ("(", self.x, ",", self.y, ",", self.z, ")").put(page, at)
    }
}

impl Token for Vector3 {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        ("(", Fine(self.x), ",", Fine(self.y), ",", Fine(self.z), ")").put(page, at)
    }
}

impl Token for Text<'_> {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        // `open` has the hex digits to a character in the escape that is open, or 0 outside one.
        let (mut at, mut open) = ("'".put(page, at), 0);
        for character in self.0.chars() {
            let (digits, escape) = match character {
                ' '..='~' => (0, ""),
                '\0'..='\u{FFFF}' => (4, r"\X2\"),
                _ => (8, r"\X4\"),
            };
            if digits != open {
                (at, open) = ((if open > 0 { r"\X0\" } else { "" }, escape).put(page, at), digits);
            }
            let hex = |place: u32| b"0123456789ABCDEF"[(u32::from(character) >> (4 * place)) as usize % 16];
            at = match character {
                '\'' | '\\' => (character as u8, character as u8).put(page, at),
                ' '..='~' => (character as u8).put(page, at),
                _ => (0..digits).rev().fold(at, |at, place| hex(place).put(page, at)),
            };
        }
        if open > 0 { r"\X0\'".put(page, at) } else { "'".put(page, at) }
    }
}

impl<T: Token> Token for &[T] {
    fn put(&self, page: &mut [u8], at: usize) -> usize {
        /// Some readers keep a line in a buffer of fixed size.
        const ITEMS_PER_LINE: usize = 16;
        let mut at = "(".put(page, at);
        for (i, item) in self.iter().enumerate() {
            at = match i {
                0 => at,
                _ if i % ITEMS_PER_LINE == 0 => ",\n".put(page, at),
                _ => ",".put(page, at),
            };
            at = item.put(page, at);
        }
        ")".put(page, at)
    }
}

macro_rules! tokens_in_sequence {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Token, $($rest: Token),*> Token for ($first, $($rest,)*) {
            #[inline(always)]
            #[allow(non_snake_case, clippy::let_and_return, reason = "written once for every number of fields")]
            fn put(&self, page: &mut [u8], at: usize) -> usize {
                let ($first, $($rest,)*) = self;
                let at = $first.put(page, at);
                $(let at = $rest.put(page, at);)*
                at
            }
        }
        tokens_in_sequence!($($rest)*);
    };
}
tokens_in_sequence!(A B C D E F G H I J K L);

/// A file being written.
pub(crate) struct Exchange {
    page: Vec<u8>,
    written: usize,
    next: Id,
}

impl Exchange {
    pub fn new(name: &str, schema: &str, capacity: usize) -> Self {
        Self::described("steel part", name, schema, capacity)
    }

    pub fn described(description: &str, name: &str, schema: &str, capacity: usize) -> Self {
        let mut file = Self { page: vec![0; capacity + WINDOW], written: 0, next: Id::FIRST };
        // The time is fixed so that the same part always gives the same bytes.
        let origin = ",'1970-01-01T00:00:00',(''),(''),'steelkern','steelkern','');\nFILE_SCHEMA(('";
        let start = ("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('", description, "'),'2;1');\nFILE_NAME(");
        file.append((start, Text(name), origin, schema, "'));\nENDSEC;\nDATA;\n"));
        file
    }

    #[inline(always)]
    fn append(&mut self, text: impl Token) {
        // Within a window of a fixed size, the compiler can see that most tokens have room.
        if let Some(window) = self.page.get_mut(self.written..).and_then(<[u8]>::first_chunk_mut::<WINDOW>) {
            let length = text.put(window, 0);
            if length <= WINDOW - SLACK {
                return self.written += length;
            }
        }
        self.append_at_any_length(text);
    }

    #[cold]
    #[inline(never)]
    fn append_at_any_length(&mut self, text: impl Token) {
        loop {
            let end = text.put(&mut self.page, self.written);
            if end + WINDOW <= self.page.len() {
                return self.written = end;
            }
            self.page.resize(2 * end + WINDOW, 0);
        }
    }

    /// Writes one instance.
    #[inline(always)]
    pub fn add(&mut self, instance: impl Token) -> Id {
        let id = self.next;
        self.next.advance();
        self.append((id, "=", instance, ";\n"));
        id
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.append("ENDSEC;\nEND-ISO-10303-21;\n");
        self.page.truncate(self.written);
        self.page
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(token: impl Token) -> String {
        let mut file = Exchange { page: Vec::new(), written: 0, next: Id::FIRST };
        file.append(token);
        String::from_utf8(file.page[..file.written].to_vec()).unwrap()
    }

    #[test]
    fn reals_have_a_point_and_no_noise() {
        let written =
            [12.0, -0.0, -1e-13, 0.1 + 0.2, 1e-7, -2.5e-9, 9.99999999999, 2.5e7, 1e15 + 0.5].map(text);
        let expected = "12. 0. 0. 0.3 0.0000001 -0.0000000025 10. 25000000. 1000000000000000.5";
        assert_eq!(written.join(" "), expected);
    }

    #[test]
    fn reals_have_the_digits_that_the_standard_library_gives() {
        for (digits, places) in [7, 10, 905, 99_999_999, 100_000_000, 123_456_789_012]
            .into_iter()
            .flat_map(|digits: i64| (0..=10).map(move |places| (digits, places)))
        {
            let value = digits as f64 / 10_f64.powi(places);
            let point = if value.fract() == 0.0 { "." } else { "" };
            assert_eq!(text(-value), format!("-{value}{point}"));
            assert_eq!(text(digits as usize), digits.to_string());
        }
        assert_eq!(
            text((Fine(0.123456789012345), " ", Knot(123.456789012345))),
            "0.123456789012345 123.456789012345"
        );
    }

    #[test]
    fn an_instance_of_any_length_is_whole() {
        for length in WINDOW - 2 * SLACK..WINDOW + 2 * SLACK {
            let (mut file, name) = (Exchange::new("", "", 4 * WINDOW), "A".repeat(length));
            file.add((&name[..], 12.5));
            assert!(
                file.finish().ends_with(format!("#1={name}12.5;\nENDSEC;\nEND-ISO-10303-21;\n").as_bytes())
            );
        }
    }

    #[test]
    fn instances_are_numbered_from_one() {
        let mut file = Exchange::new("", "", 0);
        assert!((1..=12_000).all(|number| text(file.add("X()")) == format!("#{number}")));
    }

    #[test]
    fn text_cannot_leave_its_quotes() {
        assert_eq!(text(Text("a');\n\\Ж𝄞")), r"'a'');\X2\000A\X0\\\\X2\0416\X0\\X4\0001D11E\X0\'");
        assert_eq!(text(Text("Träß1")), r"'Tr\X2\00E400DF\X0\1'");
    }
}
