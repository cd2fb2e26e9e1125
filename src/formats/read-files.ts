// From any set of files to one scenario. The command line, the API and the library all come through here.
import { mergeChains, shortChains } from '../model/edits/chains';
import { changesBetween, type Change } from '../model/edits/changes';
import { describeFault, InputError, type Fault } from '../model/fault';
import { parseScenario, tripWithDefaults, type ParseOptions } from '../model/parse-scenario';
import type { Layout, Scenario } from '../model/scenario';
import { scenarioShape } from '../model/scenario-shape';
import { checkShape } from '../model/shape';
import { sketchOf } from '../model/sketch';
import { didYouMean } from '../model/words';
import { Combination } from './combination';
import { combine, type Drafts } from './combine';
import { soundLayout, strandedParts, whatIsMissing } from './completeness';
import type { Fields } from './draft';
import type { Layer } from './drawing/drawing';
import type { Join } from './drawing/join';
import { Findings, quoted, someOf, type UnitTaken } from './findings';
import { checkLimit } from './limits';
import { geoReferenceIn, readFileContent, type FileContent } from './read-file';
import { parseReadOptions, type InputFile, type ReadOptions, type ReadSettings } from './read-options';
import { keptSettings } from './update/kept-parts';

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
  /** The unit that each drawing and layout was read in, and each column of a table that might leave a doubt. */
  units: UnitTaken[];
  /** What the files have changed, where they update a site. */
  changes: Change[];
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
  if (settings.onto) all.addSettings(keptSettings(settings.onto));
  const drafts = draftsOf(contents, files, all, findings);
  if (settings.startTime) all.settings.fields.startTime = settings.startTime;
  const layers = drafts.networks.flatMap(({ drawing }) => drawing?.layers ?? []);
  const layersExist = checkLayers(layers, settings, findings);
  const combined = findings.attempt(() => combine(all, drafts, settings, findings));

  const [only] = contents;
  const isAsWritten = contents.length === 1 && !settings.startTime && !settings.onto;
  const json = isAsWritten && only?.kind === 'scenario' ? only.json : undefined;
  const title =
    drafts.networks.find((draft) => draft.title)?.title ?? files[0].name.replace(/^.*[\\/]|\.\w*$/g, '');
  if (!json) all.settings.fields.name ??= title.replace(/\p{C}/gu, '').slice(0, 200);
  let document = all.document();
  // With a whole file unread, the model would only report all that refers to it.
  const isWhole = drafts.unread === 0 && layersExist && combined !== undefined;
  const parse = (value: unknown): Scenario => parseScenario(value, parseOptions);
  let scenario = isWhole
    ? findings.attempt(() => json?.read(parse) ?? parseWithPlaces(parse, all, findings))
    : undefined;
  const placeOf = (node: string): string | undefined =>
    json ? files[0].name : all.find('nodes', { id: node })?.placeOf([]);

  const chains = scenario ? shortChains(scenario) : [];
  for (const { nodes, message } of chains.slice(0, MOST_LISTED)) {
    if (settings.mergeChains) findings.warn('MERGED', `${message} They were merged.`, placeOf(nodes[1]));
    else findings.warn('SHORT_PIECES', `${message} To merge them, give --merge-chains.`, placeOf(nodes[1]));
  }
  if (scenario && chains.length > 0 && settings.mergeChains) {
    scenario = parse(
      mergeChains(
        scenario,
        chains.map(({ nodes }) => nodes),
      ),
    );
    document = { ...document, nodes: scenario.nodes, segments: scenario.segments };
  }

  const sketch = sketchOf(document);
  const layout = scenario ? { nodes: scenario.nodes, segments: scenario.segments } : soundLayout(sketch);
  if (layout.segments.length === sketch.segments.length)
    for (const { node, message } of strandedParts(layout).slice(0, MOST_LISTED))
      findings.warn('UNCONNECTED', message, placeOf(node));
  return {
    scenario: findings.faults.length === 0 ? scenario : undefined,
    document,
    layout,
    faults: json ? findings.faults : firstOf(findings.faults, 'faults'),
    warnings: firstOf(findings.warnings, 'warnings'),
    joins: combined?.joins ?? [],
    missing: isWhole ? whatIsMissing(sketch) : [],
    layers,
    units: findings.units,
    changes: isWhole && combined.before ? changesOf(combined.before, document) : [],
  };
}

/** A scenario with faults of sense, such as a trip whose vehicle is gone, can still be compared. */
function changesOf(...documents: [before: Fields, after: Fields]): Change[] {
  const [before, after] = documents.map((document) => {
    const { value } = checkShape(scenarioShape, document);
    return value && { ...value, $schema: undefined, trips: value.trips.map(tripWithDefaults) };
  });
  return (before && after && new Findings().attempt(() => changesBetween(before, after))) || [];
}

/** Also puts the settings of each file into the combination. */
function draftsOf(
  contents: (FileContent | undefined)[],
  files: InputFile[],
  all: Combination,
  findings: Findings,
): Drafts & { unread: number } {
  const ofKind = (kind: FileContent['kind']): Drafts['tables'] =>
    contents.flatMap((content, at) =>
      content?.kind === kind && 'drafts' in content
        ? content.drafts.map((draft) => ({ ...draft, fileName: files[at].name }))
        : [],
    );
  const [networks, scenarios, tables] = [ofKind('network'), ofKind('scenario'), ofKind('tables')];
  for (const draft of scenarios.concat(tables)) all.addSettings(draft);
  let unread = contents.filter((content) => !content).length;
  for (const [at, content] of contents.entries()) {
    if (content?.kind !== 'geojson') continue;
    const draft = findings.attempt(() => content.read(geoReferenceIn(all.settings.fields)));
    if (draft) {
      all.addSettings(draft);
      networks.push({ ...draft, fileName: files[at].name });
    } else unread++;
  }
  return { networks, scenarios, tables, unread };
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
