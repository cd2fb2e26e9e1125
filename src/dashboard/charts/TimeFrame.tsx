import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { Maximize, Minus, Plus } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import type { ScreenTimeline } from '../ui/clock';
import { IconButton } from '../ui/IconButton';
import { useSize } from '../ui/use-size';
import { useTimeZoom } from '../ui/use-zoom';
import { timeTicks } from './time-ticks';
import './charts.css';

const AXIS_PX = 26;
const RIGHT_PX = 16;
const LEAST_TICK_GAP_PX = 84;

export interface Plot {
  x: ScaleLinear<number, number>;
  width: number;
  height: number;
}

interface Props {
  label: string;
  timeline: ScreenTimeline;
  spanSeconds: [number, number];
  nowSeconds?: number;
  /** Room on the left for the names of the rows. */
  leftPx: number;
  /** The plot fills the frame, or scrolls where it needs more than this. */
  leastHeightPx?: number;
  legend: ReactNode;
  /** Both have their origin at the top left of the plot. `rows` isn't clipped, and lies under the time grid. */
  rows: (plot: Plot) => ReactNode;
  marks: (plot: Plot) => ReactNode;
}

/** What the charts against time share: an axis that pans and zooms, its grid, and the line for now. */
export function TimeFrame(props: Props): ReactNode {
  const { label, timeline, spanSeconds, nowSeconds, leftPx, leastHeightPx = 0, legend, rows, marks } = props;
  const [surface, setSurface] = useState<HTMLDivElement | null>(null);
  const size = useSize(surface);
  const [zoom, controls] = useTimeZoom(surface, leftPx, RIGHT_PX);
  const clipId = useId();

  const draw = (frameWidth: number, frameHeight: number): ReactNode => {
    const width = frameWidth - leftPx - RIGHT_PX;
    const height = Math.max(leastHeightPx, frameHeight - AXIS_PX);
    const x = scaleLinear(spanSeconds, [zoom.applyX(leftPx) - leftPx, zoom.applyX(leftPx + width) - leftPx]);
    const ticks = timeTicks([x.invert(0), x.invert(width)], width / LEAST_TICK_GAP_PX, timeline.phaseSeconds);
    const tickText = ticks[1] - ticks[0] < 60 ? timeline.time : timeline.minute;
    const showsNow = nowSeconds !== undefined && x(nowSeconds) >= 0 && x(nowSeconds) <= width;
    return (
      <>
        <svg className="time-axis" width={frameWidth} height={AXIS_PX} aria-hidden>
          {ticks.map((seconds) => (
            <text key={seconds} x={leftPx + x(seconds)} y={17}>
              {tickText(seconds)}
            </text>
          ))}
        </svg>
        <svg width={frameWidth} height={height} aria-hidden>
          <clipPath id={clipId}>
            <rect width={width} height={height} />
          </clipPath>
          <g transform={`translate(${leftPx} 0)`}>
            {rows({ x, width, height })}
            <path className="grid" d={ticks.map((seconds) => `M${x(seconds)} 0V${height}`).join('')} />
            <g clipPath={`url(#${clipId})`}>{marks({ x, width, height })}</g>
            {showsNow && <path className="now" d={`M${x(nowSeconds)} 0V${height}`} />}
          </g>
        </svg>
      </>
    );
  };

  return (
    <div className="time-frame">
      <div
        ref={setSurface}
        className="time-surface"
        role="group"
        aria-label={label}
        tabIndex={0}
        onKeyDown={controls.onKeyDown}
      >
        {size && draw(size.width, size.height)}
      </div>
      <div className="map-foot">
        <ul className="legend" aria-label="Legend">
          {legend}
        </ul>
        <div className="map-tools">
          <IconButton icon={Minus} label="Show more time" data-repeats onClick={controls.zoomOut} />
          <IconButton icon={Plus} label="Show less time" data-repeats onClick={controls.zoomIn} />
          <IconButton icon={Maximize} label="Show all the time" onClick={controls.reset} />
        </div>
      </div>
    </div>
  );
}
