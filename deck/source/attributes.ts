/** An element's attributes by lower-case name, with character references decoded. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Values to set by attribute name; `null` takes the attribute away. */
export type AttributeEdits = Readonly<Record<string, string | null>>;

export function withEdits(attributes: Attributes, edits: AttributeEdits): Attributes {
  const edited = { ...attributes };
  for (const [name, value] of Object.entries(edits)) {
    if (value === null) delete edited[name];
    else edited[name] = value;
  }
  return edited;
}

export function hasClass({ attributes }: { readonly attributes: Attributes }, name: string): boolean {
  return (attributes.class ?? '').split(/[\t\n\f\r ]/).includes(name);
}

/** `hasClass` for an element of a parsed tree. */
export function isOfClass(
  { attrs }: { attrs: readonly { name: string; value: string }[] },
  name: string,
): boolean {
  return hasClass({ attributes: { class: attrs.find((attr) => attr.name === 'class')?.value } }, name);
}
