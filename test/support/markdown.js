import { readFileSync } from 'node:fs';

const fence = /^( *)(`{3,})(\w*)(.*)\n([^]*?)^\1\2$/gm;

/** The code blocks of a Markdown file, each with its `title="…"` and the line that its code starts on. */
export function codeBlocks(file) {
  const text = readFileSync(file, 'utf8');
  return [...text.matchAll(fence)].map(({ 3: language, 4: details, 5: code, index }) => ({
    language,
    title: /title="([^"]+)"/.exec(details)?.[1],
    code,
    line: text.slice(0, index).split('\n').length + 1,
  }));
}

/** The TypeScript blocks that stand alone. One with a title is a file of the tutorial's project. */
export function typeScriptBlocks(file) {
  return codeBlocks(file).filter(
    ({ language, title }) => /^(ts|typescript)$/.test(language) && !title,
  );
}

function proseOf(file) {
  return readFileSync(file, 'utf8').replaceAll(fence, '');
}

/** The targets of a Markdown file's links and images, less those with a scheme. */
export function relativeLinks(file) {
  const prose = proseOf(file).replaceAll(/(`+).+?\1/g, 'code');
  return [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: (\S+)|\b(?:src|href)="([^"]+)"/gm)]
    .map(([, inline, reference, attribute]) => inline ?? reference ?? attribute)
    .filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives to a Markdown file's headings. */
export function anchors(file) {
  return [...proseOf(file).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
