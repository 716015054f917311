//! The rounding mode, the limit on digits and the choice of exceptions. Each fiber has its own.

use std::cell::Cell;
use std::cmp::Ordering;

use super::decimal::Decimal;
use crate::builtins::fiber;
use crate::runtime::prelude::*;

pub const ON_INFINITY: i64 = 1;
const ON_NAN: i64 = 2;
pub const ON_UNDERFLOW: i64 = 4;
pub const ON_ZERO_DIVISOR: i64 = 16;
const ALL_EXCEPTIONS: i64 = 255;
const ROUND_MODE: i64 = 256;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Rounding {
    Up = 1,
    Down,
    #[default]
    HalfUp,
    HalfDown,
    Ceiling,
    Floor,
    HalfEven,
}

const ROUNDINGS: [(Rounding, &[&str]); 7] = [
    (Rounding::Up, &["up"]),
    (Rounding::Down, &["down", "truncate"]),
    (Rounding::HalfUp, &["half_up", "default"]),
    (Rounding::HalfDown, &["half_down"]),
    (Rounding::Ceiling, &["ceiling", "ceil"]),
    (Rounding::Floor, &["floor"]),
    (Rounding::HalfEven, &["half_even", "banker"]),
];

impl Rounding {
    /// For a number that is not exact. `beside_half` compares the part that is dropped with one half.
    pub fn goes_away_from_zero(self, is_negative: bool, beside_half: Ordering, is_odd: bool) -> bool {
        match self {
            Rounding::Up => true,
            Rounding::Down => false,
            Rounding::Ceiling => !is_negative,
            Rounding::Floor => is_negative,
            Rounding::HalfUp => beside_half.is_ge(),
            Rounding::HalfDown => beside_half.is_gt(),
            Rounding::HalfEven => beside_half.is_gt() || (beside_half.is_eq() && is_odd),
        }
    }

    /// The mode that `half: :even` and the like ask for.
    pub fn for_halves(options: &Hash) -> Result<Rounding> {
        let Some(choice) = options.get_symbol(sym!("half")).and_then(Value::non_nil) else {
            return Ok(Settings::current().rounding);
        };
        match choice.to_s()?.to_text().to_ascii_lowercase().as_str() {
            "up" => Ok(Rounding::HalfUp),
            "down" => Ok(Rounding::HalfDown),
            "even" => Ok(Rounding::HalfEven),
            _ => raise!(ArgumentError, "invalid rounding mode ({})", choice.to_s()?),
        }
    }
}

impl FromValue<'_> for Rounding {
    fn from_value(value: &Value) -> Result<Rounding> {
        let found = if let Some(name) = value.as_symbol() {
            ROUNDINGS.iter().find(|(_, names)| names.iter().any(|&known| name == known))
        } else {
            let number = value.to_i64()?;
            ROUNDINGS.iter().find(|&&(rounding, _)| rounding as i64 == number)
        };
        match found {
            Some(&(rounding, _)) => Ok(rounding),
            None => raise!(ArgumentError, "invalid rounding mode ({})", value.to_s()?),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub rounding: Rounding,
    /// The most digits that a result may have, or 0.
    pub limit: i64,
    pub exceptions: i64,
}

payload!(Settings as "BigDecimal settings" {});

thread_local! {
    /// Until some fiber changes a setting, none has to be looked up.
    static ARE_CHANGED: Cell<bool> = const { Cell::new(false) };
}

impl Settings {
    #[inline]
    pub fn current() -> Settings {
        let stored = ARE_CHANGED.get().then(|| Value::from(fiber::current()).ivar(sym!("decimal_settings"))).flatten();
        stored.and_then(|stored| stored.data::<Settings>().map(|settings| **settings)).unwrap_or_default()
    }

    fn store(self) {
        ARE_CHANGED.set(true);
        Value::from(fiber::current()).set_ivar(sym!("decimal_settings"), Gc::internal(self));
    }

    /// Raises for a special result, if the script asked for that.
    #[inline]
    pub fn check(self, result: &Decimal) -> Result<()> {
        let flag = match result {
            Decimal::Infinite { .. } => ON_INFINITY,
            Decimal::NaN => ON_NAN,
            _ => return Ok(()),
        };
        if self.exceptions & flag == 0 { Ok(()) } else { require_finite(result) }
    }
}

pub fn require_finite(number: &Decimal) -> Result<()> {
    match number {
        Decimal::NaN => raise!(FloatDomainError, "Computation results in 'NaN' (Not a Number)"),
        Decimal::Infinite { .. } => raise!(FloatDomainError, "Computation results in '{}'", number.scientific()),
        _ => Ok(()),
    }
}

/// `BigDecimal.mode(ROUND_MODE, rounding = nil) -> Integer`
/// `BigDecimal.mode(exceptions, enabled = nil) -> Integer`
///
/// Reads or sets this fiber's rounding mode, or which special results raise FloatDomainError. The modes are `:up`,
/// `:down`, `:half_up`, `:half_down`, `:half_even`, `:ceiling` and `:floor`.
///
/// ```ruby
/// BigDecimal.mode(BigDecimal::ROUND_MODE, :half_even)
/// BigDecimal("2.5").round  # => 2
/// BigDecimal.mode(BigDecimal::EXCEPTION_NaN, true)
/// BigDecimal("NaN")  # raises FloatDomainError
/// ```
pub fn mode(which: &Value, choice: Maybe<&Value>) -> Result<i64> {
    let which = which.as_int().ok_or_else(|| which.wrong_type("Integer"))?;
    let mut settings = Settings::current();
    if which & ALL_EXCEPTIONS != 0 {
        let flags = which & (ON_INFINITY | ON_NAN | ON_UNDERFLOW | ON_ZERO_DIVISOR);
        match choice.map(Value::view) {
            None => return Ok(settings.exceptions),
            Some(View::Bool(true)) => settings.exceptions |= flags,
            Some(View::Bool(false)) => settings.exceptions &= !flags,
            Some(_) => raise!(ArgumentError, "second argument must be true or false"),
        }
        settings.store();
        return Ok(settings.exceptions);
    } else if which != ROUND_MODE {
        raise!(TypeError, "first argument for BigDecimal.mode invalid");
    }
    if let Some(choice) = choice {
        settings.rounding = Rounding::from_value(choice)?;
        settings.store();
    }
    Ok(settings.rounding as i64)
}

/// `BigDecimal.limit(digits = nil) -> Integer`
///
/// Returns the most digits that a result may have in this fiber, and sets it. 0 means no limit.
///
/// ```ruby
/// BigDecimal.limit(3)  # => 0
/// BigDecimal(1) / 3    # => 0.333e0
/// ```
pub fn limit(digits: Maybe<i32>) -> Result<i64> {
    let settings = Settings::current();
    match digits {
        Some(..0) => raise!(ArgumentError, "argument must be positive"),
        Some(digits) => Settings { limit: digits.into(), ..settings }.store(),
        None => {}
    }
    Ok(settings.limit)
}

fn restoring(block: &Block, restore: fn(Settings, Settings) -> Settings) -> Result {
    let before = Settings::current();
    let result = block.call0();
    restore(before, Settings::current()).store();
    result
}

/// `BigDecimal.save_rounding_mode { ... } -> Object`
///
/// Runs the block, and then puts the rounding mode back.
///
/// ```ruby
/// BigDecimal.save_rounding_mode { BigDecimal.mode(BigDecimal::ROUND_MODE, :down) }
/// BigDecimal("2.5").round  # => 3
/// ```
pub fn save_rounding_mode(block: &Block) -> Result {
    restoring(block, |before, now| Settings { rounding: before.rounding, ..now })
}

/// `BigDecimal.save_limit { ... } -> Object`
///
/// Runs the block, and then puts the limit on digits back.
///
/// ```ruby
/// BigDecimal.save_limit { BigDecimal.limit(3) }
/// BigDecimal.limit  # => 0
/// ```
pub fn save_limit(block: &Block) -> Result {
    restoring(block, |before, now| Settings { limit: before.limit, ..now })
}

/// `BigDecimal.save_exception_mode { ... } -> Object`
///
/// Runs the block, and then puts the choice of exceptions back.
///
/// ```ruby
/// BigDecimal.save_exception_mode { BigDecimal.mode(BigDecimal::EXCEPTION_NaN, true) }
/// BigDecimal("NaN")  # => NaN
/// ```
pub fn save_exception_mode(block: &Block) -> Result {
    restoring(block, |before, now| Settings { exceptions: before.exceptions, ..now })
}
