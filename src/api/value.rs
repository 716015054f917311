//! Ruby values as Rust code sees them.

use std::sync::Arc;

use super::Error;

/// A copy of some Ruby data, or a handle on any other object.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `nil`
    #[default]
    Nil,
    /// `true` or `false`
    Bool(bool),
    /// An Integer that fits. A larger one is an [`Object`].
    Integer(i64),
    /// A Float.
    Float(f64),
    /// A String of valid UTF-8.
    String(String),
    /// Any other String.
    Bytes(Vec<u8>),
    /// A Symbol.
    Symbol(String),
    /// An Array. One that contains itself, or is nested very deeply, has an [`Object`] at that point.
    Array(Vec<Value>),
    /// A Hash's keys and values, in order.
    Hash(Vec<(Value, Value)>),
    /// Any other object.
    Object(Object),
}

/// A handle on an object inside an interpreter, which keeps that object alive.
///
/// Giving it to another interpreter is an error, and once its own is dropped it refers to nothing.
#[derive(Clone, Debug)]
pub struct Object(pub(super) Arc<String>);

impl Object {
    /// The name of the object's class.
    pub fn class_name(&self) -> &str {
        &self.0
    }
}

/// Handles are equal when they are on the same object.
impl PartialEq for Object {
    fn eq(&self, other: &Object) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

macro_rules! conversions {
    ($($type:ty: $variant:ident,)*) => {$(
        impl From<$type> for Value {
            fn from(contents: $type) -> Value {
                Value::$variant(contents)
            }
        }

        impl TryFrom<Value> for $type {
            type Error = Error;

            fn try_from(value: Value) -> Result<$type, Error> {
                match value {
                    Value::$variant(contents) => Ok(contents),
                    other => Err(Error::new("TypeError", format!("expected {}, got {other:?}", stringify!($variant)))),
                }
            }
        }
    )*};
}

conversions! {
    bool: Bool,
    i64: Integer,
    f64: Float,
    String: String,
    Vec<Value>: Array,
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        Value::String(text.to_owned())
    }
}
