import { extent, max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { useState, type ReactNode } from 'react';
import { useSize } from '../ui/use-size';
import { counted, elapsed } from '../ui/words';
import { timeTicks } from './time-ticks';
import './charts.css';
import './front.css';

const MARGIN_PX = { left: 62, right: 20, top: 22, bottom: 40 };

export interface ChartPoint {
  id: string;
  seconds: number;
  conflicts: number;
}

interface Props {
  /** Fewest conflicts first. */
  points: ChartPoint[];
  /** Points that better ones have since replaced. */
  earlier: ChartPoint[];
  lowerBoundSeconds?: number | null;
  chosenId?: string;
  comparedId?: string;
  onChoose: (id: string) => void;
}

/** The trade between conflicts and time. The table beside it holds the same points for the keyboard. */
export function FrontChart({
  points,
  earlier,
  lowerBoundSeconds,
  chosenId,
  comparedId,
  onChoose,
}: Props): ReactNode {
  const [frame, setFrame] = useState<HTMLDivElement | null>(null);
  const { width, height } = useSize(frame) ?? { width: 320, height: 220 };
  const [right, bottom] = [width - MARGIN_PX.right, height - MARGIN_PX.bottom];
  const times = [
    ...points.map(({ seconds }) => seconds),
    ...(lowerBoundSeconds == null ? [] : [lowerBoundSeconds]),
  ];
  const [soonest = 0, latest = 0] = extent(times);
  const room = Math.max(30, (latest - soonest) * 0.15);
  const y = scaleLinear([Math.max(0, soonest - room), latest + room], [bottom, MARGIN_PX.top]);
  const mostConflicts = Math.max(2, max(points, ({ conflicts }) => conflicts) ?? 0);
  const x = scaleLinear([0, mostConflicts], [MARGIN_PX.left + 14, right]);
  const steps = points.map(({ conflicts, seconds }, index) =>
    index === 0 ? `M${x(conflicts)} ${y(seconds)}` : `H${x(conflicts)}V${y(seconds)}`,
  );

  return (
    <div ref={setFrame} className="front-chart">
      <svg role="img" aria-label={`Shift length against conflicts, ${counted(points.length, 'plan')}`}>
        <g className="axis">
          <text x={12} y={14}>
            Shift length
          </text>
          {timeTicks(y.domain(), (bottom - MARGIN_PX.top) / 28).map((seconds) => (
            <g key={seconds} transform={`translate(0 ${y(seconds)})`}>
              <path className="grid" d={`M${MARGIN_PX.left} 0H${right}`} />
              <text className="row-name" x={MARGIN_PX.left - 8}>
                {elapsed(seconds)}
              </text>
            </g>
          ))}
          {x.ticks(Math.min(6, mostConflicts)).map((conflicts) => (
            <text key={conflicts} x={x(conflicts)} y={bottom + 15} textAnchor="middle">
              {conflicts}
            </text>
          ))}
          <text x={(MARGIN_PX.left + right) / 2} y={height - 8} textAnchor="middle">
            Conflicts
          </text>
          {lowerBoundSeconds != null && (
            <g transform={`translate(0 ${y(lowerBoundSeconds)})`}>
              <path className="bound" d={`M${MARGIN_PX.left} 0H${right}`} />
              <text x={MARGIN_PX.left + 2} y={14}>
                Lower bound
              </text>
            </g>
          )}
        </g>
        {earlier.map(
          ({ id, conflicts, seconds }) =>
            y(seconds) >= MARGIN_PX.top &&
            conflicts <= mostConflicts && (
              <circle key={id} className="earlier-point" cx={x(conflicts)} cy={y(seconds)} r={2} />
            ),
        )}
        <path className="front-steps" d={steps.join('')} />
        {points.map(({ id, conflicts, seconds }) => {
          const letter = id === chosenId ? 'A' : id === comparedId ? 'B' : undefined;
          return (
            <g
              key={id}
              className={id === chosenId ? 'front-point chosen' : 'front-point'}
              transform={`translate(${x(conflicts)} ${y(seconds)})`}
              onClick={() => onChoose(id)}
            >
              <title>{`${elapsed(seconds)}, ${counted(conflicts, 'conflict')}`}</title>
              <circle r={letter ? 8 : 4.5} />
              {comparedId && <text>{letter}</text>}
            </g>
          );
        })}
      </svg>
    </div>
  );
}
