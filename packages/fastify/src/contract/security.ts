/** An OpenAPI Security Scheme Object. */
export type SecuritySchemeObject = Readonly<Record<string, unknown>> & { readonly type: string };

/** What a route's `auth` says, in the form in which a document needs it. */
export interface SecurityContract {
  /** The operation's `security`: empty for `auth: false`, and with `{}` if it is optional. */
  readonly requirements: readonly Readonly<Record<string, readonly string[]>>[];
  /** The entries for `components.securitySchemes`, by name. */
  readonly schemes: ReadonlyMap<string, SecuritySchemeObject>;
  /** The statuses with which the check can refuse a request. */
  readonly refusals: readonly (401 | 403)[];
}
