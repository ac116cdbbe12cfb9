/** A value that is made when it is first asked for. */
export class Lazy<Value extends object> {
  /** The value, if it has been made. */
  made?: Value;

  constructor(private readonly create: () => Value) {}

  get(): Value {
    return (this.made ??= this.create());
  }
}
