//! Parquet's values as text, which keeps all of their precision.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use half::f16;
use jiff::SignedDuration;
use jiff::civil::{DateTime, date};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::data_type::{ByteArray, Int96};
use parquet::schema::types::ColumnDescriptor;

use crate::formats::log::key::KeyKind;
use crate::formats::log::stamps::Stored;

const SECOND: i128 = 1_000_000_000;
const DAY: i128 = 86_400 * SECOND;

/// A cell as it is stored.
pub enum Value {
    Null,
    Truth(bool),
    /// With its width in bits.
    Whole(i128, u32),
    Single(f32),
    Double(f64),
    Bytes(ByteArray),
    List(Vec<Value>),
}

/// What a column's values stand for. Times count units of so many nanoseconds.
#[derive(Clone, Copy)]
pub enum Meaning {
    Plain,
    Text,
    Unsigned,
    HalfFloat,
    Uuid,
    Decimal { scale: usize },
    Date,
    TimeOfDay { unit: i128 },
    Time { unit: i128, is_utc: bool },
}

impl Value {
    /// Spark and Impala store the nanoseconds of a day, and its Julian number.
    pub fn of_old_time(time: Int96) -> Self {
        const EPOCH: i128 = 2_440_588;
        let [low, high, day] = [0, 1, 2].map(|at| i128::from(time.data()[at]));
        Self::Whole((day - EPOCH) * DAY + (high << 32) + low, 96)
    }
}

impl Meaning {
    pub fn of(column: &ColumnDescriptor) -> Self {
        use ConvertedType as Old;
        let nanoseconds = |unit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1000,
            TimeUnit::NANOS => 1,
        };
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(time)), _) => {
                Self::Time { unit: nanoseconds(time.unit), is_utc: time.is_adjusted_to_u_t_c }
            }
            (Some(LogicalType::Time(time)), _) => Self::TimeOfDay { unit: nanoseconds(time.unit) },
            (Some(LogicalType::Float16), _) => Self::HalfFloat,
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (_, Old::TIMESTAMP_MILLIS) => Self::Time { unit: 1_000_000, is_utc: true },
            (_, Old::TIMESTAMP_MICROS) => Self::Time { unit: 1000, is_utc: true },
            (_, Old::TIME_MILLIS) => Self::TimeOfDay { unit: 1_000_000 },
            (_, Old::TIME_MICROS) => Self::TimeOfDay { unit: 1000 },
            (_, Old::DATE) => Self::Date,
            (_, Old::DECIMAL) => {
                Self::Decimal { scale: column.type_scale().clamp(0, 1000) as usize }
            }
            (_, Old::UINT_8 | Old::UINT_16 | Old::UINT_32 | Old::UINT_64) => Self::Unsigned,
            _ if column.physical_type() == Type::INT96 => Self::Time { unit: 1, is_utc: false },
            _ if column.physical_type() == Type::BYTE_ARRAY => Self::Text,
            _ => Self::Plain,
        }
    }

    /// What a value sorts by, if that takes no text to tell.
    #[inline]
    pub fn key(self, value: &Value) -> Option<Stored> {
        let &Value::Whole(number, _) = value else { return None };
        let (kind, unit) = match self {
            Self::Plain => (KeyKind::Number, 1),
            Self::Date => (KeyKind::Time { has_zone: false }, DAY),
            Self::Time { unit, is_utc } => (KeyKind::Time { has_zone: is_utc }, unit),
            _ => return None,
        };
        Some(Stored::Key(kind, i64::try_from(number).ok()?.checked_mul(unit as i64)?))
    }

    pub fn text(self, value: &Value) -> Result<(Cow<'_, str>, Stored)> {
        let typed = match (value, self) {
            (Value::Bytes(bytes), Self::Decimal { scale }) => {
                decimal(big_endian(bytes.data())?, scale)
            }
            (Value::Bytes(bytes), Self::HalfFloat) => {
                let number = f16::from_le_bytes(bytes.data().try_into()?);
                if number.is_nan() { String::new() } else { number.to_string() }
            }
            (Value::List(items), _) => {
                let json = |item| match self.text(item)? {
                    (text, _) if text.is_empty() => Ok("null".into()),
                    (text, Stored::Typed) if text.parse::<serde_json::Number>().is_ok() => {
                        Ok(text.into())
                    }
                    (text, _) => Ok(serde_json::to_string(&text)?),
                };
                let items = items.iter().map(json).collect::<Result<Vec<String>>>()?;
                return Ok((format!("[{}]", items.join(",")).into(), Stored::List));
            }
            (Value::Bytes(bytes), Self::Uuid) if bytes.len() == 16 => {
                let groups =
                    [0..4, 4..6, 6..8, 8..10, 10..16].map(|group| hex(&bytes.data()[group]));
                return Ok((groups.join("-").into(), Stored::Text));
            }
            (Value::Bytes(bytes), _) => {
                let text = str::from_utf8(bytes.data()).ok().filter(|_| matches!(self, Self::Text));
                return Ok((
                    text.map_or_else(|| hex(bytes.data()).into(), Cow::from),
                    Stored::Text,
                ));
            }
            (&Value::Whole(number, bits), _) => self.whole(number, bits)?,
            (Value::Truth(truth), _) => truth.to_string(),
            // pandas marks a missing number by NaN.
            (Value::Single(number), _) if !number.is_nan() => number.to_string(),
            (Value::Double(number), _) if !number.is_nan() => number.to_string(),
            _ => String::new(),
        };
        Ok((typed.into(), Stored::Typed))
    }

    fn whole(self, number: i128, bits: u32) -> Result<String> {
        Ok(match self {
            Self::Unsigned => number.rem_euclid(1 << bits).to_string(),
            Self::Decimal { scale } => decimal(number, scale),
            Self::Date => time(number * DAY)?.date().to_string(),
            Self::TimeOfDay { unit } => time(number * unit)?.time().to_string(),
            Self::Time { unit, is_utc } => {
                time(number * unit)?.to_string() + if is_utc { "Z" } else { "" }
            }
            Self::Plain | Self::Text | Self::HalfFloat | Self::Uuid => number.to_string(),
        })
    }
}

/// So many nanoseconds after the start of 1970.
fn time(nanoseconds: i128) -> Result<DateTime> {
    let since = i64::try_from(nanoseconds / SECOND)
        .map(|seconds| SignedDuration::new(seconds, (nanoseconds % SECOND) as i32));
    since
        .ok()
        .and_then(|since| date(1970, 1, 1).at(0, 0, 0, 0).checked_add(since).ok())
        .context("a time lies past the year 9999")
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn big_endian(bytes: &[u8]) -> Result<i128> {
    let sign = if bytes.first().is_some_and(|&first| first >= 0x80) { -1 } else { 0 };
    let (padding, digits) = bytes.split_at(bytes.len().saturating_sub(16));
    let number = digits.iter().fold(sign, |number: i128, &byte| number << 8 | i128::from(byte));
    ensure!(
        padding.iter().all(|&byte| byte == sign as u8) && (number < 0) == (sign < 0),
        "a decimal has more than 38 digits"
    );
    Ok(number)
}

fn decimal(number: i128, scale: usize) -> String {
    let digits = format!("{:0width$}", number.unsigned_abs(), width = scale + 1);
    let (whole, fraction) = digits.split_at(digits.len() - scale);
    format!(
        "{}{whole}{}{fraction}",
        if number < 0 { "-" } else { "" },
        if scale > 0 { "." } else { "" }
    )
}
