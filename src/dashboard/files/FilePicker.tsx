import { FileText, Upload as UploadIcon, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { Dialog, textOf } from '../ui/DialogButton';
import { CheckField } from '../ui/Field';
import { IconButton } from '../ui/IconButton';
import type { UploadPreview, ChosenFiles } from './operations';

type Files = ChosenFiles['files'];

interface Props {
  files: Files;
  faults: UploadPreview['faults'];
  onChange: (files: Files) => void;
}

/**
 * A file with the name of one that is already there takes its place. One under a new name may be a mended copy or a
 * companion, and only the user knows which, so it waits to be told.
 */
export function FilePicker({ files, faults, onChange }: Props): ReactNode {
  const [waiting, setWaiting] = useState<Files>([]);
  const forerunnersOf = (file: Files[number]): Files =>
    files.some(({ name }) => name === file.name)
      ? []
      : files.filter((old) => isSameSort(old, file) || faults.some(({ place }) => place?.includes(old.name)));
  const byName = (all: Files): Files => [...new Map(all.map((file) => [file.name, file])).values()];
  const add = useAction(async (chosen: File[]) => {
    const all = await Promise.all(chosen.map(read));
    const doubtful = all.filter((file) =>
      forerunnersOf(file).some((old) => !all.some(({ name }) => name === old.name)),
    );
    setWaiting(byName([...waiting, ...doubtful]));
    if (doubtful.length < all.length)
      onChange(byName([...files, ...all.filter((file) => !doubtful.includes(file))]));
  });
  const [asked] = waiting;
  const answer = (form: FormData): void => {
    const replaced = textOf(form, 'replaces');
    onChange(
      replaced === undefined ? [...files, asked] : files.map((old) => (old.name === replaced ? asked : old)),
    );
  };
  return (
    <>
      {asked && (
        <Dialog
          key={asked.name}
          title={`What is ${asked.name}?`}
          action="Read it"
          onSubmit={answer}
          onClose={() => setWaiting(waiting.slice(1))}
        >
          {[...forerunnersOf(asked).map(({ name }) => name), ''].map((name) => (
            <CheckField
              key={name}
              type="radio"
              name="replaces"
              value={name}
              required
              label={name ? `It takes the place of ${name}` : 'It is read together with the others'}
            />
          ))}
        </Dialog>
      )}
      <label
        className={files.length > 0 ? 'drop-zone small' : 'drop-zone'}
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

/** Two tables with the same headings, or two other files of one type. */
function isSameSort(...pair: Files): boolean {
  const [first, second] = pair.map(({ name, contentBase64 }) => {
    const type = name.split('.').at(-1)!.toLowerCase();
    return ['csv', 'tsv', 'txt'].includes(type)
      ? atob(contentBase64.slice(0, 1000)).split(/[\r\n]/)[0]
      : type;
  });
  return first === second;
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
