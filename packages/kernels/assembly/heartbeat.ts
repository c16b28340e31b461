/** Every thread has its own instance of the module, and so its own copy of this address. */
let counter: usize = 0;

export function countBeatsAt(address: usize): void {
  counter = address;
}

/** Tells the waiting caller that this thread is alive. */
export function beat(): void {
  store<u32>(counter, load<u32>(counter) + 1);
}
