import type { ReactNode } from 'react';
import { CheckField, SelectField, type Option } from '../ui/Field';
import { timeOfDayText } from '../ui/typed';
import { TimeField } from '../ui/TypedField';
import { counted } from '../ui/words';
import { UNITS } from './offers';
import type { UploadPreview, ChosenFiles } from './operations';

const ENCODINGS: Option<string>[] = [
  ['', 'Detect'],
  ['windows-1252', 'Western European'],
  ['windows-1250', 'Central European'],
  ['windows-1251', 'Cyrillic'],
  ['gb18030', 'Chinese, simplified'],
  ['big5', 'Chinese, traditional'],
  ['shift_jis', 'Japanese'],
  ['euc-kr', 'Korean'],
];

interface Props {
  upload: ChosenFiles;
  /** The files are for a site that exists. */
  isUpdate: boolean;
  layers: UploadPreview['layers'];
  onChange: (changes: Partial<ChosenFiles>) => void;
}

/** For what the files don't say themselves, or say wrongly. */
export function ReadingOptions({ upload, isUpdate, layers, onChange }: Props): ReactNode {
  const used = upload.layers ?? layers.filter((layer) => layer.used).map(({ name }) => name);
  return (
    <div className="column padded">
      <div className="row fields">
        <SelectField
          label="Units of drawings"
          value={upload.units ?? ''}
          options={[['', 'As the drawing says'] as const, ...UNITS]}
          onChange={(units) => onChange({ units: units || undefined })}
        />
        <SelectField
          label="Join ends within"
          value={upload.joinWithinMeters ?? 1}
          options={[0.1, 0.5, 1, 2, 5, 10].map((meters) => [meters, `${meters} m`])}
          onChange={(joinWithinMeters) => onChange({ joinWithinMeters })}
        />
        <SelectField
          label="Text encoding"
          value={upload.encoding ?? ''}
          options={ENCODINGS}
          onChange={(encoding) => onChange({ encoding: encoding || undefined })}
        />
        <TimeField
          label="Shift starts at"
          size={9}
          placeholder="hh:mm"
          onChange={(seconds) =>
            onChange({ startTime: seconds === undefined ? undefined : timeOfDayText(seconds).slice(0, 5) })
          }
        />
      </div>
      <div className="row">
        <CheckField
          label="Merge short pieces"
          checked={upload.mergeChains ?? false}
          onChange={({ target }) => onChange({ mergeChains: target.checked })}
        />
        <CheckField
          label="Join crossings"
          checked={upload.joinCrossings ?? true}
          onChange={({ target }) => onChange({ joinCrossings: target.checked })}
        />
        {isUpdate && (
          <CheckField
            label="Keep missing roads"
            checked={upload.keepMissing ?? false}
            onChange={({ target }) => onChange({ keepMissing: target.checked })}
          />
        )}
      </div>
      {layers.length > 0 && (
        <div className="field" role="group" aria-label="Layers with centre lines">
          <span>Layers with centre lines</span>
          {layers.map(
            ({ name, lines }, index) =>
              lines > 0 && (
                <label key={index} className="row">
                  <input
                    type="checkbox"
                    checked={used.includes(name)}
                    onChange={({ target }) =>
                      onChange({
                        layers: target.checked ? [...used, name] : used.filter((other) => other !== name),
                      })
                    }
                  />
                  <bdi>{name}</bdi> <span className="muted">{counted(lines, 'line')}</span>
                </label>
              ),
          )}
        </div>
      )}
    </div>
  );
}
