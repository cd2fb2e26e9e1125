import { FileText, Upload as UploadIcon, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { IconButton } from '../ui/IconButton';
import type { Upload } from './operations';

type Files = Upload['files'];

/** A file with the name of one that is already there takes its place, so that a mended one can be dropped again. */
export function FilePicker({
  files,
  onChange,
}: {
  files: Files;
  onChange: (files: Files) => void;
}): ReactNode {
  const add = useAction(async (chosen: File[]) => {
    const all = [...files, ...(await Promise.all(chosen.map(read)))];
    onChange([...new Map(all.map((file) => [file.name, file])).values()]);
  });
  return (
    <>
      <label
        className="drop-zone"
        onDragOver={(event) => event.preventDefault()}
        onDrop={(event) => {
          event.preventDefault();
          add.mutate([...event.dataTransfer.files]);
        }}
      >
        <UploadIcon />
        <strong>Choose files, or drop them here</strong>
        <span className="muted">
          Excel, CSV, DXF, GeoJSON, openTCS, LIF or JSON. Several make one scenario.
        </span>
        <input
          className="unseen"
          type="file"
          multiple
          onChange={({ target }) => {
            add.mutate([...target.files!]);
            // Otherwise choosing the same file again, once mended, would be no change.
            target.value = '';
          }}
        />
      </label>
      <ul className="entries">
        {files.map((file) => (
          <li key={file.name} className="file">
            <FileText />
            <bdi className="grow">{file.name}</bdi>
            <IconButton
              icon={X}
              label={`Remove ${file.name}`}
              onClick={() => onChange(files.filter((other) => other !== file))}
            />
          </li>
        ))}
      </ul>
    </>
  );
}

function read(file: File): Promise<Files[number]> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({ name: file.name, contentBase64: (reader.result as string).split(',')[1] ?? '' });
    reader.onerror = () =>
      reject(new Error(`“${file.name}” could not be read. A folder can’t be uploaded, only its files.`));
    reader.readAsDataURL(file);
  });
}
