// CommonJS, because `require` loads on first use, and bundlers still follow it.

/** Swagger UI's files by name, each gzipped and in base64. The build writes this JSON file. */
function loadSwaggerUi(): Record<string, string> {
  return (require('../../swagger-ui.json') as { files: Record<string, string> }).files;
}

export = loadSwaggerUi;
