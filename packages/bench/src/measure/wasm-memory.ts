/**
 * Watches every WebAssembly instance made from now on, and gives the memory that they hold. As that
 * never shrinks, it is also the most that they have held. For a fresh process only.
 */
export function watchWasmMemory(): () => number {
  const memories: WebAssembly.Memory[] = [];
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(target, args) {
      const instance: WebAssembly.Instance = Reflect.construct(target, args);
      const exports = Object.values(instance.exports);
      memories.push(...exports.filter((value) => value instanceof WebAssembly.Memory));
      return instance;
    },
  });
  return () => {
    if (memories.length === 0) throw new Error("no WebAssembly memory was seen");
    return memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
  };
}
