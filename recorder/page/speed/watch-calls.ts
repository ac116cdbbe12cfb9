type Listener = (target: object, name: string, args: unknown[]) => void;

/** Tells `listener` ahead of each call of a prototype's methods and setters: those that `names` matches. */
export function watchCalls(prototype: object | undefined, names: RegExp, listener: Listener): void {
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(prototype ?? {}));
  for (const [name, descriptor] of descriptors) {
    const part = descriptor.set ? 'set' : 'value';
    const original: unknown = (descriptor as Record<string, unknown>)[part];
    if (name === 'constructor' || typeof original !== 'function' || !names.test(name)) continue;
    Object.defineProperty(prototype, name, {
      [part]: function (this: object, ...args: unknown[]) {
        if (this) listener(this, name, args);
        return Reflect.apply(original, this, args);
      },
    });
  }
}
