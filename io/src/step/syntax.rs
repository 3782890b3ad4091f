//! The text of an exchange file (ISO 10303-21).

use steelkern_kernel::{Point3, Vector3};

/// Names an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Id {
    /// As it is written. Each is written several times, and copying a fixed size needs no call.
    text: [u8; 11],
    length: u8,
}

impl Id {
    #[inline]
    fn new(number: u32) -> Self {
        let length = 2 + number.checked_ilog10().unwrap_or(0) as usize;
        let (mut text, mut rest) = ([b'#'; 11], number);
        for digit in text[1..length].iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        Self { text, length: length as u8 }
    }
}

/// A real that needs more places than a length does: a part of a unit vector, or an angle.
#[derive(Clone, Copy)]
pub(crate) struct Fine(pub f64);

/// A user's text, which can say nothing but itself.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a>(pub &'a str);

/// Something that can stand in an instance. A `&str` is the file's own syntax, copied as it is.
pub(crate) trait Token {
    fn put(&self, out: &mut Vec<u8>);
}

impl Token for &str {
    #[inline]
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl Token for Id {
    #[inline]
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
    #[inline]
    fn put(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(if *self { b".T." } else { b".F." });
    }
}

/// Writes `value` to the nearest 1/`per_unit`, which drops the noise in its last digits.
fn put_real(value: f64, per_unit: f64, out: &mut Vec<u8>) {
    // Most numbers in a steel part are whole, and those need no search for their shortest digits.
    if f64::from(value as i32) == value {
        return (itoa::Buffer::new().format(value as i32), ".0").put(out);
    }
    let mut buffer = zmij::Buffer::new();
    let digits = buffer.format((value * per_unit).round() / per_unit + 0.0);
    // A real needs its point, and a capital E.
    match digits.split_once('e') {
        Some((mantissa, exponent)) => {
            (mantissa, if mantissa.contains('.') { "E" } else { ".E" }, exponent).put(out)
        }
        None => digits.put(out),
    }
}

impl Token for f64 {
    fn put(&self, out: &mut Vec<u8>) {
        put_real(*self, 1e10, out);
    }
}

impl Token for Fine {
    fn put(&self, out: &mut Vec<u8>) {
        put_real(self.0, 1e15, out);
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
                (if i % ITEMS_PER_LINE == 0 { ",\n" } else { "," }).put(out);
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
            #[inline]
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
    instances: u32,
}

impl Exchange {
    pub fn new(name: &str, schema: &str, capacity: usize) -> Self {
        let mut bytes = Vec::with_capacity(capacity);
        // The time is fixed so that the same part always gives the same bytes.
        let origin = ",'1970-01-01T00:00:00',(''),(''),'steelkern','steelkern','');\nFILE_SCHEMA(('";
        let start = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('steel part'),'2;1');\nFILE_NAME(";
        (start, Text(name), origin, schema, "'));\nENDSEC;\nDATA;\n").put(&mut bytes);
        Self { bytes, instances: 0 }
    }

    /// Writes one instance.
    #[inline]
    pub fn add(&mut self, instance: impl Token) -> Id {
        self.instances += 1;
        let id = Id::new(self.instances);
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
    fn reals_have_a_point_and_a_capital_exponent() {
        let written = [12.0, -0.0, 0.1 + 0.2, 1e-7, -2.5e-9].map(text);
        assert_eq!(written, ["12.0", "0.0", "0.3", "1.E-7", "-2.5E-9"]);
    }

    #[test]
    fn text_cannot_leave_its_quotes() {
        assert_eq!(text(Text("a');\n\\Ж𝄞")), r"'a'');\X2\000A\X0\\\\X2\0416\X0\\X4\0001D11E\X0\'");
        assert_eq!(text(Text("Träß1")), r"'Tr\X2\00E400DF\X0\1'");
    }
}
