let isLoading = false;

/** Runs a function that builds schemas from a stored definition. */
export function whileLoadingDefinition<Result>(load: () => Result): Result {
  const wasLoading = isLoading;
  isLoading = true;
  try {
    return load();
  } finally {
    isLoading = wasLoading;
  }
}

/** Whether the schema that is being built comes from a stored definition. */
export function isLoadingDefinition(): boolean {
  return isLoading;
}

/**
 * Throws for a schema written in code. A stored definition must keep loading, so every refusal of
 * something that an earlier release could save goes through here.
 */
export function refuseInCode(error: Error): void {
  if (!isLoading) throw error;
}

const stored = new WeakSet<object>();

/** Whether a setting came from a definition. A copy of its schema, made in code, still has it. */
export function isStoredSetting(setting: object): boolean {
  if (isLoading) stored.add(setting);
  return stored.has(setting);
}
