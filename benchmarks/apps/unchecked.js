// Fastify with no schemas: the floor under every other contender.
export const build = () => undefined;
export const routeSchema = () => undefined;

export function setUp() {}
