import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { diffDocuments } from 'stipule/openapi/diff';

function readRelease(version) {
  const path = `../node_modules/@octokit/openapi/generated/ghes-${version}.json`;
  return JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));
}

/** Compares two documents of 11 MB each. */
export function compareReleases() {
  const start = performance.now();
  const { changes } = diffDocuments(readRelease('3.17'), readRelease('3.18'));
  const milliseconds = performance.now() - start;
  assert.ok(changes.length > 0, 'The releases differ.');
  return { milliseconds, memory: process.resourceUsage().maxRSS / 1024 };
}
