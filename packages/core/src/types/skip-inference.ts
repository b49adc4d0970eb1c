/**
 * `Type`, hidden from inference until `Until` is known. For each schema in a shape, TypeScript
 * infers from the expected type to the call's return type, and would walk every branch of the
 * conditional types there, for nothing. `NoInfer` would stay visible around an object type.
 */
export type SkipInference<Type, Until> = [Type][[Until] extends [unknown] ? 0 : never];
