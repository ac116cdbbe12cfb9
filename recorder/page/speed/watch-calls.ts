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
        // A method of the window is called on nothing.
        listener(this ?? prototype, name, args);
        return Reflect.apply(original, this, args);
      },
    });
  }
}

/** The same for its getters. */
export function watchReads(prototype: object, names: RegExp, listener: (target: object) => unknown): void {
  for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (!get || !names.test(name)) continue;
    Object.defineProperty(prototype, name, {
      get(this: object) {
        if (this) listener(this);
        return get.call(this);
      },
    });
  }
}
