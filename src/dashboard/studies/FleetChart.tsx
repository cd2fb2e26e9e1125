import { extent } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { useState, type ReactNode } from 'react';
import { timeTicks } from '../charts/time-ticks';
import { useSize } from '../ui/use-size';
import { elapsed } from '../ui/words';
import type { StudyOption } from './operations';
import '../charts/charts.css';
import '../charts/front.css';

const MARGIN_PX = { left: 62, right: 24, top: 26, bottom: 40 };

interface Props {
  /** By rising size. */
  options: StudyOption[];
  enough?: number | null;
}

/** The median for each size of fleet, with a bar up to the 90th percentile. The table holds the same figures. */
export function FleetChart({ options, enough }: Props): ReactNode {
  const [frame, setFrame] = useState<HTMLDivElement | null>(null);
  const { width, height } = useSize(frame) ?? { width: 320, height: 220 };
  const [right, bottom] = [width - MARGIN_PX.right, height - MARGIN_PX.bottom];
  const points = options.map(({ fleetSize, driven, label }) => ({ size: fleetSize!, label, ...driven }));
  const [soonest = 0, latest = 0] = extent(
    points.flatMap((point) => [point.medianSeconds, point.p90Seconds]),
  );
  const room = Math.max(30, (latest - soonest) * 0.12);
  const y = scaleLinear([Math.max(0, soonest - room), latest + room], [bottom, MARGIN_PX.top]);
  const x = scaleLinear([points[0].size - 0.4, points.at(-1)!.size + 0.4], [MARGIN_PX.left, right]);

  return (
    <div ref={setFrame} className="front-chart fleet-chart">
      <svg role="img" aria-label="Shift length against the number of vehicles">
        <g className="axis">
          <text x={12} y={16}>
            Shift length: median, and 9 in 10
          </text>
          {timeTicks(y.domain(), (bottom - MARGIN_PX.top) / 28).map((seconds) => (
            <g key={seconds} transform={`translate(0 ${y(seconds)})`}>
              <path className="grid" d={`M${MARGIN_PX.left} 0H${right}`} />
              <text className="row-name" x={MARGIN_PX.left - 8}>
                {elapsed(seconds)}
              </text>
            </g>
          ))}
          {x
            .ticks(Math.min(points.length, width / 40))
            .filter(Number.isInteger)
            .map((size) => (
              <text key={size} x={x(size)} y={bottom + 15} textAnchor="middle">
                {size}
              </text>
            ))}
          <text x={(MARGIN_PX.left + right) / 2} y={height - 8} textAnchor="middle">
            Vehicles
          </text>
          {enough != null && (
            <g transform={`translate(${x(enough)} 0)`}>
              <path className="bound" d={`M0 ${MARGIN_PX.top}V${bottom}`} />
              <text x={6} y={MARGIN_PX.top + 12}>
                More don’t pay
              </text>
            </g>
          )}
        </g>
        <path
          className="front-steps"
          d={`M${points.map((point) => `${x(point.size)} ${y(point.medianSeconds)}`).join('L')}`}
        />
        {points.map(({ size, label, medianSeconds, p90Seconds }) => (
          <g
            key={size}
            className={size === enough ? 'front-point chosen' : 'front-point'}
            transform={`translate(${x(size)} ${y(medianSeconds)})`}
          >
            <title>{`${label}: ${elapsed(medianSeconds)}, 9 in 10 by ${elapsed(p90Seconds)}`}</title>
            <path className="whisker" d={`M0 0V${y(p90Seconds) - y(medianSeconds)}m-5 0h10`} />
            <circle r={size === enough ? 7 : 4.5} />
          </g>
        ))}
      </svg>
    </div>
  );
}
