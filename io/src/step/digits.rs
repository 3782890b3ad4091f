//! The digits of numbers, which are most of a file. Each function writes as a [`Token`] does.

use super::syntax::{Token, put_bytes};

/// The least number with more digits than fit in a word.
const EIGHT_DIGITS: u64 = 100_000_000;

/// Writes `value` to so many decimal places, which drops the noise in its last digits.
#[inline]
pub(super) fn put_real<const PLACES: u32>(value: f64, page: &mut [u8], at: usize) -> usize {
    /// Doubles hold every whole number below this.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let per_unit = 10_u64.pow(PLACES);
    let scaled = value.abs() * per_unit as f64 + 0.5;
    if scaled >= EXACT || scaled.is_nan() {
        return put_in_full(value, page, at);
    }
    let units = scaled as i64 as u64;
    let at = if value < 0.0 && units > 0 { b'-'.put(page, at) } else { at };
    let at = put_whole(units / per_unit, page, at);
    let at = b'.'.put(page, at);
    // Most numbers in a steel part are whole, or end after a place or two.
    let places = units % per_unit * 10_u64.pow(16 - PLACES);
    if places == 0 {
        return at;
    }
    let (first, rest) = (eight_digits(places / EIGHT_DIGITS), places % EIGHT_DIGITS);
    let (at, last) =
        if rest == 0 { (at, first) } else { (put_digits(first, 8, page, at), eight_digits(rest)) };
    put_digits(last, 8 - last.leading_zeros() as usize / 8, page, at)
}

#[cold]
fn put_in_full(value: f64, page: &mut [u8], at: usize) -> usize {
    let digits = value.to_string();
    (&digits[..], if digits.contains('.') { "" } else { "." }).put(page, at)
}

#[inline(always)]
pub(super) fn put_whole(number: u64, page: &mut [u8], at: usize) -> usize {
    match number {
        0..10 => (b'0' + number as u8).put(page, at),
        10..EIGHT_DIGITS => {
            let digits = eight_digits(number);
            let zeros = digits.trailing_zeros() as usize / 8;
            put_digits(digits >> (8 * zeros), 8 - zeros, page, at)
        }
        _ => itoa::Buffer::new().format(number).put(page, at),
    }
}

/// The digits of a number below [`EIGHT_DIGITS`], one to a byte, with the first in the lowest.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    // Each step halves every group of digits at once, dividing by way of a product.
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | ((twos - 10 * tens) << 8)
}

/// Writes the first `count` of [`eight_digits`]. It touches all eight bytes.
#[inline(always)]
fn put_digits(digits: u64, count: usize, page: &mut [u8], at: usize) -> usize {
    put_bytes(&(digits | u64::from_le_bytes([b'0'; 8])).to_le_bytes(), page, at);
    at + count
}
