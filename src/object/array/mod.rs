//! The storage of an Array: a buffer with room at both ends, inside the cell while it is short.
//!
//! These methods do not look at the frozen flag. Any of them may be called between calls into Ruby, but the guard from
//! [`Array::items`] must be dropped before one: changing an array while it is borrowed is a bug, and panics.

mod sharing;

use std::cell::Cell;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ops::{Deref, Range};

use crate::object::builtin::check_class;
use crate::object::heap::{Header, Kind};
use crate::object::pages;
use crate::object::runs::{copy_values, each_on_heap};
use crate::object::value::handle;
use crate::object::{Builtin, Lent, NIL, Trace, Tracer, Value, collector};

const INLINE_CAPACITY: usize = 3;

handle!(
    /// A Ruby Array.
    Array, Array, "Array"
);

#[repr(C)]
struct ArrayCell {
    header: Header,
    first: Cell<*mut Value>,
    length: Cell<u32>,
    /// The room from `first` to the end of the buffer.
    capacity: Cell<u32>,
    /// The room before `first`.
    front: Cell<u32>,
    /// How many [`Items`] there are, and whether this is a view of another array's buffer.
    borrows: Cell<u32>,
    inline: [Cell<MaybeUninit<Value>>; INLINE_CAPACITY],
}

/// The elements of an array, which cannot change while this lives.
pub struct Items<'a>(&'a ArrayCell);

impl Deref for Items<'_> {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        // SAFETY: the borrow count stops the array from changing.
        unsafe { std::slice::from_raw_parts(self.0.first.get(), self.0.length.get() as usize) }
    }
}

impl Drop for Items<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.borrows.update(|count| count - 1);
    }
}

impl ArrayCell {
    /// Frees the buffer, but not the values in it.
    ///
    /// # Safety
    ///
    /// The cell must be given another buffer, or never be used again.
    #[inline]
    unsafe fn free_buffer(&self) {
        // SAFETY: a buffer that is not the inline one came from a `Vec` of this capacity.
        unsafe {
            let start = self.first.get().sub(self.front.get() as usize);
            if start.cast_const() != self.inline.as_ptr().cast() {
                let capacity = self.front.get() as usize + self.capacity.get() as usize;
                collector::forget_buffer(capacity * size_of::<Value>());
                drop(Vec::from_raw_parts(start, 0, capacity));
            }
        }
    }

    /// Takes over a buffer whose first `front` places are unused.
    fn adopt(&self, buffer: Vec<Value>, front: usize, length: usize) {
        let mut buffer = ManuallyDrop::new(buffer);
        assert!(buffer.capacity() <= u32::MAX as usize, "callers check lengths against Array::MAX_LENGTH");
        collector::note_buffer(buffer.capacity() * size_of::<Value>());
        self.first.set(buffer.as_mut_ptr().wrapping_add(front));
        self.length.set(length as u32);
        self.front.set(front as u32);
        self.capacity.set((buffer.capacity() - front) as u32);
    }

    /// Moves the elements to a new buffer with the given room before and after them.
    #[inline(never)]
    fn reallocate(&self, front: usize, back: usize) {
        let length = self.length.get() as usize;
        let is_plain_vector = self.front.get() == 0 && self.first.get().cast_const() != self.inline.as_ptr().cast();
        if front > 0 || !is_plain_vector {
            return self.move_to(Vec::with_capacity(front + length + back), front);
        }
        // SAFETY: the buffer came from a `Vec` of this capacity.
        let mut buffer = unsafe { Vec::from_raw_parts(self.first.get(), length, self.capacity.get() as usize) };
        collector::forget_buffer(buffer.capacity() * size_of::<Value>());
        buffer.reserve_exact(back);
        self.adopt(buffer, 0, length);
    }

    /// Moves the elements into an empty vector, after `front` unused places.
    #[inline(never)]
    fn move_to(&self, mut buffer: Vec<Value>, front: usize) {
        let length = self.length.get() as usize;
        assert!(front + length <= buffer.capacity());
        // SAFETY: the new buffer has room for the elements, which move into it before the old one is freed.
        unsafe {
            buffer.as_mut_ptr().add(front).copy_from_nonoverlapping(self.first.get(), length);
            self.free_buffer();
        }
        self.adopt(buffer, front, length);
    }
}

impl Array {
    /// The most elements that an array can have. Check lengths that a script chooses with `check_array_length`.
    pub const MAX_LENGTH: usize = 1 << 31;

    #[inline]
    pub fn new() -> Array {
        Array::allocate(Builtin::Array.value())
    }

    /// An empty instance of `class`, which must be Array or a subclass.
    #[inline]
    pub fn of_class(class: &Value) -> Array {
        check_class(class, Kind::Array);
        Array::allocate(class)
    }

    #[inline]
    fn allocate(class: &Value) -> Array {
        let cell = pages::allocate(size_of::<ArrayCell>()).cast::<ArrayCell>();
        // SAFETY: the cell has the right size, and never moves, so it can point into itself.
        unsafe {
            cell.write(ArrayCell {
                header: Header::new(Kind::Array, 0, class),
                first: Cell::new((&raw mut (*cell).inline).cast()),
                length: Cell::new(0),
                capacity: Cell::new(INLINE_CAPACITY as u32),
                front: Cell::new(0),
                borrows: Cell::new(0),
                inline: [const { Cell::new(MaybeUninit::uninit()) }; _],
            });
            Array(Value::from_bits(cell as u64))
        }
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Array {
        let array = Array::new();
        if capacity > INLINE_CAPACITY {
            array.cell().adopt(Vec::with_capacity(capacity), 0, 0);
        }
        array
    }

    #[inline]
    pub fn pair(first: impl Into<Value>, second: impl Into<Value>) -> Array {
        Array::from([first.into(), second.into()])
    }

    #[inline(always)]
    fn cell(&self) -> &ArrayCell {
        // SAFETY: this handle keeps a cell of this kind alive.
        unsafe { &*(self.bits() as *const ArrayCell) }
    }

    #[inline(always)]
    fn cell_mut(&self) -> &ArrayCell {
        if self.cell().borrows.get() != 0 {
            self.unshare();
        }
        self.cell()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.cell().length.get() as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Borrows the elements. Do not call Ruby code while the result lives.
    #[inline]
    pub fn items(&self) -> Items<'_> {
        self.cell().borrows.update(|count| count + 1);
        Items(self.cell())
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Value> {
        // SAFETY: the index is in bounds.
        if index < self.len() { Some(unsafe { (*self.cell().first.get().add(index)).clone() }) } else { None }
    }

    /// The element at `index`, counting from the end when that is negative.
    #[inline(always)]
    pub fn at(&self, index: i64) -> Option<Value> {
        self.get(if index < 0 { index + self.len() as i64 } else { index } as usize)
    }

    /// The same on loan, or nil.
    ///
    /// # Safety
    ///
    /// See [`Lent`].
    #[inline(always)]
    pub unsafe fn peek(&self, index: i64) -> Lent {
        let mut position = index as usize;
        if position >= self.len() {
            std::hint::cold_path();
            position = position.wrapping_add(self.len());
            if index >= 0 || position >= self.len() {
                return Lent::NIL;
            }
        }
        // SAFETY: the position is in bounds.
        unsafe { (*self.cell().first.get().add(position)).lend() }
    }

    /// The elements in order. The length is read at each step, so Ruby code may run and change the array meanwhile.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Value> {
        (0..).map_while(|index| self.get(index))
    }

    pub fn to_vec(&self) -> Vec<Value> {
        let (values, mut copy) = (self.items(), Vec::with_capacity(self.len()));
        // SAFETY: the vector has room for the values, which are then all written.
        unsafe {
            copy_values(&values, copy.as_mut_ptr());
            copy.set_len(values.len());
        }
        copy
    }

    /// Stores an element, padding with nil if `index` is past the end.
    #[inline(always)]
    pub fn set(&self, index: usize, value: Value) {
        if index < self.len() && self.cell().borrows.get() == 0 {
            // SAFETY: the index is in bounds, and the old element is dropped once the array is whole again.
            drop(unsafe { self.cell().first.get().add(index).replace(value) });
        } else {
            self.set_slowly(index, value);
        }
    }

    /// Puts a value that is on loan in the place of an element, which it gives, if that is all there is to do.
    #[inline(always)]
    pub fn try_replace(&self, index: usize, value: Lent) -> Option<Value> {
        // SAFETY: the index is in bounds.
        (index < self.len() && self.cell().borrows.get() == 0)
            .then(|| unsafe { self.cell().first.get().add(index).replace(value.keep()) })
    }

    #[inline(never)]
    fn set_slowly(&self, index: usize, value: Value) {
        if index < self.len() {
            self.unshare();
            return self.set(index, value);
        } else if index > self.len() {
            self.push_copies(NIL, index - self.len());
        }
        self.push(value);
    }

    /// Makes room for `extra` more elements at the end.
    #[inline(always)]
    pub fn reserve(&self, extra: usize) {
        if self.cell().borrows.get() != 0 || extra > self.cell().capacity.get() as usize - self.len() {
            self.make_room(extra);
        }
    }

    #[inline(never)]
    fn make_room(&self, extra: usize) {
        let (cell, length) = (self.cell_mut(), self.len());
        if extra > cell.capacity.get() as usize - length {
            cell.reallocate(0, if length == 0 && extra > 1 { extra } else { extra.max(length / 2 + 5) });
        }
    }

    #[inline(always)]
    pub fn push(&self, value: impl Into<Value>) {
        let value = value.into();
        self.reserve(1);
        // SAFETY: there is room for one more.
        unsafe { self.cell().first.get().add(self.len()).write(value) };
        self.cell().length.update(|length| length + 1);
    }

    #[inline]
    pub fn extend(&self, values: impl IntoIterator<Item = Value>) {
        let values = values.into_iter();
        self.reserve(values.size_hint().0);
        values.for_each(|value| self.push(value));
    }

    pub fn push_copies(&self, value: Value, count: usize) {
        self.reserve(count);
        let end = self.cell().first.get().wrapping_add(self.len());
        // SAFETY: there is room for `count` more, and each copy of the word gets a count.
        (0..count).for_each(|offset| unsafe { end.add(offset).write(Value::from_bits(value.bits())) });
        if value.is_heap() {
            (0..count).for_each(|_| std::mem::forget(value.clone()));
        }
        self.cell().length.update(|length| length + count as u32);
    }

    /// Appends the elements of `other`, which may be this array.
    pub fn concat(&self, other: &Array) {
        self.reserve(other.len());
        // SAFETY: there is room.
        unsafe { self.append_unchecked(&other.items()) };
    }

    /// # Safety
    ///
    /// There must be room for the values, in a buffer of this array's own.
    #[inline]
    unsafe fn append_unchecked(&self, values: &[Value]) {
        let end = self.cell().first.get().wrapping_add(self.len());
        // SAFETY: the caller vouches for the room.
        unsafe { copy_values(values, end) };
        self.cell().length.update(|length| length + values.len() as u32);
    }

    #[inline]
    pub fn pop(&self) -> Option<Value> {
        if self.cell().borrows.get() != 0
            && let Some(element) = self.narrow_view(false)
        {
            return Some(element);
        }
        let (cell, last) = (self.cell_mut(), self.len().checked_sub(1)?);
        cell.length.set(last as u32);
        // SAFETY: the element is no longer part of the array, so it is read only once.
        Some(unsafe { cell.first.get().add(last).read() })
    }

    /// Removes the first element, in constant time.
    #[inline]
    pub fn shift(&self) -> Option<Value> {
        if self.cell().borrows.get() != 0
            && let Some(element) = self.narrow_view(true)
        {
            return Some(element);
        }
        let cell = self.cell_mut();
        cell.length.set(cell.length.get().checked_sub(1)?);
        cell.capacity.update(|capacity| capacity - 1);
        cell.front.update(|front| front + 1);
        // SAFETY: the element is no longer part of the array, so it is read only once.
        Some(unsafe { cell.first.replace(cell.first.get().add(1)).read() })
    }

    /// Adds a first element, in constant amortised time.
    pub fn unshift(&self, value: Value) {
        let cell = self.cell_mut();
        if cell.front.get() == 0 {
            cell.reallocate(self.len() / 2 + 2, (cell.capacity.get() as usize - self.len()).min(self.len()));
        }
        cell.front.update(|front| front - 1);
        cell.capacity.update(|capacity| capacity + 1);
        cell.length.update(|length| length + 1);
        // SAFETY: there is room before the first element.
        unsafe {
            cell.first.set(cell.first.get().sub(1));
            cell.first.get().write(value);
        }
    }

    pub fn truncate(&self, length: usize) {
        while self.len() > length {
            self.pop();
        }
        self.shrink_if_sparse();
    }

    /// Gives back most of a large buffer that has become nearly empty.
    #[inline]
    fn shrink_if_sparse(&self) {
        const LARGE: usize = 128;
        let cell = self.cell();
        let size = cell.front.get() as usize + cell.capacity.get() as usize;
        if size > LARGE && self.len() < size / 8 && cell.borrows.get() == 0 {
            cell.move_to(Vec::with_capacity(self.len() * 2 + INLINE_CAPACITY + 1), 0);
        }
    }

    /// Replaces the elements in `range`, which must be in bounds, and returns the ones removed.
    pub fn splice(&self, range: Range<usize>, values: Vec<Value>) -> Vec<Value> {
        assert!(range.start <= range.end && range.end <= self.len(), "the range is inside the array");
        if range.start == 0 {
            let removed = range.filter_map(|_| self.shift()).collect();
            values.into_iter().rev().for_each(|value| self.unshift(value));
            self.shrink_if_sparse();
            return removed;
        }
        self.reserve(values.len().saturating_sub(range.len()));
        let (cell, tail, count) = (self.cell(), self.len() - range.end, values.len());
        // SAFETY: the range is in bounds and there is room. Each element is moved exactly once.
        unsafe {
            let start = cell.first.get().add(range.start);
            let removed = (0..range.len()).map(|offset| start.add(offset).read()).collect();
            start.add(count).copy_from(start.add(range.len()), tail);
            values.into_iter().enumerate().for_each(|(offset, value)| start.add(offset).write(value));
            cell.length.set((range.start + count + tail) as u32);
            self.shrink_if_sparse();
            removed
        }
    }

    /// Replaces all the elements.
    pub fn replace(&self, values: Vec<Value>) {
        self.truncate(0);
        if values.len() <= INLINE_CAPACITY {
            return self.extend(values);
        }
        let (cell, length) = (self.cell_mut(), values.len());
        // SAFETY: the array is empty, and gets a new buffer at once.
        unsafe { cell.free_buffer() };
        cell.adopt(values, 0, length);
    }

    /// Rearranges the elements in place. The array appears empty to anything that `change` calls, which must not be Ruby.
    pub fn rearrange<R>(&self, change: impl FnOnce(&mut [Value]) -> R) -> R {
        let cell = self.cell_mut();
        let length = cell.length.replace(0);
        let _guard = self.items();
        // SAFETY: with no length and a borrow outstanding, nothing else can read or change the buffer.
        let result = change(unsafe { std::slice::from_raw_parts_mut(cell.first.get(), length as usize) });
        cell.length.set(length);
        result
    }
}

impl Value {
    /// This value as an array, if its class is Array itself and it has no singleton class.
    #[inline(always)]
    pub fn exact_array(&self) -> Option<&Array> {
        if !self.is_heap() || self.header()?.class_bits() != Builtin::Array.bits().unwrap_or(0) {
            std::hint::cold_path();
            return None;
        }
        // SAFETY: the handle is a transparent wrapper, and every instance of Array has a cell of this kind.
        Some(unsafe { &*(self as *const Value).cast() })
    }
}

impl Default for Array {
    fn default() -> Array {
        Array::new()
    }
}

impl From<Vec<Value>> for Array {
    fn from(values: Vec<Value>) -> Array {
        let array = Array::new();
        array.replace(values);
        array
    }
}

impl From<&[Value]> for Array {
    fn from(values: &[Value]) -> Array {
        let array = Array::with_capacity(values.len());
        // SAFETY: there is room.
        unsafe { array.append_unchecked(values) };
        array
    }
}

impl<const N: usize> From<[Value; N]> for Array {
    #[inline]
    fn from(values: [Value; N]) -> Array {
        values.into_iter().collect()
    }
}

impl<T: Into<Value>> FromIterator<T> for Array {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Array {
        let values = values.into_iter();
        let array = Array::with_capacity(values.size_hint().0);
        values.for_each(|value| array.push(value));
        array
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(values: Vec<T>) -> Value {
        Array::from(values.into_iter().map(Into::into).collect::<Vec<Value>>()).into()
    }
}

/// # Safety
///
/// The cell must be a live array, which must never be used again.
#[inline]
pub(super) unsafe fn drop_cell(cell: *mut Header) -> usize {
    // SAFETY: the array has either a count on its owner, or its own elements and buffer.
    unsafe {
        let cell = &*cell.cast::<ArrayCell>();
        if let Some(owner) = cell.owner() {
            drop(std::ptr::read(owner));
        } else {
            let elements = std::slice::from_raw_parts(cell.first.get(), cell.length.get() as usize);
            each_on_heap(elements, |element| drop(std::ptr::read(element)));
            cell.free_buffer();
        }
    }
    size_of::<ArrayCell>()
}

/// # Safety
///
/// The cell must be a live array.
pub(super) unsafe fn trace_cell(cell: *mut Header, tracer: &mut Tracer) {
    // SAFETY: the first `length` elements are initialised.
    unsafe {
        let cell = &*cell.cast::<ArrayCell>();
        match cell.owner() {
            Some(owner) => owner.trace(tracer),
            None => std::slice::from_raw_parts(cell.first.get(), cell.length.get() as usize).trace(tracer),
        }
    }
}
