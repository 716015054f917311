//! Random: a Mersenne Twister that gives the same numbers for a seed as Ruby's does.

pub mod draw;
pub mod shuffle;

use std::cell::RefCell;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use rand_mt::Mt;

use self::draw::Dice;
use crate::runtime::error::check_memory;
use crate::runtime::prelude::*;

/// How many words the twister makes at a time.
const BATCH: usize = 624;

#[derive(Clone, PartialEq)]
struct State {
    seed: IBig,
    twister: Box<Mt>,
    /// The twister's latest outputs. They are as good as its state, which Marshal needs and the crate keeps private.
    batch: Vec<u32>,
    used: usize,
}

pub struct RandomData(RefCell<State>);

payload!(RandomData as "Random" {});

pub type Random = Gc<RandomData>;

thread_local! {
    static DEFAULT: RefCell<Option<std::mem::ManuallyDrop<Random>>> = const { RefCell::new(None) };
}

/// `class Random`
///
/// A source of pseudo-random numbers. The same seed always gives the same numbers, so use SecureRandom for secrets.
pub fn define(class: &Module) {
    class.set_allocator(|class| Ok(class.instantiate(RandomData(State::new(IBig::ZERO).into())).into()));
    class.include(Builtin::RandomFormatter);
    class.as_value().dispatch_class().include(Builtin::RandomFormatter);
}

/// The 32-bit words of a number, least significant first.
fn words_of(number: &UBig) -> Vec<u32> {
    number
        .to_le_bytes()
        .chunks(4)
        .map(|bytes| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)))
        .collect()
}

fn number_of(words: impl Iterator<Item = u32>) -> IBig {
    UBig::from_le_bytes(&words.flat_map(u32::to_le_bytes).collect::<Vec<u8>>()).into()
}

impl State {
    fn new(seed: IBig) -> State {
        let magnitude = (&seed).unsigned_abs();
        // Ruby takes a top word of 1 for a guard of leading zeros, and leaves it out of the key.
        let words = words_of(&magnitude);
        let key = words.strip_suffix(&[1]).unwrap_or(&words).iter().copied();
        let twister = u32::try_from(&magnitude).map_or_else(|_| Mt::new_with_key(key), Mt::new);
        let mut state = State { seed, twister: Box::new(twister), batch: vec![0; BATCH], used: 0 };
        state.refill();
        state
    }

    fn refill(&mut self) {
        self.batch.fill_with(|| self.twister.next_u32());
        self.used = 0;
    }
}

impl RandomData {
    #[inline]
    fn word(&self) -> u32 {
        let mut state = self.0.borrow_mut();
        if state.used == BATCH {
            state.refill();
        }
        state.used += 1;
        state.batch[state.used - 1]
    }
}

/// The generator behind `rand`, which is seeded when it is first used.
fn default_generator() -> Result<Random> {
    if let Some(random) = DEFAULT.with_borrow(|random| random.as_deref().cloned()) {
        return Ok(random);
    }
    let random = Gc::builtin(Builtin::Random, RandomData(State::new(new_seed()?).into()));
    DEFAULT.set(Some(std::mem::ManuallyDrop::new(random.clone())));
    Ok(random)
}

/// Makes `rand` take a new seed, as a forked child must.
pub fn forget_seed() {
    DEFAULT.take().map(std::mem::ManuallyDrop::into_inner);
}

/// The receiver if it is a generator, and otherwise the default one.
fn generator_of(receiver: &Value) -> Result<Random> {
    receiver.cast::<Random>().cloned().map_or_else(default_generator, Ok)
}

fn byte_count(count: i64) -> Result<usize> {
    check_memory(count.try_into().map_err(|_| error!(ArgumentError, "negative string size (or size too big)"))?)
}

/// `Random.urandom(count) -> String`
///
/// Returns unpredictable bytes from the operating system.
///
/// ```ruby
/// Random.urandom(4).bytesize  # => 4
/// ```
pub fn urandom(count: i64) -> Result<Str> {
    let mut bytes = vec![0; byte_count(count)?];
    crate::system::random::fill(&mut bytes).map_err(|_| error!(RuntimeError, "failed to get urandom"))?;
    Ok(Str::from_vec(bytes, Encoding::BINARY))
}

/// `Random.new_seed -> Integer`
///
/// Returns an unpredictable seed.
///
/// ```ruby
/// Random.new_seed.class  # => Integer
/// ```
pub fn new_seed() -> Result<IBig> {
    Ok(UBig::from_le_bytes(&urandom(16)?.to_vec()).into())
}

/// `private Random#initialize(seed = Random.new_seed)`
///
/// `Random.new` makes a generator.
///
/// ```ruby
/// Random.new(42).rand(100)  # => 51
/// ```
pub fn initialize(this: &Random, seed: Option<&Value>) -> Result<()> {
    this.as_value().check_frozen()?;
    this.0.replace(State::new(seed.map_or_else(new_seed, IBig::from_value)?));
    Ok(())
}

/// `private Random#initialize_copy(original) -> self`
///
/// Makes a copy go on from where the original is.
pub fn initialize_copy<'a>(this: &'a Random, original: &Random) -> &'a Random {
    let state = original.0.borrow().clone();
    this.0.replace(state);
    this
}

/// `Kernel.#srand(seed = Random.new_seed) -> Integer`
/// `Random.srand(seed = Random.new_seed) -> Integer`
///
/// Seeds the generator behind `rand`, `shuffle` and `sample`, and returns its previous seed.
///
/// ```ruby
/// srand(42)
/// rand(100)  # => 51
/// ```
pub fn srand(seed: Option<IBig>) -> Result<IBig> {
    Ok(default_generator()?.0.replace(State::new(seed.map_or_else(new_seed, Ok)?)).seed)
}

/// `Random#seed -> Integer`
/// `Random.seed -> Integer`
///
/// Returns the seed.
///
/// ```ruby
/// Random.new(7).seed  # => 7
/// ```
pub fn seed(this: &Value) -> Result<IBig> {
    Ok(generator_of(this)?.0.borrow().seed.clone())
}

/// `Random#bytes(count) -> String`
/// `Random.bytes(count) -> String`
///
/// Returns a binary string of random bytes.
///
/// ```ruby
/// Random.new(1).bytes(3).bytes  # => [37, 244, 193]
/// ```
pub fn bytes(this: &Value, count: i64) -> Result<Str> {
    let (random, count) = (generator_of(this)?, byte_count(count)?);
    Ok(Str::from_vec(
        std::iter::repeat_with(|| random.word()).flat_map(u32::to_le_bytes).take(count).collect(),
        Encoding::BINARY,
    ))
}

/// `Random#rand -> Float`
/// `Random#rand(limit) -> Numeric`
/// `Random#rand(range) -> Numeric`
/// `Random.rand(limit = 1.0) -> Numeric`
///
/// Returns a number from zero up to, but not including, `limit`, or one within a range. It is a float if they are.
///
/// ```ruby
/// Random.new(42).rand        # => 0.3745401188473625
/// Random.new(42).rand(1..6)  # => 4
/// ```
pub fn rand(this: &Value, limit: Option<&Value>) -> Result {
    let dice = Dice::Twister(generator_of(this)?);
    let Some(limit) = limit else { return dice.fraction(true).map(Value::from) };
    if limit.is_nil() { None } else { dice.within(limit)? }.ok_or_else(|| draw::invalid_argument(limit))
}

/// `Kernel.#rand(limit = 0) -> Numeric`
/// `Kernel.#rand(range) -> Numeric or nil`
///
/// Returns an integer from zero up to, but not including, `limit`, or a number within a range. With no limit, it
/// returns a float below 1.
///
/// ```ruby
/// rand(6).between?(0, 5)     # => true
/// rand(1..6).between?(1, 6)  # => true
/// ```
pub fn kernel_rand(limit: Maybe<&Value>) -> Result {
    let dice = Dice::Twister(default_generator()?);
    let limit = match limit.filter(|limit| limit.is_truthy()) {
        Some(range) if range.cast::<Range>().is_some() => return dice.within(range).map(Value::from),
        Some(limit) => super::numeric::arithmetic::abs(&limit.to_integer()?),
        None => 0.into(),
    };
    dice.within(&limit)?.map_or_else(|| dice.fraction(true).map(Value::from), Ok)
}

/// `Random#==(other) -> true or false`
///
/// Returns whether the two have the same seed and have got as far.
///
/// ```ruby
/// Random.new(1) == Random.new(1)  # => true
/// ```
pub fn is_equal(this: &Random, other: &Value) -> bool {
    other.class() == this.as_value().class() && other.cast::<Random>().is_some_and(|other| this.0 == other.0)
}

/// The twister's last step, which turns a word of its state into an output.
fn temper(mut word: u32) -> u32 {
    word ^= word >> 11;
    word ^= (word << 7) & 0x9d2c_5680;
    word ^= (word << 15) & 0xefc6_0000;
    word ^ (word >> 18)
}

fn untemper(mut word: u32) -> u32 {
    word ^= word >> 18;
    word ^= (word << 15) & 0xefc6_0000;
    word = (0..4).fold(word, |guess, _| word ^ ((guess << 7) & 0x9d2c_5680));
    word ^ (word >> 11) ^ (word >> 22)
}

/// `private Random#marshal_dump -> Array`
///
/// Returns the state, how much of it is left, and the seed, for Marshal.
pub fn marshal_dump(this: &Random) -> Array {
    let state = this.0.borrow();
    Array::from([state_number(this).into(), (BATCH + 1 - state.used).into(), state.seed.clone().into()])
}

/// `private Random#marshal_load(dumped) -> self`
///
/// Restores what `marshal_dump` gave.
pub fn marshal_load<'a>(this: &'a Random, dumped: &Array) -> Result<&'a Random> {
    this.as_value().check_frozen()?;
    let part =
        |index: usize| IBig::from_value(&dumped.get(index).ok_or_else(|| error!(ArgumentError, "wrong dump data"))?);
    let mut words = words_of(&part(0)?.unsigned_abs());
    words.resize(BATCH, 0);
    let left = usize::try_from(part(1)?).ok().filter(|left| (1..=BATCH + 1).contains(left));
    let left = left.ok_or_else(|| error!(ArgumentError, "wrong value"))?;
    let batch: Vec<u32> = words.into_iter().map(temper).collect();
    let twister = Mt::recover(batch.iter().copied()).map_err(|_| error!(ArgumentError, "wrong dump data"))?;
    this.0.replace(State { seed: part(2)?, twister: Box::new(twister), batch, used: BATCH + 1 - left });
    Ok(this)
}

/// `private Random#state -> Integer`
///
/// Returns the twister's state as one number.
pub fn state_number(this: &Random) -> IBig {
    number_of(this.0.borrow().batch.iter().map(|&output| untemper(output)))
}
