//! Finite reals as decimal digits.

use std::fmt::LowerExp;

/// A magnitude, as `d.ddd` times ten to the `exponent`.
pub struct Decimal {
    /// ASCII, without zeros at the end.
    digits: Vec<u8>,
    pub exponent: i32,
}

impl Decimal {
    fn read(scientific: &str) -> Decimal {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
        let mut digits: Vec<u8> = mantissa.bytes().filter(u8::is_ascii_digit).collect();
        while digits.pop_if(|digit| *digit == b'0').is_some() {}
        Decimal { digits, exponent: exponent.parse().unwrap_or(0) }
    }

    /// The fewest digits that identify the number. Java always writes two, so it takes the nearest two.
    pub fn shortest(value: impl LowerExp) -> Decimal {
        let fewest = Decimal::read(&format!("{value:e}"));
        if fewest.length() > 1 { fewest } else { Decimal::read(&format!("{value:.1e}")) }
    }

    pub fn length(&self) -> i32 {
        self.digits.len() as i32
    }

    /// Keeps `count` digits, rounding a half up.
    pub fn rounded(mut self, count: i32) -> Decimal {
        let kept = usize::try_from(count).ok();
        let rounds_up = kept.and_then(|kept| self.digits.get(kept)).is_some_and(|&digit| digit >= b'5');
        self.digits.truncate(kept.unwrap_or(0));
        if rounds_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(digit) => *digit += 1,
                None => return Decimal { digits: vec![b'1'], exponent: self.exponent + 1 },
            }
        }
        self
    }

    /// With `before` digits before the point, which may be fewer than one, and `after` behind it.
    pub fn written(&self, before: i32, after: i32) -> String {
        let digit = |index: i32| {
            usize::try_from(index).ok().and_then(|index| self.digits.get(index)).map_or('0', |&digit| digit.into())
        };
        let mut text: String = (before.min(1) - 1..before).map(digit).collect();
        text.extend((after > 0).then_some('.'));
        text.extend((before..before + after).map(digit));
        text
    }

    fn fixed(&self, after: i32) -> String {
        self.written(self.exponent + 1, after)
    }

    fn scientific(&self, after: i32) -> String {
        format!("{}e{:+03}", self.written(1, after), self.exponent)
    }
}

/// A magnitude as `%f`, `%e` or `%g` writes it. They round the shortest digits, not the exact value.
pub fn formatted(value: f64, conversion: u8, precision: i32) -> String {
    let decimal = Decimal::shortest(value);
    match conversion {
        b'f' => {
            let count = decimal.exponent + 1 + precision;
            decimal.rounded(count).fixed(precision)
        }
        b'e' => decimal.rounded(precision + 1).scientific(precision),
        _ => {
            let count = precision.max(1);
            let decimal = decimal.rounded(count);
            if (-4..count).contains(&decimal.exponent) {
                decimal.fixed(count - 1 - decimal.exponent)
            } else {
                decimal.scientific(count - 1)
            }
        }
    }
}

/// A magnitude with `after` digits behind the point, as `DecimalFormat` rounds it: exactly, and a half to even.
pub fn fixed_half_even(value: f64, after: usize) -> String {
    let decimal = Decimal::shortest(value);
    if decimal.length() - decimal.exponent - 1 <= after as i32 {
        decimal.fixed(after as i32)
    } else {
        format!("{:.after$}", value.abs())
    }
}

/// The same, with one digit before the point and an exponent.
pub fn scientific_half_even(value: f64, after: usize) -> String {
    let decimal = Decimal::shortest(value);
    let fits = decimal.length() - 1 <= after as i32;
    let decimal = if fits { decimal } else { Decimal::read(&format!("{value:.after$e}")) };
    decimal.scientific(after as i32)
}
