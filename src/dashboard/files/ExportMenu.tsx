import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { InputField } from '../ui/Field';
import { Menu } from '../ui/Menu';
import { Spinner } from '../ui/states';
import { download, type ExportInput } from './download';

type Subject = 'scenario' | 'plan' | 'shift';
type Format = ExportInput['format'];

/** A record, so that a format that the server gains doesn't compile until it is offered here. */
const FORMATS: Record<Format, [name: string, type: string, offeredFor: Subject[]]> = {
  REPORT_HTML: ['Report', 'HTML', ['plan', 'shift']],
  DRIVERS_HTML: ['Drivers’ sheets to print', 'HTML', ['plan']],
  SCHEDULE_XLSX: ['Timetable', 'Excel', ['plan', 'shift']],
  SCHEDULE_CSV: ['Timetable', 'CSV', ['plan', 'shift']],
  DIAGRAM_SVG: ['Time-distance diagram', 'SVG', ['plan', 'shift']],
  FRONT_SVG: ['Pareto front', 'SVG', ['plan']],
  SCENARIO_XLSX: ['Scenario', 'Excel', ['scenario']],
  SCENARIO_JSON: ['Scenario', 'JSON', ['scenario']],
  MAP_SVG: ['Map', 'SVG', ['scenario', 'plan', 'shift']],
  NETWORK_GEOJSON: ['Network', 'GeoJSON', ['scenario']],
  TEMPLATE_XLSX: ['Template workbook', 'Excel', ['scenario']],
  JSON_SCHEMA: ['Schema of scenario files', 'JSON', ['scenario']],
};

interface Props {
  of: Subject;
  input: Omit<ExportInput, 'format'>;
}

export function ExportMenu({ of, input }: Props): ReactNode {
  const [startsAt, setStartsAt] = useState('');
  const action = useAction((format: Format) =>
    download({ ...input, format, startsAt: startsAt || undefined }),
  );
  return (
    <Menu name={<>{action.isPending ? <Spinner /> : <Download />} Export</>}>
      {/* A plan has no time of day of its own. */}
      {of === 'plan' && (
        <InputField
          inline
          label="Shift starts at"
          type="time"
          value={startsAt}
          onChange={({ target }) => setStartsAt(target.value)}
        />
      )}
      {Object.entries(FORMATS).map(
        ([format, [name, type, offeredFor]]) =>
          offeredFor.includes(of) && (
            <button key={format} onClick={() => action.mutate(format as Format)}>
              {name} <span className="muted">{type}</span>
            </button>
          ),
      )}
    </Menu>
  );
}
