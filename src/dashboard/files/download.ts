import { graphql, type VariablesOf } from '../api/graphql';
import { request } from '../api/request';

const EXPORT_FILE = graphql(`
  query ExportFile($input: ExportFileInput!) {
    exportFile(input: $input) {
      name
      mediaType
      contentBase64
    }
  }
`);

export type ExportInput = VariablesOf<typeof EXPORT_FILE>['input'];

export async function download(input: ExportInput): Promise<void> {
  saveExported((await request(EXPORT_FILE, { input })).exportFile);
}

export function saveExported(file: { name: string; mediaType: string; contentBase64: string }): void {
  const { name, mediaType, contentBase64 } = file;
  save(
    name,
    new Blob([Uint8Array.from(atob(contentBase64), (byte) => byte.charCodeAt(0))], { type: mediaType }),
  );
}

export function save(name: string, content: Blob): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  // The browser reads it some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
