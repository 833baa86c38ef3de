import { Marked } from 'marked';

export interface Chapter {
  /** From the docs folder. */
  path: string;
  title: string;
  markdown: string;
}

const DOCS = '../../docs/';
const sources = import.meta.glob<string>(['../../docs/guide.md', '../../docs/troubleshooting/*.md'], {
  query: '?raw',
  import: 'default',
  eager: true,
});
const pictures = import.meta.glob<string>('../../docs/images/*.png', { import: 'default', eager: true });

/** The guide, then the troubleshooting pages. */
export const chapters: Chapter[] = Object.entries(sources).map(([source, markdown]) => ({
  path: source.slice(DOCS.length),
  title: /^# (?:Troubleshooting:? )?(.*)/.exec(markdown)?.[1].replace(/^./, (first) => first.toUpperCase()) ?? source,
  markdown,
}));

const resolve = (link: string, from: Chapter): string => new URL(link, `file:///${from.path}`).pathname.slice(1);

/** The page's own title is the only first-level heading, and a link that leaves the manual stays plain text. */
export function render(chapter: Chapter): string {
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === 'heading') token.depth++;
      if (token.type === 'image') token.href = pictures[DOCS + resolve(token.href, chapter)];
    },
    renderer: {
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        const target = chapters.find(({ path }) => path === resolve(href, chapter) && path !== chapter.path);
        return target ? `<a href="#${target.path}">${text}</a>` : text;
      },
    },
  });
  return marked.parse(chapter.markdown, { async: false });
}
