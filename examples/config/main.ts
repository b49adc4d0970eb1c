// Checks a service's configuration: npm run example -- config [configuration] [definition]
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SchemaError, createSchema, explain, selfcheck } from 'stipule/core';
import { readJson } from './read-json.js';

function sample(name: string): string {
  return fileURLToPath(new URL(`../../config/${name}`, import.meta.url));
}

async function check(configurationPath: string, definitionPath: string): Promise<string> {
  const definition = await readJson(definitionPath);
  const issues = selfcheck(definition);
  if (issues.length > 0) throw new Error(`The definition has mistakes:\n\n${explain({ issues })}`);

  const configuration = await readJson(configurationPath);
  // Paths in a configuration are relative to its own folder.
  process.chdir(dirname(resolve(configurationPath)));
  const schema = createSchema<{ address: string; port: number }>(definition);
  const { address, port } = await schema.validateAsync(configuration);
  return `The configuration is valid. The service would listen on ${address}, port ${port}.`;
}

const [configuration = sample('service.json'), definition = sample('definition.json')] =
  process.argv.slice(2);

try {
  console.log(await check(configuration, definition));
} catch (error) {
  if (!(error instanceof Error)) throw error;
  console.error(error instanceof SchemaError ? explain(error) : error.message);
  process.exitCode = 1;
}
