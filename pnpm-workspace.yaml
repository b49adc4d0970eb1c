packages:
  - packages/*
  - examples
  - benchmarks
  - test

# swagger-ui-dist depends on @scarf/scarf, whose install script reports each install.
ignoredBuiltDependencies:
  - '@scarf/scarf'
  - esbuild

# An install from a git URL fetches the root's devDependencies, so those are only what the build needs.
# The tools for tests and checks belong to test/, and are linked at the root for everything to use.
publicHoistPattern:
  - '@eslint/js'
  - eslint
  - fast-check
  - globals
  - prettier
  - tap
  - typescript-eslint
