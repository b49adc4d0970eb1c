import { buildCompiled } from '../schemas/zod.js';
import { zodOperations } from './zod.js';

export default zodOperations(buildCompiled);
