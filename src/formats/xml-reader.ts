import { SaxesParser } from 'saxes';

export interface XmlElement {
  readonly name: string;
  readonly parent?: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

/** The elements that start in a text, which may stop short of the document's end. */
export function elementsOf(xml: string): XmlElement[] {
  const parser = new SaxesParser();
  const elements: XmlElement[] = [];
  const open: string[] = [];
  parser.on('opentag', ({ name, attributes }) => {
    elements.push({ name, parent: open.at(-1), attributes });
    open.push(name);
  });
  parser.on('closetag', () => open.pop());
  parser.on('error', () => {}); // The caller finds what is missing.
  parser.write(xml);
  return elements;
}
