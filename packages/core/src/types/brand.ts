/** The mark that `brand` puts on a type. No value has this property. */
export interface Brand<Name extends string> {
  readonly '~brand': { readonly [Key in Name]: true };
}
