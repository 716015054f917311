//! Runs pricing rules that a user wrote in Ruby, under limits, from a Rust program.

use std::time::Duration;

use rbsub::{Error, ErrorKind, Interpreter, Value};

const RULES: &str = r##"
def price(basket)
  total = basket.sum { |item, count| unit_price(item.to_s) * count }
  puts "#{basket.values.sum} items"
  total > 1000 ? total * 9 / 10 : total
end
"##;

fn main() -> Result<(), Error> {
    let mut ruby = Interpreter::builder().sandbox(true).capture_output(true).timeout(Duration::from_secs(1)).build()?;

    ruby.define_function("unit_price", |arguments| match arguments {
        [Value::String(item)] if item == "tea" => Ok(350.into()),
        [Value::String(item)] if item == "jam" => Ok(420.into()),
        _ => Err(Error::new("KeyError", "no such item")),
    })?;
    ruby.eval(RULES)?;

    let basket = Value::Hash(vec![(Value::Symbol("tea".into()), 2.into()), (Value::Symbol("jam".into()), 1.into())]);
    println!("price: {}", i64::try_from(ruby.call_function("price", &[basket])?)?);
    print!("the rules printed: {}", String::from_utf8_lossy(&ruby.take_output().stdout));

    for source in ["price(cake: 1)", "File.read('secrets.txt')", "loop { }"] {
        match ruby.eval(source) {
            Err(error) if error.kind() == ErrorKind::Exception => {
                println!("raised {}: {}", error.class(), error.message())
            }
            Err(error) => println!("stopped: {error}"),
            Ok(value) => println!("gave {value:?}"),
        }
    }
    Ok(())
}
