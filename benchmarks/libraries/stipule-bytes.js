import { serializer } from 'stipule/core';
import { build } from '../schemas/stipule.js';

export default { write: (model) => serializer(build(model)) };
