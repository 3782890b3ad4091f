//! The text of an exchange file (ISO 10303-21).

use steelkern_kernel::{Point3, Vector3};

/// Names an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Id {
    /// As it is written. Each is written several times, and copying a fixed size needs no call.
    text: [u8; 15],
    length: u8,
}

impl Id {
    const FIRST: Self = Self { text: *b"#10000000000000", length: 2 };

    /// Counts on in the text itself, which is quicker than dividing a number into digits.
    #[inline]
    fn advance(&mut self) {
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

/// A user's text, which can say nothing but itself.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a>(pub &'a str);

/// Something that can stand in an instance. A `&str` is the file's own syntax, copied as it is.
/// The small ones are always inlined, so that each copy has a fixed size.
pub(crate) trait Token {
    fn put(&self, out: &mut Vec<u8>);
}

impl Token for &str {
    #[inline(always)]
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl Token for Id {
    #[inline(always)]
    fn put(&self, out: &mut Vec<u8>) {
        let end = out.len() + usize::from(self.length);
        out.extend_from_slice(&self.text);
        out.truncate(end);
    }
}

impl Token for usize {
    fn put(&self, out: &mut Vec<u8>) {
        itoa::Buffer::new().format(*self).put(out);
    }
}

impl Token for bool {
    #[inline(always)]
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(if *self { b".T." } else { b".F." });
    }
}

/// Writes `value` to so many decimal places, which drops the noise in its last digits.
#[inline]
fn put_real<const PLACES: u32>(value: f64, out: &mut Vec<u8>) {
    /// Doubles hold every whole number below this.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let per_unit = 10_u64.pow(PLACES);
    let scaled = value.abs() * per_unit as f64 + 0.5;
    if scaled >= EXACT || scaled.is_nan() {
        let digits = value.to_string();
        return (&digits[..], if digits.contains('.') { "" } else { "." }).put(out);
    }
    let units = scaled as i64 as u64;
    if value < 0.0 && units > 0 {
        out.push(b'-');
    }
    let mut buffer = itoa::Buffer::new();
    match units / per_unit {
        digit @ 0..10 => out.push(b'0' + digit as u8),
        whole => buffer.format(whole as u32).bytes().for_each(|digit| out.push(digit)),
    }
    out.push(b'.');
    // Most numbers in a steel part end after a place or two.
    let mut rest = units % per_unit;
    while rest != 0 {
        out.push(b'0' + (rest / (per_unit / 10)) as u8);
        rest = rest % (per_unit / 10) * 10;
    }
}

impl Token for f64 {
    fn put(&self, out: &mut Vec<u8>) {
        put_real::<10>(*self, out);
    }
}

impl Token for Fine {
    fn put(&self, out: &mut Vec<u8>) {
        put_real::<15>(self.0, out);
    }
}

impl Token for Point3 {
    fn put(&self, out: &mut Vec<u8>) {
        ("(", self.x, ",", self.y, ",", self.z, ")").put(out);
    }
}

impl Token for Vector3 {
    fn put(&self, out: &mut Vec<u8>) {
        ("(", Fine(self.x), ",", Fine(self.y), ",", Fine(self.z), ")").put(out);
    }
}

impl Token for Text<'_> {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(b'\'');
        // The hex digits to a character in the escape that is open, or 0 outside one.
        let mut open = 0;
        for character in self.0.chars() {
            let (digits, escape) = match character {
                ' '..='~' => (0, ""),
                '\0'..='\u{FFFF}' => (4, r"\X2\"),
                _ => (8, r"\X4\"),
            };
            if digits != open {
                (if open > 0 { r"\X0\" } else { "" }, escape).put(out);
                open = digits;
            }
            match character {
                '\'' | '\\' => out.extend([character as u8; 2]),
                ' '..='~' => out.push(character as u8),
                _ => format!("{:0digits$X}", u32::from(character)).as_str().put(out),
            }
        }
        if open > 0 {
            r"\X0\".put(out);
        }
        out.push(b'\'');
    }
}

impl<T: Token> Token for &[T] {
    fn put(&self, out: &mut Vec<u8>) {
        /// Some readers keep a line in a buffer of fixed size.
        const ITEMS_PER_LINE: usize = 16;
        out.push(b'(');
        for (i, item) in self.iter().enumerate() {
            if i > 0 {
                out.push(b',');
                out.extend((i % ITEMS_PER_LINE == 0).then_some(b'\n'));
            }
            item.put(out);
        }
        out.push(b')');
    }
}

macro_rules! tokens_in_sequence {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Token, $($rest: Token),*> Token for ($first, $($rest,)*) {
            #[inline(always)]
            #[allow(non_snake_case, reason = "each field is named after its type")]
            fn put(&self, out: &mut Vec<u8>) {
                let ($first, $($rest,)*) = self;
                $first.put(out);
                $($rest.put(out);)*
            }
        }
        tokens_in_sequence!($($rest)*);
    };
}
tokens_in_sequence!(A B C D E F G H I J K L);

/// A file being written.
pub(crate) struct Exchange {
    bytes: Vec<u8>,
    next: Id,
}

impl Exchange {
    pub fn new(name: &str, schema: &str, capacity: usize) -> Self {
        let mut bytes = Vec::with_capacity(capacity);
        // The time is fixed so that the same part always gives the same bytes.
        let origin = ",'1970-01-01T00:00:00',(''),(''),'steelkern','steelkern','');\nFILE_SCHEMA(('";
        let start = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('steel part'),'2;1');\nFILE_NAME(";
        (start, Text(name), origin, schema, "'));\nENDSEC;\nDATA;\n").put(&mut bytes);
        Self { bytes, next: Id::FIRST }
    }

    /// Writes one instance.
    #[inline(always)]
    pub fn add(&mut self, instance: impl Token) -> Id {
        let id = self.next;
        self.next.advance();
        (id, "=", instance, ";\n").put(&mut self.bytes);
        id
    }

    pub fn finish(mut self) -> Vec<u8> {
        "ENDSEC;\nEND-ISO-10303-21;\n".put(&mut self.bytes);
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(token: impl Token) -> String {
        let mut out = Vec::new();
        token.put(&mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn reals_have_a_point_and_no_noise() {
        let written =
            [12.0, -0.0, -1e-13, 0.1 + 0.2, 1e-7, -2.5e-9, 9.99999999999, 2.5e7, 1e15 + 0.5].map(text);
        let expected = "12. 0. 0. 0.3 0.0000001 -0.0000000025 10. 25000000. 1000000000000000.5";
        assert_eq!(written.join(" "), expected);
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
