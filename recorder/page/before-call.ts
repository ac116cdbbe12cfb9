/** Has `before` called ahead of each call of a method. */
export function beforeCall<Owner extends object>(
  owner: Owner,
  name: keyof Owner,
  before: (target: Owner, args: unknown[]) => void,
): void {
  owner[name] = new Proxy(owner[name] as () => unknown, {
    apply: (method, target, args) => (before(target, args), Reflect.apply(method, target, args)),
  }) as Owner[keyof Owner];
}
