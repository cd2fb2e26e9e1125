import { SaxesParser } from 'saxes';
import { refusal } from '../findings';
import { checkLimit } from '../limits';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  place: string;
}

/** The elements and attributes of a document. Entities of its own are refused, and so never expanded. */
export function readXml(content: string, fileName: string): XmlElement {
  const text = content.trimStart();
  const linesAbove = content.slice(0, content.length - text.length).split('\n').length - 1;
  const parser = new SaxesParser();
  const place = (): string => `${fileName}, line ${parser.line + linesAbove}`;
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], place: fileName }];
  let count = 0;
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY'))
      throw refusal(
        'XML_ENTITIES',
        'This file declares XML entities, which are never expanded. Remove its DOCTYPE.',
        place(),
      );
  });
  parser.on('error', ({ message }) => {
    throw refusal('INVALID_XML', `This is not valid XML: ${message.replace(/^\d+:\d+: /, '')}`, place());
  });
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name: name.replace(/^.*:/, ''), attributes, children: [], place: place() };
    open[open.length - 1].children.push(element);
    checkLimit('nesting', open.push(element) - 1, fileName);
    checkLimit('entities', ++count, fileName);
  });
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}

export function childrenNamed({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child) => child.name === name);
}
