import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { InputField } from '../ui/Field';
import { Menu } from '../ui/Menu';
import { Spinner } from '../ui/states';
import { readTimeOfDay, timeOfDayText } from '../ui/typed';
import { TimeField } from '../ui/TypedField';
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
  /** Of a plan's scenario, as `06:00`. */
  startTime?: string | null;
}

export function ExportMenu({ of, input, startTime }: Props): ReactNode {
  const [time, setTime] = useState(startTime ?? '');
  const [date, setDate] = useState('');
  const action = useAction((format: Format) => download({ ...input, format, startsAt: startOf(date, time) }));
  return (
    <Menu name={<>{action.isPending ? <Spinner /> : <Download />} Export</>}>
      {/* A plan has no date of its own. */}
      {of === 'plan' && (
        <>
          <TimeField
            inline
            label="Shift starts at"
            size={8}
            placeholder="hh:mm"
            defaultValue={time}
            onChange={(_, text) => setTime(text)}
          />
          <InputField
            inline
            label="On"
            type="date"
            max="9999-12-31"
            value={date}
            onChange={({ target }) => setDate(target.value)}
          />
        </>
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

function startOf(date: string, time: string): string | undefined {
  if (time.trim() === '' && date === '') return undefined;
  const seconds = readTimeOfDay(time);
  if (seconds === undefined)
    throw new Error('Type the time at which the shift starts, such as 07:00 or 19:30.');
  return (date && `${date}T`) + timeOfDayText(seconds);
}
