import { platformVersions } from '../../scripts/lib/platforms.js';

/** The versions of Node that are measured, by their major: the active LTS and the one before it. */
export const nodeVersions = { 26: platformVersions.node, 24: platformVersions.olderNodes[0] };

/** The major whose figures come first. */
export const HEADLINE_NODE = '26';
