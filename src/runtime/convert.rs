//! Implicit conversion: `to_int`, `to_str`, `to_ary`, `to_hash` and their kin, and the parameter types that ask for it.

use super::prelude::*;

/// A type that a native method can take as its receiver or as a parameter.
///
/// A reference such as `&Array` accepts only that class. An owned `Array`, `Str` or `Hash`, an `i64` and an `f64` apply
/// Ruby's implicit conversion. A `Sym` takes a symbol or a string, a `bool` takes anything by its truth, and an
/// `Option` takes nil as `None`.
pub trait FromValue<'a>: Sized {
    fn from_value(value: &'a Value) -> Result<Self>;
}

/// As the type of a native method's parameter: the argument may be left out or be nil. With `Option` it may only be
/// left out.
pub type Maybe<T> = Option<T>;

impl<'a> FromValue<'a> for &'a Value {
    #[inline]
    fn from_value(value: &'a Value) -> Result<&'a Value> {
        Ok(value)
    }
}

impl<'a, T: Handle> FromValue<'a> for &'a T {
    #[inline]
    fn from_value(value: &'a Value) -> Result<&'a T> {
        value.cast().ok_or_else(|| value.wrong_type(T::type_name()))
    }
}

impl<'a, T: FromValue<'a>> FromValue<'a> for Option<T> {
    #[inline]
    fn from_value(value: &'a Value) -> Result<Option<T>> {
        if value.is_nil() { Ok(None) } else { T::from_value(value).map(Some) }
    }
}

macro_rules! from_value {
    ($($type:ty => $convert:expr,)*) => {$(
        impl FromValue<'_> for $type {
            #[inline]
            fn from_value(value: &Value) -> Result<$type> {
                $convert(value)
            }
        }
    )*};
}

from_value! {
    Value => |value: &Value| Ok(value.clone()),
    bool => |value: &Value| Ok(value.is_truthy()),
    i64 => Value::to_i64,
    i32 => Value::to_i32,
    f64 => Value::to_f64,
    Str => Value::to_str,
    Array => Value::to_ary,
    Hash => Value::to_hash,
    Sym => Value::to_name,
}

impl Value {
    /// The class as conversion errors name it, or the value itself for nil, true and false.
    pub fn type_description(&self) -> String {
        match self.view() {
            View::Nil => "nil".to_owned(),
            View::Bool(truth) => truth.to_string(),
            _ => self.class().label(),
        }
    }

    #[cold]
    pub fn wrong_type(&self, expected: &str) -> Unwind {
        error!(TypeError, "wrong argument type {} (expected {expected})", self.type_description())
    }

    #[cold]
    fn bad_conversion(&self, target: &str, method: Sym, result: &Value) -> Unwind {
        let (class, given) = (self.class(), result.class());
        error!(TypeError, "can't convert {class} to {target} ({class}#{method} gives {given})")
    }

    /// Converts with `method`, which must exist and must give something that is `accepted`.
    pub fn convert(&self, target: &str, method: Sym, accepted: fn(&Value) -> bool) -> Result {
        let is_implicit = matches!(
            method.bytes(),
            b"to_int" | b"to_str" | b"to_ary" | b"to_hash" | b"to_sym" | b"to_io" | b"to_proc"
        );
        match self.try_send(method, &[])? {
            Some(result) if accepted(&result) => Ok(result),
            Some(result) => Err(self.bad_conversion(target, method, &result)),
            None if is_implicit => {
                raise!(TypeError, "no implicit conversion of {} into {target}", self.type_description())
            }
            None => raise!(TypeError, "can't convert {} into {target}", self.type_description()),
        }
    }

    /// This value if it is a `T`, and otherwise what `method` converts it to.
    #[inline]
    pub fn convert_to<T: Handle + Clone>(&self, method: Sym) -> Result<T> {
        match self.cast::<T>() {
            Some(same) => Ok(same.clone()),
            None => <&T>::from_value(&self.convert(T::type_name(), method, T::accepts)?).cloned(),
        }
    }

    /// The same, but `None` if there is no such method or it gives nil.
    #[inline]
    pub fn try_convert_to<T: Handle + Clone>(&self, method: Sym) -> Result<Option<T>> {
        if let Some(same) = self.cast::<T>() {
            return Ok(Some(same.clone()));
        }
        let Some(result) = self.try_send(method, &[])?.and_then(Value::non_nil) else { return Ok(None) };
        result.downcast().map(Some).map_err(|result| self.bad_conversion(T::type_name(), method, &result))
    }

    #[inline]
    pub fn to_str(&self) -> Result<Str> {
        self.convert_to(sym!("to_str"))
    }

    #[inline]
    pub fn try_str(&self) -> Result<Option<Str>> {
        self.try_convert_to(sym!("to_str"))
    }

    #[inline]
    pub fn to_ary(&self) -> Result<Array> {
        self.convert_to(sym!("to_ary"))
    }

    #[inline]
    pub fn try_array(&self) -> Result<Option<Array>> {
        self.try_convert_to(sym!("to_ary"))
    }

    #[inline]
    pub fn to_hash(&self) -> Result<Hash> {
        self.convert_to(sym!("to_hash"))
    }

    #[inline]
    pub fn try_hash(&self) -> Result<Option<Hash>> {
        self.try_convert_to(sym!("to_hash"))
    }

    /// What `*value` spreads: the result of `to_a`, or else the value alone.
    pub fn to_splat(&self) -> Result<Array> {
        if self.is_nil() {
            return Ok(Array::new());
        }
        Ok(self.try_convert_to(sym!("to_a"))?.unwrap_or_else(|| Array::from([self.clone()])))
    }

    /// An Integer of any size, by `to_int`.
    #[inline]
    pub fn to_integer(&self) -> Result {
        if self.is_integer() { Ok(self.clone()) } else { self.convert("Integer", sym!("to_int"), Value::is_integer) }
    }

    /// An index or a count.
    #[inline]
    pub fn to_i64(&self) -> Result<i64> {
        self.as_int().map_or_else(|| self.convert_to_i64(), Ok)
    }

    fn convert_to_i64(&self) -> Result<i64> {
        const LIMIT: f64 = i64::MAX as f64;
        match self.view() {
            View::Int(small) => Ok(small),
            View::Nil => raise!(TypeError, "no implicit conversion from nil to integer"),
            View::Big(big) => big.try_into().map_err(|_| error!(RangeError, "bignum too big to convert into 'long'")),
            View::Float(float) if (-LIMIT..LIMIT).contains(&float) => Ok(float as i64),
            View::Float(float) if float.is_finite() => {
                raise!(RangeError, "float {} out of range of integer", self.inspect()?)
            }
            View::Float(float) if float.is_nan() => raise!(RangeError, "float NaN out of range of integer"),
            View::Float(float) => {
                raise!(RangeError, "float {}Inf out of range of integer", if float < 0.0 { "-" } else { "" })
            }
            _ => self.to_integer()?.convert_to_i64(),
        }
    }

    pub fn to_i32(&self) -> Result<i32> {
        let wide = self.to_i64()?;
        let size = if wide < 0 { "small" } else { "big" };
        wide.try_into().map_err(|_| error!(RangeError, "integer {wide} too {size} to convert to 'int'"))
    }

    /// A number as a float. Strings are not numbers.
    #[inline]
    pub fn to_f64(&self) -> Result<f64> {
        match self.view() {
            View::Float(float) => Ok(float),
            View::Int(small) => Ok(small as f64),
            View::Big(big) => Ok(big.to_f64().value()),
            View::Nil | View::Bool(_) => {
                raise!(TypeError, "no implicit conversion to float from {}", self.type_description())
            }
            View::Str(_) => raise!(TypeError, "no implicit conversion to float from string"),
            _ => self.convert("Float", sym!("to_f"), |float| float.as_float().is_some())?.to_f64(),
        }
    }

    /// The name of a method, variable or constant, from a symbol or a string.
    #[inline]
    pub fn to_name(&self) -> Result<Sym> {
        match self.as_symbol() {
            Some(symbol) => Ok(symbol),
            None => match self.try_str()? {
                Some(string) => Ok(string.to_sym()),
                None => raise!(TypeError, "{} is not a symbol nor a string", self.inspect()?),
            },
        }
    }

    /// The Proc that `&value` passes.
    pub fn to_proc(&self) -> Result<Proc> {
        if let Some(proc) = self.cast::<Proc>() {
            return Ok(proc.clone());
        }
        let refined = super::dispatch::find_for_caller(&self.dispatch_class(), sym!("to_proc"));
        let converted = match refined.filter(|method| method.owner.refined.get().is_some()) {
            Some(method) => Some(method.call(self, &Args::default())?),
            None => self.try_send(sym!("to_proc"), &[])?,
        };
        let converted = converted.ok_or_else(|| self.wrong_type("Proc"))?;
        converted.downcast().map_err(|result| self.bad_conversion("Proc", sym!("to_proc"), &result))
    }
}

/// What a native method can return: anything that converts to a value, or a `Result` of that.
pub trait IntoResult {
    fn into_result(self) -> Result;
}

impl<T: Into<Value>> IntoResult for T {
    #[inline]
    fn into_result(self) -> Result {
        Ok(self.into())
    }
}

impl<T: Into<Value>> IntoResult for Result<T> {
    #[inline]
    fn into_result(self) -> Result {
        self.map(Into::into)
    }
}
