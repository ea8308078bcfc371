// Arrays of the modules that never free. The standard constructor clears each one, and so takes every page of it from
// the system, though many an array is sized for the worst case or never used. Memory that is new is zero already.

/** All from here up is as it came from the system, but for what has been allocated since the last reset. */
let untouched: usize = 0;

/** In place of `heap.reset()`. */
@global
function resetHeap(): void {
  const end = heap.alloc(0);
  if (end > untouched) untouched = end;
  heap.reset();
}

@global
function zeros<T>(length: i32): StaticArray<T> {
  const bytes = (<usize>length) << alignof<T>();
  if (<u32>length > <u32>(1 << 30) >>> alignof<T>()) unreachable();
  const array = __new(bytes, idof<StaticArray<T>>());
  if (array < untouched) memory.fill(array, 0, min<usize>(bytes, untouched - array));
  return changetype<StaticArray<T>>(array);
}
