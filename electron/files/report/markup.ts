const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Text that is already HTML or SVG. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === undefined || content === false) return '';
  return String(content).replace(/[&<>"']/g, (character) => entities[character]);
}

/** Escapes whatever is put into it but other markup, so that names and notes stay text. */
export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + sourceOf(contents[index])).join(''));
}

export function table(header: string[], rows: Content[][]): Markup {
  const rowOf = ([first, ...rest]: Content[]): Markup =>
    markup`<tr><th scope="row">${first}</th>${rest.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  return markup`<table class="data">
<thead><tr>${header.map((title) => markup`<th scope="col">${title}</th>`)}</tr></thead>
<tbody>${rows.map(rowOf)}</tbody></table>`;
}

export function facts(rows: [string, Content][]): Markup {
  return markup`<dl>${rows.map(([term, value]) => markup`<div><dt>${term}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function section(title: string, ...contents: Content[]): Markup {
  return markup`<section><h2>${title}</h2>${contents}</section>\n`;
}
