// From any set of files to one scenario. The command line, the API and the library all come through here.
import { describeFault, InputError, type Fault } from '../model/fault';
import { parseScenario, type ParseOptions } from '../model/parse-scenario';
import type { Layout, Scenario } from '../model/scenario';
import { sketchOf } from '../model/sketch';
import { didYouMean } from '../model/words';
import { Combination } from './combination';
import { combine, type Drafts } from './combine';
import { soundLayout, strandedParts, whatIsMissing } from './completeness';
import type { Fields } from './draft';
import type { Layer } from './drawing/drawing';
import type { Join } from './drawing/join';
import { Findings, quoted, someOf } from './findings';
import { checkLimit } from './limits';
import { geoReferenceIn, readFileContent, type FileContent } from './read-file';
import { parseReadOptions, type InputFile, type ReadOptions, type ReadSettings } from './read-options';

export interface Reading {
  /** Absent where there are faults. */
  scenario?: Scenario;
  /** The scenario so far, in the form of its JSON file, whether sound or not. */
  document: Fields;
  /** What can be drawn of it. */
  layout: Layout;
  faults: Fault[];
  /** What was assumed, left out or left unconnected. */
  warnings: Fault[];
  /** What was decided where the lines of a drawing meet. */
  joins: Join[];
  /** What must still be given before it can be planned. */
  missing: string[];
  layers: Layer[];
}

const MOST_LISTED = 200;

/** Reads the files as one scenario, and tells all that was found. It throws only for bad options or too many files. */
export function readFiles(
  files: InputFile[],
  options: ReadOptions = {},
  parseOptions?: ParseOptions,
): Reading {
  const settings = parseReadOptions(options);
  if (files.length === 0) throw InputError.of('NO_FILES', 'Give at least one file.', ['files']);
  checkLimit('files', files.length);
  const findings = new Findings();
  const all = new Combination(files[0].name, findings);
  const contents = files.map(({ name, content }) =>
    findings.attempt(() => readFileContent(content, { fileName: name, settings, findings })),
  );
  const drafts = draftsOf(contents, all, findings);
  if (settings.startTime) all.settings.fields.startTime = settings.startTime;
  const layers = drafts.others.flatMap(({ drawing }) => drawing?.layers ?? []);
  const layersExist = checkLayers(layers, settings, findings);
  const joins = findings.attempt(() => combine(all, drafts, settings.joinWithinMeters, findings));

  const [only] = contents;
  const json =
    contents.length === 1 && only?.kind === 'scenario' && !settings.startTime ? only.json : undefined;
  const title =
    drafts.others.find((draft) => draft.title)?.title ?? files[0].name.replace(/^.*[\\/]|\.\w*$/g, '');
  if (!json) all.settings.fields.name ??= title.replace(/\p{C}/gu, '').slice(0, 200);
  const document = all.document();
  // With a whole file unread, the model would only report all that refers to it.
  const isWhole = drafts.unread === 0 && layersExist && joins !== undefined;
  const parse = (value: unknown): Scenario => parseScenario(value, parseOptions);
  const scenario = isWhole
    ? findings.attempt(() => json?.read(parse) ?? parseWithPlaces(parse, all, findings))
    : undefined;

  const sketch = sketchOf(document);
  const layout = scenario ? { nodes: scenario.nodes, segments: scenario.segments } : soundLayout(sketch);
  if (layout.segments.length === sketch.segments.length) {
    for (const { node, message } of strandedParts(layout).slice(0, MOST_LISTED))
      findings.warn(
        'UNCONNECTED',
        message,
        json ? files[0].name : all.find('nodes', { id: node })?.placeOf([]),
      );
  }
  return {
    scenario: findings.faults.length === 0 ? scenario : undefined,
    document,
    layout,
    faults: json ? findings.faults : firstOf(findings.faults, 'faults'),
    warnings: firstOf(findings.warnings, 'warnings'),
    joins: joins ?? [],
    missing: isWhole ? whatIsMissing(sketch) : [],
    layers,
  };
}

/** Also puts the settings of each file into the combination. */
function draftsOf(
  contents: (FileContent | undefined)[],
  all: Combination,
  findings: Findings,
): Drafts & { unread: number } {
  const ofKind = (kind: FileContent['kind']): Drafts['tables'] =>
    contents.flatMap((content) => (content?.kind === kind && 'drafts' in content ? content.drafts : []));
  const [networks, scenarios, tables] = [ofKind('network'), ofKind('scenario'), ofKind('tables')];
  for (const draft of scenarios.concat(tables)) all.addSettings(draft);
  let unread = contents.filter((content) => !content).length;
  for (const content of contents) {
    if (content?.kind !== 'geojson') continue;
    const draft = findings.attempt(() => content.read(geoReferenceIn(all.settings.fields)));
    if (draft) {
      all.addSettings(draft);
      networks.push(draft);
    } else unread++;
  }
  return { others: networks.concat(scenarios), tables, unread };
}

function checkLayers(layers: Layer[], settings: ReadSettings, findings: Findings): boolean {
  const names = [...new Set(layers.map(({ name }) => name))];
  const isKnown = (asked: string): boolean =>
    names.some((name) => name.toLowerCase() === asked.trim().toLowerCase());
  const unknown = names.length > 0 ? (settings.layers ?? []).filter((asked) => !isKnown(asked)) : [];
  for (const asked of unknown) {
    const advice = didYouMean(asked, names) || ` The layers are ${someOf(names, 30)}.`;
    findings.fault('UNKNOWN_LAYER', `Nothing is drawn on a layer ${quoted(asked)}.${advice}`, layers[0].file);
  }
  return unknown.length === 0;
}

function parseWithPlaces(
  parse: (document: unknown) => Scenario,
  all: Combination,
  findings: Findings,
): Scenario {
  try {
    return parse(all.document());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A cell that could not be read has its fault already, and the model now misses its value.
    const told = new Set(findings.faults.map(({ place }) => place));
    const placed = error.faults.map((fault) => all.placed(fault)).filter(({ place }) => !told.has(place));
    throw new InputError([...new Map(placed.map((fault) => [describeFault(fault), fault])).values()]);
  }
}

function firstOf(faults: Fault[], what: string): Fault[] {
  if (faults.length <= MOST_LISTED) return faults;
  const message = `${faults.length - MOST_LISTED} more ${what} are not listed.`;
  return [...faults.slice(0, MOST_LISTED), { code: 'MORE', message, path: [] }];
}
