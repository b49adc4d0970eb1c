import { platformVersions } from '../../scripts/lib/platforms.js';

/** The versions of Node that are measured, by their major: the active LTS and the oldest supported. */
export const nodeVersions = { 26: platformVersions.node, 20: '20.20.2' };

/** The major whose figures come first. */
export const HEADLINE_NODE = '26';
